/* The convolution in z. Each column (kx, ky) is a problem of its own. A batch of them is
 * transformed, scaled and transformed back while it is in cache, so padding is never stored. */
#ifndef SE2P_FAR_COLUMNS_H
#define SE2P_FAR_COLUMNS_H

#include "far/grid.h"

/* A batch of columns, and the scratch space of the thread that works on it in place. */
typedef struct se2p_columns {
    const se2p_grid *grid;
    se2p_complex *spectrum;
    size_t first;
    const double *kx, *ky, *factor;
    double lowest; /* wave number of the batch, k = 0 aside */

    se2p_complex *planes; /* [z][column] of one line, where it is not in the spectrum */
    se2p_complex *work;   /* for the transforms */
    se2p_complex *lines;  /* [line][kappa][column] */
    se2p_complex *images[SE2P_MAX_WALLS]; /* the flow of each wall layer's image */
    se2p_arena rest;
    double transform_seconds;
} se2p_columns;

/* Takes a thread's scratch space from the arena, and keeps what is left. */
se2p_columns se2p_columns_lay_out(const se2p_grid *grid, se2p_complex *spectrum, se2p_arena arena);

/* Moves on to the batch that starts at this column. */
void se2p_columns_select(se2p_columns *columns, size_t first);

/* After the points are placed, since only layers with both sources and targets are transformed. */
se2p_status se2p_columns_plan(se2p_grid *grid, const se2p_fft_settings *settings,
                              bool new_parameters, se2p_arena scratch);

/* The batch's values of one field on one plane of a layer. */
static inline se2p_complex *se2p_columns_at(const se2p_columns *columns, const se2p_layer *layer,
                                            size_t plane, int field)
{
    if (layer->scratch)
        return layer->scratch + (plane * SE2P_FIELDS + (size_t)field) * SE2P_COLUMN_BATCH;
    return columns->spectrum + columns->first +
           se2p_spectrum_line(columns->grid, layer->first_plane + plane, field);
}

/* Those values on so many planes, from that one upwards. */
static inline se2p_run se2p_columns_run(const se2p_columns *columns, const se2p_layer *layer,
                                        size_t plane, size_t count, int field)
{
    const size_t stride = layer->scratch ? SE2P_FIELDS * (size_t)SE2P_COLUMN_BATCH
                                         : se2p_spectrum_line(columns->grid, 1, 0);
    return (se2p_run){(double *)se2p_columns_at(columns, layer, plane, field), (ptrdiff_t)count,
                      2 * (ptrdiff_t)stride};
}

/* The transform that this batch uses for a layer. */
const se2p_z_transform *se2p_columns_transform(const se2p_columns *columns,
                                               const se2p_layer *layer);

/* The first `count` of columns->planes, as a transform takes them. */
se2p_strided se2p_loose_planes(const se2p_columns *columns, size_t count);

/* The same for one field of a layer. */
se2p_strided se2p_layer_planes(const se2p_columns *columns, const se2p_layer *layer, int field);

/* From planes to a line, scaling of all lines, and back. */
void se2p_line_forward(se2p_columns *columns, const se2p_z_transform *transform, int line,
                       se2p_strided planes);
void se2p_lines_scale(se2p_columns *columns, const se2p_z_transform *transform, bool mirrored);
void se2p_line_backward(se2p_columns *columns, const se2p_z_transform *transform, int line,
                        se2p_strided planes);

/* Replaces a layer's sources by their flow, as if z had the period of the layer's transform. */
void se2p_convolve_layer(se2p_columns *columns, const se2p_layer *layer);

/* Sets a layer's flow to zero. */
void se2p_clear_layer(const se2p_columns *columns, const se2p_layer *layer);

#endif
