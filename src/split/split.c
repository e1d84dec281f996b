#include "split/split.h"

#include <math.h>

/* From the second derivative on, a function is thousands of times larger at r = 0, where powers of
 * r cover it, than at the cut-off, where it counts. Expanded about a point nearer to the cut-off,
 * its terms cancel less there, and it can be taken to six more bits. */
enum { STEEP_ORDER = 2 };
static const double STEEP_CENTRE = 0.4;
static const long double STEEP_ROUNDING = SE2P_SERIES_ROUNDING / 64;

typedef struct {
    int count;
    long double t[SE2P_MAX_TERMS], s[SE2P_MAX_TERMS];
    long double a[SE2P_MAX_TERMS][SE2P_SMOOTH_DERIVATIVES]; /* and its derivatives in s */
} smooth_samples;

/* Solves 2 phi = a + 2 s a' for a, in place, by (t + 1) T_n' = n T_n + 2n (T_(n-1) + ... + T_0 /
 * 2). Unlike a fit of a itself, this leaves the last terms accurate enough to differentiate. */
static void integrate_bump(se2p_series *series)
{
    long double above = 0;
    for (int n = series->terms - 1; n >= 0; n--) {
        series->c[n] = (series->c[n] - (n > 0 ? 4 : 2) * above) / (1 + 2 * n);
        above += n * series->c[n];
    }
}

/* A piece is sampled at a few more nodes than it takes terms, where the whole has this degree. */
static void fit_pieces(const se2p_series *whole, int whole_degree, double tolerance,
                       se2p_pieces *pieces)
{
    const int count = (int)fmin(whole_degree / 2.0 + 5, SE2P_PIECE_TERMS - 1);
    long double nodes[SE2P_PIECE_TERMS], values[SE2P_PIECE_TERMS];
    se2p_series_nodes(count, nodes);
    se2p_series series[SE2P_PIECES];
    pieces->degree = 0;
    for (int i = 0; i < SE2P_PIECES; i++) {
        for (int j = 0; j < count; j++)
            values[j] =
                se2p_series_value(whole, (2 * i + 1 + nodes[j]) / SE2P_PIECES_PER_CUTOFF - 1);
        se2p_series_fit(&series[i], count, nodes, values);
        const int degree = se2p_series_degree(&series[i], tolerance, SE2P_SERIES_ROUNDING);
        pieces->degree = degree > pieces->degree ? degree : pieces->degree;
    }
    for (int i = 0; i < SE2P_PIECES; i++) {
        se2p_polynomial piece;
        se2p_series_truncate(&series[i], pieces->degree, 0, &piece);
        for (int power = 0; power <= pieces->degree; power++)
            pieces->c[power][i] = piece.c[power] * (1 << power);
    }
}

/* [begin near-polynomials] */
static void sample(smooth_samples *samples, se2p_series a, double cutoff)
{
    const long double cutoff2 = (long double)cutoff * cutoff;
    se2p_series_nodes(samples->count, samples->t);
    for (int order = 0; order < SE2P_SMOOTH_DERIVATIVES; order++) {
        for (int i = 0; i < samples->count; i++) {
            samples->s[i] = cutoff2 * (samples->t[i] + 1) / 2;
            samples->a[i][order] = se2p_series_value(&a, samples->t[i]);
        }
        se2p_series_differentiate(&a, 2 / cutoff2);
    }
}

/* Equal spheres add this factor times a derivative of G to P0 and Q0; it is 0 otherwise. */
static double faxen_factor(const se2p_kernel *kernel, se2p_radial_id id)
{
    if ((id != SE2P_P0 && id != SE2P_Q0) || se2p_radii_vary(kernel))
        return 0;
    return se2p_common_source_faxen(kernel) - 2 * se2p_common_target_faxen(kernel);
}

static se2p_radial faxen_function(se2p_radial_id id)
{
    return se2p_radial_function(id == SE2P_P0 ? SE2P_G1 : SE2P_G2, false);
}

static long double far_value(const se2p_kernel *kernel, se2p_radial_id id, long double s,
                             const long double *a)
{
    const long double value = se2p_radial_value(se2p_radial_function(id, kernel->harmonic), s, a);
    const double factor = faxen_factor(kernel, id);
    return factor == 0 ? value : value + factor * se2p_radial_value(faxen_function(id), s, a);
}

static se2p_near_function fit(const smooth_samples *samples, const se2p_kernel *kernel,
                              se2p_radial_id id, double cutoff, double accuracy, se2p_series *whole)
{
    const se2p_radial function = se2p_radial_function(id, kernel->harmonic);
    long double values[SE2P_MAX_TERMS];
    for (int i = 0; i < samples->count; i++)
        values[i] = far_value(kernel, id, samples->s[i], samples->a[i]);
    se2p_series_fit(whole, samples->count, samples->t, values);
    /* The accuracy is an RMS, and the tolerance a maximum. */
    const double tolerance = M_SQRT2 * accuracy * pow(cutoff, -2 * function.order - 1);
    /* [end near-polynomials] */
    const bool steep = function.order + kernel->spheres >= STEEP_ORDER;
    const int degree =
        se2p_series_degree(whole, tolerance, steep ? STEEP_ROUNDING : SE2P_SERIES_ROUNDING);
    se2p_near_function fitted = {.singular = se2p_radial_singularity(function),
                                 .faxen = faxen_factor(kernel, id) *
                                          se2p_radial_singularity(faxen_function(id)),
                                 .order = function.order};
    se2p_series_truncate(whole, degree, steep ? STEEP_CENTRE : 0, &fitted.far);
    if (id != SE2P_P0 || kernel->spheres)
        fit_pieces(whole, degree, tolerance, &fitted.pieces);
    return fitted;
}

/* div u = 0 makes P0 + s Q0 an integral of -Q0 over s. */
static void integrate_pieces(const se2p_series *p0, const se2p_series *q0, const se2p_pieces *slope,
                             double cutoff, se2p_pieces *integral)
{
    const long double width = (long double)cutoff * cutoff / SE2P_PIECES_PER_CUTOFF;
    integral->degree = slope->degree + 1;
    for (int i = 0; i < SE2P_PIECES; i++) {
        const long double t = (2 * i + 1.0L) / SE2P_PIECES_PER_CUTOFF - 1;
        integral->c[0][i] =
            (double)(-se2p_series_value(p0, t) / width - (i + 0.5L) * se2p_series_value(q0, t));
        for (int power = 1; power <= integral->degree; power++)
            integral->c[power][i] = slope->c[power - 1][i] / power;
    }
}

void se2p_split_init(se2p_split *split, const se2p_splitting *splitting, const se2p_kernel *kernel,
                     unsigned radial, const se2p_parameters *parameters)
{
    split->cutoff = splitting->cutoff(parameters);
    split->degree = 0;
    se2p_series a, whole[SE2P_FITTED_RADIALS];
    smooth_samples samples;
    samples.count = splitting->smooth(kernel, parameters, &a, &split->multiplier);
    integrate_bump(&a);
    sample(&samples, a, split->cutoff);
    for (se2p_radial_id id = 0; id < SE2P_FITTED_RADIALS; id++) {
        if (!(radial >> id & 1))
            continue;
        split->near[id] =
            fit(&samples, kernel, id, split->cutoff, parameters->near_accuracy, &whole[id]);
        if (split->near[id].far.degree > split->degree)
            split->degree = split->near[id].far.degree;
    }
    if (radial >> SE2P_P0 & 1 && !kernel->spheres)
        integrate_pieces(&whole[SE2P_P0], &whole[SE2P_Q0], &split->near[SE2P_Q0].pieces,
                         split->cutoff, &split->near[SE2P_P0].pieces);
}
