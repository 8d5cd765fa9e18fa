/* The XML file through which ParaView and VisIt open an HDF5 state. */
#include "base/output.h"
#include "table/hdf5.h"

#include <stdlib.h>
#include <string.h>

static void print_escaped(FILE *file, const char *text)
{
    for (const char *c = text; *c != '\0'; c++) {
        if (strchr("<>&\"", *c) != NULL)
            (void)fprintf(file, "&#%d;", *c);
        else
            (void)fputc((unsigned char)*c < ' ' ? '?' : *c, file);
    }
}

static void print_item(FILE *file, const char *shape, const char *data, const char *name)
{
    (void)fprintf(file,
                  "        <DataItem Dimensions=\"%s\" NumberType=\"Float\" Precision=\"8\" "
                  "Format=\"HDF\">",
                  shape);
    print_escaped(file, data);
    (void)fprintf(file, ":/%s</DataItem>\n", name);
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
                "    <Grid Name=\"radstep\" GridType=\"Uniform\">\n",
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

/* Opens NAME.xmf for NAME.h5. `data` becomes the name by which the one refers to the other. */
static rs_status open_description(const char *path, const char **data, rs_output *output,
                                  rs_error *err)
{
    const char *const slash = strrchr(path, '/'), *const dot = strrchr(path, '.');
    const bool suffix = dot != NULL && (strcmp(dot, ".h5") == 0 || strcmp(dot, ".hdf5") == 0);
    const size_t stem = suffix ? (size_t)(dot - path) : strlen(path), size = stem + sizeof ".xmf";
    char *const name = malloc(size);
    if (name == NULL)
        return RS_NO_MEMORY(err);
    (void)snprintf(name, size, "%.*s.xmf", (int)stem, path);
    *data = slash != NULL ? slash + 1 : path;
    if (strchr(*data, ':') != NULL)
        rs_warn(err,
                "%s: XDMF ends a file's name at a colon, so ParaView will not find %s; "
                "choose a name without one",
                name, *data);
    const rs_status status = rs_output_open(output, name, err);
    free(name);
    return status;
}

rs_status rs_hdf5_describe(const char *path, const rs_hdf5_layout *layout, rs_error *err)
{
    rs_output output;
    const char *data = NULL;
    RS_TRY(open_description(path, &data, &output, err));
    print_document(output.file, data, layout);
    return rs_output_commit(&output, err);
}

rs_status rs_hdf5_probe(const char *path, rs_error *err)
{
    rs_output output;
    const char *data = NULL;
    RS_TRY(rs_hdf5_available(err));
    RS_TRY(rs_output_open(&output, path, err));
    const bool in_place = output.draft == NULL;
    rs_output_discard(&output);
    if (in_place)
        return RS_USAGE(err, "HDF5 cannot go to a pipe or a device; give -o FILE.h5");
    RS_TRY(open_description(path, &data, &output, err));
    rs_output_discard(&output);
    return RS_OK;
}
