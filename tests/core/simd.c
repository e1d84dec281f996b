#include "far/fft_size.h"
#include "plan/plan.h"
#include "tests/library/checks.h"

#include <complex.h>

extern const se2p_simd test_simd_wide;

enum { TABLES = 4 };

/* Those that do not run here stay null. */
static void list_tables(const se2p_simd **tables)
{
    tables[0] = &se2p_simd_scalar;
    tables[1] = &test_simd_wide;
    (void)se2p_simd_select("avx2", &tables[2]);
    (void)se2p_simd_select("avx512", &tables[3]);
}

static double *velocities(const test_system *system, const char *options, const se2p_simd *simd)
{
    se2p_plan *plan = NULL;
    ASSERT_OK(test_create_plan(&system->is, 1e-13, options, &plan));
    plan->forced_simd = simd;
    ASSERT_OK(test_set_points(plan, &system->is));
    double *u = applied(plan, system);
    se2p_plan_destroy(plan);
    return u;
}

/* The parameters are coarse, so that a different rounding of the same sum is all that can agree. */
Test(instruction_sets, agree_with_the_portable_one)
{
    const se2p_simd *tables[TABLES] = {0};
    list_tables(tables);
    for (int run = 0; run < 3 * VARIANT_COUNT; run += test_quick() ? 2 : 1) {
        const variant *kind = &variants[run / 3];
        test_system system =
            test_uniform(kind->flow, (double[]){1, 1.2, 0.7}, 203, (unsigned long)run);
        if (run % 3 == 1)
            test_add_targets(&system, 77, 1);
        const char *split = !kind->paper ? "bandwidth=14 support=%d"
                            : kind->flow == FLOW_PERIODIC
                                ? "xi=8 support=%d"
                                : "xi=8 oversampling=2 chebyshev=20 support=%d";
        char format[200], options[200];
        snprintf(format, sizeof format, "%s precision=double rc=0.4 grid=25 %s %s", kind->method,
                 split, run % 3 == 2 ? "store_near=yes store_windows=yes" : "");
        snprintf(options, sizeof options, format, 3 + run);
        double *portable = velocities(&system, options, &se2p_simd_portable);
        for (size_t i = 0; i < TABLES; i++) {
            if (!tables[i])
                continue;
            double *u = velocities(&system, options, tables[i]);
            const double difference = test_error(&system.is, u, portable);
            cr_expect(difference < 1e-13, "%s, %s, %s: %g", tables[i]->name,
                      test_flow_names[kind->flow], options, difference);
            free(u);
        }
        free(portable);
        test_system_free(&system);
    }
}

Test(instruction_sets, sum_many_arrays_as_they_sum_one)
{
    enum { COUNT = 90, ARRAYS = 11, TABLES = 3 };
    const se2p_simd *tables[TABLES] = {&test_simd_wide, NULL, NULL};
    (void)se2p_simd_select("avx2", &tables[1]);
    (void)se2p_simd_select("avx512", &tables[2]);
    for (size_t run = 0; run < 3 * (size_t)TABLES; run++) {
        if (!tables[run / 3])
            continue;
        test_system system =
            test_uniform(run % 3 ? FLOW_MIXED_WALL : FLOW_STOKESLET, CUBE, COUNT, run);
        system.is.outputs = 0;
        if (run % 3 == 2)
            test_add_targets(&system, COUNT, 1);
        test_system many = test_uniform(run % 3 ? FLOW_MIXED_WALL : FLOW_STOKESLET, CUBE,
                                        (size_t)COUNT * ARRAYS, 7);
        se2p_plan *plan = NULL;
        ASSERT_OK(test_create_plan(&system.is, 1e-6,
                                   run % 2 ? "store_near=yes threads=2" : "threads=1", &plan));
        plan->forced_simd = tables[run / 3];
        ASSERT_OK(test_set_points(plan, &system.is));
        double together[ARRAYS][3 * COUNT], alone[3 * COUNT];
        ASSERT_OK(se2p_plan_apply_many(plan, ARRAYS, many.f, together[0]));
        for (size_t i = 0; i < ARRAYS; i++) {
            ASSERT_OK(se2p_plan_apply(plan, many.f + i * COUNT * system.width, alone));
            cr_expect(test_error(&system.is, together[i], alone) < 1e-13, "run %zu, array %zu", run,
                      i);
        }
        se2p_plan_destroy(plan);
        test_system_free(&system);
        test_system_free(&many);
    }
}

/* Line i holds one impulse, at element 3 i + 1, so its modes are powers of one root of unity. */
static void check_transform(const se2p_simd *simd, size_t length, size_t pitch)
{
    enum { BATCH = SE2P_COLUMN_BATCH };
    se2p_complex *lines = se2p_allocate_zeroed(3 * length * BATCH, sizeof *lines);
    se2p_complex *work = lines + length * BATCH, *modes = work + length * BATCH;
    se2p_fft fft = {0};
    ASSERT_OK(
        se2p_fft_plan(&fft, (se2p_fft_shape){length, pitch}, &(se2p_fft_settings){0}, work, modes));
    for (size_t i = 0; i < BATCH; i++)
        lines[(3 * i + 1) % length * BATCH + i] = (se2p_complex){0.6, 0.8};
    const se2p_strided strided = {(double *)lines, length, 2 * (size_t)BATCH, SE2P_BLOCK,
                                  .next = {lines, 0}};
    se2p_fft_forward(&fft, simd, strided, work, modes);
    double error = 0;
    for (size_t i = 0; i < BATCH; i++)
        for (size_t k = 0; k < length; k++) {
            const se2p_complex z =
                modes[pitch ? i * pitch + k : se2p_fft_place(&fft, k) * BATCH + i];
            const double turns = (double)((3 * i + 1) * k % length) / (double)length;
            error += cabs(z[0] + I * z[1] - (0.6 + I * 0.8) * cexp(-2 * M_PI * I * turns));
        }
    se2p_fft_backward(&fft, simd, modes, work, strided);
    for (size_t i = 0; i < BATCH; i++)
        lines[(3 * i + 1) % length * BATCH + i] -= (double)length * (se2p_complex){0.6, 0.8};
    for (size_t j = 0; j < length * BATCH; j++)
        error += hypot(lines[j][0], lines[j][1]);
    cr_expect(error < 4e-15 * BATCH * (double)length, "%s, %zu: %g", simd->name, length, error);
    se2p_fft_release(&fft);
    free(lines);
}

Test(instruction_sets, transform_with_every_radix)
{
    const se2p_simd *tables[TABLES] = {0};
    list_tables(tables);
    unsigned radices = 0;
    for (size_t length = 1; length < 700; length += length < 50 ? 1 : length < 160 ? 10 : 32) {
        radices |= 1U << se2p_fft_radix((double)length);
        for (size_t i = 0; i < TABLES; i++)
            if (tables[i])
                check_transform(tables[i], length, i % 2 == length % 2 ? 0 : length);
    }
    cr_expect(radices == (2U << SE2P_MAX_RADIX) - 2);
}

Test(instruction_sets, follow_the_environment)
{
    const se2p_simd *table = NULL;
    setenv("SE2P_ISA", "portable", 1);
    ASSERT_OK(se2p_simd_select(NULL, &table));
    cr_expect(table == &se2p_simd_portable);
    ASSERT_OK(se2p_simd_select("scalar", &table));
    cr_expect(table == &se2p_simd_scalar);
    setenv("SE2P_ISA", "sse9", 1);
    cr_expect(se2p_simd_select(NULL, &table) == SE2P_ERROR_ARGUMENT);
    cr_expect(strstr(se2p_last_error(), "SE2P_ISA"));
}
