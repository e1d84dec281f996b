/* The values of a point's windows. */
#ifndef SE2P_SIMD_WINDOW_LOOPS_H
#define SE2P_SIMD_WINDOW_LOOPS_H

#include "simd/simd.h"
#include "support/vector.h"

enum { TERM_PITCH = IN_FLOATS ? SE2P_WIDEST_IN_FLOATS : SE2P_MAX_SUPPORT };

SE2P_INLINE int padded_support(const se2p_window_table *window)
{
    return (int)se2p_window_numbers(window->support, LANES, false) / 3;
}

/* Where along a point's windows those of an axis lie. */
SE2P_INLINE ptrdiff_t window_place(size_t axis, ptrdiff_t padded)
{
    return axis == 0 ? padded : axis == 1 ? 0 : 2 * padded;
}

/* [begin window-horner] */
/* `count` vectors of nodes, along all three axes of some points at once. */
SE2P_INLINE void polynomial_window(const vec_number *c, int degree,
                                   const vec *t, int axes, int count, vec value[][3])
{
    UNROLLED (int axis = 0; axis < axes; axis++)
        UNROLLED (int v = 0; v < count; v++)
            value[axis][v] = vec_load(c + (ptrdiff_t)degree * TERM_PITCH + v * LANES);
    for (int power = degree - 1; power >= 0; power--)
        UNROLLED (int axis = 0; axis < axes; axis++)
            UNROLLED (int v = 0; v < count; v++)
                value[axis][v] = value[axis][v] * t[axis] + vec_load(c + (ptrdiff_t)power * TERM_PITCH + v * LANES);
}
/* [end window-horner] */

/* Nodes [j, j + count LANES) of every point's values (order 0) or slopes. Enough points go together
 * to hide the latency of Horner's rule; the last one may then be done twice. */
SE2P_INLINE void polynomial_windows(const se2p_window_table *window, int order, int j, int count,
                                    const se2p_placed *points, size_t total, vec_number *values,
                                    size_t pitch)
{
    enum { MOST_TOGETHER = 4 };
    const int together = count == 3 ? 1 : (SE2P_LANES == 8 ? MOST_TOGETHER : 2) / count;
    const ptrdiff_t padded = padded_support(window);
    const int degree = window->degree[order];
    const vec_number *c = IN_FLOATS ? (const void *)window->rounded : (const void *)window->c[order];
    values += 3 * padded * order + j;
    for (size_t first = 0; first < total; first += (size_t)together) {
        vec t[3 * MOST_TOGETHER], value[3 * MOST_TOGETHER][3];
        UNROLLED (int i = 0; i < 3 * together; i++)
            t[i] = vec_splat((vec_number)(2 * points[se2p_smaller(first + i / 3, total - 1)].offset[i % 3] - 1));
        polynomial_window(c + j, degree, t, 3 * together, count,
                          value);
        UNROLLED (int i = 0; i < 3 * together; i++)
            UNROLLED (int v = 0; v < count; v++)
                vec_store(values + se2p_smaller(first + i / 3, total - 1) * pitch +
                              window_place(i % 3, padded) + (ptrdiff_t)v * LANES,
                          value[i][v]);
    }
}

/* [begin fast-gaussian-gridding] */
/* exp(-a (i - d)^2) = exp(-a i^2) exp(-a d^2) exp(2 a d)^i: two exponentials for P values. */
SE2P_INLINE void gaussian_window(const se2p_window_table *window, double offset, vec_number *values)
{
    const int support = window->support, centre = support / 2;
    const double d = offset + 0.5 * support - 1 - centre;
    const double peak = exp(-window->decay * d * d), step = exp(2 * window->decay * d);
    const double step_back = 1 / step;
    double up = peak, down = peak * step_back;
    for (int j = centre; j < support; j++) {
        values[j] = (vec_number)(up * window->c[0][0][j]);
        up *= step;
    }
    for (int j = centre - 1; j >= 0; j--) {
        values[j] = (vec_number)(down * window->c[0][0][j]);
        down *= step_back;
    }
}
/* [end fast-gaussian-gridding] */

static void evaluate_windows(const se2p_window_table *window, const se2p_placed *points,
                             size_t count, bool slopes, vec_number *values)
{
    const int support = window->support, padded = padded_support(window);
    const size_t pitch = se2p_window_numbers(support, LANES, slopes);
    const bool gaussian = window->decay != 0;
    /* The polynomials are zero to the end of their last vector. */
    for (int j = (gaussian ? support : support + LANES - 1) / LANES * LANES; j < padded; j += LANES)
        for (size_t at = (size_t)j; at < count * pitch; at += (size_t)padded)
            vec_store(values + at, vec_splat(0));
    for (size_t p = 0; gaussian && p < count; p++)
        for (size_t axis = 0; axis < 3; axis++)
            gaussian_window(window, points[p].offset[axis],
                            values + p * pitch + window_place(axis, padded));
    for (int order = 0; !gaussian && order <= slopes; order++)
        for (int j = 0; j < support; j += 3 * LANES) {
            if (j + 2 * LANES < support)
                polynomial_windows(window, order, j, 3, points, count, values, pitch);
            else if (j + LANES < support)
                polynomial_windows(window, order, j, 2, points, count, values, pitch);
            else
                polynomial_windows(window, order, j, 1, points, count, values, pitch);
        }
}

#endif
