#include "reference/double/load.h"

#include "reference/message.h"

/* Spheres may be moved to a distance from a wall, which keeps its digits if z is measured from
 * there. */
static double origin_of(const reference_system *system)
{
    return system->has_wall && reference_has_spheres(system) ? system->wall : 0;
}

static void load_geometry(const reference_system *system, int length, reference_problem *problem)
{
    for (int axis = 0; axis < 3; axis++)
        problem->period[axis] = ldexp(system->period[axis], -length);
    problem->skew = ldexp(remainder(system->skew, system->period[0]), -length);
    problem->coincidence = ldexp(reference_coincidence_distance(system), -length);
    problem->has_wall = system->has_wall;
    problem->has_ceiling = system->has_ceiling;
    problem->zero_flux = system->zero_flux;
    problem->wall = ldexp(system->wall - origin_of(system), -length);
    problem->ceiling = ldexpl((long double)system->ceiling - origin_of(system), -length);
    problem->options.xi = ldexp(problem->options.xi, length);
    problem->options.rc = ldexp(problem->options.rc, -length);
}

/* Moves a position into the cell. remainder is exact, and so is the product with its error. */
static reference_point reduce(const reference_problem *problem, double x, double y, double z)
{
    const double *period = problem->period;
    reference_point point = {.x = remainder(x, period[0]),
                             .y = remainder(y, period[1]),
                             .z = period[2] > 0 ? remainder(z, period[2]) : z,
                             .damping = 1};
    const double turns = rint((y - point.y) / period[1]), shift = turns * problem->skew;
    if (shift != 0) {
        const long double within =
            (long double)remainder(shift, period[0]) + fma(turns, problem->skew, -shift);
        point.x = remainderl(point.x - within, period[0]);
    }
    return point;
}

/* A sphere that dips into the plane is moved out of it, and damped. side is 1 for the wall and -1
 * for the ceiling. */
static void keep_out(long double plane, int side, reference_point *sphere)
{
    const long double distance = side * (sphere->z - plane);
    if (distance < sphere->radius) {
        sphere->damping *= (double)(distance / sphere->radius);
        sphere->z = plane + side * sphere->radius;
    }
}

static void load_points(const reference_system *system, int length, bool at_sources,
                        reference_problem *problem, reference_points *points)
{
    const double *radii = at_sources ? system->source_radii : system->target_radii;
    for (size_t row = 0; row < points->count; row++) {
        const double *x = (at_sources ? system->sources : system->targets) + 3 * row;
        reference_point *point = &points->point[row];
        *point = reduce(problem, ldexp(x[0], -length), ldexp(x[1], -length), ldexp(x[2], -length));
        point->row = row;
        point->z -= ldexp(origin_of(system), -length);
        point->radius = radii ? ldexp(radii[row], -length) : 0;
        problem->largest_radius = fmax(problem->largest_radius, point->radius);
        if (problem->has_wall)
            keep_out(problem->wall, 1, point);
        if (problem->has_ceiling)
            keep_out(problem->ceiling, -1, point);
    }
    reference_sort_by_height(points);
}

/* A source's inputs in the unit of length, in which all kernels can be added. */
static void find_inputs(const reference_layout *layout, const reference_point *source,
                        const double *strengths, int length, long double *input)
{
    for (reference_kernel kernel = 0; kernel <= REFERENCE_STRESSLET; kernel++) {
        const int first = layout->first_input[kernel];
        if (first == ABSENT)
            continue;
        const double *s = strengths + first;
        const long double unit =
            source->damping * (long double)ldexp(1, -length * reference_kernel_order(kernel));
        for (int c = 0; c < (int)reference_strength_width(kernel); c++) {
            const int l = reference_stresslet_pairs[c][0], m = reference_stresslet_pairs[c][1];
            input[first + c] = kernel == REFERENCE_STRESSLET
                                   ? (unit * s[l] * s[3 + m] + unit * s[m] * s[3 + l]) / 2
                                   : unit * s[c];
        }
    }
    for (int c = 0; c < 3 && reference_sums_spheres(layout); c++)
        input[layout->first_input[SINK_DIPOLE] + c] =
            input[c] * source->radius * source->radius / 6;
}

/* Returns the exponent of their unit. */
static int load_inputs(const reference_system *system, int length, reference_problem *problem,
                       double *inputs)
{
    const reference_layout *layout = &problem->layout;
    const size_t given = reference_source_width(system), width = (size_t)layout->inputs;
    reference_point *const first = problem->sources.point, *end = first + problem->sources.count;
    long double input[REFERENCE_MAX_STRENGTHS] = {0}, largest = 0;
    for (const reference_point *source = first; source < end; source++) {
        find_inputs(layout, source, system->strengths + given * source->row, length, input);
        for (size_t c = 0; c < width; c++)
            largest = fmaxl(largest, fabsl(input[c]));
    }
    const int exponent = largest > 0 ? ilogbl(largest) : 0;
    for (reference_point *source = first; source < end; source++, inputs += width) {
        find_inputs(layout, source, system->strengths + given * source->row, length, input);
        for (size_t c = 0; c < width; c++)
            inputs[c] = (double)ldexpl(input[c], -exponent);
        source->input = inputs;
    }
    return exponent;
}

reference_units reference_load(const reference_system *system, reference_problem *problem,
                               double *inputs)
{
    const int length = ilogb(system->period[0]);
    load_geometry(system, length, problem);
    load_points(system, length, true, problem, &problem->sources);
    load_points(system, length, !system->targets, problem, &problem->targets);
    return (reference_units){length, load_inputs(system, length, problem, inputs)};
}

/* Faxen's laws: a sphere moves at u + a^2 grad p / 6, and turns at half the vorticity. */
static void apply_faxen(const reference_problem *problem, const reference_point *sphere)
{
    const int *first = problem->layout.first_output;
    long double *row = reference_row(problem, sphere);
    for (int c = 0; c < 3; c++) {
        row[c] += row[first[PRESSURE_SLOPE] + c] * sphere->radius * sphere->radius / 6;
        row[c] *= sphere->damping;
        if (first[REFERENCE_VORTICITY] != ABSENT)
            row[first[REFERENCE_VORTICITY] + c] *= sphere->damping / 2;
    }
}

se2p_status reference_store(const reference_system *system, const reference_problem *problem,
                            reference_units unit, double *u)
{
    for (size_t m = 0; m < problem->targets.count && reference_has_spheres(system); m++)
        apply_faxen(problem, &problem->targets.point[m]);
    const reference_layout layout = reference_layout_of(system);
    const size_t width = (size_t)layout.outputs, summed = (size_t)problem->layout.outputs;
    const size_t count = width * problem->targets.count;
    for (size_t i = 0; i < count; i++) {
        const reference_output output = reference_output_at(&layout, (int)(i % width));
        problem->u[i] = ldexpl(problem->u[i / width * summed + i % width],
                               unit.input - (1 + reference_output_order(output)) * unit.length);
        if (!isfinite((double)problem->u[i]))
            return REFERENCE_FAIL(SE2P_ERROR_ARGUMENT, "the %s at target %zu overflows",
                                  reference_output_name(output), i / width);
    }
    for (size_t i = 0; i < count; i++)
        u[i] = (double)problem->u[i];
    return SE2P_OK;
}
