#include "reference/double/fourier.h"

#include "reference/double/couple.h"
#include "reference/double/mean_flow.h"
#include "reference/double/transfer.h"
#include "reference/message.h"

#include <stdlib.h>

static const double MAX_AMPLITUDE_BYTES = 0x1p32;

static se2p_status allocate_amplitudes(reference_spectrum *spectrum)
{
    const size_t inputs = spectrum->sources.plane_count * (size_t)spectrum->problem->layout.inputs;
    const size_t outputs =
        spectrum->targets.plane_count * (size_t)spectrum->problem->layout.outputs;
    const size_t mode_bytes = spectrum->modes.count * sizeof(double complex);
    const double bytes = (double)(inputs + outputs) * (double)mode_bytes;
    if (bytes > MAX_AMPLITUDE_BYTES)
        return REFERENCE_FAIL(SE2P_ERROR_MEMORY,
                              "the k-space part needs %.0f MiB, above the limit of %.0f; lower xi "
                              "or kinf",
                              bytes / 0x1p20, MAX_AMPLITUDE_BYTES / 0x1p20);
    spectrum->input = calloc(inputs, mode_bytes);
    spectrum->output = calloc(outputs, mode_bytes);
    return spectrum->input && spectrum->output ? SE2P_OK : REFERENCE_NO_MEMORY();
}

static se2p_status sum_modes(reference_spectrum *spectrum)
{
    const reference_problem *problem = spectrum->problem;
    const reference_options *options = &problem->options;
    const double kinf = options->parts & REFERENCE_FOURIER ? options->kinf : 0;
    REFERENCE_TRY(reference_list_modes(problem->period, problem->skew, kinf, &spectrum->modes));
    REFERENCE_TRY(reference_panels_create(&problem->sources, options->xi, problem->panel_width,
                                          &spectrum->sources));
    REFERENCE_TRY(reference_panels_create(&problem->targets, options->xi, problem->panel_width,
                                          &spectrum->targets));
    REFERENCE_TRY(allocate_amplitudes(spectrum));

    REFERENCE_TRY(reference_spread(spectrum));
    if (problem->period[2] > 0) {
        REFERENCE_TRY(reference_couple_periodic(spectrum));
        if (options->parts & REFERENCE_ZERO && reference_sums_spheres(&problem->layout))
            reference_add_mean_force(problem);
    } else {
        reference_couple_free(spectrum);
        if (options->parts & REFERENCE_ZERO && problem->green == GREEN_OPEN)
            reference_add_mean_flow(spectrum);
    }
    return reference_gather(spectrum);
}

se2p_status reference_add_fourier(const reference_problem *problem)
{
    if (!(problem->options.parts & (REFERENCE_FOURIER | REFERENCE_ZERO)))
        return SE2P_OK;
    reference_spectrum spectrum = {.problem = problem, .terms = &problem->terms[problem->green]};
    const se2p_status status = sum_modes(&spectrum);
    free(spectrum.modes.mode);
    reference_panels_release(&spectrum.sources);
    reference_panels_release(&spectrum.targets);
    free(spectrum.input);
    free(spectrum.output);
    return status;
}
