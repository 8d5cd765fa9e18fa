/* A run's own record of its steps, in data/time_series.dat. */
#ifndef RS_FOREIGN_PENCIL_SERIES_H
#define RS_FOREIGN_PENCIL_SERIES_H

#include "foreign/pencil/run.h"

/* The step that the run took at about this time, both in its own units. It is 0 where the record
 * does not say. */
double rs_pencil_logged_step(const rs_pencil_run *run, double time);

#endif
