/* The split of a kernel into a near part that ends at a cut-off and a smooth far part.
 *
 * An even bump phi of integral 1 smooths 1/r to a(r^2) = (2/r) * integral of phi from 0 to r. The
 * far part's radial functions follow from a. In Fourier space that part is the kernel's symbol
 * times gamma(K) = phi^(K) - K phi^'(K) / 2, or times phi^(K) for a harmonic kernel. A Gaussian
 * bump gives Hasimoto's split, and a prolate one has compact support. */
#ifndef SE2P_SPLIT_SPLIT_H
#define SE2P_SPLIT_SPLIT_H

#include "kernels/kernel.h"
#include "split/series.h"
#include "support/parameters.h"

/* Up to K = band it is exp(-gaussian K^2) screen(2 K^2 / band^2 - 1); beyond, 0. A polynomial
 * rounds in proportion to its peak, and derivatives multiply that by up to K^5. So the screen has a
 * second piece from K = band / 2 on, where it is small. */
enum { SE2P_INNER_SCREEN, SE2P_OUTER_SCREEN, SE2P_SCREENS };
#define SE2P_SCREEN_JOINT (-0.5)
typedef struct {
    double band;
    double gaussian;
    se2p_polynomial screen[SE2P_SCREENS];
} se2p_multiplier;

/* A function of r^2 in equal pieces, which together reach a rounding past the cut-off. Piece i is
 * the sum of c[p][i] u^p, with u from -1/2 to 1/2. That takes about half of one polynomial's
 * degree. */
enum { SE2P_PIECES = 8, SE2P_PIECE_TERMS = 24 };
#define SE2P_PIECES_PER_CUTOFF (SE2P_PIECES * (1 - 0x1p-40))
typedef struct {
    _Alignas(64) double c[SE2P_PIECE_TERMS][SE2P_PIECES];
    int degree;
} se2p_pieces;

/* Inside the cut-off, (singular + faxen / r^2) / r^(2 order + 1) - far(2 r^2 / cutoff^2 - 1). Only
 * P0 and Q0 of equal spheres have the second term, which holds if those are apart. */
typedef struct {
    double singular, faxen;
    int order;
    se2p_polynomial far;
    /* The same, for vector units that can pick a piece in one instruction. P0 of points holds
     * -(P0 + s Q0) / width instead, whose slope in u is Q0; Faxen's terms would spoil that. */
    se2p_pieces pieces;
} se2p_near_function;

typedef struct {
    double cutoff;
    int degree; /* the highest among the near functions */
    se2p_near_function near[SE2P_FITTED_RADIALS];
    se2p_multiplier multiplier;
} se2p_split;

/* A choice of bump. */
typedef struct {
    /* The distance beyond which the near part is dropped. */
    double (*cutoff)(const se2p_parameters *);
    /* The wave number beyond which the far part is dropped; infinite if the grid decides. */
    double (*band)(const se2p_kernel *, const se2p_parameters *);
    /* Gives 2 phi as a series in t = 2 r^2 / cutoff^2 - 1, and the multiplier. Returns how many
     * Chebyshev nodes resolve it. */
    int (*smooth)(const se2p_kernel *, const se2p_parameters *, se2p_series *bump,
                  se2p_multiplier *);
} se2p_splitting;

extern const se2p_splitting se2p_prolate_splitting, se2p_gaussian_splitting;

/* Fits the near functions that have a bit in `radial`. If all spheres of each side are equal, the
 * far parts of P0 and Q0 take in their Faxen terms. */
void se2p_split_init(se2p_split *split, const se2p_splitting *splitting, const se2p_kernel *kernel,
                     unsigned radial, const se2p_parameters *parameters);

/* band * rc for the prolate bump of bandwidth c. */
double se2p_prolate_band(const se2p_kernel *kernel, double bandwidth);

#endif
