# The checks of constant time. docs/security.md has the table.

.PHONY: test-ct test-ct-portable

CT_TESTS := $(addprefix build/tests/,constant_time constant_time_drop_in)
test-programs: $(CT_TESTS)

build/tests/constant_time: c_tests/api/constant_time_shrink.h

build/tests/constant_time_drop_in: c_tests/api/constant_time_drop_in.c $(SUPPORT) build/lib/libwave822fdh.so \
		build/lib/libwave.so | build/tests
	$(COMPILE) -Iinclude/wave822fdh $(filter %.c %.so,$^) $(RPATH) $(LDFLAGS) $(SYSTEM_LIBS) -o $@

test-ct: $(CT_TESTS) ## check: constant time of the libraries as built, under Valgrind
	$(SCRIPTS)/constant_time.sh $< native:wave822 native:wave822fdh native:wavepaper portable:wave822fdh drop-in

test-release: test-ct-portable
test-ct-portable: build/tests/constant_time
	$(SCRIPTS)/constant_time.sh $< portable:wave822 portable:wavepaper

# Other compilers and flags, and the processors of the firmware library. The scripts explain these names.

.PHONY: test-ct-builds test-ct-devices test-ct-all

CT_BUILDS      = 1.89-s
CT_DEVICES     = m0-s
NEWEST_RUST    = nightly
each_level_of  = $(foreach name,$1,$(foreach level,$2,$(name)-$(level)))
ALL_CT_BUILDS  = $(call each_level_of,1.89 own $(NEWEST_RUST),3 2 s z) own-3-lto own-3-i686 own-s-i686
ALL_CT_DEVICES = $(call each_level_of,m0 m4 rv32,3 s z)

test-ct-builds: ## check: constant time with another compiler or level [CT_BUILDS='1.89-s own-z']
	$(SCRIPTS)/constant_time_builds.sh $(CT_BUILDS)

test-ct-devices: build/lib/libwave.a ## check: constant time of the compact check, by traces [CT_DEVICES='m0-s rv32-3']
	$(SCRIPTS)/constant_time_traces.sh $(CT_DEVICES)

test-release: test-ct-all
test-ct-all:
	$(MAKE) test-ct-builds test-ct-devices test-traces CT_BUILDS='$(ALL_CT_BUILDS)' CT_DEVICES='$(ALL_CT_DEVICES)' \
		TRACED_BACKENDS='avx2 avx512'

# Neither Valgrind nor qemu can run AVX-512. This needs x86-64 Linux.

.PHONY: test-traces

TRACED_BACKENDS = avx512
test-traces: ## check: constant time of the AVX-512 kernels, by traces
	$(SCRIPTS)/traces.sh $(TRACED_BACKENDS)
