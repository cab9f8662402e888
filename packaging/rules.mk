# Installing, the Debian package and the aarch64 build. See docs/install.md.
PREFIX ?= /usr/local
DESCRIBE := $(BUILD)/packaging/describe

.PHONY: schema install uninstall deb aarch64

$(DESCRIBE): $(DESCRIBE).o $(LIBRARY)
	@$(LINK) $^ $(LIBRARIES) -o $@

# So that `sudo make install` after `make` has nothing left to build.
simulate: $(DESCRIBE)

# After a change to a chunker, a coder, a length law or a kind of source.
schema: $(DESCRIBE)
	@$< schema configs/config.schema.json >$(BUILD)/config.schema.json
	@mv $(BUILD)/config.schema.json configs/

install: $(PROGRAM) $(DESCRIBE)
	@packaging/install.sh install "$(DESTDIR)" "$(PREFIX)" $(BUILD)

uninstall:
	@packaging/install.sh uninstall "$(DESTDIR)" "$(PREFIX)"

deb: $(PROGRAM) $(DESCRIBE)
	@packaging/deb.sh $(BUILD) $(VERSION)

AARCH64 := aarch64-linux-gnu
AARCH64_BUILD := build/$(AARCH64)-gcc

build/arm64/unpacked: packaging/sysroot.sh
	@echo "fetch the arm64 libraries"
	@$< arm64 $(@D)
	@touch $@

aarch64: build/arm64/unpacked
	@PKG_CONFIG_SYSROOT_DIR=build/arm64/root \
	PKG_CONFIG_LIBDIR=build/arm64/root/usr/lib/$(AARCH64)/pkgconfig \
	$(MAKE) --no-print-directory CC=$(AARCH64)-gcc AR=$(AARCH64)-ar MPI= SANITIZE= \
	    BUILD=$(AARCH64_BUILD) $(AARCH64_BUILD)/simulate
