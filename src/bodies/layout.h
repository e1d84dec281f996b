/* Where the spheres are: the cell, their images, and the gaps between them. */
#ifndef SE2P_BODIES_LAYOUT_H
#define SE2P_BODIES_LAYOUT_H

#include "support/cell.h"
#include "support/memory.h"

#include <stdbool.h>
#include <stdint.h>

/* The indices of the walls, as neighbours. */
#define SE2P_THE_WALL SIZE_MAX
#define SE2P_THE_CEILING (SIZE_MAX - 1)

/* Gaps wider than this many radii are not looked for, and read as this. */
#define SE2P_WIDE_GAP 2.0

/* In radii: a narrower gap is lost in the rounding of the centres, and is taken to be this. */
#define SE2P_NARROWEST_GAP 1e-12

typedef struct {
    double centre[3]; /* along a period L, within [-L/2, L/2] */
    double given_z;   /* before it was moved into the cell */
    double radius;
    double gap;       /* to the nearest other surface */
    size_t neighbour; /* whose surface that is */
} se2p_sphere;

typedef struct {
    se2p_cell cell;
    bool has_wall, has_ceiling;
    double wall, ceiling;
    size_t count;
    double largest_radius;
    se2p_buffer spheres; /* of se2p_sphere, in the caller's order */
    se2p_buffer sorted;  /* along the longest period */
} se2p_layout;

static inline const se2p_sphere *se2p_layout_sphere(const se2p_layout *layout, size_t index)
{
    return (const se2p_sphere *)layout->spheres.data + index;
}

enum { SE2P_MAX_WALLS = 2 };

typedef struct {
    double height;
    double side; /* 1 if the fluid is above it, and -1 if below */
    const char *name;
} se2p_named_wall;

/* Lists the walls, the lower first, and returns their number. */
size_t se2p_layout_walls(const se2p_layout *layout, se2p_named_wall walls[SE2P_MAX_WALLS]);

static inline double se2p_wall_gap(const se2p_named_wall *wall, const se2p_sphere *sphere)
{
    return wall->side * (sphere->centre[2] - wall->height) - sphere->radius;
}

/* Checks and copies the spheres, and finds their gaps. The cell and the walls are set before. */
se2p_status se2p_layout_place(se2p_layout *layout, size_t count, const double *centres,
                              const double *radii);
void se2p_layout_release(se2p_layout *layout);

/* Moves a point into the cell; only a skew rounds it. The noun and index name it in a refusal. */
se2p_status se2p_layout_reduce(const se2p_layout *layout, const char *noun, size_t index,
                               const double point[3], double reduced[3]);

/* Visits each centre, images included, that lies within reach of a reduced point, and some that lie
 * a little further. The offset is the point less that centre. */
typedef void se2p_sphere_visitor(size_t index, const double offset[3], void *context);
void se2p_layout_visit(const se2p_layout *layout, const double point[3], double reach,
                       se2p_sphere_visitor *visit, void *context);

/* Names what is nearest to a sphere, as "sphere 3", "the wall" or the like, and returns text. */
const char *se2p_layout_name_neighbour(const se2p_layout *layout, size_t index, char *text,
                                       size_t size);

#endif
