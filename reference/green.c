#include "reference/green.h"

#include <assert.h>
#include <string.h>

static void add_monomial(reference_expression *sum, double factor, reference_monomial term)
{
    term.factor *= factor;
    for (reference_monomial *like = sum->monomial; like < sum->monomial + sum->count; like++) {
        if (like->potential == term.potential && like->target_power == term.target_power &&
            like->source_power == term.source_power &&
            memcmp(like->order, term.order, sizeof term.order) == 0) {
            like->factor += term.factor;
            if (like->factor == 0)
                *like = sum->monomial[--sum->count];
            return;
        }
    }
    assert(sum->count < MAX_MONOMIALS);
    sum->monomial[sum->count++] = term;
}

/* Adds factor * d_i d_j of the term, with d acting on the potential. NONE is no derivative. */
static void add(reference_expression *sum, double factor, int i, int j, reference_monomial term)
{
    for (int axis = X; axis <= Z; axis++)
        term.order[axis] += (i == axis) + (j == axis);
    add_monomial(sum, factor, term);
}

static const reference_monomial H = {.factor = 1, .potential = HARMONIC};
static const reference_monomial B = {.factor = 1, .potential = BIHARMONIC};

/* [begin reference-stokeslet-terms] */
/* A force e_j gives u_i = 2 delta_ij H - d_i d_j B and p = -2 d_j H. A sink gives u = 2 grad H. */
static void add_open(reference_expression *sum, int i, int j)
{
    if (i == PRESSURE && j != SINK)
        add(sum, -2, j, NONE, H);
    if (i != PRESSURE && j == SINK)
        add(sum, 2, i, NONE, H);
    if (i != PRESSURE && j != SINK)
        add(sum, -1, i, j, B);
    if (i != PRESSURE && j == i)
        add(sum, 2, NONE, NONE, H);
}
/* [end reference-stokeslet-terms] */

/* [begin reference-image-terms] */
/* A source and its image leave only a normal velocity on the wall. Blake's correction removes it:
 * u = e_z phi - z grad phi and p = -2 d_z phi, with the harmonic function phi = 2 h d_j H -
 * 2 delta_jz H for a force e_j, and -4 d_z H for a sink. */
static void add_wall_correction(reference_expression *sum, int i, int j)
{
    reference_expression phi = {0};
    if (j == SINK)
        add(&phi, -4, Z, NONE, H);
    else
        add(&phi, 2, j, NONE, (reference_monomial){1, HARMONIC, .source_power = 1});
    if (j == Z)
        add(&phi, -2, NONE, NONE, H);
    for (int t = 0; t < phi.count; t++) {
        reference_monomial term = phi.monomial[t];
        if (i == Z)
            add(sum, 1, NONE, NONE, term);
        term.target_power = i != PRESSURE;
        add(sum, i == PRESSURE ? -2 : -1, i == PRESSURE ? Z : i, NONE, term);
    }
}
/* [end reference-image-terms] */

/* By the product rule. r falls as the source moves, and h falls as its image rises. */
static reference_expression derivative(const reference_expression *of, int axis, bool at_source)
{
    if (axis == NONE)
        return *of;
    const double sign = at_source ? -1 : 1;
    reference_expression sum = {0};
    for (int t = 0; t < of->count; t++) {
        reference_monomial term = of->monomial[t];
        add(&sum, sign, axis, NONE, term);
        int *power = at_source ? &term.source_power : &term.target_power;
        if (axis == Z && *power > 0) {
            --*power;
            add_monomial(&sum, sign * (*power + 1), term);
        }
    }
    return sum;
}

reference_expression reference_compose(const reference_operator *target, reference_green green,
                                       const reference_operator *source)
{
    reference_expression sum = {0};
    for (int t = 0; t < target->count; t++) {
        for (int s = 0; s < source->count; s++) {
            reference_expression flow = {0};
            add_open(&flow, target->part[t].component, source->part[s].component);
            if (green == GREEN_WALL)
                add_wall_correction(&flow, target->part[t].component, source->part[s].component);
            flow = derivative(&flow, source->part[s].axis, true);
            flow = derivative(&flow, target->part[t].axis, false);
            for (int m = 0; m < flow.count; m++)
                add_monomial(&sum, target->part[t].factor * source->part[s].factor,
                             flow.monomial[m]);
        }
    }
    return sum;
}
