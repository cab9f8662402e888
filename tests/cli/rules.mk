# The program with faults that can be switched on, for outcomes that no input brings about.
FAULTY := $(BUILD)/tests/cli/faulty

$(FAULTY): $(FAULTY).o $(BUILD)/sim/main.o $(LIBRARY)
	@$(LINK) -Wl,--wrap=theorem_bounds,--wrap=name_split_risk $^ $(LIBRARIES) -o $@

test-cli: $(FAULTY)
test-cli: export FAULTY_SIMULATE := $(abspath $(FAULTY))
