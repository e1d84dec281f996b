#include "tests/support/shapes.h"

#include <math.h>
#include <string.h>

static double shorter_period(const test_system *system)
{
    return fmin(system->box[0], system->box[1]);
}

/* to = from + a random vector of that length */
static void step_away(gsl_rng *random, const double from[3], double length, double to[3])
{
    double direction[3];
    test_direction(random, direction);
    for (int axis = 0; axis < 3; axis++)
        to[axis] = from[axis] + length * direction[axis];
}

/* The first few points are the centres of balls, or of spheres, that hold the others. */
static void gather_round_centres(gsl_rng *random, test_system *system, double radius, bool hollow)
{
    const size_t centres = 1 + gsl_rng_uniform_int(random, 3);
    for (size_t n = system->is.source_count; n-- > 0;)
        if (hollow || n % 10 != 9)
            step_away(random, system->x + 3 * (n % centres),
                      hollow ? radius : radius * cbrt(gsl_rng_uniform(random)), system->x + 3 * n);
}

static void make_cluster(gsl_rng *random, test_system *system)
{
    gather_round_centres(random, system,
                         shorter_period(system) * test_log_between(random, 1e-3, 0.1), false);
}

static void make_spheres(gsl_rng *random, test_system *system)
{
    gather_round_centres(random, system, shorter_period(system) * test_between(random, 0.05, 0.45),
                         true);
}

/* Fills the cell, and drops the points that are left over. */
static void make_lattice(gsl_rng *random, test_system *system)
{
    const double count = (double)system->is.source_count;
    const size_t layers = system->box[2] > 0 && test_chance(random, 0.7) ? (size_t)cbrt(count) : 1;
    const size_t side = (size_t)sqrt(count / (double)layers);
    system->is.source_count = side * side * layers;
    for (size_t n = 0; n < system->is.source_count; n++) {
        const size_t column = n % side, row = n / side % side, layer = n / (side * side);
        system->x[3 * n] =
            (system->box[0] * (double)column + system->is.skew * (double)row) / (double)side;
        system->x[3 * n + 1] = system->box[1] * (double)row / (double)side;
        system->x[3 * n + 2] = system->box[2] * (double)layer / (double)layers;
    }
}

/* Evenly spaced, along an axis or a diagonal. */
static void make_line(gsl_rng *random, test_system *system)
{
    const unsigned long axes = 1 + gsl_rng_uniform_int(random, system->box[2] > 0 ? 7 : 3);
    for (size_t i = 3; i < 3 * system->is.source_count; i++) {
        const size_t axis = i % 3, n = i / 3;
        const double along = (double)n / (double)system->is.source_count;
        system->x[i] = system->x[axis] + (axes >> axis & 1 ? along * system->box[axis] : 0);
    }
}

static void make_sheet(gsl_rng *random, test_system *system)
{
    const double waves = 1 + (double)gsl_rng_uniform_int(random, 3);
    for (double *x = system->x; x < system->x + 3 * system->is.source_count; x += 3)
        x[2] = system->box[2] *
               (1 + sin(2 * M_PI * waves * x[0] / system->box[0]) *
                        cos(2 * M_PI * x[1] / system->box[1])) /
               2;
}

/* Every second point is close to the one before it, or on it. */
static void make_pairs(gsl_rng *random, test_system *system)
{
    const double gap = test_chance(random, 0.3) ? 0 : test_log_between(random, 1e-9, 1e-2);
    for (size_t n = 1; n < system->is.source_count; n += 2)
        step_away(random, system->x + 3 * (n - 1), gap * shorter_period(system), system->x + 3 * n);
}

static void make_layers(gsl_rng *random, test_system *system)
{
    const size_t layers = 2 + gsl_rng_uniform_int(random, 3);
    const double gap = system->box[2] + system->box[0] * test_log_between(random, 0.3, 1e4);
    for (size_t n = 0; n < system->is.source_count; n++)
        system->x[3 * n + 2] += gap * (double)(n % layers);
}

/* Three balls, each inside the one before it, share nine points in ten. */
static void make_nested(gsl_rng *random, test_system *system)
{
    enum { LEVELS = 3 };
    double centre[LEVELS][3],
        radius[LEVELS] = {shorter_period(system) * test_between(random, 0.05, 0.3)};
    memcpy(centre[0], system->x, sizeof centre[0]);
    for (int level = 1; level < LEVELS; level++) {
        radius[level] = radius[level - 1] * test_log_between(random, 0.03, 0.3);
        step_away(random, centre[level - 1], radius[level - 1] / 2, centre[level]);
    }
    for (size_t n = 0; n < system->is.source_count; n++)
        if (n % 10 != 9)
            step_away(random, centre[n % LEVELS],
                      radius[n % LEVELS] * cbrt(gsl_rng_uniform(random)), system->x + 3 * n);
}

static void make_ball(gsl_rng *random, test_system *system, const double centre[3])
{
    const double radius = shorter_period(system) * test_log_between(random, 1e-3, 0.1);
    for (size_t n = 0; n < system->is.source_count; n++)
        if (n % 10 != 9)
            step_away(random, centre, radius * cbrt(gsl_rng_uniform(random)), system->x + 3 * n);
}

/* A ball that a side of the cell cuts, or two sides, with its points wrapped into the cell. */
static void make_edge(gsl_rng *random, test_system *system)
{
    make_ball(random, system, (const double[3]){0, test_chance(random, 0.5) ? 0 : system->x[1], 0});
    for (size_t i = 0; i < 3 * system->is.source_count; i++) {
        if (system->x[i] >= 0)
            continue;
        system->x[i] += system->is.period[i % 3];
        if (i % 3 == 1)
            system->x[i - 1] += system->is.skew;
    }
}

/* Half a ball that stands on the bottom of the box. */
static void make_heap(gsl_rng *random, test_system *system)
{
    make_ball(random, system, (const double[3]){system->x[0], system->x[1], 0});
    for (size_t n = 0; n < system->is.source_count; n++)
        system->x[3 * n + 2] = fabs(system->x[3 * n + 2]);
}

/* Gently bent chains of evenly spaced points. */
static void make_fibres(gsl_rng *random, test_system *system)
{
    const size_t count = system->is.source_count,
                 each = 1 + count / (1 + gsl_rng_uniform_int(random, 20));
    const double length = shorter_period(system) * test_between(random, 0.2, 1.5);
    double along[3] = {0}, bend[3] = {0};
    for (size_t n = 0; n < count; n++) {
        if (n % each == 0) {
            test_direction(random, along);
            test_direction(random, bend);
        }
        const double s = (double)(n % each) / (double)each;
        for (size_t axis = 0; axis < 3; axis++)
            system->x[3 * n + axis] = system->x[3 * (n - n % each) + axis] +
                                      length * s * (along[axis] + s * bend[axis] / 4);
    }
}

const char *test_draw_geometry(gsl_rng *random, test_system *system, test_size size, bool compact)
{
    enum { KINDS = 12 };
    static const struct {
        const char *name;
        void (*make)(gsl_rng *, test_system *);
        int weight[SIZE_COUNT];
    } kinds[KINDS] = {{"uniform", NULL, {4, 0, 4}},         {"cluster", make_cluster, {2, 1, 0}},
                      {"spheres", make_spheres, {2, 1, 0}}, {"lattice", make_lattice, {3, 0, 2}},
                      {"line", make_line, {2, 0, 0}},       {"sheet", make_sheet, {1, 0, 1}},
                      {"pairs", make_pairs, {1, 0, 1}},     {"nested", make_nested, {1, 2, 0}},
                      {"edge", make_edge, {1, 2, 0}},       {"heap", make_heap, {1, 2, 0}},
                      {"fibres", make_fibres, {1, 2, 0}},   {"layers", make_layers, {2, 0, 1}}};
    int weights[KINDS];
    for (int kind = 0; kind < KINDS; kind++)
        weights[kind] = kinds[kind].weight[size];
    const int kind = test_pick(random, weights, compact ? KINDS - 1 : KINDS);
    if (kinds[kind].make)
        kinds[kind].make(random, system);
    return kinds[kind].name;
}

const char *test_draw_forces(gsl_rng *random, test_system *system)
{
    enum { RANDOM, EQUAL, OPPOSED, WAVE, UNEVEN, ONE_AXIS, KINDS };
    static const char *const names[] = {"random", "equal", "opposed", "wave", "uneven", "one-axis"};
    static const int weights[] = {4, 3, 2, 2, 1, 1};
    const int kind = test_pick(random, weights, KINDS);
    const size_t width = system->width, axis = gsl_rng_uniform_int(random, 3);
    const double kx = 2 * M_PI / system->box[0] * (double)gsl_rng_uniform_int(random, 5);
    const double ky = 2 * M_PI / system->box[1] * (double)gsl_rng_uniform_int(random, 3);
    double first[REFERENCE_MAX_STRENGTHS];
    memcpy(first, system->f, width * sizeof *first);
    for (size_t n = 0; n < system->is.source_count; n++) {
        double *f = system->f + width * n;
        const double *x = system->x + 3 * n;
        const double uneven = test_log_between(random, 1e-8, 1);
        if (kind == EQUAL || kind == WAVE)
            memcpy(f, first, width * sizeof *f);
        if (kind == OPPOSED && n % 2 == 1)
            memcpy(f, f - width, width * sizeof *f);
        for (size_t c = 0; c < width; c++) {
            if (test_is_normal(&system->is, c))
                continue;
            f[c] *= kind == OPPOSED && n % 2 == 1 ? -1
                    : kind == WAVE                ? cos(kx * x[0] + ky * x[1])
                    : kind == UNEVEN              ? uneven
                    : kind == ONE_AXIS            ? c % 3 == axis
                                                  : 1;
        }
    }
    return names[kind];
}

/* Mirrors a height in the walls. Where a channel is too narrow for that, it ends on the wall. */
static double into_fluid(const reference_system *system, double z)
{
    if (system->has_wall && z < system->wall)
        z = 2 * system->wall - z;
    if (system->has_ceiling && z > system->ceiling)
        z = fmax(2 * system->ceiling - z, system->wall);
    return z;
}

const char *test_draw_targets(gsl_rng *random, test_system *system, size_t count, bool compact)
{
    enum { SOURCES, BOX, NEAR, IMAGES, PLANE, FAR, KINDS };
    static const char *const names[] = {"sources", "box", "near", "images", "plane", "far"};
    static const int weights[] = {10, 3, 2, 1, 2, 2};
    const int kind = test_pick(random, weights, compact ? FAR : KINDS);
    if (kind == SOURCES)
        return names[kind];
    test_add_targets(system, count, gsl_rng_get(random));
    const double gap = shorter_period(system) * test_log_between(random, 1e-6, 0.1);
    const double level =
        system->is.has_wall ? system->is.wall : system->box[2] * test_between(random, -0.5, 1.5);
    const bool all_far = test_chance(random, 0.5);
    for (size_t m = 0; m < count; m++) {
        double *x = system->targets + 3 * m;
        const double *source = system->x + 3 * gsl_rng_uniform_int(random, system->is.source_count);
        if (kind == NEAR || kind == IMAGES)
            step_away(random, source, kind == NEAR ? gap : 0, x);
        if (kind == IMAGES) {
            x[m % 2] += system->box[m % 2];
            x[0] += m % 2 == 1 ? system->is.skew : 0;
        }
        if (kind == PLANE)
            x[2] = system->is.has_ceiling && m % 2 == 0 ? system->is.ceiling : level;
        if (kind == FAR && (all_far || m % 4 == 0))
            x[2] = system->box[0] * test_log_between(random, 1, 1e6) * (m % 3 == 1 ? -1 : 1);
        x[2] = into_fluid(&system->is, x[2]);
    }
    return names[kind];
}
