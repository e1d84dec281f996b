/* The grid of one set of points: its layers, its columns and its transforms. See layout.h. */
#ifndef SE2P_FAR_GRID_H
#define SE2P_FAR_GRID_H

#include "far/fft.h"
#include "far/fft_size.h"
#include "far/layout.h"
#include "far/window.h"

enum { SE2P_HAS_SOURCES = 1, SE2P_HAS_TARGETS = 2, SE2P_HAS_BOTH = 3 };

static inline se2p_complex se2p_times_i(se2p_complex z)
{
    return (se2p_complex){z[1], z[0]} * (se2p_complex){-1, 1};
}

/* One length of transform in z, with its wave numbers and their factors. */
typedef struct {
    se2p_fft fft;
    se2p_buffer tables; /* kappa, factor and log_slope, each in the order of the transform */
} se2p_z_transform;

typedef struct {
    double low, high;
    size_t first_plane, planes, length;
    int origin;                        /* heights are measured from so many steps above `low` */
    int holds;                         /* SE2P_HAS_... */
    const se2p_z_transform *transform; /* null unless it has both */
    se2p_complex
        *scratch; /* null, or it is one batch, [plane][field][column], outside the spectrum */
} se2p_layer;

/* See se2p_wall_shape. Its heights are measured from the wall. */
typedef struct {
    se2p_layer layer; /* has no planes if no point is near the wall */
    size_t host;      /* the layer that covers the same heights */
    size_t in_host;   /* the plane there that lies on its first */
    bool own_planes;
    se2p_interval heights; /* of its points */
} se2p_wall_layer;

/* The columns with one kx, whose modes in y run from -below to from_zero - 1. */
typedef struct {
    size_t first_column, below, from_zero;
} se2p_mode_row;

/* The steps in y that the points of one rank lie in. Strips may overlap. */
typedef struct {
    size_t first, lines;
} se2p_strip;

typedef struct {
    const se2p_context *context;
    se2p_window window;
    se2p_layout layout;
    size_t nx, ny, planes;

    se2p_wall_layer wall_layers[SE2P_MAX_WALLS]; /* their own planes come first */
    size_t layer_count;
    se2p_buffer layers;
    se2p_buffer plane_holds; /* a byte of SE2P_HAS_... per plane */

    se2p_strip strip;
    se2p_buffer strips; /* of all ranks, if there are several */
    /* The ranks take the rows in turn. All that follows is of this rank's own. */
    size_t all_rows, row_count, columns, column_pitch;
    se2p_buffer rows;
    se2p_buffer column_tables; /* kx, ky and factor, each column_pitch long */

    double skew;        /* that the rows and their tables were made for */
    se2p_buffer phases; /* if that is not 0: exp(2 pi i twist y / Ly), as [y][row] */
    se2p_fft x_fft, y_fft;
    size_t length_count;
    se2p_z_transform z_transforms[SE2P_MAX_LENGTHS];
    const se2p_z_transform *long_transform;
} se2p_grid;

/* The window and the columns' tables are kept unless new_parameters is set, or the skew has
 * changed. */
se2p_status se2p_grid_build(se2p_grid *grid, const se2p_context *context,
                            const se2p_heights *heights, bool new_parameters);

void se2p_grid_release(se2p_grid *grid);

/* What undoes both windows along an axis, at the wave number k. */
double se2p_axis_factor(const se2p_grid *grid, int axis, double k);

/* The index of the layer that covers the height z. */
size_t se2p_layer_at(const se2p_grid *grid, double z);

static inline se2p_layer *se2p_layers(const se2p_grid *grid)
{
    return grid->layers.data;
}

/* How far a layer's plane lies above its origin. */
static inline double se2p_plane_height(const se2p_grid *grid, const se2p_layer *layer, size_t plane)
{
    const se2p_parameters *parameters = &grid->context->parameters;
    return ((double)plane + 1 - layer->origin - parameters->support / 2.0) * parameters->spacing[2];
}

static inline size_t se2p_rows_of_rank(const se2p_grid *grid, size_t rank)
{
    const size_t ranks = se2p_rank_count(grid->context->problem.ranks);
    return (grid->all_rows + ranks - 1 - rank) / ranks;
}

static inline size_t se2p_phase_pitch(const se2p_grid *grid)
{
    return se2p_round_up(grid->row_count, SE2P_COLUMN_BATCH);
}

static inline const double *se2p_column_kx(const se2p_grid *grid)
{
    return grid->column_tables.data;
}

static inline const double *se2p_column_ky(const se2p_grid *grid)
{
    return se2p_column_kx(grid) + grid->column_pitch;
}

static inline const double *se2p_column_factor(const se2p_grid *grid)
{
    return se2p_column_kx(grid) + 2 * grid->column_pitch;
}

/* A pressure is a velocity over a length, and a mass sink a force times one. They share their
 * transforms with u_z and f_z, and so their rounding. On the planes, that length is therefore a
 * power of two near rc, which in a patch may be far below the plan's unit. */
static inline double se2p_scalar_unit(const se2p_grid *grid)
{
    return ldexp(1, ilogb(grid->context->split.cutoff));
}

/* The column with k = 0, which the first rank has. */
static inline size_t se2p_mean_column(const se2p_grid *grid)
{
    return se2p_rank(grid->context->problem.ranks) == 0
               ? ((const se2p_mode_row *)grid->rows.data)->below
               : SIZE_MAX;
}

/* Where in the spectrum the columns of one plane and field start. */
static inline size_t se2p_spectrum_line(const se2p_grid *grid, size_t plane, int field)
{
    return (plane * (size_t)se2p_grid_fields(grid->context->kernel) + (size_t)field) *
           grid->column_pitch;
}

static inline bool se2p_plane_holds(const se2p_grid *grid, size_t plane, int what)
{
    return ((const unsigned char *)grid->plane_holds.data)[plane] & what;
}

#endif
