# The checks behind docs/arm.md. They run on Debian for x86-64, under qemu.

.PHONY: aarch64-tools aarch64-library test-aarch64 test-aarch64-all count-instructions
.PHONY: test-aarch64-rust test-aarch64-c test-aarch64-ct

AARCH64      := aarch64-unknown-linux-gnu
AARCH64_MAKE  = tools/scripts/toolchain.sh $(AARCH64) $(MAKE) BUILD=build/aarch64 TARGET=$(AARCH64) CC=aarch64-linux-gnu-gcc

aarch64-tools:
	$(NEEDS) gcc-aarch64-linux-gnu libc6-dev-arm64-cross qemu-user

aarch64-library: aarch64-tools
	+$(AARCH64_MAKE) build/aarch64/bin/wave-kat

test-aarch64: aarch64-library ## check: NEON under qemu: a record of each family, C tests and the division scan
	$(SCRIPTS)/aarch64.sh quick
	OBJDUMP=aarch64-linux-gnu-objdump CC=aarch64-linux-gnu-gcc $(SCRIPTS)/divisions.sh build/aarch64/obj/wave.o

test-release test-platforms: test-aarch64-all
test-aarch64-all: test-aarch64 test-aarch64-rust test-aarch64-c test-aarch64-ct count-instructions ## check: all checks of NEON

# Cargo builds the analysis crate for any test, though these do not use it.
test-aarch64-rust: aarch64-tools
	MAKEFLAGS= tools/scripts/toolchain.sh $(AARCH64) $(CARGO) test --locked --profile checked --target $(AARCH64) \
		--config profile.checked.package.wave-analysis.opt-level=0 --package wave-sign --lib -- backend:: ct:: f3:: hash::

test-aarch64-c: aarch64-library
	+$(AARCH64_MAKE) build/aarch64/lib/libwave822.a build/aarch64/lib/libwave822.so
	$(SCRIPTS)/aarch64.sh all

test-aarch64-ct: aarch64-library
	$(SCRIPTS)/aarch64_constant_time.sh neon:wave822fdh

.PHONY: test-size-level
test-release: test-size-level
test-size-level: build/lib/libwave.a ## check: that opt-level=s takes at most twice the instructions
	$(MAKE) BUILD=build/size CARGO_TARGET_DIR=$(call quote,$(CARGO_TARGET_DIR)/size) RUSTFLAGS=-Copt-level=s build/size/lib/libwave.a
	tools/bench/count/count_instructions.sh size

count-instructions: aarch64-library build/lib/libwave.a ## measure: count the instructions of each back end, under qemu
	tools/bench/count/count_instructions.sh neon
