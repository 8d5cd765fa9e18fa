/* The files of a run of Athena++. */
#ifndef RS_FOREIGN_ATHENA_RUN_H
#define RS_FOREIGN_ATHENA_RUN_H

#include "foreign/athena/input.h"

/* One output: ID.out2.00012.athdf, or a table for each mesh block, ID.block0.out2.00012.tab. */
typedef struct {
    char problem[256], id[256];
    long number;
    bool tables;
} rs_athena_output;

typedef struct {
    rs_run_path folder; /* of the outputs */
    rs_athena_input input;
    rs_athena_output output;
} rs_athena_run;

/* `path` is a folder or an input file, for the latest output, or else an output. `run->input` needs
 * freeing either way. */
rs_status rs_athena_run_open(const char *path, rs_athena_run *run, rs_error *err);

/* `block` counts only for tables. */
rs_run_path rs_athena_output_file(const rs_athena_run *run, size_t block);

/* The id in the file names of the <output> block that `key` is in. */
rs_run_path rs_athena_output_id(const rs_athena_input *input, const char *key);

/* Whether such a block's variables are all that the build evolves. */
bool rs_athena_is_whole(const char *variables);

/* What the history file says. All is zero without one. */
typedef struct {
    double dt; /* at the time asked for, in the code's units; 0 if no row is near it */
    bool found, magnetic, radiates, cosmic_rays;
    bool edited; /* the input file is newer */
} rs_athena_history;

rs_athena_history rs_athena_history_at(const rs_athena_run *run, double time);

#endif
