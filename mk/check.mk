# Targets that run the programs just built.

RUN = PATH="$(abspath $(BUILD))/bin:$$PATH" BUILD_DIR="$(abspath $(BUILD))"

# TESTS picks files, as in `make check TESTS=tests/plot.bats`. They run side by side where GNU
# parallel is installed, so idle threads must sleep and not spin.
TESTS ?= tests
BATS_JOBS = $(if $(and $(filter-out 1,$(JOBS)),$(findstring GNU,$(shell parallel --version 2>&1))), \
                 --jobs $(JOBS) --no-parallelize-within-files)

.PHONY: demo check validate bench figures

define DEMO
mlt-atmos --teff 69000 --g 2.7e4 --opacity electron-scattering --z-min -24Mm --z-max 36Mm |
    rh-run --t-end 60 | dt-audit --report
endef
demo: export PIPELINE = $(DEMO)
demo: all
	@printf '\n%s\n\n' "$$PIPELINE"; $(RUN) bash -o pipefail -c "$$PIPELINE"

check: all unit
	@$(RUN) OMP_WAIT_POLICY=passive MAKEFLAGS= bats $(BATS_JOBS) $(BATSFLAGS) $(TESTS)

validate: all
	@missed=; for script in tests/validate/*.sh; do \
	    $(RUN) bash $$script || missed="$$missed $$script"; \
	done; [ -z "$$missed" ] || { echo "Missed:$$missed" >&2; exit 1; }

bench: all $(BENCHMARKS)
	@$(RUN) bash tests/bench/run.sh

figures: all
	@$(RUN) examples/figures.sh $(BUILD)/figures
