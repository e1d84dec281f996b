/* What a time step costs: new positions and one apply, against one apply. */
#include "experiments/bench/sections.h"
#include "support/clock.h"

#include <stdlib.h>

enum { STEPS = 10 };

/* Each step moves a point by about this much along its force: 1 % of the mean spacing. */
#define STEP_LENGTH 2e-4

static void time_steps(const char *settings)
{
    point_system system = workload_system("cube100k", BENCH_SAMPLES);
    double *u = new_doubles(3 * system.count);
    se2p_plan *plan = new_plan(&system, BENCH_TOL, "threads=1 %s", settings);
    require(se2p_plan_set_points(plan, system.count, system.x));
    require(se2p_plan_apply(plan, system.f, u));
    const double first_builds = quantity(plan, "pattern_builds");
    double moving = 0, applying = 0;
    for (int step = 0; step < STEPS; step++) {
        for (size_t i = 0; i < 3 * system.count; i++)
            system.x[i] += STEP_LENGTH * system.f[i];
        const double start = se2p_clock();
        require(se2p_plan_set_points(plan, system.count, system.x));
        const double moved = se2p_clock();
        require(se2p_plan_apply(plan, system.f, u));
        moving += (moved - start) / STEPS;
        applying += (se2p_clock() - moved) / STEPS;
    }
    printf("%-16s step %.3f s  apply %.3f s  ratio %.2f  %.0f pattern builds in %d steps", settings,
           moving + applying, applying, 1 + moving / applying,
           quantity(plan, "pattern_builds") - first_builds, STEPS);
    se2p_plan_destroy(plan);
    workload load = with_reference(system);
    keep_samples(&load.system, u);
    print_error(compare_samples(&load.system, u, load.exact), BENCH_TOL);
    release_workload(&load);
    free(u);
}

void compare_shearing(void)
{
    static const char *const labels[] = {"a step with moved points", "  and a new skew"};
    const double first_skew = 0.2;
    point_system system = workload_system("cube100k", BENCH_SAMPLES);
    double *u = new_doubles(3 * system.count);
    se2p_plan *plans[2];
    double seconds[2] = {0};
    for (int sheared = 0; sheared < 2; sheared++)
        plans[sheared] = new_plan(&system, BENCH_TOL, "threads=1 skew=%g", first_skew);
    /* Step 0 sets the plans up, and does not count. */
    for (int step = 0; step <= STEPS; step++) {
        for (size_t i = 0; i < 3 * system.count; i++)
            system.x[i] += STEP_LENGTH * system.f[i];
        for (int sheared = 0; sheared < 2; sheared++) {
            const double start = se2p_clock();
            if (sheared)
                require(
                    se2p_plan_set_number(plans[sheared], "skew", first_skew + step * STEP_LENGTH));
            require(se2p_plan_set_points(plans[sheared], system.count, system.x));
            require(se2p_plan_apply(plans[sheared], system.f, u));
            seconds[sheared] += step > 0 ? (se2p_clock() - start) / STEPS : 0;
        }
    }
    for (int sheared = 0; sheared < 2; sheared++) {
        printf("%-28s %.3f s  ratio %.2f\n", labels[sheared], seconds[sheared],
               seconds[sheared] / seconds[0]);
        se2p_plan_destroy(plans[sheared]);
    }
    release_system(&system);
    free(u);
}

void bench_moving(void)
{
    time_steps("store_near=auto");
    time_steps("store_near=yes");
}
