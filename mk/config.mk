# Tools, flags, and the libraries that this machine has.

VERSION := $(shell sed -n 's/.*RS_VERSION "\(.*\)"/\1/p' lib/base/version.h)
BUILD ?= build
PREFIX ?= /usr/local
JOBS ?= $(shell nproc 2>/dev/null || getconf _NPROCESSORS_ONLN)
CFLAGS ?= -O2 -g
PKG_CONFIG ?= pkg-config
MPICC ?= mpicc

package = $(shell $(PKG_CONFIG) $(1) 2>/dev/null)

# HDF5 and CFITSIO are not linked but loaded when needed, by the name that linking would have
# recorded. on_demand MACRO, PACKAGE, FILE gives the flags that tell the code where to look.
library_folder = $(patsubst -L%,%,$(firstword $(call package,--libs-only-L $(1))))
library_file = $(or $(wildcard $(call library_folder,$(1))/$(2)),$(shell $(CC) -print-file-name=$(2)))
library_name = $(or $(shell objdump -p $(call library_file,$(1),$(2)) 2>/dev/null | sed -n 's/^ *SONAME *//p'),$(2))
on_demand = -DRS_HAVE_$(1) -DRS_$(1)_FOLDER=\"$(call library_folder,$(2))\" \
            -DRS_$(1)_LIBRARY=\"$(call library_name,$(2),$(3))\" \
            $(patsubst -I%,-isystem %,$(call package,--cflags $(2)))

HDF5_PACKAGE := $(firstword $(foreach p,hdf5-serial hdf5,$(if $(call package,--modversion $(p)),$(p))))
HDF5 ?= $(if $(HDF5_PACKAGE),yes,no)
HDF5_CPPFLAGS := $(if $(filter yes,$(HDF5)),$(call on_demand,HDF5,$(HDF5_PACKAGE),libhdf5.so))

FITS ?= $(if $(call package,--modversion cfitsio),yes,no)
FITS_CPPFLAGS := $(if $(filter yes,$(FITS)),$(call on_demand,FITS,cfitsio,libcfitsio.so))

MPI_FOUND := $(if $(shell command -v $(MPICC) >/dev/null && \
    echo | $(MPICC) -E -include mpi.h -x c - >/dev/null 2>&1 && echo found),yes,no)
MPI ?= $(MPI_FOUND)
MPI_COMPILER = OMPI_CC='$(CC)' MPICH_CC='$(CC)' $(MPICC)

PACKAGES = gsl libconfuse yaml-0.1 zlib
PACKAGE_CPPFLAGS := $(call package,--cflags $(PACKAGES))
PACKAGE_LIBS := $(or $(call package,--libs $(PACKAGES)),-lgsl -lgslcblas -lconfuse -lyaml -lz)

WARNINGS = -Wall -Wextra -Wshadow -Wconversion -Wstrict-prototypes -Wmissing-prototypes \
           -Wcast-qual -Wformat=2 -Wvla
# `omp simd` is a hint, but clang warns of each loop that it leaves scalar.
ifneq ($(findstring clang,$(shell $(CC) --version 2>/dev/null)),)
WARNINGS += -Wno-pass-failed
endif
RS_CPPFLAGS = -Ilib -D_XOPEN_SOURCE=700 -D_DEFAULT_SOURCE $(PACKAGE_CPPFLAGS) $(HDF5_CPPFLAGS) \
              $(FITS_CPPFLAGS) $(ISA_CPPFLAGS) $(CPPFLAGS)
RS_CFLAGS = -std=c11 -fopenmp -fno-math-errno $(WARNINGS) $(CFLAGS)
RS_LIBS = $(PACKAGE_LIBS) -ldl -lm $(LDLIBS)

# A file named *_simd.c is compiled once for each instruction set (lib/base/isa.h). ISAS may
# leave out any but base. Every processor with AVX2 either obeys or ignores the prefetch for writing.
ISAS = base avx2 avx512
ISA_CPPFLAGS = $(if $(filter avx2,$(ISAS)),,-DRS_WITHOUT_AVX2) \
               $(if $(filter avx512,$(ISAS)),,-DRS_WITHOUT_AVX512)
ifneq ($(filter x86_64%,$(shell $(CC) -dumpmachine 2>/dev/null)),)
ISA_FLAGS_avx2 = -mavx2 -mfma -mprfchw
ISA_FLAGS_avx512 = -mavx512f -mavx512dq -mavx512vl -mfma -mprfchw
endif

# A kernel's speed varies by 5% with its place in a cache line, which linking would leave to chance.
KERNEL_FLAGS = -ffp-contract=fast -falign-functions=64
