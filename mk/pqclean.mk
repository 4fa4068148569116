# PQClean's interface, as docs/harnesses.md describes it.

.PHONY: pqclean

PQCLEAN_HEADERS := $(SETS:%=include/pqclean/%/api.h)
PQCLEAN_SOURCES := $(wildcard integrations/pqclean/*.[ch]) $(PQCLEAN_HEADERS) include/wave.h

pqclean: $(BUILD)/lib/libwave_pqclean.a $(BUILD)/obj/wave-pqclean.pc $(BUILD)/lib/libwave.a ## integrate: every set behind PQClean's interface

$(BUILD)/lib/libwave_pqclean.a: $(PQCLEAN_SOURCES) $(C_SETTINGS) | $(BUILD)/lib $(BUILD)/obj
	$(call plug_in_archive,pqclean,integrations/pqclean/pqclean.c)

$(BUILD)/obj/wave-pqclean.pc: integrations/pqclean/wave-pqclean.pc.in | $(BUILD)/obj
	@cat $< >$@

# It is installed once it has been asked for.
if_pqclean = $(if $(filter pqclean,$(MAKECMDGOALS))$(wildcard $(BUILD)/obj/wave-pqclean.pc),$1)
install: $(call if_pqclean,pqclean)
INSTALL_FILES += $(call if_pqclean,$(BUILD)/lib/libwave_pqclean.a):lib/libwave_pqclean.a \
	$(call if_pqclean,$(BUILD)/obj/wave-pqclean.pc):lib/pkgconfig/wave-pqclean.pc \
	$(foreach header,$(PQCLEAN_HEADERS),$(call if_pqclean,$(header)):$(header))
