# make            ./simulate; with MPI=1 (Open MPI) or MPI=mpich it also runs on a cluster
# make test       every test; SANITIZE=1 runs them under ASan and UBSan
# make test-long  the checks that take minutes
# make bench      speed and memory, as ratios
# make lint       formatting, static analysis and warnings as errors
# make install    as dedup-simulate, under PREFIX; see docs/install.md, also for make deb
VERSION := 1.0.0

CFLAGS ?= -O3 -g
PACKAGES := gsl libcjson libxxhash
WARNINGS := -Wall -Wextra -Wconversion -Wshadow
# Fused multiply-adds would make results depend on the CPU.
LANGUAGE := -std=c11 -D_GNU_SOURCE -fopenmp -ffp-contract=off
# On x86, gcc clears a struct with `rep stos`, whose start-up is a tenth of a tiny trial's time.
TUNING := $(shell $(CC) -mstringop-strategy=libcall -Werror -E -x c /dev/null >/dev/null 2>&1 && \
    echo -mstringop-strategy=libcall)
PKG_CONFIG ?= pkg-config

# MPI=1 is Open MPI, and any other value is the name that pkg-config has for an MPI.
MPI_PACKAGE := $(or $(filter-out 1,$(MPI)),ompi-c)

# Each compiler and variant has its own folder, so that switching never mixes objects.
BUILD ?= build/$(notdir $(lastword $(CC)))$(if $(MPI),-$(patsubst 1,mpi,$(MPI)))$(if $(SANITIZE),-sanitize)
INCLUDES := -I. -I$(BUILD)/generated -DVERSION='"$(VERSION)"' \
    $(patsubst -I%,-isystem %,$(shell $(PKG_CONFIG) --cflags $(PACKAGES)))
LIBRARIES := $(shell $(PKG_CONFIG) --libs $(PACKAGES)) -lm -lrt
MPI_INCLUDES = -DWITH_MPI $(patsubst -I%,-isystem %,$(shell $(PKG_CONFIG) --cflags $(MPI_PACKAGE)))
ifdef MPI
$(BUILD)/sim/cluster/%.o: INCLUDES += $(MPI_INCLUDES)
LIBRARIES += $(shell $(PKG_CONFIG) --libs $(MPI_PACKAGE))
endif
ifdef SANITIZE
override CFLAGS += -O1 -fsanitize=address,undefined -fno-sanitize-recover=all
endif
COMPILE = $(CC) $(LANGUAGE) $(TUNING) $(INCLUDES) $(WARNINGS) $(CPPFLAGS) $(CFLAGS)
LINK = $(CC) -fopenmp $(CFLAGS) $(LDFLAGS)

SOURCES := $(sort $(shell find model schemes bounds sim -name '*.c'))
OBJECTS := $(SOURCES:%.c=$(BUILD)/%.o) $(BUILD)/generated/embedded.o
LIBRARY := $(BUILD)/libworkbench.a
PROGRAM := $(BUILD)/simulate
COMMANDS := $(sort $(basename $(notdir $(wildcard sim/commands/*.c))))
EMBEDDED := $(sort $(shell find plots -type f))

.PHONY: simulate clean FORCE
.SECONDARY:
.DELETE_ON_ERROR:

simulate: $(PROGRAM)
	@cmp -s $< $@ || { cp $< $@.new && mv $@.new $@; }

$(PROGRAM): $(BUILD)/sim/main.o $(LIBRARY)
	@echo "link $@"
	@$(LINK) $^ $(LIBRARIES) -o $@

$(LIBRARY): $(filter-out %/sim/main.o,$(OBJECTS)) $(BUILD)/generated/files
	@rm -f $@
	@$(AR) rcs $@ $(filter %.o,$^)

$(BUILD)/%.o: %.c Makefile | $(BUILD)/generated/commands.inc
	@mkdir -p $(@D)
	@echo "compile $<"
	@$(COMPILE) -MMD -MP -c $< -o $@

# Changes only when a file is added or removed.
$(BUILD)/generated/files: FORCE
	@mkdir -p $(@D)
	@echo $(SOURCES) $(EMBEDDED) | cmp -s - $@ || echo $(SOURCES) $(EMBEDDED) >$@

$(BUILD)/generated/commands.inc: $(BUILD)/generated/files
	@printf 'COMMAND(%s)\n' $(COMMANDS) >$@

$(BUILD)/generated/embedded.o: scripts/embed.sh $(EMBEDDED) $(BUILD)/generated/files
	@scripts/embed.sh $(EMBEDDED) >$(@:.o=.c)
	@$(COMPILE) -c $(@:.o=.c) -o $@

clean:
	rm -rf build simulate

include tests/rules.mk scripts/rules.mk $(wildcard bench/rules.mk packaging/rules.mk tests/*/rules.mk)
-include $(shell find $(BUILD) -name '*.d' 2>/dev/null)
