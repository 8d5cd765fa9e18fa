/* What a run of MURaM tells of its step. */
#ifndef RS_FOREIGN_MURAM_STEPS_H
#define RS_FOREIGN_MURAM_STEPS_H

#include "foreign/muram/run.h"

/* Puts in the header the settings that the audit models, those that it does not, and the run's
 * own record. Warns of lines that the code does not read as they were meant. */
rs_status rs_muram_describe_steps(const rs_muram_run *run, rs_header *header, rs_error *err);

#endif
