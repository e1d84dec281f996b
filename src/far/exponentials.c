#include "far/exponentials.h"

#include <math.h>

enum { BATCH = SE2P_COLUMN_BATCH };

void se2p_decay_init(se2p_decay *decay, const se2p_columns *columns)
{
    const double h = columns->grid->context->parameters.spacing[2];
    double rate[BATCH], growth[BATCH], log_slope[BATCH];
    for (int i = 0; i < BATCH; i++) {
        decay->kx[i] = columns->kx[i];
        decay->ky[i] = columns->ky[i];
        const double k = sqrt(se2p_square(decay->kx[i]) + se2p_square(decay->ky[i]));
        decay->k[i] = k > 0 ? k : columns->lowest;
        decay->weight[i] = k > 0 ? columns->factor[i] : 0;
        rate[i] = decay->k[i] * h;
        decay->loss[2 * i] = decay->loss[2 * i + 1] = -expm1(-rate[i]);
    }
    se2p_window_growth(&columns->grid->window, rate, growth, log_slope);
    for (int i = 0; i < BATCH; i++) {
        decay->weight[i] /= se2p_square(2 * decay->k[i] * growth[i]);
        decay->shift[i] = h * log_slope[i];
    }
}

se2p_move se2p_move_by(const se2p_decay *decay, double distance)
{
    se2p_move move;
    for (int i = 0; i < BATCH; i++) {
        move.factor[i] = exp(-decay->k[i] * distance);
        move.distance[i] = distance;
    }
    return move;
}

/* [begin tail-images] */
/* A geometric series, and its derivative. */
se2p_move se2p_cancel_images(const se2p_decay *decay, double gap, double period)
{
    se2p_move move;
    for (int i = 0; i < BATCH; i++) {
        const double rest = -expm1(-decay->k[i] * period);
        move.factor[i] = -exp(-decay->k[i] * gap) / rest;
        move.distance[i] = gap + period * (1 - rest) / rest;
    }
    return move;
}
/* [end tail-images] */

/* Moving multiplies both by the factor, and adds the first times the distance to the second. */
static void add_moved(const se2p_move *move, const se2p_modes *first, const se2p_modes *second,
                      se2p_modes *to_first, se2p_modes *to_second)
{
    for (int c = 0; c < SE2P_FIELDS; c++)
        for (int i = 0; i < BATCH; i++) {
            to_first->v[c][i] += move->factor[i] * first->v[c][i];
            to_second->v[c][i] +=
                move->factor[i] * (second->v[c][i] + move->distance[i] * first->v[c][i]);
        }
}

void se2p_add_moved_moments(se2p_moments *to, const se2p_moments *from, const se2p_move *move)
{
    add_moved(move, &from->plain, &from->weighted, &to->plain, &to->weighted);
}

void se2p_add_moved_tail(se2p_tail *to, const se2p_tail *from, const se2p_move *move)
{
    add_moved(move, &from->slope, &from->value, &to->slope, &to->value);
}

/* Planes [begin, end), counted from the face where a flow in this direction enters the layer. */
static se2p_run run_from_entry(const se2p_columns *columns, const se2p_layer *layer,
                               se2p_direction direction, size_t begin, size_t end, int field)
{
    const size_t plane = direction == SE2P_UP ? begin : layer->planes - 1 - begin;
    se2p_run run = se2p_columns_run(columns, layer, plane, end - begin, field);
    run.stride *= direction;
    return run;
}

void se2p_leaving_moments(const se2p_decay *decay, const se2p_columns *columns,
                          const se2p_layer *layer, se2p_direction direction, size_t depth,
                          se2p_moments *moments)
{
    const se2p_context *context = columns->grid->context;
    const size_t begin = layer->planes - se2p_smaller(depth, layer->planes);
    const double h = context->parameters.spacing[2];
    *moments = (se2p_moments){0};
    for (int c = 0; layer->holds & SE2P_HAS_SOURCES && c < context->kernel->spread.fields; c++) {
        se2p_complex *plain = moments->plain.v[c], *weighted = moments->weighted.v[c];
        context->simd->sum_decaying(
            run_from_entry(columns, layer, direction, begin, layer->planes, c), decay->loss,
            (double *)plain, (double *)weighted);
        for (int i = 0; i < BATCH; i++)
            weighted[i] = h * weighted[i] + decay->shift[i] * plain[i];
    }
    /* Of g, only the plain moment is ever read. */
    const double faxen = se2p_common_source_faxen(context->kernel);
    for (int i = 0; i < BATCH && faxen != 0; i++)
        moments->plain.v[SE2P_SCALAR][i] +=
            faxen * se2p_force_divergence(decay, direction, &moments->plain, i);
}

se2p_complex se2p_force_divergence(const se2p_decay *decay, se2p_direction direction,
                                   const se2p_modes *sources, int i)
{
    return se2p_times_i(decay->kx[i] * sources->v[0][i] + decay->ky[i] * sources->v[1][i]) -
           direction * decay->k[i] * sources->v[2][i];
}

/* [begin tail-residue] */
/* The residue of N(l) exp(l z) / (k^2 - l^2)^2 at l = -s k, with s the direction. There
 * N = grad div, and s N' is what stands beside it below. */
void se2p_stokes_tail(const se2p_decay *decay, se2p_direction direction,
                      const se2p_moments *moments, se2p_tail *tail)
{
    const se2p_modes *plain = &moments->plain;
    for (int i = 0; i < BATCH; i++) {
        const double k = decay->k[i], s = direction, weight = decay->weight[i];
        const se2p_complex divergence = se2p_force_divergence(decay, direction, plain, i);
        const se2p_complex potential =
            se2p_force_divergence(decay, direction, &moments->weighted, i) + divergence / k +
            s * plain->v[2][i] + k * plain->v[SE2P_SCALAR][i];
        for (int c = 0; c < 2; c++) {
            const double wave = weight * (c == 0 ? decay->kx[i] : decay->ky[i]);
            tail->value.v[c][i] = wave * se2p_times_i(potential) + 2 * k * weight * plain->v[c][i];
            tail->slope.v[c][i] = wave * se2p_times_i(divergence);
        }
        tail->value.v[2][i] = weight * (s * (divergence - k * potential) + 2 * k * plain->v[2][i]);
        tail->slope.v[2][i] = -s * k * weight * divergence;
        tail->value.v[SE2P_SCALAR][i] = -2 * k * weight * divergence;
        tail->slope.v[SE2P_SCALAR][i] = (se2p_complex){0, 0};
    }
}
/* [end tail-residue] */

void se2p_add_entering_tail(const se2p_decay *decay, const se2p_columns *columns,
                            const se2p_layer *layer, se2p_direction direction, size_t depth,
                            const se2p_tail *tail)
{
    const se2p_context *context = columns->grid->context;
    const size_t end = se2p_smaller(depth, layer->planes);
    se2p_tail on_grid;
    for (int c = 0; c < context->kernel->gathered.fields; c++)
        for (int i = 0; i < BATCH; i++) {
            on_grid.value.v[c][i] = tail->value.v[c][i] + decay->shift[i] * tail->slope.v[c][i];
            on_grid.slope.v[c][i] = context->parameters.spacing[2] * tail->slope.v[c][i];
        }
    /* The pressure is a plain exponential. */
    const double faxen = se2p_common_target_faxen(context->kernel);
    for (int i = 0; i < BATCH && faxen != 0; i++) {
        const se2p_complex p = faxen * tail->value.v[SE2P_SCALAR][i];
        on_grid.value.v[0][i] += decay->kx[i] * se2p_times_i(p);
        on_grid.value.v[1][i] += decay->ky[i] * se2p_times_i(p);
        on_grid.value.v[2][i] -= direction * decay->k[i] * p;
    }
    for (int c = 0; c < context->kernel->gathered.fields; c++)
        context->simd->add_decaying(run_from_entry(columns, layer, direction, 0, end, c),
                                    decay->loss, (const double *)on_grid.value.v[c],
                                    (const double *)on_grid.slope.v[c]);
}
