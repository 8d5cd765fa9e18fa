BUILD ?= build
CFLAGS ?= -O2 -g
WARNINGS = -Wall -Wextra -Wshadow -Wconversion -Wstrict-prototypes -Wmissing-prototypes \
           -Wcast-qual -Wformat=2 -Wvla
RS_CPPFLAGS = -Ilib -D_XOPEN_SOURCE=700 -D_DEFAULT_SOURCE $(CPPFLAGS)
RS_CFLAGS = -std=c11 -fopenmp -fno-math-errno $(WARNINGS) $(CFLAGS)
RS_LIBS = -lgsl -lgslcblas -lconfuse -lm $(LDLIBS)

# A file named *_simd.c is compiled once for each instruction set (lib/base/isa.h).
ISAS = base avx2 avx512
ifneq ($(filter x86_64%,$(shell $(CC) -dumpmachine)),)
ISA_FLAGS_avx2 = -mavx2 -mfma
ISA_FLAGS_avx512 = -mavx512f -mavx512dq -mavx512vl -mfma
endif

SIMD_SOURCES = $(wildcard lib/*/*_simd.c)
LIB_SOURCES = $(filter-out $(SIMD_SOURCES) lib/grid/comm_mpi.c,$(wildcard lib/*/*.c))
LIB_OBJECTS = $(LIB_SOURCES:%.c=$(BUILD)/obj/%.o) \
              $(foreach isa,$(ISAS),$(SIMD_SOURCES:%.c=$(BUILD)/obj/%.$(isa).o))
CLI_OBJECTS = $(patsubst %.c,$(BUILD)/obj/%.o,$(wildcard cmd/cli/*.c))
PROGRAMS = $(patsubst cmd/%.c,$(BUILD)/bin/%,$(wildcard cmd/*.c))
UNIT_TESTS = $(patsubst tests/unit/%.c,$(BUILD)/unit/%,$(wildcard tests/unit/*.c))

.PHONY: all unit clean
.SECONDARY:
all: $(PROGRAMS)
unit: $(UNIT_TESTS)

$(BUILD)/obj/%.o: %.c
	@mkdir -p $(@D)
	$(CC) $(RS_CPPFLAGS) $(RS_CFLAGS) -MMD -MP -c $< -o $@

define isa_rule
$(BUILD)/obj/%.$(1).o: %.c
	@mkdir -p $$(@D)
	$$(CC) $$(RS_CPPFLAGS) -DRS_ISA=$(1) $$(RS_CFLAGS) -ffp-contract=fast $(ISA_FLAGS_$(1)) \
	    -MMD -MP -c $$< -o $$@
endef
$(foreach isa,$(ISAS),$(eval $(call isa_rule,$(isa))))

$(BUILD)/libcore.a: $(LIB_OBJECTS)
	rm -f $@
	$(AR) rcs $@ $^

$(BUILD)/bin/%: $(BUILD)/obj/cmd/%.o $(CLI_OBJECTS) $(BUILD)/libcore.a
	@mkdir -p $(@D)
	$(CC) $(RS_CFLAGS) $(LDFLAGS) $^ $(RS_LIBS) -o $@

$(BUILD)/unit/%: $(BUILD)/obj/tests/unit/%.o $(BUILD)/libcore.a
	@mkdir -p $(@D)
	$(CC) $(RS_CFLAGS) $(LDFLAGS) $^ $(RS_LIBS) -o $@

clean:
	rm -rf $(BUILD)

-include $(shell find $(BUILD)/obj -name '*.d' 2>/dev/null)
