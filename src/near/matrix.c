#include "near/matrix.h"

#include "support/error.h"

#include <math.h>
#include <string.h>

typedef struct {
    const se2p_search *search;
    se2p_matrix_place place;
    se2p_row *rows; /* null while only counting */
    uint32_t *leaves;
} recorder;

static void record_row(void *context, const se2p_row *row, const uint32_t *leaves)
{
    recorder *to = context;
    const size_t length = (size_t)row->length;
    if (to->rows) {
        to->rows[to->place.rows] = *row;
        memcpy(to->leaves + to->place.entries, leaves, length * sizeof *leaves);
    }
    to->place.rows++;
    to->place.entries += length;
}

static void record_range(const se2p_shares *shares, int part, recorder *to)
{
    const se2p_range range = shares->ranges[part];
    for (size_t block = range.begin; block < range.end && !se2p_cancelled(shares->reporter);
         block++)
        se2p_search_block(to->search, range, block, shares->scratch + part * shares->scratch_bytes,
                          record_row, to);
}

se2p_status se2p_matrix_measure(se2p_matrix *matrix, const se2p_search *search,
                                const se2p_shares *shares, double *bytes)
{
    SE2P_TRY(
        se2p_buffer_reserve(&matrix->starts, (size_t)shares->count + 1, sizeof(se2p_matrix_place)));
    se2p_matrix_place *starts = matrix->starts.data;
    SE2P_PARALLEL_FOR(shares->count, static)
    for (int part = 0; part < shares->count; part++) {
        /* With the vector that may be read past the end. */
        recorder counter = {search, {0, 1}, NULL, NULL};
        record_range(shares, part, &counter);
        starts[part + 1] = counter.place;
    }
    starts[0] = (se2p_matrix_place){0, 0};
    for (int part = 0; part < shares->count; part++) {
        starts[part + 1].rows += starts[part].rows;
        starts[part + 1].entries += starts[part].entries;
    }
    matrix->entry_values =
        (size_t)search->pairs->interaction->radial_count * search->sources->width;
    const se2p_matrix_place total = starts[shares->count];
    *bytes += (double)total.rows * sizeof(se2p_row) +
              (double)total.entries *
                  (double)(sizeof(uint32_t) + 1 + matrix->entry_values * sizeof(double));
    return SE2P_OK;
}

se2p_status se2p_matrix_assemble(se2p_matrix *matrix, const se2p_search *search,
                                 const se2p_shares *shares)
{
    const se2p_matrix_place *starts = matrix->starts.data, total = starts[shares->count];
    SE2P_TRY(se2p_buffer_reserve(&matrix->rows, total.rows, sizeof(se2p_row)));
    SE2P_TRY(se2p_buffer_reserve(&matrix->live, total.entries, 1));
    SE2P_TRY(se2p_buffer_reserve(&matrix->leaves, total.entries, sizeof(uint32_t)));
    SE2P_TRY(
        se2p_buffer_reserve(&matrix->values, total.entries, matrix->entry_values * sizeof(double)));
    SE2P_PARALLEL_FOR(shares->count, static)
    for (int part = 0; part < shares->count; part++) {
        recorder writer = {search, starts[part], matrix->rows.data, matrix->leaves.data};
        record_range(shares, part, &writer);
    }
    return SE2P_OK;
}

bool se2p_matrix_next_run(const se2p_matrix *matrix, int part, se2p_rows *run)
{
    const se2p_matrix_place *start = (const se2p_matrix_place *)matrix->starts.data + part;
    const se2p_row *rows = matrix->rows.data;
    const uint32_t *leaves = matrix->leaves.data;
    const size_t first_row = run->rows ? (size_t)(run->rows - rows) + run->count : start->rows;
    const size_t first_entry =
        run->rows ? (size_t)(run->leaves - leaves) + run->entries : start->entries;
    *run = (se2p_rows){0,
                       0,
                       rows + first_row,
                       leaves + first_entry,
                       (uint8_t *)matrix->live.data + first_entry,
                       (double *)matrix->values.data + first_entry * matrix->entry_values};
    while (run->entries < SE2P_RUN_ENTRIES && first_row + run->count < start[1].rows)
        run->entries += (size_t)run->rows[run->count++].length;
    return run->count > 0;
}

double se2p_matrix_fill(const se2p_matrix *matrix, int part, const se2p_simd *simd,
                        const se2p_pairs *pairs, const se2p_reporter *reporter)
{
    double closeness = 0;
    for (se2p_rows run = {0};
         se2p_matrix_next_run(matrix, part, &run) && !se2p_cancelled(reporter);)
        closeness = fmax(closeness, simd->elements(pairs, &run));
    return closeness;
}

void se2p_matrix_release(se2p_matrix *matrix)
{
    se2p_buffer_release(&matrix->starts);
    se2p_buffer_release(&matrix->rows);
    se2p_buffer_release(&matrix->leaves);
    se2p_buffer_release(&matrix->live);
    se2p_buffer_release(&matrix->values);
}
