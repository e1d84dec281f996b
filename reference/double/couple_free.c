/* From plane to plane when z is free. A profile is the mode k of the far part of H or B, or one of
 * its derivatives in z, as a function of the distance z between the planes. */
#include "reference/double/couple.h"
#include "reference/progress.h"

typedef struct {
    double of[POTENTIALS][ORDERS];
} profiles;

/* The inputs are taken in threes. A bit for each three that some term multiplies by that profile
 * and that power of the source's height. */
typedef struct {
    unsigned of[2][POTENTIALS][ORDERS];
} needs;

/* What the modes share at one distance. */
typedef struct {
    double z, reach;
    reference_gaussian at; /* at xi |z| */
    double bell[ORDERS];   /* at.bell and its derivatives in z */
} distance;

static distance distance_of(const reference_problem *problem, double z)
{
    const double xi = problem->options.xi;
    distance d = {z,
                  reference_reach(xi, z, DECAY),
                  reference_gaussian_at(problem->gaussian, xi * fabs(z)),
                  {0}};
    d.bell[0] = d.at.bell;
    for (int n = 0; n + 1 < ORDERS; n++)
        d.bell[n + 1] = -2 * xi * xi * (z * d.bell[n] + (n > 0 ? n * d.bell[n - 1] : 0));
    return d;
}

/* The mode k = 0, without the part -2 pi side z / A of H: that grows with the distance, and is
 * summed exactly as the mean flow. */
static profiles zero_profiles(const reference_problem *problem, const distance *d, int side)
{
    const double xi = problem->options.xi, z = d->z, bell = d->at.bell;
    const double unit = -2 * M_PI / (problem->period[0] * problem->period[1]);
    const double step =
        side != 0 ? -side * (d->at.node + d->at.rise) : copysign(1 - d->at.node - d->at.rise, z);
    profiles p = {
        {[HARMONIC] = {unit * (z * step + bell / (4 * xi)), unit * (step + xi * z * bell / 2)}}};
    for (int n = 2; n < ORDERS; n++) {
        p.of[HARMONIC][n] = unit * (xi * d->bell[n - 2] - d->bell[n] / (4 * xi));
        p.of[BIHARMONIC][n] = 2 * p.of[HARMONIC][n - 2];
    }
    return p;
}

/* screen is exp(-k^2 / 4 xi^2). Within the reach, k |z| < DECAY, so exp(k |z|) cannot overflow. */
static profiles mode_profiles(const reference_problem *problem, const distance *d, double k,
                              double screen)
{
    const double xi = problem->options.xi, z = d->z;
    const double unit = M_PI / (problem->period[0] * problem->period[1]);
    /* [begin reference-double-profiles] */
    const double a = k / (2 * xi), b = xi * fabs(z), growth = exp(k * fabs(z));
    const double tail = reference_erfc(problem->gaussian, fabs(a - b));
    const double theta_plus = reference_erfc(problem->gaussian, a + b) * growth;
    const double theta_minus = (a > b ? tail : 2 - tail) / growth;
    const double sum = theta_minus + theta_plus, difference = copysign(theta_minus - theta_plus, z);

    /* W is the mode of erf(xi r) / r. screen * bell is the paper's lambda, times 2 / sqrt(pi). */
    double W[ORDERS] = {sum / k, -difference};
    for (int n = 2; n < ORDERS; n++)
        W[n] = k * k * W[n - 2] - 2 * xi * screen * d->bell[n - 2];
    profiles p;
    for (int n = 0; n < ORDERS; n++)
        p.of[HARMONIC][n] = unit * (W[n] + screen / (2 * xi) * d->bell[n]);
    p.of[BIHARMONIC][0] = -unit / (k * k) * (W[0] + screen * d->bell[0] / xi - z * W[1]);
    for (int n = 1; n < ORDERS; n++)
        p.of[BIHARMONIC][n] = unit * (z * W[n - 1] + (n > 1 ? (n - 1) * W[n - 2] : 0));
    /* [end reference-double-profiles] */
    return p;
}

/* A source panel and a target plane. */
typedef struct {
    const reference_spectrum *spectrum;
    const reference_panel *panel;
    const needs *needed;
    double target_height[2], source_height[2][MAX_PLANES]; /* to the powers 0 and 1 */
    profiles profile[MAX_PLANES];                          /* of the current mode */
} coupling;

/* sum[input] = the sum over the panel's planes of h^power * profile * amplitude */
static void sum_planes(const coupling *pair, size_t index, int power, int potential, int order,
                       double complex *sum)
{
    const reference_spectrum *spectrum = pair->spectrum;
    const size_t inputs = (size_t)spectrum->problem->layout.inputs;
    const size_t row = spectrum->modes.count * inputs;
    const double complex *input = spectrum->input + pair->panel->first_plane * row + index * inputs;
    for (unsigned left = pair->needed->of[power][potential][order]; left != 0; left >>= 1) {
        if (left & 1) {
            double complex s0 = 0, s1 = 0, s2 = 0;
            for (int plane = 0; plane < pair->panel->planes; plane++) {
                const double factor =
                    pair->source_height[power][plane] * pair->profile[plane].of[potential][order];
                const double complex *amplitude = input + (size_t)plane * row;
                s0 += factor * amplitude[0];
                s1 += factor * amplitude[1];
                s2 += factor * amplitude[2];
            }
            sum[0] = s0, sum[1] = s1, sum[2] = s2;
        }
        input += 3;
        sum += 3;
    }
}

/* Adds to output the mode `index` of the source panel. */
static void add_mode(const coupling *pair, size_t index, double complex *output)
{
    const reference_spectrum *spectrum = pair->spectrum;
    const reference_terms *terms = spectrum->terms;
    double complex summed[2][POTENTIALS][ORDERS][REFERENCE_MAX_STRENGTHS];
    for (int power = 0; power < 2; power++)
        for (int potential = 0; potential < POTENTIALS; potential++)
            for (int order = 0; order < terms->orders; order++)
                if (pair->needed->of[power][potential][order])
                    sum_planes(pair, index, power, potential, order,
                               summed[power][potential][order]);

    /* d/dx and d/dy are the factors i kx and i ky. An odd i is applied last. */
    const reference_mode *mode = &spectrum->modes.mode[index];
    long double k[2];
    reference_wave_vector(spectrum->problem, mode->m, mode->n, k);
    const double kx = (double)k[0], ky = (double)k[1];
    double x_power[ORDERS] = {1}, y_power[ORDERS] = {1};
    for (int n = 1; n < ORDERS; n++) {
        x_power[n] = kx * x_power[n - 1];
        y_power[n] = ky * y_power[n - 1];
    }
    double complex even_odd[2][REFERENCE_MAX_COLUMNS] = {{0}};
    for (const reference_term *term = terms->term; term < terms->term + terms->count; term++) {
        const reference_derivative *d = &terms->derivative[term->derivative];
        const int turns = d->order[0] + d->order[1];
        const double factor = (turns & 2 ? -term->factor : term->factor) * x_power[d->order[0]] *
                              y_power[d->order[1]] * pair->target_height[term->target_power];
        even_odd[turns & 1][term->output] +=
            factor * summed[term->source_power][d->potential][d->order[2]][term->input];
    }
    for (int c = 0; c < spectrum->problem->layout.outputs; c++)
        output[c] += even_odd[0][c] + I * even_odd[1][c];
}

/* Adds one source panel to the amplitudes of the target plane at the height z. */
static void add_panel(const reference_spectrum *spectrum, const reference_panel *panel,
                      long double z, int side, const needs *needed, double complex *output)
{
    const reference_problem *problem = spectrum->problem;
    const reference_modes *modes = &spectrum->modes;
    const double xi = problem->options.xi;
    coupling pair = {spectrum, panel, needed, .target_height = {1, (double)z}};
    distance distances[MAX_PLANES] = {0};
    double reach = 0;
    for (int plane = 0; plane < panel->planes; plane++) {
        const long double height = spectrum->sources.height[panel->first_plane + (size_t)plane];
        distances[plane] = distance_of(problem, (double)(z - height));
        reach = fmax(reach, distances[plane].reach);
        pair.source_height[0][plane] = 1;
        pair.source_height[1][plane] = (double)-height;
        pair.profile[plane] = zero_profiles(problem, &distances[plane], side);
    }
    if (problem->options.parts & REFERENCE_ZERO)
        add_mode(&pair, 0, output);

    for (size_t index = 1; index < modes->count; index++) {
        const double square = modes->mode[index].square;
        if (square != modes->mode[index - 1].square) {
            const double k = (double)(2 * PI_LONG * sqrtl(square) / problem->period[0]);
            if (k > reach)
                break;
            const double screen = exp(-k * k / (4 * xi * xi));
            for (int plane = 0; plane < panel->planes; plane++)
                pair.profile[plane] = k <= distances[plane].reach
                                          ? mode_profiles(problem, &distances[plane], k, screen)
                                          : (profiles){0};
        }
        add_mode(&pair, index, output + index * (size_t)problem->layout.outputs);
    }
}

static needs needs_of(const reference_terms *terms)
{
    needs needed = {0};
    for (const reference_term *term = terms->term; term < terms->term + terms->count; term++) {
        const reference_derivative *d = &terms->derivative[term->derivative];
        needed.of[term->source_power][d->potential][d->order[2]] |= 1U << term->input / 3;
    }
    return needed;
}

void reference_couple_free(const reference_spectrum *spectrum)
{
    const reference_problem *problem = spectrum->problem;
    const reference_panels *sources = &spectrum->sources, *targets = &spectrum->targets;
    const size_t row = spectrum->modes.count * (size_t)spectrum->problem->layout.outputs;
    const double lowest_k = 2 * M_PI / fmax(problem->period[0], problem->period[1]);
    const double range = fmax(DECAY / lowest_k, sqrt(DECAY) / problem->options.xi);
    const needs needed = needs_of(spectrum->terms);

    reference_progress progress;
    reference_progress_start(&progress, &problem->options, "reference, k-space modes",
                             targets->plane_count);
#pragma omp parallel num_threads(problem->options.threads)
    for (const reference_panel *to = targets->panel; to < targets->panel + targets->count; to++) {
#pragma omp for schedule(dynamic) nowait
        for (size_t plane = to->first_plane; plane < to->first_plane + (size_t)to->planes;
             plane++) {
            const long double z = targets->height[plane];
            for (size_t p = 0; p < sources->count; p++) {
                const reference_panel *from = &sources->panel[p];
                if (z - from->high <= range && from->low - z <= range)
                    add_panel(spectrum, from, z, reference_side(to, from), &needed,
                              spectrum->output + plane * row);
            }
            reference_progress_step(&progress);
        }
    }
    reference_progress_finish(&progress);
}
