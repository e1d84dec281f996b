#include "far/window.h"

#include <math.h>

/* [begin gaussian-window] */
/* exp(-m^2 x^2 / 2 w^2) with half width w = P/2. */
static void init_gaussian(se2p_window *window, const se2p_parameters *parameters, bool slopes)
{
    (void)slopes;
    const int support = parameters->support, centre = support / 2;
    const double decay = 2 * se2p_square(parameters->shape / support);
    window->table = (se2p_window_table){.support = support, .decay = decay};
    for (int j = 0; j < support; j++)
        window->table.c[0][0][j] = exp(-decay * (j - centre) * (j - centre));
}
/* [end gaussian-window] */

/* The paper's exp(-(1 - eta) k^2 / 4 xi^2). */
static double gaussian_deconvolution(const se2p_window *window, double theta, double gaussian)
{
    const double decay = window->table.decay;
    return decay / M_PI * exp((0.5 / decay - gaussian) * theta * theta);
}

const se2p_window_kind se2p_gaussian_window = {init_gaussian, gaussian_deconvolution};

/* The nodes of the other half see the mirror image, in which a slope changes sign. */
static void store_pieces(se2p_window_table *table, int order, const se2p_series *pieces,
                         double tolerance)
{
    const int support = table->support;
    for (int j = 0; 2 * j < support; j++) {
        const int needed = se2p_series_degree(&pieces[j], tolerance, SE2P_SERIES_ROUNDING);
        table->degree[order] = needed > table->degree[order] ? needed : table->degree[order];
    }
    for (int j = 0; 2 * j < support; j++) {
        se2p_polynomial piece;
        se2p_series_truncate(&pieces[j], table->degree[order], 0, &piece);
        for (int power = 0; power <= piece.degree; power++) {
            const double c = piece.c[power];
            table->c[order][power][support - 1 - j] = (power + order) % 2 ? -c : c;
            table->c[order][power][j] = c;
        }
    }
}

/* The prolate function is one step narrower than the window. */
static long double half_width(const se2p_window *window)
{
    return (window->table.support - 1) / 2.0L;
}

/* [begin prolate-window] */
/* The window is psi averaged over one step, so its slope is a difference of two pieces of psi. Both
 * become one polynomial in the point's offset for each node. */
static void fit_prolate(se2p_window *window, bool has_slopes)
{
    const int support = window->table.support;
    /* A few more terms than the accuracy exp(-shape) takes. */
    const int count = (int)fmin(SE2P_WINDOW_TERMS - 1, 8 + window->shape / 3);
    long double nodes[SE2P_WINDOW_TERMS], psi[SE2P_WINDOW_TERMS] = {0}, steps[SE2P_WINDOW_TERMS];
    se2p_series_nodes(count, nodes);
    se2p_series values[SE2P_MAX_SUPPORT / 2], slopes[SE2P_MAX_SUPPORT / 2];
    for (int j = 0; 2 * j < support; j++) {
        for (int i = 0; i < count; i++) {
            const long double before = psi[i];
            psi[i] =
                se2p_prolate_value(&window->psi, (j + (1 - nodes[i]) / 2) / half_width(window) - 1);
            steps[i] = before - psi[i];
        }
        se2p_series_fit(&slopes[j], count, nodes, steps);
        values[j] = slopes[j];
        se2p_series_integrate(&values[j], 0.5L);
        values[j].c[0] += j > 0 ? se2p_series_value(&values[j - 1], -1) : 0;
    }
    /* [end prolate-window] */
    /* A slope's aliasing is a few times exp(-shape), and a value's 2 pi times less. */
    const double aliasing = exp(-window->shape), rounding = 0x1p-53;
    store_pieces(&window->table, 0, values, fmax(aliasing / (2 * M_PI), rounding));
    for (int power = 0; power <= window->table.degree[0]; power++)
        for (int j = 0; j < SE2P_WIDEST_IN_FLOATS; j++)
            window->table.rounded[power][j] = (float)window->table.c[0][power][j];
    if (has_slopes)
        store_pieces(&window->table, 1, slopes, fmax(aliasing, rounding / 4));
}

/* Those of psi, convolved with those of the step. */
static void find_moments(se2p_window *window)
{
    /* Enough terms for rates up to pi per step, where a tail is already below the tolerance. */
    window->moments = (int)fmin(SE2P_WINDOW_MOMENTS, 8 + 1.5 * window->table.support);
    const long double half = half_width(window);
    long double of_psi[SE2P_WINDOW_MOMENTS], of_step[SE2P_WINDOW_MOMENTS], factor = half;
    for (int n = 0; n < window->moments; n++) {
        of_psi[n] = factor * se2p_prolate_moment(&window->psi, n);
        of_step[n] = n > 0 ? of_step[n - 1] / (8 * n * (2 * n + 1)) : 1;
        factor *= half * half / ((2 * n + 1) * (2 * n + 2));
        long double sum = 0;
        for (int i = 0; i <= n; i++)
            sum += of_psi[i] * of_step[n - i];
        window->moment[n] = (double)sum;
    }
}

static void init_prolate(se2p_window *window, const se2p_parameters *parameters, bool slopes)
{
    window->table = (se2p_window_table){.support = parameters->support};
    window->shape = parameters->shape;
    se2p_prolate_init(&window->psi, window->shape);
    fit_prolate(window, slopes);
    find_moments(window);
}

/* psi is its own transform, with theta scaled by this. */
static long double transform_scale(const se2p_window *window)
{
    return half_width(window) / window->shape;
}

/* [begin deconvolution] */
static double prolate_deconvolution(const se2p_window *window, double theta, double gaussian)
{
    (void)gaussian;
    const double of_step = theta != 0 ? sin(theta / 2) / (theta / 2) : 1;
    const long double transform = window->moment[0] * of_step *
                                  se2p_prolate_value(&window->psi, theta * transform_scale(window));
    return (double)(1 / (transform * transform));
}
/* [end deconvolution] */

const se2p_window_kind se2p_prolate_window = {init_prolate, prolate_deconvolution};

double se2p_window_log_slope(const se2p_window *window, double theta)
{
    const long double scale = transform_scale(window), x = theta * scale;
    const long double of_step = theta != 0 ? 0.5L / tanl(theta / 2.0L) - 1.0L / theta : 0;
    return (double)(of_step + scale * se2p_prolate_slope(&window->psi, x) /
                                  se2p_prolate_value(&window->psi, x));
}

void se2p_window_growth(const se2p_window *window, const double *rate, double *value, double *slope)
{
    double sum[SE2P_COLUMN_BATCH] = {0}, derivative[SE2P_COLUMN_BATCH] = {0};
    for (int n = window->moments - 1; n >= 0; n--) {
#pragma omp simd
        for (int i = 0; i < SE2P_COLUMN_BATCH; i++) {
            const double square = rate[i] * rate[i];
            derivative[i] = derivative[i] * square + sum[i];
            sum[i] = sum[i] * square + window->moment[n];
        }
    }
    for (int i = 0; i < SE2P_COLUMN_BATCH; i++) {
        value[i] = sum[i];
        slope[i] = 2 * rate[i] * derivative[i] / sum[i];
    }
}
