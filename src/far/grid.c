#include "far/grid.h"

#include "support/error.h"

#include <math.h>
#include <string.h>

static se2p_layer append_layer(se2p_grid *grid, se2p_layer_shape shape)
{
    const se2p_layer layer = {.low = shape.low,
                              .high = shape.high,
                              .first_plane = grid->planes,
                              .planes = (size_t)shape.planes,
                              .length = (size_t)shape.length};
    grid->planes += layer.planes;
    return layer;
}

static void append_wall_layer(se2p_grid *grid, const se2p_wall_shape *shape, se2p_wall_layer *wall)
{
    *wall = (se2p_wall_layer){append_layer(grid, shape->layer), shape->host, (size_t)shape->in_host,
                              shape->own_planes, shape->heights};
    wall->layer.origin = (int)shape->origin;
    if (!wall->own_planes)
        grid->planes = wall->layer.first_plane;
}

static se2p_status list_layers(se2p_grid *grid, const se2p_grid_request *request)
{
    grid->layer_count = (size_t)grid->layout.layers;
    SE2P_TRY(se2p_buffer_reserve(&grid->layers, grid->layer_count, sizeof(se2p_layer)));
    grid->planes = 0;
    for (int i = 0; i < SE2P_MAX_WALLS; i++)
        append_wall_layer(grid, &grid->layout.walls[i], &grid->wall_layers[i]);
    se2p_layer_shape shape;
    for (size_t i = 0, cursor = 0; se2p_next_layer(request, &cursor, &shape); i++)
        se2p_layers(grid)[i] = append_layer(grid, shape);
    for (se2p_wall_layer *wall = grid->wall_layers; wall < grid->wall_layers + SE2P_MAX_WALLS;
         wall++)
        if (!wall->own_planes)
            wall->layer.first_plane = se2p_layers(grid)[wall->host].first_plane;
    SE2P_INVARIANT(grid->planes == (size_t)grid->layout.planes);
    SE2P_TRY(se2p_buffer_reserve(&grid->plane_holds, grid->planes, 1));
    memset(grid->plane_holds.data, 0, grid->planes);
    return SE2P_OK;
}

/* The mode in x of one of this rank's rows. */
static double mode_of_row(const se2p_grid *grid, size_t row)
{
    const se2p_ranks *ranks = grid->context->problem.ranks;
    return (double)(se2p_rank(ranks) + row * se2p_rank_count(ranks));
}

/* Columns outside the band are zero, and are left out. */
static se2p_status list_rows(se2p_grid *grid)
{
    const se2p_cell *cell = &grid->context->problem.cell;
    const double band = grid->layout.band;
    grid->all_rows = (size_t)grid->layout.rows;
    grid->row_count = se2p_rows_of_rank(grid, se2p_rank(grid->context->problem.ranks));
    SE2P_TRY(se2p_buffer_reserve(&grid->rows, grid->row_count, sizeof(se2p_mode_row)));
    se2p_mode_row *rows = grid->rows.data;
    grid->columns = 0;
    for (size_t row = 0; row < grid->row_count; row++) {
        const double kx = se2p_wave_number(cell, 0, mode_of_row(grid, row)),
                     twist = se2p_twist(cell, mode_of_row(grid, row));
        const double room =
            fmin(sqrt(fmax(band * band - kx * kx, 0)), band) / se2p_wave_number(cell, 1, 1);
        const double reach =
            fmin(room, ((double)grid->ny - 0.5) / 2); /* short of Nyquist's limit */
        rows[row] = (se2p_mode_row){grid->columns, (size_t)fmax(floor(reach - twist), 0),
                                    1 + (size_t)fmax(floor(reach + twist), 0)};
        if (fabs(twist) > room) /* in a long cell, a twist can take a whole row out of the band */
            rows[row].from_zero = 0;
        grid->columns += rows[row].below + rows[row].from_zero;
    }
    /* An odd number of batches, so that a column's planes fall in different cache sets. */
    grid->column_pitch = se2p_round_up(grid->columns, SE2P_COLUMN_BATCH) | SE2P_COLUMN_BATCH;
    return SE2P_OK;
}

double se2p_axis_factor(const se2p_grid *grid, int axis, double k)
{
    const se2p_context *context = grid->context;
    const double h = context->parameters.spacing[axis];
    return context->window->deconvolution(&grid->window, k * h,
                                          context->split.multiplier.gaussian / (h * h));
}

static se2p_status tabulate_columns(se2p_grid *grid)
{
    const se2p_cell *cell = &grid->context->problem.cell;
    const se2p_mode_row *rows = grid->rows.data;
    const size_t pitch = grid->column_pitch;
    SE2P_TRY(se2p_buffer_reserve(&grid->column_tables, 3 * pitch + grid->ny, sizeof(double)));
    double *kx = grid->column_tables.data, *ky = kx + pitch, *factor = ky + pitch;
    memset(kx, 0, 3 * pitch * sizeof(double));
    /* Rows without a twist share their factors in y. */
    double *untwisted = factor + pitch;
    const double highest =
        se2p_highest_mode((double)grid->ny, se2p_wave_number(cell, 1, 1), grid->layout.band);
    for (size_t n = 0; n <= (size_t)highest; n++)
        untwisted[n] = se2p_axis_factor(grid, 1, se2p_wave_number(cell, 1, (double)n));
    for (size_t row = 0; row < grid->row_count; row++) {
        const double k = se2p_wave_number(cell, 0, mode_of_row(grid, row)),
                     twist = se2p_twist(cell, mode_of_row(grid, row));
        /* 8 pi / A, and a half that the transform of two real lines at once leaves out. */
        const double row_factor = 4 * M_PI / se2p_cell_area(cell) * se2p_axis_factor(grid, 0, k);
        size_t column = rows[row].first_column;
        for (ptrdiff_t n = -(ptrdiff_t)rows[row].below; n < (ptrdiff_t)rows[row].from_zero;
             n++, column++) {
            kx[column] = k;
            ky[column] = se2p_wave_number(cell, 1, (double)n - twist);
            factor[column] = row_factor * (twist == 0 ? untwisted[n < 0 ? -n : n]
                                                      : se2p_axis_factor(grid, 1, ky[column]));
        }
    }
    return SE2P_OK;
}

static se2p_status tabulate_phases(se2p_grid *grid)
{
    const size_t pitch = se2p_phase_pitch(grid);
    const size_t lines = grid->ny + (size_t)grid->context->parameters.support - 1;
    SE2P_TRY(se2p_buffer_reserve(&grid->phases, lines * pitch, sizeof(se2p_complex)));
    se2p_complex *phases = grid->phases.data;
    for (size_t row = 0; row < pitch; row++) {
        const double twist = se2p_twist(&grid->context->problem.cell, mode_of_row(grid, row));
        for (size_t y = 0; y < lines; y++) {
            const double angle = 2 * M_PI * twist * ((double)y / (double)grid->ny - 0.5);
            phases[y * pitch + row] = (se2p_complex){cos(angle), sin(angle)};
        }
    }
    return SE2P_OK;
}

/* With a step to spare at each end, for rounding. */
static se2p_status find_strips(se2p_grid *grid)
{
    const se2p_problem *problem = &grid->context->problem;
    grid->strip = (se2p_strip){0, grid->ny};
    if (!problem->ranks)
        return SE2P_OK;
    const se2p_interval span = se2p_union(se2p_extent(NULL, &problem->sources, 1),
                                          se2p_extent(NULL, &problem->targets, 1));
    const double steps = (double)grid->ny, density = steps / problem->cell.period[1];
    const double first =
        fmax(floor((span.low - problem->cell.middle) * density + steps / 2) - 1, 0);
    const double end =
        fmin(floor((span.high - problem->cell.middle) * density + steps / 2) + 2, steps);
    grid->strip = (se2p_strip){(size_t)first, (size_t)(end - first)};
    size_t count = 0;
    return se2p_gather_all(problem->ranks, &grid->strip, 1, sizeof grid->strip, &grid->strips,
                           &count);
}

se2p_status se2p_grid_build(se2p_grid *grid, const se2p_context *context,
                            const se2p_heights *heights, bool new_parameters)
{
    const se2p_parameters *parameters = &context->parameters;
    grid->context = context;
    grid->nx = (size_t)parameters->grid[0];
    grid->ny = (size_t)parameters->grid[1];
    SE2P_TRY(find_strips(grid));
    const se2p_grid_request request = {context, heights, parameters, context->threads,
                                       (double)grid->strip.lines};
    se2p_layout_measure(&grid->layout, &request);
    SE2P_TRY(list_layers(grid, &request));
    const se2p_kernel *kernel = context->kernel;
    if (new_parameters)
        context->window->init(&grid->window, parameters,
                              kernel->spread.slopes || kernel->gathered.slopes);
    else if (grid->skew == context->problem.cell.skew)
        return SE2P_OK;
    grid->skew = context->problem.cell.skew;
    SE2P_TRY(list_rows(grid));
    SE2P_TRY(tabulate_columns(grid));
    return grid->skew != 0 ? tabulate_phases(grid) : SE2P_OK;
}

size_t se2p_layer_at(const se2p_grid *grid, double z)
{
    const se2p_layer *layers = se2p_layers(grid);
    size_t low = 0, high = grid->layer_count - 1;
    while (low < high) {
        const size_t middle = (low + high + 1) / 2;
        if (layers[middle].low <= z)
            low = middle;
        else
            high = middle - 1;
    }
    return low;
}

void se2p_grid_release(se2p_grid *grid)
{
    se2p_fft_release(&grid->x_fft);
    se2p_fft_release(&grid->y_fft);
    for (size_t i = 0; i < SE2P_MAX_LENGTHS; i++) {
        se2p_fft_release(&grid->z_transforms[i].fft);
        se2p_buffer_release(&grid->z_transforms[i].tables);
    }
    se2p_buffer_release(&grid->layers);
    se2p_buffer_release(&grid->plane_holds);
    se2p_buffer_release(&grid->rows);
    se2p_buffer_release(&grid->phases);
    se2p_buffer_release(&grid->strips);
    se2p_buffer_release(&grid->column_tables);
}
