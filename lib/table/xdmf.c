/* The XML file through which ParaView and VisIt open an HDF5 state. */
#include "base/settings.h"
#include "table/hdf5.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

#define GRID "<Grid Name=\"radstep\" GridType=\"Uniform\">"

static void print_escaped(FILE *file, const char *text)
{
    for (const char *c = text; *c != '\0'; c++) {
        if (strchr("<>&\"", *c) != NULL)
            (void)fprintf(file, "&#%d;", *c);
        else
            (void)fputc((unsigned char)*c < ' ' ? '?' : *c, file);
    }
}

static void print_source(FILE *file, const char *data, const char *name)
{
    (void)fputs("Format=\"HDF\">", file);
    print_escaped(file, data);
    (void)fprintf(file, ":/%s</DataItem>\n", name);
}

static void print_item(FILE *file, const char *shape, const char *data, const char *name)
{
    (void)fprintf(file, "        <DataItem Dimensions=\"%s\" NumberType=\"Float\" Precision=\"8\" ",
                  shape);
    print_source(file, data, name);
}

static void print_grid(FILE *file, const char *data, const rs_hdf5_layout *layout)
{
    static const char *const axes[] = {"x", "y", "z"};
    char shape[80];
    (void)fputs("      <Geometry GeometryType=\"VXVYVZ\">\n", file);
    for (int d = 0; d < 3; d++) {
        (void)snprintf(shape, sizeof shape, "%zu", layout->n[d]);
        print_item(file, shape, data, axes[d]);
    }
    (void)snprintf(shape, sizeof shape, "%zu %zu %zu", layout->n[2], layout->n[1], layout->n[0]);
    (void)fprintf(file,
                  "      </Geometry>\n"
                  "      <Topology TopologyType=\"3DRectMesh\" Dimensions=\"%s\"/>\n",
                  shape);
    for (size_t c = 0; c < layout->count; c++) {
        (void)fprintf(file,
                      "      <Attribute Name=\"%s\" AttributeType=\"Scalar\" Center=\"Node\">\n",
                      layout->columns[c].name);
        print_item(file, shape, data, layout->columns[c].name);
        (void)fputs("      </Attribute>\n", file);
    }
}

static void print_document(FILE *file, const char *data, const rs_hdf5_layout *layout)
{
    (void)fputs("<?xml version=\"1.0\"?>\n<Xdmf Version=\"2.0\">\n  <Domain>\n"
                "    " GRID "\n",
                file);
    const char *const time = rs_header_get(layout->header, "time");
    if (time != NULL) {
        (void)fputs("      <Time Value=\"", file);
        print_escaped(file, time);
        (void)fputs("\"/>\n", file);
    }
    print_grid(file, data, layout);
    (void)fputs("    </Grid>\n  </Domain>\n</Xdmf>\n", file);
}

typedef struct {
    char name[RS_TEXT_MAX + sizeof ".xmf"];
    const char *data; /* the name by which it refers to its HDF5 file */
} description;

/* NAME.xmf for NAME.h5. */
static description description_of(const char *path)
{
    const char *const slash = strrchr(path, '/'), *const dot = strrchr(path, '.');
    const bool suffix = dot != NULL && (strcmp(dot, ".h5") == 0 || strcmp(dot, ".hdf5") == 0);
    description d = {.data = slash != NULL ? slash + 1 : path};
    (void)snprintf(d.name, sizeof d.name, "%.*s.xmf", suffix ? (int)(dot - path) : RS_TEXT_MAX - 1,
                   path);
    return d;
}

/* Whether a file has that name which is not what we wrote for this HDF5 file. */
static bool is_taken(const description *d)
{
    char text[2 * RS_TEXT_MAX] = "", item[2 * RS_TEXT_MAX] = "";
    FILE *const file = rs_output_in_place(d->name) ? NULL : fopen(d->name, "re");
    if (file == NULL)
        return false;
    (void)fread(text, 1, sizeof text - 1, file);
    (void)fclose(file);
    FILE *const expected = fmemopen(item, sizeof item - 1, "w");
    if (expected == NULL)
        return true;
    print_source(expected, d->data, "x");
    (void)fclose(expected);
    return strstr(text, GRID) == NULL || strstr(text, item) == NULL;
}

/* Leaves `output` zeroed where the name is taken. */
static rs_status open_description(const description *d, rs_output *output, rs_error *err)
{
    *output = (rs_output){0};
    if (is_taken(d)) {
        rs_warn(err, "%s is another file, and is kept; %s gets no XDMF unless it has another name",
                d->name, d->data);
        return RS_OK;
    }
    if (strchr(d->data, ':') != NULL)
        rs_warn(err,
                "%s: XDMF ends a file's name at a colon, so ParaView will not find %s; "
                "choose a name without one",
                d->name, d->data);
    return rs_output_open(output, d->name, err);
}

/* The description is written before the data take their name, and gets its own after them, so that
 * it never stands beside other data than it describes. */
rs_status rs_hdf5_commit(rs_output *data, const rs_hdf5_layout *layout, rs_error *err)
{
    const description d = description_of(data->path);
    rs_output output = {0};
    if (layout->axes[2] != NULL)
        RS_TRY(open_description(&d, &output, err));
    if (output.file != NULL)
        print_document(output.file, d.data, layout);
    rs_status status = RS_OK;
    if (output.file != NULL && fflush(output.file) != 0)
        status = RS_FATAL(err, "%s: cannot write: %s", d.name, strerror(errno));
    if (status == RS_OK && !is_taken(&d) && !rs_output_in_place(d.name))
        (void)unlink(output.target != NULL ? output.target : d.name);
    if (status == RS_OK)
        status = rs_output_commit(data, err);
    if (status == RS_OK && output.file != NULL)
        status = rs_output_commit(&output, err);
    rs_output_discard(&output);
    return status;
}

bool rs_hdf5_lacks_description(const char *path)
{
    return access(path, F_OK) == 0 && access(description_of(path).name, F_OK) != 0;
}

rs_status rs_hdf5_probe(const char *path, rs_error *err)
{
    rs_output output;
    RS_TRY(rs_hdf5_available(err));
    RS_TRY(rs_output_open(&output, path, err));
    const bool in_place = output.draft == NULL;
    rs_output_discard(&output);
    if (in_place)
        return RS_USAGE(err, "HDF5 cannot go to a pipe or a device; give -o FILE.h5");
    const description d = description_of(path);
    RS_TRY(open_description(&d, &output, err));
    rs_output_discard(&output);
    return RS_OK;
}
