# make setup       install the Debian packages that are missing
# make             build the programs into build/bin, and the shared library into build/lib
# make demo        run an hour of the Sun in 2-D, draw it, and audit its step
# make check       run the tests
# make validate    repeat the paper's experiments, and run real stars
# make figures     redraw the paper's figures into build/figures
# make bench       measure speed
# make fits        refit the built-in opacity to the published data in DATA
# make lint        check format, style and layering
# make fuzz        fuzz the parsers
# make install     install under PREFIX, and DESTDIR; uninstall undoes it
# make dist, deb   pack the source, or a Debian package, into build/
#
# MPI=no, HDF5=no and FITS=no leave those out even where they are installed. ISAS=base, or
# ISAS='base avx2', leaves out the kernels for wider instruction sets. CC, CFLAGS, CPPFLAGS, LDFLAGS,
# LDLIBS and BUILD may be set too.

.DEFAULT_GOAL = all
MAKEFLAGS += --no-builtin-rules --no-print-directory

ifeq ($(filter setup,$(MAKECMDGOALS)),)

include mk/config.mk mk/build.mk mk/check.mk mk/fit.mk mk/lint.mk mk/install.mk
-include mk/fuzz.mk

else

# Make looks for libraries as it reads its files, so the other goals go to a make that starts later.
LATER = $(filter-out setup,$(MAKECMDGOALS))
.PHONY: setup later $(LATER)
setup:
	@MPI='$(MPI)' HDF5='$(HDF5)' FITS='$(FITS)' mk/setup.sh
later: setup
	@$(MAKE) $(if $(filter -j%,$(MAKEFLAGS)),,-j$$(getconf _NPROCESSORS_ONLN)) $(firstword $(LATER))
	@set -e; for goal in $(wordlist 2,99,$(LATER)); do $(MAKE) $$goal; done
$(LATER): later
	@:

endif
