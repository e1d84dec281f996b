/* The tree of patches. The root holds all points; a patch holds a crowd among its parent's.
 *
 * Each patch is one sum, with a shorter cut-off than its parent's. The parent leaves out of its
 * near sum the pairs that lie together in one patch. The patch gives them the same in two parts:
 * its own near sum, and on its grid the difference of the two far parts. That difference ends at
 * the parent's cut-off, so the grid covers only the patch and a gap of that width. Any choice of
 * patches therefore gives the same flow, and only the time depends on it. */
#ifndef SE2P_LEVELS_PATCHES_H
#define SE2P_LEVELS_PATCHES_H

#include "levels/crowds.h"
#include "levels/prices.h"

enum { SE2P_MOST_LEVELS = 16 };

typedef struct {
    size_t begin, end;
} se2p_span;

typedef struct {
    size_t parent, after; /* places in the list; `after` follows the last that is inside this one */
    int depth;
    se2p_box box;
    double rc;           /* that its inner patches were laid out for; 0 if it has none */
    double likely_rc;    /* that it will be given; 0 if the points are few */
    double neighbours;   /* within that rc, of an average target, that they leave to it */
    se2p_span points[2]; /* its sources and its targets, in the order of members.h */
    size_t elsewhere[2]; /* and how many of them other ranks have */
} se2p_patch;

/* Every patch comes before those inside it. */
typedef struct {
    size_t count;
    int levels;
    se2p_buffer list;
    bool crowded;          /* enough for levels to be tried */
    double pair_per_point; /* the price of one over that of the other */
    /* At the least, the RMS over the floor that random strengths give, for a flow that falls like
     * 1/r, 1/r^2 and 1/r^3. */
    double likely_flow[SE2P_ORDERS];
} se2p_patches;

static inline se2p_patch *se2p_patch_at(const se2p_patches *patches, size_t index)
{
    return (se2p_patch *)patches->list.data + index;
}

/* Lays out the cheapest tree that it finds, of at most most_levels, for the goal's problem. The
 * root takes the goal's rc if that is set by hand. */
se2p_status se2p_patches_lay_out(se2p_patches *patches, const se2p_goal *goal, int most_levels);

#endif
