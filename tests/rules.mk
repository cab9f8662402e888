# A unit test is tests/**/test_NAME.c, on cmocka. A test of the program is tests/cli/NAME.bats,
# on bats. ONLY=NAME runs just the files whose path holds NAME.
only = $(strip $(foreach file,$(1),$(if $(if $(ONLY),$(findstring $(ONLY),$(file)),all),$(file))))
UNIT_TESTS := $(patsubst %.c,$(BUILD)/%,$(sort $(shell find tests -name 'test_*.c')))
LONG_TESTS := $(patsubst %.c,$(BUILD)/%,$(sort $(shell find tests -name 'long_*.c')))
TEST_SUPPORT := $(patsubst %.c,$(BUILD)/%.o,$(wildcard tests/support/*.c))

.PHONY: test test-unit test-cli test-long test-examples test-figures

$(UNIT_TESTS) $(LONG_TESTS): %: %.o $(TEST_SUPPORT) $(LIBRARY)
	@$(LINK) $^ $(LIBRARIES) -lcmocka -o $@

# With -j the two halves run side by side, and each prints when it is done.
test:
	@$(MAKE) --no-print-directory --output-sync=target test-unit test-cli

test-unit: $(call only,$(UNIT_TESTS))
	@for test in $^; do echo "== $$test"; $$test || exit 1; done

test-cli: $(PROGRAM)
	@files="$(call only,$(sort $(wildcard tests/cli/*.bats)))"; \
	[ -z "$$files" ] || SIMULATE=$(abspath $<) bats --print-output-on-failure $$files

test-long: $(call only,$(LONG_TESTS))
	@for test in $^; do echo "== $$test"; $$test || exit 1; done

bats-%: $(PROGRAM)
	@SIMULATE=$(abspath $<) bats --print-output-on-failure tests/$*

# The docs have examples for a cluster, so they too need the MPI build.
test-examples:
	@$(MAKE) --no-print-directory MPI=1 bats-examples

# Checks what ./run_all.sh, or ./run_all.sh --quick, left in results/.
test-figures: bats-figures
