# A unit test is tests/**/test_NAME.c, on cmocka. A test of the program is tests/cli/NAME.bats,
# on bats. ONLY=NAME runs just the files whose path holds NAME.
only = $(foreach file,$(1),$(if $(ONLY),$(if $(findstring $(ONLY),$(file)),$(file)),$(file)))
UNIT_TESTS := $(patsubst %.c,$(BUILD)/%,$(sort $(shell find tests -name 'test_*.c')))
LONG_TESTS := $(patsubst %.c,$(BUILD)/%,$(sort $(shell find tests -name 'long_*.c')))
TEST_SUPPORT := $(patsubst %.c,$(BUILD)/%.o,$(wildcard tests/support/*.c))

.PHONY: test test-unit test-cli test-long

$(UNIT_TESTS) $(LONG_TESTS): %: %.o $(TEST_SUPPORT) $(LIBRARY)
	@$(LINK) $^ $(LIBRARIES) -lcmocka -o $@

test: test-unit
	@$(MAKE) --no-print-directory test-cli

test-unit: $(call only,$(UNIT_TESTS))
	@for test in $^; do echo "== $$test"; $$test || exit 1; done

test-cli: $(PROGRAM)
	@files="$(call only,$(sort $(wildcard tests/cli/*.bats)))"; \
	[ -z "$$files" ] || SIMULATE=$(abspath $<) bats --print-output-on-failure $$files

test-long: $(call only,$(LONG_TESTS))
	@for test in $^; do echo "== $$test"; $$test || exit 1; done
