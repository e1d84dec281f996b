/* The shape and size of the grid for given parameters, worked out without allocating anything.
 *
 * In z the grid is a stack of layers, each covering one stretch of points. The real grid never
 * exists whole: a ring of planes slides up through it, and only the modes inside the band are kept,
 * as spectrum[plane][field][column]. */
#ifndef SE2P_FAR_LAYOUT_H
#define SE2P_FAR_LAYOUT_H

#include "far/boundary.h"
#include "far/heights.h"
#include "simd/context.h"

/* The fields that the spectrum has room for. */
static inline int se2p_grid_fields(const se2p_kernel *kernel)
{
    return kernel->spread.fields > kernel->gathered.fields ? kernel->spread.fields
                                                           : kernel->gathered.fields;
}

/* The context's own parameters and threads are not read, since these may be candidates. */
typedef struct {
    const se2p_context *context;
    const se2p_heights *heights;
    const se2p_parameters *parameters;
    int threads;
    double lines; /* the steps in y that the ring covers, or 0 for all */
} se2p_grid_request;

typedef struct {
    double low, high; /* of its points; a point at `low` has its window start on plane 0 */
    double steps,
        planes;    /* whole steps that cover the points, and the planes under their windows */
    double length; /* of its transform in z */
} se2p_layer_shape;

/* The layers from the bottom up, for a cursor that starts at 0; false after the last. */
bool se2p_next_layer(const se2p_grid_request *request, size_t *cursor, se2p_layer_shape *layer);

/* The points within z_gap of a wall, whose images are convolved: see wall.h. They have planes of
 * their own, unless they are all the points of their layer, the host. If the points near one wall
 * of a channel reach those near the other, both walls take the whole host. */
typedef struct {
    se2p_layer_shape layer; /* has no planes if there are no such points */
    size_t host;
    double in_host, origin; /* steps from the host's `low` to its own, and from there to the wall */
    bool own_planes;
    se2p_interval heights; /* of its points */
} se2p_wall_shape;

/* Of spreading or gathering all points: see simd/tile_loops.h. */
typedef struct {
    double stripes;  /* that each point touches, summed */
    double products; /* multiply-adds of vectors */
    double loads;    /* of the grid's vectors */
} se2p_tile_work;

/* Counts are doubles, since a grid that will be refused may overflow any integer. */
typedef struct {
    double layers, planes, tallest; /* tallest: the greatest height of a layer */
    se2p_wall_shape walls[SE2P_MAX_WALLS];
    double wall_layers, wall_planes; /* all of those together */
    double idle_planes;              /* of the hosts, that the wall layers leave without points */
    double longest;                  /* transform in z, the long columns' included */
    double long_length;              /* of the lowest columns, or 0 */
    double z_cost, wall_cost;        /* se2p_fft_work of one line of all layers; of the walls' */
    double band;                     /* the largest wave number kept, or infinity */
    double rows;                     /* wave numbers kx >= 0 */
    double columns;                  /* an estimate, never too low */
    double slab_planes;
    double round_planes; /* whole slabs, with a plane for each thread to transform */
    double
        lag_planes; /* with several threads, the transforms run one round apart from the points */
    double bands;   /* the threads, if each has a ring of its own (see bands.h), or else 0 */
    double ring_planes, block_pitch, plane_pitch;
    double bins;
    se2p_tile_work spreading, gathering;
    double kept_bytes, scratch_bytes; /* estimates: in the plan, and during an apply */
} se2p_layout;

void se2p_layout_measure(se2p_layout *layout, const se2p_grid_request *request);

/* The highest mode index along an axis of n nodes, with k <= band. */
double se2p_highest_mode(double n, double lowest_wave_number, double band);

#endif
