/* Sections that time whole evaluations. */
#include "experiments/bench/sections.h"

#include <string.h>

void bench_speed(void)
{
    static const struct {
        const char *name;
        double tol;
    } rows[] = {{"cube100k", 1e-3}, {"cube100k", 1e-4},    {"cube100k", 1e-6},
                {"cube100k", 1e-9}, {"cube100k", 1e-12},   {"paper", 1e-9},
                {"slab100k", 1e-9}, {"spheres162k", 1e-9}, {"cube1m", 1e-9}};
    double small_cube = 0, per_point = 0;
    workload load = {0};
    for (size_t i = 0; i < sizeof rows / sizeof *rows; i++) {
        if (i == 0 || strcmp(rows[i].name, rows[i - 1].name) != 0) {
            release_workload(&load);
            load = load_workload(rows[i].name);
        }
        const timing t = time_evaluation(&load.system, load.exact, rows[i].tol, "threads=1");
        per_point = t.total / (double)load.system.count;
        if (strcmp(rows[i].name, "cube100k") == 0 && rows[i].tol == BENCH_TOL)
            small_cube = per_point;
        printf("%-12s tol %.0e  %7.3f s (set-up %.3f)  %5.2f us a point", rows[i].name, rows[i].tol,
               t.total, t.setup, 1e6 * per_point);
        print_error(t.error, rows[i].tol);
    }
    release_workload(&load);
    printf("time per point, cube1m over cube100k: %.2f\n", per_point / small_cube);
}

void bench_threads(void)
{
    static const char *const names[] = {"cube100k", "cube1m"};
    for (size_t i = 0; i < 2; i++) {
        workload load = load_workload(names[i]);
        const timing one = time_evaluation(&load.system, NULL, BENCH_TOL, "threads=1");
        const timing two = time_evaluation(&load.system, load.exact, BENCH_TOL, "threads=2");
        printf("%-12s one %.3f s  two %.3f s  gain %.2f", names[i], one.total, two.total,
               one.total / two.total);
        print_error(two.error, BENCH_TOL);
        release_workload(&load);
    }
}

void bench_small(void)
{
    workload load = with_reference(uniform_system(100, 1, 1, 100));
    set_repeat_budget(0);
    const timing first = time_evaluation(&load.system, NULL, BENCH_TOL, "threads=auto");
    set_repeat_budget(1);
    const timing best = time_evaluation(&load.system, load.exact, BENCH_TOL, "threads=auto");
    printf("first of the process %.2f ms  later %.2f ms", 1e3 * first.total, 1e3 * best.total);
    print_error(best.error, BENCH_TOL);
    release_workload(&load);
}

/* The grid is the same at every width; the tolerance is one that the width can meet. */
void bench_gridding(void)
{
    static const struct {
        int width;
        double tol;
    } rows[] = {{7, 1e-4}, {10, 1e-6}, {13, 1e-9}};
    workload load = load_workload("cube100k");
    const double to_ns = 1e9 / (3 * (double)load.system.count);
    for (size_t i = 0; i < 3; i++) {
        const timing t =
            time_applies(&load.system, load.exact, rows[i].tol,
                         "threads=1 store_windows=no grid=90 support=%d", rows[i].width);
        printf("width %2.0f  grid %.0f x %.0f x %.0f  spread %6.1f  gather %6.1f", t.support,
               t.grid, t.grid_y, t.grid_z, to_ns * t.spread, to_ns * t.gather);
        print_error(t.error, rows[i].tol);
    }
    release_workload(&load);
}
