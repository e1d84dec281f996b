#include "reference/multi/fourier.h"

#include "reference/multi/integrals.h"

#include <math.h>
#include <stdlib.h>

/* A profile is the mode k in x and y of a potential, or a derivative of it in z, as a function of
 * z. */
typedef struct {
    number of[POTENTIALS][ORDERS];
} profiles;

static number wave_number(int index, number period)
{
    return quo(times(2.0 * index, pi()), period);
}

/* table[2 j] and table[2 j + 1] are the cosine and the sine of j times the angle. */
static number phase_table(number angle, int last)
{
    mpfr_ptr table = reference_zeros(2 * ((size_t)last + 1)), turn = reference_zeros(2);
    mpfr_sin_cos(&turn[1], &turn[0], angle, MPFR_RNDN);
    assign(&table[0], constant(1));
    for (mpfr_ptr row = table; row < table + 2 * last; row += 2) {
        mpfr_fmms(&row[2], &row[0], &turn[0], &row[1], &turn[1], MPFR_RNDN);
        mpfr_fmma(&row[3], &row[1], &turn[0], &row[0], &turn[1], MPFR_RNDN);
    }
    return table;
}

/* table[ORDERS * j + p] is the derivative p of exp(i k x) + exp(-i k x) for k = 2 pi j / period,
 * and of 1 for j = 0. So modes that differ only in their signs are summed at once. */
static number wave_table(number x, number period, int last)
{
    mpfr_ptr table = reference_zeros(ORDERS * ((size_t)last + 1));
    number phase = phase_table(mul(wave_number(1, period), x), last);
    assign(&table[0], constant(1));
    for (int j = 1; j <= last; j++) {
        const size_t top = reference_stack_top();
        number k = wave_number(j, period), minus_k2 = neg(square(k));
        mpfr_ptr row = &table[ORDERS * j];
        assign(&row[0], times(2, &phase[2 * j]));
        assign(&row[1], mul(times(-2, k), &phase[2 * j + 1]));
        for (int p = 2; p < ORDERS; p++)
            assign(&row[p], mul(minus_k2, &row[p - 2]));
        reference_stack_return(top);
    }
    return table;
}

/* Given a multiple of exp(-xi^2 z^2) and its derivatives below `first`, fills in the others. */
static void differentiate_gaussian(const reference_pair *pair, int first, number gaussian[ORDERS])
{
    for (int n = first; n < pair->terms->orders; n++) {
        number inner = mul(pair->r[2], gaussian[n - 1]);
        if (n > 1)
            inner = add(inner, times(n - 1, gaussian[n - 2]));
        gaussian[n] = mul(times(-2, square(pair->xi)), inner);
    }
}

static profiles free_profiles(const reference_pair *pair, number k2)
{
    /* [begin reference-fourier] */
    const reference_integrals q = reference_integrals_at(root(k2), pair->r[2], pair->xi);
    number four_xi2 = times(4, square(pair->xi)), unit = quo(constant(4), pair->area);
    /* J0q and its derivatives in z, for q = 0, 1 and 2. (k^2 - d_z^2) lowers q by one. */
    number J0[ORDERS] = {q.J00, neg(q.K10), neg(q.J20)};
    number J1[ORDERS] = {q.J01, neg(q.K11), neg(q.J21)};
    number J2[ORDERS] = {q.J02, neg(q.K12), neg(q.J22)};
    differentiate_gaussian(pair, 3, J0);
    profiles profile = {0};
    for (int n = 0; n < pair->terms->orders; n++) {
        if (n > 2) {
            J1[n] = sub(mul(k2, J1[n - 2]), J0[n - 2]);
            J2[n] = sub(mul(k2, J2[n - 2]), J1[n - 2]);
        }
        profile.of[HARMONIC][n] = mul(unit, add(quo(J0[n], four_xi2), J1[n]));
        profile.of[BIHARMONIC][n] = mul(times(-2, unit), add(quo(J1[n], four_xi2), J2[n]));
    }
    /* [end reference-fourier] */
    return profile;
}

/* screen[j] = exp(-kappa^2 / 4 xi^2) for kappa = 2 pi j / Lz */
static number screen_table(const reference_pair *pair, int last)
{
    mpfr_ptr screen = reference_zeros((size_t)last + 1);
    for (int j = 0; j <= last; j++) {
        const size_t top = reference_stack_top();
        number a = quo(wave_number(j, pair->period[2]), times(2, pair->xi));
        assign(&screen[j], exponential(neg(square(a))));
        reference_stack_return(top);
    }
    return screen;
}

/* With a periodic z the integrals over kappa are sums, without K = 0. */
static profiles periodic_profiles(const reference_pair *pair, number k2, int last, number along_z,
                                  number screen)
{
    number four_xi2 = times(4, square(pair->xi)), step = wave_number(1, pair->period[2]);
    number unit = quo(mul(times(4, pi()), exponential(neg(quo(k2, four_xi2)))),
                      mul(pair->area, pair->period[2]));
    number minus_two = constant(-2), hasimoto = quo(unit, four_xi2);
    mpfr_ptr sums = reference_zeros((size_t)POTENTIALS * ORDERS);
    for (int j = mpfr_zero_p(k2) ? 1 : 0; j <= last; j++) {
        const size_t top = reference_stack_top();
        number K2 = add(k2, square(times(j, step)));
        number H = mul(add(quo(unit, K2), hasimoto), &screen[j]), B = quo(mul(minus_two, H), K2);
        for (int p = 0; p < pair->terms->orders; p++) {
            accumulate(&sums[HARMONIC * ORDERS + p], mul(H, &along_z[ORDERS * j + p]));
            accumulate(&sums[BIHARMONIC * ORDERS + p], mul(B, &along_z[ORDERS * j + p]));
        }
        reference_stack_return(top);
    }
    profiles profile;
    for (int p = 0; p < POTENTIALS * ORDERS; p++)
        profile.of[p / ORDERS][p % ORDERS] = &sums[p];
    return profile;
}

/* planar[ORDERS * p + q] is the derivative p in x and q in y of the waves that have this profile.
 */
static void add_profile(const reference_pair *pair, const profiles *profile, number planar)
{
    for (int d = 0; d < pair->terms->derivatives; d++) {
        const reference_derivative *wanted = &pair->terms->derivative[d];
        mpfr_fma(&pair->value[d], &planar[ORDERS * wanted->order[X] + wanted->order[Y]],
                 profile->of[wanted->potential][wanted->order[Z]], &pair->value[d], MPFR_RNDN);
    }
}

/* Adds to planar the derivatives of exp(i k . r) + exp(-i k . r), or of 1 for k = 0. x and y are
 * the rows of the phase tables for m and |n|. */
static void add_wave(const reference_pair *pair, const reference_mode *mode, const number k[2],
                     number x, number y, mpfr_ptr planar)
{
    const double count = mode->m == 0 && mode->n == 0 ? 1 : 2;
    number y_sine = mode->n < 0 ? neg(&y[1]) : &y[1];
    number cosine = times(count, sub(mul(&x[0], &y[0]), mul(&x[1], y_sine)));
    number sine = times(count, add(mul(&x[1], &y[0]), mul(&x[0], y_sine)));
    const number turned[4] = {cosine, neg(sine), neg(cosine), sine};
    number x_power = constant(1);
    for (int p = 0; p < pair->terms->orders; p++, x_power = mul(x_power, k[X])) {
        number power = x_power;
        for (int q = 0; p + q < pair->terms->orders; q++, power = mul(power, k[Y]))
            accumulate(&planar[ORDERS * p + q], mul(power, turned[(p + q) % 4]));
    }
}

static int last_z_mode(const reference_pass *pass, size_t index)
{
    return pass->system->rough_period[2] > 0 ? reference_last_z_mode(&pass->modes, index) : 0;
}

size_t reference_fourier_room(const reference_pass *pass)
{
    const size_t along_z = (size_t)last_z_mode(pass, 0);
    return 2 * ((size_t)pass->modes.max_m + (size_t)pass->modes.max_n) + (ORDERS + 3) * along_z;
}

/* Sums into planar the modes from `first` on that have its |k|, which share a profile. Sets k2 to
 * the square of that, and returns the index of the next mode. */
static size_t sum_ring(const reference_pair *pair, size_t first, const number phase[2], mpfr_ptr k2,
                       mpfr_ptr planar)
{
    const reference_modes *modes = &pair->pass->modes;
    const size_t top = reference_stack_top();
    size_t index = first;
    for (; index < modes->count && modes->mode[index].square == modes->mode[first].square;
         index++) {
        const reference_mode *mode = &modes->mode[index];
        number k[2];
        reference_pair_wave(pair, mode, k);
        number own = add(square(k[X]), square(k[Y]));
        /* An equal square in double does not prove an equal |k|. */
        if (index > first && !mpfr_equal_p(own, k2))
            break;
        assign(k2, own);
        add_wave(pair, mode, k, &phase[X][2 * mode->m], &phase[Y][2 * abs(mode->n)], planar);
        reference_stack_return(top);
    }
    reference_stack_return(top);
    return index;
}

void reference_pair_fourier(const reference_pair *pair)
{
    const reference_pass *pass = pair->pass;
    const reference_modes *modes = &pass->modes;
    const bool periodic = !mpfr_zero_p(pair->period[2]);
    const double reach =
        periodic ? INFINITY : reference_reach(pass->options.xi, rough(pair->r[2]), pass->decay);
    number unskewed = sub(pair->r[X], quo(mul(pair->skew, pair->r[Y]), pair->period[Y]));
    const number phase[2] = {
        phase_table(mul(wave_number(1, pair->period[X]), unskewed), modes->max_m),
        phase_table(mul(wave_number(1, pair->period[Y]), pair->r[Y]), modes->max_n)};
    number along_z =
        periodic ? wave_table(pair->r[2], pair->period[2], last_z_mode(pass, 0)) : NULL;
    number screen = periodic ? screen_table(pair, last_z_mode(pass, 0)) : NULL;

    const size_t top = reference_stack_top();
    for (size_t index = periodic ? 0 : 1; index < modes->count;) {
        if (2 * M_PI * sqrt(modes->mode[index].square) / pass->system->rough_period[0] > reach)
            break;
        const int last = last_z_mode(pass, index);
        mpfr_ptr k2 = reference_zeros(1), planar = reference_zeros((size_t)ORDERS * ORDERS);
        index = sum_ring(pair, index, phase, k2, planar);
        const profiles profile =
            periodic ? periodic_profiles(pair, k2, last, along_z, screen) : free_profiles(pair, k2);
        add_profile(pair, &profile, planar);
        reference_stack_return(top);
    }
}

void reference_pair_zero(const reference_pair *pair)
{
    /* [begin reference-zero] */
    number xi = pair->xi, z = pair->r[2], b = mul(xi, z), b2 = square(b);
    number unit = quo(times(-2, pi()), pair->area), zero = constant(0);
    number bell = quo(exponential(neg(b2)), root(pi()));
    number erf =
        times(mpfr_sgn(z), sub(constant(1), reference_faded_erfc(unary(mpfr_abs, b), rough(b2))));
    if (pair->mirror == MIRROR_CEILING) /* its images add no mean flow, only the smoothing */
        erf = sub(erf, constant(1));
    /* H is -2 pi |z| / A, smoothed. The Stokeslet's k = 0 term is 2H in x and y, and none in z. */
    number H = mul(unit, add(mul(z, erf), quo(bell, times(2, xi))));
    number H1 = mul(unit, add(erf, mul(b, bell)));
    profiles profile = {{[HARMONIC] = {H, H1}, [BIHARMONIC] = {zero, zero}}};
    number bells[ORDERS] = {bell};
    differentiate_gaussian(pair, 1, bells);
    for (int n = 2; n < pair->terms->orders; n++) {
        profile.of[HARMONIC][n] =
            mul(unit, sub(mul(times(2, xi), bells[n - 2]), quo(bells[n], times(2, xi))));
        profile.of[BIHARMONIC][n] = times(2, profile.of[HARMONIC][n - 2]);
    }
    /* [end reference-zero] */
    mpfr_ptr uniform = reference_zeros((size_t)ORDERS * ORDERS);
    assign(&uniform[0], constant(1));
    add_profile(pair, &profile, uniform);
}

void reference_pair_mean_force(const reference_pair *pair)
{
    const reference_layout *layout = &pair->pass->system->points;
    number unit = quo(times(8, pi()), mul(pair->area, pair->period[Z]));
    for (int c = X; c <= Z && reference_sums_spheres(layout); c++) {
        accumulate(&pair->row[c], mul(unit, pair->input[layout->first_input[SINK_DIPOLE] + c]));
        accumulate(&pair->row[layout->first_output[PRESSURE_SLOPE] + c], mul(unit, pair->input[c]));
    }
}
