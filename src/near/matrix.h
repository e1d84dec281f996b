/* The near sum as a block-sparse matrix, in the rows of simd/pairs.h. Each 3 x 3 block is kept as
 * its radial functions (two numbers for the Stokeslet), and is rebuilt from the positions in the
 * product, which is bound by memory traffic. */
#ifndef SE2P_NEAR_MATRIX_H
#define SE2P_NEAR_MATRIX_H

#include "near/search.h"
#include "support/progress.h"

typedef struct {
    size_t rows, entries, bytes;
} se2p_matrix_place;

typedef struct {
    size_t functions, width; /* radial functions; points in a leaf */
    se2p_buffer starts;      /* se2p_matrix_place per range, and the totals */
    se2p_buffer rows, entries, values;
} se2p_matrix;

/* The ranges with the scratch space of each. */
typedef struct {
    int count;
    const se2p_range *ranges;
    char *scratch;
    size_t scratch_bytes;
    const se2p_reporter *reporter;
} se2p_shares;

/* Counts the pattern, and adds the bytes that the matrix will take. */
se2p_status se2p_matrix_measure(se2p_matrix *matrix, const se2p_search *search,
                                const se2p_shares *shares, double *bytes);

/* Stores the pattern that was measured. */
se2p_status se2p_matrix_assemble(se2p_matrix *matrix, const se2p_search *search,
                                 const se2p_shares *shares);

/* Computes the elements of one range, and gives the largest 1 / r among them. */
double se2p_matrix_fill(const se2p_matrix *matrix, int part, const se2p_simd *simd,
                        const se2p_pairs *pairs, const se2p_reporter *reporter);

/* Steps through the rows of one range. work->row starts null; false after the last. */
bool se2p_matrix_next_row(const se2p_matrix *matrix, int part, se2p_row_work *work);

void se2p_matrix_release(se2p_matrix *matrix);

#endif
