#include "plot/request.h"

static const char *const log_names[] = {"auto", "none", "x", "y", "xy", NULL};

#define AT(member) .offset = offsetof(rs_plot_request, member)

static const rs_setting settings[] = {
    {"x", RS_TEXT, AT(x), "COLUMN", .help = "the horizontal axis"},
    {"y", RS_TEXT, AT(y), "COLUMNS",
     .help = "what to draw, parted by commas; columns with one unit share a panel"},
    {"slice", RS_TEXT, AT(slice), "WHAT",
     .help = "fields and plane of a 2-D or 3-D state, such as uz or T,uz,z=1Mm"},
    {"map", RS_TEXT, AT(map), "COLUMN", .help = "draw a sweep as a map of COLUMN"},
    {"x-range", RS_TEXT, AT(x_range), "MIN:MAX",
     .help = "limits of the horizontal axis; either may be left out"},
    {"y-range", RS_TEXT, AT(y_range), "MIN:MAX", .help = "limits of the vertical axis"},
    {"colour-range", RS_TEXT, AT(colour_range), "MIN:MAX",
     .help = "limits of the colours of a map"},
    {"log", RS_CHOICE, AT(log), .help = "which axes are logarithmic", .fallback = "auto",
     .choices = log_names},
    {"mark-dt", RS_REAL, AT(dt), "TIME", "draw a line at this step across an audit", NULL, RS_TIME,
     .sign = RS_POSITIVE},
    {"title", RS_TEXT, AT(title), "TEXT", .help = "a heading"},
    {"size", RS_TEXT, AT(size), "WxH", .help = "in pixels, or in characters for text"},
    {"frame-rate", RS_COUNT, AT(frame_rate), "N", "frames a second in a film", "10",
     .sign = RS_POSITIVE},
    {"script", RS_FLAG, AT(script),
     .help = "print the gnuplot script, with its data, instead of running it"},
};

const rs_group rs_plot_group = {"Figure", settings, RS_LENGTH(settings)};
