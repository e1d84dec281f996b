/* One whole Brownian step of spheres on a wall, against an apply of a plan with default options. */
#include "experiments/support/output.h"
#include "support/clock.h"

#include <gsl/gsl_randist.h>
#include <gsl/gsl_sort_double.h>
#include <math.h>
#include <stdlib.h>

/* Lengths are in radii. */
static const double AREA_FRACTION = 0.4, TOL = 1e-3, MEAN_GAP = 0.5, MOVE = 0.03;

/* The option "applies", as the Python class has it. */
static const double APPLIES_PER_STEP = 12;

enum { MOVING, VELOCITY, NOISE, DRIFT, STEP, APPLY, RATIO, COLUMNS, MOST_ROUNDS = 41 };

/* A square lattice, shaken as far as it can be without overlaps. Returns the period. */
static double make_layer(size_t count, gsl_rng *random, double *x)
{
    const double period = sqrt((double)count * M_PI / AREA_FRACTION);
    const size_t side = (size_t)ceil(sqrt((double)count));
    const double spacing = period / (double)side, play = spacing / 2 - 1;
    for (size_t n = 0; n < count; n++) {
        const size_t row = n / side, column = n % side;
        x[3 * n] = (double)row * spacing + gsl_ran_flat(random, -play, play);
        x[3 * n + 1] = (double)column * spacing + gsl_ran_flat(random, -play, play);
        x[3 * n + 2] = 1 + gsl_ran_exponential(random, MEAN_GAP);
    }
    return period;
}

static se2p_plan *make_plan(double period, double applies)
{
    se2p_plan *plan = NULL;
    require(se2p_plan_create(&plan, 2, (double[]){period, period}, TOL));
    require(se2p_plan_set_text(plan, "kernel", "rpy"));
    require(se2p_plan_set_number(plan, "radius", 1));
    require(se2p_plan_set_number(plan, "wall", 0));
    require(se2p_plan_set_number(plan, "applies", applies));
    return plan;
}

static double lap(double *mark)
{
    const double before = *mark;
    *mark = se2p_clock();
    return *mark - before;
}

static void time_round(se2p_plan *plan, se2p_plan *plain, size_t count, const double *x,
                       const double *w, double *u, double *seconds)
{
    double mark = se2p_clock();
    require(se2p_plan_set_points(plan, count, x));
    seconds[MOVING] = lap(&mark);
    require(se2p_plan_apply(plan, w, u));
    seconds[VELOCITY] = lap(&mark);
    require(se2p_plan_apply_sqrt(plan, w, u));
    seconds[NOISE] = lap(&mark);
    require(se2p_plan_drift(plan, w, u));
    seconds[DRIFT] = lap(&mark);
    seconds[STEP] = seconds[MOVING] + seconds[VELOCITY] + seconds[NOISE] + seconds[DRIFT];
    require(se2p_plan_apply(plain, w, u)); /* brings it into the cache */
    lap(&mark);
    require(se2p_plan_apply(plain, w, u));
    seconds[APPLY] = lap(&mark);
    seconds[RATIO] = seconds[STEP] / seconds[APPLY];
}

static void print_medians(const se2p_plan *plan, size_t count, size_t rounds, double *seconds)
{
    double threads = 0, iterations = 0;
    require(se2p_plan_get_number(plan, "threads", &threads));
    require(se2p_plan_get_number(plan, "sqrt_iterations", &iterations));
    printf("%7zu %7.0f %10.0f", count, threads, iterations);
    for (int column = 0; column < COLUMNS; column++) {
        gsl_sort(seconds + column, COLUMNS, rounds);
        printf(" %8.3g", seconds[rounds / 2 * COLUMNS + column]);
    }
    printf("\n");
}

static void time_steps(size_t count, size_t rounds)
{
    gsl_rng *random = gsl_rng_alloc(gsl_rng_mt19937);
    double *x = new_doubles(9 * count), *w = x + 3 * count, *u = w + 3 * count;
    double seconds[MOST_ROUNDS * COLUMNS];
    const double period = make_layer(count, random, x);
    se2p_plan *plan = make_plan(period, APPLIES_PER_STEP), *plain = make_plan(period, 1);
    require(se2p_plan_set_points(plain, count, x));
    for (size_t round = 0; round < rounds; round++) {
        for (size_t i = 0; i < 3 * count; i++) {
            w[i] = gsl_ran_ugaussian(random);
            x[i] += MOVE * w[i];
            x[i] = i % 3 == 2 ? 1 + fabs(x[i] - 1) : x[i];
        }
        time_round(plan, plain, count, x, w, u, seconds + round * COLUMNS);
    }
    print_medians(plan, count, rounds, seconds);
    se2p_plan_destroy(plan);
    se2p_plan_destroy(plain);
    gsl_rng_free(random);
    free(x);
}

int main(void)
{
    printf("\n== brownian: a step at area fraction 0.4 and 1e-3 (required: 20 applies or less) ==\n"
           "spheres threads iterations     move velocity    noise    drift     step    apply  "
           "applies\n");
    time_steps(2000, MOST_ROUNDS);
    time_steps(100000, 7);
    return 0;
}
