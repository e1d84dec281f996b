#include "reference/double/transfer.h"

#include "reference/message.h"
#include "reference/progress.h"

#include <stdlib.h>
#include <string.h>

/* GROUP sources are added in one pass over the amplitudes, and CHUNK are summed in double before
 * their sum joins the total in long double. */
enum { GROUP = 8, CHUNK = 256 };

/* power[j] = exp(2 pi i j fraction) for j = 0 to last */
static void fill_powers(long double fraction, int last, double complex *power)
{
    const long double complex step = cexpl(2 * PI_LONG * fraction * I);
    long double complex value = 1;
    for (int j = 0; j <= last; j++) {
        power[j] = (double complex)value;
        value *= step;
    }
}

static size_t phase_room(const reference_modes *modes)
{
    return modes->count + (size_t)modes->max_m + (size_t)modes->max_n + 2;
}

/* phase[mode] = exp(i k . x). The rest of phase_room is work space. */
static void fill_phases(const reference_spectrum *spectrum, const reference_point *point,
                        double complex *phase)
{
    const reference_modes *modes = &spectrum->modes;
    double complex *along_x = phase + modes->count, *along_y = along_x + modes->max_m + 1;
    long double fraction[2];
    reference_fractions(spectrum->problem, point, fraction);
    fill_powers(fraction[0], modes->max_m, along_x);
    fill_powers(fraction[1], modes->max_n, along_y);
    for (size_t k = 0; k < modes->count; k++) {
        const int m = modes->mode[k].m, n = modes->mode[k].n;
        phase[k] = along_x[m] * (n >= 0 ? along_y[n] : conj(along_y[-n]));
    }
}

/* sum += the GROUP rows, each times its weight */
static void add_rows(size_t length, const double complex *restrict rows, const double w[GROUP],
                     double complex *restrict sum)
{
    const double w0 = w[0], w1 = w[1], w2 = w[2], w3 = w[3];
    const double w4 = w[4], w5 = w[5], w6 = w[6], w7 = w[7];
    for (size_t i = 0; i < length; i++) {
        const double complex *a = rows + i;
        sum[i] +=
            (w0 * a[0] + w1 * a[length]) + (w2 * a[2 * length] + w3 * a[3 * length]) +
            ((w4 * a[4 * length] + w5 * a[5 * length]) + (w6 * a[6 * length] + w7 * a[7 * length]));
    }
}

/* Sums the panel's sources from `first` to `end` into sum[plane][mode][input]. work holds GROUP
 * rows, then the phases. */
static void spread_chunk(const reference_spectrum *spectrum, const reference_panel *panel,
                         size_t first, size_t end, double complex *work, double complex *sum)
{
    const size_t inputs = (size_t)spectrum->problem->layout.inputs,
                 row = spectrum->modes.count * inputs;
    double complex *phase = work + GROUP * row;
    memset(sum, 0, (size_t)panel->planes * row * sizeof *sum);
    for (; first < end; first += GROUP) {
        double weights[MAX_PLANES][GROUP] = {{0}};
        bool used[MAX_PLANES] = {false};
        for (size_t g = 0; g < GROUP && first + g < end; g++) {
            const reference_point *source = &spectrum->problem->sources.point[first + g];
            double weight[MAX_PLANES];
            reference_plane_weights(&spectrum->sources, panel, source->z, weight);
            for (int plane = 0; plane < panel->planes; plane++) {
                weights[plane][g] = weight[plane];
                used[plane] |= weight[plane] != 0;
            }
            fill_phases(spectrum, source, phase);
            for (size_t k = 0; k < spectrum->modes.count; k++)
                for (size_t c = 0; c < inputs; c++)
                    work[g * row + k * inputs + c] = source->input[c] * conj(phase[k]);
        }
        for (int plane = 0; plane < panel->planes; plane++)
            if (used[plane])
                add_rows(row, work, weights[plane], sum + (size_t)plane * row);
    }
}

se2p_status reference_spread(const reference_spectrum *spectrum)
{
    const reference_options *options = &spectrum->problem->options;
    const reference_panels *panels = &spectrum->sources;
    const size_t row = spectrum->modes.count * (size_t)spectrum->problem->layout.inputs;
    size_t most = 1, chunks = 0;
    for (size_t p = 0; p < panels->count; p++) {
        most = (size_t)panels->panel[p].planes > most ? (size_t)panels->panel[p].planes : most;
        chunks += (panels->panel[p].count + CHUNK - 1) / CHUNK;
    }
    const size_t room = (most + GROUP) * row + phase_room(&spectrum->modes);
    double complex *space = calloc((size_t)options->threads * room, sizeof *space);
    long double complex *total = calloc(most * row, sizeof *total);
    const se2p_status status = space && total ? SE2P_OK : REFERENCE_NO_MEMORY();

    reference_progress progress;
    reference_progress_start(&progress, options, "reference, k-space sources", chunks);
    for (size_t p = 0; p < panels->count && status == SE2P_OK; p++) {
        const reference_panel *panel = &panels->panel[p];
        const size_t size = (size_t)panel->planes * row, end = panel->first + panel->count;
        /* The chunks are added in order, so that the thread count does not change the result. */
#pragma omp parallel for ordered schedule(static, 1) if (panel->count > CHUNK)                     \
    num_threads(options->threads)
        for (size_t first = panel->first; first < end; first += CHUNK) {
            double complex *sum = space + reference_thread_index() * room;
            spread_chunk(spectrum, panel, first, end - first > CHUNK ? first + CHUNK : end,
                         sum + most * row, sum);
#pragma omp ordered
            for (size_t i = 0; i < size; i++)
                total[i] += sum[i];
            reference_progress_step(&progress);
        }
        for (size_t i = 0; i < size; i++) {
            spectrum->input[panel->first_plane * row + i] = (double complex)total[i];
            total[i] = 0;
        }
    }
    reference_progress_finish(&progress);
    free(space);
    free(total);
    return status;
}

/* work holds a row of amplitudes, then the phases. */
static void gather_target(const reference_spectrum *spectrum, const reference_panel *panel,
                          const reference_point *target, double complex *work)
{
    const size_t outputs = (size_t)spectrum->problem->layout.outputs,
                 row = spectrum->modes.count * outputs;
    double complex *amplitude = work, *phase = work + row;
    double weight[MAX_PLANES];
    reference_plane_weights(&spectrum->targets, panel, target->z, weight);
    memset(amplitude, 0, row * sizeof *amplitude);
    for (int plane = 0; plane < panel->planes; plane++) {
        const double complex *output =
            spectrum->output + (panel->first_plane + (size_t)plane) * row;
        if (weight[plane] != 0)
            for (size_t i = 0; i < row; i++)
                amplitude[i] += weight[plane] * output[i];
    }
    fill_phases(spectrum, target, phase);
    for (size_t c = 0; c < outputs; c++) {
        long double sum = 0;
        for (size_t k = 1; k < spectrum->modes.count; k++) {
            const double complex a = amplitude[k * outputs + c];
            sum += creal(a) * creal(phase[k]) - cimag(a) * cimag(phase[k]);
        }
        /* Every mode but k = 0 stands for its mirror image -k too. */
        reference_row(spectrum->problem, target)[c] += 2 * sum + creal(amplitude[c]);
    }
}

se2p_status reference_gather(const reference_spectrum *spectrum)
{
    const reference_options *options = &spectrum->problem->options;
    const reference_panels *panels = &spectrum->targets;
    const size_t room = spectrum->modes.count * (size_t)spectrum->problem->layout.outputs +
                        phase_room(&spectrum->modes);
    double complex *space = calloc((size_t)options->threads * room, sizeof *space);
    if (!space)
        return REFERENCE_NO_MEMORY();
    reference_progress progress;
    reference_progress_start(&progress, options, "reference, k-space targets",
                             panels->points->count);
#pragma omp parallel num_threads(options->threads)
    for (size_t p = 0; p < panels->count; p++) {
        const reference_panel *panel = &panels->panel[p];
#pragma omp for schedule(dynamic, 4) nowait
        for (size_t m = panel->first; m < panel->first + panel->count; m++) {
            gather_target(spectrum, panel, &panels->points->point[m],
                          space + reference_thread_index() * room);
            reference_progress_step(&progress);
        }
    }
    reference_progress_finish(&progress);
    free(space);
    return SE2P_OK;
}
