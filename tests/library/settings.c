#include "tests/library/settings.h"

#include <math.h>

const setting settings[SETTING_COUNT] = {{POINTS, false, CHANNEL, 0},
                                         {POINTS, true, ZERO_FLUX, -0.375},
                                         {POINTS, false, OPEN, 0.5},
                                         {POINTS, true, PERIODIC, 2.25},
                                         {POINTS, true, WALL, 0.125},
                                         {EQUAL_SPHERES, false, OPEN, 0},
                                         {UNEQUAL_SPHERES, true, PERIODIC, -0.5},
                                         {UNEQUAL_SPHERES, false, WALL, 0},
                                         {EQUAL_SPHERES, true, WALL, 0.25},
                                         {EQUAL_SPHERES, false, CHANNEL, 0},
                                         {UNEQUAL_SPHERES, true, ZERO_FLUX, 0.375}};

test_system points_in(setting given, reference_kernels kernels, unsigned outputs,
                      const double box[3], size_t count, unsigned long seed)
{
    const test_boundary boundary = given.in >= WALL       ? BOUNDARY_WALL
                                   : given.in == PERIODIC ? BOUNDARY_PERIODIC
                                                          : BOUNDARY_FREE;
    test_system system = test_uniform_of((test_kind){kernels, boundary, outputs}, box, count, seed);
    if (given.in >= CHANNEL)
        test_add_ceiling(&system, box[2] - system.is.wall, given.in == ZERO_FLUX);
    test_add_skew(&system, given.skew * box[0]);
    return system;
}

test_system system_in(setting given, const double box[3], size_t count, unsigned long seed)
{
    const bool points = given.are == POINTS;
    reference_kernels kernels = {1, {REFERENCE_STOKESLET, REFERENCE_ROTLET, REFERENCE_STRESSLET}};
    if (given.whole)
        kernels.count = points ? 3 : 2;
    test_system system =
        points_in(given, kernels, points && given.whole ? ALL_OUTPUTS : 0, box, count, seed);
    if (!points)
        test_make_spheres(&system, fmin(box[0], box[1]) / 12);
    for (size_t n = 0; given.are == UNEQUAL_SPHERES && n < count; n++)
        system.radii[n] /= (double)(1 + n % 5);
    return system;
}
