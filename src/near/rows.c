#include "near/rows.h"

/* The sift squares coordinates in floats. It loses a few roundings of the largest square, which
 * must not overflow; nor may a leaf have lanes without a target. */
static const double SIFT_ROUNDING = 0x1p-17, WIDEST_SIFTED2 = 0x1p100;

/* Visits the entries in rows that are not too long. */
static void emit_rows(const se2p_row_walk *walk, se2p_row *row, const se2p_entry *entries,
                      size_t count, size_t sources)
{
    for (; count > 0; entries += row->entries, count -= row->entries, sources -= row->sources) {
        size_t taken = count, held = sources;
        if (sources > SE2P_LONGEST_ROW)
            for (taken = held = 0; taken < count && held + SE2P_MAX_LANES <= SE2P_LONGEST_ROW;
                 taken++)
                held += (size_t)__builtin_popcount(entries[taken].lanes);
        row->entries = (uint16_t)taken;
        row->sources = (uint16_t)held;
        walk->visit(walk->context, row, entries);
    }
}

static void take_whole_leaves(const uint32_t *leaves, size_t count, size_t width,
                              se2p_sifted *sifted)
{
    for (size_t i = 0; i < count; i++)
        sifted->entries[SE2P_DOUBLE][i] = (se2p_entry){leaves[i], (1U << width) - 1};
    sifted->count[SE2P_DOUBLE] = count;
    sifted->sources[SE2P_DOUBLE] = count * width;
    sifted->count[SE2P_SINGLE] = sifted->sources[SE2P_SINGLE] = 0;
}

void se2p_visit_rows(const se2p_row_walk *walk, size_t leaf, const int16_t *image,
                     const se2p_probe *box, const uint32_t *sources, size_t count)
{
    const se2p_search *search = walk->search;
    const se2p_cells *targets = search->targets;
    se2p_row row = {.leaf = (uint32_t)leaf, .image = {image[0], image[1], image[2]}};
    double extent2 = 0;
    for (int axis = 0; axis < 3; axis++) {
        const double low = box->low[axis], high = box->high[axis];
        row.origin[axis] = (low + high) / 2 + (axis == 2 ? targets->z_origin : 0);
        extent2 += se2p_square((high - low) / 2);
    }
    const bool siftable = extent2 < WIDEST_SIFTED2 && (leaf + 1) * targets->width <= targets->count;
    const double close =
        extent2 <= se2p_square(search->float_extent) ? search->float_distance : search->reach;
    const double slack = SIFT_ROUNDING * (se2p_square(search->reach) + extent2);
    const float limit2[] = {[SE2P_DOUBLE] = (float)(se2p_square(close) + slack),
                            [SE2P_SINGLE] = (float)(se2p_square(search->reach) + slack)};
    for (size_t done = 0; done < count; done += SE2P_SIFTED_LEAVES) {
        const uint32_t *leaves = sources + done;
        const size_t length = se2p_smaller(count - done, SE2P_SIFTED_LEAVES);
        se2p_sifted sifted;
        if (siftable)
            search->simd->in[SE2P_SINGLE]->sift(search->pairs, &row, leaves, length, limit2,
                                                &sifted);
        else
            take_whole_leaves(leaves, length, targets->width, &sifted);
        for (row.precision = 0; row.precision < SE2P_PRECISIONS; row.precision++)
            emit_rows(walk, &row, sifted.entries[row.precision], sifted.count[row.precision],
                      sifted.sources[row.precision]);
    }
}
