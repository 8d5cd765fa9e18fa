/* Run folders of MURaM. seeds.sh joins their files in this order. */
#include "folder.h"

#define CUBE(name) "3D/" name ".000100"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const char *const names[] = {"3D/",
                                        "parameters.dat",
                                        "eos.dat",
                                        CUBE("Header"),
                                        CUBE("eosT"),
                                        CUBE("eosP"),
                                        CUBE("Qtot"),
                                        CUBE("result_prim_0"),
                                        CUBE("result_prim_1"),
                                        CUBE("result_prim_2"),
                                        CUBE("result_prim_3"),
                                        CUBE("result_prim_4"),
                                        CUBE("result_prim_5"),
                                        CUBE("result_prim_6"),
                                        CUBE("result_prim_7"),
                                        "BC.log"};
    fuzz_folder(names, RS_LENGTH(names), data, size);
    return 0;
}
