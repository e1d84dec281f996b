/* A thin random sample of the points, and how many neighbours each has. The levels are laid out on
 * this, which costs a small part of one sort. */
#ifndef SE2P_LEVELS_SAMPLES_H
#define SE2P_LEVELS_SAMPLES_H

#include "support/memory.h"
#include "support/problem.h"

/* One point in this many is taken. A crowd worth a level then still has a hundred. */
enum { SE2P_SAMPLE_WEIGHT = 32 };

/* Neighbours are counted within r, r / sqrt(2), r / 2, and so on. */
enum { SE2P_SCALES = 7 };

static inline double se2p_scale_radius(double r, int scale)
{
    return r * pow(M_SQRT1_2, scale);
}

typedef struct {
    double x[3];
    bool is_target;                /* never, if the targets are the sources */
    float neighbours[SE2P_SCALES]; /* among all points that it interacts with */
    double counted_to;             /* the least radius that the likely flow has taken them at */
    uint32_t crowd;                /* see crowds.h */
} se2p_sample;

typedef struct {
    const se2p_problem *problem;
    size_t count;
    se2p_sample *sample;
} se2p_samples;

/* One point in `run`, from all ranks. Each has its part for a crowd. */
se2p_status se2p_samples_draw(const se2p_problem *problem, size_t run, se2p_buffer *storage,
                              se2p_samples *samples);

/* The samples in cubes of side r or more, which are hashed to buckets. */
typedef struct {
    se2p_samples samples;
    double r, per_length[3];
    double cubes_in_ball; /* of radius r; those that divide a period are larger than r */
    int64_t cubes[3];     /* along a periodic axis */
    size_t bucket_count;
    se2p_buffer storage;
    uint32_t *starts, *members;
} se2p_buckets;

se2p_status se2p_buckets_fill(se2p_buckets *buckets, se2p_samples samples, double r);

/* About the most pairs of points within r, beyond so many neighbours for each point. */
double se2p_buckets_excess_pairs(const se2p_buckets *buckets, double neighbours);

/* A bounded number of the samples within about r of one, which stand for `weight` points each.
 * Those that coincide with it are left out: they give no flow, and no level parts them. */
enum { SE2P_MOST_MET = 27 * 4 };
typedef struct {
    size_t count;
    uint32_t sample[SE2P_MOST_MET];
    float ratio2[SE2P_MOST_MET], weight[SE2P_MOST_MET]; /* ratio: the distance over r */
} se2p_met;

void se2p_buckets_meet(const se2p_buckets *buckets, size_t sample, se2p_met *met);

/* Sets the neighbours of every sample. */
void se2p_count_neighbours(const se2p_buckets *buckets, int threads);

/* Only within r, and from each sample's own bucket. */
void se2p_guess_neighbours(const se2p_buckets *buckets);

#endif
