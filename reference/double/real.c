#include "reference/double/real.h"

#include "reference/check.h"
#include "reference/double/close_pair.h"
#include "reference/progress.h"

#include <float.h>

typedef double real;
#include "reference/double/pair.h"

enum { BATCH = 64 };

/* Spheres this near to contact are tested for overlap in long double. */
static const double NEAR_CONTACT = 1 + 1e-9;

/* Pairs wait here, so that neither finding nor summing them has branches that are hard to predict.
 * A batch is summed in double, and the batches in long double. */
typedef struct {
    int count;
    vector r[BATCH];
    size_t source[BATCH];
} batch;

/* In turn n, G is (1/r d/dr)^n of 2 xi exp(-xi^2 r^2) / sqrt(pi). */
static inline void near_potentials(const reference_problem *problem, double r2, radial *near)
{
    const double xi = problem->options.xi, distance = sqrt(r2), inverse2 = 1 / r2;
    const reference_gaussian gaussian = reference_gaussian_at(problem->gaussian, xi * distance);
    double G = xi * gaussian.bell, E = (gaussian.node + gaussian.rise) * distance * inverse2;
#pragma GCC unroll 5
    for (int n = 0; n < ORDERS; n++) {
        near->E[n] = E;
        near->H[n] = E - G / 2;
        E = -((2 * n + 1) * E + G) * inverse2;
        G *= -2 * xi * xi;
    }
}

static void empty_batch(const reference_problem *problem, batch *pairs, long double *total)
{
    radial near[BATCH];
    for (int i = 0; i < pairs->count; i++)
        near_potentials(problem, dot(pairs->r[i], pairs->r[i]), &near[i]);
    flow sum = {0};
    for (int i = 0; i < pairs->count; i++)
        add_pair(problem, &problem->sources.point[pairs->source[i]], pairs->r[i], &near[i], &sum);
    add_to_row(problem, &sum, total);
    pairs->count = 0;
}

static inline int nearest_turns(long double d, double period)
{
    const double turns = (double)d / period;
    return (int)(turns + copysign(0.5, turns));
}

/* The periods that lead to each image of a displacement d within half a period, by rising distance.
 * Image i is at least i / 2 periods away. */
static inline int image_turns(double d, int i)
{
    const int turns = i % 2 ? -(i + 1) / 2 : i / 2;
    return d < 0 ? -turns : turns;
}

/* The search round one target. Pairs nearer than `close` are summed in long double, and none beyond
 * `reach` counts. */
typedef struct {
    const reference_problem *problem;
    const reference_point *target;
    double rc, close, reach;
    int last_x; /* the last image in x that can be within reach */
    batch pairs;
} search;

/* Adds the images along x of the source n, the nearest of which has the displacement d. */
static inline void add_line(search *s, size_t n, const long double d[3])
{
    const reference_problem *problem = s->problem;
    const reference_point *source = &problem->sources.point[n];
    const vector nearest = {(double)d[0], (double)d[1], (double)d[2]};
    if (dot(nearest, nearest) > s->reach * s->reach)
        return;
    const double lx = problem->period[0];
    const double contact = NEAR_CONTACT * (s->target->radius + source->radius);
    const double close = contact > s->close ? contact : s->close;
    for (int i = 0; i <= s->last_x; i++) {
        const int turns = image_turns(nearest.x, i);
        const vector r = {nearest.x + turns * lx, nearest.y, nearest.z};
        if (dot(r, r) < close * close) {
            const long double exact[3] = {d[0] + turns * (long double)lx, d[1], d[2]};
            reference_add_close_pair(problem, s->target, source, exact, s->rc);
            continue;
        }
        s->pairs.r[s->pairs.count] = r;
        s->pairs.source[s->pairs.count] = n;
        s->pairs.count += dot(r, r) <= s->rc * s->rc;
        if (s->pairs.count == BATCH)
            empty_batch(problem, &s->pairs, reference_row(problem, s->target));
    }
}

/* Adds the images in x and y of the source n, which is z below the target. */
static inline void add_source(search *s, size_t n, long double z)
{
    const reference_problem *problem = s->problem;
    const reference_point *source = &problem->sources.point[n];
    const double lx = problem->period[0], ly = problem->period[1];
    const long double y = (long double)s->target->y - source->y;
    const int first = -nearest_turns(y, ly);
    const double nearest_y = (double)y + first * ly, z2 = (double)z * (double)z;
    for (int j = 0;; j++) {
        const long double turns = first + image_turns(nearest_y, j);
        long double d[3] = {s->target->x - source->x, y + turns * ly, z};
        if ((double)d[1] * (double)d[1] + z2 > s->reach * s->reach)
            return;
        const long double shift = turns * problem->skew;
        d[0] += shift - nearest_turns(d[0] + shift, lx) * (long double)lx;
        add_line(s, n, d);
    }
}

/* Adds the sources within reach of the target moved by z_shift. */
static void add_layer(search *s, long double z_shift)
{
    const long double z = s->target->z + z_shift;
    const long double margin = s->reach + 4 * LDBL_EPSILON * (fabsl(z) + s->reach);
    const reference_points *sources = &s->problem->sources;
    const size_t end = reference_first_from(sources, nextafterl(z + margin, INFINITY));
    for (size_t n = reference_first_from(sources, z - margin); n < end; n++)
        add_source(s, n, s->target->z - sources->point[n].z + z_shift);
    empty_batch(s->problem, &s->pairs, reference_row(s->problem, s->target));
}

se2p_status reference_add_real(const reference_problem *problem)
{
    const reference_options *options = &problem->options;
    if (!(options->parts & (REFERENCE_REAL | REFERENCE_SELF)))
        return SE2P_OK;
    const double rc =
        options->parts & REFERENCE_REAL ? fmin(options->rc, GAUSSIAN_END / options->xi) : 0;
    REFERENCE_TRY(reference_check_images(problem->period, rc));
    const double close = fmax(fmin(CLOSE_PAIR / options->xi, rc), 2 * problem->coincidence);
    const double reach = fmax(fmax(rc, close), 2 * NEAR_CONTACT * problem->largest_radius);
    const double lz = problem->period[2];
    const int layers = lz > 0 ? (int)(reach / lz) + 1 : 0;
    const int last_x = (int)(2 * reach / problem->period[0]);

    reference_progress progress;
    reference_progress_start(&progress, options, "reference, real space", problem->targets.count);
#pragma omp parallel for schedule(dynamic) num_threads(options->threads)
    for (size_t m = 0; m < problem->targets.count; m++) {
        search s = {problem, &problem->targets.point[m], rc, close, reach, last_x, {0}};
        for (int layer = -layers; layer <= layers; layer++)
            add_layer(&s, (long double)layer * lz);
        reference_progress_step(&progress);
    }
    reference_progress_finish(&progress);
    return SE2P_OK;
}
