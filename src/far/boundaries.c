#include "far/boundaries.h"

#include "far/channel.h"
#include "far/distant.h"
#include "far/far.h"
#include "far/fft_size.h"
#include "far/mean_column.h"
#include "far/mean_flow.h"
#include "far/mean_shift.h"
#include "far/wall.h"

#include <math.h>

static double period_length(const se2p_parameters *parameters, double steps, double planes)
{
    (void)steps;
    (void)planes;
    return parameters->grid[2];
}

static void convolve_layers(se2p_columns *columns)
{
    for (size_t i = 0; i < columns->grid->layer_count; i++)
        se2p_convolve_layer(columns, &se2p_layers(columns->grid)[i]);
}

static void add_periodic_mean_flow(const se2p_far *far, const se2p_call *call, size_t array)
{
    se2p_add_sphere_mean(far->grid.context, call, array);
}

const se2p_boundary se2p_periodic_boundary = {.wraps = true,
                                              .column_length = period_length,
                                              .convolve = convolve_layers,
                                              .add_mean_flow = add_periodic_mean_flow,
                                              .mean_part = SE2P_PART_FOURIER};

/* [begin column-length] */
/* The paper pads by a factor. With tails, the false images need only be z_gap away. */
static double oversampled_length(const se2p_parameters *parameters, double steps, double planes)
{
    const double unpadded = fmax(ceil(steps), parameters->support);
    return se2p_smooth_length(fmax(planes, parameters->oversampling * unpadded));
}

static double length_with_gap(const se2p_parameters *parameters, double steps, double planes)
{
    return se2p_fast_length(fmax(planes, steps + parameters->z_gap / parameters->spacing[2]));
}
/* [end column-length] */

/* The paper leaves k = 0 to the Chebyshev step. */
static void convolve_padded(se2p_columns *columns)
{
    convolve_layers(columns);
    se2p_mean_column_clear(columns);
}

static se2p_status prepare_zero_mode(se2p_far *far)
{
    return se2p_zero_mode_prepare(&far->zero_mode, far->grid.context, &far->heights);
}

static void add_zero_mode(const se2p_far *far, const se2p_call *call, size_t array)
{
    se2p_zero_mode_apply(&far->zero_mode, far->grid.context, call, array);
}

const se2p_boundary se2p_padded_boundary = {.column_length = oversampled_length,
                                            .draw_in = se2p_draw_in_targets,
                                            .prepare = prepare_zero_mode,
                                            .convolve = convolve_padded,
                                            .add_mean_flow = add_zero_mode,
                                            .mean_part = SE2P_PART_ZERO};

/* [begin free-columns] */
/* The tails have been collected, since the convolution overwrites the sources. */
static void convolve_with_tails(se2p_columns *columns, const se2p_tails *tails)
{
    for (size_t i = 0; i < columns->grid->layer_count; i++) {
        const se2p_layer *layer = &se2p_layers(columns->grid)[i];
        const se2p_mean_moments moments = se2p_mean_column_moments(columns, layer);
        se2p_convolve_layer(columns, layer);
        se2p_mean_column_correct(columns, layer, &moments);
        se2p_tails_add(tails, columns, i);
    }
}

static void convolve_free(se2p_columns *columns)
{
    se2p_tails tails;
    se2p_tails_collect(&tails, columns);
    convolve_with_tails(columns, &tails);
}
/* [end free-columns] */

static void add_free_mean_flow(const se2p_far *far, const se2p_call *call, size_t array)
{
    se2p_add_mean_flow(&far->grid, call, array);
}

const se2p_boundary se2p_free_boundary = {.cuts_layers = true,
                                          .has_tails = true,
                                          .column_length = length_with_gap,
                                          .draw_in = se2p_draw_in_targets,
                                          .convolve = convolve_free,
                                          .add_mean_flow = add_free_mean_flow,
                                          .mean_part = SE2P_PART_FOURIER};

/* [begin wall-columns] */
static void reflect(se2p_columns *columns, se2p_tails *tails)
{
    se2p_wall_layers_join(columns);
    se2p_tails_collect(tails, columns);
    se2p_wall_layers_mirror(columns, tails);
    se2p_wall_reflect_tails(tails, columns);
}

static void convolve_above_wall(se2p_columns *columns)
{
    se2p_tails tails;
    reflect(columns, &tails);
    convolve_with_tails(columns, &tails);
    se2p_wall_layers_finish(columns);
}
/* [end wall-columns] */

const se2p_boundary se2p_wall_boundary = {.cuts_layers = true,
                                          .has_tails = true,
                                          .column_length = length_with_gap,
                                          .draw_in = se2p_lower_distant_points,
                                          .convolve = convolve_above_wall,
                                          .add_mean_flow = add_free_mean_flow,
                                          .mean_part = SE2P_PART_FOURIER};

static void convolve_in_channel(se2p_columns *columns)
{
    se2p_tails tails;
    se2p_remainder remainder;
    reflect(columns, &tails);
    se2p_remainder_collect(&remainder, &tails, columns);
    convolve_with_tails(columns, &tails);
    se2p_remainder_add(&remainder, &tails, columns);
    se2p_wall_layers_finish(columns);
}

static void add_channel_mean_flow(const se2p_far *far, const se2p_call *call, size_t array)
{
    se2p_add_mean_flow(&far->grid, call, array);
    se2p_cancel_net_flux(far->grid.context, call, array);
}

const se2p_boundary se2p_channel_boundary = {.cuts_layers = true,
                                             .has_tails = true,
                                             .column_length = length_with_gap,
                                             .convolve = convolve_in_channel,
                                             .add_mean_flow = add_channel_mean_flow,
                                             .mean_part = SE2P_PART_FOURIER};

const se2p_boundary se2p_periodic_patch_boundary = {
    .wraps = true, .column_length = period_length, .convolve = convolve_layers};

const se2p_boundary se2p_patch_boundary = {
    .cuts_layers = true, .column_length = length_with_gap, .convolve = convolve_layers};

static void convolve_patch_at_wall(se2p_columns *columns)
{
    se2p_wall_layers_join(columns);
    se2p_wall_layers_mirror(columns, NULL);
    convolve_layers(columns);
    se2p_wall_layers_finish(columns);
}

const se2p_boundary se2p_wall_patch_boundary = {
    .cuts_layers = true, .column_length = length_with_gap, .convolve = convolve_patch_at_wall};
