/* What the title of a table says about its star. */
#ifndef RS_TABLE_TITLE_H
#define RS_TABLE_TITLE_H

#include "base/header.h"

/* Sets the keys teff and logg from a line such as "Sun, Teff = 5777 K, log g 4.44", where it gives
 * one plausible value of each. `found` says whether it gave either. */
rs_status rs_title_read(const char *line, rs_header *header, bool *found, rs_error *err);

#endif
