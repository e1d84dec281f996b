#include "levels/samples.h"

#include "support/error.h"
#include "support/threads.h"

#include <float.h>
#include <string.h>

/* At most this many samples stand for a bucket. */
enum { CUBES_AROUND = 27, REPRESENTATIVES = SE2P_MOST_MET / CUBES_AROUND };

/* The golden ratio in 64 bits, which Knuth's multiplicative hash uses. */
static const uint64_t GOLDEN = 0x9E3779B97F4A7C15U;

static uint64_t mix(uint64_t state, uint64_t value)
{
    state = (state + value) * GOLDEN;
    return state ^ state >> 32;
}

/* One from each run, at a place that no order of the input can foresee. */
static void draw(const se2p_points *points, bool are_targets, size_t run, se2p_samples *samples)
{
    for (size_t first = 0; first < points->count; first += run) {
        const size_t point = first + mix(mix(are_targets, first), 1) % run;
        if (point >= points->count)
            break;
        se2p_sample *sample = &samples->sample[samples->count++];
        *sample = (se2p_sample){
            .is_target = are_targets,
            .counted_to = INFINITY,
            .crowd = (uint32_t)se2p_part_of(points, 1 + samples->problem->patch_count, point)};
        memcpy(sample->x, points->x + 3 * point, sizeof sample->x);
    }
}

se2p_status se2p_samples_draw(const se2p_problem *problem, size_t run, se2p_buffer *storage,
                              se2p_samples *samples)
{
    SE2P_TRY(
        se2p_buffer_reserve(storage, se2p_point_count(problem) / run + 2, sizeof(se2p_sample)));
    *samples = (se2p_samples){problem, 0, storage->data};
    draw(&problem->sources, false, run, samples);
    if (!problem->mutual)
        draw(&problem->targets, true, run, samples);
    if (!problem->ranks)
        return SE2P_OK;
    se2p_buffer all = {0};
    const se2p_status status = se2p_gather_all(problem->ranks, samples->sample, samples->count,
                                               sizeof(se2p_sample), &all, &samples->count);
    se2p_buffer_release(storage);
    *storage = all;
    samples->sample = all.data;
    return status;
}

static void cube_of(const se2p_buckets *buckets, const double *x, int64_t *cube)
{
    for (int axis = 0; axis < 3; axis++) {
        const double middle = axis == 1 ? buckets->samples.problem->cell.middle : 0;
        const double place = floor((x[axis] - middle) * buckets->per_length[axis] +
                                   0.5 * (double)buckets->cubes[axis]);
        cube[axis] = fabs(place) < 0x1p62 ? (int64_t)place : 0;
    }
}

/* A bucket's hash is the sum of one part for each axis. */
static uint32_t hash_part(const se2p_buckets *buckets, int axis, int64_t cube)
{
    const int64_t count = buckets->cubes[axis];
    const int64_t wrapped = cube < 0 ? cube + count : cube >= count ? cube - count : cube;
    return (uint32_t)mix(mix((uint64_t)axis, 1), (uint64_t)wrapped);
}

static uint32_t bucket_of(const se2p_buckets *buckets, uint32_t hash, bool targets)
{
    return (hash + targets) & (uint32_t)(buckets->bucket_count - 1);
}

static uint32_t own_bucket(const se2p_buckets *buckets, size_t index)
{
    const se2p_sample *sample = &buckets->samples.sample[index];
    int64_t cube[3];
    cube_of(buckets, sample->x, cube);
    uint32_t hash = 0;
    for (int axis = 0; axis < 3; axis++)
        hash += hash_part(buckets, axis, cube[axis]);
    return bucket_of(buckets, hash, sample->is_target);
}

se2p_status se2p_buckets_fill(se2p_buckets *buckets, se2p_samples samples, double r)
{
    const se2p_cell *cell = &samples.problem->cell;
    buckets->samples = samples;
    buckets->r = r;
    buckets->cubes_in_ball = 4 * M_PI / 3;
    for (int axis = 0; axis < 3; axis++) {
        const double cubes = axis < cell->axes ? fmax(1, floor(cell->period[axis] / r)) : 0;
        buckets->cubes[axis] = (int64_t)cubes;
        buckets->per_length[axis] = cubes > 0 ? cubes / cell->period[axis] : 1 / r;
        buckets->cubes_in_ball *= fmin(r * buckets->per_length[axis], 1);
    }
    /* Four times as many as there are samples, so that few cubes share one. */
    for (buckets->bucket_count = 1; buckets->bucket_count < 4 * samples.count;)
        buckets->bucket_count *= 2;
    SE2P_TRY(se2p_buffer_reserve(&buckets->storage, buckets->bucket_count + 1 + samples.count,
                                 sizeof(uint32_t)));
    uint32_t *starts = buckets->starts = buckets->storage.data;
    buckets->members = starts + buckets->bucket_count + 1;
    memset(starts, 0, (buckets->bucket_count + 1) * sizeof *starts);
    for (size_t i = 0; i < samples.count; i++)
        starts[own_bucket(buckets, i)]++;
    for (size_t bucket = 0; bucket < buckets->bucket_count; bucket++)
        starts[bucket + 1] += starts[bucket];
    for (size_t i = samples.count; i-- > 0;)
        buckets->members[--starts[own_bucket(buckets, i)]] = (uint32_t)i;
    return SE2P_OK;
}

static double neighbours_in(const se2p_buckets *buckets, size_t bucket)
{
    const double count = buckets->starts[bucket + 1] - buckets->starts[bucket];
    return buckets->cubes_in_ball * SE2P_SAMPLE_WEIGHT * (count - 1);
}

void se2p_guess_neighbours(const se2p_buckets *buckets)
{
    for (size_t i = 0; i < buckets->samples.count; i++)
        buckets->samples.sample[i].neighbours[0] =
            (float)neighbours_in(buckets, own_bucket(buckets, i));
}

/* Sources meet targets no more than each meet their own. */
double se2p_buckets_excess_pairs(const se2p_buckets *buckets, double neighbours)
{
    double pairs = 0;
    for (size_t bucket = 0; bucket < buckets->bucket_count; bucket++) {
        const double count = buckets->starts[bucket + 1] - buckets->starts[bucket];
        const double excess = neighbours_in(buckets, bucket) - neighbours;
        pairs += excess > 0 ? SE2P_SAMPLE_WEIGHT * count * excess / 2 : 0;
    }
    return pairs;
}

/* The square of the way to the nearest image. A period of 0 leaves the direct one. */
static inline double nearest2(double direct, double period)
{
    const double across = period - fabs(direct);
    return across * across < direct * direct ? across * across : direct * direct;
}

static void meet_bucket(const se2p_buckets *buckets, size_t index, const double *x, uint32_t bucket,
                        bool targets, se2p_met *met)
{
    const se2p_sample *all = buckets->samples.sample;
    const double *period = buckets->samples.problem->cell.period;
    const uint32_t *members = buckets->members + buckets->starts[bucket];
    const uint32_t count = buckets->starts[bucket + 1] - buckets->starts[bucket];
    const uint32_t step = (count + REPRESENTATIVES - 1) / REPRESENTATIVES;
    const double per_r2 = 1 / se2p_square(buckets->r);
    const double coincident = per_r2 * se2p_square(buckets->samples.problem->coincidence);
    size_t kept = met->count;
    for (uint32_t at = (uint32_t)((mix(index, bucket) >> 32) * step >> 32); at < count;
         at += step) {
        const se2p_sample *other = &all[members[at]];
        const double ratio2 = per_r2 * (nearest2(other->x[0] - x[0], period[0]) +
                                        nearest2(other->x[1] - x[1], period[1]) +
                                        nearest2(other->x[2] - x[2], period[2]));
        met->sample[kept] = members[at];
        met->ratio2[kept] = (float)ratio2;
        met->weight[kept] = (float)(step * SE2P_SAMPLE_WEIGHT);
        kept += (ratio2 <= 1) & (ratio2 > coincident) & (other->is_target == targets);
    }
    met->count = kept;
}

/* Two cubes that share a bucket are rare, and only count its samples twice. But an axis of one or
 * two cubes would meet them again every time. */
static int cubes_around(const se2p_buckets *buckets, int axis)
{
    return buckets->cubes[axis] == 1 || buckets->cubes[axis] == 2 ? (int)buckets->cubes[axis] : 3;
}

void se2p_buckets_meet(const se2p_buckets *buckets, size_t sample, se2p_met *met)
{
    static const int step[3] = {0, 1, -1};
    const se2p_cell *cell = &buckets->samples.problem->cell;
    const se2p_sample *self = &buckets->samples.sample[sample];
    const bool targets = !buckets->samples.problem->mutual && !self->is_target;
    int64_t own[3];
    cube_of(buckets, self->x, own);
    uint32_t in_z[3];
    for (int k = 0; k < 3; k++)
        in_z[k] = hash_part(buckets, 2, own[2] + step[k]);
    met->count = 0;
    for (int j = 0; j < cubes_around(buckets, 1); j++) {
        const int64_t row = own[1] + step[j];
        double x[3] = {self->x[0], self->x[1], self->x[2]};
        int64_t seen[3] = {own[0]};
        if (cell->skew != 0 && (row < 0 || row >= buckets->cubes[1])) {
            x[0] = se2p_wrap_along(x[0] - step[j] * cell->skew, cell->period[0]);
            cube_of(buckets, x, seen);
        }
        const uint32_t in_y = hash_part(buckets, 1, row);
        for (int i = 0; i < cubes_around(buckets, 0); i++) {
            const uint32_t in_plane = in_y + hash_part(buckets, 0, seen[0] + step[i]);
            for (int k = 0; k < cubes_around(buckets, 2); k++) {
                const uint32_t bucket = bucket_of(buckets, in_plane + in_z[k], targets);
                if (buckets->starts[bucket + 1] > buckets->starts[bucket])
                    meet_bucket(buckets, sample, x, bucket, targets, met);
            }
        }
    }
}

/* The last scale whose radius holds that distance. Each halves the square. */
static int innermost_scale(float ratio2)
{
    const float one = 1;
    uint32_t bits = 0, of_one = 0;
    memcpy(&bits, &ratio2, sizeof bits);
    memcpy(&of_one, &one, sizeof bits);
    return (int)se2p_smaller((of_one - bits) >> (FLT_MANT_DIG - 1), SE2P_SCALES - 1);
}

void se2p_count_neighbours(const se2p_buckets *buckets, int threads)
{
    SE2P_PARALLEL_FOR(threads, static, 64)
    for (size_t i = 0; i < buckets->samples.count; i++) {
        se2p_met met;
        se2p_buckets_meet(buckets, i, &met);
        float within[SE2P_SCALES] = {0};
        for (size_t j = 0; j < met.count; j++)
            within[innermost_scale(met.ratio2[j])] += met.weight[j];
        for (int scale = SE2P_SCALES - 1; scale > 0; scale--)
            within[scale - 1] += within[scale];
        memcpy(buckets->samples.sample[i].neighbours, within, sizeof within);
    }
}
