# The verify-only library for bare metal, and the example that runs it on a Cortex-M4. See docs/firmware.md.

.PHONY: verify-lib firmware firmware-figures test-no-std

verify-lib: $(BUILD)/lib/libwave_verify.a ## the library for bare metal: make verify-lib TARGET=... CC=...

# Nothing unwinds. On bare metal, a note about the stack makes GNU ld warn of each object that has none.
unwanted_sections = -R .llvmbc -R .llvmcmd -R .group -R '.ARM.ex*' -R '.rel.ARM.ex*' \
	$(if $(findstring -none,$(TARGET)),-R .note.GNU-stack)

# As in packaging/elf.mk, one object with only the listed symbols global. So it brings its own memcpy and the
# like, and neither takes nor displaces the firmware's. The last step also fails if any code can allocate.
$(BUILD)/obj/wave_verify.o: $(RUST_SOURCES) ffi/verify/Cargo.lock ffi/verify/symbols.txt mk/firmware.mk | $(BUILD)/obj
	$(if $(TARGET),,$(error name a target, as in: make verify-lib TARGET=thumbv7em-none-eabihf CC=arm-none-eabi-gcc))
	@$(call cargo,build) --manifest-path ffi/verify/Cargo.toml
	@$(relink) $$(sed 's/^/-u /' ffi/verify/symbols.txt) $(call built,libwave_verify.a) -o $@ || $(wrong_tools)
	@$(call tool,OBJCOPY,objcopy) $(unwanted_sections) --strip-unneeded \
		--wildcard --keep-symbol='_[RZ]*' --keep-global-symbols=ffi/verify/symbols.txt $@ || $(wrong_tools)
	@$$($(CC) -print-prog-name=nm) -g $@ | sed 's/.* //' | LC_ALL=C sort | diff ffi/verify/symbols.txt - \
		|| { echo "The library must define just its listed symbols, and need no other." >&2 && exit 1; }

$(BUILD)/lib/libwave_verify.a: $(BUILD)/obj/wave_verify.o | $(BUILD)/lib
	@rm -f $@ && $(call tool,AR,ar) rcsD $@ $<

# The example

M4         := build/cortex-m4
M4_TARGET  := thumbv7em-none-eabi
M4_LIB     := $(M4)/lib/libwave_verify.a
M4_SOURCES := $(addprefix examples/firmware/,board.c board.h board.ld files.S files.h) include/wave.h mk/firmware.mk
M4_LINK     = arm-none-eabi-gcc -mcpu=cortex-m4 -mthumb -std=c11 -O2 -Wall -Wextra -Werror -ffreestanding -nostdlib \
	-Iinclude -Wa,-I$(M4)/files $1 -T examples/firmware/board.ld -Wl,--gc-sections $(filter %.c %.S %.a,$^) -o $@
M4_RUN     := timeout 300 qemu-system-arm -M mps2-an386 -display none -monitor none -serial none -nic none -semihosting
# An instruction takes 2^7 ns of the board's time.
ICOUNT_SHIFT := 7

firmware: $(M4)/boot.elf ## run a boot check on an emulated Cortex-M4
	$(M4_RUN) -kernel $<

firmware-figures: $(M4)/measure.elf ## measure the library on that Cortex-M4, and hold it to its limits
	$(M4_RUN) -icount shift=$(ICOUNT_SHIFT),sleep=off -kernel $<
	CC='arm-none-eabi-gcc -mcpu=cortex-m4' OBJDUMP=arm-none-eabi-objdump $(SCRIPTS)/divisions.sh $(M4)/obj/wave_verify.o

# The make that builds for the M4 knows whether there is anything to do.
ifneq ($(BUILD),$(M4))
$(M4_LIB): changed
	@$(SCRIPTS)/toolchain.sh $(M4_TARGET) $(MAKE) --no-print-directory --silent BUILD=$(M4) TARGET=$(M4_TARGET) \
		CC=arm-none-eabi-gcc LD=arm-none-eabi-ld AR=arm-none-eabi-ar OBJCOPY=arm-none-eabi-objcopy verify-lib
endif

$(M4)/files: examples/firmware/provision.sh $(BUILD)/bin/wave-sign
	rm -rf $@ $@.new && mkdir -p $@.new
	cd $@.new && PATH=$(call quote,$(CURDIR)/$(BUILD)/bin):$$PATH $(call quote,$(CURDIR)/$<)
	mv $@.new $@

$(M4)/boot.elf: examples/firmware/boot.c $(M4_SOURCES) $(M4_LIB) $(M4)/files
	$(call M4_LINK)

# It keeps every function of the library, so that all of them count.
MEASURE_FLAGS = -DICOUNT_SHIFT=$(ICOUNT_SHIFT) -Wl,--defsym=ram_bytes=1M $$(sed 's/^/-u /' ffi/verify/symbols.txt)
$(M4)/measure.elf: $(wildcard examples/firmware/measure/*) $(M4_SOURCES) $(M4_LIB) $(M4)/files
	$(call M4_LINK,$(MEASURE_FLAGS))

# Cargo has no stable way to deny warnings in one crate alone, but to hand that crate a flag.
test-no-std: ## that the crate builds without its default features, for bare metal and WebAssembly
	set -e; for target in $(M4_TARGET) wasm32-unknown-unknown; do \
		$(SCRIPTS)/toolchain.sh $$target $(CARGO) rustc --locked --package wave-sign --no-default-features \
			--target $$target --target-dir $(call quote,$(CARGO_TARGET_DIR)/no-std) \
			--config profile.dev.opt-level=0 --config profile.dev.debug=false -- -D warnings; \
	done
