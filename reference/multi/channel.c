/* With primes for d/d(kz), a Stokes flow with the wave vector k has u_z = w, the velocity i w'
 * along k, the velocity v across k, and the pressure k P with P = w^(3) - w'. A wall sends out w =
 * (c0 + c1 a) exp(-a) and v = exp(-a), where a is k times the distance from it. The reflections
 * form a geometric series, for the sum and for the difference of the two walls' waves. By
 * reciprocity a source drives a flow in proportion to its own operator applied to that flow. */
#include "reference/multi/channel.h"

#include <math.h>
#include <string.h>

/* w, w', w'', P, P', v and v' */
enum { W0, W1, W2, P0, P1, V0, V1, PROFILES };
enum { REAL, IMAGINARY };
enum { COMPONENTS = PRESSURE + 1, AXES = NONE + 1 };

/* A jet has the components of a flow and their derivatives, or a source's weights for these. */
static mpfr_ptr new_jet(void)
{
    return reference_zeros((size_t)COMPONENTS * AXES);
}

static mpfr_ptr at(mpfr_ptr jet, int component, int axis)
{
    return &jet[AXES * component + axis];
}

static mpfr_ptr source_weights(const reference_pair *pair)
{
    const reference_layout *layout = &pair->pass->system->points;
    reference_operator of[REFERENCE_MAX_STRENGTHS];
    reference_source_operators(layout, of);
    mpfr_ptr weight = new_jet();
    for (int c = 0; c < layout->inputs; c++)
        for (int i = 0; i < of[c].count; i++)
            accumulate(at(weight, of[c].part[i].component, of[c].part[i].axis),
                       times(of[c].part[i].factor, pair->input[c]));
    return weight;
}

static void add_outputs(const reference_pair *pair, mpfr_ptr flow)
{
    const reference_layout *layout = &pair->pass->system->points;
    reference_operator of[REFERENCE_MAX_COLUMNS];
    reference_target_operators(layout, of);
    for (int c = 0; c < layout->outputs; c++)
        for (int i = 0; i < of[c].count; i++)
            accumulate(&pair->row[c], times(of[c].part[i].factor,
                                            at(flow, of[c].part[i].component, of[c].part[i].axis)));
}

static number height_of(const reference_exact *system)
{
    mpq_t height;
    mpq_init(height);
    mpq_sub(height, system->ceiling, system->wall);
    number rounded = rational(height);
    mpq_clear(height);
    return rounded;
}

/* a b + c d */
static number cross_sum(number a, number b, number c, number d)
{
    mpfr_ptr result = reference_zeros(1);
    mpfr_fmma(result, a, b, c, d, MPFR_RNDN);
    return result;
}

/* The profiles of the waves c0 and c1 at some height: the wall's plus or minus the ceiling's. */
typedef struct {
    number of[2][2][P1 + 1]; /* by sign, plus first, and by wave */
} waves;

static waves waves_at(number k, number z, number H)
{
    number side[2][2][P1 + 1], zero = constant(0);
    for (int upper = 0; upper < 2; upper++) {
        number a = mul(k, upper ? sub(H, z) : z), e = exponential(neg(a)), ae = mul(a, e);
        number up = upper ? neg(e) : e, twice = add(e, e);
        const number both[2][P1 + 1] = {
            {e, neg(up), e, zero, zero},
            {ae, sub(up, mul(a, up)), sub(ae, twice), add(up, up), neg(twice)}};
        memcpy(side[upper], both, sizeof both);
    }
    waves sums;
    for (int j = 0; j < 2; j++) {
        for (int n = W0; n <= P1; n++) {
            sums.of[0][j][n] = add(side[0][j][n], side[1][j][n]);
            sums.of[1][j][n] = sub(side[0][j][n], side[1][j][n]);
        }
    }
    return sums;
}

/* What the modes of one |k| share. */
typedef struct {
    number k, K, fade; /* K = k H and exp(-K) */
    waves source, target;
} ring;

/* Adds to the target's profiles the reflections of one sign, for the source's weights q of its own.
 * A wall's first image has (c0, c1) = -(m0 + m1, m0 + 2 m1), and the far wall returns Q c, with
 * Q = -exp(-K) (1, K; 2, 2K - 1). All reflections sum to (1 - Q)^-1 Q c. */
static void reflect(const ring *mode, int sign, const number q[PROFILES], mpfr_ptr profile)
{
    const size_t top = reference_stack_top();
    const number(*from)[P1 + 1] = mode->source.of[sign], (*to)[P1 + 1] = mode->target.of[sign];
    number m0 = cross_sum(add(q[W0], q[W2]), from[0][W0], q[W1], from[0][W1]);
    mpfr_ptr m1 = reference_zeros(1);
    for (int n = W0; n <= P1; n++)
        mpfr_fma(m1, q[n], from[1][n], m1, MPFR_RNDN);
    number e = sign ? neg(mode->fade) : mode->fade, one = constant(1);
    number c0 = add(m0, m1), c1 = add(c0, m1), first = add(c0, mul(mode->K, c1));
    number second = sub(add(first, first), c1), eK = mul(e, mode->K);
    /* The adjugate of 1 - Q, times Q, is Q less its determinant, -e^2. */
    number scale = quo(e, sub(add(one, add(eK, eK)), square(e)));
    number x0 = mul(scale, sub(first, mul(e, c0))), x1 = mul(scale, sub(second, mul(e, c1)));
    for (int n = W0; n <= P1; n++)
        accumulate(&profile[n], cross_sum(x0, to[0][n], x1, to[1][n]));
    number v = quo(mul(add(e, e), cross_sum(q[V0], from[0][W0], q[V1], from[0][W1])), add(one, e));
    accumulate(&profile[V0], mul(v, to[0][W0]));
    accumulate(&profile[V1], mul(v, to[0][W1]));
    reference_stack_return(top);
}

/* The source's weights of the conjugate profiles. e is the direction of k. */
static void weigh_profiles(mpfr_ptr weight, number k, const number e[2], number q[2][PROFILES])
{
    number value[COMPONENTS][2], rise[COMPONENTS], zero = constant(0), minus_ey = neg(e[Y]);
    for (int c = 0; c < COMPONENTS; c++) {
        value[c][REAL] = at(weight, c, NONE);
        value[c][IMAGINARY] =
            neg(mul(k, cross_sum(e[X], at(weight, c, X), e[Y], at(weight, c, Y))));
        rise[c] = mul(k, at(weight, c, Z));
    }
    number along[2];
    for (int part = REAL; part <= IMAGINARY; part++) {
        along[part] = cross_sum(e[X], value[X][part], e[Y], value[Y][part]);
        q[part][W0] = value[Z][part];
        q[part][P0] = mul(k, value[PRESSURE][part]);
        q[part][V0] = cross_sum(e[X], value[Y][part], minus_ey, value[X][part]);
    }
    q[REAL][W1] = add(rise[Z], along[IMAGINARY]);
    q[IMAGINARY][W1] = neg(along[REAL]);
    q[IMAGINARY][W2] = neg(cross_sum(e[X], rise[X], e[Y], rise[Y]));
    q[REAL][P1] = mul(k, rise[PRESSURE]);
    q[REAL][V1] = cross_sum(e[X], rise[Y], minus_ey, rise[X]);
    q[REAL][W2] = q[IMAGINARY][P1] = q[IMAGINARY][V1] = zero;
}

/* Adds the real part of the flow that has these profiles. */
static void add_flow(number re[PROFILES], number im[PROFILES], number k, const number e[2],
                     mpfr_ptr flow)
{
    const number across[2] = {neg(e[Y]), e[X]};
    number value[COMPONENTS] = {[Z] = re[W0], mul(k, re[P0])};
    number lag[COMPONENTS] = {[Z] = im[W0], mul(k, im[P0])}; /* the imaginary part */
    number rise[COMPONENTS] = {[Z] = re[W1], mul(k, re[P1])};
    for (int c = X; c <= Y; c++) {
        value[c] = cross_sum(e[c], neg(im[W1]), across[c], re[V0]);
        lag[c] = cross_sum(e[c], re[W1], across[c], im[V0]);
        rise[c] = cross_sum(e[c], neg(im[W2]), across[c], re[V1]);
    }
    for (int c = 0; c < COMPONENTS; c++) {
        number slope = neg(mul(k, lag[c]));
        accumulate(at(flow, c, X), mul(e[X], slope));
        accumulate(at(flow, c, Y), mul(e[Y], slope));
        accumulate(at(flow, c, Z), mul(k, rise[c]));
        accumulate(at(flow, c, NONE), value[c]);
    }
}

/* A mode has the factor 2 pi / A k: twice that with -k, and half for the sum and the difference. */
static void add_mode(const reference_pair *pair, const ring *mode, const number wave[2],
                     mpfr_ptr weight, mpfr_ptr flow)
{
    const number e[2] = {quo(wave[X], mode->k), quo(wave[Y], mode->k)};
    number q[2][PROFILES];
    weigh_profiles(weight, mode->k, e, q);
    mpfr_ptr profile[2] = {reference_zeros(PROFILES), reference_zeros(PROFILES)};
    for (int part = REAL; part <= IMAGINARY; part++)
        for (int sign = 0; sign < 2; sign++)
            reflect(mode, sign, q[part], profile[part]);
    mpfr_ptr turn = reference_zeros(2);
    mpfr_sin_cos(&turn[1], &turn[0], cross_sum(wave[X], pair->r[X], wave[Y], pair->r[Y]),
                 MPFR_RNDN);
    number unit = quo(times(2, pi()), mul(pair->area, mode->k));
    number cosine = mul(unit, &turn[0]), sine = mul(unit, &turn[1]), minus_sine = neg(sine);
    number re[PROFILES], im[PROFILES];
    for (int n = 0; n < PROFILES; n++) {
        re[n] = cross_sum(cosine, &profile[REAL][n], minus_sine, &profile[IMAGINARY][n]);
        im[n] = cross_sum(sine, &profile[REAL][n], cosine, &profile[IMAGINARY][n]);
    }
    add_flow(re, im, mode->k, e, flow);
}

/* The terms have two more powers of k H than a pass allows for. */
double reference_remainder_reach(double decay)
{
    return decay + 2 * log(decay);
}

void reference_pair_remainder(const reference_pair *pair)
{
    const reference_pass *pass = pair->pass;
    const size_t start = reference_stack_top();
    number H = height_of(pass->system);
    const double reach = reference_remainder_reach(pass->decay) * pass->system->rough_period[0] /
                         (2 * M_PI * (2 * rough(H) - fabs(rough(pair->r[Z]))));
    mpfr_ptr weight = source_weights(pair), flow = new_jet();
    mpfr_ptr k = reference_zeros(1), wave = reference_zeros(2);
    const size_t bottom = reference_stack_top();
    size_t top = bottom;
    ring shared = {0};
    const reference_modes *modes = &pass->remainder_modes;
    for (size_t i = 1; i < modes->count && modes->mode[i].square <= reach * reach; i++) {
        number own[2];
        reference_pair_wave(pair, &modes->mode[i], own);
        assign(&wave[X], own[X]);
        assign(&wave[Y], own[Y]);
        number length = root(add(square(own[X]), square(own[Y])));
        if (i == 1 || !mpfr_equal_p(length, k)) {
            assign(k, length);
            reference_stack_return(bottom);
            number K = mul(k, H);
            shared =
                (ring){k, K, exponential(neg(K)), waves_at(k, pair->h, H), waves_at(k, pair->z, H)};
            top = reference_stack_top();
        }
        add_mode(pair, &shared, (const number[2]){&wave[X], &wave[Y]}, weight, flow);
        reference_stack_return(top);
    }
    add_outputs(pair, flow);
    reference_stack_return(start);
}

/* The flow z (slope - bend z) along the axis. Its pressure has a gradient and no periodic part. */
static mpfr_ptr parallel_flow(int axis, number slope, int bend, number z)
{
    mpfr_ptr flow = new_jet();
    assign(at(flow, axis, NONE), mul(z, sub(slope, times(bend, z))));
    assign(at(flow, axis, Z), sub(slope, times(2 * bend, z)));
    assign(at(flow, PRESSURE, axis), constant(-2 * bend));
    return flow;
}

/* For a force: -8 pi z h / A H, and -24 pi z (H - z) h (H - h) / A H^3. */
void reference_pair_channel_mean(const reference_pair *pair)
{
    const size_t top = reference_stack_top();
    number H = height_of(pair->pass->system), unit = quo(times(-8, pi()), mul(pair->area, H));
    const number slope[2] = {constant(1), H}, factor[2] = {unit, quo(times(3, unit), square(H))};
    mpfr_ptr weight = source_weights(pair), sum = new_jet();
    for (int bend = 0; bend <= pair->pass->system->zero_flux; bend++) {
        for (int axis = X; axis <= Y; axis++) {
            number from = parallel_flow(axis, slope[bend], bend, pair->h);
            number to = parallel_flow(axis, slope[bend], bend, pair->z);
            mpfr_ptr amplitude = reference_zeros(1);
            for (int i = 0; i < COMPONENTS * AXES; i++)
                accumulate(amplitude, mul(factor[bend], mul(&weight[i], &from[i])));
            for (int i = 0; i < COMPONENTS * AXES; i++)
                accumulate(&sum[i], mul(amplitude, &to[i]));
        }
    }
    add_outputs(pair, sum);
    reference_stack_return(top);
}
