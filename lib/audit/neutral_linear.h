/* The neutral step of a system that linear_modes.h suits. See neutral.h. */
#ifndef RS_AUDIT_NEUTRAL_LINEAR_H
#define RS_AUDIT_NEUTRAL_LINEAR_H

#include "audit/probe.h"

/* Corrects *dt, which had better be too long than too short, and sets the probe's z. False if there
 * is no memory, or no limit is found. Every rank makes the call. */
bool rs_neutral_linear(rs_probe *probe, double *dt);

#endif
