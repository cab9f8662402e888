# test-packaging needs git, clang, man and dpkg-dev. test-aarch64 needs the cross compiler,
# qemu-user and, the first time, the network.
.PHONY: test-packaging test-aarch64

test-packaging:
	@for compiler in gcc clang; do \
	    $(MAKE) --no-print-directory CC=$$compiler MPI= SANITIZE= BUILD=build/$$compiler \
	        build/$$compiler/simulate || exit 1; \
	done
	@SIMULATE=$(abspath build/gcc/simulate) CLANG_SIMULATE=$(abspath build/clang/simulate) \
	    bats --print-output-on-failure tests/packaging/install.bats tests/packaging/clang.bats

test-aarch64: $(PROGRAM) aarch64
	@SIMULATE=$(abspath $<) AARCH64_SIMULATE=$(abspath $(AARCH64_BUILD)/simulate) \
	    AARCH64_LIBRARIES=$(abspath build/arm64/root/usr/lib/$(AARCH64)) \
	    bats --print-output-on-failure tests/packaging/aarch64.bats
