CODER(single)
CODER(multi)
