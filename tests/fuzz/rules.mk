# make fuzz        runs each tests/fuzz/fuzz_NAME.c under libFuzzer for FUZZ_SECONDS, keeping its corpus
# make fuzz-short  a fixed number of seeded runs from the seeds alone
# ONLY=NAME picks one. An input that fails is saved in build/fuzz/; give it to the fuzzer to rerun it.
FUZZ_CC ?= clang
FUZZ_SECONDS ?= 300
FUZZ_RUNS ?= 40000
FUZZ_BUILD := build/fuzz
FUZZ_FLAGS := -O1 -g -fsanitize=address,undefined -fno-sanitize-recover=all
FUZZ_SOURCES := $(filter-out sim/files/container/write.c,$(filter model/% bounds/% schemes/s%.c \
    schemes/alignment.c schemes/chunkers/% schemes/codec/% schemes/coders/% sim/base/% sim/config/% \
    sim/files/packer.c sim/files/write_back.c sim/files/inputs.c sim/files/container/%,$(SOURCES)))
FUZZERS := $(patsubst tests/fuzz/%.c,$(FUZZ_BUILD)/%,$(wildcard tests/fuzz/fuzz_*.c))

fuzz_config_SEEDS := $(wildcard configs/*.json tests/fuzz/seeds/*.json)
fuzz_container_SEEDS := $(wildcard tests/data/container*.dup tests/fuzz/seeds/*.dup)
fuzz_decoder_SEEDS := $(wildcard tests/fuzz/seeds/*.code)

# $(call fuzz_run,FUZZER,CORPUS,FLAGS)
fuzz_run = echo "== $(1)" && mkdir -p $(2) && cp $($(notdir $(1))_SEEDS) $(2) && \
    { $(1) $(2) -max_len=2048 -timeout=20 -malloc_limit_mb=256 -artifact_prefix=$(1)- $(3) \
    2>$(1).log && tail -n 1 $(1).log || { tail -n 60 $(1).log; exit 1; }; }

.PHONY: fuzz fuzz-short

$(FUZZ_BUILD)/%.o: %.c tests/fuzz/rules.mk
	@mkdir -p $(@D)
	@$(FUZZ_CC) $(filter-out -fopenmp,$(LANGUAGE)) $(INCLUDES) $(FUZZ_FLAGS) \
	    -fsanitize=fuzzer-no-link -MMD -MP -c $< -o $@

$(FUZZERS): $(FUZZ_BUILD)/%: $(FUZZ_BUILD)/tests/fuzz/%.o $(FUZZ_SOURCES:%.c=$(FUZZ_BUILD)/%.o)
	@$(FUZZ_CC) $(FUZZ_FLAGS) -fsanitize=fuzzer $^ $(LIBRARIES) -lgomp -o $@

fuzz: $(call only,$(FUZZERS))
	@$(foreach fuzzer,$^,$(call fuzz_run,$(fuzzer),$(fuzzer).corpus, \
	    -max_total_time=$(FUZZ_SECONDS)) &&) true

fuzz-short: $(call only,$(FUZZERS))
	@rm -rf $(^:=.short)
	@$(foreach fuzzer,$^,$(call fuzz_run,$(fuzzer),$(fuzzer).short,-seed=1 -runs=$(FUZZ_RUNS)) &&) true

-include $(shell find $(FUZZ_BUILD) -name '*.d' 2>/dev/null)
