# Static checks. `make lint-tidy C_FILES="lib/base/units.c"` runs one of them on a few files.

C_FILES ?= $(wildcard include/*.h lib/*/*.[ch] lib/*/*/*.[ch] cmd/*.c cmd/*/*.[ch] \
               fit/*.c fit/*/*.[ch] tests/*/*.[ch] examples/*.c)
SCRIPTS ?= $(shell find .ci cmd examples mk share tests -type f \
               \( -name '*.sh' -o -name '*.bash' -o -name '*.bats' -o -path .ci/run \))
LINTED_SOURCES = $(filter-out $(if $(filter yes,$(MPI)),,%/comm_mpi.c),$(filter %.c,$(C_FILES)))
MPI_INCLUDES = $(patsubst -I%,-isystem %,$(filter -I%,$(shell $(MPICC) -show 2>/dev/null)))
LINTS = lint-layers lint-types lint-format lint-man lint-shell lint-cppcheck lint-tidy

.PHONY: lint $(LINTS) format
lint: $(LINTS)

lint-layers:
	@mk/layers.sh

lint-types:
	@mk/types.sh

lint-format:
	@clang-format --dry-run --Werror $(C_FILES)

format:
	@clang-format -i $(C_FILES)

# At the level of warnings, because pages that refer to each other are not installed yet.
lint-man:
	@mandoc -Tlint -Wwarning man/*.[1-9]

lint-shell:
	@shellcheck --external-sources --source-path=SCRIPTDIR $(SCRIPTS)

# It goes over a file again for each macro in an #ifdef. These three add no code to check.
lint-cppcheck:
	@cppcheck --quiet --error-exitcode=1 --std=c11 --enable=warning,performance,portability \
	    --inline-suppr -j $(JOBS) -URS_FUZZING -URS_WITHOUT_AVX2 -URS_WITHOUT_AVX512 \
	    -Ilib -Iinclude $(filter %.c,$(C_FILES))

# Several files to a process, since starting one takes as long as checking a short file.
TIDY_FLAGS = $(RS_CPPFLAGS) $(MPI_INCLUDES) -std=c11 -fopenmp $(WARNINGS) -fno-caret-diagnostics
lint-tidy:
	@echo $(LINTED_SOURCES) | xargs -r -P $(JOBS) -n 12 \
	    sh -c $(call quoted,clang-tidy --quiet "$$@" -- $(TIDY_FLAGS)) sh
