# `make help` lists the targets, and docs/installing.md the variables. It suits GNU Make 3.81.

CARGO  ?= cargo
CFLAGS ?= -O2
# A Rust target such as aarch64-unknown-linux-gnu, or nothing for this machine.
TARGET = $(CARGO_BUILD_TARGET)
# Where all that is built goes. Builds for several targets can stand side by side in folders under build/.
BUILD = build

VERSION := $(shell sed -n 's/^version = "\(.*\)"/\1/p' Cargo.toml)
MAJOR   := $(firstword $(subst ., ,$(VERSION)))
SETS    := $(sort $(notdir $(wildcard ffi/nist/wave*)))
LIBS    := wave $(SETS)

.DEFAULT_GOAL := all
.DELETE_ON_ERROR:
.PHONY: all help kat kat-all headers laws claims leakage clean

include mk/base/folders.mk mk/base/settings.mk
include mk/base/cargo.mk mk/base/$(FORMAT).mk

COMPILE  = $(CC) -std=c11 -D_GNU_SOURCE -D_FILE_OFFSET_BITS=64 -Wall -Wextra -Iinclude \
	-fdebug-prefix-map=$(call quote,$(CURDIR))=. -fdebug-prefix-map="$$PWD"=. $(CPPFLAGS) $(CFLAGS)
LINK     = $(COMPILE) $(filter %.c,$^) $(filter %.a %.o,$^) $(LDFLAGS) $(SYSTEM_LIBS) $(PROGRAM_FLAGS) -o $@
ANALYSIS = $(CARGO) run --locked --quiet --release --package wave-analysis --

# Makes the archive $(BUILD)/lib/libwave_$1.a of the C file $2, with the flags $3. It holds machine code whatever
# CFLAGS says: bitcode suits only the compiler that wrote it, and names the build's folder.
define plug_in_archive
$(COMPILE) $3 -fPIC -fno-lto -c $2 -o $(BUILD)/obj/$1.o
@rm -f $(BUILD)/lib/libwave_$1.a
@$(call tool,AR,ar) rcs$(if $(filter elf,$(FORMAT)),D) $(BUILD)/lib/libwave_$1.a $(BUILD)/obj/$1.o
endef

all: $(LIBS:%=$(BUILD)/lib/lib%.a) $(LIBS:%=$(BUILD)/lib/lib%.$(SO)) $(BUILD)/bin/wave-kat$(EXE) ## use: the libraries and programs

help:
	@awk -f mk/help.awk $(MAKEFILE_LIST)

$(BUILD)/bin $(BUILD)/lib $(BUILD)/obj:
	@$(call make_folder,$@)

# The programs

$(BUILD)/bin/wave-kat$(EXE): $(wildcard tools/kat/*.[ch]) include/wave.h $(BUILD)/lib/libwave.a $(C_SETTINGS) | $(BUILD)/bin
	$(LINK)

kat: $(BUILD)/bin/wave-kat$(EXE) ## use: write wave822's KAT files under build/, and check their digest
	@rm -f $(BUILD)/PQCsignKAT_18900.req $(BUILD)/PQCsignKAT_18900.rsp
	cd $(BUILD) && bin/wave-kat generate --progress
	cmp $(BUILD)/PQCsignKAT_18900.req kat/PQCsignKAT.req
	grep PQCsignKAT_18900.rsp kat/SHA256SUMS | (cd $(BUILD) && $(SHA256SUM) -c -)
	@echo "Its SHA-256 is the one in Wave's round-1 specification."

SHA256SUM = $(if $(shell sh -c 'command -v sha256sum'),sha256sum,shasum -a 256)

kat-all: $(BUILD)/bin/wave-kat$(EXE) ## check: check the digests of every set's whole KAT file, without storing it
	KAT=$(call quote,$(call resolve,$(CURDIR),$<)) c_tests/scripts/kat_digests.sh 100

# Generated files, and the figures in the docs

headers: ## generate: regenerate the headers under include/
	$(CARGO) run --locked --package wave-headers

laws: ## generate: regenerate the signing laws under src/law/tables/
	$(ANALYSIS) laws src/law/tables

claims: ## measure: compute the figures of docs/security.md
	$(ANALYSIS) claims

leakage: ## measure: run the leakage experiment, and draw it in docs/
	$(ANALYSIS) leakage docs

clean: ## use: remove all that was built
	$(if $(owns_build),,$(error $(BUILD) held other files before make built in it, so make will not remove it))
	rm -rf $(BUILD)
	$(CARGO) clean

include mk/base/install.mk $(wildcard mk/*.mk)
include mk/test/common.mk $(filter-out %/common.mk,$(wildcard mk/test/*.mk))
