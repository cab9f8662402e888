# Needs root, two cores and `scripts/packages.sh ci slurm`. The second address is there because Slurm
# resolves no name on a machine that has only 127.0.0.1.
.PHONY: test-slurm

test-slurm: $(PROGRAM)
	@for mpi in 1 mpich; do \
	    PLAIN_SIMULATE=$(abspath $<) unshare --net sh -c \
	        'ip link set lo up && ip address add 127.0.0.2/8 dev lo && exec "$$@"' sh \
	        $(MAKE) --no-print-directory MPI=$$mpi bats-slurm || exit 1; \
	done

bats-slurm: export MPI_PACKAGE := $(MPI_PACKAGE)
