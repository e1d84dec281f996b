#include "tests/library/describe_case.h"

#include "tests/library/run_case.h"

#include <gsl/gsl_statistics_double.h>
#include <stdlib.h>

static void print_range(const char *role, const char *name, const double *values, size_t stride,
                        size_t count)
{
    double low, high;
    gsl_stats_minmax(&low, &high, values, stride, count);
    printf("%s_%s %.17g to %.17g\n", role, name, low, high);
}

static void print_points(const char *role, size_t count, const double *x, const double *radii)
{
    static const char *const axes[] = {"x", "y", "z"};
    for (size_t axis = 0; x && axis < 3; axis++)
        print_range(role, axes[axis], x + axis, 3, count);
    if (radii)
        print_range(role, "radius", radii, 1, count);
}

static void print_system(const test_case *given)
{
    const reference_system *is = &given->system.is;
    printf("system %s\ngeometry %s\nforces %s\ntargets_at %s\napplies %d\n", given->system.name,
           given->geometry, given->forces, given->targets, given->applies);
    printf("period %.17g %.17g %.17g\nskew %.17g\n", is->period[0], is->period[1], is->period[2],
           is->skew);
    if (is->has_wall)
        printf("wall %.17g\n", is->wall);
    if (is->has_ceiling)
        printf("ceiling %.17g\n", is->ceiling);
    print_points("source", is->source_count, is->sources, is->source_radii);
    print_points("target", is->target_count, is->targets, is->target_radii);
    printf("first_strength");
    for (size_t c = 0; c < given->system.width; c++)
        printf(" %.6g", is->strengths[c]);
    putchar('\n');
}

/* Those that are 0 are left out. */
static void print_quantities(se2p_plan *plan)
{
    for (size_t i = 0; se2p_quantity_name(i); i++) {
        const char *value;
        if (se2p_plan_get_text(plan, se2p_quantity_name(i), &value) == SE2P_OK &&
            (value[0] != '0' || value[1] != '\0'))
            printf("%s %s\n", se2p_quantity_name(i), value);
    }
    if (se2p_plan_warning(plan))
        printf("warning %s\n", se2p_plan_warning(plan));
}

static void print_errors(const test_case *given, const double *u)
{
    const reference_system *is = &given->system.is;
    const test_comparison found = test_compare_case(given, u);
    for (reference_output output = 0; output <= REFERENCE_SPIN; output++) {
        if (reference_output_column(is, output) < 0)
            continue;
        printf("error_%s %.3e, which is %.3g tol; the scale is %.3g floors",
               reference_output_name(output), found.error[output], found.error[output] / given->tol,
               test_scale_of(is, output, u) / reference_output_floor(is, output));
        if (found.rounding_limit[output] > 0)
            printf(", and the rounding limit %.3e", found.rounding_limit[output]);
        putchar('\n');
    }
}

void test_describe_case(const test_case *given, const char *options)
{
    print_system(given);
    double *u = test_doubles(test_result_size(&given->system.is));
    se2p_plan *plan = NULL;
    if (test_solve_case(given, options, &plan, u) == SE2P_OK) {
        print_quantities(plan);
        print_errors(given, u);
    } else {
        printf("refused %s\n", se2p_last_error());
    }
    se2p_plan_destroy(plan);
    free(u);
}
