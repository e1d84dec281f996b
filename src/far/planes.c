/* Neighbouring doubles of a row are taken as one complex number, so that a complex transform in x
 * does two real lines. Only the kx inside the band go on to the transform in y.
 *
 * A skewed cell keeps the same rectangular grid. A wave in x then comes back with a phase after one
 * period in y, so the halo in y stays apart until that phase has been taken out.
 *
 * Planes of floats keep that halo too, and pass through doubles a run at a time. */
#include "far/planes.h"

#include "support/error.h"

#include <string.h>

/* RUN: the doubles of a row that one batch takes. MARGIN: the numbers that a vector may reach
 * beyond either end of a line. */
enum { BLOCK = SE2P_BLOCK, BATCH = SE2P_COLUMN_BATCH, RUN = 2 * BATCH, MARGIN = BLOCK / 2 };

typedef struct {
    const se2p_grid *grid;
    const se2p_simd *simd;
    double *plane;
    double *widened; /* null, or one run of a plane of floats */
    size_t fields, block_pitch, halo;
    bool keeps_halo;    /* in y, through the transform in x */
    size_t period;      /* doubles of a row that are transformed */
    size_t rows;        /* modes in x */
    se2p_complex *half; /* [y][field][kx] */
    size_t half_pitch;
    se2p_complex *work, *lines;
    size_t line_pitch;
} workspace;

/* An odd number of cache lines: strides of a power of two crowd the cache's sets. */
static size_t odd_pitch(size_t least)
{
    return se2p_round_up(least, MARGIN) | MARGIN;
}

typedef enum { IN_X, IN_Y } transform_step;

static workspace lay_out(const se2p_grid *grid, transform_step which, double *plane, int fields,
                         se2p_arena *arena)
{
    const size_t longer = se2p_larger(grid->ny, grid->nx);
    const size_t halo = (size_t)grid->context->parameters.support - 1;
    const bool in_floats = grid->context->parameters.gridding == SE2P_SINGLE;
    const bool keeps_halo = grid->skew != 0 || grid->context->problem.ranks || in_floats;
    const size_t lines = which == IN_X ? grid->strip.lines : grid->ny;
    const size_t rows = which == IN_X ? grid->all_rows : grid->row_count;
    workspace at = {.grid = grid,
                    .simd = grid->context->simd,
                    .plane = plane,
                    .fields = (size_t)fields,
                    .block_pitch = (size_t)grid->layout.block_pitch,
                    .halo = halo,
                    .keeps_halo = keeps_halo,
                    .period = (size_t)fields * (lines + (keeps_halo ? halo : 0)),
                    .rows = rows,
                    .half_pitch = odd_pitch(se2p_round_up(rows, BATCH)),
                    .line_pitch = odd_pitch(longer + MARGIN)};
    at.work = se2p_arena_take(arena, BATCH * longer + MARGIN, sizeof(se2p_complex));
    at.lines = se2p_arena_take(arena, BATCH * at.line_pitch, sizeof(se2p_complex));
    at.half = se2p_arena_take(arena, (se2p_round_up(at.period, RUN)) * at.half_pitch,
                              sizeof(se2p_complex));
    if (in_floats)
        at.widened = se2p_arena_take(arena, 2 * at.block_pitch, sizeof(double));
    return at;
}

size_t se2p_planes_scratch_bytes(const se2p_grid *grid)
{
    se2p_arena arenas[2] = {{0}};
    for (transform_step which = IN_X; which <= IN_Y; which++)
        lay_out(grid, which, NULL, se2p_grid_fields(grid->context->kernel), &arenas[which]);
    return se2p_larger(arenas[IN_X].used, arenas[IN_Y].used);
}

se2p_half_plane se2p_half_of_strip(const se2p_grid *grid, int fields, se2p_arena scratch)
{
    const workspace at = lay_out(grid, IN_X, NULL, fields, &scratch);
    return (se2p_half_plane){at.half, at.period, at.half_pitch};
}

se2p_half_plane se2p_half_of_rows(const se2p_grid *grid, int fields, se2p_arena scratch)
{
    const workspace at = lay_out(grid, IN_Y, NULL, fields, &scratch);
    return (se2p_half_plane){at.half, at.period, at.half_pitch};
}

se2p_status se2p_planes_plan(se2p_grid *grid, const se2p_fft_settings *settings, se2p_arena scratch)
{
    const workspace at =
        lay_out(grid, IN_X, NULL, se2p_grid_fields(grid->context->kernel), &scratch);
    const se2p_fft_shape in_y = {grid->ny, at.line_pitch}, in_x = {grid->nx, at.line_pitch};
    SE2P_TRY(se2p_fft_plan(&grid->x_fft, in_x, settings, at.work, at.lines));
    return se2p_fft_plan(&grid->y_fft, in_y, settings, at.work, at.lines);
}

/* That double of row 0. */
static double *in_plane(const workspace *at, size_t place)
{
    return at->plane + place / BLOCK * at->block_pitch + place % BLOCK;
}

static inline __attribute__((always_inline)) void add_doubles(double *to, const double *from,
                                                              size_t count)
{
    if (count == 1)
        *to += *from;
#pragma GCC unroll 4
    for (size_t i = 0; i + 1 < count; i += 2)
        *(se2p_complex *)(to + i) += *(const se2p_complex *)(from + i);
}

/* Moves the halo in y, `step` doubles of each row at a time, home or back out. It goes home from
 * the far end, since a window may wrap more than once. */
static inline __attribute__((always_inline)) void move_halo_by(const workspace *at, size_t step,
                                                               bool homeward)
{
    const size_t rows = at->grid->nx + at->halo, width = se2p_round_up(at->fields * at->halo, step);
    for (size_t done = 0; done < width; done += step) {
        const size_t place = homeward ? width - step - done : done;
        double *home = in_plane(at, place), *halo = in_plane(at, at->period + place);
        for (size_t x = 0; x < rows * BLOCK; x += BLOCK)
            if (homeward)
                add_doubles(home + x, halo + x, step);
            else
                memcpy(halo + x, home + x, step * sizeof *halo);
    }
}

/* A step lies within one block at both ends, if it divides the period. */
static inline __attribute__((always_inline)) void move_halo(const workspace *at, bool homeward)
{
    if (at->period % BLOCK == 0)
        move_halo_by(at, BLOCK, homeward);
    else if (at->period % 4 == 0)
        move_halo_by(at, 4, homeward);
    else if (at->period % 2 == 0)
        move_halo_by(at, 2, homeward);
    else
        move_halo_by(at, 1, homeward);
}

static void fold_in_x(const workspace *at, double *block)
{
    const size_t period = at->grid->nx * BLOCK;
    for (size_t x = at->halo; x-- > 0;)
        add_doubles(block + x * BLOCK, block + x * BLOCK + period, BLOCK);
}

/* The row that completes the last tile is filled too. */
static void fill_in_x(const workspace *at, double *block)
{
    for (size_t x = at->grid->nx; x * BLOCK < at->block_pitch; x++)
        memcpy(block + x * BLOCK, block + (x - at->grid->nx) * BLOCK, BLOCK * sizeof *block);
}

/* Where the run from that number of a row lies in the plane. */
static double *run_in_plane(const workspace *at, size_t start)
{
    return in_plane(at, at->widened ? start / 2 : start);
}

static se2p_strided lines_in_x(const workspace *at, size_t start)
{
    return (se2p_strided){at->widened ? at->widened : in_plane(at, start), at->grid->nx, BLOCK,
                          at->block_pitch, .next = {run_in_plane(at, start + RUN), BLOCK}};
}

/* The spectrum is too large for the cache, so the modes that are copied next are prefetched. */
static se2p_strided lines_in_y(const workspace *at, size_t field, size_t first_row,
                               const se2p_complex *next_modes)
{
    return (se2p_strided){(double *)(at->half + field * at->half_pitch + first_row), at->grid->ny,
                          2 * at->fields * at->half_pitch, BLOCK, .next = {next_modes, RUN}};
}

// NOLINTBEGIN(clang-analyzer-core.N*): only an arena that measures gives null

/* Each run is cleared while it is in the cache. */
static void forward_in_x(const workspace *at)
{
    const se2p_grid *grid = at->grid;
    /* Whole vectors and batches also take numbers that are then dropped, and must be finite. */
    const size_t last_batch = se2p_round_up(at->rows, BATCH) - BATCH;
    memset(at->lines - MARGIN, 0, (BATCH * at->line_pitch + MARGIN) * sizeof *at->lines);
    size_t start = 0;
    for (; start < at->period; start += RUN) {
        const se2p_strided run = lines_in_x(at, start);
        double *stored = run_in_plane(at, start);
        if (at->widened)
            at->simd->widen((const float *)stored, grid->nx + at->halo, run.data,
                            run.data + run.second_block);
        fold_in_x(at, run.data);
        fold_in_x(at, run.data + run.second_block);
        se2p_fft_forward(&grid->x_fft, at->simd, run, at->work, at->lines);
        memset(stored, 0, (size_t)(run_in_plane(at, start + RUN) - stored) * sizeof *stored);
        for (size_t i = 0; i < BATCH; i++) {
            se2p_complex *a = at->half + (start + 2 * i) * at->half_pitch;
            memset(a + last_batch, 0, BATCH * sizeof *a);
            memset(a + last_batch + at->half_pitch, 0, BATCH * sizeof *a);
            at->simd->separate(at->lines + i * at->line_pitch, grid->nx, at->rows, a,
                               a + at->half_pitch);
        }
    }
    double *rest = run_in_plane(at, start), *end = at->plane + (size_t)grid->layout.plane_pitch;
    memset(rest, 0, (size_t)(end - rest) * sizeof *rest);
}

static void backward_in_x(const workspace *at)
{
    const se2p_grid *grid = at->grid;
    memset(at->half + at->period * at->half_pitch, 0,
           (se2p_round_up(at->period, RUN) - at->period) * at->half_pitch * sizeof *at->half);
    size_t start = 0;
    for (; start < at->period; start += RUN) {
        for (size_t i = 0; i < BATCH; i++) {
            se2p_complex *a = at->half + (start + 2 * i) * at->half_pitch;
            at->simd->combine(at->lines + i * at->line_pitch, grid->nx, at->rows, a,
                              a + at->half_pitch);
        }
        const se2p_strided run = lines_in_x(at, start);
        se2p_fft_backward(&grid->x_fft, at->simd, at->lines, at->work, run);
        fill_in_x(at, run.data);
        fill_in_x(at, run.data + run.second_block);
        if (at->widened)
            at->simd->narrow(run.data, run.data + run.second_block, at->block_pitch / BLOCK,
                             (float *)run_in_plane(at, start));
    }
}

/* [begin twist] */
static void twist(const workspace *at, bool forward)
{
    const se2p_grid *grid = at->grid;
    const size_t count = se2p_phase_pitch(grid);
    const se2p_complex *phases = grid->phases.data;
    for (size_t line = 0; line < at->period && grid->skew != 0; line++)
        at->simd->twist(at->half + line * at->half_pitch, phases + line / at->fields * count, count,
                        forward);
}
/* [end twist] */

static void fold_half(const workspace *at)
{
    twist(at, true);
    const size_t period = at->fields * at->grid->ny * at->half_pitch;
    for (size_t i = at->fields * at->halo * at->half_pitch; i > 0; i -= at->half_pitch)
        for (size_t k = i - at->half_pitch, end = k + at->grid->row_count; k < end; k++)
            at->half[k] += at->half[period + k];
}

static void fill_half(const workspace *at)
{
    const size_t period = at->fields * at->grid->ny * at->half_pitch;
    for (size_t i = 0; i < at->fields * at->halo * at->half_pitch; i += at->half_pitch)
        memcpy(at->half + period + i, at->half + i, at->half_pitch * sizeof *at->half);
    twist(at, false);
}

static void apply_unit(const se2p_grid *grid, size_t field, se2p_complex *modes, size_t count)
{
    if (field != SE2P_SCALAR)
        return;
    const double unit = se2p_scalar_unit(grid);
    for (size_t k = 0; k < count; k++)
        modes[k] *= unit;
}

static void forward_in_y(const workspace *at, size_t field, se2p_complex *modes)
{
    const se2p_grid *grid = at->grid;
    const se2p_mode_row *rows = grid->rows.data;
    for (size_t first = 0; first < grid->row_count; first += BATCH) {
        const se2p_strided lines = lines_in_y(at, field, first, modes + rows[first].first_column);
        se2p_fft_forward(&grid->y_fft, at->simd, lines, at->work, at->lines);
        for (size_t i = 0; i < BATCH && first + i < grid->row_count; i++) {
            const se2p_complex *line = at->lines + i * at->line_pitch;
            const size_t below = rows[first + i].below, from_zero = rows[first + i].from_zero;
            se2p_complex *row = modes + rows[first + i].first_column;
            memcpy(row, line + grid->ny - below, below * sizeof *row);
            memcpy(row + below, line, from_zero * sizeof *row);
            apply_unit(grid, field, row, below + from_zero);
        }
    }
    memset(modes + grid->columns, 0, (grid->column_pitch - grid->columns) * sizeof *modes);
}

static void backward_in_y(const workspace *at, size_t field, const se2p_complex *modes)
{
    const se2p_grid *grid = at->grid;
    const se2p_mode_row *rows = grid->rows.data;
    for (size_t first = 0; first < grid->row_count; first += BATCH) {
        for (size_t i = 0; i < BATCH; i++) {
            se2p_complex *line = at->lines + i * at->line_pitch;
            if (first + i >= grid->row_count) {
                memset(line, 0, grid->ny * sizeof *line);
                continue;
            }
            const size_t below = rows[first + i].below, from_zero = rows[first + i].from_zero;
            const se2p_complex *row = modes + rows[first + i].first_column;
            memcpy(line, row + below, from_zero * sizeof *row);
            memset(line + from_zero, 0, (grid->ny - from_zero - below) * sizeof *line);
            memcpy(line + grid->ny - below, row, below * sizeof *row);
            apply_unit(grid, field, line, grid->ny);
        }
        const size_t next =
            first + BATCH < grid->row_count ? rows[first + BATCH].first_column : grid->column_pitch;
        se2p_fft_backward(&grid->y_fft, at->simd, at->lines, at->work,
                          lines_in_y(at, field, first, modes + next));
    }
}

// NOLINTEND(clang-analyzer-core.N*)

void se2p_plane_to_half(const se2p_grid *grid, double *plane, se2p_arena scratch)
{
    const workspace at = lay_out(grid, IN_X, plane, grid->context->kernel->spread.fields, &scratch);
    if (!at.keeps_halo)
        move_halo(&at, true);
    forward_in_x(&at);
}

void se2p_half_to_modes(const se2p_grid *grid, se2p_complex *modes, se2p_arena scratch)
{
    const workspace at = lay_out(grid, IN_Y, NULL, grid->context->kernel->spread.fields, &scratch);
    if (at.keeps_halo)
        fold_half(&at);
    for (size_t field = 0; field < at.fields; field++)
        forward_in_y(&at, field, modes + field * grid->column_pitch);
}

void se2p_modes_to_half(const se2p_grid *grid, const se2p_complex *modes, se2p_arena scratch)
{
    const workspace at =
        lay_out(grid, IN_Y, NULL, grid->context->kernel->gathered.fields, &scratch);
    for (size_t field = 0; field < at.fields; field++)
        backward_in_y(&at, field, modes + field * grid->column_pitch);
    if (at.keeps_halo)
        fill_half(&at);
}

void se2p_half_to_plane(const se2p_grid *grid, double *plane, se2p_arena scratch)
{
    const workspace at =
        lay_out(grid, IN_X, plane, grid->context->kernel->gathered.fields, &scratch);
    backward_in_x(&at);
    if (!at.keeps_halo)
        move_halo(&at, false);
}
