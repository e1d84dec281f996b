#include "far/tails.h"

#include <math.h>

se2p_entering *se2p_tails_lay_out(const se2p_grid *grid, se2p_arena *arena)
{
    return se2p_arena_take(arena, grid->layer_count, sizeof(se2p_entering));
}

/* Leaves in `passing` the moments of all sources, about the last face. */
static void sweep(se2p_tails *tails, const se2p_columns *columns, se2p_direction direction,
                  se2p_moments *passing)
{
    const se2p_grid *grid = columns->grid;
    const se2p_decay *decay = &tails->decay;
    const double h = grid->context->parameters.spacing[2];
    for (size_t step = 0; step < grid->layer_count; step++) {
        const size_t index = direction == SE2P_UP ? step : grid->layer_count - 1 - step;
        const se2p_layer *layer = &se2p_layers(grid)[index];
        se2p_moments arriving = {0}, leaving;
        se2p_leaving_moments(decay, columns, layer, direction, tails->depth, &leaving);
        if (step > 0) {
            const se2p_layer *lower = direction == SE2P_UP ? layer - 1 : layer;
            const se2p_move between =
                se2p_move_by(decay, lower[1].low - lower->low - (double)(lower->planes - 1) * h);
            se2p_add_moved_moments(&arriving, passing, &between);
        }
        *passing = leaving;
        if (step > 0) {
            const se2p_move through = se2p_move_by(decay, (double)(layer->planes - 1) * h);
            se2p_add_moved_moments(passing, &arriving, &through);
        }
        if (layer->transform) {
            const double length = (double)se2p_columns_transform(columns, layer)->fft.shape.length;
            const se2p_move images =
                se2p_cancel_images(decay, (length - (double)layer->planes + 1) * h, length * h);
            se2p_add_moved_moments(&arriving, &leaving, &images);
        }
        se2p_entering *entering = &tails->entering[index];
        se2p_stokes_tail(decay, direction, &arriving,
                         direction == SE2P_UP ? &entering->up : &entering->down);
    }
}

void se2p_tails_collect(se2p_tails *tails, const se2p_columns *columns)
{
    const se2p_grid *grid = columns->grid;
    const se2p_parameters *parameters = &grid->context->parameters;
    const double h = parameters->spacing[2];
    /* Tails matter up to `reach`, and are used from z_gap on; in a wall layer, from 0. */
    const double reach = tails->reach = -log(parameters->z_accuracy) / columns->lowest;
    tails->active = reach > parameters->z_gap;
    if (!tails->active)
        return;
    const double inside = grid->layout.wall_layers > 0 ? reach : reach - parameters->z_gap;
    tails->depth = (size_t)fmin(inside / h + parameters->support, (double)grid->planes);
    se2p_arena arena = columns->rest;
    tails->entering = se2p_tails_lay_out(grid, &arena);
    se2p_decay_init(&tails->decay, columns);
    sweep(tails, columns, SE2P_UP, &tails->upward);
    sweep(tails, columns, SE2P_DOWN, &tails->downward);
}

void se2p_tails_add(const se2p_tails *tails, const se2p_columns *columns, size_t index)
{
    const se2p_layer *layer = &se2p_layers(columns->grid)[index];
    if (!tails->active || !(layer->holds & SE2P_HAS_TARGETS))
        return;
    const se2p_entering *entering = &tails->entering[index];
    se2p_add_entering_tail(&tails->decay, columns, layer, SE2P_UP, tails->depth, &entering->up);
    se2p_add_entering_tail(&tails->decay, columns, layer, SE2P_DOWN, tails->depth, &entering->down);
}
