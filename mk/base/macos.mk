# The libraries on macOS.

SO          := dylib
EXE         :=
# A static link needs nothing but libSystem, which every program has.
SYSTEM_LIBS :=
# Lets a program in a folder beside lib/ find the shared libraries.
FIND_LIBS   := -Wl,-rpath,@loader_path/../lib

# The archive is cargo's, so it also exports Rust's runtime.
$(RUST_LIBS:%=$(BUILD)/lib/lib%.a): $(BUILD)/lib/lib%.a: $(LIBRARY_SOURCES) | $(BUILD)/lib
	@$(call archive,$*)
	@cp $(call built,lib$*.a) $@

# An install name under @rpath lets the installed tree move. C's names start with _ here.
$(LIBS:%=$(BUILD)/lib/lib%.dylib): $(BUILD)/lib/lib%.dylib: $(BUILD)/lib/lib%.a $(C_SETTINGS) | $(BUILD)/obj
	@sed 's/^/_/' $(call symbols,$*) >$(BUILD)/obj/$*.exports
	@$(call has_debug_info,$<) || strip=-Wl,-S; \
	$(CC) -dynamiclib -install_name @rpath/lib$*.$(MAJOR).dylib -compatibility_version $(MAJOR) -current_version $(VERSION) \
		-Wl,-dead_strip,-exported_symbols_list,$(BUILD)/obj/$*.exports $$(sed 's/^/-Wl,-u,/' $(BUILD)/obj/$*.exports) \
		$$strip $< $(LDFLAGS) -o $(BUILD)/lib/lib$*.$(MAJOR).dylib || $(wrong_tools)
	@ln -sf lib$*.$(MAJOR).dylib $@
