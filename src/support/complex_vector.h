/* LANES complex numbers, as a vector of their real and one of their imaginary parts. */
#ifndef SE2P_SUPPORT_COMPLEX_VECTOR_H
#define SE2P_SUPPORT_COMPLEX_VECTOR_H

#include "support/vector.h"

typedef struct {
    vec re, im;
} cvec;

#define WOVEN_FIRST(i) ((i) / 2 + (i) % 2 * LANES)
#define WOVEN_SECOND(i) WOVEN_FIRST((i) + LANES)

/* p holds LANES complex numbers, each as its real and its imaginary part. */
SE2P_INLINE cvec cvec_load(const double *p)
{
    const vec first = vec_load(p), second = vec_load(p + LANES);
    return (cvec){SHUFFLE(first, second, EACH_LANE(EVEN)), SHUFFLE(first, second, EACH_LANE(ODD))};
}

SE2P_INLINE void cvec_store(double *p, cvec z)
{
    vec_store(p, SHUFFLE(z.re, z.im, EACH_LANE(WOVEN_FIRST)));
    vec_store(p + LANES, SHUFFLE(z.re, z.im, EACH_LANE(WOVEN_SECOND)));
}

SE2P_INLINE cvec cvec_add(cvec a, cvec b)
{
    return (cvec){a.re + b.re, a.im + b.im};
}

SE2P_INLINE cvec cvec_sub(cvec a, cvec b)
{
    return (cvec){a.re - b.re, a.im - b.im};
}

SE2P_INLINE cvec cvec_scale(vec a, cvec b)
{
    return (cvec){a * b.re, a * b.im};
}

SE2P_INLINE cvec cvec_times_i(cvec z)
{
    return (cvec){-z.im, z.re};
}

#endif
