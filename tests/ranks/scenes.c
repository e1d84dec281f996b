#include "tests/ranks/scenes.h"

#include "support/error.h"
#include "tests/support/measure.h"
#include "tests/support/random.h"

#include <math.h>
#include <stdarg.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

/* The reference is asked for about so many pairs, and for no fewer targets. */
enum { CHECKED_PAIRS = 20000, FEWEST_CHECKED = 11 };

static atomic_int failures;

void test_expect(bool holds, const char *file, int line, const char *format, ...)
{
    if (holds)
        return;
    char text[4 * SE2P_MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    fprintf(stderr, "%s:%d: %s\n", file, line, text);
    failures++;
}

void test_expect_ok(se2p_status status, const char *file, int line)
{
    test_expect(status == SE2P_OK, file, line, "status %d: %s", status, se2p_last_error());
}

int test_failure_count(void)
{
    return failures;
}

void test_expect_failure(const se2p_network *network, se2p_status status, se2p_status expected,
                         const char *phrase)
{
    char first[SE2P_MESSAGE_SIZE] = "";
    if (network->rank == 0)
        snprintf(first, sizeof first, "%s", se2p_last_error());
    network->reduce(network->context, first, sizeof first, SE2P_OR);
    EXPECT(status == expected && strstr(first, phrase) && strcmp(first, se2p_last_error()) == 0,
           "rank %d of %d expected status %d and '%s', but has %d and '%s'; the first has '%s'",
           network->rank, network->size, expected, phrase, status, se2p_last_error(), first);
}

void test_expect_promise(const test_part *part, const double *u, double tol, const char *what)
{
    double *all = test_collect(part, u);
    if (part->network->rank == 0) {
        const double error = test_reference_error(
            part->whole, all, FEWEST_CHECKED + CHECKED_PAIRS / part->whole->source_count);
        EXPECT(error <= tol, "%s on %d ranks: the error is %g", what, part->network->size, error);
    }
    free(all);
}

double test_quantity(const se2p_plan *plan, const char *name)
{
    double value = NAN;
    EXPECT_OK(se2p_plan_get_number(plan, name, &value));
    return value;
}

test_system test_ball(test_flow flow, size_t count, double radius)
{
    test_system system = test_uniform(flow, (double[]){1, 1.3, 1}, count, flow);
    const double centre[3] = {0.3, 0, system.is.has_wall ? system.is.wall + 1.01 * radius : 0.5};
    gsl_rng *random = test_random(flow);
    for (size_t n = 0; n < count; n++) {
        const double r = radius * cbrt(gsl_rng_uniform(random));
        double direction[3];
        test_direction(random, direction);
        for (int axis = 0; axis < 3 && n % 10 != 9; axis++)
            system.x[3 * n + axis] = centre[axis] + r * direction[axis];
    }
    gsl_rng_free(random);
    return system;
}
