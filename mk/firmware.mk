# The verify-only library for bare metal. See docs/firmware.md.

.PHONY: verify-lib

verify-lib: $(BUILD)/lib/libwave_verify.a ## integrate: the library for bare metal, with TARGET=... CC=...

# Nothing unwinds. On bare metal, a note about the stack makes GNU ld warn of each object that has none.
# A Cortex-M0's code runs on every Cortex-M and passes no float, but its attributes would bar a hard-float firmware.
unwanted_sections = -R .llvmbc -R .llvmcmd -R .group -R '.ARM.ex*' -R '.rel.ARM.ex*' \
	$(if $(findstring -none,$(TARGET)),-R .note.GNU-stack) $(if $(filter thumbv6m-%,$(TARGET)),-R .ARM.attributes)

# One GCC serves both widths of RISC-V, and its linker takes the objects for 64-bit ones unless it is told.
emulation = $(if $(filter riscv32%,$(TARGET)),$(to_linker) -m $(to_linker) elf32lriscv)

# As in mk/base/elf.mk, one object with only the listed symbols global. So it brings its own memcpy and the
# like, and neither takes nor displaces the firmware's. The last step also fails if any code can allocate.
$(BUILD)/obj/wave_verify.o: $(RUST_SOURCES) ffi/verify/Cargo.lock ffi/verify/symbols.txt mk/firmware.mk | $(BUILD)/obj
	$(if $(TARGET),,$(error name a target, as in: make verify-lib TARGET=thumbv7em-none-eabihf CC=arm-none-eabi-gcc))
	@$(call cargo,build) --manifest-path ffi/verify/Cargo.toml
	@$(relink) $(emulation) $$(sed 's/^/-u /' ffi/verify/symbols.txt) $(call built,libwave_verify.a) -o $@ \
		|| $(wrong_tools)
	@$(call tool,OBJCOPY,objcopy) $(unwanted_sections) --strip-unneeded \
		--wildcard --keep-symbol='_[RZ]*' --keep-global-symbols=ffi/verify/symbols.txt $@ || $(wrong_tools)
	@$$($(CC) -print-prog-name=nm) -g $@ | sed 's/.* //' | LC_ALL=C sort | diff ffi/verify/symbols.txt - \
		|| { echo "The library must define just its listed symbols, and need no other." >&2 && exit 1; }

$(BUILD)/lib/libwave_verify.a: $(BUILD)/obj/wave_verify.o | $(BUILD)/lib
	@rm -f $@ && $(call tool,AR,ar) rcsD $@ $<
