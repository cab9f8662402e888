# Checks what ./run_all.sh, or ./run_all.sh --quick, left in results/.
.PHONY: test-figures

test-figures:
	@bats --print-output-on-failure tests/figures
