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

/* Horner's rule runs for this many vectors side by side, in each of two polynomials. */
enum { WINDOW_RUN = SE2P_LANES == 8 ? 6 : 3 };

/* [begin window-horner] */
/* The terms of even and of odd degree, for one vector of nodes and several offsets t. */
SE2P_INLINE void polynomial_window(const vec_number *c, int degree, const vec *t, vec *even,
                                   vec *odd)
{
    vec t2[WINDOW_RUN];
    c += (ptrdiff_t)(degree & ~1) * TERM_PITCH;
    UNROLLED (int i = 0; i < WINDOW_RUN; i++) {
        t2[i] = t[i] * t[i];
        even[i] = vec_load(c);
        odd[i] = vec_load(c + TERM_PITCH);
    }
    for (int power = degree / 2; power > 0; power--) {
        c -= (ptrdiff_t)2 * TERM_PITCH;
        UNROLLED (int i = 0; i < WINDOW_RUN; i++) {
            even[i] = even[i] * t2[i] + vec_load(c);
            odd[i] = odd[i] * t2[i] + vec_load(c + TERM_PITCH);
        }
    }
}
/* [end window-horner] */

#define BACKWARDS(i) (LANES - 1 - (i))

/* One vector of nodes from j, of every point's values (order 0) or slopes. With `mirror` it also
 * gives the nodes as far from the other end, which have the same polynomials in -t, and opposite
 * slopes. The last point may be done twice. */
SE2P_INLINE void polynomial_windows(const se2p_window_table *window, int order, int j, bool mirror,
                                    const se2p_placed *points, size_t total, vec_number *values,
                                    size_t pitch)
{
    const ptrdiff_t padded = padded_support(window), other_end = window->support - j - LANES;
    const int degree = window->degree[order];
    const vec_number *c =
        IN_FLOATS ? (const void *)window->rounded : (const void *)window->c[order];
    const vec_number sign = order ? -1 : 1;
    values += 3 * padded * order;
    for (size_t first = 0; first < total; first += WINDOW_RUN / 3) {
        vec t[WINDOW_RUN], even[WINDOW_RUN], odd[WINDOW_RUN];
        UNROLLED (int i = 0; i < WINDOW_RUN; i++)
            t[i] = vec_splat(
                (vec_number)(2 * points[se2p_smaller(first + i / 3, total - 1)].offset[i % 3] - 1));
        polynomial_window(c + j, degree, t, even, odd);
        UNROLLED (int i = 0; i < WINDOW_RUN; i++) {
            vec_number *to = values + se2p_smaller(first + i / 3, total - 1) * pitch +
                             window_place(i % 3, padded);
            vec mirrored = sign * (even[i] - t[i] * odd[i]);
            mirrored = SHUFFLE(mirrored, mirrored, EACH_LANE(BACKWARDS));
            if (mirror)
                memcpy(to + other_end, &mirrored, sizeof mirrored);
            vec_store(to + j, even[i] + t[i] * odd[i]);
        }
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
    const bool mirror = support > LANES; /* a narrower window's vector ends in zeros */
    for (int j = gaussian || mirror ? support / LANES * LANES : LANES; j < padded; j += LANES)
        for (size_t at = (size_t)j; at < count * pitch; at += (size_t)padded)
            vec_store(values + at, vec_splat(0));
    for (size_t p = 0; gaussian && p < count; p++)
        for (size_t axis = 0; axis < 3; axis++)
            gaussian_window(window, points[p].offset[axis],
                            values + p * pitch + window_place(axis, padded));
    for (int order = 0; !gaussian && order <= slopes; order++)
        for (int j = 0; 2 * j < support; j += LANES) {
            if (mirror)
                polynomial_windows(window, order, j, true, points, count, values, pitch);
            else
                polynomial_windows(window, order, j, false, points, count, values, pitch);
        }
}

#endif
