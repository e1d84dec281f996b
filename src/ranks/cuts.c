#include "ranks/cuts.h"

#include "levels/samples.h"
#include "support/error.h"

#include <stdlib.h>

/* Samples for each rank. The first give strips that are equal to a hundredth. The second serve
 * crowds, whose neighbours take longer to count. Few points get no fewer than the third, and else
 * one in the fourth. */
enum { ENOUGH_SAMPLES = 8192, ENOUGH_IN_CROWDS = 1024, FEWEST_SAMPLES = 32, SHORTEST_RUN = 4 };

/* The points that one sample stands for. */
static size_t run_length(const se2p_problem *problem, bool crowded)
{
    const size_t per_rank = se2p_total_point_count(problem) / se2p_rank_count(problem->ranks);
    const size_t enough = crowded ? se2p_smaller(per_rank / ENOUGH_IN_CROWDS, SE2P_SAMPLE_WEIGHT)
                                  : per_rank / ENOUGH_SAMPLES;
    return se2p_larger(se2p_larger(enough, 1),
                       se2p_smaller(per_rank / FEWEST_SAMPLES, SHORTEST_RUN));
}

static int in_strip_order(const void *first, const void *second)
{
    const se2p_sample *a = first, *b = second;
    return se2p_comes_before(b->x, a->x) - se2p_comes_before(a->x, b->x);
}

/* [begin work-weight] */
/* In points. A pair counts half for each end, and a point of an inner patch leaves its pairs to
 * that. */
static double work_of(const se2p_sample *sample, se2p_work_hint hint)
{
    return 1 + (sample->crowd == 0 ? hint.pair_per_point * sample->neighbours[0] / 2 : 0);
}
/* [end work-weight] */

static void place_cuts(se2p_samples samples, se2p_work_hint hint, size_t ranks, double *cuts)
{
    qsort(samples.sample, samples.count, sizeof *samples.sample, in_strip_order);
    double total = 0, before = 0;
    for (size_t i = 0; i < samples.count; i++)
        total += work_of(&samples.sample[i], hint);
    for (size_t rank = 1, i = 0; rank < ranks; rank++, cuts += 3) {
        while (i < samples.count && before < total * (double)rank / (double)ranks)
            before += work_of(&samples.sample[i++], hint);
        for (int axis = 0; axis < 3; axis++)
            cuts[axis] = i < samples.count ? samples.sample[i].x[axis] : INFINITY;
    }
}

se2p_status se2p_find_cuts(const se2p_problem *problem, se2p_work_hint hint, int threads,
                           se2p_buffer *cuts)
{
    const size_t ranks = se2p_rank_count(problem->ranks);
    SE2P_TRY(se2p_buffer_reserve(cuts, ranks, 3 * sizeof(double)));
    se2p_buffer storage = {0};
    se2p_buckets buckets = {0};
    se2p_samples samples;
    const size_t run = run_length(problem, hint.crowded);
    hint.pair_per_point *=
        (double)run / SE2P_SAMPLE_WEIGHT; /* neighbours are counted for that weight */
    se2p_status status = se2p_samples_draw(problem, run, &storage, &samples);
    if (status == SE2P_OK && hint.rc > 0 &&
        (status = se2p_buckets_fill(&buckets, samples, hint.rc)) == SE2P_OK) {
        if (hint.crowded)
            se2p_count_neighbours(&buckets, threads);
        else
            se2p_guess_neighbours(&buckets);
    }
    if (status == SE2P_OK)
        place_cuts(samples, hint, ranks, cuts->data);
    se2p_buffer_release(&buckets.storage);
    se2p_buffer_release(&storage);
    return status;
}
