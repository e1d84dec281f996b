/* What both calls promise as calls: refusals, cancelling, memory, threads and ranks. */
#include "tests/brownian/suspension.h"
#include "tests/library/heap.h"
#include "tests/ranks/thread_network.h"

#include <pthread.h>

typedef se2p_status brownian_call(se2p_plan *, const double *, double *);
static brownian_call *const CALL[] = {se2p_plan_apply_sqrt, se2p_plan_drift};

static void expect_refusal(brownian_call *call, se2p_plan *plan, const double *w,
                           se2p_status status, const char *words)
{
    double u[MOST_ENTRIES] = {42};
    cr_expect(call(plan, w, u) == status, "%s", words);
    cr_expect(strstr(se2p_last_error(), words), "%s", se2p_last_error());
    cr_expect(u[0] == 42 && u[1] == 0);
}

Test(calls, refuse_by_name)
{
    const double x[] = {0, 0, 0.3, 0.5, 0, 0.4}, w[] = {1, 2, 3, 4, 5, 6};
    for (int i = 0; i < 2; i++) {
        se2p_plan *plan = sphere_plan(&GEOMETRY[4], 1e-4, "radius=0.4");
        expect_refusal(CALL[i], NULL, w, SE2P_ERROR_ARGUMENT, "plan is a null");
        expect_refusal(CALL[i], plan, w, SE2P_ERROR_STATE, "no points");
        MUST(se2p_plan_set_points(plan, 0, NULL));
        MUST(CALL[i](plan, NULL, NULL));
        MUST(se2p_plan_set_sources_and_targets(plan, 2, x, 2, x));
        expect_refusal(CALL[i], plan, w, SE2P_ERROR_UNSUPPORTED, "separate targets");
        MUST(se2p_plan_set_text(plan, "sqrt_max_iterations", "2"));
        MUST(se2p_plan_set_points(plan, 2, x));
        expect_refusal(CALL[i], plan, NULL, SE2P_ERROR_ARGUMENT, "w is a null");
        expect_refusal(CALL[i], plan, (double[6]){[4] = NAN}, SE2P_ERROR_ARGUMENT, "sphere 1");
        expect_refusal(CALL[i], plan, w, i ? SE2P_ERROR_UNSUPPORTED : SE2P_ERROR_CONVERGENCE,
                       i ? "as wide as the channel" : "did not converge");
        MUST(se2p_plan_set_text(plan, "parts", "real"));
        expect_refusal(CALL[i], plan, w, SE2P_ERROR_UNSUPPORTED, "parts");
        MUST(test_set_options(plan, "parts=all kernel=stokeslet radius=auto"));
        MUST(se2p_plan_set_points(plan, 2, x));
        expect_refusal(CALL[i], plan, w, SE2P_ERROR_UNSUPPORTED, "only for kernel rpy");
        se2p_plan_destroy(plan);
    }
}

Test(calls, keep_to_the_memory_limit)
{
    suspension spheres = random_suspension(&GEOMETRY[2], MOST_SPHERES, true, 1e-9, 1);
    double w[MOST_ENTRIES], bytes = 0;
    fill_normal(spheres.size, 1, w);
    MUST(se2p_plan_get_number(spheres.plan, "memory_bytes", &bytes));
    MUST(se2p_plan_set_number(spheres.plan, "memory_limit", bytes + 4000));
    place(&spheres);
    for (int i = 0; i < 2; i++)
        expect_refusal(CALL[i], spheres.plan, w, SE2P_ERROR_MEMORY, "raise memory_limit");
    se2p_plan_destroy(spheres.plan);
}

static void cancel_plan(const char *stage, double fraction, void *plan)
{
    (void)stage, (void)fraction;
    se2p_plan_cancel(plan);
}

Test(calls, survive_cancelling_and_every_failed_allocation)
{
    double w[MOST_ENTRIES], u[MOST_ENTRIES], expected[MOST_ENTRIES];
    fill_normal(MOST_ENTRIES, 2, w);
    const size_t live = test_heap.live;
    for (int i = 0; i < 2; i++) {
        suspension spheres = random_suspension(&GEOMETRY[2], 3, false, 1e-3, 2);
        MUST(CALL[i](spheres.plan, w, expected));
        MUST(se2p_plan_set_progress(spheres.plan, cancel_plan, spheres.plan));
        expect_refusal(CALL[i], spheres.plan, w, SE2P_ERROR_CANCELLED, "cancelled");
        for (long doomed = 0, made = 1; doomed < made; doomed++) {
            se2p_plan_destroy(spheres.plan);
            spheres = random_suspension(&GEOMETRY[2], 3, false, 1e-3, 2);
            test_heap.made = 0;
            test_heap.doomed = doomed;
            const se2p_status status = CALL[i](spheres.plan, w, u);
            made = test_heap.made + (status != SE2P_OK);
            test_heap.doomed = -1;
            cr_expect(status == (doomed < made ? SE2P_ERROR_MEMORY : SE2P_OK));
            MUST(CALL[i](spheres.plan, w, u));
            cr_expect(relative_difference(spheres.size, u, expected) < 1e-12);
        }
        se2p_plan_destroy(spheres.plan);
    }
    cr_expect(test_heap.live == live);
}

typedef struct {
    const suspension *spheres;
    const geometry *in;
    double w[MOST_ENTRIES], u[2][MOST_ENTRIES];
} job;

static void *run_both(void *context)
{
    job *own = context;
    for (int i = 0; i < 6; i++)
        if (CALL[i % 2](own->spheres->plan, own->w, own->u[i % 2]) != SE2P_OK)
            own->u[i % 2][0] = NAN;
    return NULL;
}

Test(calls, run_from_several_threads)
{
    suspension spheres = random_suspension(&GEOMETRY[2], MOST_SPHERES, false, 1e-4, 3);
    job jobs[4];
    pthread_t threads[4];
    for (int t = 0; t < 4; t++) {
        jobs[t].spheres = &spheres;
        fill_normal(spheres.size, 1 + t, jobs[t].w);
        cr_assert(pthread_create(&threads[t], NULL, run_both, &jobs[t]) == 0);
    }
    for (int t = 0; t < 4; t++) {
        pthread_join(threads[t], NULL);
        job alone = jobs[t];
        run_both(&alone);
        for (int i = 0; i < 2; i++)
            cr_expect(relative_difference(spheres.size, jobs[t].u[i], alone.u[i]) < 1e-12);
    }
    se2p_plan_destroy(spheres.plan);
}

/* The middle one of three ranks has no spheres. */
static void run_on_rank(const se2p_network *network, void *context)
{
    job *all = context;
    const size_t starts[] = {0, 5, 5, MOST_SPHERES}, first = starts[network->rank];
    const size_t count = starts[network->rank + 1] - first;
    se2p_plan *plan = NULL;
    MUST(se2p_plan_create_on_network(&plan, network, 2, (double[]){1, 1.3}, 1e-8));
    MUST(test_set_options(plan, "kernel=rpy threads=1"));
    MUST(test_set_options(plan, all->in->options));
    MUST(se2p_plan_set_radii(plan, count, all->spheres->radii + first, 0, NULL));
    MUST(se2p_plan_set_points(plan, count, all->spheres->x + 3 * first));
    for (int i = 0; i < 4; i++) {
        double *u = all->u[i % 2] + 3 * first;
        const double *w = all->w + 3 * first;
        if (CALL[i % 2](plan, network->rank == 2 ? NULL : w, u) != SE2P_ERROR_ARGUMENT)
            cr_expect_fail("one rank's failure did not reach another");
        MUST(CALL[i % 2](plan, w, u));
    }
    se2p_plan_destroy(plan);
}

Test(calls, give_the_same_on_several_ranks)
{
    for (int i = 0; i <= 2; i += 2) {
        suspension spheres = random_suspension(&GEOMETRY[i], MOST_SPHERES, false, 1e-8, 4);
        job alone = {.spheres = &spheres, .in = &GEOMETRY[i]};
        fill_normal(spheres.size, 4, alone.w);
        job shared = alone;
        run_both(&alone);
        test_on_ranks(3, run_on_rank, &shared);
        for (int call = 0; call < 2; call++)
            cr_expect(relative_difference(spheres.size, shared.u[call], alone.u[call]) < 1e-7);
        se2p_plan_destroy(spheres.plan);
    }
}
