# The edge vectors of docs/harnesses.md, and the programs that put them through each way in to the verifiers.

.PHONY: vectors test-vectors test-vectors-all

# With the tests' profile and selection, it shares their build of the engine.
build/tests/wave-vectors: $(RUST_SOURCES) tools/vectors/Cargo.toml $(wildcard tools/vectors/src/*.rs) | build/tests
	+$(patsubst test,build,$(CARGO_TEST)) --bin wave-vectors
	cp $(call quote,$(CARGO_TARGET_DIR)/checked/wave-vectors) $@

# A set's JSON stands for all of its files.
build/vectors/%.json: build/tests/wave-vectors kat/vectors.sha256
	@mkdir -p $(@D) && rm -f $(@D)/$*.* $(@D)/$*-*
	$< $(@D) $*
	@(cd $(@D) && $(SHA256SUM) $*.* $*-*) | LC_ALL=C sort -k 2 >build/tests/$*.sha256
	@grep ' $*[.-]' kat/vectors.sha256 | diff - build/tests/$*.sha256 \
		|| { echo "These vectors are not those of kat/vectors.sha256." >&2 && exit 1; }

vectors_of = $(1:%=build/vectors/%.json)
vectors: $(call vectors_of,$(SETS)) ## write every set's edge vectors under build/vectors/, and check their digests

# The runners

VECTOR_SUPPORT := $(addprefix c_tests/vectors/,vectors.c files.c vectors.h files.h no_heap.h) $(SUPPORT)
VECTOR_RUNNERS := $(addprefix build/tests/vectors-,library drop_ins pqclean command)

build/tests/vectors-%: c_tests/vectors/%.c $(VECTOR_SUPPORT) build/lib/libwave.a | build/tests
	$(LINK) $(FIND_LIBS)

build/tests/vectors-pqclean: c_tests/vectors/pqclean.c $(VECTOR_SUPPORT) build/lib/libwave_pqclean.a \
		build/lib/libwave.a | build/tests
	$(LINK) -I$(dir $(filter %/sets.h,$(PQCLEAN_SOURCES)))

# Runs the runner $1 on the sets $2, in an empty folder of its own, with build/bin on the PATH.
run_in_scratch = rm -rf build/scratch/$@ && mkdir -p build/scratch/$@ && cd build/scratch/$@ && \
	PATH=$(call quote,$(CURDIR)/build/bin):$$PATH ../../tests/vectors-$1 ../../vectors $2

LEVEL_1_SETS := wave822 wave822fdh
OTHER_SETS   := $(filter-out $(LEVEL_1_SETS),$(SETS))
# The command and the provider take these alone.
fdh_sets = $(filter %fdh,$1)

# The rule of the target $1, which runs the sets $2.
define vector_test
$1: $(call vectors_of,$2) $(VECTOR_RUNNERS) $(2:%=build/lib/lib%.$(SO)) build/bin/wave-sign
	build/tests/vectors-library build/vectors $2
	build/tests/vectors-drop_ins build/vectors $2
	build/tests/vectors-pqclean build/vectors $2
	$$(call run_in_scratch,command,$(call fdh_sets,$2))
endef
$(eval $(call vector_test,test-vectors,$(LEVEL_1_SETS)))
$(eval $(call vector_test,test-vectors-all,$(OTHER_SETS)))

test-vectors: ## the edge vectors of level 1, through libwave, the drop-ins, the PQClean layer and the command
test: test-vectors
test-programs: $(VECTOR_RUNNERS) $(call vectors_of,$(LEVEL_1_SETS))
test-release: test-vectors-all
