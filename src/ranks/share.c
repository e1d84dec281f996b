#include "ranks/share.h"

#include "near/bisection.h"
#include "ranks/ghosts.h"
#include "support/error.h"

#include <string.h>

enum { SOURCES, TARGETS, LEAF = SE2P_MAX_LANES, LOOKAHEAD = 32 };

/* One side while it is being shared out. The buffers are only for that time. */
typedef struct {
    se2p_share *share;
    se2p_context *context;
    int side;
    se2p_buffer travellers, boxes;
    se2p_arrivals arrivals;
    se2p_arranged ghosts;
} job;

static se2p_points *points_of(se2p_problem *problem, int side)
{
    return side == SOURCES ? &problem->sources : &problem->targets;
}

static const se2p_radii *given_radii(const job *with)
{
    const se2p_kernel *kernel = with->share->given_kernel;
    return with->side == SOURCES ? &kernel->source_radii : &kernel->target_radii;
}

static size_t part_count(const se2p_share *share)
{
    return 1 + share->given.patch_count;
}

static void release_arranged(se2p_arranged *points)
{
    se2p_buffer_release(&points->x);
    se2p_buffer_release(&points->rows);
    se2p_buffer_release(&points->starts);
}

static se2p_status reserve_arranged(se2p_arranged *points, size_t count, size_t parts)
{
    SE2P_TRY(se2p_buffer_reserve(&points->x, count, 3 * sizeof(double)));
    SE2P_TRY(se2p_buffer_reserve(&points->rows, count, sizeof(uint32_t)));
    return se2p_buffer_reserve(&points->starts, parts + 1, sizeof(size_t));
}

/* Counting sort of the arrivals by part. `starts` leaves room for the fillers, and `ends` does not.
 */
static void sort_by_part(const uint32_t *part, size_t count, size_t parts, bool fill_last,
                         size_t *starts, size_t *ends, uint32_t *rows)
{
    memset(ends, 0, parts * sizeof *ends);
    for (size_t n = 0; n < count; n++)
        ends[part[n]]++;
    starts[0] = 0;
    for (size_t i = 0, placed = 0; i < parts; i++) {
        placed += ends[i];
        starts[i + 1] =
            starts[i] + (fill_last || placed < count ? se2p_round_up(ends[i], LEAF) : ends[i]);
        ends[i] = starts[i];
    }
    for (size_t n = 0; n < count; n++)
        rows[ends[part[n]]++] = (uint32_t)n;
}

/* The arrivals get the rows from first_row on, and their fillers those that follow. */
static se2p_status arrange(const job *with, size_t count, size_t first_row, bool fill_last,
                           se2p_arranged *points)
{
    const size_t parts = part_count(with->share);
    SE2P_TRY(reserve_arranged(points, count + LEAF * parts, 2 * parts));
    const double *arrived = with->arrivals.x.data;
    size_t *starts = points->starts.data, *ends = starts + parts + 1,
           filler_row = first_row + count;
    uint32_t *rows = points->rows.data;
    sort_by_part(with->arrivals.parts.data, count, parts, fill_last, starts, ends, rows);
    for (size_t i = 0; i < parts; i++) {
        SE2P_TRY(se2p_order_points(arrived, rows + starts[i], ends[i] - starts[i],
                                   with->context->simd, with->context->threads));
        for (size_t n = starts[i]; n < starts[i + 1]; n++) {
            if (n + LOOKAHEAD < ends[i])
                se2p_prefetch_point(arrived, rows[n + LOOKAHEAD]);
            double *x = (double *)points->x.data + 3 * n;
            memcpy(x, n < ends[i] ? arrived + 3 * (size_t)rows[n] : x - 3, 3 * sizeof *x);
            rows[n] = (uint32_t)(n < ends[i] ? first_row + rows[n] : filler_row++);
        }
    }
    points->count = starts[parts];
    return SE2P_OK;
}

/* Appends the radii that have arrived, and any for the fillers, to those of the rows before. */
static se2p_status keep_radii(const job *with, size_t first_row, size_t count, size_t rows)
{
    se2p_buffer *kept = &with->share->side[with->side].radii, longer = {0};
    if (!given_radii(with)->each)
        return SE2P_OK;
    SE2P_TRY(se2p_buffer_reserve(&longer, rows, sizeof(double)));
    double *radii = longer.data;
    for (size_t row = 0; row < rows; row++)
        radii[row] = row < first_row ? ((const double *)kept->data)[row]
                     : row < first_row + count
                         ? ((const double *)with->arrivals.radii.data)[row - first_row]
                         : given_radii(with)->largest;
    se2p_buffer_release(kept);
    *kept = longer;
    se2p_kernel *kernel = &with->share->kernel;
    (with->side == SOURCES ? &kernel->source_radii : &kernel->target_radii)->each = radii;
    return SE2P_OK;
}

static se2p_status share_side(job *with)
{
    se2p_share *share = with->share;
    se2p_side_share *side = &share->side[with->side];
    se2p_ranks *ranks = share->given.ranks;
    const se2p_points *given = points_of(&share->given, with->side);
    SE2P_TRY(se2p_buffer_reserve(&with->travellers, given->count, sizeof(se2p_traveller)));
    se2p_traveller *travellers = with->travellers.data;
    for (size_t n = 0; n < given->count; n++)
        travellers[n] = (se2p_traveller){
            (uint32_t)n, se2p_owner(share->cuts.data, se2p_rank_count(ranks), given->x + 3 * n),
            (uint32_t)se2p_part_of(given, part_count(share), n)};
    SE2P_TRY(se2p_route_build(&side->own, ranks, given, given_radii(with)->each, travellers,
                              given->count, part_count(share) > 1, &with->arrivals));
    /* Any point will do as the filler of a rank that has none. */
    const size_t received = side->own.received;
    double *first = with->arrivals.x.data, any[3] = {0};
    if (received > 0)
        memcpy(any, first, sizeof any);
    se2p_take_least(ranks, received == 0, any, 3);
    if (received == 0) {
        memcpy(first, any, sizeof any);
        *(uint32_t *)with->arrivals.parts.data = 0;
    }
    SE2P_TRY(arrange(with, se2p_larger(received, 1), 0, false, &side->points));
    side->own_rows = side->rows = side->points.count;
    *points_of(&with->context->problem, with->side) = (se2p_points){
        side->points.count,       side->points.x.data,          side->points.rows.data,
        side->points.starts.data, se2p_total(given) - received, side->points.count - received};
    return keep_radii(with, 0, received, side->rows);
}

/* Of the rank's own points, fillers aside. */
static se2p_status gather_boxes(job *with)
{
    const size_t parts = part_count(with->share);
    const int side = with->share->given.mutual ? SOURCES : 1 - with->side;
    const se2p_points *points = points_of(&with->context->problem, side);
    se2p_buffer own = {0};
    SE2P_TRY(se2p_buffer_reserve(&own, parts, sizeof(se2p_part_box)));
    for (size_t i = 0; i < parts; i++) {
        const size_t *starts = points->part_starts + i;
        const se2p_points part = {.count =
                                      points->fillers < points->count ? starts[1] - starts[0] : 0,
                                  .x = points->x + 3 * (starts[0] - points->part_starts[0])};
        for (int axis = 0; axis < 3; axis++)
            ((se2p_part_box *)own.data)[i].along[axis] = se2p_extent(NULL, &part, axis);
    }
    size_t count = 0;
    const se2p_status status = se2p_gather_all(with->share->given.ranks, own.data, parts,
                                               sizeof(se2p_part_box), &with->boxes, &count);
    se2p_buffer_release(&own);
    return status;
}

/* Puts the ghosts before the own points. */
static se2p_status join_points(job *with)
{
    se2p_side_share *side = &with->share->side[with->side];
    const size_t parts = part_count(with->share), ghosts = with->ghosts.count;
    const se2p_arranged pieces[2] = {with->ghosts, side->points};
    se2p_arranged joined = {.count = ghosts + side->points.count};
    const se2p_status status = reserve_arranged(&joined, joined.count, 2 * parts);
    for (size_t i = 0; i < 2 && status == SE2P_OK; i++) {
        memcpy((double *)joined.x.data + 3 * i * ghosts, pieces[i].x.data,
               3 * pieces[i].count * sizeof(double));
        memcpy((uint32_t *)joined.rows.data + i * ghosts, pieces[i].rows.data,
               pieces[i].count * sizeof(uint32_t));
        for (size_t part = 0; part <= parts; part++)
            ((size_t *)joined.starts.data)[i * parts + part] =
                i * ghosts + ((size_t *)pieces[i].starts.data)[part];
    }
    release_arranged(&side->points);
    side->points = joined;
    SE2P_TRY(status);
    se2p_points *own = points_of(&with->context->problem, with->side);
    own->x = (double *)joined.x.data + 3 * ghosts;
    own->row = (uint32_t *)joined.rows.data + ghosts;
    own->part_starts = (size_t *)joined.starts.data + parts;
    *points_of(&with->share->with_ghosts, with->side) =
        (se2p_points){.count = joined.count,
                      .x = joined.x.data,
                      .row = joined.rows.data,
                      .part_starts = joined.starts.data};
    return SE2P_OK;
}

static se2p_status add_ghosts_of_side(job *with, double cutoff)
{
    se2p_share *share = with->share;
    se2p_side_share *side = &share->side[with->side];
    const se2p_points *given = points_of(&share->given, with->side);
    SE2P_TRY(gather_boxes(with));
    /* With a few roundings of a coordinate. */
    const double reach = cutoff * (1 + 0x1p-20) + 0x1p-48 * se2p_longest_period(&share->given.cell);
    const se2p_strip_map map = {&share->given, share->cuts.data, with->boxes.data, reach};
    size_t count = 0;
    SE2P_TRY(se2p_list_ghosts(&map, given, &with->travellers, &count));
    SE2P_TRY(se2p_route_build(&side->ghosts, share->given.ranks, given, given_radii(with)->each,
                              with->travellers.data, count, part_count(share) > 1,
                              &with->arrivals));
    SE2P_TRY(arrange(with, side->ghosts.received, side->own_rows, true, &with->ghosts));
    side->rows = side->own_rows + with->ghosts.count;
    SE2P_TRY(keep_radii(with, side->own_rows, side->ghosts.received, side->rows));
    return join_points(with);
}

/* A cut-off of 0 shares the points out, and any other adds their ghosts. */
static se2p_status for_each_side(se2p_share *share, se2p_context *context, double cutoff)
{
    se2p_status status = SE2P_OK;
    for (int side = SOURCES; side <= (share->given.mutual ? SOURCES : TARGETS) && status == SE2P_OK;
         side++) {
        job with = {.share = share, .context = context, .side = side};
        status = cutoff > 0 ? add_ghosts_of_side(&with, cutoff) : share_side(&with);
        se2p_buffer_release(&with.travellers);
        se2p_buffer_release(&with.boxes);
        se2p_arrivals_release(&with.arrivals);
        release_arranged(&with.ghosts);
    }
    if (share->given.mutual) {
        context->problem.targets = context->problem.sources;
        share->with_ghosts.targets = share->with_ghosts.sources;
        share->kernel.target_radii = share->kernel.source_radii;
    }
    return status;
}

se2p_status se2p_share_out(se2p_share *share, se2p_context *context, se2p_work_hint hint)
{
    share->given = context->problem;
    share->given_kernel = context->kernel;
    share->kernel = *context->kernel;
    context->kernel = &share->kernel;
    SE2P_TRY(se2p_find_cuts(&share->given, hint, context->threads, &share->cuts));
    return for_each_side(share, context, 0);
}

se2p_status se2p_add_ghosts(se2p_share *share, se2p_context *context, double cutoff)
{
    share->with_ghosts = context->problem;
    share->with_ghosts.has_ghosts = true;
    return for_each_side(share, context, cutoff);
}

void se2p_share_release(se2p_share *share)
{
    se2p_buffer_release(&share->cuts);
    for (se2p_side_share *side = share->side; side < share->side + 2; side++) {
        se2p_route_release(&side->own);
        se2p_route_release(&side->ghosts);
        release_arranged(&side->points);
        se2p_buffer_release(&side->radii);
    }
}
