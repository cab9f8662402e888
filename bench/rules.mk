.PHONY: bench bench-model bench-files

$(BUILD)/bench/kernels: $(BUILD)/bench/kernels.o $(LIBRARY)
	@$(LINK) $^ $(LIBRARIES) -o $@

# One after the other even under make -j, since each needs the machine to itself.
bench:
	@$(MAKE) --no-print-directory bench-model
	@$(MAKE) --no-print-directory bench-files

bench-model: simulate $(BUILD)/bench/kernels
	@bench/model.sh $(BUILD)/bench/kernels

bench-files: simulate
	@bench/files/run.sh
