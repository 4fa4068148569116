# `make help` lists the targets. Everything that is built goes under build/.

CARGO   ?= cargo
OBJCOPY ?= objcopy
CFLAGS  ?= -O2
CARGO_TARGET_DIR ?= target

VERSION := $(shell sed -n 's/^version = "\(.*\)"/\1/p' Cargo.toml)
MAJOR   := $(firstword $(subst ., ,$(VERSION)))
SETS    := $(notdir $(wildcard ffi/nist/wave*))
LIBS    := wave $(SETS)
RUST_SOURCES := Cargo.toml Cargo.lock $(shell find src ffi -name '*.rs' -o -name Cargo.toml)
# What a static link needs besides the archive.
SYSTEM_LIBS := -lpthread -ldl -lm

COMPILE  = $(CC) -std=c11 -D_GNU_SOURCE -D_FILE_OFFSET_BITS=64 -Wall -Wextra -Iinclude $(CPPFLAGS) $(CFLAGS)
LINK     = $(COMPILE) $(filter %.c,$^) $(filter %.a %.o,$^) $(LDFLAGS) $(SYSTEM_LIBS) -o $@
ANALYSIS = $(CARGO) run --locked --quiet --release --package wave-analysis --

.DELETE_ON_ERROR:
.SECONDARY:
.PHONY: all help kat kat-all bench headers laws claims leakage clean

all: $(LIBS:%=build/lib/lib%.a) $(LIBS:%=build/lib/lib%.so) build/bin/wave-kat build/bin/wave-bench ## the libraries and programs

help: ## this list
	@sed -n 's/^\([a-z-]*\):.*## /\1\t/p' $(MAKEFILE_LIST) | expand -t 16

# The libraries

# Cargo runs only when a source has changed, so `sudo make install` does not need it.
build/obj/cargo.stamp: $(RUST_SOURCES)
	$(CARGO) build --locked --release --target-dir $(CARGO_TARGET_DIR)
	@mkdir -p build/obj build/lib build/bin && touch $@

symbols = ffi/$(if $(filter wave,$1),libwave,$(if $(filter wave_probe,$1),probe,nist))/symbols.txt

# One object with only the listed symbols global, so that it links beside other Rust libraries.
# Rust's own names stay, as local symbols, for profilers and for the scan for divisions.
build/obj/%.o: Makefile build/obj/cargo.stamp $(wildcard ffi/*/symbols.txt)
	@echo "prune lib$*"
	@$(LD) -r --force-group-allocation --gc-sections $$(sed 's/^/-u /' $(call symbols,$*)) \
		$(CARGO_TARGET_DIR)/release/lib$*.a -o $@
	@$(OBJCOPY) -R .llvmbc -R .llvmcmd --strip-unneeded --wildcard --keep-symbol='_[RZ]*' \
		--keep-global-symbols=$(call symbols,$*) $@

build/lib/lib%.a: build/obj/%.o
	@rm -f $@ && $(AR) rcs $@ $<

build/lib/lib%.so: build/obj/%.o
	@$(CC) -shared -Wl,-soname,lib$*.so.$(MAJOR),-Bsymbolic,-z,relro,-z,now,-z,noexecstack $< $(LDFLAGS) $(SYSTEM_LIBS) \
		-o $@.$(VERSION)
	@ln -sf lib$*.so.$(VERSION) $@.$(MAJOR) && ln -sf lib$*.so.$(MAJOR) $@

# The programs

build/bin/wave-kat: $(wildcard c_tests/kat/*.[ch]) include/wave.h build/lib/libwave.a
	$(LINK)

# It loads the drop-ins as it loads a peer, and gives both its randombytes.
build/bin/wave-bench: $(wildcard c_tests/bench/*.[ch] c_tests/support/heap.[ch]) include/wave.h \
		build/lib/libwave.a build/obj/wave_probe.o | $(SETS:%=build/lib/lib%.so)
	$(LINK) -rdynamic -Wl,-rpath,'$$ORIGIN/../lib'

kat: build/bin/wave-kat ## write wave822's KAT files under build/, and check their digest
	@rm -f build/PQCsignKAT_18900.req build/PQCsignKAT_18900.rsp
	cd build && bin/wave-kat generate --progress
	cmp build/PQCsignKAT_18900.req kat/PQCsignKAT.req
	cd build && grep PQCsignKAT_18900.rsp ../kat/SHA256SUMS | sha256sum --check
	@echo "Its SHA-256 is the one in Wave's round-1 specification."

kat-all: build/bin/wave-kat ## check the digests of every set's whole KAT file, without storing it
	$(SCRIPTS)/kat_digests.sh 100

bench: build/bin/wave-bench ## time every operation: make bench [SET=wave822] [PEER=library.so]
	$< $(if $(SET),--set $(SET)) $(if $(PEER),--peer $(PEER))

# Generated files, and the figures in the docs

headers: ## regenerate the headers under include/
	$(CARGO) run --locked --package wave-headers

laws: ## regenerate the signing laws under src/law/tables/
	$(ANALYSIS) laws src/law/tables

claims: ## compute the figures of docs/security.md
	$(ANALYSIS) claims

leakage: ## run the leakage experiment, and draw it in docs/
	$(ANALYSIS) leakage docs

clean: ## remove all that was built
	rm -rf build
	$(CARGO) clean

include c_tests/tests.mk packaging/install.mk $(wildcard mk/*.mk)
