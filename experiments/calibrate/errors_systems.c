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
    [BULK] = {1, 0, SCATTERED, 500, false},
    [ONE_FORCE] = {1, 0, 400, 400, false},
    [WAVE] = {1, 0, SCATTERED, 500, true},
    [WALL_SLAB] = {0.1, 0.003, SCATTERED, 500, false},
    [WALL_PLANE] = {0, 0.125, SCATTERED, 500, false},
    [WALL_SPHERE] = {0, 0.125, 4 * SCATTERED, 150, true},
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

static void keep_middle_strength(point_system *points, size_t width)
{
    size_t nearest = 0;
    double least = INFINITY;
    for (size_t n = 0; n < points->count; n++) {
        const double *x = points->x + 3 * n,
                     distance = hypot(hypot(x[0] - 0.5, x[1] - 0.5), x[2] - 0.5);
        nearest = distance < least ? n : nearest;
        least = fmin(distance, least);
    }
    for (size_t i = 0; i < width * points->count; i++)
        points->f[i] *= i / width == nearest;
}

static size_t sampled_point(const point_system *points, size_t sample)
{
    return sample * points->count / points->samples;
}

/* Point i of `count` on Fibonacci's spiral. */
static void place_on_sphere(size_t i, size_t count, double radius, const double *centre, double *x)
{
    const double z = 1 - (2 * (double)i + 1) / (double)count, ring = radius * sqrt(1 - z * z);
    const double angle = (double)i * M_PI * (3 - sqrt(5));
    x[0] = centre[0] + ring * cos(angle);
    x[1] = centre[1] + ring * sin(angle);
    x[2] = centre[2] + radius * z;
}

/* The last vector of each strength is the normal. A stresslet's first is the same everywhere. The
 * sphere lies on the corner of the plan's cell, where the cell lists see it in four parts. */
static void make_layers(known_system *system, size_t width, double height)
{
    const double radius = 0.08, of_targets = 0.12, origin[3] = {0};
    const double centre[3] = {0.5, 0.5, height};
    point_system *points = &system->points;
    for (size_t n = 0; n < points->count; n++) {
        place_on_sphere(n, points->count, radius, centre, points->x + 3 * n);
        place_on_sphere(n, points->count, 1, origin, points->f + width * (n + 1) - 3);
    }
    for (size_t i = 0; i < points->samples; i++)
        place_on_sphere(i, points->samples, of_targets, centre, system->targets + 3 * i);
    system->separate = true;
}

static double *all_outputs_at_samples(const known_system *system)
{
    reference_system sum = system->points.sum;
    sum.outputs = ALL_OUTPUTS;
    sum.targets = system->targets;
    sum.target_count = system->points.samples;
    double *exact = new_doubles(REFERENCE_MAX_COLUMNS * sum.target_count);
    if (reference_sum(&sum, NULL, exact) != SE2P_OK)
        fail("%s", reference_last_error());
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
    system->points.sum.period[2] = shape == SETTLING || shape == BULK || shape == WAVE;
    if (shape == LATTICE || shape == LINE)
        put_in_order(&system->points, shape);
    system->equal = SHAPES[shape].equal;
    const size_t width = reference_strength_width(kernel);
    for (size_t i = width; system->equal && i < width * recipe.count; i++)
        system->points.f[i] = system->points.f[i - width];
    if (shape == ONE_FORCE)
        keep_middle_strength(&system->points, width);
    for (size_t i = 0; shape == WAVE && i < width * recipe.count; i++)
        system->points.f[i] *= i % width < 3 ? cos(4 * M_PI * system->points.x[i / width * 3]) : 1;
    system->targets = new_doubles(3 * system->points.samples);
    for (size_t i = 0; i < system->points.samples; i++)
        memcpy(system->targets + 3 * i, system->points.x + 3 * sampled_point(&system->points, i),
               3 * sizeof(double));
    if (shape == WALL_SPHERE)
        make_layers(system, width, recipe.bottom);
    system->exact = all_outputs_at_samples(system);
    return system;
}

void release_known_systems(void)
{
    for (int shape = 0; shape < ARRANGEMENTS; shape++)
        for (int kernel = 0; kernel < REFERENCE_KERNELS; kernel++) {
            release_system(&made[shape][kernel].points);
            free(made[shape][kernel].targets);
            free(made[shape][kernel].exact);
            made[shape][kernel].exact = made[shape][kernel].targets = NULL;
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
    require(system->separate ? se2p_plan_set_sources_and_targets(plan, points->count, points->x,
                                                                 points->samples, system->targets)
                             : se2p_plan_set_points(plan, points->count, points->x));
    require(se2p_plan_apply(plan, points->f, u));
    for (size_t i = 0; i < points->samples; i++, exact += REFERENCE_MAX_COLUMNS)
        for (size_t column = 0; column < width; column++) {
            const size_t row = system->separate ? i : sampled_point(points, i);
            error = hypot(error, u[width * row + column] - exact[column]);
            flow = hypot(flow, exact[column]);
        }
    free(u);
    const double unit =
        reference_output_floor(&points->sum, output) * sqrt((double)points->samples);
    return (output_sizes){error / unit, flow / unit};
}
