/* The keys of a header, as every format reads them. */
#ifndef RS_TABLE_KEYS_H
#define RS_TABLE_KEYS_H

#include "base/header.h"

/* Marks a `flux` that was measured in one snapshot, and so differs among those of a run. */
#define RS_MOMENTARY_KEY "momentary-flux"

/* Marks means on surfaces of optical depth, with the value "tau". Their depths are the surfaces'
 * own, and not those that the mean heights and densities would give. */
#define RS_AVERAGE_KEY "averaged-on"

/* The length of the name that starts here: a letter, then letters, digits, - and _. */
size_t rs_key_name_length(const char *text);

/* Puts each key that is such a name in lower case, with - for _. Other keys stay as they are, and
 * so does one whose plain spelling is also there, as G beside g. Empty keys are removed. */
void rs_keys_settle(rs_header *header);

/* The value of a key in any letter case, or NULL. */
const char *rs_keys_get(const rs_header *header, const char *key);

#endif
