#include "reference/double/overlap.h"

#include <math.h>

/* The spin of the sphere a per force on the sphere b, over r. */
static long double coupling(long double a, long double b, long double r)
{
    const long double rise = (r + (a - b)) / r, depth = fmaxl(a, b) - r + fminl(a, b);
    return rise * rise * (4 * a * b + depth * (b + 3 * (r - a))) / (16 * a * a * a * b * r);
}

reference_overlap reference_overlap_at(long double a, long double b, long double r)
{
    const long double large = fmaxl(a, b), small = fminl(a, b), d = large - small;
    const long double turn = 1 / (large * large * large);
    reference_overlap m = {.slide = 4 / (3 * large), .turn = turn};
    if (r <= d || small == 0) {
        m.push = b > a ? turn : 0;
        m.twist = a > b ? turn : 0;
        return m;
    }
    /* y is how far the smaller sphere stands out of the larger. */
    const long double y = r - d, v = y * (r + d), ab = a * b, r2 = r * r, r3 = r2 * r;
    const long double quadratic = 9 * r2 + d * (2 * r + d);
    const long double cubic = 5 * r3 + d * (15 * r2 + d * (3 * r + d));
    m.slide -= y * y * quadratic / (24 * ab * r3);
    m.slide_along = v * v / (8 * ab * r3 * r2);
    m.turn += y * y * (y * cubic - 6 * ab * quadratic) / (64 * ab * ab * ab * r3);
    m.turn_along = 3 * v * v * (6 * ab - v) / (64 * ab * ab * ab * r3 * r2);
    m.push = coupling(b, a, r);
    m.twist = coupling(a, b, r);
    return m;
}
