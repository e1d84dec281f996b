/* The Fourier amplitudes of a sum, on the planes of its sources and of its targets. */
#ifndef REFERENCE_DOUBLE_SPECTRUM_H
#define REFERENCE_DOUBLE_SPECTRUM_H

#include "reference/double/panels.h"
#include "reference/modes.h"

#include <complex.h>

typedef struct {
    const reference_problem *problem;
    const reference_terms *terms;
    reference_modes modes;
    reference_panels sources, targets;
    double complex *input;  /* [source plane][mode][input] */
    double complex *output; /* [target plane][mode][output] */
} reference_spectrum;

#endif
