/* Run folders of the Pencil Code. seeds.sh joins their files in this order. */
#include "folder.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const char *const names[] = {"data/",
                                        "data/proc0/",
                                        "data/proc1/",
                                        "data/allprocs/",
                                        "src/",
                                        "src/Makefile.local",
                                        "data/param2.nml",
                                        "data/time_series.dat",
                                        "run.in",
                                        "data/param.nml",
                                        "data/index.pro",
                                        "data/dim.dat",
                                        "data/proc0/dim.dat",
                                        "data/proc0/var.dat",
                                        "data/proc1/dim.dat",
                                        "data/proc1/var.dat",
                                        "data/allprocs/var.dat"};
    fuzz_folder(names, RS_LENGTH(names), data, size);
    return 0;
}
