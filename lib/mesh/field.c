#include "mesh/field.h"

#include <stdlib.h>
#include <string.h>

/* Zeroed, and pointing at the first cell past the ghosts. NULL when memory is short. */
static void *create_component(const rs_cells *cells, ptrdiff_t planes)
{
    char *const array =
        (char *)rs_array_create((size_t)(planes + 2L * RS_GHOSTS) * rs_cells_doubles(cells));
    const ptrdiff_t first = rs_cells_at(cells, 0, cells->halo, RS_GHOSTS);
    return array != NULL ? array + first * (ptrdiff_t)cells->bytes : NULL;
}

rs_status rs_cells_afford(const rs_cells *cells, size_t more, rs_error *err)
{
    size_t count = more;
    for (const rs_named_field *f = cells->fields ? *cells->fields : NULL; f != NULL; f = f->next)
        for (int c = 0; c < f->spec.components; c++)
            count += f->components[c] != NULL && !f->spec.one_plane;
    const double planes = (double)count * (double)(cells->capacity + 2L * RS_GHOSTS);
    return rs_mesh_afford(&cells->mesh, planes * (double)cells->plane * (double)cells->bytes, err);
}

/* The link that points to the field of that name, or else the last link. */
static rs_named_field **link_to(const rs_cells *cells, const char *name)
{
    rs_named_field **link = cells->fields;
    while (*link != NULL && strcmp((*link)->spec.name, name) != 0)
        link = &(*link)->next;
    return link;
}

rs_status rs_field_add(const rs_cells *cells, rs_field_spec spec, void ***components, rs_error *err)
{
    rs_named_field **const link = link_to(cells, spec.name);
    if (*link != NULL)
        return RS_FAIL(err, "the mesh already has a field called %s", spec.name);
    spec.components = spec.components > 0 ? spec.components : 1;
    RS_TRY(rs_cells_afford(cells, spec.one_plane ? 0 : (size_t)spec.components, err));
    rs_named_field *const field =
        calloc(1, sizeof *field + (size_t)spec.components * sizeof(void *));
    if (field == NULL)
        return RS_NO_MEMORY(err);
    field->spec = spec;
    *link = field;
    unsigned omitted = spec.omitted;
    for (int c = 0; c < spec.components; c++, omitted >>= 1) {
        if (omitted & 1)
            continue;
        field->components[c] = create_component(cells, spec.one_plane ? 1 : cells->capacity);
        if (field->components[c] == NULL) {
            rs_field_remove(cells, spec.name);
            return RS_NO_MEMORY(err);
        }
    }
    *components = field->components;
    return RS_OK;
}

void **rs_field_find(const rs_cells *cells, const char *name)
{
    rs_named_field *const field = *link_to(cells, name);
    return field != NULL ? field->components : NULL;
}

void rs_field_remove(const rs_cells *cells, const char *name)
{
    rs_named_field **const link = link_to(cells, name), *const field = *link;
    if (field == NULL)
        return;
    *link = field->next;
    for (int c = 0; c < field->spec.components; c++)
        if (field->components[c] != NULL)
            rs_array_free(rs_cells_start(cells, field->components[c], -RS_GHOSTS));
    free(field);
}

ptrdiff_t rs_field_planes(const rs_cells *cells, const void *values)
{
    for (const rs_named_field *f = *cells->fields; f != NULL; f = f->next)
        for (int c = 0; rs_reaches_top(f->spec.staggering) && c < f->spec.components; c++)
            if (f->components[c] == values)
                return cells->nz + rs_cells_bounded(cells, RS_TOP);
    return cells->nz;
}

void rs_field_position(const rs_cells *cells, rs_staggering staggering, const ptrdiff_t index[3],
                       double position[3])
{
    const rs_mesh *const mesh = &cells->mesh;
    for (int a = RS_X; a <= RS_Y; a++)
        position[a] = rs_mesh_coordinate(mesh, a, index[a]) -
                      ((int)staggering == RS_ON_X_FACES + a ? 0.5 * mesh->box.d[a] : 0);
    const bool top = cells->first + index[RS_Z] == cells->total;
    const rs_zlevel *const level = rs_cells_level(cells, index[RS_Z] - top);
    position[RS_Z] = level->z + (staggering != RS_ON_Z_FACES ? 0
                                 : top                       ? level->above
                                                             : -level->below);
}
