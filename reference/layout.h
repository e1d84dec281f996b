/* Where each kernel stands in a row of strengths, and each output in a row of the result. */
#ifndef REFERENCE_LAYOUT_H
#define REFERENCE_LAYOUT_H

#include "reference/reference.h"

enum { ABSENT = -1 };

/* A sphere is summed as a point with one more input, a dipole of sinks, and one more output, the
 * gradient of the pressure. They stand for the Laplacians in Faxen's laws. */
enum { SINK_DIPOLE = REFERENCE_KERNEL_KINDS, INPUT_KINDS };
enum { PRESSURE_SLOPE = REFERENCE_OUTPUT_KINDS, OUTPUT_KINDS };

typedef struct {
    int inputs, outputs;                                      /* the lengths of the two rows */
    int first_input[INPUT_KINDS], first_output[OUTPUT_KINDS]; /* or ABSENT */
} reference_layout;

/* The caller's rows. The system's kernels must be valid. */
reference_layout reference_layout_of(const reference_system *system);

/* The rows that are summed. They differ only for spheres, whose force and torque become a Stokeslet
 * and a rotlet, and whose spin a vorticity, in the same columns. The two extra kinds follow. */
reference_layout reference_point_layout_of(const reference_system *system);

bool reference_has_spheres(const reference_system *system);

/* For a layout of points. */
static inline bool reference_sums_spheres(const reference_layout *layout)
{
    return layout->first_input[SINK_DIPOLE] != ABSENT;
}

/* The output that a column of the result belongs to. */
reference_output reference_output_at(const reference_layout *layout, int column);

/* Each kernel and each output falls off faster than the Stokeslet's velocity by this power of r. */
static inline int reference_kernel_order(reference_kernel kernel)
{
    return kernel == REFERENCE_ROTLET || kernel == REFERENCE_STRESSLET;
}

static inline int reference_output_order(reference_output output)
{
    return output != REFERENCE_VELOCITY;
}

#endif
