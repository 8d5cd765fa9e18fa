/* Fortran namelists, as programs write them and as people do. */
#ifndef RS_FOREIGN_NAMELIST_H
#define RS_FOREIGN_NAMELIST_H

#include "base/error.h"

#include <stdbool.h>

enum { RS_NAMELIST_WORD = 64 };

/* `count` equal elements of an array, from element `first` on; a scalar is element 0. */
typedef struct {
    char group[RS_NAMELIST_WORD], name[RS_NAMELIST_WORD]; /* in lower case */
    char value[RS_NAMELIST_WORD];                         /* without quotes or padding */
    long first, count;
    const char *file; /* borrowed */
    long line;
} rs_assignment;

/* Owns its assignments, of which later ones win. `rs_namelist list = {0}` is empty. */
typedef struct {
    rs_assignment *assignments;
    size_t count, capacity;
    const rs_assignment *malformed; /* the first that was asked for as a type that it is not */
} rs_namelist;

/* Adds the groups of a file. `path` must outlive the list. */
rs_status rs_namelist_read(rs_namelist *list, const char *path, rs_error *err);

/* Adds assignments that need no group around them. `source` names them in messages. */
rs_status rs_namelist_parse(rs_namelist *list, const char *text, const char *source, rs_error *err);

/* A key is "group/name". The groups hydro_init_pars and hydro_run_pars are both "hydro", and the
 * keys of init_pars and run_pars are bare names. NULL where there is no such element. */
const rs_assignment *rs_namelist_find(const rs_namelist *list, const char *key, long element);

const char *rs_namelist_text(const rs_namelist *list, const char *key, long element,
                             const char *fallback);
double rs_namelist_element(rs_namelist *list, const char *key, long element, double fallback);
double rs_namelist_number(rs_namelist *list, const char *key, double fallback);
bool rs_namelist_flag(rs_namelist *list, const char *key, bool fallback);

/* 1 for Fortran's true, 0 for its false, and otherwise -1. */
int rs_namelist_logical(const char *value);

/* Fails if a number or a flag that was asked for is none. */
rs_status rs_namelist_check(const rs_namelist *list, rs_error *err);

void rs_namelist_free(rs_namelist *list);

#endif
