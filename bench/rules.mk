.PHONY: bench bench-model bench-long bench-files bench-baseline

$(BUILD)/bench/model/kernels $(BUILD)/bench/files/chunkers $(BUILD)/bench/files/apart: %: %.o $(LIBRARY)
	@$(LINK) $^ $(LIBRARIES) -o $@

# One after the other even under make -j, since each needs the machine to itself.
bench:
	@$(MAKE) --no-print-directory bench-model
	@$(if $(BASELINE),$(MAKE) --no-print-directory bench-baseline)
	@$(MAKE) --no-print-directory bench-files

bench-model: simulate $(BUILD)/bench/model/kernels
	@bench/model/run.sh $(BUILD)/bench/model/kernels

bench-long: simulate
	@bench/model/long.sh

bench-baseline: simulate
	@bench/model/baseline.sh $(or $(BASELINE),$(error set BASELINE to a program; see docs/performance.md))

bench-files: simulate $(BUILD)/bench/files/chunkers $(BUILD)/bench/files/apart
	@bench/files/run.sh
	@bench/files/tune.sh $(BUILD)/bench/files/apart build/bench-files/headers.tar
	@bench/files/chunkers.sh $(BUILD)/bench/files/chunkers build/bench-files/headers.tar
