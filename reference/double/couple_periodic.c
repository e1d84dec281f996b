/* From plane to plane when z is periodic: Hasimoto's sum over the wave vectors K = (k, kappa). */
#include "reference/double/couple.h"
#include "reference/message.h"
#include "reference/progress.h"

#include <stdlib.h>

/* phase[plane] = exp(2 pi i j z / Lz) */
static void fill_phases(const reference_panels *panels, int j, double period, double complex *phase)
{
    for (size_t plane = 0; plane < panels->plane_count; plane++) {
        const long double turns = j * panels->height[plane] / period;
        phase[plane] = cexp(I * (double)(2 * PI_LONG * (turns - rintl(turns))));
    }
}

/* The amplitudes u of the outputs for the amplitudes f of the inputs. The terms of a long wave are
 * large and may cancel, as for a force along K, so they are summed in long double. */
static void apply_terms(const reference_spectrum *spectrum, const int wave[3],
                        const double complex *f, double complex *u)
{
    const reference_problem *problem = spectrum->problem;
    const reference_terms *terms = spectrum->terms;
    const double *period = problem->period, xi = problem->options.xi;
    long double K[3] = {0, 0, 2 * PI_LONG * wave[2] / period[2]};
    reference_wave_vector(problem, wave[0], wave[1], K);
    /* [begin reference-hasimoto] */
    long double power[3][ORDERS], K2 = 0; /* of the components of K */
    for (int axis = 0; axis < 3; axis++) {
        power[axis][0] = 1;
        for (int n = 1; n < ORDERS; n++)
            power[axis][n] = power[axis][n - 1] * K[axis];
        K2 += power[axis][2];
    }
    const double a2 = (double)(K2 / (4 * xi * xi)), volume = period[0] * period[1] * period[2];
    const long double H = 4 * PI_LONG / volume * (1 + a2) * exp(-a2) / K2, B = -2 * H / K2;
    /* [end reference-hasimoto] */

    /* Each derivative is a factor i K. An odd i is applied last. */
    long double symbol[MAX_DERIVATIVES];
    int odd[MAX_DERIVATIVES];
    for (int d = 0; d < terms->derivatives; d++) {
        const int *order = terms->derivative[d].order, turns = order[0] + order[1] + order[2];
        symbol[d] = (terms->derivative[d].potential == HARMONIC ? H : B) * (turns & 2 ? -1 : 1) *
                    power[0][order[0]] * power[1][order[1]] * power[2][order[2]];
        odd[d] = turns & 1;
    }
    for (int c = 0; c < problem->layout.outputs; c++)
        u[c] = 0;
    /* The terms of one input and one output stand together, and are all odd or all even. */
    const reference_term *end = terms->term + terms->count;
    for (const reference_term *term = terms->term, *first = term; first < end; first = term) {
        long double sum = 0;
        for (; term < end && term->input == first->input && term->output == first->output; term++)
            sum += term->factor * symbol[term->derivative];
        const double complex value = (double)sum * f[first->input];
        u[first->output] += odd[first->derivative] ? I * value : value;
    }
}

static void add_wave(const reference_spectrum *spectrum, size_t index, int j,
                     const double complex *source_phase, const double complex *target_phase)
{
    const size_t inputs = (size_t)spectrum->problem->layout.inputs, modes = spectrum->modes.count;
    const size_t outputs = (size_t)spectrum->problem->layout.outputs;
    double complex f[REFERENCE_MAX_STRENGTHS], u[REFERENCE_MAX_COLUMNS];
    for (size_t c = 0; c < inputs; c++) {
        long double complex sum = 0;
        for (size_t plane = 0; plane < spectrum->sources.plane_count; plane++)
            sum +=
                spectrum->input[(plane * modes + index) * inputs + c] * conj(source_phase[plane]);
        f[c] = (double complex)sum;
    }
    const reference_mode *mode = &spectrum->modes.mode[index];
    apply_terms(spectrum, (const int[3]){mode->m, mode->n, j}, f, u);
    for (size_t plane = 0; plane < spectrum->targets.plane_count; plane++)
        for (size_t c = 0; c < outputs; c++)
            spectrum->output[(plane * modes + index) * outputs + c] += u[c] * target_phase[plane];
}

se2p_status reference_couple_periodic(const reference_spectrum *spectrum)
{
    const reference_problem *problem = spectrum->problem;
    double complex *source_phase = malloc(
        (spectrum->sources.plane_count + spectrum->targets.plane_count) * sizeof *source_phase);
    if (!source_phase)
        return REFERENCE_NO_MEMORY();
    double complex *target_phase = source_phase + spectrum->sources.plane_count;
    const int last = reference_last_z_mode(&spectrum->modes, 0);

    reference_progress progress;
    reference_progress_start(&progress, &problem->options, "reference, k-space modes",
                             2 * (size_t)last + 1);
    /* j = last, -last, ..., 1, -1, 0: the small terms come first. */
    for (int step = 2 * last; step >= 0; step--) {
        const int j = step % 2 == 0 ? step / 2 : -(step + 1) / 2;
        fill_phases(&spectrum->sources, j, problem->period[2], source_phase);
        fill_phases(&spectrum->targets, j, problem->period[2], target_phase);
#pragma omp parallel for schedule(static, 8) num_threads(problem->options.threads)
        for (size_t index = j == 0; index < spectrum->modes.count; index++)
            if (abs(j) <= reference_last_z_mode(&spectrum->modes, index))
                add_wave(spectrum, index, j, source_phase, target_phase);
        reference_progress_step(&progress);
    }
    reference_progress_finish(&progress);
    free(source_phase);
    return SE2P_OK;
}
