/* Each stage's useful work over its time, as a share of what the machine can do. Work that the
 * method does not need, such as pairs beyond rc or padding of a window, does not count. Pairs
 * count as if all were in doubles, with polynomials in one piece. */
#include "experiments/bench/machine.h"
#include "experiments/bench/sections.h"

#include <math.h>

/* A pair in both directions, its two polynomials aside: separation and r^2 (8), inverse root and
 * cube (4), the polynomials' argument and differences (4), two products with a force (36). */
#define PAIR_FLOPS 52

/* A mode's symbol applied to three complex components, and its multiplier. */
#define MODE_FLOPS 70

typedef struct {
    double flops, bandwidth;
} peak;

static void print_stage(peak limit, const char *name, double seconds, double flops, double bytes)
{
    printf("%-10s %.3f s  %5.1f Gflop/s = %3.0f %% of peak  %5.1f GB/s = %3.0f %% of bandwidth\n",
           name, seconds, 1e-9 * flops / seconds, 100 * flops / seconds / limit.flops,
           1e-9 * bytes / seconds, 100 * bytes / seconds / limit.bandwidth);
}

void bench_peak(void)
{
    const peak limit = {peak_flops(), peak_bandwidth()};
    printf("machine    %.1f Gflop/s in multiply-adds, %.1f GB/s from memory\n", 1e-9 * limit.flops,
           1e-9 * limit.bandwidth);
    workload load = load_workload("cube100k");
    const timing t = time_evaluation(&load.system, load.exact, BENCH_TOL, "threads=1");
    const double points = (double)load.system.count, point_bytes = 3 * 8 * points;
    const double nodes = t.grid * t.grid_y * t.grid_z, grid_bytes = 3 * 8 * nodes;
    const double window_flops = 2 * 3 * pow(t.support, 3) * points;
    /* Only the modes inside the band, a ball in the half spectrum, are scaled. */
    const double modes = M_PI / 6 * nodes / 2 / pow(t.upsampling, 3);
    /* Pairs within rc in the unit cube; the last factor is the share of a ball inside the layer. */
    const double pairs = points * points / 2 * (4 * M_PI / 3) * pow(t.rc, 3) * (1 - 3 * t.rc / 8);
    print_stage(limit, "set-up", t.setup, 0, 2 * point_bytes);
    print_stage(limit, "pair sum", t.near, pairs * (PAIR_FLOPS + 4 * t.near_degree),
                3 * point_bytes);
    print_stage(limit, "spread", t.spread, window_flops, 2 * point_bytes + grid_bytes);
    /* Six real transforms at the customary 2.5 n log2 n; three passes that read and write. */
    print_stage(limit, "transform", t.transform, 6 * 2.5 * nodes * log2(nodes), 6 * grid_bytes);
    print_stage(limit, "scale", t.scale, MODE_FLOPS * modes, 2 * 3 * 16 * modes);
    print_stage(limit, "gather", t.gather, window_flops, 2 * point_bytes + grid_bytes);
    printf(
        "rc %.3f, %.3g pairs of about %.3g evaluated, degree %.0f, P %.0f, grid %.0f x %.0f x %.0f",
        t.rc, pairs, t.near_pairs, t.near_degree, t.support, t.grid, t.grid_y, t.grid_z);
    print_error(t.error, BENCH_TOL);
    release_workload(&load);
}
