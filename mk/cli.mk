# The command `wave-sign`.

CLI := $(BUILD)/bin/wave-sign$(EXE)

all: $(CLI)

# Cargo builds it apart from the C libraries, so that its features and crates stay out of them.
$(CLI): $(RUST_SOURCES) cli/Cargo.toml $(shell find cli/src -name '*.rs') | $(BUILD)/bin
	$(call cargo,build) --package wave-sign-cli
	cp $(call built,wave-sign$(EXE)) $@

INSTALL_PACKAGES += wave-sign-cli
INSTALL_FILES += $(CLI):bin/wave-sign$(EXE)
$(BUILD)/obj/crates.txt: cli/Cargo.toml
