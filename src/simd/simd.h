/* The hot loops, as one table of functions per instruction set, and the data that they work on. */
#ifndef SE2P_SIMD_SIMD_H
#define SE2P_SIMD_SIMD_H

#include "se2p.h"
#include "simd/pairs.h"

#include <stdint.h>

/* ---- Finding neighbours ---- */

/* Points that are being ordered, as [field][point]: x, y, z, and the bits of their index. */
enum { SE2P_RUN_FIELDS = 4 };
typedef struct {
    float *from, *to;
    size_t pitch, count;
} se2p_point_run;

enum { SE2P_FAN = 8 };

/* The bounding boxes of eight sibling cells. An absent cell's is inside out. */
typedef struct {
    float low[3][SE2P_FAN], high[3][SE2P_FAN];
} se2p_boxes;

/* Whatever lies within sqrt(reach2) of a box. */
typedef struct {
    float low[3], high[3], reach2;
} se2p_probe;

/* Those siblings of boxes[block] whose bit is set. */
typedef struct {
    uint32_t block, bits;
} se2p_candidate;

/* ---- Spreading and gathering ---- */

enum { SE2P_WINDOW_TERMS = 20, SE2P_WIDEST_IN_FLOATS = SE2P_MAX_FLOATS };

/* The windows of one call start within a slab of at most so many planes. A tile has two rows. */
enum { SE2P_THICKEST_SLAB = 4, SE2P_TILE_ROWS = 2 };

/* The planes of a tile that the registers can hold; a deeper one is taken in parts. Gathering only
 * reads its tile, and loses little if a few vectors stay in memory. */
static inline int se2p_tile_depth(int lanes, bool slopes, bool gathering)
{
    const int registers = lanes == 8 ? 32 : 16;
    return registers / SE2P_TILE_ROWS - (gathering ? 0 : 2 + slopes);
}

/* The points of one call start within so many nodes in y. */
enum { SE2P_CHUNK_NODES = 32 };

/* The scratch space for a batch of points, which should stay in the second-level cache. */
enum { SE2P_BATCH_BYTES = 384 << 10 };

/* A point's window covers P nodes from node[], along each axis. */
typedef struct {
    double offset[3]; /* in [0, 1] */
    int32_t node[3];
    uint32_t row; /* in the caller's arrays */
} se2p_placed;

/* The steps along an axis that a point may lie in. */
typedef struct {
    double anchor; /* lies exactly on a node, after so many of the steps */
    int32_t anchor_step;
    int32_t first, count;
} se2p_steps;

/* The spacing is coarse + fine, where coarse is short enough that its multiples are exact. With a
 * single double, a place on a grid of M nodes would be off by M roundings. */
typedef struct {
    double density, coarse, fine;
    se2p_steps steps;
} se2p_axis;

/* Some of the points that x and row belong to: see se2p_points. */
typedef struct {
    const double *x;
    const uint32_t *row, *index;
    size_t count;
    const se2p_steps *in_z; /* null, or of each, in place of the axis's own */
} se2p_point_list;

/* The value at node j is the sum of c[0][p][j] (2 offset - 1)^p, and c[1] likewise gives its
 * derivative in the offset. For a Gaussian the value is c[0][0][j] exp(-decay d^2)
 * exp(2 decay d)^(j - centre), with d = offset + P/2 - 1 - centre. */
typedef struct {
    _Alignas(64) double c[2][SE2P_WINDOW_TERMS][SE2P_MAX_SUPPORT];
    _Alignas(64) float rounded[SE2P_WINDOW_TERMS][SE2P_WIDEST_IN_FLOATS]; /* c[0] */
    int support, degree[2];
    double decay; /* 0 unless Gaussian */
} se2p_window_table;

/* The numbers that hold a point's windows: [value, slope][y, x, z][node], with zeros after each
 * window for the rest of a tile, which may also start before the windows in x and z. */
static inline size_t se2p_window_numbers(int support, int lanes, bool slopes)
{
    return (slopes ? 6 : 3) *
           se2p_round_up((size_t)support + SE2P_THICKEST_SLAB - 1, (size_t)lanes);
}

/* A ring of planes. A row of interleaved fields, [y][field], is cut into blocks of one cache line,
 * and a plane is [block][x][number]. There is room for windows to run past the period. Pitches are
 * in doubles, even if the planes hold floats. */
enum { SE2P_BLOCK = 8 };
typedef struct {
    double *data;
    size_t block_pitch, plane_pitch;
    int planes;
} se2p_ring;

typedef struct {
    const se2p_kernel *kernel;
    se2p_jet_shape shape;
    const double *radii;          /* null, or of each sphere by its row */
    double per_step[3];           /* 1 / h */
    double per_unit[SE2P_FIELDS]; /* to the planes, and back from them: see se2p_scalar_unit */
    const se2p_window_table *window;
    const se2p_placed *points;
    const double *stored; /* null, or the windows of every point */
    size_t stored_pitch;
    se2p_ring ring;
    void *scratch; /* of SE2P_BATCH_BYTES, for this thread */
} se2p_gridding;

/* The rows that one thread adds to, in whole tiles. */
typedef struct {
    int begin, end;
} se2p_territory;

/* ---- Transforms ---- */

/* A transform takes this many complex lines at once, which fill two blocks. */
enum { SE2P_COLUMN_BATCH = SE2P_BLOCK, SE2P_MAX_RADIX = 10 };

/* Its real and its imaginary part. */
typedef double se2p_complex __attribute__((vector_size(16), may_alias));

/* A batch of lines that lie side by side. Distances are in doubles. */
typedef struct {
    double *data;
    size_t count, stride; /* of the elements that exist; the rest are zero */
    size_t second_block;  /* from the first four lines to the others */
    struct {
        const void *data;
        size_t stride;
    } next; /* the batch that is needed next, which is prefetched */
} se2p_strided;

/* The outermost step of a transform of length radix * rest, between strided lines and
 * work[radix][rest][line]. roots[k] is exp(-2 pi i k / length). */
typedef void se2p_radix_step(const se2p_complex *roots, size_t rest, const se2p_strided *,
                             double *work);

/* Between the transform of a + ib, and twice modes [0, count) of the real lines a and b. */
typedef void se2p_pairing(se2p_complex *both, size_t length, size_t count, se2p_complex *a,
                          se2p_complex *b);

/* ---- Columns ---- */

/* A wall's image takes two more lines than the fields: see far/wall.c. */
enum { SE2P_ALONG_LINE = SE2P_FIELDS, SE2P_NORMAL_LINE, SE2P_MAX_LINES };

/* A batch of columns, as complex numbers [line][mode][column]. */
typedef struct {
    const se2p_kernel *kernel;
    const se2p_multiplier *multiplier, *outer; /* the second is subtracted, unless it is null */
    double source_faxen, target_faxen;         /* see se2p_common_source_faxen */
    /* For each mode; log_slope is that of the window's transform. */
    const double *kappa, *factor, *log_slope;
    size_t length, pitch;                  /* pitch: doubles from one line to the next */
    const double *kx, *ky, *column_factor; /* for each column */
} se2p_column;

/* Multiplies the columns by the far part's transform, in place. */
typedef void se2p_scaling(const se2p_column *, double *modes);

/* One field of a batch of columns on `count` planes, each of them a real and an imaginary part. */
enum { SE2P_COLUMN_PARTS = 2 * SE2P_COLUMN_BATCH };
typedef struct {
    double *first;
    ptrdiff_t count, stride;
} se2p_run;

/* The loops that exist in both precisions. */
typedef struct {
    int pieces, most_pieces; /* that a table of radial functions may have; the first is faster */
    se2p_sifting *sift;      /* only in floats, for both precisions */

    /* The passes over a row of pairs, in their order. */
    void (*pack)(const se2p_pairs *, const se2p_row_work *);
    /* Finds the values. Gives the largest 1 / r that it has met, or 0 in floats. */
    double (*elements)(const se2p_pairs *, const se2p_row_work *);
    se2p_product *product[SE2P_TERM_COUNT][SE2P_NEAR_FLOWS];

    /* Adds the multipoles of points [first, last) to the territory, which they all reach. They lie
     * in one slab and chunk, in order of their row. */
    void (*spread)(const se2p_gridding *, size_t first, size_t last, const double *strengths,
                   se2p_territory);
    /* Adds their outputs to the results. */
    void (*gather)(const se2p_gridding *, size_t first, size_t last, double *results);
} se2p_loops;

extern const se2p_loops se2p_floats_avx512, se2p_floats_avx2, se2p_floats_portable,
    se2p_floats_scalar;

typedef struct {
    const char *name;
    int lanes;

    /* Copies a run, with the `wanted` points that are lowest along its longest side in front. */
    void (*halve)(const se2p_point_run *, size_t wanted);
    /* The cells among the candidates that the probe reaches; writes up to SE2P_FAN past the last.
     */
    size_t (*list)(const se2p_boxes *, const se2p_candidate *, size_t count, const se2p_probe *,
                   uint32_t *cells);
    const se2p_loops *in[SE2P_PRECISIONS];

    /* Without `offsets`, it finds only the nodes. */
    void (*place)(const se2p_axis *axes, const se2p_point_list *, bool offsets, se2p_placed *);
    void (*windows)(const se2p_window_table *, const se2p_placed *, size_t count, bool slopes,
                    double *values);

    /* Between the rows of a block of floats, and those of the two blocks of doubles that they fill.
     */
    void (*widen)(const float *block, size_t rows, double *first, double *second);
    void (*narrow)(const double *first, const double *second, size_t rows, float *block);

    se2p_radix_step *first_step[SE2P_MAX_RADIX], *last_step[SE2P_MAX_RADIX]; /* from radix 1 */
    se2p_pairing *separate, *combine;
    /* Multiplies a line by the phases, or going back by their conjugates, in whole batches. */
    void (*twist)(se2p_complex *line, const se2p_complex *phases, size_t count, bool forward);

    se2p_scaling *scale, *scale_image; /* for sources, and for their mirror images in a wall */
    /* With q = 1 - loss, for each part: the sums of q^d and d q^d times the plane d before the
     * last; and their transpose, which adds (value + d rise) q^d to the plane d after the first. */
    void (*sum_decaying)(se2p_run, const double *loss, double *plain, double *weighted);
    void (*add_decaying)(se2p_run, const double *loss, const double *value, const double *rise);
    void (*add_planes)(se2p_run sum, se2p_run first, se2p_run second);
} se2p_simd;

extern const se2p_simd se2p_simd_avx512, se2p_simd_avx2, se2p_simd_portable, se2p_simd_scalar;

/* The table of that name. Null means the one named by SE2P_ISA, or else the best that runs here. */
se2p_status se2p_simd_select(const char *name, const se2p_simd **table);

#endif
