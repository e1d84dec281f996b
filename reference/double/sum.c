/* The sum in double precision: checks the system, and runs the stages. */
#include "reference/check.h"
#include "reference/double/channel.h"
#include "reference/double/choose.h"
#include "reference/double/fourier.h"
#include "reference/double/load.h"
#include "reference/double/real.h"
#include "reference/double/remainder.h"

#include <stdlib.h>

static int compare(double a, double b)
{
    return (a > b) - (a < b);
}

static se2p_status check_points(const reference_system *system, bool are_sources)
{
    const double *x = are_sources ? system->sources : system->targets;
    const double *radii = are_sources ? system->source_radii : system->target_radii;
    const size_t count = are_sources ? system->source_count : system->target_count;
    const double wall = system->has_wall ? system->wall : -INFINITY;
    const double ceiling = system->has_ceiling ? system->ceiling : INFINITY;
    REFERENCE_TRY(reference_check_rows(are_sources ? "source" : "target", x, count, 3));
    if (are_sources && reference_has_spheres(system))
        REFERENCE_TRY(reference_check_rows("source radius", radii, count, 1));
    for (size_t i = 0; i < 3 * count; i++)
        REFERENCE_TRY(reference_check_coordinate(are_sources, i, x[i], system->period));
    for (size_t row = 0; row < count; row++) {
        const double z = x[3 * row + 2];
        REFERENCE_TRY(
            reference_check_sides(are_sources, row, compare(z, wall), compare(ceiling, z)));
        if (radii)
            REFERENCE_TRY(reference_check_radius(are_sources, row, radii[row], system->period,
                                                 ceiling - wall));
    }
    return SE2P_OK;
}

/* Works on a copy, so that each wall's images get a choice of their own. */
static se2p_status add_sum(reference_problem problem)
{
    reference_choose(&problem);
    REFERENCE_TRY(reference_add_real(&problem));
    return reference_add_fourier(&problem);
}

/* Copies the points, with z measured from the plane along `direction`. Images overlap nothing. */
static void copy_points(const reference_points *points, long double plane, int direction,
                        reference_points *copy)
{
    for (size_t i = 0; i < points->count; i++) {
        copy->point[i] = points->point[i];
        copy->point[i].z = direction * (points->point[i].z - plane);
        copy->point[i].radius = 0;
    }
    reference_sort_by_height(copy);
}

/* Turns the result upside down. */
static void mirror_result(const reference_problem *problem)
{
    reference_operator targets[REFERENCE_MAX_COLUMNS];
    reference_target_operators(&problem->layout, targets);
    const size_t width = (size_t)problem->layout.outputs;
    for (size_t i = 0; i < width * problem->targets.count; i++)
        problem->u[i] *= reference_parity(&targets[i % width]);
}

/* side is 1 for the wall and -1 for the ceiling, which is summed as a wall, upside down. An image
 * there has been mirrored twice, so it is the negated source. */
static se2p_status sum_images(const reference_problem *problem, int side, reference_point *points,
                              double *inputs)
{
    reference_problem images = *problem;
    images.green = GREEN_WALL;
    images.coincidence = 0;
    images.sources.point = points;
    images.targets.point = points + images.sources.count;
    const long double plane = side > 0 ? problem->wall : problem->ceiling;
    copy_points(&problem->sources, plane, -side, &images.sources);
    copy_points(&problem->targets, plane, side, &images.targets);
    int sign[REFERENCE_MAX_STRENGTHS];
    reference_image_signs(&problem->layout, sign);
    for (size_t n = 0; n < images.sources.count; n++, inputs += problem->layout.inputs) {
        for (int c = 0; c < problem->layout.inputs; c++)
            inputs[c] = (side > 0 ? sign[c] : -1) * points[n].input[c];
        points[n].input = inputs;
    }
    if (side < 0)
        mirror_result(problem);
    REFERENCE_TRY(add_sum(images));
    if (side < 0)
        mirror_result(problem);
    return SE2P_OK;
}

static se2p_status add_images(const reference_problem *problem)
{
    const size_t sources = problem->sources.count;
    reference_point *points = calloc(sources + problem->targets.count, sizeof *points);
    double *inputs = calloc(sources, (size_t)problem->layout.inputs * sizeof *inputs);
    se2p_status status =
        points && inputs ? sum_images(problem, 1, points, inputs) : REFERENCE_NO_MEMORY();
    if (status == SE2P_OK && problem->has_ceiling)
        status = sum_images(problem, -1, points, inputs);
    free(points);
    free(inputs);
    return status;
}

static se2p_status add_all(const reference_problem *problem)
{
    if (problem->has_ceiling && problem->options.parts & REFERENCE_FOURIER)
        REFERENCE_TRY(reference_add_remainder(problem));
    if (problem->has_ceiling && problem->options.parts & REFERENCE_ZERO)
        reference_add_channel_mean(problem);
    REFERENCE_TRY(add_sum(*problem));
    return problem->has_wall ? add_images(problem) : SE2P_OK;
}

static se2p_status solve(const reference_system *system, reference_problem *problem, double *inputs,
                         double *u)
{
    const reference_units unit = reference_load(system, problem, inputs);
    if (problem->sources.count > 0)
        REFERENCE_TRY(add_all(problem));
    return reference_store(system, problem, unit, u);
}

se2p_status reference_sum(const reference_system *system, const reference_options *options,
                          double *u)
{
    reference_problem problem = {.gaussian = reference_gaussian_table_get()};
    REFERENCE_TRY(reference_check_cell(system));
    REFERENCE_TRY(reference_check_options(options, &problem.options));
    REFERENCE_TRY(check_points(system, true));
    if (system->targets)
        REFERENCE_TRY(check_points(system, false));
    REFERENCE_TRY(reference_check_rows("strength", system->strengths, system->source_count,
                                       reference_source_width(system)));
    const size_t sources = system->source_count, targets = reference_target_count(system);
    if (targets == 0)
        return SE2P_OK;
    if (!u)
        return REFERENCE_FAIL(SE2P_ERROR_ARGUMENT, "the result array is null");

    problem.layout = reference_point_layout_of(system);
    reference_point *points = calloc(sources + targets, sizeof *points);
    double *inputs = calloc(sources + 1, (size_t)problem.layout.inputs * sizeof *inputs);
    reference_terms *terms = malloc((GREEN_WALL + 1) * sizeof *terms);
    problem.u = calloc(targets, (size_t)problem.layout.outputs * sizeof *problem.u);
    se2p_status status = points && inputs && terms && problem.u ? SE2P_OK : REFERENCE_NO_MEMORY();
    if (status == SE2P_OK) {
        reference_list_terms(&problem.layout, GREEN_OPEN, &terms[GREEN_OPEN]);
        if (system->has_wall)
            reference_list_terms(&problem.layout, GREEN_WALL, &terms[GREEN_WALL]);
        problem.terms = terms;
        problem.sources = (reference_points){sources, points};
        problem.targets = (reference_points){targets, points + sources};
        status = solve(system, &problem, inputs, u);
    }
    free(points);
    free(inputs);
    free(terms);
    free(problem.u);
    return status;
}
