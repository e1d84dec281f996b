/* A flow is a target operator, applied to a Green's function, applied to a source operator. The
 * Green's function takes a force and a sink, and gives a velocity and a pressure. The operators
 * are derivatives at the source and at the target. */
#ifndef REFERENCE_OPERATORS_H
#define REFERENCE_OPERATORS_H

#include "reference/layout.h"

/* Components 0 to 2 of the Green's function are those of the force and of the velocity. */
enum { SINK = 3, PRESSURE = 3 };

/* The axis of a derivative, or none. */
enum { X, Y, Z, NONE };

/* A sum of factor * d_axis of a component. */
typedef struct {
    int count;
    struct {
        double factor;
        int component, axis;
    } part[2];
} reference_operator;

/* A source's inputs are its strengths, but for the stresslet's. Those are the entries D_lm of the
 * symmetric part of q n, with (l, m) from this table. */
extern const int reference_stresslet_pairs[6][2];

/* The operator of each input, and of each column of the result. */
void reference_source_operators(const reference_layout *layout, reference_operator *operators);
void reference_target_operators(const reference_layout *layout, reference_operator *operators);

/* The sign that a mirror in z gives to the operator's input or output. */
int reference_parity(const reference_operator *of);

/* A source's image in a wall is its mirror image, negated. It has the inputs times these signs. */
void reference_image_signs(const reference_layout *layout, int *signs);

#endif
