# Static checks. A file that passed is checked again only after it, or a header it includes, changes.
C_FILES := $(sort $(shell find $(wildcard model schemes bounds sim tests bench packaging) \
    -name '*.[ch]'))
SHELL_FILES := $(sort $(wildcard run_all.sh .ci/run) $(shell find . -path ./build -prune -o \
    -path ./results -prune -o -type f \( -name '*.sh' -o -name '*.bash' -o -name '*.bats' \
    -o -name '*.sbatch' \) -print))
LINT_FLAGS = $(LANGUAGE) $(INCLUDES) $(MPI_INCLUDES)

.PHONY: lint format

lint: $(patsubst %.c,$(BUILD)/lint/%.ok,$(call only,$(filter %.c,$(C_FILES))))
	@echo "layers" && scripts/layers.sh
	@echo "clang-format" && clang-format --dry-run --Werror $(C_FILES)
	@echo "shellcheck" && shellcheck --external-sources $(SHELL_FILES)

$(BUILD)/lint/%.ok: %.c .clang-tidy | $(BUILD)/generated/commands.inc
	@mkdir -p $(@D)
	@echo "lint $<"
	@$(CC) $(LINT_FLAGS) $(WARNINGS) -Werror -O2 -MMD -MP -MT $@ -MF $@.d -S $< -o /dev/null
	@clang-tidy --quiet $< -- $(LINT_FLAGS) 2>$@.log || { cat $@.log; exit 1; }
	@touch $@

format:
	@clang-format -i $(C_FILES)
