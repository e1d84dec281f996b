/* Uniform systems with spheres, a channel or a skewed cell. */
#ifndef TESTS_LIBRARY_SETTINGS_H
#define TESTS_LIBRARY_SETTINGS_H

#include "tests/support/systems.h"

typedef enum { POINTS, EQUAL_SPHERES, UNEQUAL_SPHERES } particles;
typedef enum { OPEN, PERIODIC, WALL, CHANNEL, ZERO_FLUX, ENCLOSURES } enclosure;

typedef struct {
    particles are;
    /* For points, every kernel and output and not Stokeslet velocities; for spheres, rotation. */
    bool whole;
    enclosure in;
    double skew; /* over the period in x */
} setting;

/* A selection in which each feature meets each other. Those with spheres come last. */
enum { FIRST_SPHERES = 5, SETTING_COUNT = 11 };
extern const setting settings[SETTING_COUNT];

/* The walls are a little outside the box. Radii are up to a twelfth of the shorter of its sides in
 * x and y, so that some spheres overlap and some dip into the walls. */
test_system system_in(setting given, const double box[3], size_t count, unsigned long seed);

/* Any kernels and outputs in that enclosure and cell. */
test_system points_in(setting given, reference_kernels kernels, unsigned outputs,
                      const double box[3], size_t count, unsigned long seed);

#endif
