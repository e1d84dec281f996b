#include "reference/multi/real.h"

#include "reference/multi/overlap.h"

#include <math.h>

/* of[potential][n] is (1/r d/dr)^n of the potential. B itself is never needed. */
typedef struct {
    number of[POTENTIALS][ORDERS + 1];
} radial;

static radial near_potentials(number r2, number xi, int orders)
{
    /* [begin reference-real] */
    number r = root(r2), s = mul(xi, r), slope = times(-2, square(xi));
    /* In turn n, G is (1/r d/dr)^n of 2 xi exp(-xi^2 r^2) / sqrt(pi), and E of erfc(xi r) / r. */
    number G = quo(mul(times(2, xi), exponential(neg(square(s)))), root(pi()));
    number E = quo(reference_faded_erfc(s, rough(square(s))), r);
    radial near = {0};
    for (int n = 0; n < orders; n++) {
        near.of[HARMONIC][n] = sub(E, times(0.5, G));
        near.of[BIHARMONIC][n + 1] = E;
        E = neg(quo(add(times(2 * n + 1, E), G), r2));
        G = mul(slope, G);
    }
    /* [end reference-real] */
    return near;
}

/* The sum over j of (2 s^2)^j / ((2n + 1) (2n + 3) ... (2n + 2j + 1)), for s < 1. */
static number smooth_series(number s2, int n)
{
    mpfr_ptr sum = reference_zeros(1), term = reference_zeros(1);
    assign(term, quo(constant(1), constant(2 * n + 1)));
    while (!mpfr_zero_p(term) && mpfr_get_exp(term) > -mpfr_get_prec(term)) {
        accumulate(sum, term);
        mpfr_mul(term, term, s2, MPFR_RNDN);
        mpfr_div_d(term, term, ++n + 0.5, MPFR_RNDN);
    }
    return sum;
}

/* [begin reference-self] */
/* The near part less the whole, which is minus the smooth part. At small r, E less 1/r has the
 * derivatives -G times the series in turn n, which is 1 / (2n + 1) at r = 0. */
static radial without_whole(number r2, number xi, int orders)
{
    number s2 = mul(square(xi), r2);
    number G = quo(mul(times(2, xi), exponential(neg(s2))), root(pi()));
    const bool is_small = rough(s2) < 1;
    number E = is_small ? NULL : neg(quo(unary(mpfr_erf, root(s2)), root(r2)));
    radial rest = {0};
    for (int n = 0; n < orders; n++) {
        if (is_small)
            E = neg(mul(G, smooth_series(s2, n)));
        rest.of[HARMONIC][n] = sub(E, times(0.5, G));
        rest.of[BIHARMONIC][n + 1] = E;
        if (!is_small)
            E = neg(quo(add(times(2 * n + 1, E), G), r2));
        G = mul(times(-2, square(xi)), G);
    }
    return rest;
}
/* [end reference-self] */

/* factor * x^order[0] y^order[1] z^order[2] */
static number monomial(number factor, const number r[3], const int order[3])
{
    for (int axis = 0; axis < 3; axis++)
        for (int i = 0; i < order[axis]; i++)
            factor = mul(factor, r[axis]);
    return factor;
}

/* The number of ways to pick `pairs` pairs from n things: n! / (2^pairs pairs! (n - 2 pairs)!). */
static double pairings(int n, int pairs)
{
    double ways = 1;
    for (int i = 0; i < pairs; i++)
        ways = ways * (n - 2 * i) * (n - 2 * i - 1) / (2 * (i + 1));
    return ways;
}

/* For a radial F: d_i F = r_i F_1, and d_i d_j F = r_i r_j F_2 + delta_ij F_1. In general, each way
 * to pair off equal indices gives a term, in which a pair takes away its two r and one order. */
static number derivative(const number *F, const int order[3], const number r[3])
{
    mpfr_ptr sum = reference_zeros(1);
    for (int i = 0; 2 * i <= order[0]; i++) {
        for (int j = 0; 2 * j <= order[1]; j++) {
            for (int k = 0; 2 * k <= order[2]; k++) {
                const int rest[3] = {order[0] - 2 * i, order[1] - 2 * j, order[2] - 2 * k};
                const double ways =
                    pairings(order[0], i) * pairings(order[1], j) * pairings(order[2], k);
                number radial_part = F[order[0] + order[1] + order[2] - i - j - k];
                accumulate(sum, monomial(times(ways, radial_part), r, rest));
            }
        }
    }
    return sum;
}

static void add_derivatives(const reference_pair *pair, const radial *functions, const number r[3])
{
    for (int d = 0; d < pair->terms->derivatives; d++) {
        const size_t top = reference_stack_top();
        const reference_derivative *wanted = &pair->terms->derivative[d];
        accumulate(&pair->value[d], derivative(functions->of[wanted->potential], wanted->order, r));
        reference_stack_return(top);
    }
}

/* An image that overlaps the target has the spheres' mobility in place of the whole. */
static void add_image(const reference_pair *pair, const int shift[3], bool may_overlap)
{
    const size_t top = reference_stack_top();
    number r[3] = {add(pair->r[X], times(shift[Y], pair->skew)), pair->r[Y], pair->r[Z]};
    number r2 = constant(0);
    for (int axis = 0; axis < 3; axis++) {
        r[axis] = add(r[axis], times(shift[axis], pair->period[axis]));
        r2 = add(r2, square(r[axis]));
    }
    if (!mpfr_zero_p(r2)) {
        const bool overlaps = may_overlap && reference_add_overlap(pair, shift, r);
        if (overlaps || mpfr_lessequal_p(r2, square(constant(pair->pass->options.rc)))) {
            const radial near =
                (overlaps ? without_whole : near_potentials)(r2, pair->xi, pair->terms->orders);
            add_derivatives(pair, &near, r);
        }
    }
    reference_stack_return(top);
}

void reference_pair_real(const reference_pair *pair)
{
    const double *period = pair->pass->system->rough_period, slack = 1 + 1e-9;
    const double contact =
        reference_may_overlap(pair) ? slack * rough(add(rational(pair->a), rational(pair->b))) : -1;
    const double bound = fmax(slack * pair->pass->options.rc, contact);
    double r[3];
    int last[3], shift[3];
    for (int axis = 0; axis < 3; axis++) {
        r[axis] = rough(pair->r[axis]);
        last[axis] = period[axis] > 0 ? (int)(bound / period[axis]) + 1 : 0;
    }
    for (shift[Y] = -last[Y]; shift[Y] <= last[Y]; shift[Y]++) {
        const double x = r[X] + shift[Y] * pair->pass->system->rough_skew;
        const int nearest = -(int)round(x / period[X]);
        for (shift[X] = nearest - last[X]; shift[X] <= nearest + last[X]; shift[X]++) {
            const double planar = hypot(x + shift[X] * period[X], r[Y] + shift[Y] * period[Y]);
            for (shift[Z] = -last[Z]; shift[Z] <= last[Z]; shift[Z]++) {
                const double distance = hypot(planar, r[Z] + shift[Z] * period[Z]);
                if (distance <= bound)
                    add_image(pair, shift, distance <= contact);
            }
        }
    }
}

/* The Stokeslet's velocity gets -4 xi / sqrt(pi) from this; odd derivatives get nothing. */
void reference_pair_self(const reference_pair *pair)
{
    if (!mpfr_zero_p(pair->r[0]) || !mpfr_zero_p(pair->r[1]) || !mpfr_zero_p(pair->r[2]))
        return;
    const radial limit = without_whole(constant(0), pair->xi, pair->terms->orders);
    add_derivatives(pair, &limit, pair->r);
    if (reference_may_overlap(pair))
        reference_add_overlap(pair, (const int[3]){0, 0, 0}, pair->r);
}
