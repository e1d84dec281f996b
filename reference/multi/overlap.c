#include "reference/multi/overlap.h"

typedef struct {
    number a, b, d;      /* the radii of the target and the source, and d = |a - b| */
    number r2;           /* the squared distance */
    number inner, outer; /* r^2 - d^2, and (a + b)^2 - r^2 */
    bool target_is_larger;
} spheres;

/* One row of blocks: same * s + along * (s . r) r + crossed * (the other strength) x r. */
typedef struct {
    number same, along, crossed;
} response;

static void add_multiple(mpq_ptr sum, int factor, mpq_srcptr value, mpq_ptr work)
{
    mpq_set_si(work, factor, 1);
    mpq_mul(work, work, value);
    mpq_add(sum, sum, work);
}

static spheres spheres_of(const reference_pair *pair, const int shift[3])
{
    const reference_exact *system = pair->pass->system;
    mpq_t r2, x, work;
    mpq_inits(r2, x, work, NULL);
    for (int axis = X; axis <= Z; axis++) {
        mpq_set(x, &pair->exact_r[axis]);
        add_multiple(x, shift[axis], &system->period[axis], work);
        add_multiple(x, axis == X ? shift[Y] : 0, system->skew, work);
        mpq_mul(x, x, x);
        mpq_add(r2, r2, x);
    }
    spheres s = {rational(pair->a), rational(pair->b), .r2 = rational(r2)};
    mpq_sub(x, pair->a, pair->b);
    s.target_is_larger = mpq_sgn(x) > 0;
    s.d = unary(mpfr_abs, rational(x));
    mpq_mul(x, x, x);
    mpq_sub(x, r2, x);
    s.inner = rational(x);
    mpq_add(x, pair->a, pair->b);
    mpq_mul(x, x, x);
    mpq_sub(x, x, r2);
    s.outer = rational(x);
    mpq_clears(r2, x, work, NULL);
    return s;
}

static number cube(number x)
{
    return mul(x, square(x));
}

/* The spin of the sphere a per force on the sphere b, over r. rise is r + a - b. */
static number coupling(number a, number b, number r, number rise, number depth)
{
    number bracket = add(times(4, mul(a, b)), mul(depth, add(b, times(3, sub(r, a)))));
    return quo(mul(square(rise), bracket), times(16, mul(cube(mul(a, r)), b)));
}

/* Turns the responses of one sphere inside the other into those of a partial overlap. The paper's
 * polynomials are factored about r = d, so that nothing cancels for very unequal radii. */
static void stand_out(const spheres *s, response *u, response *w)
{
    number r = root(s->r2), d = s->d, ab = mul(s->a, s->b), v = s->inner;
    number y = quo(v, add(r, d)), depth = quo(s->outer, add(add(s->a, s->b), r));
    number quadratic = add(times(9, s->r2), mul(d, add(times(2, r), d)));
    number cubic =
        add(times(5, cube(r)), mul(d, add(times(15, s->r2), mul(d, add(times(3, r), d)))));
    number slide = times(24, mul(ab, cube(r))), turn = times(64, cube(mul(ab, r)));
    number along = quo(times(3, square(v)), s->r2);
    u->same = sub(u->same, quo(mul(square(y), quadratic), slide));
    u->along = quo(along, slide);
    u->crossed = coupling(s->b, s->a, r, s->target_is_larger ? y : add(r, d), depth);
    w->same =
        add(w->same, quo(mul(square(y), sub(mul(y, cubic), times(6, mul(ab, quadratic)))), turn));
    w->along = quo(mul(along, sub(times(6, ab), v)), turn);
    w->crossed = coupling(s->a, s->b, r, s->target_is_larger ? add(r, d) : y, depth);
}

static void add_response(const response *m, double factor, const number *same, const number *other,
                         const number r[3], mpfr_ptr sum)
{
    number along =
        mul(m->along, add(add(mul(same[X], r[X]), mul(same[Y], r[Y])), mul(same[Z], r[Z])));
    for (int i = X; i <= Z; i++) {
        const int j = (i + 1) % 3, k = (i + 2) % 3;
        number crossed = mul(m->crossed, sub(mul(other[j], r[k]), mul(other[k], r[j])));
        accumulate(&sum[i],
                   times(factor, add(add(mul(m->same, same[i]), mul(along, r[i])), crossed)));
    }
}

bool reference_add_overlap(const reference_pair *pair, const int shift[3], const number r[3])
{
    const spheres s = spheres_of(pair, shift);
    if (mpfr_sgn(s.outer) < 0)
        return false;
    number zero = constant(0), large = s.target_is_larger ? s.a : s.b;
    number turn = quo(constant(1), cube(large));
    response u = {quo(constant(4), times(3, large)), zero, s.target_is_larger ? zero : turn};
    response w = {turn, zero, s.target_is_larger ? turn : zero};
    if (mpfr_sgn(s.inner) > 0)
        stand_out(&s, &u, &w);
    const reference_layout *layout = &pair->pass->system->points;
    const int torque = layout->first_input[REFERENCE_ROTLET];
    const number none[3] = {zero, zero, zero}, *f = pair->input;
    const number *t = torque != ABSENT ? pair->input + torque : none;
    add_response(&u, 1, f, t, r, pair->row);
    if (torque != ABSENT)
        add_response(&w, 2, t, f, r, pair->row + layout->first_output[REFERENCE_VORTICITY]);
    return true;
}
