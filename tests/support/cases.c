#include "tests/support/cases.h"

#include "tests/support/extensions.h"

#include <gsl/gsl_randist.h>
#include <math.h>
#include <stdint.h>
#include <string.h>

/* One kernel more often than two or three, in any order, and any set of outputs. */
static test_kind draw_kind(gsl_rng *random)
{
    static const int counts[] = {7, 2, 1}, boundaries[BOUNDARY_COUNT] = {2, 1, 1};
    test_kind kind = {.kernels = {1 + test_pick(random, counts, 3),
                                  {REFERENCE_STOKESLET, REFERENCE_ROTLET, REFERENCE_STRESSLET}}};
    gsl_ran_shuffle(random, kind.kernels.kernel, REFERENCE_KERNELS, sizeof *kind.kernels.kernel);
    kind.boundary = (test_boundary)test_pick(random, boundaries, BOUNDARY_COUNT);
    /* A plan serves its hardest output, so each is often drawn alone. */
    kind.outputs = test_chance(random, 0.6)
                       ? 1U << gsl_rng_uniform_int(random, REFERENCE_OUTPUTS)
                       : 1 + (unsigned)gsl_rng_uniform_int(random, ALL_OUTPUTS);
    if (test_chance(random, 0.25))
        return (test_kind){{1, {REFERENCE_STOKESLET}}, kind.boundary, 1U << REFERENCE_VELOCITY};
    return kind;
}

/* Weakens the rotlets and stresslets of a mixture, whose flows would hide the Stokeslet's. */
static void draw_shares(gsl_rng *random, test_system *system)
{
    for (reference_kernel kernel = REFERENCE_ROTLET; kernel <= REFERENCE_STRESSLET; kernel++) {
        const int first = test_kernel_column(&system->is, kernel);
        const double share = test_log_between(random, 1e-3, 1);
        for (size_t i = 0; first >= 0 && i < 3 * system->is.source_count; i++)
            system->f[system->width * (i / 3) + (size_t)first + i % 3] *= share;
    }
}

/* The paper's method grids the whole height and a gap of several long periods. It is given cells
 * and heights that keep that grid small. */
static void draw_box(gsl_rng *random, bool periodic, bool paper, double box[3])
{
    enum { FLAT, THIN, PLAIN, TALL };
    static const int aspects[] = {7, 10, 3}, heights[] = {2, 5, 10, 3};
    const int aspect = test_pick(random, aspects, 3);
    const int longer = test_chance(random, 0.5);
    box[!longer] = 1;
    box[longer] = aspect == 0 ? 1 : test_log_between(random, 1, aspect == 1 ? 2 : paper ? 5 : 50);
    const int height = test_pick(random, heights, 4);
    if (periodic)
        box[2] = height == FLAT    ? 1
                 : height == PLAIN ? test_between(random, 0.5, 2)
                                   : test_log_between(random, 0.05, 20);
    else
        box[2] = height == FLAT    ? 0
                 : height == THIN  ? test_log_between(random, 1e-4, 0.3)
                 : height == PLAIN ? test_between(random, 0.3, 2)
                                   : test_log_between(random, 2, paper ? 10 : 100);
}

static void draw_wall(gsl_rng *random, test_system *system, bool touching)
{
    double lowest = INFINITY;
    for (size_t n = 0; n < system->is.source_count; n++)
        lowest = fmin(lowest, system->x[3 * n + 2]);
    const double gap =
        touching || test_chance(random, 0.15) ? 1e-4 : test_log_between(random, 1e-4, 10);
    system->is.wall = lowest - gap;
}

/* Another origin and other units. */
static void draw_frame(gsl_rng *random, test_system *system)
{
    if (test_chance(random, 0.3)) {
        double shift[3];
        for (int axis = 0; axis < 3; axis++)
            shift[axis] = system->box[axis] * test_between(random, -4, 4);
        if (system->is.period[2] == 0 && test_chance(random, 0.3))
            shift[2] = -1000;
        test_move(system, shift);
    }
    const double length = test_chance(random, 0.25) ? test_log_between(random, 1e-9, 1e6) : 1;
    const double strength = test_chance(random, 0.15) ? test_log_between(random, 1e-150, 1e150) : 1;
    test_scale(system, length, strength);
}

static size_t draw_count(gsl_rng *random, size_t most)
{
    const double count = test_chance(random, 0.03) ? test_log_between(random, 1000, 5000)
                                                   : test_log_between(random, 1, 300);
    return 1 + ((size_t)count - 1) % most;
}

typedef struct {
    bool spheres;
    double channel_ratio, skew; /* 0 for none */
} extensions;

/* Also changes the kind to suit them. Torques are drawn as the rotlets of a mixture. */
static extensions draw_extensions(gsl_rng *random, test_size size, test_kind *kind)
{
    extensions drawn = {.spheres = test_chance(random, 0.35)};
    if (drawn.spheres) {
        kind->kernels = (reference_kernels){test_chance(random, 0.5) ? 2 : 1,
                                            {REFERENCE_STOKESLET, REFERENCE_ROTLET}};
        kind->outputs = 1U << REFERENCE_VELOCITY;
    }
    if (test_chance(random, 0.3)) {
        drawn.channel_ratio = test_draw_channel_ratio(random, size);
        kind->boundary = BOUNDARY_WALL;
    }
    if (test_chance(random, 0.35))
        drawn.skew = test_draw_skew(random);
    return drawn;
}

/* The reference sums about 90 / ratio^2 modes of a channel for every point. */
static size_t most_in_channel(double ratio, size_t most)
{
    return ratio > 0 ? (size_t)fmin((double)most, 10 + 2e4 * ratio * ratio) : most;
}

/* Arranges a uniform system, and gives it walls, targets and radii. */
static void draw_arrangement(gsl_rng *random, test_case *drawn, test_size size, extensions extra,
                             size_t targets)
{
    test_system *system = &drawn->system;
    const double height = fmin(extra.channel_ratio * sqrt(system->box[0] * system->box[1]), 100);
    const bool compact =
        strcmp(drawn->method, "paper") == 0 || system->is.period[2] > 0 || height > 0;
    test_add_skew(system, extra.skew * system->box[0]);
    drawn->geometry = test_draw_geometry(random, system, size, compact);
    drawn->forces = test_draw_forces(random, system);
    if (system->is.kernels.count > 1)
        draw_shares(random, system);
    const bool touching = strcmp(drawn->geometry, "heap") == 0;
    if (height > 0)
        test_draw_channel(random, system, height, touching);
    else if (system->is.has_wall)
        draw_wall(random, system, touching);
    drawn->targets = test_draw_targets(random, system, targets, compact);
    if (extra.spheres)
        test_draw_radii(random, system);
}

test_case test_draw_small_case(unsigned long number, size_t most)
{
    enum { HUGE_COUNT = 100000 };
    static const int sizes[SIZE_COUNT] = {484, 15, 1};
    gsl_rng *random = test_random(number);
    const test_size size = (test_size)test_pick(random, sizes, most < HUGE_COUNT ? 1 : SIZE_COUNT);
    test_kind kind = draw_kind(random);
    const extensions extra =
        number >= TEST_FIRST_EXTENDED_CASE ? draw_extensions(random, size, &kind) : (extensions){0};
    const reference_system flow = {.kernels = kind.kernels,
                                   .outputs = kind.outputs,
                                   .has_wall = kind.boundary == BOUNDARY_WALL,
                                   .skew = extra.skew};
    const bool paper = !extra.spheres && test_paper_offers(&flow) && test_chance(random, 0.4);
    test_case drawn = {.method = paper ? "paper" : "prolate",
                       .threads = number % 4 == 3 ? 2 : 1,
                       .applies = number % 5 == 4 ? 100 : 1,
                       .mixed = number % 3 != 0};
    drawn.tol = fmin(fmax(test_log_between(random, 2e-14, 2e-2), 1e-13), 1e-2);

    double box[3];
    draw_box(random, kind.boundary == BOUNDARY_PERIODIC, paper, box);
    most = most_in_channel(extra.channel_ratio, most);
    const size_t sources = size == SIZE_HUGE      ? HUGE_COUNT
                           : size == SIZE_CROWDED ? (size_t)test_log_between(random, 5000, 30000)
                                                  : draw_count(random, most);
    const size_t targets = draw_count(random, most);
    drawn.system = test_uniform_of(kind, box, sources, gsl_rng_get(random));
    draw_arrangement(random, &drawn, size, extra, targets);
    draw_frame(random, &drawn.system);
    gsl_rng_free(random);
    return drawn;
}

test_case test_draw_case(unsigned long number)
{
    return test_draw_small_case(number, SIZE_MAX);
}
