# The OpenSSL provider, which docs/openssl.md describes. Only these targets need OpenSSL.

.PHONY: provider install-provider uninstall-provider

PKG_CONFIG     ?= pkg-config
libcrypto       = $(shell PKG_CONFIG_PATH=$(call quote,$(PKG_CONFIG_PATH)) $(PKG_CONFIG) $1 libcrypto 2>/dev/null)
OPENSSL_CFLAGS ?= $(call libcrypto,--cflags)
OPENSSL_LIBS   ?= $(or $(call libcrypto,--libs),-lcrypto)
# Where OpenSSL looks for providers.
MODULESDIR     ?= $(or $(call libcrypto,--variable=modulesdir),$(shell openssl version -m | cut -d '"' -f 2))

# Where all that depends on OpenSSL goes. Builds for several versions stand side by side, and share $(BUILD)'s libwave.
PROVIDER_BUILD = $(BUILD)

# These are settings like those of mk/base/settings.mk. `foreach BUILD` turns its functions to $(PROVIDER_BUILD).
openssl_names    := PKG_CONFIG_PATH OPENSSL_CFLAGS OPENSSL_LIBS
OPENSSL_SETTINGS := $(openssl_names:%=$(PROVIDER_BUILD)/settings/%)
for_provider      = $(foreach BUILD,$(PROVIDER_BUILD),$(foreach name,$2,$(eval $(call $1,$(name)))))
restorable        = $(foreach name,$1,$(if $(call given,$(name)),,$(notdir $(wildcard $(PROVIDER_BUILD)/settings/$(name)))))

ifneq ($(filter install-provider uninstall-provider,$(MAKECMDGOALS)),)
$(call for_provider,restore,$(call restorable,PKG_CONFIG_PATH))
# Another path asks for another OpenSSL than the last build's.
ifeq ($(PKG_CONFIG_PATH),$(foreach BUILD,$(PROVIDER_BUILD),$(call recorded,PKG_CONFIG_PATH)))
$(call for_provider,restore,$(call restorable,OPENSSL_CFLAGS OPENSSL_LIBS))
endif
endif
$(call for_provider,watch,$(openssl_names))

$(OPENSSL_SETTINGS):
	@mkdir -p $(@D) && printf '%s\n' $(call quote,$($(@F))) >$@

PROVIDER         := $(PROVIDER_BUILD)/lib/ossl-modules/wave.so
PROVIDER_SOURCES := $(wildcard integrations/openssl/*.[ch]) include/wave.h $(BUILD)/lib/libwave.a $(C_SETTINGS) \
	$(OPENSSL_SETTINGS) mk/provider.mk

LINK_WITH_OPENSSL = $(LINK) $(OPENSSL_CFLAGS) $(OPENSSL_LIBS)
# The module holds its own libwave, and exports only OSSL_provider_init.
LINK_PROVIDER = $(LINK_WITH_OPENSSL) -shared -fPIC -fvisibility=hidden \
	-Wl,--exclude-libs,ALL,--gc-sections,-z,relro,-z,now,-z,noexecstack

ifeq ($(FORMAT),elf)
provider: $(PROVIDER) ## use: the OpenSSL provider, in build/lib/ossl-modules/
else
provider:
	$(error the OpenSSL provider builds only where objects are ELF, as on Linux)
endif

$(PROVIDER): $(PROVIDER_SOURCES)
	@$(COMPILE) $(OPENSSL_CFLAGS) -E integrations/openssl/provider.h >/dev/null \
		|| { echo "The provider needs the headers of OpenSSL 3 or 4: Debian's libssl-dev, or OPENSSL_CFLAGS." >&2 && exit 1; }
	@mkdir -p $(@D)
	$(LINK_PROVIDER)

modules_folder     = $(or $(call expand_home,$(MODULESDIR)),$(error cannot find OpenSSL's modules: set MODULESDIR))
installed_provider = $(call quote,$(call expand_home,$(DESTDIR))$(call resolve,$(CURDIR),$(modules_folder))/wave.so)

# A new file takes the old one's place, so that programs that are running keep theirs.
install-provider: provider ## use: install the provider where OpenSSL looks [MODULESDIR=] [DESTDIR=]
	@umask 022 && mkdir -p "$$(dirname $(installed_provider))"
	rm -f $(installed_provider)
	install -m 755 $(PROVIDER) $(installed_provider)

uninstall-provider: ## integrate: remove the provider, given the same variables
	rm -f $(installed_provider)
