/* The reference against closed forms, published numbers and another group's code. */
#include "tests/reference/digits.h"
#include "tests/support/known.h"
#include "tests/support/measure.h"

#include <stdlib.h>

/* zeta(1/2, a), by the Euler-Maclaurin formula, to about 70 digits. */
static number hurwitz_zeta(number a)
{
    enum { TERMS = 60, CORRECTIONS = 40 };
    mpfr_ptr sum = reference_zeros(1);
    for (int n = 0; n < TERMS; n++)
        accumulate(sum, unary(mpfr_rec_sqrt, add(a, constant(n))));
    number x = add(a, constant(TERMS)), step = neg(square(mul(times(2, pi()), x)));
    accumulate(sum, quo(sub(constant(0.5), times(2, x)), root(x)));
    number factor = neg(quo(root(x), step));
    for (int j = 1; j <= CORRECTIONS; j++) {
        accumulate(sum, mul(factor, unary(mpfr_zeta, constant(2 * j))));
        factor = quo(times((2 * j - 0.5) * (2 * j + 0.5), factor), step);
    }
    return sum;
}

/* factor * zeta(1/2) * L(1/2), for the odd character modulo 3 or 4 */
static number lattice_sum(int factor, int modulus)
{
    number m = constant(modulus);
    number series =
        sub(hurwitz_zeta(quo(constant(1), m)), hurwitz_zeta(quo(constant(modulus - 1), m)));
    return mul(times(factor, unary(mpfr_zeta, constant(0.5))), quo(series, root(m)));
}

/* Sums the lattice at its first point, and compares it with what `expected` computes. */
static void expect_lattice(int index, const reference_decimals *decimals, number (*expected)(void))
{
    test_known known = test_known_system(index);
    known.system.is.targets = known.system.x;
    known.system.is.target_count = 1;
    reference_result result = sum_digits(&known.system.is, decimals, NULL, 40);
    open_stack();
    number along_z = expected();
    expect_digits(result.u[2], along_z, 40, known.name);
    expect_digits(result.u[0], times(1.5, along_z), 40, known.name);
    cr_expect(mpfr_zero_p(result.u[1]));
    close_stack();
    reference_result_free(&result);
    test_system_free(&known.system);
}

static number square_sum(void)
{
    number sum = lattice_sum(4, 4);
    expect_digits(sum, decimal(TEST_SQUARE_SUM), 44, "Z");
    return sum;
}

static number opposed_sum(void)
{
    return mul(sub(constant(2), root(constant(2))), square_sum());
}

static number triangular_sum(void)
{
    number sum = lattice_sum(6, 3);
    expect_digits(sum, decimal(TEST_TRIANGULAR_SUM), 29, "H");
    return sum;
}

Test(known_values, square_lattice_to_40_digits)
{
    expect_lattice(0, NULL, square_sum);
}

Test(known_values, opposed_lattice_to_40_digits)
{
    expect_lattice(1, NULL, opposed_sum);
}

/* The square root of 3 has to be read at full precision for this. */
Test(known_values, triangular_lattice_to_40_digits)
{
    const char *const sources[] = {
        "0", "0", "0", "0.5", "0.86602540378443864676372317075293618347140263", "0"};
    const reference_decimals decimals = {
        .period = {"1", "1.73205080756887729352744634150587236694280526"}, .sources = sources};
    expect_lattice(2, &decimals, triangular_sum);
}

Test(known_values, double_sum_matches_all)
{
    for (int index = 0; index < TEST_KNOWN_COUNT; index++) {
        test_known known = test_known_system(index);
        double *u = test_reference(&known.system.is, NULL);
        const double error = test_error(&known.system.is, u, known.u);
        cr_expect(error <= known.accuracy + 1e-15, "%s: %.2g", known.name, error);
        free(u);
        test_system_free(&known.system);
    }
}

Test(known_values, mpfr_sum_matches_all)
{
    for (int index = 0; index < TEST_KNOWN_COUNT; index++) {
        test_known known = test_known_system(index);
        reference_system *system = &known.system.is;
        if (test_quick()) {
            system->targets = system->sources;
            system->target_count = 1;
        }
        double u[sizeof known.u / sizeof *known.u];
        cr_assert(reference_sum_mpfr(system, NULL, u) == SE2P_OK);
        const double error = test_error(system, u, known.u);
        cr_expect(error <= known.accuracy, "%s: %.2g", known.name, error);
        test_system_free(&known.system);
    }
}

static double *solve_in_mpfr(const test_solver *solver, const reference_system *system)
{
    (void)solver;
    double *u = test_doubles(test_result_size(system));
    cr_assert(reference_sum_mpfr(system, NULL, u) == SE2P_OK, "%s", reference_last_error());
    return u;
}

Test(known_values, mpfr_spheres_channels_and_skews)
{
    const test_solver exact = {solve_in_mpfr, "MPFR", 0};
    test_known_spheres(&exact);
    test_known_skews(&exact);
    if (!test_quick())
        test_known_channels(&exact);
}
