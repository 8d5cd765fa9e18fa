/* Settings, each declared once in a table that serves the command line, config files, table
 * headers, --help and --print-config. */
#ifndef RS_BASE_SETTINGS_H
#define RS_BASE_SETTINGS_H

#include "base/header.h"
#include "base/units.h"

enum { RS_TEXT_MAX = 4096, RS_UNSET = -1 };

/* The C type of the member, and what it holds when the setting has no value. */
typedef enum {
    RS_REAL,   /* double; NAN */
    RS_COUNT,  /* long; RS_UNSET */
    RS_FLAG,   /* bool; false */
    RS_CHOICE, /* an enum or int that indexes `choices`; RS_UNSET */
    RS_PAIR,   /* two of those, from "BOTTOM:TOP" or one word for both */
    RS_TEXT,   /* char[RS_TEXT_MAX]; "" */
    RS_LIST    /* rs_list; empty. rs_settings_release frees it. */
} rs_setting_type;

typedef enum { RS_ANY, RS_NOT_NEGATIVE, RS_POSITIVE } rs_sign;

typedef struct {
    const char *name;
    rs_setting_type type;
    size_t offset;        /* of the member in the group's struct */
    const char *argument; /* its name in --help, such as "LENGTH"; NULL for flags and choices */
    const char *help;
    const char *fallback; /* the default, as a user would write it; NULL for none */
    rs_quantity quantity;
    rs_sign sign;
    const char *const *choices; /* ends with NULL */
    char letter;                /* the short option, or 0 */
} rs_setting;

typedef struct {
    const char *title;
    const rs_setting *settings;
    size_t count;
} rs_group;

/* Fills the struct at `values`: defaults < `header` < `given`. Either may be NULL, and keys that
 * the group does not know are passed over. A bad value in `header` is RS_FAILED. Nothing needs
 * releasing after a failure. */
rs_status rs_settings_resolve(const rs_group *group, const rs_header *header,
                              const rs_header *given, void *values, rs_error *err);

/* Sets in `header` each setting that has a value, so that it reads back exactly, and removes
 * each that has none. */
rs_status rs_settings_record(const rs_group *group, const void *values, rs_header *header,
                             rs_error *err);

void rs_settings_release(const rs_group *group, void *values);

/* NULL when the group has no such setting. */
const rs_setting *rs_settings_find(const rs_group *group, const char *name);

/* Checks `text` as a value of `setting`, and sets it in `header` as rs_settings_record would; a
 * list stays as written. The message does not name the setting. */
rs_status rs_setting_put(const rs_setting *setting, const char *text, rs_header *header,
                         rs_error *err);

/* Writes the choices with `separator` between them, as many as fit. */
void rs_setting_choices(const rs_setting *setting, const char *separator, char *text, size_t size);

#endif
