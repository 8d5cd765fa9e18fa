# Tools, flags, and the libraries that this machine has.

VERSION := $(shell sed -n 's/.*RS_VERSION "\(.*\)"/\1/p' lib/base/version.h)
BUILD ?= build
PREFIX ?= /usr/local
JOBS ?= $(shell nproc 2>/dev/null || getconf _NPROCESSORS_ONLN)
CFLAGS ?= -O2 -g
PKG_CONFIG ?= pkg-config
MPICC ?= mpicc

package = $(shell $(PKG_CONFIG) $(1) 2>/dev/null)

HDF5_PACKAGE := $(firstword $(foreach p,hdf5-serial hdf5,$(if $(call package,--modversion $(p)),$(p))))
HDF5 ?= $(if $(HDF5_PACKAGE),yes,no)
ifeq ($(HDF5),yes)
# HDF5 is not linked but loaded when needed, by the name that linking would have recorded.
HDF5_FOLDER := $(patsubst -L%,%,$(firstword $(call package,--libs-only-L $(HDF5_PACKAGE))))
HDF5_LINK := $(or $(wildcard $(HDF5_FOLDER)/libhdf5.so),$(shell $(CC) -print-file-name=libhdf5.so))
HDF5_LIBRARY := $(or $(shell objdump -p $(HDF5_LINK) 2>/dev/null | sed -n 's/^ *SONAME *//p'),libhdf5.so)
HDF5_CPPFLAGS := -DRS_HAVE_HDF5 -DRS_HDF5_FOLDER=\"$(HDF5_FOLDER)\" -DRS_HDF5_LIBRARY=\"$(HDF5_LIBRARY)\" \
                 $(patsubst -I%,-isystem %,$(call package,--cflags $(HDF5_PACKAGE)))
HDF5_LIBS := -ldl
endif

MPI_FOUND := $(if $(shell command -v $(MPICC) >/dev/null && \
    echo | $(MPICC) -E -include mpi.h -x c - >/dev/null 2>&1 && echo found),yes,no)
MPI ?= $(MPI_FOUND)
MPI_COMPILER = OMPI_CC='$(CC)' MPICH_CC='$(CC)' $(MPICC)

PACKAGE_CPPFLAGS := $(call package,--cflags gsl libconfuse)
PACKAGE_LIBS := $(or $(call package,--libs gsl libconfuse),-lgsl -lgslcblas -lconfuse)

WARNINGS = -Wall -Wextra -Wshadow -Wconversion -Wstrict-prototypes -Wmissing-prototypes \
           -Wcast-qual -Wformat=2 -Wvla
# `omp simd` is a hint, but clang warns of each loop that it leaves scalar.
ifneq ($(findstring clang,$(shell $(CC) --version 2>/dev/null)),)
WARNINGS += -Wno-pass-failed
endif
RS_CPPFLAGS = -Ilib -D_XOPEN_SOURCE=700 -D_DEFAULT_SOURCE $(PACKAGE_CPPFLAGS) $(HDF5_CPPFLAGS) \
              $(CPPFLAGS)
RS_CFLAGS = -std=c11 -fopenmp -fno-math-errno $(WARNINGS) $(CFLAGS)
RS_LIBS = $(PACKAGE_LIBS) $(HDF5_LIBS) -lm $(LDLIBS)

# A file named *_simd.c is compiled once for each instruction set (lib/base/isa.h).
ISAS = base avx2 avx512
ifneq ($(filter x86_64%,$(shell $(CC) -dumpmachine 2>/dev/null)),)
ISA_FLAGS_avx2 = -mavx2 -mfma
ISA_FLAGS_avx512 = -mavx512f -mavx512dq -mavx512vl -mfma
endif
