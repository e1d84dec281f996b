#include "reference/operators.h"

const int reference_stresslet_pairs[6][2] = {{X, X}, {Y, Y}, {Z, Z}, {X, Y}, {X, Z}, {Y, Z}};

/* Adds factor * d_axis of the component, where NONE is no derivative. */
static void add(reference_operator *sum, double factor, int axis, int component)
{
    sum->part[sum->count].factor = factor;
    sum->part[sum->count].component = component;
    sum->part[sum->count].axis = axis;
    sum->count++;
}

static void add_curl(reference_operator *sum, double factor, int i)
{
    const int j = (i + 1) % 3, k = (i + 2) % 3;
    add(sum, factor, j, k);
    add(sum, -factor, k, j);
}

static reference_operator source_operator(int kernel, int input)
{
    reference_operator sum = {0};
    if (kernel == REFERENCE_STOKESLET)
        add(&sum, 1, NONE, input);
    /* [begin reference-rotlet-terms] */
    /* t x r / r^3 = grad H x t is half the curl of the Stokeslet, taken at the source. */
    if (kernel == REFERENCE_ROTLET)
        add_curl(&sum, 0.5, input);
    /* [end reference-rotlet-terms] */
    /* [begin reference-stresslet-terms] */
    /* -6 r (r . D r) / r^5 is the force dipole -2 D, and a sink of strength trace D. */
    if (kernel == REFERENCE_STRESSLET) {
        const int l = reference_stresslet_pairs[input][0], m = reference_stresslet_pairs[input][1];
        add(&sum, -2, l, m);
        if (l == m)
            add(&sum, 1, NONE, SINK);
        else
            add(&sum, -2, m, l);
    }
    /* [end reference-stresslet-terms] */
    /* Away from the source, the Laplacian of a force's flow is that of a dipole of sinks. */
    if (kernel == SINK_DIPOLE)
        add(&sum, 1, input, SINK);
    return sum;
}

static reference_operator target_operator(int output, int column)
{
    reference_operator sum = {0};
    if (output == REFERENCE_VELOCITY)
        add(&sum, 1, NONE, column);
    else if (output == REFERENCE_PRESSURE)
        add(&sum, 1, NONE, PRESSURE);
    else if (output == REFERENCE_GRADIENT)
        add(&sum, 1, column % 3, column / 3);
    else if (output == PRESSURE_SLOPE)
        add(&sum, 1, column, PRESSURE);
    else
        add_curl(&sum, 1, column);
    return sum;
}

void reference_source_operators(const reference_layout *layout, reference_operator *operators)
{
    for (int kernel = 0; kernel < INPUT_KINDS; kernel++) {
        const int first = layout->first_input[kernel];
        const int width = (int)reference_strength_width((reference_kernel)kernel);
        for (int c = 0; first != ABSENT && c < width; c++)
            operators[first + c] = source_operator(kernel, c);
    }
}

void reference_target_operators(const reference_layout *layout, reference_operator *operators)
{
    for (int column = 0; column < layout->outputs; column++) {
        const reference_output output = reference_output_at(layout, column);
        operators[column] = target_operator((int)output, column - layout->first_output[output]);
    }
}

/* The mirror turns the sign once for a force along z, and once for each derivative in z. */
int reference_parity(const reference_operator *of)
{
    return (of->part[0].component == Z) == (of->part[0].axis == Z) ? 1 : -1;
}

void reference_image_signs(const reference_layout *layout, int *signs)
{
    reference_operator operators[REFERENCE_MAX_STRENGTHS] = {{0}};
    reference_source_operators(layout, operators);
    for (int input = 0; input < layout->inputs; input++)
        signs[input] = -reference_parity(&operators[input]);
}
