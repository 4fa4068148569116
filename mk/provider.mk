# The OpenSSL 3 provider, which docs/openssl.md describes. Only these targets need OpenSSL.

.PHONY: provider install-provider uninstall-provider test-provider test-provider-all

PKG_CONFIG     ?= pkg-config
libcrypto       = $(shell $(PKG_CONFIG) $1 libcrypto 2>/dev/null)
OPENSSL_CFLAGS ?= $(call libcrypto,--cflags)
OPENSSL_LIBS   ?= $(or $(call libcrypto,--libs),-lcrypto)
# Where OpenSSL looks for providers.
MODULESDIR     ?= $(or $(call libcrypto,--variable=modulesdir),$(shell openssl version -m | cut -d '"' -f 2))

PROVIDER         := $(BUILD)/lib/ossl-modules/wave.so
PROVIDER_SOURCES := $(wildcard ffi/openssl/*.[ch]) include/wave.h $(BUILD)/lib/libwave.a $(C_SETTINGS) mk/provider.mk

LINK_WITH_OPENSSL = $(LINK) $(OPENSSL_CFLAGS) $(OPENSSL_LIBS)
# The module holds its own libwave, and exports only OSSL_provider_init.
LINK_PROVIDER = $(LINK_WITH_OPENSSL) -shared -fPIC -fvisibility=hidden \
	-Wl,--exclude-libs,ALL,--gc-sections,-z,relro,-z,now,-z,noexecstack

ifeq ($(FORMAT),elf)
provider: $(PROVIDER) ## the OpenSSL 3 provider, in build/lib/ossl-modules/
else
provider:
	$(error the OpenSSL provider builds only where objects are ELF, as on Linux)
endif

$(PROVIDER): $(PROVIDER_SOURCES)
	@$(COMPILE) $(OPENSSL_CFLAGS) -E ffi/openssl/provider.h >/dev/null \
		|| { echo "The provider needs OpenSSL 3's headers: Debian's libssl-dev, or OPENSSL_CFLAGS." >&2 && exit 1; }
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

# The tests

PROVIDER_TEST_SUPPORT := c_tests/openssl/evp.c c_tests/openssl/evp.h $(SUPPORT) build/lib/libwave.a
COUNTED_CALLS         := -Wl,--wrap=wave_signer_new,--wrap=wave_verifier_new,--wrap=wave_public_key

build/sanitized-modules/wave.so: $(PROVIDER_SOURCES)
	@mkdir -p $(@D)
	$(LINK_PROVIDER) -O0 $(SANITIZE)

build/tests/provider: $(addprefix c_tests/openssl/,main.c wiping.c signing.c keys.c files.c loading.c) \
		$(PROVIDER_TEST_SUPPORT) | build/tests
	$(LINK_WITH_OPENSSL) -O0 $(SANITIZE)

build/tests/provider-sharing: SANITIZER = $(SANITIZE)
build/tests/provider-races: SANITIZER = -g -fsanitize=thread
build/tests/provider-sharing build/tests/provider-races: c_tests/openssl/sharing.c $(PROVIDER_TEST_SUPPORT) \
		$(PROVIDER_SOURCES) | build/tests
	$(LINK_WITH_OPENSSL) -O0 $(SANITIZER) $(COUNTED_CALLS)

PROVIDER_TEST_TOOLS = provider build/sanitized-modules/wave.so build/bin/wave-sign

test-provider: ## the provider, from C and from the openssl command, under AddressSanitizer
test-provider: export OPENSSL_MODULES = $(CURDIR)/build/sanitized-modules
test-provider: $(PROVIDER_TEST_TOOLS) build/tests/provider build/tests/provider-sharing
	$(RUN_EACH)
	$(SCRIPTS)/provider.sh wave822fdh
	$(SCRIPTS)/provider_recipes.sh

test-release: test-provider-all
test-provider-all: $(PROVIDER_TEST_TOOLS) build/tests/provider-races
	$(RUN_EACH)
	$(SCRIPTS)/provider.sh wave1249fdh
	$(SCRIPTS)/provider.sh wave1644fdh
