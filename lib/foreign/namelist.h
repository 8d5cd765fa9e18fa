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
    bool quoted, indexed;                                 /* the value; the name */
    long first, count;                                    /* a count of 0 is a name with no value */
    const char *file;                                     /* borrowed */
    long line;
} rs_assignment;

/* The first group of its title in a file. Fortran never reads another. */
typedef struct {
    char title[RS_NAMELIST_WORD], name[RS_NAMELIST_WORD]; /* as hydro_run_pars, and hydro */
    size_t begin, end;                                    /* its assignments */
    bool heads_line; /* it or a later one starts a line, as & and the title and a blank */
    char fault[3 * RS_NAMELIST_WORD]; /* why Fortran cannot read it to its end, or "" */
    long line;                        /* of that fault, or else of the title */
} rs_namelist_group;

/* Owns its arrays. Later assignments win. `rs_namelist list = {0}` is empty. */
typedef struct {
    rs_assignment *assignments;
    size_t count, capacity;
    rs_namelist_group *groups;
    size_t group_count;
    const rs_assignment *malformed; /* the first that was asked for as a type that it is not */
} rs_namelist;

/* Reads a file into an empty list, as gfortran would; a group keeps what precedes its fault. First
 * the rest of a line is dropped from any of the characters in `comments`, even inside quotes.
 * `path` must outlive the list. */
rs_status rs_namelist_read(rs_namelist *list, const char *path, const char *comments,
                           rs_error *err);

/* NULL if the file has none of that title. */
const rs_namelist_group *rs_namelist_group_titled(const rs_namelist *list, const char *title);

/* Adds the assignments of a group of `from`. */
rs_status rs_namelist_merge(rs_namelist *list, const rs_namelist *from,
                            const rs_namelist_group *group, rs_error *err);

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

/* Whether all of `value` is a finite number in Fortran's notation, which then becomes `number`. */
bool rs_namelist_real(const char *value, double *number);

/* 1 for Fortran's true, 0 for its false, and otherwise -1. */
int rs_namelist_logical(const char *value);

/* Fails if a number or a flag that was asked for is none. */
rs_status rs_namelist_check(const rs_namelist *list, rs_error *err);

void rs_namelist_free(rs_namelist *list);

#endif
