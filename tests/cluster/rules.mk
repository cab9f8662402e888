.PHONY: test-cluster

test-cluster:
	@$(MAKE) --no-print-directory MPI=1 test-cluster-build

test-cluster-build: $(PROGRAM)
	@SIMULATE=$(abspath $<) bats --print-output-on-failure tests/cluster
