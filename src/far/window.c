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

/* [begin balanced-slopes] */
/* Makes the slopes add up to zero at every offset, by taking a multiple of the window from them.
 * Otherwise a dipole would leak a monopole, whose flow reaches much farther, and a uniform flow
 * would seem to have a gradient. */
static void balance_slopes(se2p_window_table *table)
{
    const int support = table->support;
    const double *centred = table->c[0][0];
    long double mass = 0;
    for (int j = 0; j < support; j++)
        mass += centred[j];
    for (int power = 0; power <= table->degree[1]; power++) {
        double *c = table->c[1][power];
        long double total = 0;
        for (int j = 0; j < support; j++)
            total += c[j];
        for (int j = 0; j < support; j++)
            c[j] -= (double)(total * centred[j] / mass);
    }
}
/* [end balanced-slopes] */

/* [begin prolate-window] */
/* psi(x / w), and its slope, as one polynomial in the point's offset for each node. */
static void fit_prolate(se2p_window *window, bool slopes)
{
    const int support = window->table.support;
    /* A few more terms than the accuracy exp(-shape) takes; a slope takes one more. */
    const int count = (int)fmin(SE2P_WINDOW_TERMS, 8 + slopes + window->shape / 3);
    long double nodes[SE2P_WINDOW_TERMS], values[SE2P_WINDOW_TERMS];
    se2p_series_nodes(count, nodes);
    se2p_series pieces[SE2P_MAX_SUPPORT / 2];
    for (int j = 0; 2 * j < support; j++) {
        for (int i = 0; i < count; i++)
            values[i] = se2p_prolate_value(&window->psi, (2 * j + 1 - nodes[i]) / support - 1);
        se2p_series_fit(&pieces[j], count, nodes, values);
    }
    /* The window's own aliasing is a few times exp(-shape), and a slope's 2 pi times that. */
    const double aliasing = exp(-window->shape), rounding = 0x1p-53;
    store_pieces(&window->table, 0, pieces, fmax(aliasing, rounding));
    /* [end prolate-window] */
    for (int power = 0; power <= window->table.degree[0]; power++)
        for (int j = 0; j < SE2P_WIDEST_IN_FLOATS; j++)
            window->table.rounded[power][j] = (float)window->table.c[0][power][j];
    if (!slopes)
        return;
    for (int j = 0; 2 * j < support; j++)
        se2p_series_differentiate(&pieces[j], 2);
    store_pieces(&window->table, 1, pieces, fmax(2 * M_PI * aliasing, rounding / 4));
    balance_slopes(&window->table);
}

static void init_prolate(se2p_window *window, const se2p_parameters *parameters, bool slopes)
{
    window->table = (se2p_window_table){.support = parameters->support};
    window->shape = parameters->shape;
    se2p_prolate_init(&window->psi, window->shape);
    fit_prolate(window, slopes);
    /* Enough terms for rates up to pi per step, where a tail is already below the tolerance. */
    const long double half_width = window->table.support / 2.0L;
    window->moments = (int)fmin(SE2P_WINDOW_MOMENTS, 8 + 1.5 * window->table.support);
    long double factor = half_width;
    for (int n = 0; n < window->moments; n++) {
        window->moment[n] = (double)(factor * se2p_prolate_moment(&window->psi, n));
        factor *= half_width * half_width / ((2 * n + 1) * (2 * n + 2));
    }
}

/* psi is its own transform, with theta scaled by this. */
static long double transform_scale(const se2p_window *window)
{
    return window->table.support / (2.0L * window->shape);
}

/* [begin deconvolution] */
static double prolate_deconvolution(const se2p_window *window, double theta, double gaussian)
{
    (void)gaussian;
    const long double transform =
        window->moment[0] * se2p_prolate_value(&window->psi, theta * transform_scale(window));
    return (double)(1 / (transform * transform));
}
/* [end deconvolution] */

const se2p_window_kind se2p_prolate_window = {init_prolate, prolate_deconvolution};

double se2p_window_log_slope(const se2p_window *window, double theta)
{
    const long double scale = transform_scale(window), x = theta * scale;
    return (double)(scale * se2p_prolate_slope(&window->psi, x) /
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
