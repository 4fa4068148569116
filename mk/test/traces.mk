# The checks of the AVX-512 back end, which neither Valgrind nor qemu can run. They need x86-64 Linux.

.PHONY: test-traces test-traces-avx512

TRACES = MAKEFLAGS= $(CARGO) run --locked --release --package wave-traces --

test-traces: ## constant time of the back end in use, by comparing instruction traces
	$(TRACES)

test-traces-avx512: ## the same for AVX-512, if this CPU has it
	@for feature in avx512f avx512bw avx512vl avx512vbmi avx512_vpopcntdq; do \
		grep -qsw $$feature /proc/cpuinfo || { echo "$@: skipped, since this CPU lacks $$feature"; exit 0; }; \
	done; \
	WAVE_BACKEND=avx512 $(TRACES) --require avx512
