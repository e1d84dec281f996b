#include "far/far.h"
#include "far/bands.h"

#include "far/mean_flow.h"
#include "far/planes.h"
#include "far/slabs.h"
#include "far/tails.h"
#include "support/error.h"

enum { BATCHES_PER_TURN = 8 };

static const se2p_placement *target_placement(const se2p_far *far)
{
    return far->grid.context->problem.mutual ? &far->sources : &far->separate_targets;
}

se2p_status se2p_far_prepare(se2p_far *far, const se2p_context *context, bool new_parameters,
                             const se2p_call *call)
{
    const se2p_problem *problem = &context->problem;
    se2p_grid *grid = &far->grid;
    SE2P_TRY(se2p_grid_build(grid, context, &far->heights, new_parameters));
    if (context->boundary->prepare)
        SE2P_TRY(context->boundary->prepare(far));
    se2p_lap(call->times, SE2P_TIME_TABLES);
    SE2P_TRY(se2p_placement_build(&far->sources, grid, &problem->sources,
                                  problem->mutual ? SE2P_HAS_BOTH : SE2P_HAS_SOURCES));
    if (!problem->mutual)
        SE2P_TRY(se2p_placement_build(&far->separate_targets, grid, &problem->targets,
                                      SE2P_HAS_TARGETS));
    SE2P_TRY(se2p_agree(problem->ranks));
    se2p_mark_layers(grid);
    se2p_lap(call->times, SE2P_TIME_SORT);
    return SE2P_OK;
}

/* A thread's stages follow each other in the same space. */
static size_t thread_bytes(const se2p_grid *grid)
{
    se2p_arena for_columns = se2p_columns_lay_out(grid, NULL, (se2p_arena){0}).rest;
    se2p_tails_lay_out(grid, &for_columns);
    return se2p_larger(se2p_larger(for_columns.used, SE2P_BATCH_BYTES),
                       se2p_planes_scratch_bytes(grid));
}

static se2p_slabs lay_out(const se2p_grid *grid, se2p_arena *arena)
{
    const se2p_layout *layout = &grid->layout;
    se2p_slabs slabs = {.grid = grid,
                        .ring = {NULL, (size_t)layout->block_pitch, (size_t)layout->plane_pitch,
                                 (int)layout->ring_planes},
                        .thread_bytes = thread_bytes(grid)};
    slabs.spectrum =
        se2p_arena_take(arena, se2p_spectrum_line(grid, grid->planes, 0), sizeof(se2p_complex));
    const size_t rings = (size_t)fmax(layout->bands, 1), ring_planes = (size_t)slabs.ring.planes;
    slabs.overlaps = se2p_arena_take(arena, se2p_spectrum_line(grid, (rings - 1) * ring_planes, 0),
                                     sizeof(se2p_complex));
    slabs.ring.data =
        se2p_arena_take(arena, rings * ring_planes * slabs.ring.plane_pitch, sizeof(double));
    slabs.transpose = se2p_transpose_lay_out(grid, arena);
    slabs.thread_scratch =
        se2p_arena_take(arena, (size_t)grid->context->threads, slabs.thread_bytes);
    return slabs;
}

size_t se2p_far_scratch_bytes(const se2p_far *far)
{
    se2p_arena arena = {0};
    lay_out(&far->grid, &arena);
    return se2p_larger(arena.used, se2p_larger(se2p_mean_flow_scratch_bytes(&far->grid),
                                               se2p_zero_mode_scratch_bytes(far->grid.context)));
}

se2p_status se2p_far_plan_transforms(se2p_far *far, const se2p_fft_settings *settings,
                                     bool new_parameters, se2p_arena scratch)
{
    const se2p_slabs slabs = lay_out(&far->grid, &scratch);
    SE2P_TRY(se2p_planes_plan(&far->grid, settings, se2p_thread_arena(&slabs, 0)));
    return se2p_columns_plan(&far->grid, settings, new_parameters, se2p_thread_arena(&slabs, 0));
}

/* Run by every thread of the team. */
static void convolve_spectrum(const se2p_slabs *slabs)
{
    const se2p_grid *grid = slabs->grid;
    se2p_columns columns =
        se2p_columns_lay_out(grid, slabs->spectrum, se2p_thread_arena(slabs, se2p_thread_number()));
#pragma omp for schedule(dynamic, BATCHES_PER_TURN)
    for (size_t first = 0; first < grid->columns; first += SE2P_COLUMN_BATCH) {
        se2p_columns_select(&columns, first);
        if (!se2p_cancelled(slabs->call->reporter))
            grid->context->boundary->convolve(&columns);
    }
    if (se2p_thread_number() == 0) {
        se2p_times *times = slabs->call->times;
        se2p_lap(times, SE2P_TIME_SCALE);
        times->seconds[SE2P_TIME_SCALE] -= columns.transform_seconds;
        times->seconds[SE2P_TIME_TRANSFORM] += columns.transform_seconds;
    }
}

void se2p_far_apply(const se2p_far *far, const se2p_call *call)
{
    const se2p_placement *targets = target_placement(far);
    se2p_arena arena = call->scratch;
    se2p_slabs slabs = lay_out(&far->grid, &arena);
    slabs.call = call;
    const bool bands = far->grid.layout.bands > 0;
    /* [begin far-pipeline] */
    SE2P_PARALLEL(far->grid.context->threads)
    for (size_t array = 0; array < call->arrays; array++) {
        (bands ? se2p_bands_to_spectrum : se2p_points_to_spectrum)(&slabs, &far->sources,
                                                                   call->strengths[array]);
        convolve_spectrum(&slabs);
        (bands ? se2p_spectrum_to_bands : se2p_spectrum_to_points)(&slabs, targets,
                                                                   call->results[array]);
    }
    /* [end far-pipeline] */
}

void se2p_far_release(se2p_far *far)
{
    se2p_buffer_release(&far->heights.intervals);
    se2p_grid_release(&far->grid);
    se2p_placement_release(&far->sources);
    se2p_placement_release(&far->separate_targets);
    se2p_zero_mode_release(&far->zero_mode);
}
