#include "ranks/ghosts.h"

#include "ranks/cuts.h"
#include "support/error.h"

/* To the nearest image of the interval. A period of 0 leaves only itself. */
static double distance_to(se2p_interval interval, double x, double period)
{
    const double half = (interval.high - interval.low) / 2, offset = x - (interval.low + half);
    const double gap = fabs(period > 0 ? se2p_wrap_along(offset, period) : offset) - half;
    return gap > 0 ? gap : 0;
}

/* Images in a skewed cell may lie anywhere in x. */
static bool reaches(const se2p_strip_map *map, const se2p_part_box *box, const double *x)
{
    const se2p_cell *cell = &map->problem->cell;
    if (box->along[0].low > box->along[0].high)
        return false;
    double distance2 = 0;
    for (int axis = cell->skew != 0; axis < 3; axis++)
        distance2 += se2p_square(distance_to(box->along[axis], x[axis], cell->period[axis]));
    return distance2 <= se2p_square(map->reach);
}

/* The y that a rank's strip may hold. */
static inline se2p_interval strip_of(const se2p_strip_map *map, size_t rank, size_t ranks)
{
    const se2p_cell *cell = &map->problem->cell;
    const double low = cell->middle - cell->period[1] / 2, high = low + cell->period[1];
    const double from = rank > 0 ? map->cuts[3 * (rank - 1) + 1] : low;
    const double to = rank + 1 < ranks ? map->cuts[3 * rank + 1] : high;
    return (se2p_interval){from < high ? from : high, to < high ? to : high};
}

/* [begin ghost-rule] */
/* Whether a point in no patch travels to that rank, which it has reached going down or up. Two
 * ranks have both cuts in common, and take one each if no point is near both. */
static bool travels(const se2p_strip_map *map, size_t owner, size_t rank, bool down)
{
    const size_t ranks = se2p_rank_count(map->problem->ranks),
                 ahead = owner - rank + (owner < rank ? ranks : 0);
    const se2p_interval first = strip_of(map, 0, ranks), last = strip_of(map, ranks - 1, ranks);
    if (ranks == 2 && first.high - first.low > 2 * map->reach &&
        last.high - last.low > 2 * map->reach)
        return down;
    return 2 * ahead < ranks || (2 * ahead == ranks && rank < owner);
}
/* [end ghost-rule] */

/* Counts the ghosts of one point, and lists them unless the list is null. */
static size_t ghosts_of(const se2p_strip_map *map, const double *x, size_t point, size_t part,
                        se2p_traveller *list)
{
    const size_t ranks = se2p_rank_count(map->problem->ranks),
                 parts = 1 + map->problem->patch_count;
    const size_t owner = se2p_owner(map->cuts, ranks, x);
    const se2p_interval own = strip_of(map, owner, ranks);
    size_t count = 0, visited = 1;
    /* Outwards from the owner's strip, up and then down, while the strips passed leave any reach.
     */
    for (int way = 0; way < 2; way++) {
        double passed = way == 0 ? own.high - x[1] : x[1] - own.low;
        for (size_t rank = owner; visited < ranks && passed <= map->reach; visited++) {
            rank = way == 0 ? (rank + 1 < ranks ? rank + 1 : 0) : (rank > 0 ? rank : ranks) - 1;
            const se2p_interval strip = strip_of(map, rank, ranks);
            passed += strip.high - strip.low;
            /* The first of that rank's parts which the point meets there. */
            const size_t first = part == 0 && travels(map, owner, rank, way == 1) ? 0 : part + 1;
            size_t met = first;
            while (met < parts && !reaches(map, &map->boxes[rank * parts + met], x))
                met++;
            if (met < parts && list)
                list[count] = (se2p_traveller){(uint32_t)point, (uint32_t)rank, (uint32_t)first};
            count += met < parts;
        }
    }
    return count;
}

/* Most points lie too deep in their strips to have any. */
static bool is_near_cut(const se2p_strip_map *map, const double *x)
{
    const size_t ranks = se2p_rank_count(map->problem->ranks);
    const se2p_interval own = strip_of(map, se2p_owner(map->cuts, ranks, x), ranks);
    return (own.high - x[1] <= map->reach) | (x[1] - own.low <= map->reach);
}

/* Counts them all, and lists them while there are no more than `room`. */
static size_t ghosts_of_all(const se2p_strip_map *map, const se2p_points *points,
                            const uint32_t *candidates, size_t candidate_count,
                            se2p_traveller *list, size_t room)
{
    size_t count = 0;
    for (const uint32_t *n = candidates; n < candidates + candidate_count; n++)
        count += ghosts_of(map, points->x + 3 * (size_t)*n, *n,
                           se2p_part_of(points, 1 + map->problem->patch_count, *n),
                           count <= room ? list + count : NULL);
    return count;
}

se2p_status se2p_list_ghosts(const se2p_strip_map *map, const se2p_points *points,
                             se2p_buffer *travellers, size_t *count)
{
    se2p_buffer storage = {0};
    SE2P_TRY(se2p_buffer_reserve(&storage, points->count, sizeof(uint32_t)));
    uint32_t *candidates = storage.data;
    size_t found = 0;
    for (size_t n = 0; n < points->count; n++) {
        candidates[found] = (uint32_t)n;
        found += is_near_cut(map, points->x + 3 * n);
    }
    /* Most candidates give one ghost or none, and then one pass does. */
    se2p_status status = SE2P_OK;
    size_t room = 0;
    *count = found;
    do {
        room = *count;
        status = se2p_buffer_reserve(travellers, room + se2p_rank_count(map->problem->ranks),
                                     sizeof(se2p_traveller));
        if (status == SE2P_OK)
            *count = ghosts_of_all(map, points, candidates, found, travellers->data, room);
    } while (*count > room);
    se2p_buffer_release(&storage);
    return status;
}
