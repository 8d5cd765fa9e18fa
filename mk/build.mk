# The library, the programs, and the programs that test them. Sources are found by wildcard.

# A file named *_simd.c is compiled for each instruction set, and *_real.c for each precision too.
PRECISIONS = single double
REAL_BYTES_single = 4
REAL_BYTES_double = 8

SIMD_SOURCES = $(wildcard lib/*/*_simd.c lib/*/*/*_simd.c)
REAL_SOURCES = $(wildcard lib/*/*_real.c lib/*/*/*_real.c)
LIB_SOURCES = $(filter-out $(SIMD_SOURCES) $(REAL_SOURCES) lib/mesh/comm_mpi.c, \
                  $(wildcard lib/*/*.c lib/*/*/*.c))
LIB_OBJECTS = $(LIB_SOURCES:%.c=$(BUILD)/obj/%.o) \
              $(foreach isa,$(ISAS),$(SIMD_SOURCES:%.c=$(BUILD)/obj/%.$(isa).o) \
                  $(foreach real,$(PRECISIONS),$(REAL_SOURCES:%.c=$(BUILD)/obj/%.$(isa).$(real).o)))
CLI_OBJECTS = $(patsubst %.c,$(BUILD)/obj/%.o,$(wildcard cmd/cli/*.c))
ARCHIVES = $(BUILD)/libcli.a $(BUILD)/libcore.a
NAMES = $(patsubst cmd/%.c,%,$(sort $(wildcard cmd/*.c)))
PROGRAMS = $(addprefix $(BUILD)/bin/,$(NAMES) $(patsubst %,%-mpi,$(filter rh-run,$(NAMES))))
UNIT_TESTS = $(patsubst tests/unit/%.c,$(BUILD)/unit/%,$(wildcard tests/unit/*.c))
BENCHMARKS = $(patsubst tests/bench/%.c,$(BUILD)/bench/%,$(wildcard tests/bench/*.c))
THEORIES = $(patsubst tests/theory/%.c,$(BUILD)/theory/%,$(wildcard tests/theory/*.c))
PRESETS = $(BUILD)/share/radstep/opacities

# The number in the soname changes only if a program built against radstep.h would break.
SONAME = libradstep.so.0
SHARED = $(BUILD)/lib/libradstep.so.$(VERSION)

# One set of objects serves the programs and both libraries. Calls among them stay direct.
RS_CPPFLAGS += -Iinclude
RS_CFLAGS += -fPIC -fno-semantic-interposition

COMPILE = $(RS_CPPFLAGS) $(RS_CFLAGS) -MMD -MP -c $< -o $@
LINK = $(RS_CFLAGS) $(LDFLAGS) $^ $(RS_LIBS) -o $@

# Starts a recipe: one short line, or with V=1 the whole command.
step = @mkdir -p $(@D); $(if $(V),set -x,printf '%-5s%s\n' $(1) $@);

# Replaces the target by $@.new only when they differ, so that nothing is rebuilt in vain.
refresh = if cmp -s $@.new $@; then rm $@.new; else mv $@.new $@; fi
quoted = '$(subst ','\'',$(1))'

.PHONY: all unit clean always
.SECONDARY:
.DELETE_ON_ERROR:
all: $(PROGRAMS) $(SHARED)
unit: $(UNIT_TESTS) $(THEORIES)

$(BUILD)/stamp/flags: always
	@mkdir -p $(@D)
	@echo $(call quoted,$(CC) $(RS_CPPFLAGS) $(RS_CFLAGS) $(LDFLAGS) $(RS_LIBS) $(MPI) \
	    $(KERNEL_FLAGS) $(foreach isa,$(ISAS),$(ISA_FLAGS_$(isa)))) >$@.new
	@cmp -s $@.new $@ || echo | $(CC) $(RS_CPPFLAGS) -E -include gsl/gsl_errno.h -include confuse.h \
	    -include cerf.h -include yaml.h -include zlib.h -x c - >/dev/null || { \
	    echo "A C compiler, GSL, libcerf, libconfuse, libyaml or zlib is missing; run make setup" >&2; exit 1; }
	@$(refresh)

STAMP_prefix = $(PREFIX)
STAMP_members = $(LIB_OBJECTS) $(CLI_OBJECTS)
$(BUILD)/stamp/prefix $(BUILD)/stamp/members: always
	@mkdir -p $(@D); echo $(call quoted,$(STAMP_$(@F))) >$@.new; $(refresh)

$(BUILD)/obj/%.o: %.c $(BUILD)/stamp/flags
	$(call step,CC) $(CC) $(DATA_CPPFLAGS) $(COMPILE)

$(BUILD)/obj/lib/opacity/preset.o: $(BUILD)/stamp/prefix
$(BUILD)/obj/lib/opacity/preset.o: DATA_CPPFLAGS = -DRS_DATADIR='"$(PREFIX)/share/radstep"'

# kernel_rule SUFFIX, INSTRUCTION SET, FURTHER FLAGS
define kernel_rule
$(BUILD)/obj/%.$(1).o: %.c $(BUILD)/stamp/flags
	$$(call step,CC) $$(CC) -DRS_ISA=$(2) $(3) $(KERNEL_FLAGS) $(ISA_FLAGS_$(2)) $$(COMPILE)
endef
real_flags = -DRS_PRECISION=$(1) -DRS_REAL_BYTES=$(REAL_BYTES_$(1))
$(foreach isa,$(ISAS),$(eval $(call kernel_rule,$(isa),$(isa))) \
    $(foreach real,$(PRECISIONS),\
        $(eval $(call kernel_rule,$(isa).$(real),$(isa),$(call real_flags,$(real))))))

$(BUILD)/libcore.a: $(LIB_OBJECTS)
$(BUILD)/libcli.a: $(CLI_OBJECTS)
$(ARCHIVES): $(BUILD)/stamp/members
	$(call step,AR) rm -f $@; $(AR) qcs $@ $(filter %.o,$^)

$(SHARED): $(LIB_OBJECTS) lib/api/exports.map $(BUILD)/stamp/members | $(PRESETS)
	$(call step,LD) $(CC) -shared -Wl,-soname,$(SONAME),--version-script,lib/api/exports.map \
	    $(RS_CFLAGS) $(LDFLAGS) $(filter %.o,$^) $(RS_LIBS) -o $@
	@ln -sf $(@F) $(@D)/$(SONAME); ln -sf $(SONAME) $(@D)/libradstep.so

# Programs look for their presets in ../share/radstep, whether built or installed.
$(PRESETS): always
	@mkdir -p $(@D); [ $@ -ef share/opacities ] || ln -sfn "$$PWD/share/opacities" $@

# A config file may hold the settings of any program, so each must know the names of all. They are
# linked once without those names, and asked. A cross build asks those of a NATIVE_BUILD.
NATIVE_BUILD ?= $(BUILD)
$(BUILD)/names/none.c: mk/names.sh cmd/cli/parts.h
	@mkdir -p $(@D); mk/names.sh >$@
$(BUILD)/names/all.c: $(NAMES:%=$(NATIVE_BUILD)/names/bin/%)
	@mkdir -p $(@D); mk/names.sh $^ >$@
$(BUILD)/names/%.o: $(BUILD)/names/%.c $(BUILD)/stamp/flags
	@$(CC) -Icmd $(RS_CPPFLAGS) $(RS_CFLAGS) -c $< -o $@
$(BUILD)/names/bin/%: $(BUILD)/obj/cmd/%.o $(BUILD)/names/none.o $(ARCHIVES)
	@mkdir -p $(@D); $(CC) $(LINK)

$(BUILD)/bin/%: $(BUILD)/obj/cmd/%.o $(BUILD)/names/all.o $(ARCHIVES) | $(PRESETS)
	$(call step,LD) $(CC) $(LINK)

ifeq ($(MPI),yes)
$(BUILD)/obj/lib/mesh/comm_mpi.o: lib/mesh/comm_mpi.c $(BUILD)/stamp/flags
	$(call step,CC) $(MPI_COMPILER) $(COMPILE)
MPI_RUN = $(BUILD)/obj/cmd/rh-run.o $(BUILD)/obj/lib/mesh/comm_mpi.o $(BUILD)/names/all.o $(ARCHIVES)
$(BUILD)/bin/rh-run-mpi: $(MPI_RUN) | $(PRESETS)
	$(call step,LD) $(MPI_COMPILER) $(LINK)
unit: $(BUILD)/ranks/uneven $(BUILD)/ranks/fields
$(BUILD)/ranks/fields: $(BUILD)/obj/tests/unit/fields.o $(BUILD)/obj/lib/mesh/comm_mpi.o $(BUILD)/libcore.a
	$(call step,LD) $(MPI_COMPILER) $(LINK)
$(BUILD)/ranks/uneven: $(BUILD)/obj/tests/ranks/uneven.o $(MPI_RUN) | $(PRESETS)
	$(call step,LD) $(MPI_COMPILER) -Wl,--wrap=rs_workload_create,--wrap=rs_workload_note $(LINK)
else
$(BUILD)/bin/rh-run-mpi: cmd/without-mpi.sh $(BUILD)/stamp/flags
	$(call step,CP) install -m 755 $< $@
endif

$(BUILD)/unit/%: $(BUILD)/obj/tests/unit/%.o $(BUILD)/libcore.a | $(PRESETS)
	$(call step,LD) $(CC) $(LINK)

$(BUILD)/bench/%: $(BUILD)/obj/tests/bench/%.o $(BUILD)/libcore.a | $(PRESETS)
	$(call step,LD) $(CC) $(LINK)

# These give expected values, and so may use nothing of the library.
$(BUILD)/theory/%: $(BUILD)/obj/tests/theory/%.o
	$(call step,LD) $(CC) $(LINK)

clean:
	rm -rf $(BUILD)

-include $(shell find $(BUILD)/obj -name '*.d' 2>/dev/null)
