#include "reference/check.h"

#include "reference/layout.h"

#include <math.h>
#ifdef _OPENMP
#include <omp.h>
#endif

enum { MAX_THREADS = 1024 };
static const double MAX_IMAGES = 1e8;
static const double MAX_ASPECT = 1e6;
static const double MAX_PERIODS_AWAY = 0x1p40;
static const double MAX_HEIGHT = 1e40;

static se2p_status check_periods(const double period[3])
{
    for (int axis = 0; axis < 3; axis++) {
        if (axis == 2 && period[axis] == 0)
            continue;
        if (!(period[axis] >= 1e-100 && period[axis] <= 1e100))
            return REFERENCE_FAIL(SE2P_ERROR_ARGUMENT,
                                  "the period in %c is %g; it must be positive and finite, from "
                                  "1e-100 to 1e100",
                                  "xyz"[axis], period[axis]);
        if (period[axis] > MAX_ASPECT * period[0] || period[0] > MAX_ASPECT * period[axis])
            return REFERENCE_FAIL(SE2P_ERROR_UNSUPPORTED,
                                  "the periods %g and %g differ by a factor above %g", period[0],
                                  period[axis], MAX_ASPECT);
    }
    return SE2P_OK;
}

se2p_status reference_check_mixing(reference_kernel kernel, int count)
{
    if (kernel == REFERENCE_RPY && count > 1)
        return REFERENCE_FAIL(SE2P_ERROR_UNSUPPORTED,
                              "the kernel rpy cannot be mixed with other kernels");
    return SE2P_OK;
}

se2p_status reference_check_radii_allowed(const reference_system *system, bool has_radii)
{
    if (has_radii && !reference_has_spheres(system))
        return REFERENCE_FAIL(SE2P_ERROR_ARGUMENT, "radii need the kernel rpy");
    return SE2P_OK;
}

static se2p_status check_spheres(const reference_system *system)
{
    const bool spheres = reference_has_spheres(system);
    if (spheres && system->outputs > 1U << REFERENCE_VELOCITY)
        return REFERENCE_FAIL(SE2P_ERROR_UNSUPPORTED,
                              "the kernel rpy offers no outputs but the velocity");
    if (!spheres && system->rotation)
        return REFERENCE_FAIL(SE2P_ERROR_ARGUMENT, "rotation needs the kernel rpy");
    return reference_check_radii_allowed(system, system->source_radii || system->target_radii);
}

se2p_status reference_check_flow(const reference_system *system)
{
    if (!system)
        return REFERENCE_FAIL(SE2P_ERROR_ARGUMENT, "the system is null");
    if (system->outputs >> REFERENCE_OUTPUTS)
        return REFERENCE_FAIL(SE2P_ERROR_ARGUMENT, "%u is not a sum of outputs", system->outputs);
    const reference_kernels kernels = reference_kernels_of(system);
    if (kernels.count < 1 || kernels.count > REFERENCE_KERNELS)
        return REFERENCE_FAIL(SE2P_ERROR_ARGUMENT, "a sum cannot have %d kernels", kernels.count);
    for (int k = 0; k < kernels.count; k++) {
        const char *name = reference_kernel_name(kernels.kernel[k]);
        if (!name)
            return REFERENCE_FAIL(SE2P_ERROR_ARGUMENT, "there is no kernel %d",
                                  (int)kernels.kernel[k]);
        for (int earlier = 0; earlier < k; earlier++)
            if (kernels.kernel[earlier] == kernels.kernel[k])
                return REFERENCE_FAIL(SE2P_ERROR_ARGUMENT, "the kernel %s is named twice", name);
        REFERENCE_TRY(reference_check_mixing(kernels.kernel[k], kernels.count));
    }
    return check_spheres(system);
}

static se2p_status check_plane(const char *name, double z, const double period[3])
{
    if (!(fabs(z) <= MAX_HEIGHT * period[0]))
        return REFERENCE_FAIL(SE2P_ERROR_ARGUMENT,
                              "the %s is at z = %g; it must be finite and within %g periods of 0",
                              name, z, MAX_HEIGHT);
    return SE2P_OK;
}

static se2p_status check_ceiling(const reference_system *system)
{
    if (!system->has_ceiling)
        return system->zero_flux ? REFERENCE_FAIL(SE2P_ERROR_ARGUMENT, "flux zero needs a ceiling")
                                 : SE2P_OK;
    if (!system->has_wall)
        return REFERENCE_FAIL(SE2P_ERROR_ARGUMENT, "a ceiling needs a wall");
    REFERENCE_TRY(check_plane("ceiling", system->ceiling, system->period));
    if (system->ceiling <= system->wall)
        return REFERENCE_FAIL(SE2P_ERROR_ARGUMENT,
                              "the ceiling at z = %g must be above the wall at z = %g",
                              system->ceiling, system->wall);
    return SE2P_OK;
}

se2p_status reference_check_cell(const reference_system *system)
{
    REFERENCE_TRY(reference_check_flow(system));
    REFERENCE_TRY(check_periods(system->period));
    if (system->has_wall && system->period[2] != 0)
        return REFERENCE_FAIL(SE2P_ERROR_UNSUPPORTED, "a wall is not offered with three periods");
    if (!isfinite(system->skew))
        return REFERENCE_FAIL(SE2P_ERROR_ARGUMENT, "the skew is not finite");
    if (system->has_wall)
        REFERENCE_TRY(check_plane("wall", system->wall, system->period));
    return check_ceiling(system);
}

se2p_status reference_check_rows(const char *name, const double *rows, size_t count, size_t width)
{
    if (count > 0 && !rows)
        return REFERENCE_FAIL(SE2P_ERROR_ARGUMENT, "the %s array is null", name);
    for (size_t i = 0; i < count * width; i++)
        if (!isfinite(rows[i]))
            return REFERENCE_FAIL(SE2P_ERROR_ARGUMENT, "%s %zu is not finite", name, i / width);
    return SE2P_OK;
}

se2p_status reference_check_coordinate(bool is_source, size_t index, double value,
                                       const double period[3])
{
    const char *name = is_source ? "source" : "target";
    const size_t axis = index % 3;
    if (period[axis] > 0 && fabs(value) > MAX_PERIODS_AWAY * period[axis])
        return REFERENCE_FAIL(
            SE2P_ERROR_ARGUMENT,
            "%s %zu has %c = %g, over 2^40 periods away, where its place in the cell is lost", name,
            index / 3, "xyz"[axis], value);
    if (fabs(value) > MAX_HEIGHT * period[0])
        return REFERENCE_FAIL(SE2P_ERROR_ARGUMENT, "%s %zu has z = %g, over %g periods away", name,
                              index / 3, value, MAX_HEIGHT);
    return SE2P_OK;
}

static se2p_status check_side(bool is_source, size_t index, int side, const char *beyond)
{
    if (is_source && side <= 0)
        return REFERENCE_FAIL(SE2P_ERROR_ARGUMENT, "source %zu is on or %s", index, beyond);
    if (side < 0)
        return REFERENCE_FAIL(SE2P_ERROR_ARGUMENT, "target %zu is %s", index, beyond);
    return SE2P_OK;
}

se2p_status reference_check_sides(bool is_source, size_t index, int above_wall, int under_ceiling)
{
    REFERENCE_TRY(check_side(is_source, index, above_wall, "under the wall"));
    return check_side(is_source, index, under_ceiling, "above the ceiling");
}

static double images_within(const double period[3], double distance)
{
    double images = 1;
    for (int axis = 0; axis < 3; axis++)
        if (period[axis] > 0)
            images *= 1 + 2 * distance / period[axis];
    return images;
}

se2p_status reference_check_radius(bool is_source, size_t index, double radius,
                                   const double period[3], double height)
{
    const char *name = is_source ? "source" : "target";
    if (!isfinite(radius) || radius < 0 || (is_source && radius == 0))
        return REFERENCE_FAIL(SE2P_ERROR_ARGUMENT,
                              "%s %zu has the radius %g; it must be finite and %s", name, index,
                              radius, is_source ? "positive" : "not negative");
    if (2 * radius > height)
        return REFERENCE_FAIL(SE2P_ERROR_ARGUMENT,
                              "%s %zu has the radius %g, and does not fit a channel of height %g",
                              name, index, radius, height);
    if (images_within(period, 2 * radius) > MAX_IMAGES)
        return REFERENCE_FAIL(SE2P_ERROR_UNSUPPORTED,
                              "%s %zu has the radius %g, and overlaps over %.0e of its images",
                              name, index, radius, MAX_IMAGES);
    if (radius > 0 && radius < period[0] / MAX_HEIGHT)
        return REFERENCE_FAIL(SE2P_ERROR_UNSUPPORTED, "%s %zu has the radius %g, under %g periods",
                              name, index, radius, 1 / MAX_HEIGHT);
    return SE2P_OK;
}

static se2p_status check_parameter(const char *name, double value)
{
    if (!(value >= 0 && isfinite(value)))
        return REFERENCE_FAIL(SE2P_ERROR_ARGUMENT, "%s is %g; it must be positive and finite", name,
                              value);
    return SE2P_OK;
}

se2p_status reference_check_options(const reference_options *given, reference_options *options)
{
    *options = given ? *given : (reference_options){0};
    REFERENCE_TRY(check_parameter("xi", options->xi));
    REFERENCE_TRY(check_parameter("rc", options->rc));
    REFERENCE_TRY(check_parameter("kinf", options->kinf));
    if (options->xi == 0 && (options->rc > 0 || options->kinf > 0))
        return REFERENCE_FAIL(SE2P_ERROR_ARGUMENT, "a truncation rc or kinf needs xi to be given");
    if (options->parts > REFERENCE_ALL)
        return REFERENCE_FAIL(SE2P_ERROR_ARGUMENT, "%u is not a sum of parts", options->parts);
    if (options->threads < 0 || options->threads > MAX_THREADS)
        return REFERENCE_FAIL(SE2P_ERROR_ARGUMENT, "threads is %d; it must be from 1 to %d",
                              options->threads, MAX_THREADS);
    if (options->parts == 0)
        options->parts = REFERENCE_ALL;
#ifdef _OPENMP
    if (options->threads == 0)
        options->threads = omp_get_max_threads();
#else
    options->threads = 1;
#endif
    return SE2P_OK;
}

se2p_status reference_check_images(const double period[3], double rc)
{
    const double images = images_within(period, rc);
    if (!(images <= MAX_IMAGES))
        return REFERENCE_FAIL(SE2P_ERROR_UNSUPPORTED,
                              "the real part needs %.1e images of each source, above the limit of "
                              "%.0e; raise xi or lower rc",
                              images, MAX_IMAGES);
    return SE2P_OK;
}
