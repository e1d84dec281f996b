#include "reference/double/close_pair.h"

#include "reference/double/overlap.h"

typedef long double real;
#include "reference/double/pair.h"

/* With xi r < CLOSE_PAIR, the series below has converged to 1e-19 when it starts from this n. */
enum { SERIES_START = 22 };

/* smooth[n] is (1/r d/dr)^n of erf(xi r) / r, and G[n] that of 2 xi exp(-xi^2 r^2) / sqrt(pi).
 * At small r the first is G[n] S_n, where S_n = (1 + 2 xi^2 r^2 S_(n+1)) / (2n + 1). */
static void smooth_potentials(real xi, real r2, const real G[ORDERS], real smooth[ORDERS])
{
    const real s2 = xi * xi * r2;
    if (s2 > CLOSE_PAIR * CLOSE_PAIR) {
        smooth[0] = erfl(sqrtl(s2)) / sqrtl(r2);
        for (int n = 0; n + 1 < ORDERS; n++)
            smooth[n + 1] = (G[n] - (2 * n + 1) * smooth[n]) / r2;
        return;
    }
    real S = 0;
    for (int n = SERIES_START; n-- > 0;) {
        S = (1 + 2 * s2 * S) * ((real)1 / (2 * n + 1));
        if (n < ORDERS)
            smooth[n] = G[n] * S;
    }
}

/* The near part is the whole less the smooth part. The whole may be left out. */
static radial close_potentials(real xi, real r2, bool with_whole)
{
    real G[ORDERS] = {2 * xi / sqrtl(PI_LONG) * expl(-xi * xi * r2)}, smooth[ORDERS];
    for (int n = 1; n < ORDERS; n++)
        G[n] = -2 * xi * xi * G[n - 1];
    smooth_potentials(xi, r2, G, smooth);
    const real inverse2 = with_whole ? 1 / r2 : 0;
    real whole = sqrtl(inverse2);
    radial near;
    for (int n = 0; n < ORDERS; n++) {
        near.E[n] = whole - smooth[n];
        near.H[n] = near.E[n] - G[n] / 2;
        whole *= -(2 * n + 1) * inverse2;
    }
    return near;
}

static void add_overlap(const pair *p, real target_radius, real source_radius, flow *sum)
{
    const vector r = p->r, f = p->f, t = p->t;
    const reference_overlap m =
        reference_overlap_at(target_radius, source_radius, sqrtl(dot(r, r)));
    const vector u = plus(scaled(m.slide, f), m.slide_along * dot(f, r), r);
    const vector w = plus(scaled(m.turn, t), m.turn_along * dot(t, r), r);
    sum->velocity = plus(sum->velocity, 1, plus(u, m.push, cross(t, r)));
    sum->vorticity = plus(sum->vorticity, 2, plus(w, m.twist, cross(f, r)));
}

void reference_add_close_pair(const reference_problem *problem, const reference_point *target,
                              const reference_point *source, const long double displacement[3],
                              double rc)
{
    vector r = {displacement[0], displacement[1], displacement[2]};
    const bool coincides = dot(r, r) < problem->coincidence * problem->coincidence;
    if (coincides)
        r = (vector){0, 0, 0};
    const real r2 = dot(r, r), contact = (real)target->radius + source->radius;
    const bool overlaps = source->radius > 0 && r2 <= contact * contact;
    if (!(problem->options.parts & (coincides ? REFERENCE_SELF : REFERENCE_REAL)) ||
        (!overlaps && r2 > (real)rc * rc))
        return;
    const radial near = close_potentials(problem->options.xi, r2, !coincides && !overlaps);
    flow sum = {0};
    add_pair(problem, source, r, &near, &sum);
    if (overlaps) {
        const pair p = pair_of(problem, source->input, r);
        add_overlap(&p, target->radius, source->radius, &sum);
    }
    add_to_row(problem, &sum, reference_row(problem, target));
}
