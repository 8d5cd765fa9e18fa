/* What the reader and the writer of ECSV share. */
#ifndef RS_TABLE_ECSV_YAML_H
#define RS_TABLE_ECSV_YAML_H

#include "base/header.h"
#include "table/column.h"

#include <stdio.h>
#include <yaml.h>

/* A YAML comment: astropy drops it together with "# end" when it writes the table again. */
#define RS_ECSV_PROMISE "# # The table is whole if its last line says end."

/* As rs_ecsv_print, but tells when memory ran out. */
bool rs_ecsv_emit(FILE *file, const rs_header *header, const rs_column *columns, size_t count);

#endif
