# The tests of the plug-ins for liboqs and PQClean's interface.

.PHONY: test-oqs test-pqclean

build/liboqs:
	tools/scripts/build_liboqs.sh $@

# In one run of make, the two do not race to build liboqs.
test-install: test-oqs
test-oqs: all build/liboqs ## check: that a liboqs program finds Wave in the list
	integrations/oqs/tests/oqs.sh

test-c: test-pqclean
test-programs: build/tests/pqclean build/tests/pqclean-sanitized
test-sanitized: build/tests/pqclean-sanitized

test-pqclean: build/tests/pqclean
	$(RUN_EACH)
	integrations/pqclean/tests/pqclean.sh

build/tests/pqclean: integrations/pqclean/tests/pqclean.c $(SUPPORT) build/lib/libwave_pqclean.a build/lib/libwave.a | build/tests
	$(LINK)

# The layer is compiled again, so that the sanitizers see into it.
build/tests/pqclean-sanitized: integrations/pqclean/tests/pqclean.c $(SUPPORT) $(PQCLEAN_SOURCES) build/lib/libwave.a | build/tests
	$(LINK) $(SANITIZE)
