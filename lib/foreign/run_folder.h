/* The folders in which other codes keep a run, and the snapshots in them. */
#ifndef RS_FOREIGN_RUN_FOLDER_H
#define RS_FOREIGN_RUN_FOLDER_H

#include "base/text.h"
#include "table/assumed.h"
#include "table/source.h"

/* The source that reads `path`, or NULL if that is no part of such a run. It opens the files
 * itself, and needs only the name of its rs_lines. */
const rs_source_kind *rs_run_folder_kind(const char *path);

/* The header keys that hold a run's step settings, as a namelist in that code's own names. */
#define RS_PENCIL_SETTINGS "pencil-settings"
#define RS_MURAM_SETTINGS "muram-settings"
#define RS_ATHENA_SETTINGS "athena-settings"

/* Those that say how far an audit of that step can be trusted; the three functions set them. */
#define RS_LOGGED_STEP "logged-dt"
#define RS_EARLIER_STEP "logged-dt-before-edit"
#define RS_NOT_MODELLED "not-modelled"
#define RS_CANNOT_RUN "cannot-run"

/* The rest serves those sources. */

/* The cells of a point of a snapshot, in cgs. */
enum {
    RS_CELL_X,
    RS_CELL_Z = RS_CELL_X + 2,
    RS_CELL_RHO,
    RS_CELL_T,
    RS_CELL_UX,
    RS_CELL_KAPPA = RS_CELL_UX + 3,
    RS_CELL_P,
    RS_CELL_CP,
    RS_CELL_CV,
    RS_CELL_GAMMA1,
    RS_CELL_NU_SHOCK,
    RS_CELL_BX,
    RS_CELL_RATE = RS_CELL_BX + 3,
    RS_CELLS
};

/* Makes the source's table of z, rho, T and those other cells that are `shown`. */
rs_status rs_run_offer(rs_source *source, size_t points, rs_error *err);

/* Refuses a point of the snapshot in `file` that no gas has. */
rs_status rs_run_check(const rs_source *source, const char *file, const double *cell,
                       rs_error *err);

/* The step in the run's own record at the snapshot's time, in seconds; 0 for none. `edited` says
 * that the settings have changed since, so that the audit shows it but need not match it. */
rs_status rs_run_logged_step(rs_header *header, double dt, bool edited, rs_error *err);

/* Names the modules and switches that may bear on the step and that the audit does not model, as
 * a list with commas; "" for none. The run then gets no verdict. Call it once. */
rs_status rs_run_not_modelled(rs_header *header, const char *names, rs_error *err);

/* Says why the code would refuse these settings, as a clause; "" if it would not. */
rs_status rs_run_cannot_run(rs_header *header, const char *reason, rs_error *err);

extern const rs_source_kind rs_pencil_source, rs_muram_source, rs_athena_source;
bool rs_pencil_claims(const char *path);
bool rs_muram_claims(const char *path);
bool rs_athena_claims(const char *path);

/* Returned by value, for use inside a call. One that is too long is empty, and so names nothing. */
typedef struct {
    char text[RS_TEXT_MAX];
} rs_run_path;

/* A name in a folder; an absolute name stands alone. */
rs_run_path rs_run_path_in(const char *folder, const char *format, ...) RS_PRINTF(2, 3);

/* The folder that holds `path`, and its name there. */
rs_run_path rs_run_path_folder(const char *path);
const char *rs_run_path_name(const char *path);

bool rs_run_has_file(const char *folder, const char *name);
bool rs_run_is_folder(const char *path);

/* When a file was last written, in seconds; NAN if it is not there. */
double rs_run_modified(const char *path);

/* The size of a regular file; anything else is an error. */
rs_status rs_run_file_size(const char *path, size_t *size, rs_error *err);

/* Reads exactly `count` bytes. */
rs_status rs_run_file_read(const char *path, size_t offset, void *bytes, size_t count,
                           rs_error *err);

enum { RS_RUN_TEXT_MAX = 16 << 20 }; /* the bytes of a text that is read whole */

/* The numbers of a small text file, with NAN for a word. `found` tells how many, up to `room`. */
rs_status rs_run_file_numbers(const char *path, double *values, size_t room, size_t *found,
                              rs_error *err);

/* Whether `value` is a whole number from `least` to `most`; if so it becomes `count`. */
bool rs_run_count(double value, size_t least, size_t most, size_t *count);

#endif
