#include "experiments/calibrate/errors_systems.h"

#include "experiments/support/output.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { ROWS = 10, SCATTERED = ROWS * ROWS * ROWS, ALL_OUTPUTS = (1 << REFERENCE_OUTPUTS) - 1 };

static const struct {
    double height, bottom;
    size_t count, samples;
    bool equal;
} SHAPES[ARRANGEMENTS] = {
    [CUBE] = {1, 0, SCATTERED, 500, false},
    [SMALL_CUBE] = {1, 0, 400, 400, false},
    [MIDDLE_CUBE] = {1, 0, 700, 400, false},
    [LARGE_CUBE] = {1, 0, 1500, 400, false},
    [SLAB] = {0.1, 0, SCATTERED, 500, false},
    [FILM] = {0.02, 0, SCATTERED, 500, false},
    [TOWER] = {1000, 0, 8000, 50, true},
    [SETTLING] = {1, 0, SCATTERED, 500, true},
    [LATTICE] = {1, 0, SCATTERED, 333, true},
    [LINE] = {1, 0, 2048, 50, true}, /* a power of two makes the places exact */
    [WALL_SLAB] = {0.1, 0.003, SCATTERED, 500, false},
    [WALL_PLANE] = {0, 0.125, SCATTERED, 500, false},
    [WALL_FILM] = {0.02, 0.003, SCATTERED, 500, false}};

static known_system made[ARRANGEMENTS][REFERENCE_KERNELS];

static void put_in_order(point_system *points, arrangement shape)
{
    for (size_t n = 0; n < points->count; n++) {
        for (size_t axis = 0, rest = n; axis < 3; axis++, rest /= ROWS)
            points->x[3 * n + axis] = shape == LATTICE ? (double)(rest % ROWS) / ROWS
                                      : axis == 0      ? (double)n / (double)points->count
                                                       : 0;
    }
}

static size_t sampled_point(const point_system *points, size_t sample)
{
    return sample * points->count / points->samples;
}

static double *all_outputs_at_samples(const point_system *points)
{
    double *targets = new_doubles(3 * points->samples);
    for (size_t i = 0; i < points->samples; i++)
        memcpy(targets + 3 * i, points->x + 3 * sampled_point(points, i), 3 * sizeof *targets);
    reference_system sum = points->sum;
    sum.outputs = ALL_OUTPUTS;
    sum.targets = targets;
    sum.target_count = points->samples;
    double *exact = new_doubles(REFERENCE_MAX_COLUMNS * points->samples);
    if (reference_sum(&sum, NULL, exact) != SE2P_OK)
        fail("%s", reference_last_error());
    free(targets);
    return exact;
}

const known_system *known(arrangement shape, reference_kernel kernel)
{
    known_system *system = &made[shape][kernel];
    if (system->exact)
        return system;
    const cli_recipe recipe = {.count = SHAPES[shape].count,
                               .box = {1, 1, SHAPES[shape].height},
                               .bottom = SHAPES[shape].bottom,
                               .kernels = {1, {kernel}},
                               .net_force = true,
                               .seed = 1};
    system->points = generate_system(recipe, SHAPES[shape].samples);
    system->points.sum.kernel = kernel;
    system->points.sum.has_wall = recipe.bottom > 0;
    system->points.sum.period[2] = shape == SETTLING;
    if (shape == LATTICE || shape == LINE)
        put_in_order(&system->points, shape);
    system->equal = SHAPES[shape].equal;
    const size_t width = reference_strength_width(kernel);
    for (size_t i = width; system->equal && i < width * recipe.count; i++)
        system->points.f[i] = system->points.f[i - width];
    system->exact = all_outputs_at_samples(&system->points);
    return system;
}

void release_known_systems(void)
{
    for (int shape = 0; shape < ARRANGEMENTS; shape++)
        for (int kernel = 0; kernel < REFERENCE_KERNELS; kernel++) {
            release_system(&made[shape][kernel].points);
            free(made[shape][kernel].exact);
            made[shape][kernel].exact = NULL;
        }
}

output_sizes measure_output(se2p_plan *plan, const known_system *system, reference_output output)
{
    const point_system *points = &system->points;
    const size_t width = reference_output_width(output);
    const double *exact = system->exact;
    for (reference_output before = 0; before < output; before++)
        exact += reference_output_width(before);
    double *u = new_doubles(width * points->count), error = 0, flow = 0;
    require(se2p_plan_set_points(plan, points->count, points->x));
    require(se2p_plan_apply(plan, points->f, u));
    for (size_t i = 0; i < points->samples; i++, exact += REFERENCE_MAX_COLUMNS)
        for (size_t column = 0; column < width; column++) {
            error = hypot(error, u[width * sampled_point(points, i) + column] - exact[column]);
            flow = hypot(flow, exact[column]);
        }
    free(u);
    const double unit =
        reference_output_floor(&points->sum, output) * sqrt((double)points->samples);
    return (output_sizes){error / unit, flow / unit};
}
