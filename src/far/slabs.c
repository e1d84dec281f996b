#include "far/slabs.h"

#include "far/planes.h"

#include <string.h>

void se2p_slabs_lap(const se2p_slabs *slabs, se2p_stage stage)
{
    if (se2p_thread_number() == 0)
        se2p_lap(slabs->call->times, stage);
}

void se2p_slabs_clear(const se2p_slabs *slabs, void *plane, size_t bytes)
{
    if (!se2p_cancelled(slabs->call->reporter))
        memset(plane, 0, bytes);
}

se2p_gridding se2p_describe_gridding(const se2p_slabs *slabs, const se2p_placement *placement,
                                     bool forward)
{
    const se2p_context *context = slabs->grid->context;
    const se2p_kernel *kernel = context->kernel;
    const double *h = context->parameters.spacing;
    return (se2p_gridding){.kernel = kernel,
                           .shape = forward ? kernel->spread : kernel->gathered,
                           .radii = (forward ? kernel->source_radii : kernel->target_radii).each,
                           .per_step = {1 / h[0], 1 / h[1], 1 / h[2]},
                           .per_unit = {1, 1, 1, 1 / se2p_scalar_unit(slabs->grid)},
                           .window = &slabs->grid->window.table,
                           .points = placement->points.data,
                           .stored = placement->windows.data,
                           .stored_pitch = placement->window_doubles,
                           .ring = slabs->ring,
                           .scratch = se2p_thread_arena(slabs, se2p_thread_number()).block};
}

/* The slabs that are spread or gathered between two turns of transforms, and their planes. */
typedef struct {
    size_t first_slab, last_slab, last_plane;
    size_t first_point, points;
} slab_round;

static slab_round round_from(const se2p_grid *grid, const se2p_placement *placement, size_t plane)
{
    const size_t end = se2p_smaller(plane + (size_t)grid->layout.round_planes, grid->planes);
    const size_t first = plane / placement->slab_planes,
                 last = (end - 1) / placement->slab_planes + 1;
    const size_t point = se2p_bin_start(placement, first, 0, 0);
    return (slab_round){first, last, end, point, se2p_bin_start(placement, last, 0, 0) - point};
}

static size_t points_before_row(const se2p_placement *placement, const slab_round *now, size_t row)
{
    size_t count = 0;
    for (size_t slab = now->first_slab; slab < now->last_slab; slab++)
        for (size_t chunk = 0; chunk < placement->chunks; chunk++)
            count += se2p_bin_start(placement, slab, chunk, row) -
                     se2p_bin_start(placement, slab, chunk, 0);
    return count;
}

/* The row before which the windows of the earlier threads' shares of the points start. */
static size_t first_row(const se2p_placement *placement, const slab_round *now, int thread)
{
    const size_t wanted = now->points * (size_t)thread / (size_t)se2p_team_size();
    size_t low = thread < se2p_team_size() ? 0 : placement->rows, high = placement->rows;
    while (thread > 0 && low < high) {
        const size_t middle = (low + high) / 2;
        if (points_before_row(placement, now, middle) < wanted)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

/* Each thread clips every window to its territory, so no two threads add to one node. */
static int territory_start(const se2p_placement *placement, const slab_round *now, int support,
                           int thread)
{
    const int reach = thread == 0 ? 0 : thread < se2p_team_size() ? support / 2 - 1 : support;
    return (int)se2p_round_up(first_row(placement, now, thread) + (size_t)reach, SE2P_TILE_ROWS);
}

static void spread_round(const se2p_loops *loops, const se2p_gridding *job,
                         const se2p_placement *sources, const slab_round *now,
                         const double *strengths)
{
    const int thread = se2p_thread_number(), support = job->window->support;
    const se2p_territory own = {territory_start(sources, now, support, thread),
                                territory_start(sources, now, support, thread + 1)};
    const size_t begin = own.begin < support ? 0 : (size_t)(own.begin - support + 1);
    const size_t end = se2p_smaller((size_t)own.end, sources->rows);
    for (size_t slab = now->first_slab; own.begin < own.end && slab < now->last_slab; slab++)
        for (size_t chunk = 0; chunk < sources->chunks; chunk++)
            loops->spread(job, se2p_bin_start(sources, slab, chunk, begin),
                          se2p_bin_start(sources, slab, chunk, end), strengths, own);
}

static void gather_round(const se2p_loops *loops, const se2p_gridding *job,
                         const se2p_placement *targets, const slab_round *now, double *results)
{
    const size_t thread = (size_t)se2p_thread_number(), threads = (size_t)se2p_team_size();
    const size_t begin = now->first_point + now->points * thread / threads;
    const size_t end = now->first_point + now->points * (thread + 1) / threads;
    for (size_t slab = now->first_slab; slab < now->last_slab; slab++)
        for (size_t chunk = 0; chunk < targets->chunks; chunk++) {
            const size_t first = se2p_larger(begin, se2p_bin_start(targets, slab, chunk, 0));
            const size_t last = se2p_smaller(end, se2p_bin_start(targets, slab, chunk + 1, 0));
            if (first < last)
                loops->gather(job, first, last, results);
        }
}

static size_t planes_holding(const se2p_grid *grid, size_t begin, size_t end, int what)
{
    size_t count = 0;
    for (size_t plane = begin; plane < end; plane++)
        count += se2p_plane_holds(grid, plane, what);
    return count;
}

/* The halves of a plane's transform, in the order that they are taken. */
enum { FIRST_HALF = 1, SECOND_HALF = 2, BOTH_HALVES = 3 };

static void transform_plane(const se2p_slabs *slabs, size_t index, bool forward, int halves,
                            se2p_shipment shipment)
{
    const se2p_grid *grid = slabs->grid;
    const se2p_ring *ring = &slabs->ring;
    const se2p_arena scratch = se2p_thread_arena(slabs, se2p_thread_number());
    double *plane = ring->data + index % (size_t)ring->planes * ring->plane_pitch;
    se2p_complex *modes = slabs->spectrum + se2p_spectrum_line(grid, index, 0);
    if (halves & FIRST_HALF && forward)
        se2p_plane_to_half(grid, plane, scratch);
    else if (halves & FIRST_HALF)
        se2p_modes_to_half(grid, modes, scratch);
    if (halves != BOTH_HALVES)
        ((halves == FIRST_HALF) == forward ? se2p_move_strip : se2p_move_rows)(
            grid, &slabs->transpose, shipment, forward, scratch);
    if (halves & SECOND_HALF && forward)
        se2p_half_to_modes(grid, modes, scratch);
    else if (halves & SECOND_HALF)
        se2p_half_to_plane(grid, plane, scratch);
}

/* Planes without sources get zeros in the spectrum, and planes without targets are left out. They
 * go to whichever thread is free, which evens out the work that came before. Ends with a barrier.
 */
static void take_halves(const se2p_slabs *slabs, size_t begin, size_t end, bool forward, int halves,
                        se2p_shipment shipment)
{
    const se2p_grid *grid = slabs->grid;
    const int holds = forward ? SE2P_HAS_SOURCES : SE2P_HAS_TARGETS;
#pragma omp for schedule(dynamic)
    for (size_t index = begin; index < end; index++) {
        shipment.place = halves == BOTH_HALVES ? 0 : planes_holding(grid, begin, index, holds);
        if (se2p_plane_holds(grid, index, holds) && !se2p_cancelled(slabs->call->reporter))
            transform_plane(slabs, index, forward, halves, shipment);
        else if (forward && halves & SECOND_HALF)
            se2p_slabs_clear(slabs, slabs->spectrum + se2p_spectrum_line(grid, index, 0),
                             se2p_spectrum_line(grid, 1, 0) * sizeof *slabs->spectrum);
    }
    se2p_slabs_lap(slabs, SE2P_TIME_TRANSFORM);
}

/* Even a cancelled rank takes part in every exchange. */
static void transform_planes(const se2p_slabs *slabs, size_t begin, size_t end, bool forward)
{
    const se2p_grid *grid = slabs->grid;
    const se2p_kernel *kernel = grid->context->kernel;
    se2p_shipment shipment = {.fields = (forward ? kernel->spread : kernel->gathered).fields};
    if (!grid->context->problem.ranks) {
        take_halves(slabs, begin, end, forward, BOTH_HALVES, shipment);
        return;
    }
    size_t last = begin;
    do { /* at least once, for the barrier */
        const size_t first = last;
        last = se2p_smaller(first + slabs->transpose.planes, end);
        shipment.planes =
            planes_holding(grid, first, last, forward ? SE2P_HAS_SOURCES : SE2P_HAS_TARGETS);
        take_halves(slabs, first, last, forward, FIRST_HALF, shipment);
        if (se2p_thread_number() == 0 && shipment.planes > 0)
            se2p_transpose_planes(grid, &slabs->transpose, shipment, forward);
        se2p_slabs_lap(slabs, SE2P_TIME_EXCHANGE);
#pragma omp barrier
        take_halves(slabs, first, last, forward, SECOND_HALF, shipment);
    } while (last < end);
}

/* [begin ring] */
/* No later point reaches the planes of a slab once it is spread, so they leave the ring. */
void se2p_points_to_spectrum(const se2p_slabs *slabs, const se2p_placement *sources,
                             const double *strengths)
{
    const se2p_grid *grid = slabs->grid;
    const se2p_gridding job = se2p_describe_gridding(slabs, sources, true);
#pragma omp for schedule(static, 1)
    for (int plane = 0; plane < job.ring.planes; plane++)
        se2p_slabs_clear(slabs, job.ring.data + plane * job.ring.plane_pitch,
                         job.ring.plane_pitch * sizeof(double));
    size_t done = 0;
    for (size_t plane = 0; plane < grid->planes; plane += (size_t)grid->layout.round_planes) {
        const slab_round now = round_from(grid, sources, plane);
        if (now.points > 0 && !se2p_cancelled(slabs->call->reporter)) {
            spread_round(se2p_gridding_loops(grid->context), &job, sources, &now, strengths);
            se2p_slabs_lap(slabs, SE2P_TIME_SPREAD);
        }
        /* Other threads may still be spreading this round. */
        const size_t finished = grid->layout.lag_planes > 0 ? plane : now.last_plane;
        transform_planes(slabs, done, finished, true);
        done = finished;
        se2p_report(slabs->call->reporter, "spreading",
                    (double)now.last_plane / (double)grid->planes);
    }
    transform_planes(slabs, done, grid->planes, true);
}
/* [end ring] */

void se2p_spectrum_to_points(const se2p_slabs *slabs, const se2p_placement *targets,
                             double *results)
{
    const se2p_grid *grid = slabs->grid;
    const se2p_context *context = grid->context;
    const se2p_gridding job = se2p_describe_gridding(slabs, targets, false);
    const size_t overhang = (size_t)context->parameters.support - 1;
    size_t ready = 0;
    for (size_t plane = 0; plane < grid->planes; plane += (size_t)grid->layout.round_planes) {
        const slab_round now = round_from(grid, targets, plane);
        if (planes_holding(grid, plane, now.last_plane, SE2P_HAS_TARGETS) == 0)
            continue;
        const size_t needed = se2p_smaller(now.last_plane + overhang, grid->planes);
        if (ready < needed)
            transform_planes(slabs, se2p_larger(ready, plane), needed, false);
        if (!se2p_cancelled(slabs->call->reporter))
            gather_round(se2p_gridding_loops(context), &job, targets, &now, results);
        se2p_slabs_lap(slabs, SE2P_TIME_GATHER);
        ready = se2p_smaller(needed + (size_t)grid->layout.lag_planes, grid->planes);
        transform_planes(slabs, needed, ready, false);
        se2p_report(slabs->call->reporter, "gathering", (double)ready / (double)grid->planes);
    }
}
