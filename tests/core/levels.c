#include "plan/plan.h"
#include "tests/core/quadrature.h"
#include "tests/library/checks.h"
#include "tests/support/random.h"

#include <gsl/gsl_chebyshev.h>
#include <pthread.h>

enum { COUNT = 12000, SAMPLE = 12 };

/* Nine tenths of the sources go into a ball, and half of those into one thirty times smaller. Above
 * a wall the balls rest on it. */
static test_system nested_balls(test_flow flow, const double centre[2], unsigned long seed)
{
    test_system system = test_uniform(flow, (double[]){1, 1.3, 1}, COUNT, seed);
    gsl_rng *random = test_random(seed);
    for (size_t n = 0; n < COUNT; n++) {
        const double radius = n % 2 ? 0.03 : 0.001, r = radius * cbrt(gsl_rng_uniform(random));
        const double middle[3] = {centre[0], centre[1],
                                  system.is.has_wall ? system.is.wall + 1.01 * radius : 0.5};
        double direction[3];
        test_direction(random, direction);
        for (int axis = 0; axis < 3 && n % 10 != 9; axis++)
            system.x[3 * n + axis] = middle[axis] + r * direction[axis];
    }
    gsl_rng_free(random);
    return system;
}

static double sampled_error(se2p_plan *plan, const test_system *system)
{
    double *u = applied(plan, system);
    const double error = test_reference_error(&system->is, u, SAMPLE + 1);
    free(u);
    return error;
}

/* The centres lie inside the cell, on its edge, and on its corner. */
Test(levels, keep_the_promise_for_every_flow)
{
    static const double centres[][2] = {{0.2, 0.3}, {0.5, 0}, {0.5, 0.65}};
    for (test_flow flow = 0; flow < FLOW_EACH_KERNEL; flow += test_quick() ? 4 : 1) {
        test_system system = nested_balls(flow, centres[flow % 3], flow);
        if (flow % 2) {
            test_add_targets(&system, COUNT - 3, 1);
            for (size_t i = 0; i < 3 * system.is.target_count; i++)
                system.targets[i] = system.x[i] + 1e-5;
        }
        const double tol = flow % 3 ? 1e-5 : 1e-10;
        se2p_plan *plan =
            ready_plan(&system, tol, "threads=%d", flow == FLOW_WALL ? 5 : 1 + (int)flow % 2);
        cr_expect(quantity(plan, "levels") >= 2, "%s", test_flow_names[flow]);
        const double error = sampled_error(plan, &system);
        cr_expect(error <= tol && !se2p_plan_warning(plan), "%s: %g", test_flow_names[flow], error);
        se2p_plan_destroy(plan);
        test_system_free(&system);
    }
}

/* The near Stokeslet of a sum, from the definition of its bump. */
typedef struct {
    double rc, half_mass;
    se2p_prolate psi;
    gsl_cheb_series *step;
} near_kernel;

static double step_at(double x, void *kernel)
{
    const near_kernel *near = kernel;
    return prolate_quadrature(&near->psi, x, 0, cos, 0) / near->half_mass;
}

/* Adds sign times the near flow at x of the sources in rows [first, first + count). */
static void add_near_flow(const se2p_parameters *parameters, const test_system *system,
                          const uint32_t *rows, size_t count, const double *x, double sign,
                          double *u)
{
    near_kernel near = {.rc = parameters->rc, .step = gsl_cheb_alloc(60)};
    se2p_prolate_init(&near.psi, parameters->bandwidth);
    near.half_mass = prolate_quadrature(&near.psi, 1, 0, cos, 0);
    gsl_cheb_init(near.step, &(gsl_function){step_at, &near}, 0, 1);
    for (size_t n = 0; n < count; n++) {
        const double *y = system->x + 3 * (size_t)rows[n], *f = system->f + 3 * (size_t)rows[n];
        const double r[3] = {remainder(x[0] - y[0], 1), remainder(x[1] - y[1], 1.3), x[2] - y[2]};
        const double length = test_rms(1, r), along = r[0] * f[0] + r[1] * f[1] + r[2] * f[2];
        if (length >= near.rc)
            continue;
        const double bump =
            (double)se2p_prolate_value(&near.psi, length / near.rc) / (near.half_mass * near.rc);
        const double rest =
            length > 0 ? (1 - gsl_cheb_eval(near.step, length / near.rc)) / length : -bump;
        for (int i = 0; i < 3; i++)
            u[i] += sign * ((rest - bump) * f[i] +
                            (length > 0 ? (rest + bump) * along * r[i] / (length * length) : 0));
    }
    gsl_cheb_free(near.step);
}

static double *sum_alone(const se2p_plan *plan, const se2p_sum *sum, const test_system *system)
{
    double *u = test_doubles(3 * (size_t)COUNT);
    se2p_times times = {0};
    const se2p_call call = {1,
                            {system->f},
                            {u},
                            se2p_workspace_arena(plan->pool->idle),
                            &times,
                            &(se2p_reporter){0},
                            &(se2p_closeness){0}};
    for (int stage = 0; stage < SE2P_SUM_STAGES; stage++)
        se2p_sum_stages[stage](sum, SE2P_ALL_PARTS, &call);
    return u;
}

/* A patch's part is its parent's near flow among its points, less its own among the points of each
 * inner patch. The root has the whole flow in place of the first. */
Test(levels, each_gives_its_own_part_of_the_reference)
{
    test_system system = nested_balls(FLOW_STOKESLET, (double[]){0.5, 0.3}, 9);
    se2p_plan *plan = ready_plan(&system, 1e-9, "threads=1");
    cr_assert(quantity(plan, "levels") >= 3 && plan->unit == 1);
    double *whole = applied(plan, &system);
    const double allowed = 1e-9 * test_rms(COUNT, whole);
    const se2p_sum *above[SE2P_MOST_LEVELS + 1] = {NULL};
    for (size_t i = 0; i < plan->sums.count; i++) {
        const se2p_sum *sum = plan->sums.sum[i], *outer = above[sum->depth];
        const se2p_points *points = &sum->context.problem.sources;
        above[sum->depth + 1] = sum;
        double *u = sum_alone(plan, sum, &system), error = 0;
        for (size_t m = 0; m < points->count; m += 1 + points->count / 4) {
            reference_system one = system.is;
            one.targets = system.x + 3 * (size_t)points->row[m];
            one.target_count = 1;
            double *part = outer ? test_doubles(3) : test_reference(&one, NULL);
            if (outer)
                add_near_flow(&outer->context.parameters, &system, points->row, points->count,
                              one.targets, 1, part);
            for (const size_t *start = points->part_starts + 1;
                 start <= points->part_starts + sum->context.problem.patch_count; start++)
                if (start[0] <= m && m < start[1])
                    add_near_flow(&sum->context.parameters, &system, points->row + start[0],
                                  start[1] - start[0], one.targets, -1, part);
            for (int c = 0; c < 3; c++)
                error = hypot(error, (u[3 * points->row[m] + c] - part[c]) / 2);
            free(part);
        }
        cr_expect(error < allowed, "level %d: %g of the allowed error", sum->depth,
                  error / allowed);
        free(u);
    }
    free(whole);
    se2p_plan_destroy(plan);
    test_system_free(&system);
}

Test(levels, obey_their_cap_and_leave_the_near_part_as_it_is)
{
    test_system system = nested_balls(FLOW_STOKESLET, (double[]){0.1, 0.1}, 10);
    double *first = NULL;
    for (int cap = 1; cap <= 3; cap++) {
        se2p_plan *plan =
            ready_plan(&system, 1e-8, "levels=%d rc=0.12 bandwidth=26 parts=real store_near=%s",
                       cap, cap == 3 ? "yes" : "no");
        cr_expect(quantity(plan, "levels") <= cap && (cap < 3 || quantity(plan, "levels") > 1));
        if (first)
            cr_expect(plan_error(plan, &system, first) < 1e-8, "%d levels", cap);
        else
            first = applied(plan, &system);
        se2p_plan_destroy(plan);
    }
    free(first);
    test_system_free(&system);
}

Test(levels, are_not_used_for_even_points)
{
    for (int thin = 0; thin < 2; thin++) {
        test_system system =
            test_uniform(FLOW_STOKESLET, (double[]){1, 1, thin ? 0.003 : 1}, 50000, 11);
        for (int digits = 3; digits <= 12; digits += 3) {
            se2p_plan *plan = ready_plan(&system, pow(10, -digits), "dry_run=yes");
            cr_expect(quantity(plan, "levels") == 1);
            se2p_plan_destroy(plan);
        }
        test_system_free(&system);
    }
}

Test(levels, end_at_coincident_points)
{
    test_system system = test_uniform(FLOW_STOKESLET, CUBE, 9000, 12);
    for (size_t i = 3; i < 24000; i++)
        system.x[i] = system.x[i % 3];
    se2p_plan *plan = ready_plan(&system, 1e-8, "threads=1");
    cr_expect(quantity(plan, "levels") == 1 && sampled_error(plan, &system) < 1e-8);
    cr_expect(quantity(plan, "repeats") == 0, "coincident points were taken to drive a flow");
    se2p_plan_destroy(plan);
    test_system_free(&system);
}

Test(levels, follow_points_that_gather_and_disperse)
{
    test_system even = test_uniform(FLOW_STOKESLET, (double[]){1, 1.3, 1}, COUNT, 13);
    test_system crowds[] = {nested_balls(FLOW_STOKESLET, (double[]){0.1, 0.1}, 13),
                            nested_balls(FLOW_STOKESLET, (double[]){0.101, 0.1}, 13)};
    const test_system *steps[] = {&even, &even, &crowds[0], &crowds[1], &even};
    se2p_plan *plan = ready_plan(&even, 1e-6, "applies=20");
    for (size_t i = 0; i < sizeof steps / sizeof(const test_system *); i++) {
        ASSERT_OK(test_set_points(plan, &steps[i]->is));
        cr_expect((quantity(plan, "levels") > 1) == (steps[i] != &even), "step %zu", i);
        cr_expect(sampled_error(plan, steps[i]) < 1e-6, "step %zu", i);
    }
    se2p_plan_destroy(plan);
    test_system_free(&even);
    test_system_free(&crowds[0]);
    test_system_free(&crowds[1]);
}

typedef struct {
    se2p_plan *plan;
    const double *f;
    double *u;
    se2p_status status;
} apply_job;

static void *run_apply(void *given)
{
    apply_job *job = given;
    job->status = se2p_plan_apply(job->plan, job->f, job->u);
    return NULL;
}

/* There a pressure is 1e10 times the velocity, and a mass sink as much weaker than its dipole. */
Test(levels, a_tiny_cluster_keeps_the_digits_of_every_field)
{
    const test_kind kinds[] = {
        {{1, {REFERENCE_STOKESLET}},
         BOUNDARY_FREE,
         1U << REFERENCE_VELOCITY | 1U << REFERENCE_PRESSURE},
        {{1, {REFERENCE_STRESSLET}}, BOUNDARY_FREE, 1U << REFERENCE_VELOCITY}};
    for (size_t i = 0; i < LENGTH(kinds); i++) {
        test_system system = test_uniform_of(kinds[i], CUBE, COUNT, 15);
        for (size_t j = 0; j < 3 * (size_t)COUNT; j++)
            system.x[j] *= 1e-10;
        se2p_plan *plan = ready_plan(&system, 1e-9, "threads=1");
        const double error = sampled_error(plan, &system);
        cr_expect(quantity(plan, "levels") > 1 && error < 1e-9, "%s: %g", system.name, error);
        se2p_plan_destroy(plan);
        test_system_free(&system);
    }
}

/* Torques along a short, dense line drive no flow on it, while random ones drive a huge one. The
 * first two threads to find that out race to build the finer sums. */
Test(levels, sum_again_where_the_flow_cancels)
{
    test_system system = test_uniform(FLOW_ROTLET, CUBE, COUNT, 14);
    for (size_t n = 0; n < COUNT; n++)
        memcpy(system.x + 3 * n, (double[]){0.3, 0.2, 0.05 * (double)n / COUNT},
               3 * sizeof(double));
    se2p_plan *plan = ready_plan(&system, 1e-6, "threads=1");
    cr_expect(sampled_error(plan, &system) < 1e-6 && quantity(plan, "repeats") == 0);
    for (size_t i = 0; i < 3 * (size_t)COUNT; i++)
        system.f[i] = i % 3 == 2;
    pthread_t threads[2];
    apply_job jobs[2];
    for (int i = 0; i < 2; i++) {
        jobs[i] = (apply_job){plan, system.f, test_doubles(3 * (size_t)COUNT), SE2P_OK};
        cr_assert(pthread_create(&threads[i], NULL, run_apply, &jobs[i]) == 0);
    }
    for (int i = 0; i < 2; i++) {
        pthread_join(threads[i], NULL);
        cr_expect(jobs[i].status == SE2P_OK &&
                  test_reference_error(&system.is, jobs[i].u, SAMPLE) < 1e-6);
        free(jobs[i].u);
    }
    cr_expect(quantity(plan, "repeats") == 1);
    se2p_plan_destroy(plan);
    plan = ready_plan(&system, 1e-6, "threads=1 linear=yes");
    cr_expect(sampled_error(plan, &system) < 1e-6 && quantity(plan, "repeats") == 0);
    se2p_plan_destroy(plan);
    test_system_free(&system);
}
