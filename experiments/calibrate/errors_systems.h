/* The systems on which the error model is calibrated, each with its flow from the reference. */
#ifndef EXPERIMENTS_CALIBRATE_ERRORS_SYSTEMS_H
#define EXPERIMENTS_CALIBRATE_ERRORS_SYSTEMS_H

#include "experiments/support/system.h"

/* In a unit cell, with random strengths unless they are said to be equal. */
typedef enum {
    CUBE,
    /* Crowding is read from the cell lists, whose shapes depend on where the count falls between
     * two powers of eight. */
    SMALL_CUBE,
    MIDDLE_CUBE,
    LARGE_CUBE,
    SLAB,      /* a tenth as high */
    FILM,      /* a fiftieth as high */
    TOWER,     /* a thousand times as high; equal */
    SETTLING,  /* the cube with three periods; equal */
    LATTICE,   /* cubic, with a point on a node of every grid; equal */
    LINE,      /* evenly spaced along x; equal */
    BULK,      /* the cube with three periods */
    ONE_FORCE, /* the small cube, where only the point nearest its middle has a strength */
    WAVE,      /* the cube with three periods; equal, times a wave along x */
    WALL_SLAB, /* the slab and the film, just above a wall */
    WALL_FILM,
    WALL_PLANE,  /* flat, at the height where its images err most */
    WALL_SPHERE, /* at that height, with layers whose flow cancels on a wider sphere of targets */
    ARRANGEMENTS
} arrangement;

typedef struct {
    point_system points;
    bool equal;
    double *targets; /* the samples; they are among the sources unless `separate` */
    bool separate;
    double *exact; /* every output, at the samples */
} known_system;

/* Made at the first call, and kept until release_known_systems. */
const known_system *known(arrangement shape, reference_kernel kernel);
void release_known_systems(void);

typedef struct {
    double error, flow; /* RMS values, over the floor */
} output_sizes;

/* Sets the points of a plan for that one output, and applies it. */
output_sizes measure_output(se2p_plan *plan, const known_system *system, reference_output output);

#endif
