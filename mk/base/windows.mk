# The libraries on Windows, with MinGW. CMakeLists.txt is the way to build with Microsoft's tools.

ifneq ($(findstring -msvc,$(TARGET)),)
$(error make builds for Windows with MinGW, as with TARGET=x86_64-pc-windows-gnu; for $(TARGET), use CMake)
endif

SO          := dll.a
EXE         := .exe
# What a static link needs besides the archive.
SYSTEM_LIBS := -lntdll -luserenv -lws2_32 -ldbghelp
# A program needs none of MinGW's own DLLs.
PROGRAM_FLAGS := -static -pthread

# The archive is cargo's, so it also exports Rust's runtime.
$(RUST_LIBS:%=$(BUILD)/lib/lib%.a): $(BUILD)/lib/lib%.a: $(LIBRARY_SOURCES) | $(BUILD)/lib
	@$(call archive,$*)
	@cp $(call built,lib$*.a) $@

# The DLL goes to bin/, since Windows looks for it beside the program.
$(LIBS:%=$(BUILD)/lib/lib%.dll.a): $(BUILD)/lib/lib%.dll.a: $(BUILD)/lib/lib%.a $(C_SETTINGS) | $(BUILD)/bin $(BUILD)/obj
	@echo EXPORTS | cat - $(call symbols,$*) >$(BUILD)/obj/$*.def
	@$(call has_debug_info,$<) || strip=-Wl,--strip-debug; \
	$(CC) -shared -static-libgcc -Wl,--gc-sections,--no-insert-timestamp,--out-implib,$@ $$strip $(BUILD)/obj/$*.def $< \
		$(LDFLAGS) $(SYSTEM_LIBS) -o $(BUILD)/bin/lib$*-$(MAJOR).dll || $(wrong_tools)
