/* Chebyshev series on [-1, 1]. They are held in long double, so that the polynomials cut from them
 * are good to the last digit of a double even after differentiation. */
#ifndef SE2P_SPLIT_SERIES_H
#define SE2P_SPLIT_SERIES_H

enum { SE2P_MAX_TERMS = 56 };

typedef struct {
    int terms;
    long double c[SE2P_MAX_TERMS];
} se2p_series;

/* The sum of c[j] (t - centre)^j for j <= degree. */
typedef struct {
    int degree;
    double centre;
    double c[SE2P_MAX_TERMS];
} se2p_polynomial;

/* The count Chebyshev points, at which se2p_series_fit wants its values. */
void se2p_series_nodes(int count, long double *nodes);
void se2p_series_fit(se2p_series *series, int count, const long double *nodes,
                     const long double *values);

long double se2p_series_value(const se2p_series *series, long double t);

/* Replaces the series by scale times its derivative. */
void se2p_series_differentiate(se2p_series *series, long double scale);

/* Replaces the series by scale times its integral from 1. It gains a term. */
void se2p_series_integrate(se2p_series *series, long double scale);

/* The least degree, 1 or more, that leaves out at most tolerance, or the share `rounding` of the
 * series' size. */
int se2p_series_degree(const se2p_series *series, long double tolerance, long double rounding);

/* What is lost anyway when a series is evaluated in double precision about its middle. */
#define SE2P_SERIES_ROUNDING 0x1p-54L

void se2p_series_truncate(const se2p_series *series, int degree, double centre,
                          se2p_polynomial *polynomial);

#endif
