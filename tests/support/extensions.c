#include "tests/support/extensions.h"

#include <gsl/gsl_statistics_double.h>
#include <math.h>

double test_draw_skew(gsl_rng *random)
{
    enum { HALF, PLAIN, SLIGHT, LARGE, WHOLE, KINDS };
    static const int weights[KINDS] = {4, 9, 2, 4, 1};
    const int kind = test_pick(random, weights, KINDS);
    const double size = kind == HALF     ? 0.5
                        : kind == PLAIN  ? test_between(random, 0, 0.5)
                        : kind == SLIGHT ? test_log_between(random, 1e-12, 1e-2)
                        : kind == LARGE  ? test_log_between(random, 0.5, 1e3)
                                         : 1 + (double)gsl_rng_uniform_int(random, 3);
    return test_chance(random, 0.5) ? size : -size;
}

double test_draw_channel_ratio(gsl_rng *random, test_size size)
{
    enum { RANGES = 5 };
    static const double ends[RANGES + 1] = {1e-2, 0.03, 0.1, 0.3, 3, 1e2};
    static const int weights[SIZE_COUNT][RANGES] = {
        {1, 9, 50, 170, 70}, {0, 0, 0, 4, 1}, {0, 0, 0, 1, 1}};
    const int range = test_pick(random, weights[size], RANGES);
    return test_log_between(random, ends[range], ends[range + 1]);
}

static double draw_gap(gsl_rng *random, bool touching)
{
    return touching || test_chance(random, 0.2) ? 1e-4 : test_log_between(random, 1e-4, 0.3);
}

void test_draw_channel(gsl_rng *random, test_system *system, double height, bool touching)
{
    const size_t count = system->is.source_count;
    double low, high;
    gsl_stats_minmax(&low, &high, system->x + 2, 3, count);
    const double under = height * draw_gap(random, touching);
    const double room = height * (1 - draw_gap(random, false)) - under, span = high - low;
    const bool fill = span > room || (span > 0 && test_chance(random, 0.3));
    const bool lifted = !fill && !touching && test_chance(random, 0.3);
    const double bottom = under + (lifted ? test_between(random, 0, room - span) : 0);
    const bool upside_down = test_chance(random, 0.5);
    for (size_t n = 0; n < count; n++) {
        const double z = bottom + (system->x[3 * n + 2] - low) * (fill ? room / span : 1);
        system->x[3 * n + 2] = upside_down ? height - z : z;
    }
    system->is.wall = 0;
    system->box[2] = height;
    test_add_ceiling(system, height, test_chance(random, 0.4));
}

/* The median, over a few sources, of the distance to the nearest other place that has one. */
static double spacing(gsl_rng *random, const test_system *system, double most)
{
    enum { SAMPLES = 5 };
    double nearest[SAMPLES];
    for (int i = 0; i < SAMPLES; i++) {
        const double *from = system->x + 3 * gsl_rng_uniform_int(random, system->is.source_count);
        nearest[i] = most;
        for (const double *x = system->x; x < system->x + 3 * system->is.source_count; x += 3) {
            const double r = hypot(hypot(x[0] - from[0], x[1] - from[1]), x[2] - from[2]);
            nearest[i] = r > 0 ? fmin(nearest[i], r) : nearest[i];
        }
    }
    return gsl_stats_median(nearest, 1, SAMPLES);
}

/* Far smaller than the spacing, about as large, or in small systems such that a sphere overlaps
 * its own images. */
static double draw_largest_radius(gsl_rng *random, const test_system *system)
{
    enum { TINY, PLAIN, GIANT, KINDS, MOST_GIANTS = 100 };
    static const int weights[KINDS] = {2, 6, 2};
    const reference_system *is = &system->is;
    const double period =
        fmin(fmin(is->period[0], is->period[1]), is->period[2] > 0 ? is->period[2] : INFINITY);
    const double apart = spacing(random, system, period / 4);
    const int kind = test_pick(random, weights, is->source_count <= MOST_GIANTS ? KINDS : GIANT);
    const double radius = kind == TINY    ? apart * test_log_between(random, 1e-5, 0.1)
                          : kind == PLAIN ? apart * test_log_between(random, 0.1, 2)
                                          : period * test_log_between(random, 0.2, 1.5);
    /* Short of half the channel, which another origin may round. */
    return is->has_ceiling ? fmin(radius, 0.499 * (is->ceiling - is->wall)) : radius;
}

/* Leaves the radii equal, or lowers them slightly, over three decades, or all but a few. */
static void spread_radii(gsl_rng *random, size_t count, double *radii)
{
    enum { EQUAL, SLIGHT, WIDE, FEW_LARGE, KINDS };
    static const int weights[KINDS] = {4, 2, 3, 1};
    const int kind = test_pick(random, weights, KINDS);
    const double slight = test_log_between(random, 1e-9, 0.5);
    for (size_t n = 0; n < count; n++)
        radii[n] *= kind == SLIGHT                     ? 1 - test_between(random, 0, slight)
                    : kind == WIDE                     ? test_log_between(random, 1e-3, 1)
                    : kind == FEW_LARGE && n % 20 != 0 ? 0.02
                                                       : 1;
}

void test_draw_radii(gsl_rng *random, test_system *system)
{
    const double least = 1e-10 * fmax(fmax(system->box[0], system->box[1]), system->is.period[2]);
    const double radius = draw_largest_radius(random, system);
    test_make_spheres(system, radius);
    spread_radii(random, system->is.source_count, system->radii);
    for (size_t n = 0; n < system->is.source_count; n++)
        system->radii[n] = fmax(system->radii[n], least); /* the library refuses 2^-40 periods */
    if (!system->targets || test_chance(random, 0.35))
        return;
    test_give_target_radii(system,
                           test_chance(random, 0.5) ? radius : draw_largest_radius(random, system));
    spread_radii(random, system->is.target_count, system->target_radii);
    const bool some_points = test_chance(random, 0.3);
    for (size_t m = 0; some_points && m < system->is.target_count; m += 3)
        system->target_radii[m] = 0;
}
