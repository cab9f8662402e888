CHUNKER(fixed)
CHUNKER(zeros)
CHUNKER(gear)
