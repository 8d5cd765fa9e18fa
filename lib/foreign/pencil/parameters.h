/* A run's parameters, as its next start would read them, and which of them the audit models. */
#ifndef RS_FOREIGN_PENCIL_PARAMETERS_H
#define RS_FOREIGN_PENCIL_PARAMETERS_H

#include "foreign/pencil/run.h"

/* Fills the run's parameters, record, modules, fault and `edited` from the files at its paths. */
rs_status rs_pencil_parameters_read(rs_pencil_run *run, rs_error *err);

/* Reads src/Makefile.local into the run's modules, if it is there. */
rs_status rs_pencil_modules_read(rs_pencil_run *run, rs_error *err);

/* Whether the run was built with this, as in "SHOCK" and "shock_highorder"; false if unknown. */
bool rs_pencil_built_with(const rs_pencil_run *run, const char *slot, const char *module);

/* Whether the audit models the module that reads a group, such as "hydro". */
bool rs_pencil_models_group(const char *group);

/* What the code's parameters hold. */
typedef enum { RS_PC_UNKNOWN, RS_PC_REAL, RS_PC_INTEGER, RS_PC_LOGICAL, RS_PC_TEXT } rs_pencil_type;

/* A parameter that the audit follows. */
typedef struct {
    rs_pencil_type type; /* RS_PC_UNKNOWN for any other */
    bool array;
    char usual[RS_NAMELIST_WORD]; /* its default */
} rs_pencil_parameter;

rs_pencil_parameter rs_pencil_followed(const rs_assignment *a);

/* Whether two values mean the same to Fortran, to single precision. */
bool rs_pencil_same_value(const char *a, const char *b);

/* These add to a list of RS_PENCIL_LIST_MAX bytes what is not known to be modelled, or to leave the
 * step alone. `time` is the snapshot's. */
void rs_pencil_list_modules(const rs_pencil_run *run, char *omitted);
void rs_pencil_list_switches(rs_pencil_run *run, double time, char *omitted);

#endif
