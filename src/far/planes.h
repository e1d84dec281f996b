/* The transform in x and y between a plane of the ring and its modes in the spectrum. */
#ifndef SE2P_FAR_PLANES_H
#define SE2P_FAR_PLANES_H

#include "far/grid.h"

/* For each thread. */
size_t se2p_planes_scratch_bytes(const se2p_grid *grid);

se2p_status se2p_planes_plan(se2p_grid *grid, const se2p_fft_settings *settings,
                             se2p_arena scratch);

/* A plane between its two transforms: [y][field][kx], in a thread's scratch space. */
typedef struct {
    se2p_complex *data;
    size_t lines, pitch; /* lines: of one y and field */
} se2p_half_plane;

/* As the transform in x has it, on this rank's strip with all rows; and as that in y has it, on all
 * lines with this rank's rows. Both are the same for one rank. Several ranks keep the halos. */
se2p_half_plane se2p_half_of_strip(const se2p_grid *grid, int fields, se2p_arena scratch);
se2p_half_plane se2p_half_of_rows(const se2p_grid *grid, int fields, se2p_arena scratch);

/* modes is [field][column]. Going forward leaves the plane cleared. */
void se2p_plane_to_half(const se2p_grid *grid, double *plane, se2p_arena scratch);
void se2p_half_to_modes(const se2p_grid *grid, se2p_complex *modes, se2p_arena scratch);
void se2p_modes_to_half(const se2p_grid *grid, const se2p_complex *modes, se2p_arena scratch);
void se2p_half_to_plane(const se2p_grid *grid, double *plane, se2p_arena scratch);

#endif
