#include "far/transpose.h"

#include <string.h>

static const se2p_strip *strip_of(const se2p_grid *grid, size_t rank)
{
    return (const se2p_strip *)grid->strips.data + rank;
}

/* With the halo. */
static size_t lines_of(const se2p_grid *grid, size_t rank, int fields)
{
    return (size_t)fields *
           (strip_of(grid, rank)->lines + (size_t)grid->context->parameters.support - 1);
}

/* Enough for a message to outweigh its latency, and little enough to stay in the cache. */
static const size_t SHIPMENT_BYTES = 2 << 20;

se2p_transpose se2p_transpose_lay_out(const se2p_grid *grid, se2p_arena *arena)
{
    const se2p_ranks *ranks = grid->context->problem.ranks;
    se2p_transpose room = {NULL, NULL, 0};
    if (!ranks)
        return room;
    const int fields = se2p_grid_fields(grid->context->kernel);
    size_t lines = 0;
    for (size_t rank = 0; rank < se2p_rank_count(ranks); rank++)
        lines += lines_of(grid, rank, fields);
    const size_t plane_bytes =
        lines * grid->all_rows * sizeof(se2p_complex) / se2p_rank_count(ranks);
    const size_t planes = room.planes = se2p_smaller(
        se2p_larger(SHIPMENT_BYTES / (plane_bytes + 1), (size_t)grid->context->threads),
        (size_t)grid->layout.round_planes);
    room.strip =
        se2p_arena_take(arena, planes * lines_of(grid, se2p_rank(ranks), fields) * grid->all_rows,
                        sizeof(se2p_complex));
    room.rows = se2p_arena_take(arena, planes * lines * grid->row_count, sizeof(se2p_complex));
    return room;
}

void se2p_move_strip(const se2p_grid *grid, const se2p_transpose *room, se2p_shipment shipment,
                     bool forward, se2p_arena scratch)
{
    const se2p_half_plane half = se2p_half_of_strip(grid, shipment.fields, scratch);
    const size_t ranks = se2p_rank_count(grid->context->problem.ranks);
    for (size_t line = 0; line < half.lines; line++) {
        se2p_complex *modes = half.data + line * half.pitch, *of_rank = room->strip;
        for (size_t rank = 0; rank < ranks; rank++) {
            const size_t rows = se2p_rows_of_rank(grid, rank);
            se2p_complex *packed = of_rank + (shipment.place * half.lines + line) * rows;
            for (size_t row = 0; row < rows && forward; row++)
                packed[row] = modes[rank + row * ranks];
            for (size_t row = 0; row < rows && !forward; row++)
                modes[rank + row * ranks] = packed[row];
            of_rank += shipment.planes * half.lines * rows;
        }
        for (size_t row = grid->all_rows; row < half.pitch && !forward; row++)
            modes[row] = (se2p_complex){0, 0};
    }
}

void se2p_move_rows(const se2p_grid *grid, const se2p_transpose *room, se2p_shipment shipment,
                    bool forward, se2p_arena scratch)
{
    const se2p_half_plane half = se2p_half_of_rows(grid, shipment.fields, scratch);
    const size_t rows = grid->row_count;
    se2p_complex *of_rank = room->rows, *cleared = half.data;
    for (size_t rank = 0; rank < se2p_rank_count(grid->context->problem.ranks); rank++) {
        const size_t lines = lines_of(grid, rank, shipment.fields);
        se2p_complex *modes =
            half.data + (size_t)shipment.fields * strip_of(grid, rank)->first * half.pitch;
        se2p_complex *packed = of_rank + shipment.place * lines * rows;
        for (size_t line = 0; line < lines; line++, modes += half.pitch, packed += rows) {
            /* Strips ascend and overlap. A line is cleared as it is reached, and stays in cache. */
            for (; forward && cleared <= modes; cleared += half.pitch)
                memset(cleared, 0, half.pitch * sizeof *cleared);
            for (size_t row = 0; row < rows && forward; row++)
                modes[row] += packed[row];
            if (!forward)
                memcpy(packed, modes, rows * sizeof *packed);
        }
        of_rank += shipment.planes * lines * rows;
    }
    if (forward) /* the lines beyond every strip */
        memset(cleared, 0,
               (size_t)(half.data + half.lines * half.pitch - cleared) * sizeof *cleared);
}

/* [begin transpose] */
void se2p_transpose_planes(const se2p_grid *grid, const se2p_transpose *room,
                           se2p_shipment shipment, bool forward)
{
    se2p_ranks *ranks = grid->context->problem.ranks;
    size_t *of_strip = ranks->sent_counts, *of_rows = ranks->received_counts;
    for (size_t rank = 0; rank < se2p_rank_count(ranks); rank++) {
        of_strip[rank] = shipment.planes * lines_of(grid, se2p_rank(ranks), shipment.fields) *
                         se2p_rows_of_rank(grid, rank);
        of_rows[rank] = shipment.planes * lines_of(grid, rank, shipment.fields) * grid->row_count;
    }
    if (forward)
        se2p_exchange(ranks, SE2P_GRID_TRAFFIC, room->strip, of_strip, room->rows, of_rows,
                      sizeof(se2p_complex));
    else
        se2p_exchange(ranks, SE2P_GRID_TRAFFIC, room->rows, of_rows, room->strip, of_strip,
                      sizeof(se2p_complex));
}
/* [end transpose] */
