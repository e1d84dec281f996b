#include "cli/problem/near_misses.h"

#include "cli/base/decimal.h"

#include <math.h>
#include <string.h>

/* Four bits a digit hold any number that is read; the others cover the range of a double twice. */
enum { DIGIT_BITS = 4 * DECIMAL_MAX_LENGTH, EXACT_BITS = DIGIT_BITS + 4096 };

/* Whether a - b - rows * skew is a whole number of periods, or 0 if the period is null. A null skew
 * is 0. */
static bool same_decimal(const char *a, const char *b, const char *period, double rows,
                         const char *skew)
{
    if (!skew && strcmp(a, b) == 0)
        return true;
    mpfr_t gap, other;
    mpfr_inits2(EXACT_BITS, gap, other, (mpfr_ptr)NULL);
    mpfr_set_str(gap, a, 10, MPFR_RNDN);
    mpfr_set_str(other, b, 10, MPFR_RNDN);
    mpfr_sub(gap, gap, other, MPFR_RNDN);
    if (skew) {
        mpfr_set_str(other, skew, 10, MPFR_RNDN);
        mpfr_mul_d(other, other, rows, MPFR_RNDN);
        mpfr_sub(gap, gap, other, MPFR_RNDN);
    }
    if (period) {
        mpfr_set_str(other, period, 10, MPFR_RNDN);
        mpfr_remainder(gap, gap, other, MPFR_RNDN);
    }
    const bool same = mpfr_zero_p(gap) || mpfr_get_exp(gap) < -DIGIT_BITS;
    mpfr_clears(gap, other, (mpfr_ptr)NULL);
    return same;
}

/* The periods in y between two points, each of which shifts x by the skew. */
static double rows_apart(const cli_problem *problem, const double *a, const double *b)
{
    return round((a[1] - b[1]) / problem->period[1]);
}

static double distance(const cli_problem *problem, const double *a, const double *b)
{
    double length = 0;
    for (size_t d = 0; d < 3; d++) {
        const double gap = a[d] - b[d] - (d == 0 ? rows_apart(problem, a, b) * problem->skew : 0);
        length =
            hypot(length, d < problem->period_count ? remainder(gap, problem->period[d]) : gap);
    }
    return length;
}

void cli_warn_of_near_misses(const cli_problem *problem, const reference_decimals *decimals)
{
    if (cli_problem_has_spheres(problem)) /* their mobility is continuous */
        return;
    const reference_system system = cli_problem_system(problem);
    const double coincidence = reference_coincidence_distance(&system);
    const cli_table *sources = &problem->sources, *targets = cli_problem_targets(problem);
    for (size_t t = 0; t < targets->rows; t++) {
        for (size_t s = 0; s < sources->rows; s++) {
            if (distance(problem, cli_table_cell(targets, t, 0), cli_table_cell(sources, s, 0)) >
                coincidence)
                continue;
            const double rows =
                rows_apart(problem, cli_table_cell(targets, t, 0), cli_table_cell(sources, s, 0));
            size_t d = 0;
            while (d < 3 && same_decimal(*cli_table_cell_text(targets, t, d),
                                         *cli_table_cell_text(sources, s, d), decimals->period[d],
                                         rows, d == 0 ? decimals->skew : NULL))
                d++;
            if (d == 3)
                continue;
            char target[TABLE_PLACE_SIZE], source[TABLE_PLACE_SIZE];
            CLI_WARN("%s and %s are one point in double precision, but their %c differs as a "
                     "decimal; the reference sums the pair, which eval leaves out, so the flow "
                     "is huge there; if they are meant to coincide, spell them alike",
                     cli_table_place(targets, t, target), cli_table_place(sources, s, source),
                     "xyz"[d]);
            return;
        }
    }
}
