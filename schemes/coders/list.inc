CODER(single)
CODER(multi)
CODER(digests)
