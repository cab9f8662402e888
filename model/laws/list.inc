LAW(uniform)
LAW(geometric)
LAW(lognormal)
