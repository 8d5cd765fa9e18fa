/* What a user may ask of a figure. */
#ifndef RS_PLOT_REQUEST_H
#define RS_PLOT_REQUEST_H

#include "base/settings.h"

typedef enum { RS_LOG_AUTO, RS_LOG_NONE, RS_LOG_X, RS_LOG_Y, RS_LOG_XY } rs_log_axes;

typedef struct {
    char x[RS_TEXT_MAX], y[RS_TEXT_MAX], slice[RS_TEXT_MAX], map[RS_TEXT_MAX];
    char x_range[RS_TEXT_MAX], y_range[RS_TEXT_MAX];
    rs_log_axes log;
    double dt;
    char title[RS_TEXT_MAX], size[RS_TEXT_MAX];
    bool script;
    char colour_range[RS_TEXT_MAX];
    long frame_rate;
} rs_plot_request;

extern const rs_group rs_plot_group;

#endif
