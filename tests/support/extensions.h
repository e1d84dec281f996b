/* What a random case draws for a skewed cell, a channel and spheres. */
#ifndef TESTS_SUPPORT_EXTENSIONS_H
#define TESTS_SUPPORT_EXTENSIONS_H

#include "tests/support/shapes.h"

/* A skew of any size, in units of the period in x. */
double test_draw_skew(gsl_rng *random);

/* A channel's height over the root of the cell's area, from 1e-2 to 1e2. The cost of both sums
 * grows like its inverse square, so narrow channels are rare, and large systems get none. */
double test_draw_channel_ratio(gsl_rng *random, test_size size);

/* Puts the wall at 0 and a ceiling at `height`, and fits the sources between them, either way up
 * and as near as 1e-4 of the height. If `touching`, the side that was lowest is that near. */
void test_draw_channel(gsl_rng *random, test_system *system, double height, bool touching);

/* Makes spheres of the sources, as test_make_spheres does, and gives separate targets radii. */
void test_draw_radii(gsl_rng *random, test_system *system);

#endif
