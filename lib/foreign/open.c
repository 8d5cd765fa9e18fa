/* Every kind of input that a reader recognises. */
#include "table/source.h"

rs_status rs_reader_open(const char *path, const rs_header *given, rs_reader **reader,
                         rs_error *err)
{
    static const rs_source_kind *const kinds[] = {&rs_hdf5_source, &rs_foreign_source,
                                                  &rs_text_source, NULL};
    return rs_reader_open_as(path, given, kinds, reader, err);
}
