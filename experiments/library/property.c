/* Achieved over requested error for the cases of the property test. */
#include "experiments/support/output.h"
#include "tests/library/run_case.h"

#include <gsl/gsl_statistics_double.h>
#include <math.h>
#include <stdlib.h>

/* The first of those that `make check-long` runs. */
enum { FIRST_SEED = 11000000, USUAL_CASES = 2000 };

static size_t case_count(void)
{
    const char *text = getenv("PROPERTY_CASES");
    char *end = NULL;
    const long count = text ? strtol(text, &end, 10) : USUAL_CASES;
    if (count < 1 || count > 1000000 || (end && *end))
        fail("PROPERTY_CASES must be from 1 to 1000000");
    return (size_t)count;
}

int main(int argc, char **argv)
{
    begin_experiment(argc, argv, "property");
    const size_t cases = case_count();
    FILE *data = open_output("property.dat");
    fputs("# " TEST_CASE_COLUMNS "\n", data);
    double *ratios = new_doubles(cases);
    size_t counts[VERDICT_COUNT] = {0};
    for (unsigned long number = 0; number < cases; number++) {
        const test_outcome outcome = test_run_case(FIRST_SEED + number);
        if (!isfinite(outcome.ratio))
            fail("no result for case %s", outcome.row);
        fprintf(data, "%s\n", outcome.row);
        if (outcome.verdict == VERDICT_KEPT)
            ratios[counts[VERDICT_KEPT]] = outcome.ratio;
        counts[outcome.verdict]++;
        show_progress(number + 1, cases);
    }
    close_output(data);
    if (counts[VERDICT_KEPT] == 0)
        fail("no case kept its tolerance");
    write_macro("PropertyCases", (double)cases);
    write_macro("PropertyMissed", (double)counts[VERDICT_MISSED]);
    write_macro("PropertyRoundingWarned", (double)counts[VERDICT_ROUNDING_WARNED]);
    write_macro("PropertyRoundingSilent", (double)counts[VERDICT_ROUNDING_SILENT]);
    write_macro("PropertyWorst", gsl_stats_max(ratios, 1, counts[VERDICT_KEPT]));
    write_macro("PropertyMedian", gsl_stats_median(ratios, 1, counts[VERDICT_KEPT]));
    free(ratios);
    return end_experiment();
}
