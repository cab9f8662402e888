.PHONY: test-print
test-print: bats-print
