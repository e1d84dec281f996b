/* What a pair formula is given, for a vector of pairs. A formula adds the flow of the components s
 * to flow[], which is laid out as terms.h says. It must not use that 1/r is harmonic, since it also
 * serves for the near part, which is not. */
#ifndef SE2P_KERNELS_PAIR_H
#define SE2P_KERNELS_PAIR_H

#include "kernels/terms.h"
#include "support/vector.h"

typedef struct {
    vec k[SE2P_RADIAL_COUNT];
    vec r[3], r2;                     /* r = target - source */
    vec radius, source_radius;        /* of spheres; the first is the target's */
    vec r_from_z, z_from_r, z_from_z; /* see force_image.h */
    vec height; /* of the target over the wall, with its sign, if the source is an image */
} vec_pair;

/* gradient += a b, as an outer product. */
SE2P_INLINE void add_outer(const vec *a, const vec *b, vec *flow)
{
    UNROLLED (int i = 0; i < 3; i++)
        UNROLLED (int j = 0; j < 3; j++)
            flow[SE2P_NEAR_GRADIENT + 3 * i + j] += a[i] * b[j];
}

/* gradient += a I */
SE2P_INLINE void add_isotropic(vec a, vec *flow)
{
    UNROLLED (int i = 0; i < 3; i++)
        flow[SE2P_NEAR_GRADIENT + 4 * i] += a;
}

/* Element (i, j) of a symmetric matrix that is held as xx, yy, zz, yz, xz, xy. */
SE2P_INLINE vec symmetric_at(const vec *matrix, int i, int j)
{
    return matrix[i == j ? i : 6 - i - j];
}

SE2P_INLINE void symmetric_times(const vec *matrix, const vec *r, vec *product)
{
    UNROLLED (int i = 0; i < 3; i++)
        product[i] = symmetric_at(matrix, i, 0) * r[0] + symmetric_at(matrix, i, 1) * r[1] +
                     symmetric_at(matrix, i, 2) * r[2];
}

/* gradient += a matrix */
SE2P_INLINE void add_symmetric(vec a, const vec *matrix, vec *flow)
{
    UNROLLED (int i = 0; i < 3; i++)
        UNROLLED (int j = 0; j < 3; j++)
            flow[SE2P_NEAR_GRADIENT + 3 * i + j] += a * symmetric_at(matrix, i, j);
}

#endif
