# Wave by name in liboqs, as docs/harnesses.md describes it.

.PHONY: oqs

# For a liboqs that pkg-config does not know, OQS_CFLAGS says where its headers are. Otherwise wave-oqs names
# liboqs again after itself, since --as-needed drops it from a program whose every call to it is wrapped.
OQS_CFLAGS ?= $(shell pkg-config --cflags liboqs 2>/dev/null)
oqs_package = $(if $(call given,OQS_CFLAGS),,$(shell pkg-config --exists liboqs 2>/dev/null && echo liboqs))
# By default liboqs is an archive that needs OpenSSL, which its own package names only under --static.
oqs_libcrypto = $(if $(oqs_package),$(if $(filter -lcrypto,$(shell pkg-config --static --libs liboqs)),libcrypto))

# Make cannot see which liboqs that is, so the one file is compiled whenever it is asked for.
oqs: | $(BUILD)/lib $(BUILD)/obj ## integrate: the link-time plug-in for liboqs [OQS_CFLAGS=-Ifolder]
	@[ $(FORMAT) != macos ] || { echo "The liboqs plug-in needs a linker with --wrap. Use wave_oqs.h." >&2 && exit 1; }
	@echo '#include <oqs/oqs.h>' | $(COMPILE) $(OQS_CFLAGS) -E - >/dev/null \
		|| { echo "Name liboqs's folder in PKG_CONFIG_PATH, or its headers in OQS_CFLAGS." >&2 && exit 1; }
	$(call plug_in_archive,oqs,integrations/oqs/by_name.c,$(OQS_CFLAGS))
	@sed 's/@LIBOQS@/$(oqs_package:%=, %)$(oqs_libcrypto:%=, %)/' integrations/oqs/wave-oqs.pc.in >$(BUILD)/obj/wave-oqs.pc

# It is installed once it has been asked for, as it was built: sudo would drop the way to liboqs.
if_oqs = $(if $(filter oqs,$(MAKECMDGOALS))$(wildcard $(BUILD)/obj/wave-oqs.pc),$1)
install: $(filter oqs,$(MAKECMDGOALS))
INSTALL_FILES += $(call if_oqs,$(BUILD)/lib/libwave_oqs.a):lib/libwave_oqs.a \
	$(call if_oqs,$(BUILD)/obj/wave-oqs.pc):lib/pkgconfig/wave-oqs.pc
