#include "near/matrix.h"

#include "support/error.h"

#include <math.h>
#include <string.h>

typedef struct {
    const se2p_search *search;
    se2p_matrix_place place;
    se2p_row *rows; /* null while only counting */
    se2p_entry *entries;
} recorder;

static void record_row(void *context, const se2p_row *row, const se2p_entry *entries)
{
    recorder *to = context;
    if (to->rows) {
        to->rows[to->place.rows] = *row;
        memcpy(to->entries + to->place.entries, entries, row->entries * sizeof *entries);
    }
    to->place.rows++;
    to->place.entries += row->entries;
    to->place.bytes += (size_t)to->search->pairs->interaction->radial_count *
                       se2p_row_bytes(row, to->search->sources->width);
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
        recorder counter = {.search = search};
        record_range(shares, part, &counter);
        starts[part + 1] = counter.place;
    }
    starts[0] = (se2p_matrix_place){0};
    for (int part = 0; part < shares->count; part++) {
        starts[part + 1].rows += starts[part].rows;
        starts[part + 1].entries += starts[part].entries;
        starts[part + 1].bytes += starts[part].bytes;
    }
    matrix->functions = (size_t)search->pairs->interaction->radial_count;
    matrix->width = search->sources->width;
    const se2p_matrix_place total = starts[shares->count];
    *bytes +=
        (double)(total.rows * sizeof(se2p_row) + total.entries * sizeof(se2p_entry) + total.bytes);
    return SE2P_OK;
}

se2p_status se2p_matrix_assemble(se2p_matrix *matrix, const se2p_search *search,
                                 const se2p_shares *shares)
{
    const se2p_matrix_place *starts = matrix->starts.data, total = starts[shares->count];
    SE2P_TRY(se2p_buffer_reserve(&matrix->rows, total.rows, sizeof(se2p_row)));
    SE2P_TRY(se2p_buffer_reserve(&matrix->entries, total.entries, sizeof(se2p_entry)));
    SE2P_TRY(se2p_buffer_reserve(&matrix->values, total.bytes, 1));
    SE2P_PARALLEL_FOR(shares->count, static)
    for (int part = 0; part < shares->count; part++) {
        recorder writer = {search, starts[part], matrix->rows.data, matrix->entries.data};
        record_range(shares, part, &writer);
    }
    return SE2P_OK;
}

bool se2p_matrix_next_row(const se2p_matrix *matrix, int part, se2p_row_work *work)
{
    const se2p_matrix_place *start = (const se2p_matrix_place *)matrix->starts.data + part;
    const se2p_row *rows = matrix->rows.data;
    if (work->row) {
        work->values =
            (char *)work->values + matrix->functions * se2p_row_bytes(work->row, matrix->width);
        work->entries += work->row++->entries;
    } else {
        work->values = (char *)matrix->values.data + start->bytes;
        work->entries = (const se2p_entry *)matrix->entries.data + start->entries;
        work->row = rows + start->rows;
    }
    return work->row < rows + start[1].rows;
}

double se2p_matrix_fill(const se2p_matrix *matrix, int part, const se2p_simd *simd,
                        const se2p_pairs *pairs, const se2p_reporter *reporter)
{
    double closeness = 0;
    se2p_packed packed;
    for (se2p_row_work work = {.packed = &packed};
         se2p_matrix_next_row(matrix, part, &work) && !se2p_cancelled(reporter);) {
        const se2p_loops *loops = simd->in[work.row->precision];
        loops->pack(pairs, &work);
        closeness = fmax(closeness, loops->elements(pairs, &work));
    }
    return closeness;
}

void se2p_matrix_release(se2p_matrix *matrix)
{
    se2p_buffer_release(&matrix->starts);
    se2p_buffer_release(&matrix->rows);
    se2p_buffer_release(&matrix->entries);
    se2p_buffer_release(&matrix->values);
}
