/* The numbers that fix one sum. Every stage reads them; params/choose.c picks them. */
#ifndef SE2P_SUPPORT_PARAMETERS_H
#define SE2P_SUPPORT_PARAMETERS_H

#include <math.h>
#include <stdbool.h>

enum { SE2P_MAX_SUPPORT = 40, SE2P_MAX_CHEBYSHEV = 4096 };

typedef enum { SE2P_DOUBLE, SE2P_SINGLE, SE2P_PRECISIONS } se2p_precision;

typedef struct {
    double rc;
    double xi;        /* paper */
    double bandwidth; /* prolate: c */
    /* prolate: 0, or a shorter split of the same band for the sources themselves, which leaves the
     * one above to their images in walls */
    double direct_rc, direct_bandwidth;
    double near_accuracy; /* of the near polynomials, relative to the kernel at rc */
    bool floats;          /* may serve wherever their rounding is within the other errors */

    int grid[3];        /* grid[2] only where z is periodic */
    double spacing[3];  /* h along each axis */
    int support;        /* P */
    double shape;       /* m of the Gaussian window, or the bandwidth of the prolate one */
    bool float_windows; /* would be accurate enough */

    double oversampling; /* paper: s_f */
    int chebyshev;       /* paper: M0 */
    double z_accuracy;   /* prolate: tails below this are dropped */
    double z_gap;        /* prolate: the distance in z beyond which a column's kernel is its tail */
    double long_column;  /* prolate: the period in z that the lowest wave number needs */

    bool store_near, store_windows;
    double margin;
    se2p_precision gridding; /* of the windows and the planes; the transforms are in doubles */
} se2p_parameters;

/* With the sources' own split in place of rc and c. */
static inline se2p_parameters se2p_direct_parameters(const se2p_parameters *parameters)
{
    se2p_parameters direct = *parameters;
    if (direct.direct_rc > 0) {
        direct.rc = direct.direct_rc;
        direct.bandwidth = direct.direct_bandwidth;
    }
    return direct;
}

static inline double se2p_coarsest_spacing(const se2p_parameters *parameters)
{
    const double *h = parameters->spacing;
    return fmax(h[0], fmax(h[1], h[2]));
}

#endif
