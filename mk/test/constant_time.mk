# The checks of constant time that Valgrind and qemu can run. docs/security.md has the table.

.PHONY: test-ct test-ct-portable

CT_TESTS := $(addprefix build/tests/,constant_time constant_time_drop_in)
test-programs: $(CT_TESTS)

build/tests/constant_time: c_tests/api/constant_time_shrink.h

build/tests/constant_time_drop_in: c_tests/api/constant_time_drop_in.c $(SUPPORT) build/lib/libwave822fdh.so \
		build/lib/libwave.so | build/tests
	$(COMPILE) -Iinclude/wave822fdh $(filter %.c %.so,$^) $(RPATH) $(LDFLAGS) $(SYSTEM_LIBS) -o $@

test-ct: $(CT_TESTS) ## constant time of the libraries as built, under Valgrind
	$(SCRIPTS)/constant_time.sh $< native:wave822 native:wave822fdh native:wavepaper portable:wave822fdh drop-in

test-release: test-ct-portable
test-ct-portable: build/tests/constant_time
	$(SCRIPTS)/constant_time.sh $< portable:wave822 portable:wavepaper
