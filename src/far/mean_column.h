/* The column k = 0, whose kernel does not decay. A periodic convolution gives it only up to a
 * quadratic in z, which these functions put right. They do nothing for a batch without it. */
#ifndef SE2P_FAR_MEAN_COLUMN_H
#define SE2P_FAR_MEAN_COLUMN_H

#include "far/columns.h"

/* The sums of s, z s and z^2 s over a layer's sources, with z from the layer's origin. */
typedef struct {
    long double sum[SE2P_FIELDS][3];
} se2p_mean_moments;

/* Before the convolution. */
se2p_mean_moments se2p_mean_column_moments(const se2p_columns *columns, const se2p_layer *layer);

/* After it: leaves the layer's own mean flow in unbounded fluid. */
void se2p_mean_column_correct(const se2p_columns *columns, const se2p_layer *layer,
                              const se2p_mean_moments *moments);

/* After the convolution of a wall layer's image, for the fluid on that side of it: leaves only what
 * the smoothing does to the image's mean flow. The rest is summed from the points, in mean_flow.c.
 */
void se2p_mean_column_correct_image(const se2p_columns *columns, const se2p_layer *image, int side,
                                    const se2p_mean_moments *moments);

/* Sets the flow to zero in all layers. */
void se2p_mean_column_clear(const se2p_columns *columns);

#endif
