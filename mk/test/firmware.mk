# The firmware library under qemu: the example on a Cortex-M4, and other processors. See docs/firmware.md.

.PHONY: firmware firmware-figures test-processors test-no-std

# The processors that are tested

M4_TARGET   := thumbv7em-none-eabi
M4F_TARGET  := thumbv7em-none-eabihf
M0_TARGET   := thumbv6m-none-eabi
M33_TARGET  := thumbv8m.main-none-eabi
RV32_TARGET := riscv32imac-unknown-none-elf

# Builds the library in the folder $1 for the target $2, with the tools $3-gcc and so on.
# The make that it starts knows whether there is anything to do.
define device_library
$$(BUILD)/$1/lib/libwave_verify.a: changed
	+@tools/scripts/toolchain.sh $2 $$(MAKE) --no-print-directory --silent BUILD=$$(BUILD)/$1 TARGET=$2 \
		CC=$3-gcc LD=ld AR=$3-ar OBJCOPY=$3-objcopy verify-lib
endef
$(eval $(call device_library,cortex-m4,$(M4_TARGET),arm-none-eabi))
$(eval $(call device_library,cortex-m4f,$(M4F_TARGET),arm-none-eabi))
$(eval $(call device_library,cortex-m0,$(M0_TARGET),arm-none-eabi))
$(eval $(call device_library,cortex-m33,$(M33_TARGET),arm-none-eabi))
$(eval $(call device_library,rv32,$(RV32_TARGET),riscv64-unknown-elf))

# The example

M4         := $(BUILD)/cortex-m4
M4_LIB     := $(M4)/lib/libwave_verify.a
M4_SOURCES := $(addprefix examples/firmware/,board.c board.h board.ld files.S files.h) include/wave.h mk/test/firmware.mk
M4_LINK     = arm-none-eabi-gcc -mcpu=cortex-m4 -mthumb -std=c11 -O2 -Wall -Wextra -Werror -ffreestanding -nostdlib \
	-Iinclude -Wa,-I$(M4)/files $1 -T examples/firmware/board.ld -Wl,--gc-sections $(filter %.c %.S %.a,$^) -o $@
M4_RUN     := timeout 300 qemu-system-arm -M mps2-an386 -display none -monitor none -serial none -nic none -semihosting
# An instruction takes 2^7 ns of the board's time.
ICOUNT_SHIFT := 7

firmware: $(M4)/boot.elf ## integrate: run a boot check on an emulated Cortex-M4
	$(M4_RUN) -kernel $<

firmware-figures: $(M4)/measure.elf ## measure: measure the library on that Cortex-M4, and hold it to its limits
	$(M4_RUN) -icount shift=$(ICOUNT_SHIFT),sleep=off -kernel $<
	CC='arm-none-eabi-gcc -mcpu=cortex-m4' OBJDUMP=arm-none-eabi-objdump $(SCRIPTS)/divisions.sh $(M4)/obj/wave_verify.o

$(M4)/files: examples/firmware/provision.sh $(BUILD)/bin/wave-sign
	rm -rf $@ $@.new && mkdir -p $@.new
	cd $@.new && PATH=$(call quote,$(if $(filter /%,$(BUILD)),,$(CURDIR)/)$(BUILD)/bin):$$PATH $(call quote,$(CURDIR)/$<)
	mv $@.new $@

$(M4)/boot.elf: examples/firmware/boot.c $(M4_SOURCES) $(M4_LIB) $(M4)/files
	$(call M4_LINK)

# The first C code in the manual.
$(M4)/manual.h: docs/firmware.md | $(M4)/files
	awk '/^```/ && found { exit } found; /^```c$$/ { found = 1 }' $< >$@

# It keeps every function of the library, so that all of them count.
MEASURE_FLAGS = -I$(M4) -DICOUNT_SHIFT=$(ICOUNT_SHIFT) -Wl,--defsym=ram_bytes=1M $$(sed 's/^/-u /' ffi/verify/symbols.txt)
$(M4)/measure.elf: $(wildcard examples/firmware/measure/*) $(M4)/manual.h $(M4_SOURCES) $(M4_LIB) $(M4)/files
	$(call M4_LINK,$(MEASURE_FLAGS))

# The other processors

M0 := $(BUILD)/cortex-m0

# A Cortex-M4 that traps unaligned access takes the Cortex-M0's library.
UNALIGNED_TESTS := $(M4)/unaligned.elf $(M0)/unaligned.elf
UNALIGNED_FLAGS := -mno-unaligned-access -Wl,--defsym=ram_bytes=1M
$(UNALIGNED_TESTS): %/unaligned.elf: examples/firmware/unaligned.c $(M4_SOURCES) %/lib/libwave_verify.a $(M4)/files
	$(call M4_LINK,$(UNALIGNED_FLAGS))

HARD_FLOAT       := -mfloat-abi=hard -mfpu=fpv4-sp-d16
HARD_FLOAT_LINKS := $(BUILD)/cortex-m4f/hard-float.elf $(M0)/hard-float.elf
$(HARD_FLOAT_LINKS): %/hard-float.elf: examples/firmware/boot.c $(M4_SOURCES) %/lib/libwave_verify.a $(M4)/files
	$(call M4_LINK,$(HARD_FLOAT))

# With no long multiplication, a Cortex-M0 divides even by constants. These functions divide only sizes and public
# data. The compact key is used in a frame below wave_compact_verify, which is not among them.
M0_MAY_DIVIDE := _vartime|stream|sponge_cursor|^wave_.*_bytes|^wave_compact_verify|^__aeabi_uidiv

# Scans the library in the folder $1 for divisions, and the masks for branches. $2 is the target, $3 the tools,
# and $4 their flags.
scan_device = export CC='$3-gcc $4' OBJDUMP=$3-objdump && $(SCRIPTS)/divisions.sh $(BUILD)/$1/obj/wave_verify.o \
	&& tools/scripts/toolchain.sh $2 $(SCRIPTS)/masks.sh $2

test-processors: ## check: the library for Cortex-M0, M33 and RV32, and on a Cortex-M4 with hard float or that traps unaligned access
test-processors: $(UNALIGNED_TESTS) $(HARD_FLOAT_LINKS)
test-processors: $(BUILD)/cortex-m33/lib/libwave_verify.a $(BUILD)/rv32/lib/libwave_verify.a
	$(M4_RUN) -kernel $(M0)/unaligned.elf
	@echo "The control: the Cortex-M4's own library must trap."
	$(M4_RUN) -kernel $(M4)/unaligned.elf 2>&1 | grep -x 'an unaligned access'
	export MAY_DIVIDE='$(M0_MAY_DIVIDE)' && $(call scan_device,cortex-m0,$(M0_TARGET),arm-none-eabi,-mcpu=cortex-m0)
	$(call scan_device,cortex-m4f,$(M4F_TARGET),arm-none-eabi,-mcpu=cortex-m4 $(HARD_FLOAT))
	$(call scan_device,cortex-m33,$(M33_TARGET),arm-none-eabi,-mcpu=cortex-m33)
	$(call scan_device,rv32,$(RV32_TARGET),riscv64-unknown-elf,-march=rv32imac -mabi=ilp32)

# Cargo has no stable way to deny warnings in one crate alone, but to hand that crate a flag.
test-no-std: ## check: that the crate builds without its default features, for bare metal and WebAssembly
	set -e; for target in $(M4_TARGET) wasm32-unknown-unknown; do \
		tools/scripts/toolchain.sh $$target $(CARGO) rustc --locked --package wave-sign --no-default-features \
			--target $$target --target-dir $(call quote,$(CARGO_TARGET_DIR)/no-std) \
			--config profile.dev.opt-level=0 --config profile.dev.debug=false -- -D warnings; \
	done
