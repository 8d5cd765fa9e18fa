/* What the headers of release 0.1.0 declared. Compile this after one of them, as in
 *
 *     cc -fsyntax-only -include base/units.h -Dbase_units_h declared.c
 *
 * A header's part also turns on the parts of those that it included. */
#include <stdbool.h>
#include <stddef.h>

#define AT(type, member) (((type *)0)->member)
#define IS(thing, ...)                                                                             \
    _Static_assert(__builtin_types_compatible_p(__typeof__(thing), __VA_ARGS__),                   \
                   #thing " has another type");

#define SYMBOL IS /* a function or an object in the library */
#define INLINE IS
#define TYPE IS
#define NAMED(type) _Static_assert(sizeof(type *), #type);
#define VALUE(name, value) _Static_assert(name == value, #name " has another value");
#define LEAST(name, value) _Static_assert(name >= value, #name " has shrunk");
#define LOST(macro) _Static_assert(0, #macro " is not defined");

/* A struct may grow at its end, and so may one within it: only the order is fixed. */
#define FIRST(type, member, ...)                                                                   \
    IS(AT(type, member), __VA_ARGS__)                                                              \
    _Static_assert(offsetof(type, member) == 0, #member " is not first");
#define NEXT(type, before, member, ...)                                                            \
    IS(AT(type, member), __VA_ARGS__)                                                              \
    _Static_assert(offsetof(type, member) - offsetof(type, before) - sizeof AT(type, before) <     \
                       __alignof__(AT(type, member)),                                              \
                   #member " does not follow " #before);

/* Each folder comes before those that it uses. */
/* clang-format off */
#include "declared/plot.inc"
#include "declared/average.inc"
#include "declared/run.inc"
#include "declared/evolve.inc"
#include "declared/implicit.inc"
#include "declared/stability.inc"
#include "declared/hydro.inc"
#include "declared/rays.inc"
#include "declared/grid.inc"
#include "declared/model.inc"
#include "declared/physics.inc"
#include "declared/table.inc"
#include "declared/base.inc"
/* clang-format on */
