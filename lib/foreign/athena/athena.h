/* Runs of Athena++. */
#ifndef RS_FOREIGN_ATHENA_ATHENA_H
#define RS_FOREIGN_ATHENA_ATHENA_H

#include "table/source.h"

#define RS_ATHENA_SETTINGS "athena-settings"

extern const rs_source_kind rs_athena_source;
bool rs_athena_claims(const char *path);

#endif
