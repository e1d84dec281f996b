#include "split/series.h"

#include <float.h>
#include <math.h>

/* T_n's powers add up to 2.41^n, so past this a term brings more rounding than it removes error. */
enum { HIGHEST_DEGREE = 42 };

/* The rounding of the nodes moves a steep function's terms by up to 16 roundings of its size. */
static const long double FIT_NOISE = 32 * LDBL_EPSILON;

void se2p_series_nodes(int count, long double *nodes)
{
    const long double pi = acosl(-1);
    nodes[count / 2] = 0;
    for (int i = 0; i < count / 2; i++)
        nodes[count - 1 - i] = -(nodes[i] = cosl(pi * (i + 0.5L) / count));
}

void se2p_series_fit(se2p_series *series, int count, const long double *nodes,
                     const long double *values)
{
    *series = (se2p_series){.terms = count};
    /* Opposite nodes share T(j), but for its sign. */
    for (int i = 0, opposite = count - 1; i <= opposite; i++, opposite--) {
        const long double other = i < opposite ? values[opposite] : 0;
        const long double both[2] = {values[i] + other, values[i] - other};
        long double previous = nodes[i], current = 1; /* T(j - 1) and T(j) at the node */
        for (int j = 0; j < count; j++) {
            series->c[j] += both[j % 2] * current;
            const long double next = 2 * nodes[i] * current - previous;
            previous = current;
            current = next;
        }
    }
    long double size = 0;
    for (int j = 0; j < count; j++) {
        series->c[j] *= (j == 0 ? 1.0L : 2.0L) / count;
        size += fabsl(series->c[j]);
    }
    /* Once two terms in a row have fallen to rounding, the rest is noise. Differentiation would
     * amplify it, and so would the powers of a polynomial. */
    int terms = 1;
    while (terms < count &&
           fmaxl(fabsl(series->c[terms]), terms + 1 < count ? fabsl(series->c[terms + 1]) : 0) >
               FIT_NOISE * size)
        terms++;
    while (series->terms > terms)
        series->c[--series->terms] = 0;
}

long double se2p_series_value(const se2p_series *series, long double t)
{
    long double next = 0, current = 0;
    for (int j = series->terms - 1; j > 0; j--) {
        const long double previous = series->c[j] + 2 * t * current - next;
        next = current;
        current = previous;
    }
    return series->c[0] + t * current - next;
}

void se2p_series_differentiate(se2p_series *series, long double scale)
{
    long double d[SE2P_MAX_TERMS + 1] = {0};
    for (int j = series->terms - 1; j > 0; j--)
        d[j - 1] = d[j + 1] + 2 * j * series->c[j];
    d[0] /= 2;
    for (int j = 0; j < series->terms; j++)
        series->c[j] = scale * d[j];
}

void se2p_series_integrate(se2p_series *series, long double scale)
{
    long double before = 2 * series->c[0], at_one = 0;
    for (int j = 1; j <= series->terms; j++) {
        const long double own = series->c[j], after = j + 1 < series->terms ? series->c[j + 1] : 0;
        series->c[j] = scale * (before - after) / (2 * j);
        at_one += series->c[j];
        before = own;
    }
    series->c[0] = -at_one;
    series->terms++;
}

int se2p_series_degree(const se2p_series *series, long double tolerance, long double rounding)
{
    long double size = 0;
    for (int j = 0; j < series->terms; j++)
        size += fabsl(series->c[j]);
    const long double allowed = fmaxl(tolerance, rounding * size);
    int degree = series->terms - 1 < HIGHEST_DEGREE ? series->terms - 1 : HIGHEST_DEGREE;
    long double dropped = fabsl(series->c[degree]);
    while (degree > 1 && dropped <= allowed)
        dropped += fabsl(series->c[--degree]);
    return degree > 1 ? degree : 1;
}

void se2p_series_truncate(const se2p_series *series, int degree, double centre,
                          se2p_polynomial *polynomial)
{
    /* Clenshaw's recurrence on arrays of powers. */
    long double next[SE2P_MAX_TERMS + 1] = {0}, current[SE2P_MAX_TERMS + 1] = {0};
    for (int j = degree; j >= 0; j--) {
        for (int power = degree - j; power >= 0; power--) {
            const long double times_t =
                centre * current[power] + (power > 0 ? current[power - 1] : 0);
            const long double value =
                (j > 0 ? 2 : 1) * times_t - next[power] + (power > 0 ? 0 : series->c[j]);
            next[power] = current[power];
            current[power] = value;
        }
    }
    *polynomial = (se2p_polynomial){.degree = degree, .centre = centre};
    for (int power = 0; power <= degree; power++)
        polynomial->c[power] = (double)current[power];
}
