.PHONY: test-cluster

test-cluster:
	@for mpi in 1 mpich; do $(MAKE) --no-print-directory MPI=$$mpi bats-cluster || exit 1; done

bats-cluster: export MPI_PACKAGE := $(MPI_PACKAGE)
