/* Skewed cells and channels, for points and for spheres. */
#include "tests/reference/geometry.h"
#include "tests/support/measure.h"
#include "tests/support/systems.h"

#include <criterion/criterion.h>
#include <math.h>
#include <string.h>

static const double ACCURACY = 4e-15;

static void draw(sample *drawn, bool spheres, geometry kind, double height, size_t count)
{
    (spheres ? sample_spheres : sample_points)(drawn, kind, height, count, 1 + kind + count);
}

Test(cells, double_matches_mpfr)
{
    for (int i = 0; i < 2 * GEOMETRIES; i++) {
        sample drawn;
        draw(&drawn, i % 2, (geometry)(i / 2), 1.5, test_quick() ? 1 : 2);
        expect_mpfr_sum(&drawn.is, NULL, ACCURACY);
    }
}

Test(cells, each_part_matches_mpfr)
{
    for (geometry kind = PERIODIC; kind < GEOMETRIES; kind += CLOSED_CHANNEL - PERIODIC) {
        sample drawn;
        draw(&drawn, true, kind, 1.5, 2);
        reference_options options = {.xi = 1.5, .rc = 0.6, .kinf = 1.7};
        for (options.parts = REFERENCE_REAL; options.parts <= REFERENCE_SELF; options.parts *= 2)
            expect_mpfr_sum(&drawn.is, &options, ACCURACY);
    }
}

Test(cells, independent_of_xi_and_of_threads)
{
    for (int i = 0; i < 2 * GEOMETRIES; i++) {
        sample drawn;
        draw(&drawn, i % 2, (geometry)(i / 2), 0.75, 6);
        double u[MOST_RESULTS];
        sum_double(&drawn.is, &(reference_options){.xi = 1.5, .threads = 1}, u);
        expect_sum(&drawn.is, &(reference_options){.xi = 1.5, .threads = 3}, u, 0);
        expect_sum(&drawn.is, &(reference_options){.xi = 2.5}, u, 2 * ACCURACY);
    }
}

/* With the skew Lx / 2, two cells make a rectangle. */
Test(cells, skewed_cell_equals_its_rectangular_supercell)
{
    enum { COUNT = 3 };
    for (int i = 0; i < 2 * GEOMETRIES; i++) {
        sample drawn;
        draw(&drawn, i % 2, (geometry)(i / 2), 0.75, COUNT);
        const size_t width = reference_source_width(&drawn.is);
        for (size_t c = 0; c < 3 * (size_t)COUNT; c++)
            drawn.x[3 * COUNT + c] = drawn.x[c] + (const double[3]){0.5, 1.25, 0}[c % 3];
        memcpy(drawn.f + COUNT * width, drawn.f, COUNT * width * sizeof *drawn.f);
        memcpy(drawn.radii + COUNT, drawn.radii, COUNT * sizeof *drawn.radii);
        reference_system rectangle = drawn.is;
        rectangle.skew = 0;
        rectangle.period[1] *= 2;
        rectangle.source_count *= 2;
        double u[MOST_RESULTS];
        sum_double(&rectangle, NULL, u);
        drawn.is.skew = 0.5;
        expect_sum(&drawn.is, NULL, u, 2 * ACCURACY);
    }
}

Test(cells, whole_periods_change_nothing)
{
    for (geometry kind = OPEN; kind < GEOMETRIES; kind++) {
        sample drawn;
        draw(&drawn, false, kind, 0.75, 3);
        double u[MOST_RESULTS];
        sum_double(&drawn.is, NULL, u);
        drawn.x[0] += 1001 * drawn.is.skew;
        drawn.x[1] += 1001 * drawn.is.period[1];
        drawn.is.skew -= 1e9;
        expect_sum(&drawn.is, NULL, u, ACCURACY);
    }
}

/* A net mass source leaves through the ceiling, at the speed 8 pi q . n / A. */
Test(cells, no_slip_on_both_walls)
{
    const double heights[] = {0.01, 0.1, 1, 100};
    for (int i = test_quick() ? 2 : 0; i < 8; i++) {
        const double H = heights[i / 2];
        sample drawn;
        draw(&drawn, i % 2, i % 4 < 2 ? CLOSED_CHANNEL : CHANNEL, H, 2);
        drawn.x[2] = 1e-4 * H;
        const double targets[6] = {0.3, 0.2, 0, drawn.x[3] + 0.3 * H, drawn.x[4], H};
        drawn.is.targets = targets;
        drawn.is.target_count = 2;
        drawn.is.outputs = 0;
        double u[MOST_RESULTS], *top = u + reference_result_width(&drawn.is);
        sum_double(&drawn.is, NULL, u);
        for (int n = 0; n < 2 && i % 2 == 0; n++)
            for (int c = 0; c < 3; c++)
                top[2] += 8 * M_PI / 1.25 * drawn.f[12 * n + 6 + c] * drawn.f[12 * n + 9 + c];
        const double floor = reference_floor(&drawn.is);
        cr_expect(test_rms(1, u) <= 2e-14 * floor && test_rms(1, top) <= 2e-14 * floor,
                  "case %d: %.2g and %.2g", i, test_rms(1, u) / floor, test_rms(1, top) / floor);
    }
}

Test(cells, narrow_channel_matches_mpfr)
{
    sample drawn;
    draw(&drawn, false, CLOSED_CHANNEL, test_quick() ? 0.5 : 0.125, 1);
    drawn.is.targets = drawn.x + 3;
    drawn.is.target_count = 1;
    expect_mpfr_sum(&drawn.is, NULL, ACCURACY);
}

/* Far from the source only the mean flow is left. It is a shear, and with zero flux it has the
 * Poiseuille flow that cancels the flux 4 pi h (H - h) / A. */
Test(cells, mean_flow_in_a_tall_channel)
{
    const double H = 64, h = 16, z = 48, x[3] = {0, 0, h}, target[3] = {0.1, 0.2, z};
    for (geometry kind = CHANNEL; kind <= CLOSED_CHANNEL; kind++) {
        sample drawn;
        draw(&drawn, false, kind, H, 1);
        drawn.is.kernels.count = 1;
        drawn.is.outputs = 1 << REFERENCE_VELOCITY | 1 << REFERENCE_PRESSURE;
        drawn.is.sources = x;
        drawn.is.targets = target;
        drawn.is.target_count = 1;
        const double back = kind == CLOSED_CHANNEL ? 3 * z * (H - h) / (H * H) : 0;
        const double mean = 8 * M_PI / 1.25 * h * (H - z) / H * (1 - back);
        expect_sum(&drawn.is, NULL, (const double[4]){mean * drawn.f[0], mean * drawn.f[1], 0, 0},
                   ACCURACY);
    }
}
