# The C tests of digests, streamed keys and compact keys, and wave-bench's.

test-c: build/tests/verifiers
test-sanitized test-memory: build/tests/verifiers-sanitized
test-programs: build/tests/verifiers build/tests/verifiers-sanitized

.PHONY: test-compat test-bench compare
test-c: test-compat test-bench
test-programs: build/tests/program_v2

build/tests/program_v2: c_tests/compat/program_v2.c include/wave.h build/lib/libwave.a | build/tests
	$(LINK)

test-compat: build/tests/program_v2
	@rm -rf build/compat && mkdir build/compat
	cd build/compat && for set in $(SETS); do ../tests/program_v2 ../../c_tests/compat/v2 $$set || exit; done
	cd build/compat && $(SHA256SUM) -c ../../c_tests/compat/v2/SHA256SUMS >/dev/null
	@rm -r build/compat

test-bench: build/bin/wave-bench
	c_tests/bench/smoke.sh

# It is linked each time, since LIBOQS may name another library. One that uses OpenSSL needs libcrypto.
CHART = docs/comparison.svg
OQS   = $(call quote,$(call expand_home,$(LIBOQS)))
compare: $(BUILD)/lib/libwave.a $(BUILD)/lib/libwave_probe.a | $(BUILD)/bin ## the table and chart beside liboqs: make compare LIBOQS=prefix
	@test -f $(OQS)/include/oqs/oqs.h || { echo 'Set LIBOQS to the prefix of an installed liboqs.' >&2; exit 2; }
	$(COMPILE) -I$(OQS)/include c_tests/bench/compare/*.c c_tests/bench/measure.c c_tests/bench/operations.c \
		c_tests/support/heap.c $^ -L$(OQS)/lib -L$(OQS)/lib64 -Wl,-rpath,$(OQS)/lib -Wl,-rpath,$(OQS)/lib64 -loqs \
		$$(grep -q '^.define OQS_USE_OPENSSL' $(OQS)/include/oqs/oqsconfig.h && echo -lcrypto) \
		$(LDFLAGS) $(SYSTEM_LIBS) -o $(BUILD)/bin/wave-compare
	@$(BUILD)/bin/wave-compare $(CHART)
