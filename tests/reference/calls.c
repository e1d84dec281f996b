/* Refusals, empty systems and progress, for both sums. */
#include "tests/support/systems.h"

#include <criterion/criterion.h>
#include <math.h>
#include <pthread.h>
#include <string.h>

typedef se2p_status sum_function(const reference_system *, const reference_options *, double *);
static sum_function *const sums[] = {reference_sum, reference_sum_mpfr};

static const double X[6] = {0.1, 0.2, 0.3, 0.6, 0.7, 0.4}, F[12] = {1, 2, 3, -1, 0.5, 2};
static const reference_system GOOD = {
    .period = {1, 1}, .source_count = 2, .sources = X, .strengths = F};

static void expect_refusal(reference_system system, reference_options options, se2p_status status,
                           const char *cause)
{
    for (int i = 0; i < 2; i++) {
        double u[6] = {7, 7, 7, 7, 7, 7};
        cr_expect_eq(sums[i](&system, &options, u), status, "%s", cause);
        cr_expect(strstr(reference_last_error(), cause), "\"%s\" lacks \"%s\"",
                  reference_last_error(), cause);
        for (int c = 0; c < 6; c++)
            cr_expect(u[c] == 7);
    }
}

/* Runs the statement on a copy of the good system, with default options. */
#define EXPECT_REFUSAL(change, status, cause)                                                      \
    do {                                                                                           \
        reference_system system = GOOD;                                                            \
        reference_options options = {0};                                                           \
        (change);                                                                                  \
        expect_refusal(system, options, status, cause);                                            \
    } while (0)

Test(calls, bad_values_are_refused_by_name)
{
    const double lost[6] = {0, 0, 0, 1e300, 0, 0}, not_finite[6] = {0, 0, 0, 0, NAN, 0};
    const double huge[6] = {1e308, 0, 0, 1e308, 0, 0};
    const se2p_status bad = SE2P_ERROR_ARGUMENT;
    EXPECT_REFUSAL(system.period[1] = 0, bad, "period in y");
    EXPECT_REFUSAL(system.period[2] = -1, bad, "period in z");
    EXPECT_REFUSAL(system.period[0] = INFINITY, bad, "period");
    EXPECT_REFUSAL(system.sources = NULL, bad, "source array is null");
    EXPECT_REFUSAL(system.sources = not_finite, bad, "source 1 is not finite");
    EXPECT_REFUSAL(system.strengths = not_finite, bad, "strength 1 is not finite");
    EXPECT_REFUSAL((system.targets = not_finite, system.target_count = 2), bad,
                   "target 1 is not finite");
    EXPECT_REFUSAL(system.sources = lost, bad, "source 1 has x = 1e+300");
    EXPECT_REFUSAL(system.strengths = huge, bad, "overflows");
    EXPECT_REFUSAL((system.has_wall = true, system.wall = 0.3), bad, "source 0 is on or under");
    EXPECT_REFUSAL((system.has_wall = true, system.wall = NAN), bad, "wall");
    EXPECT_REFUSAL((system.has_wall = true, system.targets = ((const double[3]){0, 0, -1}),
                    system.target_count = 1),
                   bad, "target 0 is under");
    EXPECT_REFUSAL(system.kernel = (reference_kernel)4, bad, "no kernel");
    EXPECT_REFUSAL(system.kernels.count = 2, bad, "stokeslet is named twice");
    EXPECT_REFUSAL(system.kernels.count = 4, bad, "4 kernels");
    EXPECT_REFUSAL(system.outputs = 16, bad, "outputs");
    EXPECT_REFUSAL(options.xi = -1, bad, "xi is -1");
    EXPECT_REFUSAL(options.rc = 1, bad, "needs xi");
    EXPECT_REFUSAL(options.parts = 16, bad, "parts");
    EXPECT_REFUSAL(options.threads = -1, bad, "threads");
}

Test(calls, bad_channels_and_skews_are_refused_by_name)
{
    const se2p_status bad = SE2P_ERROR_ARGUMENT;
    EXPECT_REFUSAL(system.skew = NAN, bad, "skew is not finite");
    EXPECT_REFUSAL(system.has_ceiling = true, bad, "ceiling needs a wall");
    EXPECT_REFUSAL((system.has_wall = system.zero_flux = true), bad, "needs a ceiling");
    reference_system system = GOOD;
    const reference_options options = {0};
    system.has_wall = system.has_ceiling = true;
    expect_refusal(system, options, bad, "must be above the wall");
    system.ceiling = INFINITY;
    expect_refusal(system, options, bad, "ceiling");
    system.ceiling = 0.4;
    expect_refusal(system, options, bad, "source 1 is on or above the ceiling");
    system.source_count = system.target_count = 1;
    system.targets = (const double[3]){0, 0, 0.41};
    expect_refusal(system, options, bad, "target 0 is above the ceiling");
    system.targets = NULL;
    system.period[0] = system.period[1] = 1e4;
    expect_refusal(system, options, SE2P_ERROR_UNSUPPORTED, "a channel of height");
}

Test(calls, bad_spheres_are_refused_by_name)
{
    const se2p_status bad = SE2P_ERROR_ARGUMENT, no = SE2P_ERROR_UNSUPPORTED;
    EXPECT_REFUSAL(system.rotation = true, bad, "rotation needs the kernel rpy");
    EXPECT_REFUSAL(system.source_radii = X, bad, "radii need the kernel rpy");
    EXPECT_REFUSAL(system.kernel = REFERENCE_RPY, bad, "source radius array is null");
    EXPECT_REFUSAL((system.kernels = (reference_kernels){2, {REFERENCE_ROTLET, REFERENCE_RPY}}), no,
                   "cannot be mixed");
    EXPECT_REFUSAL((system.kernel = REFERENCE_RPY, system.outputs = 3), no, "no outputs but");
    double radii[2] = {0.1, 0};
    reference_system system = GOOD;
    const reference_options options = {0};
    system.kernel = REFERENCE_RPY;
    system.source_radii = radii;
    expect_refusal(system, options, bad, "source 1 has the radius 0");
    radii[1] = 1e9;
    expect_refusal(system, options, no, "of its images");
    system.has_wall = system.has_ceiling = true;
    system.ceiling = 1;
    radii[1] = 0.51;
    expect_refusal(system, options, bad, "does not fit");
    radii[1] = -1;
    system.source_count = system.target_count = 1;
    system.targets = X;
    system.target_radii = radii + 1;
    expect_refusal(system, options, bad, "target 0 has the radius -1");
}

Test(calls, what_is_not_offered_is_refused_by_name)
{
    const se2p_status no = SE2P_ERROR_UNSUPPORTED;
    EXPECT_REFUSAL((system.has_wall = true, system.period[2] = 1), no, "wall is not offered");
    EXPECT_REFUSAL(system.period[1] = 1e7, no, "differ by a factor");
    EXPECT_REFUSAL(options.xi = 1e-6, no, "raise xi");
    EXPECT_REFUSAL(options.xi = 1e-300, no, "raise xi");
    EXPECT_REFUSAL(options.xi = 1e6, no, "lower xi");
    EXPECT_REFUSAL(options.xi = 1e300, no, "lower xi");
}

Test(calls, bad_decimals_and_digits_are_refused)
{
    const char *const words[] = {"",    ".",   "-",   "1e",    "1e+",     "1 ",   "1.2.3",
                                 "1,5", "nan", "inf", "0x1p3", "1e99999", "1e 5", NULL};
    reference_result result = {.bits = 7};
    for (size_t i = 0; i < sizeof words / sizeof *words; i++) {
        const char *const sources[] = {"0", "0", "0", "0.5", words[i], "0"};
        cr_expect_eq(reference_sum_digits(&GOOD, &(reference_decimals){.sources = sources}, NULL,
                                          10, &result),
                     SE2P_ERROR_ARGUMENT, "word %zu", i);
        cr_expect(strstr(reference_last_error(), "source 1"));
    }
    cr_expect_eq(reference_sum_digits(&GOOD, NULL, NULL, 0, &result), SE2P_ERROR_ARGUMENT);
    cr_expect_eq(reference_sum_digits(NULL, NULL, NULL, 10, &result), SE2P_ERROR_ARGUMENT);
    cr_expect(result.bits == 7);
}

Test(calls, nothing_gives_no_flow)
{
    for (int i = 0; i < 2; i++) {
        reference_system system = {.period = {1, 1}};
        cr_expect_eq(sums[i](&system, NULL, NULL), SE2P_OK);
        system.targets = X;
        system.target_count = 1;
        for (system.source_count = 0; system.source_count < 2; system.source_count++) {
            double u[3] = {7, 7, 7};
            cr_expect_eq(sums[i](&system, NULL, u), SE2P_OK);
            cr_expect(u[0] == 0 && u[1] == 0 && u[2] == 0);
            system.sources = X;
            system.strengths = F + 6;
        }
    }
}

Test(calls, doubles_a_period_apart_coincide)
{
    const double target[3] = {1.1, -2.8, 0.3};
    reference_system system = GOOD;
    system.source_count = system.target_count = 1;
    for (int i = 0; i < 2; i++) {
        double own[3], image[3];
        system.targets = NULL;
        cr_assert_eq(sums[i](&system, NULL, own), SE2P_OK);
        system.targets = target;
        cr_assert_eq(sums[i](&system, NULL, image), SE2P_OK);
        for (int c = 0; c < 3; c++)
            cr_expect_float_eq(image[c], own[c], 1e-14);
    }
}

typedef struct {
    pthread_t caller;
    int calls;
    double fraction;
    bool orderly;
} reports;

static void note(const char *stage, double fraction, void *context)
{
    reports *seen = context;
    seen->orderly &= *stage != '\0' && pthread_equal(pthread_self(), seen->caller) &&
                     fraction <= 1 &&
                     (fraction > seen->fraction || (fraction == 0 && seen->fraction == 1));
    seen->fraction = fraction;
    seen->calls++;
}

Test(calls, progress_rises_on_the_calling_thread)
{
    for (int i = 0; i < 2; i++) {
        reports seen = {pthread_self(), 0, 1, true};
        double u[6];
        cr_assert_eq(sums[i](&GOOD,
                             &(reference_options){.threads = 2, .progress = note, .context = &seen},
                             u),
                     SE2P_OK);
        cr_expect(seen.orderly && seen.calls >= 2 && seen.fraction == 1);
    }
}

Test(calls, floor_is_the_promises)
{
    const double strengths[12] = {3e150, 0, 4e150, 0, 2e10, 0, 0, 5e150, 0, 2e10, 0, 0};
    reference_system system = {.period = {2, 8}, .source_count = 1, .strengths = strengths};
    cr_expect_float_eq(reference_floor(&system) / 1.25e150, 1, 1e-15);
    system.kernel = REFERENCE_ROTLET;
    cr_expect_float_eq(reference_floor(&system) / (5e150 / 16), 1, 1e-15);
    system.kernel = REFERENCE_STRESSLET;
    system.source_count = 2;
    cr_expect_float_eq(reference_floor(&system) / (cbrt(2) * M_SQRT2 * 1e161 / 16), 1, 1e-15);
}

/* Eight sources in a cell of area 16 have the spacing 2. */
Test(calls, each_output_has_its_floor)
{
    const double strengths[8 * 9] = {0, 8, 0, 0, 0, 4, 12, 0, 0};
    const reference_system system = {.kernels = {2, {REFERENCE_STRESSLET, REFERENCE_STOKESLET}},
                                     .period = {2, 8},
                                     .source_count = 8,
                                     .strengths = strengths};
    for (reference_output output = 0; output <= REFERENCE_VORTICITY; output++)
        cr_expect_float_eq(reference_output_floor(&system, output),
                           output == REFERENCE_VELOCITY ? 5 : 2.5, 1e-14);
}

Test(calls, turning_spheres_have_the_floors_of_forces_and_torques)
{
    const double strengths[8 * 6] = {12, 0, 0, 0, 32, 0};
    const reference_system system = {.kernel = REFERENCE_RPY,
                                     .rotation = true,
                                     .period = {2, 8},
                                     .source_count = 8,
                                     .strengths = strengths};
    cr_expect_float_eq(reference_floor(&system), 5, 1e-14);
    cr_expect_float_eq(reference_output_floor(&system, REFERENCE_SPIN), 2.5, 1e-14);
    cr_expect(reference_source_width(&system) == 6 && reference_result_width(&system) == 6);
    cr_expect(reference_output_column(&system, REFERENCE_SPIN) == 3);
    cr_expect(reference_output_column(&system, REFERENCE_VORTICITY) == -1);
}

Test(calls, lists_of_names_are_read_or_refused)
{
    reference_system system = {0};
    cr_assert_eq(reference_kernels_from_text("stresslet,stokeslet", &system.kernels), SE2P_OK);
    cr_assert_eq(reference_outputs_from_text("vorticity,pressure", &system.outputs), SE2P_OK);
    const char *const bad[][3] = {{"", "", "there is no"},
                                  {"rotlet,", "pressure,", "there is no"},
                                  {"rot", "press", "there is no"},
                                  {"rotlet,stokeslet,rotlet", "gradient,gradient", "named twice"}};
    for (size_t i = 0; i < sizeof bad / sizeof *bad; i++) {
        cr_expect_eq(reference_kernels_from_text(bad[i][0], &system.kernels), SE2P_ERROR_ARGUMENT);
        cr_expect(strstr(reference_last_error(), bad[i][2]));
        cr_expect_eq(reference_outputs_from_text(bad[i][1], &system.outputs), SE2P_ERROR_ARGUMENT);
        cr_expect(strstr(reference_last_error(), bad[i][2]));
    }
    cr_expect(reference_source_width(&system) == 9 && reference_result_width(&system) == 4);
    cr_expect(test_kernel_column(&system, REFERENCE_STOKESLET) == 6);
    cr_expect(reference_output_column(&system, REFERENCE_VORTICITY) == 1);
    cr_expect(reference_output_column(&system, REFERENCE_VELOCITY) == -1);
}
