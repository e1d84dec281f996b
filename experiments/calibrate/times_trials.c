#include "experiments/calibrate/times_trials.h"

#include "experiments/support/output.h"
#include "experiments/support/system.h"
#include "plan/plan.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The passes lie seconds apart, so that a busy moment of the machine spoils only one of them. */
enum { PASSES = 9, WIDEST_OUTPUT = 16 };

/* Uniform points in a cell with the periods 1, 1. The grid and the window are set by hand, so that
 * the trials do not depend on the fit, and lie on both sides of the best choice. */
static const struct {
    double points, height, tol; /* the points at eight lanes; narrower sets take fewer */
    const char *options;
} TRIALS[] = {{40000, 0.4, 1e-3, "grid=48 support=5"},
              {40000, 0.4, 1e-3, "grid=80 support=5"},
              {40000, 0.4, 1e-3, "grid=120 support=4"},
              {40000, 0.4, 1e-4, "grid=96 support=6"},
              {40000, 0.4, 1e-6, "grid=72 support=9"},
              {40000, 0.4, 1e-6, "grid=112 support=8"},
              {40000, 0.4, 1e-9, "grid=96 support=12"},
              {40000, 0.4, 1e-9, "grid=128 support=11"},
              {40000, 0.4, 1e-9, "grid=192 support=10"},
              {40000, 0.4, 1e-12, "grid=140 support=14"},
              {40000, 0.4, 1e-3, "grid=32 support=5"},
              {40000, 0.4, 1e-6, "grid=80 support=9 precision=double"},
              {80000, 0.1, 1e-6, "grid=256 support=8"},
              {250000, 0.3, 1e-9, "grid=256 support=10"},
              {200000, 0.5, 1e-6, "grid=224 support=7"},
              {100000, 0.06, 1e-9, "grid=384 support=10"},
              {30000, 0.001, 1e-9, "grid=160 support=12"},
              {30000, 0.001, 1e-9, "grid=320 support=10"},
              {30000, 0.001, 1e-4, "grid=200 support=6"},
              {10000, 1, 1e-9, "grid=40 support=13"},
              {10000, 1, 1e-9, "grid=60 support=11"},
              {10000, 1, 1e-6, "grid=90 support=7"},
              {10000, 1, 1e-3, "grid=36 support=5"},
              {2000, 1, 1e-9, "grid=20 support=12"},
              {2000, 1, 1e-12, "grid=48 support=16"},
              {2000, 1, 1e-6, "grid=28 support=8"},
              {300, 1, 1e-6, "grid=12 support=8"},
              {300, 1, 1e-9, "grid=32 support=10"},
              {20000, 0.001, 1e-9, "grid=200 support=12 wall=0"},
              {20000, 0.3, 1e-6, "grid=100 support=9 wall=0"},
              {15000, 0.2, 1e-9, "grid=128 support=12 outputs=velocity,pressure,gradient"},
              {15000, 0.2, 1e-4, "grid=70 support=7 outputs=velocity,gradient"},
              {15000, 0.2, 1e-9, "grid=112 support=12 kernel=stresslet"},
              {15000, 0.2, 1e-6, "grid=96 support=8 kernel=rotlet"},
              {40000, 0.4, 1e-9, "grid=128 support=11 store_near=yes store_windows=yes"},
              {40000, 0.4, 1e-3, "grid=96 support=5 store_near=yes store_windows=yes"},
              {10000, 1, 1e-6, "grid=32 support=9 store_near=yes"},
              {10000, 0.2, 1e-6, "grid=80 support=9 store_near=yes kernel=stresslet"},
              {10000, 1, 1e-6, "method=paper grid=48 store_windows=no"},
              {10000, 0.2, 1e-9, "method=paper grid=96 store_windows=no"}};

static se2p_plan *make_plan(const char *isa, double tol, const char *options)
{
    se2p_plan *plan = NULL;
    require(se2p_plan_create(&plan, 2, (double[]){1, 1}, tol));
    char text[200], *rest = NULL;
    (void)snprintf(text, sizeof text, "threads=1 isa=%s %s", isa, options);
    for (char *name = strtok_r(text, "=", &rest); name; name = strtok_r(NULL, "=", &rest))
        require(se2p_plan_set_text(plan, name, strtok_r(NULL, " ", &rest)));
    return plan;
}

static double nanoseconds(const se2p_plan *plan, const char *quantity)
{
    double seconds = 0;
    require(se2p_plan_get_number(plan, quantity, &seconds));
    return 1e9 * seconds;
}

/* On a mapping of its own, as the library's large arrays are. */
static double first_touch(double bytes)
{
    enum { FRESH = 64 << 20, PAGE = 4096 };
    volatile char *memory = se2p_allocate(FRESH, 1);
    if (!memory)
        fail("%s", se2p_last_error());
    const double start = se2p_clock();
    for (size_t i = 0; i < FRESH / 8; i += PAGE)
        memory[i] = 1;
    const double seconds = se2p_clock() - start;
    free((void *)memory);
    return 1e9 * seconds * bytes / (FRESH / 8.0);
}

static void run_trial(const char *isa, size_t index, trial *least)
{
    const se2p_simd *simd = NULL;
    require(se2p_simd_select(isa, &simd));
    const size_t count = (size_t)(TRIALS[index].points * fmax(simd->lanes, 2) / SE2P_MAX_LANES);
    const cli_recipe recipe = {.count = count,
                               .kernels = {1, {REFERENCE_STRESSLET}}, /* the widest strengths */
                               .box = {1, 1, TRIALS[index].height},
                               .bottom = 1e-3,
                               .seed = 1};
    point_system system = generate_system(recipe, 1);
    double *results = new_doubles(WIDEST_OUTPUT * count);
    se2p_plan *plan = make_plan(isa, TRIALS[index].tol, TRIALS[index].options);
    require(se2p_plan_set_points(plan, count, system.x));
    for (int repeat = 0; repeat < 2; repeat++) /* the first touches new memory */
        require(se2p_plan_apply(plan, system.f, results));

    const se2p_cost *cost = &plan->sums.sum[0]->cost;
    least->work = cost->apply;
    for (int unit = 0; unit < SE2P_UNITS; unit++)
        if (unit != SE2P_WINDOW_TERM) /* stored windows are not evaluated in the gridding stage */
            least->work.of[unit] += cost->setup.of[unit];
    const double measured[STAGES] = {
        [SORTING] = nanoseconds(plan, "sort_seconds"),
        [FIRST_TOUCH] = first_touch(cost->bytes),
        [STORING] =
            nanoseconds(plan, "near_pattern_seconds") + nanoseconds(plan, "near_elements_seconds"),
        [PAIRS] = nanoseconds(plan, "near_seconds"),
        [GRIDDING] = nanoseconds(plan, "spread_seconds") + nanoseconds(plan, "gather_seconds"),
        [TRANSFORMS] = nanoseconds(plan, "transform_seconds"),
        [SCALING] = nanoseconds(plan, "scale_seconds"),
        [MEAN_FLOW] = nanoseconds(plan, "zero_mode_seconds")};
    for (int i = 0; i < STAGES; i++)
        least->nanoseconds[i] = fmin(least->nanoseconds[i], measured[i]);
    se2p_plan_destroy(plan);
    release_system(&system);
    free(results);
}

size_t run_trials(const char *isa, trial *trials)
{
    enum { COUNT = sizeof TRIALS / sizeof *TRIALS };
    _Static_assert((int)COUNT <= (int)MOST_TRIALS, "the caller's array is too short");
    for (size_t i = 0; i < COUNT; i++)
        for (int j = 0; j < STAGES; j++)
            trials[i].nanoseconds[j] = INFINITY;
    for (size_t run = 0; run < (size_t)PASSES * COUNT; run++) {
        run_trial(isa, run % COUNT, &trials[run % COUNT]);
        show_progress(run + 1, (size_t)PASSES * COUNT);
    }
    return COUNT;
}
