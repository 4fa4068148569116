# Tests of how the libraries behave in the programs and the crates that hold them.

.PHONY: test-hosts test-profiles test-profiles-all

ifeq ($(shell uname -s),Linux)
test-c: test-hosts
else
.PHONY: skip-hosts
test-c: skip-hosts
skip-hosts:
	@echo 'skipped: the tests of sandboxes and static programs, since they need Linux'
endif

test-hosts: $(addprefix build/tests/,sandbox sandbox-fully-static process-fully-static stream_memory) \
		build/lib/libwave822fdh.a build/lib/libwave822fdh.so
	$(RUN_EACH)
	$(SCRIPTS)/randombytes.sh

# The loader ignores $ORIGIN in a setuid program.
build/tests/sandbox: RPATH = -Lbuild/lib -Wl,-rpath,$(call quote,$(CURDIR)/build/lib)

build/tests/%-fully-static: c_tests/api/%.c c_tests/support/test.c include/wave.h build/lib/libwave.a | build/tests
	$(LINK) -static

test-profiles: ## check: the wiping of the stack, in a dependent crate's debug build
	$(SCRIPTS)/profiles.sh 0/0

test-release: test-profiles-all
test-profiles-all:
	$(SCRIPTS)/profiles.sh 0/0 3/0 1/1 '"s"/"s"' '"z"/"z"'

.PHONY: test-dependents test-dependents-all
dependents_for = tools/scripts/toolchain.sh $1 $(SCRIPTS)/dependents.sh check $1

test-install: test-dependents
test-dependents: ## check: that a crate written for each release compiles without the default features
	$(SCRIPTS)/dependents.sh check $(TRIPLE) hazmat

test-release: test-dependents-all
test-dependents-all:
	$(SCRIPTS)/dependents.sh run
	$(SCRIPTS)/dependents.sh check $(TRIPLE) '' getrandom std pkcs8 getrandom,pkcs8
	$(call dependents_for,x86_64-pc-windows-gnu) '' getrandom,pkcs8 std
	$(call dependents_for,aarch64-apple-darwin) '' getrandom,pkcs8 std
	$(call dependents_for,thumbv7em-none-eabi) '' pkcs8
	$(call dependents_for,wasm32-unknown-unknown) '' std,pkcs8
