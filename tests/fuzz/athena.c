/* Run folders of Athena++. seeds.sh joins their files in this order. */
#include "folder.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const char *const names[] = {"athinput.run", "run.hst", "Rad_angles.txt",
                                        "run.block0.out2.00001.tab", "run.block1.out2.00001.tab"};
    fuzz_folder(names, RS_LENGTH(names), data, size);
    return 0;
}
