/* The loops over pairs, and the data that they work on.
 *
 * The unit of work is a row: one periodic image of a leaf of targets, and the sources within reach
 * of any of them. Those are packed into whole vectors, and each vector then meets each target.
 *
 * The near part falls by many orders of magnitude towards the cut-off. So the sources that are
 * close to no target make a row of their own, which is summed in floats. */
#ifndef SE2P_SIMD_PAIRS_H
#define SE2P_SIMD_PAIRS_H

#include "kernels/interaction.h"
#include "split/split.h"
#include "support/problem.h"

#include <stdint.h>

enum { SE2P_MAX_LANES = 8, SE2P_MAX_FLOATS = 16 };

/* Those sources of a leaf whose bit is set. */
typedef struct {
    uint32_t leaf, lanes;
} se2p_entry;

enum { SE2P_LONGEST_ROW = 512 }; /* sources */

typedef struct {
    double origin[3]; /* amid the targets' images; floats are measured from it */
    uint32_t leaf;    /* of the targets */
    int16_t image[3];
    uint16_t precision, entries, sources;
} se2p_row;

/* The sources of some leaves, by the precision that they need. */
enum { SE2P_SIFTED_LEAVES = 256 };
typedef struct {
    size_t count[SE2P_PRECISIONS], sources[SE2P_PRECISIONS];
    se2p_entry entries[SE2P_PRECISIONS][SE2P_SIFTED_LEAVES + SE2P_MAX_LANES];
} se2p_sifted;

/* The radial functions from `inner` to the cut-off, in floats. Each octave of u = r^2 / rc^2 is cut
 * into 2^bits pieces, so that the leading bits of u name the piece and the others give the place in
 * it, which is measured from its middle in units of the octave. The piece of u = 1 holds zeros,
 * and the one from `lowest` may hold the values at r = 0. */
enum { SE2P_FLOAT_TERMS = 16, SE2P_FLOAT_PIECES = 32 };
typedef struct {
    _Alignas(64) float c[SE2P_RADIAL_COUNT][SE2P_FLOAT_TERMS][SE2P_FLOAT_PIECES];
    int degree[SE2P_RADIAL_COUNT], bits, pieces;
    float lowest;
    bool has_self;
    double inner; /* infinite if floats serve nowhere */
} se2p_float_table;

/* One interaction between two sets of points, which are held as [leaf][axis][lane]. */
typedef struct {
    const se2p_interaction *interaction;
    const se2p_split *split;
    const se2p_float_table *floats;
    se2p_cell cell;
    double wall; /* in which the sources are mirrored, if the interaction says so */
    double cutoff2, coincidence2;
    double per_range2; /* 1 / rc^2, also where the cut-off is shorter */
    const double *sources, *targets;
    const double *source_radii, *target_radii; /* of spheres, as [leaf][lane]; or null */
    bool mutual;
    size_t owned_end; /* leaves after the targets' own and before this one get the reaction */
} se2p_pairs;

/* The radial functions are evaluated for this many vectors at once, which hides the latency of
 * Horner's rule. */
enum { SE2P_GROUP = 8 };

/* The numbers from one field of a packed row to the next, with room to fill its last vectors. */
enum { SE2P_ROW_PITCH = SE2P_LONGEST_ROW + 2 * SE2P_MAX_FLOATS };

/* A row's points in its precision: floats take the first half of each array. A target's image is
 * high + low exactly, so that a close pair across the cell's edge keeps all digits of its
 * separation. */
enum { SE2P_PACKED_RADIUS = 3, SE2P_PACKED_FIELDS };
typedef struct {
    _Alignas(64) double sources[SE2P_PACKED_FIELDS * SE2P_ROW_PITCH];
    struct {
        double high[3][SE2P_MAX_LANES], low[3][SE2P_MAX_LANES];
        double height[SE2P_MAX_LANES], radius[SE2P_MAX_LANES];
    } targets;
} se2p_packed;

/* For the packed components of one term, and for its reaction. */
enum { SE2P_PRODUCT_DOUBLES = (SE2P_MAX_COMPONENTS + SE2P_MAX_NEAR_WIDTH) * SE2P_ROW_PITCH };

typedef struct {
    const se2p_row *row;
    const se2p_entry *entries;
    se2p_packed *packed;
    void *values; /* the radial functions, as [function][vector of sources][target][lane] */
} se2p_row_work;

/* The numbers in a vector that holds so many doubles. */
static inline int se2p_lanes_in(se2p_precision precision, int doubles)
{
    return precision == SE2P_SINGLE && doubles > 1 ? 2 * doubles : doubles;
}

/* The vectors of pairs in a row, for leaves of that width. */
static inline size_t se2p_row_vectors(const se2p_row *row, size_t width)
{
    const size_t lanes = (size_t)se2p_lanes_in(row->precision, (int)width);
    return se2p_round_up((row->sources + lanes - 1) / lanes * width, SE2P_GROUP);
}

/* Of the values of each radial function. */
static inline size_t se2p_row_bytes(const se2p_row *row, size_t width)
{
    return se2p_row_vectors(row, width) * width * sizeof(double);
}

/* Sorts the sources of up to SE2P_SIFTED_LEAVES leaves by the square of their least distance from a
 * target: up to limit2[SE2P_DOUBLE], from there to limit2[SE2P_SINGLE], and the rest, which are
 * dropped. It works in floats, from the row's origin. */
typedef void se2p_sifting(const se2p_pairs *, const se2p_row *, const uint32_t *leaves,
                          size_t count, const float *limit2, se2p_sifted *);

/* Adds one term's flow along a row, and its reaction. `components` starts at the term's first; it
 * and `flow` are [leaf][component][lane]. */
typedef void se2p_product(const se2p_pairs *, const se2p_row_work *, const double *components,
                          double *flow, void *scratch);

#endif
