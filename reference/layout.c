#include "reference/layout.h"

size_t reference_strength_width(reference_kernel kernel)
{
    return kernel == REFERENCE_STRESSLET ? 6 : 3;
}

size_t reference_output_width(reference_output output)
{
    return output == REFERENCE_PRESSURE ? 1 : output == REFERENCE_GRADIENT ? 9 : 3;
}

reference_kernels reference_kernels_of(const reference_system *system)
{
    return system->kernels.count != 0 ? system->kernels : (reference_kernels){1, {system->kernel}};
}

bool reference_has_spheres(const reference_system *system)
{
    return reference_kernels_of(system).kernel[0] == REFERENCE_RPY;
}

static reference_layout empty_layout(void)
{
    reference_layout layout = {0};
    for (int kind = 0; kind < INPUT_KINDS; kind++)
        layout.first_input[kind] = ABSENT;
    for (int kind = 0; kind < OUTPUT_KINDS; kind++)
        layout.first_output[kind] = ABSENT;
    return layout;
}

static void append_input(reference_layout *layout, int kind)
{
    layout->first_input[kind] = layout->inputs;
    layout->inputs += (int)reference_strength_width((reference_kernel)kind);
}

static void append_output(reference_layout *layout, int kind)
{
    layout->first_output[kind] = layout->outputs;
    layout->outputs += (int)reference_output_width((reference_output)kind);
}

reference_layout reference_layout_of(const reference_system *system)
{
    reference_layout layout = empty_layout();
    const reference_kernels kernels = reference_kernels_of(system);
    for (int k = 0; k < kernels.count; k++)
        append_input(&layout, (int)kernels.kernel[k]);
    const unsigned outputs = system->outputs != 0 ? system->outputs : 1U << REFERENCE_VELOCITY;
    for (int output = 0; output < REFERENCE_OUTPUTS; output++)
        if (outputs >> output & 1)
            append_output(&layout, output);
    if (system->rotation) {
        layout.inputs += 3;
        append_output(&layout, REFERENCE_SPIN);
    }
    return layout;
}

reference_layout reference_point_layout_of(const reference_system *system)
{
    if (!reference_has_spheres(system))
        return reference_layout_of(system);
    reference_layout layout = empty_layout();
    append_input(&layout, REFERENCE_STOKESLET);
    append_output(&layout, REFERENCE_VELOCITY);
    if (system->rotation) {
        append_input(&layout, REFERENCE_ROTLET);
        append_output(&layout, REFERENCE_VORTICITY);
    }
    append_input(&layout, SINK_DIPOLE);
    append_output(&layout, PRESSURE_SLOPE);
    return layout;
}

reference_output reference_output_at(const reference_layout *layout, int column)
{
    int output = OUTPUT_KINDS - 1;
    while (output > 0 &&
           (layout->first_output[output] == ABSENT || layout->first_output[output] > column))
        output--;
    return (reference_output)output;
}

int reference_output_column(const reference_system *system, reference_output output)
{
    return reference_layout_of(system).first_output[output];
}

size_t reference_source_width(const reference_system *system)
{
    return (size_t)reference_layout_of(system).inputs;
}

size_t reference_result_width(const reference_system *system)
{
    return (size_t)reference_layout_of(system).outputs;
}
