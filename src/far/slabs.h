/* Between the points and the spectrum, a slab of planes at a time through the ring. */
#ifndef SE2P_FAR_SLABS_H
#define SE2P_FAR_SLABS_H

#include "far/placement.h"
#include "far/transpose.h"

typedef struct {
    const se2p_grid *grid;
    const se2p_call *call;
    se2p_complex *spectrum;
    se2p_ring ring;         /* the first, if there is one for each band */
    se2p_complex *overlaps; /* the modes of each band's last ring, but the last band's */
    se2p_transpose transpose;
    char *thread_scratch;
    size_t thread_bytes;
} se2p_slabs;

static inline se2p_arena se2p_thread_arena(const se2p_slabs *slabs, int thread)
{
    return (se2p_arena){slabs->thread_scratch + (size_t)thread * slabs->thread_bytes,
                        slabs->thread_bytes, 0};
}

se2p_gridding se2p_describe_gridding(const se2p_slabs *slabs, const se2p_placement *placement,
                                     bool forward);

/* Charges the first thread's time to the stage. */
void se2p_slabs_lap(const se2p_slabs *slabs, se2p_stage stage);

/* Unless the call is cancelled: the first touch of a large grid's pages takes seconds. */
void se2p_slabs_clear(const se2p_slabs *slabs, void *plane, size_t bytes);

/* Every thread of the team runs these. */
void se2p_points_to_spectrum(const se2p_slabs *slabs, const se2p_placement *sources,
                             const double *strengths);
void se2p_spectrum_to_points(const se2p_slabs *slabs, const se2p_placement *targets,
                             double *results);

#endif
