/* A system as exact rationals. Displacements are formed and reduced to the cell before any
 * rounding, so 0.1 and 1.1 coincide in a cell of period 1, and close pairs lose no digits. */
#ifndef REFERENCE_MULTI_EXACT_H
#define REFERENCE_MULTI_EXACT_H

#include "reference/layout.h"

typedef struct {
    reference_layout layout, points; /* the caller's, and the one that is summed */
    bool has_wall, has_ceiling, zero_flux;
    size_t source_count, target_count;
    double rough_period[3], rough_skew;
    double rough_height;  /* of the channel, or infinite */
    double coincidence;   /* 0 for decimal positions, which coincide only exactly */
    mpq_ptr period, skew; /* the skew is within half of Lx */
    mpq_ptr wall, ceiling;
    mpq_ptr xi;                          /* 0 unless it was given as a decimal */
    mpq_ptr sources, targets, strengths; /* targets may be the sources */
    mpq_ptr source_radii, target_radii;  /* 0 for points */
    /* A sphere that dips into a wall has been moved out of it, and has a damping below 1. */
    mpq_ptr source_damping, target_damping;
    mpq_ptr all;
    size_t count; /* of all */
} reference_exact;

/* Reads and checks the system. Release it whatever the status. */
se2p_status reference_exact_read(const reference_system *system, const reference_decimals *decimals,
                                 reference_exact *exact);
void reference_exact_release(reference_exact *exact);

/* The sources themselves, or their mirror images in the wall or in the ceiling. The ceiling is
 * summed as a wall, upside down, so the value is the direction of z. */
typedef enum { MIRROR_CEILING = -1, MIRROR_NONE, MIRROR_WALL } reference_mirror;

/* The distance of a point into the fluid from the plane of that mirror. */
void reference_exact_height(const reference_exact *exact, mpq_srcptr point, reference_mirror mirror,
                            mpq_ptr height);

/* r = target - source, reduced to within half a period in each axis, and 0 if they coincide. */
void reference_exact_displacement(const reference_exact *exact, size_t target, size_t source,
                                  reference_mirror mirror, mpq_ptr r);

/* How many bits the finest detail of the input could make cancel. */
long reference_exact_resolution(const reference_exact *exact);

/* The nearest double, or an infinity. */
double reference_exact_to_double(mpq_srcptr value);

#endif
