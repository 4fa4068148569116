# The variables that steer a build. Each one's value is kept in a file under $(BUILD)/settings/, which is
# rewritten when the value changes, and so rebuilds what depends on it.

recorded = $(if $(wildcard $(BUILD)/settings/$1),$(shell cat $(BUILD)/settings/$1))
known_names := $(.VARIABLES) $(notdir $(wildcard $(BUILD)/settings/*))
cargo_names := $(sort $(filter RUSTFLAGS RUSTC RUSTUP_TOOLCHAIN CARGO_ENCODED_RUSTFLAGS CARGO_BUILD_RUSTFLAGS \
	CARGO_TARGET_%_RUSTFLAGS CARGO_PROFILE_RELEASE_%,$(known_names)))
tool_names  := CC LD AR OBJCOPY
c_names     := CC CPPFLAGS CFLAGS LDFLAGS

# Whether the user has set the variable $1.
given = $(filter command environment,$(origin $1))

# Installing takes each setting that it is not given from the last build, since sudo drops the environment.
define restore
ifneq ($$(call recorded,$1),$$($1))
export $1 := $$(call recorded,$1)
endif
endef
ifneq ($(filter install uninstall install-provider uninstall-provider,$(MAKECMDGOALS)),)
$(foreach name,$(cargo_names) $(tool_names) $(c_names) $(if $(CARGO_BUILD_TARGET),,TARGET),\
	$(if $(wildcard $(BUILD)/settings/$(name)),$(if $(call given,$(name)),,$(eval $(call restore,$(name))))))
endif

# Debug information that is asked of the C compiler is wanted of the libraries too.
ifneq ($(filter -g -g1 -g2 -g3 -ggdb% -gdwarf%,$(CFLAGS)),)
export CARGO_PROFILE_RELEASE_DEBUG ?= true
cargo_names += CARGO_PROFILE_RELEASE_DEBUG
endif

define watch
ifneq ($$(call recorded,$1),$$($1))
$(BUILD)/settings/$1: changed
endif
endef
setting_names := $(sort TARGET $(cargo_names) $(tool_names) $(c_names))
$(foreach name,$(setting_names),$(eval $(call watch,$(name))))

.PHONY: changed
$(setting_names:%=$(BUILD)/settings/%):
	@$(call make_folder,$(@D)) && printf '%s\n' $(call quote,$($(@F))) >$@

# For use as prerequisites.
RUST_SETTINGS := $(addprefix $(BUILD)/settings/,TARGET $(cargo_names) $(tool_names))
C_SETTINGS    := $(addprefix $(BUILD)/settings/,$(c_names))

# The kind of libraries, which is the name of a file in this folder. It comes from no compiler, since the one
# who installs may have none.
system := $(or $(TARGET),$(shell uname -s))
FORMAT := $(if $(findstring -apple-,$(system))$(filter Darwin,$(system)),macos,$(if \
	$(findstring -windows-,$(system))$(findstring _NT-,$(system)),windows,elf))

# The tool that the variable $1 names, or else the program $2 that goes with the C compiler.
tool = $(if $(call given,$1)$(filter-out $2,$($1)),$($1),$(shell $(CC) -print-prog-name=$2))
