LAW(uniform)
