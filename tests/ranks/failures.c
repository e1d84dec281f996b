/* What goes wrong on the last rank alone fails alike on all, and spoils nothing. */
#include "tests/ranks/scenes.h"

#include <math.h>

enum { COUNT = 100, UNTOUCHED = 7 };
static const double TOL = 1e-5;

typedef struct {
    test_system system;
    test_part part;
    se2p_plan *plan;
    bool last;
} scene;

static void begin(scene *with, const se2p_network *network, const char *options)
{
    with->system = test_uniform(FLOW_WALL, (double[]){1, 1, 1}, COUNT, 1);
    with->part = test_part_of(network, &with->system.is, SPLIT_IN_TURN);
    with->last = network->rank == network->size - 1;
    for (size_t i = 0; i < test_result_size(&with->part.is); i++)
        with->part.u[i] = UNTOUCHED;
    EXPECT_OK(test_create_shared_plan(&with->part, TOL, options, &with->plan));
    EXPECT_OK(test_set_part(with->plan, &with->part));
}

static se2p_status apply(const scene *with)
{
    return se2p_plan_apply(with->plan, with->part.f, with->part.u);
}

static void expect_untouched(const scene *with)
{
    for (size_t i = 0; i < test_result_size(&with->part.is); i++)
        EXPECT(with->part.u[i] == UNTOUCHED, "a failed apply has written u[%zu]", i);
}

static void release(scene *with)
{
    se2p_plan_destroy(with->plan);
    test_part_free(&with->part);
    test_system_free(&with->system);
}

/* The plan must still work, without its points being set again. */
static void end(scene *with)
{
    expect_untouched(with);
    EXPECT_OK(apply(with));
    test_expect_promise(&with->part, with->part.u, TOL, "after a failure");
    release(with);
}

void bad_numbers(const se2p_network *network)
{
    scene with;
    begin(&with, network, "");
    double *x = &with.part.x[3 * 2 + 2], *f = &with.part.f[4];
    const double good_x = *x, good_f = *f;
    char place[40] = "source 2";
    if (network->size > 1)
        snprintf(place, sizeof place, "rank %d: source 2", network->size - 1);
    *x = with.last ? NAN : good_x;
    test_expect_failure(network, test_set_part(with.plan, &with.part), SE2P_ERROR_ARGUMENT, place);
    *x = with.last ? -1 : good_x;
    test_expect_failure(network, test_set_part(with.plan, &with.part), SE2P_ERROR_ARGUMENT, "wall");
    *x = good_x;
    *f = with.last ? INFINITY : good_f;
    test_expect_failure(network, apply(&with), SE2P_ERROR_ARGUMENT, "source 1");
    *f = good_f;
    test_expect_failure(
        network, se2p_plan_set_radii(with.plan, 1, &(double){with.last ? NAN : 0.1}, 0, NULL),
        SE2P_ERROR_ARGUMENT, "radius");
    end(&with);
}

void bad_calls(const se2p_network *network)
{
    scene with;
    begin(&with, network, "");
    const test_part *part = &with.part;
    const size_t count = part->is.source_count;
    se2p_plan *other = NULL;
    test_expect_failure(
        network, se2p_plan_create_on_network(&other, network, 2, (double[]){1, !with.last}, TOL),
        SE2P_ERROR_ARGUMENT, "period in y");
    EXPECT(!other, "a failure has made a plan");
    test_expect_failure(network, se2p_plan_set_points(with.plan, count, with.last ? NULL : part->x),
                        SE2P_ERROR_ARGUMENT, "null");
    test_expect_failure(network, se2p_plan_apply(with.plan, part->f, with.last ? NULL : part->u),
                        SE2P_ERROR_ARGUMENT, "null");
    test_expect_failure(network,
                        with.last ? se2p_plan_fail_on_network(with.plan, SE2P_ERROR_FILE, "no disk")
                                  : apply(&with),
                        SE2P_ERROR_FILE, "no disk");
    if (network->size > 1) {
        test_expect_failure(network, se2p_plan_apply_many(with.plan, with.last, part->f, part->u),
                            SE2P_ERROR_ARGUMENT, "count of arrays");
        test_expect_failure(
            network,
            with.last ? se2p_plan_set_sources_and_targets(with.plan, count, part->x, 1, part->x)
                      : test_set_part(with.plan, part),
            SE2P_ERROR_ARGUMENT, "whether the targets");
    }
    end(&with);
}

void differing_options(const se2p_network *network)
{
    static const char *const options[][2] = {
        {"tol=1e-4", "tol=1e-5"},      {"kernel=rotlet", "kernel=stokeslet"},
        {"skew=0.1", "skew=auto"},     {"rc=0.3", "rc=auto"},
        {"dry_run=yes", "dry_run=no"}, {"levels=1", "levels=auto"}};
    scene with;
    begin(&with, network, network->rank % 2 ? "threads=2 memory_limit=1e9" : "threads=1");
    for (size_t i = 0; i < sizeof options / sizeof *options && network->size > 1; i++) {
        EXPECT_OK(test_set_options(with.plan, with.last ? options[i][0] : ""));
        test_expect_failure(network, apply(&with), SE2P_ERROR_STATE, "set them again");
        test_expect_failure(network, test_set_part(with.plan, &with.part), SE2P_ERROR_ARGUMENT,
                            "the ranks differ");
        EXPECT_OK(test_set_options(with.plan, with.last ? options[i][1] : ""));
        EXPECT_OK(test_set_part(with.plan, &with.part));
    }
    if (network->size > 1) {
        EXPECT_OK(test_set_options(with.plan, "method=paper wall=auto"));
        test_expect_failure(network, test_set_part(with.plan, &with.part), SE2P_ERROR_UNSUPPORTED,
                            "paper");
        EXPECT_OK(test_describe_system(with.plan, &with.system.is, "method=auto"));
        EXPECT_OK(test_set_part(with.plan, &with.part));
    }
    end(&with);
}

/* From too little for the points to nearly enough for all. */
void memory_limit(const se2p_network *network)
{
    scene with;
    begin(&with, network, "");
    se2p_status status = SE2P_ERROR_MEMORY;
    int refusals = 0;
    for (size_t limit = 1000; status != SE2P_OK && limit < 1000000000; limit *= 2) {
        if (with.last)
            EXPECT_OK(se2p_plan_set_number(with.plan, "memory_limit", (double)limit));
        status = test_set_part(with.plan, &with.part);
        if (status != SE2P_OK)
            test_expect_failure(network, status, SE2P_ERROR_MEMORY, "memory_limit");
        refusals += status != SE2P_OK;
    }
    EXPECT(refusals > 3, "only %d limits were refused", refusals);
    end(&with);
}

/* Of the calling rank. */
static _Thread_local struct {
    const se2p_network *network;
    se2p_plan *plan; /* null if it is to be spared */
    int reductions_left;
} countdown;

static void reduce_and_cancel(void *context, void *values, size_t count, se2p_reduction reduction)
{
    if (countdown.reductions_left-- == 0)
        se2p_plan_cancel(countdown.plan);
    countdown.network->reduce(context, values, count, reduction);
}

/* Later and later in the call, until that gets through. */
void cancellation(const se2p_network *network)
{
    if (network->size == 1)
        return;
    se2p_network counting = *network;
    counting.reduce = reduce_and_cancel;
    countdown.network = network;
    countdown.plan = NULL;
    scene with;
    begin(&with, &counting, "store_near=yes");
    countdown.plan = with.last ? with.plan : NULL;
    for (int applying = 0; applying < 2; applying++) {
        int tries = 0;
        for (se2p_status status = SE2P_ERROR_CANCELLED; status == SE2P_ERROR_CANCELLED; tries++) {
            expect_untouched(&with);
            countdown.reductions_left = test_quick() ? tries * tries : tries;
            status = applying ? apply(&with) : test_set_part(with.plan, &with.part);
            if (status != SE2P_OK)
                test_expect_failure(network, status, SE2P_ERROR_CANCELLED, "cancelled");
        }
        EXPECT(tries > 2, "only %d calls were cancelled", tries - 1);
    }
    test_expect_promise(&with.part, with.part.u, TOL, "after cancelled calls");
    release(&with);
}
