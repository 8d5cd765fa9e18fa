# libFuzzer on every parser, under the address and undefined-behaviour sanitizers. `make fuzz` gives
# each corpus FUZZ_SECONDS and keeps what it learns; `make fuzz-quick` is short and repeatable.
# An input that fails is saved in build/fuzz, and build/fuzz/bin/TARGET FILE runs it again.

FUZZ_CC ?= clang
FUZZ_SECONDS ?= 60
FUZZ_RUNS ?= 3000
FUZZ = $(BUILD)/fuzz
FUZZ_CFLAGS = -std=c11 -fopenmp-simd -Wno-pass-failed -O1 -g1 \
              -fsanitize=address,undefined -fno-sanitize-recover=all
FUZZ_CPPFLAGS = -DRS_FUZZING -DRS_WITHOUT_AVX2 -DRS_WITHOUT_AVX512 \
                $(filter-out -DRS_HAVE_HDF5 -DRS_HAVE_FITS,$(RS_CPPFLAGS))

FUZZ_SOURCES = $(wildcard $(addsuffix /*.c,lib/base lib/table lib/foreign lib/foreign/* lib/physics \
                   lib/physics/* lib/gas lib/opacity lib/opacity/* lib/state))
FUZZ_OBJECTS = $(patsubst %.c,$(FUZZ)/obj/%.o,$(filter-out $(SIMD_SOURCES),$(FUZZ_SOURCES))) \
               $(patsubst %.c,$(FUZZ)/obj/%.base.o,$(filter $(SIMD_SOURCES),$(FUZZ_SOURCES)))

# These corpora share the target `state`; each of the others has a target of its name.
STATE_CORPORA = table mesa fgong gyre atlas marcs tlusty multi synthesis
CORPORA = number quantity config opacity lines pencil muram athena $(STATE_CORPORA)
fuzzer = $(FUZZ)/bin/$(if $(filter $(1),$(STATE_CORPORA)),state,$(1))

.PHONY: fuzz fuzz-quick
fuzz: $(CORPORA:%=fuzz-long-%)
fuzz-quick: $(CORPORA:%=fuzz-short-%)

$(FUZZ)/obj/%.o: %.c
	$(call step,CC) $(FUZZ_CC) $(FUZZ_CPPFLAGS) $(FUZZ_CFLAGS) -fsanitize=fuzzer-no-link -MMD -MP -c $< -o $@

# The vector kernels parse nothing, and are here only to be linked.
$(FUZZ)/obj/%.base.o: %.c
	$(call step,CC) $(FUZZ_CC) $(FUZZ_CPPFLAGS) -std=c11 -MMD -MP -c $< -o $@

$(FUZZ)/bin/%: $(FUZZ)/obj/tests/fuzz/%.o $(FUZZ_OBJECTS)
	$(call step,LD) $(FUZZ_CC) $(FUZZ_CFLAGS) -fopenmp -fsanitize=fuzzer $^ $(PACKAGE_LIBS) -ldl -lm -o $@

$(FUZZ)/seeds: tests/fuzz/seeds.sh tests/isothermal.awk $(wildcard tests/cases/lines/*)
	@rm -rf $@; tests/fuzz/seeds.sh $@

# run_fuzzer CORPUS, FOLDER FOR NEW INPUTS, OPTIONS
run_fuzzer = mkdir -p $(2); \
    [ ! -w /dev/shm ] || export TMPDIR=/dev/shm; \
    if ASAN_OPTIONS=quarantine_size_mb=8 $(call fuzzer,$(1)) $(3) -max_len=4096 -timeout=20 \
        -artifact_prefix=$(FUZZ)/$(1)- $(2) $(FUZZ)/seeds/$(1) </dev/null >$(FUZZ)/$(1).log 2>&1; \
    then echo "ok fuzz $(1): $$(tail -n 1 $(FUZZ)/$(1).log)"; \
    else tail -n 40 $(FUZZ)/$(1).log; echo "not ok fuzz $(1)"; exit 1; fi

FUZZERS = $(sort $(foreach corpus,$(CORPORA),$(call fuzzer,$(corpus))))

fuzz-long-%: $(FUZZERS) $(FUZZ)/seeds
	@$(call run_fuzzer,$*,$(FUZZ)/corpus/$*,-max_total_time=$(FUZZ_SECONDS))

fuzz-short-%: $(FUZZERS) $(FUZZ)/seeds
	@rm -rf $(FUZZ)/quick/$*; $(call run_fuzzer,$*,$(FUZZ)/quick/$*,-seed=1 -runs=$(FUZZ_RUNS))

-include $(shell find $(FUZZ)/obj -name '*.d' 2>/dev/null)
