# The OpenSSL provider, which docs/openssl.md describes. Only these targets need OpenSSL.

.PHONY: provider install-provider uninstall-provider test-provider test-provider-versions test-provider-all

PKG_CONFIG     ?= pkg-config
libcrypto       = $(shell PKG_CONFIG_PATH=$(call quote,$(PKG_CONFIG_PATH)) $(PKG_CONFIG) $1 libcrypto 2>/dev/null)
OPENSSL_CFLAGS ?= $(call libcrypto,--cflags)
OPENSSL_LIBS   ?= $(or $(call libcrypto,--libs),-lcrypto)
# Where OpenSSL looks for providers.
MODULESDIR     ?= $(or $(call libcrypto,--variable=modulesdir),$(shell openssl version -m | cut -d '"' -f 2))

# Where all that depends on OpenSSL goes. Builds for several versions stand side by side, and share $(BUILD)'s libwave.
PROVIDER_BUILD = $(BUILD)

# These are settings like those of packaging/settings.mk. `foreach BUILD` turns its functions to $(PROVIDER_BUILD).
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
PROVIDER_SOURCES := $(wildcard ffi/openssl/*.[ch]) include/wave.h $(BUILD)/lib/libwave.a $(C_SETTINGS) \
	$(OPENSSL_SETTINGS) mk/provider.mk

LINK_WITH_OPENSSL = $(LINK) $(OPENSSL_CFLAGS) $(OPENSSL_LIBS)
# The module holds its own libwave, and exports only OSSL_provider_init.
LINK_PROVIDER = $(LINK_WITH_OPENSSL) -shared -fPIC -fvisibility=hidden \
	-Wl,--exclude-libs,ALL,--gc-sections,-z,relro,-z,now,-z,noexecstack

ifeq ($(FORMAT),elf)
provider: $(PROVIDER) ## the OpenSSL provider, in build/lib/ossl-modules/
else
provider:
	$(error the OpenSSL provider builds only where objects are ELF, as on Linux)
endif

$(PROVIDER): $(PROVIDER_SOURCES)
	@$(COMPILE) $(OPENSSL_CFLAGS) -E ffi/openssl/provider.h >/dev/null \
		|| { echo "The provider needs the headers of OpenSSL 3 or 4: Debian's libssl-dev, or OPENSSL_CFLAGS." >&2 && exit 1; }
	@mkdir -p $(@D)
	$(LINK_PROVIDER)

modules_folder     = $(or $(call expand_home,$(MODULESDIR)),$(error cannot find OpenSSL's modules: set MODULESDIR))
installed_provider = $(call quote,$(call expand_home,$(DESTDIR))$(call resolve,$(CURDIR),$(modules_folder))/wave.so)

# A new file takes the old one's place, so that programs that are running keep theirs.
install-provider: provider ## install it where OpenSSL looks: make install-provider [MODULESDIR=] [DESTDIR=]
	@umask 022 && mkdir -p "$$(dirname $(installed_provider))"
	rm -f $(installed_provider)
	install -m 755 $(PROVIDER) $(installed_provider)

uninstall-provider: ## remove it, given the same variables
	rm -f $(installed_provider)

# The tests, on the OpenSSL that the variables above and PATH lead to

PROVIDER_SANITIZE     = $(SANITIZE)
PROVIDER_TESTS       := $(PROVIDER_BUILD)/tests
PROVIDER_TEST_SUPPORT := c_tests/openssl/evp.c c_tests/openssl/evp.h $(SUPPORT) $(BUILD)/lib/libwave.a $(OPENSSL_SETTINGS)
COUNTED_CALLS        := -Wl,--wrap=wave_signer_new,--wrap=wave_verifier_new,--wrap=wave_public_key
SANITIZED_PROVIDER   := $(PROVIDER_BUILD)/sanitized-modules/wave.so
TESTED_PROVIDER      := $(if $(PROVIDER_SANITIZE),$(SANITIZED_PROVIDER),$(PROVIDER))

$(SANITIZED_PROVIDER): $(PROVIDER_SOURCES)
	@mkdir -p $(@D)
	$(LINK_PROVIDER) -O0 $(SANITIZE)

$(PROVIDER_TESTS)/provider: $(addprefix c_tests/openssl/,main.c wiping.c signing.c parameters.c messages.c keys.c files.c loading.c) \
		$(PROVIDER_TEST_SUPPORT)
	@mkdir -p $(@D)
	$(LINK_WITH_OPENSSL) -O0 $(PROVIDER_SANITIZE)

$(PROVIDER_TESTS)/provider-sharing: SANITIZER = $(PROVIDER_SANITIZE)
$(PROVIDER_TESTS)/provider-races: SANITIZER = -g -fsanitize=thread
$(PROVIDER_TESTS)/provider-sharing $(PROVIDER_TESTS)/provider-races: c_tests/openssl/sharing.c $(PROVIDER_TEST_SUPPORT) \
		$(PROVIDER_SOURCES)
	@mkdir -p $(@D)
	$(LINK_WITH_OPENSSL) -O0 $(SANITIZER) $(COUNTED_CALLS)

PROVIDER_TEST_TOOLS = provider $(TESTED_PROVIDER) $(BUILD)/bin/wave-sign
# What the test programs and scripts are told.
WITH_PROVIDER = OPENSSL_MODULES=$(call quote,$(abspath $(dir $(TESTED_PROVIDER)))) \
	PROVIDER_BUILD=$(call quote,$(abspath $(PROVIDER_BUILD))) WAVE_SIGN=$(call quote,$(abspath $(BUILD)/bin/wave-sign)) \
	OPENSSL_FLAGS=$(call quote,$(OPENSSL_CFLAGS) $(OPENSSL_LIBS))

test-provider: ## the provider, from C and from the openssl command, under AddressSanitizer
test-provider: $(PROVIDER_TEST_TOOLS) $(PROVIDER_TESTS)/provider $(PROVIDER_TESTS)/provider-sharing
	@$(WITH_PROVIDER) $(PROVIDER_TESTS)/provider
	$(PROVIDER_TESTS)/provider-sharing
	@$(WITH_PROVIDER) $(SCRIPTS)/provider.sh wave822fdh
	@$(WITH_PROVIDER) $(SCRIPTS)/provider_sets.sh
	@$(WITH_PROVIDER) $(SCRIPTS)/provider_features.sh
	@$(WITH_PROVIDER) $(SCRIPTS)/provider_recipes.sh

# The same tests on conda-forge's builds of other versions, without the sanitizers

OPENSSL_VERSIONS      = 3.5 4.0
RARE_OPENSSL_VERSIONS = 3.1 3.2 3.3 3.4 3.6

test-provider-versions: ## test-provider on other versions of OpenSSL: make test-provider-versions [OPENSSL_VERSIONS='3.5 4.0']
test-provider-versions: provider $(BUILD)/bin/wave-sign
	@$(SCRIPTS)/conda_package.sh --find $(OPENSSL_VERSIONS:%=openssl=%) >/dev/null
	@set -e; for version in $(OPENSSL_VERSIONS); do \
		echo "OpenSSL $$version"; \
		prefix=$$($(SCRIPTS)/conda_package.sh --find openssl=$$version); \
		folder=$(BUILD)/openssl-$$version; \
		PATH="$$prefix/bin:$$PATH" $(MAKE) test-provider PROVIDER_BUILD=$$folder PROVIDER_SANITIZE= \
			PKG_CONFIG_PATH="$$prefix/lib/pkgconfig" OPENSSL_CFLAGS="-I$$prefix/include" \
			OPENSSL_LIBS="-L$$prefix/lib -Wl,-rpath,$$prefix/lib -lcrypto"; \
		$(WITH_PROVIDER) $(SCRIPTS)/provider_across.sh "$$prefix/bin/openssl" $$folder; \
	done

test-release: test-provider-all
test-provider-all: $(PROVIDER_TEST_TOOLS) $(PROVIDER_TESTS)/provider-races
	$(MAKE) test-provider-versions OPENSSL_VERSIONS='$(RARE_OPENSSL_VERSIONS)'
	$(PROVIDER_TESTS)/provider-races
	@$(WITH_PROVIDER) $(SCRIPTS)/provider.sh wave1249fdh
	@$(WITH_PROVIDER) $(SCRIPTS)/provider.sh wave1644fdh
