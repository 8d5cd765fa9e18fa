#include "base/on_demand.h"

#include <dlfcn.h>
#include <string.h>

const char *rs_load_library(const char *name, const char *path, const rs_symbol *symbols,
                            size_t count, void *pointers)
{
    void *library = dlopen(name, RTLD_LAZY);
    if (library == NULL)
        library = dlopen(path, RTLD_LAZY);
    for (size_t i = 0; i < count; i++) {
        void *const address = library != NULL ? dlsym(library, symbols[i].name) : NULL;
        if (address == NULL)
            return dlerror();
        memcpy((char *)pointers + symbols[i].offset, &address, sizeof address);
    }
    return NULL;
}
