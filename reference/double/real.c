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

static inline int nearest_turns(double d, double period)
{
    const double turns = d / period;
    return (int)(turns + copysign(0.5, turns));
}

/* The periods that lead to each image of a displacement d within half a period, by rising distance.
 * Image i is at least i / 2 periods away. */
static inline int image_turns(double d, int i)
{
    const int turns = i % 2 ? -(i + 1) / 2 : i / 2;
    return turns * (1 - 2 * (d < 0));
}

/* The search round one target. Pairs nearer than `close` are summed in long double, and none beyond
 * `reach` counts. */
typedef struct {
    const reference_problem *problem;
    const reference_point *target;
    double rc, close, reach;
    int last_x;          /* the last image in x that can be within reach */
    long double z_shift; /* of the target, by periods */
    batch pairs;
} search;

/* The displacement from the source to the target moved by i and j lattice vectors. */
static inline long double x_from(const search *s, const reference_point *source, int i, int j)
{
    return s->target->x - source->x +
           (i * (long double)s->problem->period[0] + j * (long double)s->problem->skew);
}

static inline long double y_from(const search *s, const reference_point *source, int j)
{
    return (long double)s->target->y - source->y + j * (long double)s->problem->period[1];
}

static inline long double z_from(const search *s, const reference_point *source)
{
    return s->target->z - source->z + s->z_shift;
}

/* Adds the images along x of the source n. The nearest is that of i and j. */
static inline void add_line(search *s, size_t n, int i, int j, vector nearest)
{
    const reference_problem *problem = s->problem;
    const reference_point *source = &problem->sources.point[n];
    const double lx = problem->period[0], rc2 = s->rc * s->rc;
    const double contact = NEAR_CONTACT * (s->target->radius + source->radius);
    const double close = contact > s->close ? contact : s->close;
    for (int image = 0; image <= s->last_x; image++) {
        const int turns = image_turns(nearest.x, image);
        const vector r = {nearest.x + turns * lx, nearest.y, nearest.z};
        if (dot(r, r) < close * close) {
            const long double exact[3] = {x_from(s, source, i + turns, j), y_from(s, source, j),
                                          z_from(s, source)};
            reference_add_close_pair(problem, s->target, source, exact, s->rc);
            continue;
        }
        s->pairs.r[s->pairs.count] = r;
        s->pairs.source[s->pairs.count] = n;
        s->pairs.count += dot(r, r) <= rc2;
        if (s->pairs.count == BATCH)
            empty_batch(problem, &s->pairs, reference_row(problem, s->target));
    }
}

/* Adds the images in x and y of the source n. Without a skew, all lines have the same x. */
static inline void add_source(search *s, size_t n)
{
    const reference_point *source = &s->problem->sources.point[n];
    const double lx = s->problem->period[0], ly = s->problem->period[1], skew = s->problem->skew;
    const int first = -nearest_turns(s->target->y - source->y, ly);
    const double y = (double)y_from(s, source, first), reach2 = s->reach * s->reach;
    const double rough_x = (double)(s->target->x - source->x);
    vector r = {0, y, (double)z_from(s, source)};
    for (int line = 0, i = 0;; line++) {
        const int turns = image_turns(y, line), j = first + turns;
        r.y = y + turns * ly;
        if (r.y * r.y + r.z * r.z > reach2)
            return;
        if (line == 0 || skew != 0) {
            i = -nearest_turns(rough_x + j * skew, lx);
            r.x = (double)x_from(s, source, i, j);
        }
        if (dot(r, r) <= reach2)
            add_line(s, n, i, j, r);
    }
}

/* Adds the sources within reach of the target moved by z_shift. */
static void add_layer(search *s, long double z_shift)
{
    s->z_shift = z_shift;
    const long double z = s->target->z + z_shift;
    const long double margin = s->reach + 4 * LDBL_EPSILON * (fabsl(z) + s->reach);
    const reference_points *sources = &s->problem->sources;
    const size_t end = reference_first_from(sources, nextafterl(z + margin, INFINITY));
    for (size_t n = reference_first_from(sources, z - margin); n < end; n++)
        add_source(s, n);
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
        search s = {problem, &problem->targets.point[m], rc, close, reach, last_x, 0, {0}};
        for (int layer = -layers; layer <= layers; layer++)
            add_layer(&s, (long double)layer * lz);
        reference_progress_step(&progress);
    }
    reference_progress_finish(&progress);
    return SE2P_OK;
}
