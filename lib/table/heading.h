/* Lines that name columns and their units. Columns are kept in an rs_header, as name and unit. */
#ifndef RS_TABLE_HEADING_H
#define RS_TABLE_HEADING_H

#include "base/header.h"
#include "table/cells.h"

/* Reads a line such as "z [km]  log rho  T(K)" with the separator that gives from `least` to `most`
 * columns. `columns` is left empty if none does. `cells` is workspace. */
rs_status rs_heading_names(const char *line, size_t least, size_t most, rs_line_cells *cells,
                           rs_header *columns, rs_error *err);

/* How many names of quantities of a state the line holds, and how many names in all. */
rs_status rs_heading_weigh(const char *line, rs_line_cells *cells, size_t *known, size_t *width,
                           rs_error *err);
size_t rs_heading_known(const rs_header *columns);

/* Whether the line holds `count` units, which are then in `cells`. With `declared` any words will
 * do; otherwise most must be known units or stand in brackets. */
bool rs_heading_is_units(const char *line, size_t count, bool declared, rs_line_cells *cells);

/* Gives column `index` a unit, unless it has one. Brackets round it are dropped. */
rs_status rs_heading_give_unit(rs_header *columns, size_t index, char *unit, rs_error *err);

/* Gives columns the units that a sentence mentions, as in "height in km" or "z [km] is ...". */
rs_status rs_heading_mentions(const char *line, rs_line_cells *cells, rs_header *columns,
                              rs_error *err);

/* A key among a reader's given settings: the names, as for --columns, of a text table in which no
 * line names the columns. */
#define RS_UNNAMED_COLUMNS "unnamed-columns"

/* Reads the value of --columns, such as "z:km,T,-,lnrho:1e-7". */
rs_status rs_heading_option(const char *text, rs_line_cells *cells, rs_header *columns,
                            rs_error *err);

#endif
