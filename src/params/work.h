/* The units of work that the cost model counts. Each takes a fixed time with each instruction set,
 * which `make calibrate-times` fits to the times of the stage that it belongs to. */
#ifndef SE2P_PARAMS_WORK_H
#define SE2P_PARAMS_WORK_H

/* X(unit, stage). A unit named after a pair or the grid is a whole vector of them. */
#define SE2P_EACH_UNIT(X)                                                                          \
    X(SORTED_POINT, SORTING)                                                                       \
    X(NEW_BYTE, FIRST_TOUCH)                                                                       \
    X(PATTERN_ENTRY, STORING)                                                                      \
    X(STORED_BYTE, STORING)                                                                        \
    X(NEAR_POINT, PAIRS) /* its strengths and results, put in the cells' order */                  \
    X(SEARCHED_ROW, PAIRS)                                                                         \
    X(SEARCHED_ENTRY, PAIRS)                                                                       \
    X(RADIAL_TERM, PAIRS)    /* of the near polynomials */                                         \
    X(FLOAT_FUNCTION, PAIRS) /* one of them, from the table of floats */                           \
    X(PACKED_FIELD, PAIRS)   /* of the sources, or of their reaction */                            \
    X(PRODUCT_ROW, PAIRS)                                                                          \
    X(VELOCITY_PRODUCT, PAIRS) /* for one component of the source */                               \
    X(GRADIENT_PRODUCT, PAIRS)                                                                     \
    X(STREAMED_BYTE, PAIRS) /* of a stored matrix */                                               \
    X(GRIDDED_POINT, GRIDDING)                                                                     \
    X(WINDOW_TERM, GRIDDING)                                                                       \
    X(GAUSSIAN_NODE, GRIDDING)                                                                     \
    X(WINDOW_BYTE, GRIDDING) /* of stored windows */                                               \
    X(STRIPE, GRIDDING)      /* this and the next three: see se2p_tile_work */                     \
    X(TILE_PRODUCT, GRIDDING)                                                                      \
    X(TILE_LOAD, GRIDDING)                                                                         \
    X(UNCACHED_LOAD, GRIDDING)                                                                     \
    X(FFT_PASS, TRANSFORMS) /* over one point: see se2p_fft_work */                                \
    X(FFT_BATCH, TRANSFORMS)                                                                       \
    X(UNCACHED_MODE, TRANSFORMS)                                                                   \
    X(SCALED_MODE, SCALING)                                                                        \
    X(COLUMN, SCALING)     /* of one layer, with its tails */                                      \
    X(WALL_PLANE, SCALING) /* of one column */                                                     \
    X(CHEBYSHEV_TERM, MEAN_FLOW)

#define SE2P_UNIT_NAME(UNIT, STAGE) SE2P_##UNIT,
typedef enum { SE2P_EACH_UNIT(SE2P_UNIT_NAME) SE2P_UNITS } se2p_unit;

/* So many of each unit, or the nanoseconds of each. */
typedef struct {
    double of[SE2P_UNITS];
} se2p_work;

typedef struct {
    const char *isa;
    se2p_work nanoseconds;
} se2p_unit_times;

#endif
