#include "run/options.h"

#include "base/idle.h"
#include "mesh/mesh.h"
#include "table/hdf5.h"

#include <math.h>
#include <string.h>

static const char *const radiation_names[] = {"auto", "explicit", "implicit", "off", NULL};
static const char *const rule_names[] = {"sharp", "paper", NULL};
static const char *const format_names[] = {"text", "hdf5", NULL};
static const char *const grid_names[] = {"auto", "uniform", "stretched", NULL};
static const char *const precision_names[] = {"auto", "single", "double", NULL};
static const char *const transfer_names[] = {"auto", "step", "stage", NULL};

#define AT(member) .offset = offsetof(rs_run_options, member)

static const rs_setting settings[] = {
    {"t-end", RS_REAL, AT(t_end), "TIME", "stop at this time on the state's own clock",
     .quantity = RS_TIME, .sign = RS_NOT_NEGATIVE},
    {"crossings", RS_REAL, AT(crossings), "N", "stop after this many vertical crossings of sound",
     .sign = RS_POSITIVE},
    {"steps", RS_COUNT, AT(steps), "N", "stop after this many steps; 0 only evaluates",
     .sign = RS_NOT_NEGATIVE},
    {"dt", RS_REAL, AT(step.dt), "TIME", "a fixed step; otherwise it adapts", .quantity = RS_TIME,
     .sign = RS_POSITIVE},
    {"dt-rule", RS_CHOICE, AT(step.rule), .help = "the rule that the step follows",
     .fallback = "sharp", .choices = rule_names},
    {"radiation", RS_CHOICE, AT(step.radiation),
     .help = "how radiation is stepped (auto, or explicit with --dt)", .choices = radiation_names},
    {"tolerance", RS_REAL, AT(step.tolerance), "NUMBER", "error in ln T of one implicit step",
     "0.001", .sign = RS_POSITIVE},
    {"find-dt", RS_FLAG, AT(find_dt), .help = "measure the longest stable explicit step",
     .fallback = "false"},
    {"dims", RS_COUNT, AT(dims), "N", "choose a whole 2-D or 3-D box for a column",
     .sign = RS_POSITIVE},
    {"z-grid", RS_CHOICE, AT(z_grid), .help = "spacing of the heights", .fallback = "auto",
     .choices = grid_names},
    {"keep-model", RS_FLAG, AT(keep_model),
     .help = "start from the model's own rho and T, unsettled", .fallback = "false"},
    {"steer", RS_FLAG, AT(steer), .help = "adjust the deep entropy towards Teff"},
    {"precision", RS_CHOICE, AT(precision), .help = "of the conservative scheme",
     .fallback = "auto", .choices = precision_names},
    {"transfer", RS_CHOICE, AT(transfer), .help = "how often that scheme solves the rays",
     .fallback = "auto", .choices = transfer_names},
    {"bx", RS_REAL, AT(field[RS_X]), "GAUSS", "add a uniform magnetic field along x", "0",
     .quantity = RS_MAGNETIC_FIELD},
    {"by", RS_REAL, AT(field[RS_Y]), "GAUSS", "add a uniform magnetic field along y", "0",
     .quantity = RS_MAGNETIC_FIELD},
    {"bz", RS_REAL, AT(field[RS_Z]), "GAUSS", "add a uniform magnetic field along z", "0",
     .quantity = RS_MAGNETIC_FIELD},
    {"noise", RS_REAL, AT(noise), "SPEED", "add random velocities of this rms", "0", RS_SPEED,
     .sign = RS_NOT_NEGATIVE},
    {"seed", RS_COUNT, AT(seed), "N", "of the noise", "1", .sign = RS_NOT_NEGATIVE},
    {"series", RS_TEXT, AT(series), "FILE", .help = "write a time series"},
    {"series-every", RS_COUNT, AT(series_every), "N", "steps between its rows", "1",
     .sign = RS_POSITIVE},
    {"snapshots", RS_TEXT, AT(snapshots), "DIR", .help = "write snapshots into this folder"},
    {"snapshot-every", RS_REAL, AT(snapshot_every), "TIME", "time between snapshots",
     .quantity = RS_TIME, .sign = RS_POSITIVE},
    {"snapshot-format", RS_CHOICE, AT(snapshot_format), .help = "their format", .fallback = "text",
     .choices = format_names},
    {"resume", RS_FLAG, AT(resume), .help = "go on from the newest snapshot, if there is one",
     .fallback = "false"},
    {"overwrite", RS_FLAG, AT(overwrite), .help = "replace an earlier run's snapshots and series",
     .fallback = "false"},
    {"threads", RS_COUNT, AT(threads), "N", "threads to use (as many as pay)", .sign = RS_POSITIVE},
};

static const rs_group group = {"Run control", settings, RS_LENGTH(settings)};
const rs_group *const rs_run_groups[] = {&group, &rs_grid_group, &rs_physics_group, NULL};

/* Only the implicit step can carry it. */
static rs_status check_radiation_energy(const rs_header *given, const rs_run_options *options,
                                        rs_error *err)
{
    const char *const asked = rs_header_get(given, "radiation-energy");
    const rs_radiation_mode mode = rs_step_options_filled(&options->step).radiation;
    if (asked == NULL || strcmp(asked, "true") != 0 ||
        (!options->find_dt && mode != RS_RADIATION_EXPLICIT && mode != RS_RADIATION_OFF))
        return RS_OK;
    return rs_setting_idle(
        given, "radiation-energy",
        options->find_dt ? "on --find-dt; leave it out"
                         : "without implicit steps; leave it out, or give --radiation implicit",
        err);
}

rs_status rs_run_options_resolve(const rs_header *given, rs_run_options *options, rs_error *err)
{
    RS_TRY(rs_settings_resolve(&group, NULL, given, options, err));
    RS_TRY(rs_settings_resolve(&rs_grid_group, NULL, given, &options->grid, err));
    options->steer_given = rs_header_find(given, "steer") != NULL;
    const bool snapshots = options->snapshots[0] != '\0';
    if (options->find_dt && options->step.radiation == RS_RADIATION_IMPLICIT)
        return RS_USAGE(err, "--find-dt measures the explicit stepper; drop --radiation implicit");
    RS_TRY(check_radiation_energy(given, options, err));
    if ((double)options->steps > RS_STEPS_MAX)
        return RS_USAGE(err, "--steps is %ld, and the limit is %.0g; give fewer", options->steps,
                        RS_STEPS_MAX);
    if (options->dims > 3)
        return RS_USAGE(err, "--dims is %ld; give 1, 2 or 3", options->dims);
    if (!snapshots && (options->resume || !isnan(options->snapshot_every)))
        return RS_USAGE(err, "--%s needs a folder; give --snapshots DIR",
                        options->resume ? "resume" : "snapshot-every");
    if (strcmp(options->series, "-") == 0)
        return RS_USAGE(err, "stdout is for the state; give --series a file, or /dev/stderr");
    if (options->resume && options->overwrite)
        return RS_USAGE(err, "--resume keeps an earlier run and --overwrite removes it; give one");
    if (options->threads > RS_THREADS_MAX)
        return RS_USAGE(err, "--threads is %ld; the most is %d", options->threads, RS_THREADS_MAX);
    return snapshots && options->snapshot_format == RS_SNAPSHOT_HDF5 ? rs_hdf5_available(err)
                                                                     : RS_OK;
}
