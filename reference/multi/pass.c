#include "reference/multi/pass.h"

#include "reference/message.h"
#include "reference/multi/channel.h"
#include "reference/multi/fourier.h"
#include "reference/multi/real.h"
#include "reference/progress.h"

#include <limits.h>
#include <math.h>

/* A target's sums so far: its row of the result, and its sizes by the order of the output. */
typedef struct {
    size_t index;
    mpfr_ptr row, size;
} target_sum;

static number height_above(const reference_exact *system, mpq_srcptr point, reference_mirror mirror)
{
    mpq_t height;
    mpq_init(height);
    reference_exact_height(system, point, mirror, height);
    number rounded = rational(height);
    mpq_clear(height);
    return rounded;
}

/* Without its inputs. exact_r is room for the displacement. */
static reference_pair pair_of(const reference_pass *pass, const reference_terms *terms,
                              size_t target, size_t source, reference_mirror mirror,
                              mpq_ptr exact_r)
{
    const reference_exact *system = pass->system;
    reference_pair pair = {.pass = pass,
                           .terms = &terms[mirror == MIRROR_NONE ? GREEN_OPEN : GREEN_WALL],
                           .mirror = mirror,
                           .skew = rational(system->skew),
                           .exact_r = exact_r,
                           .z = height_above(system, &system->targets[3 * target], mirror),
                           .h = height_above(system, &system->sources[3 * source], mirror),
                           .a = &system->target_radii[target],
                           .b = &system->source_radii[source],
                           .row = reference_zeros((size_t)system->points.outputs)};
    pair.xi = mpq_sgn(system->xi) > 0 ? rational(system->xi) : constant(pass->options.xi);
    reference_exact_displacement(system, target, source, mirror, exact_r);
    for (int axis = 0; axis < 3; axis++) {
        pair.period[axis] = rational(&system->period[axis]);
        pair.r[axis] = rational(&exact_r[axis]);
    }
    pair.area = mul(pair.period[0], pair.period[1]);
    pair.value = reference_zeros((size_t)pair.terms->derivatives);
    return pair;
}

/* Fills in one kernel's inputs from its strength, and returns a bound on that. */
static number kernel_inputs(reference_kernel kernel, mpq_srcptr strength, number *input)
{
    const size_t width = reference_strength_width(kernel);
    number s[6] = {0}, norm[2] = {constant(0), constant(width == 6 ? 0 : 1)};
    for (size_t c = 0; c < width; c++) {
        input[c] = s[c] = rational(&strength[c]);
        norm[c / 3] = add(norm[c / 3], unary(mpfr_abs, s[c]));
    }
    for (int c = 0; c < 6 && kernel == REFERENCE_STRESSLET; c++) {
        const int l = reference_stresslet_pairs[c][0], m = reference_stresslet_pairs[c][1];
        input[c] = times(0.5, add(mul(s[l], s[3 + m]), mul(s[m], s[3 + l])));
    }
    return mul(norm[0], norm[1]);
}

/* Fills in a source's inputs, and returns the force that bounds them at that inverse length. */
static number source_inputs(const reference_exact *system, size_t source, number inverse,
                            number *input)
{
    mpq_srcptr strengths = &system->strengths[(size_t)system->layout.inputs * source];
    mpfr_ptr force = reference_zeros(1);
    for (reference_kernel kernel = 0; kernel <= REFERENCE_STRESSLET; kernel++) {
        const int first = system->points.first_input[kernel];
        if (first != ABSENT) {
            number bound = kernel_inputs(kernel, strengths + first, input + first);
            accumulate(force, reference_kernel_order(kernel) ? mul(bound, inverse) : bound);
        }
    }
    if (!reference_sums_spheres(&system->points))
        return force;
    number damping = rational(&system->source_damping[source]);
    number faxen = quo(square(rational(&system->source_radii[source])), constant(6));
    for (int c = 0; c < system->layout.inputs; c++)
        input[c] = mul(damping, input[c]);
    for (int c = 0; c < 3; c++)
        input[system->points.first_input[SINK_DIPOLE] + c] = mul(faxen, input[c]);
    return mul(damping, force);
}

static number squared_distance(const reference_pair *pair)
{
    return add(add(square(pair->r[0]), square(pair->r[1])), square(pair->r[2]));
}

/* The largest inverse length in the pair's terms. A derivative multiplies them by about this. */
static number inverse_length(const reference_pair *pair)
{
    const double *period = pair->pass->system->rough_period;
    const double shortest = fmin(period[2] > 0 ? period[2] : period[0], fmin(period[0], period[1]));
    number inverse =
        constant(pair->pass->options.xi + 1 / shortest + 1 / pair->pass->system->rough_height);
    number r2 = squared_distance(pair);
    if (reference_may_overlap(pair))
        r2 = binary(mpfr_max, r2, square(add(rational(pair->a), rational(pair->b))));
    return mpfr_zero_p(r2) ? inverse : add(inverse, unary(mpfr_rec_sqrt, r2));
}

/* A bound, to a modest factor, on the terms of a unit force's velocity: that inverse length, plus
 * the size of the mean flow and of the longest modes, times what Faxen's laws add. */
static number term_size(const reference_pair *pair, number inverse)
{
    const double *period = pair->pass->system->rough_period, xi = pair->pass->options.xi;
    const double lz = period[2] > 0 ? period[2] : period[0];
    const double span =
        (period[0] + period[1] + lz + 1 / xi) * (period[2] > 0 ? 1 + 1 / (xi * lz) : 1);
    const double height = pair->pass->system->has_ceiling ? pair->pass->system->rough_height : 0;
    number size =
        add(inverse, quo(add(root(squared_distance(pair)), constant(span + height)), pair->area));
    size = mul(size, add(constant(1), square(mul(rational(pair->a), inverse))));
    return mul(size, add(constant(1), square(mul(rational(pair->b), inverse))));
}

static void add_parts(const reference_pair *pair)
{
    const unsigned parts = pair->pass->options.parts;
    const bool with_channel = pair->pass->system->has_ceiling && pair->mirror == MIRROR_NONE;
    if (parts & REFERENCE_REAL)
        reference_pair_real(pair);
    if (parts & REFERENCE_SELF)
        reference_pair_self(pair);
    if (parts & REFERENCE_ZERO && with_channel)
        reference_pair_channel_mean(pair);
    if (parts & REFERENCE_FOURIER && with_channel)
        reference_pair_remainder(pair);
    if (parts & REFERENCE_ZERO)
        (mpfr_zero_p(pair->period[2]) ? reference_pair_zero : reference_pair_mean_force)(pair);
    if (parts & REFERENCE_FOURIER)
        reference_pair_fourier(pair);
}

static void apply_terms(const reference_pair *pair)
{
    const reference_terms *terms = pair->terms;
    for (const reference_term *term = terms->term; term < terms->term + terms->count; term++) {
        const size_t top = reference_stack_top();
        number value =
            mul(times(term->factor, &pair->value[term->derivative]), pair->input[term->input]);
        value = term->target_power ? mul(pair->z, value) : value;
        accumulate(&pair->row[term->output], term->source_power ? mul(pair->h, value) : value);
        reference_stack_return(top);
    }
}

/* The ceiling's image is mirrored twice, so it is the negated source, and its flow is upside down.
 */
static void add_source(const reference_pass *pass, const reference_terms *terms,
                       reference_mirror mirror, size_t source, const target_sum *sum)
{
    const size_t top = reference_stack_top();
    const reference_layout *layout = &pass->system->points;
    MP_RAT r[3];
    mpq_inits(&r[0], &r[1], &r[2], NULL);
    reference_pair pair = pair_of(pass, terms, sum->index, source, mirror, r);
    number inverse = inverse_length(&pair);
    number size =
        mul(source_inputs(pass->system, source, inverse, pair.input), term_size(&pair, inverse));
    accumulate(&sum->size[0], size);
    accumulate(&sum->size[1], mul(size, inverse));
    int sign[REFERENCE_MAX_STRENGTHS];
    reference_image_signs(layout, sign);
    for (int c = 0; c < layout->inputs && mirror != MIRROR_NONE; c++)
        pair.input[c] = times(mirror == MIRROR_WALL ? sign[c] : -1, pair.input[c]);
    if (!mpfr_zero_p(size))
        add_parts(&pair);
    apply_terms(&pair);
    reference_operator outputs[REFERENCE_MAX_COLUMNS];
    reference_target_operators(layout, outputs);
    for (int c = 0; c < layout->outputs; c++)
        accumulate(&sum->row[c], times(mirror == MIRROR_CEILING ? reference_parity(&outputs[c]) : 1,
                                       &pair.row[c]));
    mpq_clears(&r[0], &r[1], &r[2], NULL);
    reference_stack_return(top);
}

/* Faxen's laws: a sphere moves at u + a^2 grad p / 6, and turns at half the vorticity. */
static void apply_faxen(const reference_exact *system, const target_sum *sum)
{
    const int *first = system->points.first_output;
    number damping = rational(&system->target_damping[sum->index]);
    number faxen = quo(square(rational(&system->target_radii[sum->index])), constant(6));
    for (int c = 0; c < system->layout.outputs; c++) {
        number value = c < 3 ? add(&sum->row[c], mul(faxen, &sum->row[first[PRESSURE_SLOPE] + c]))
                             : times(0.5, &sum->row[c]);
        assign(&sum->row[c], mul(damping, value));
    }
    for (int order = 0; order < 2; order++)
        assign(&sum->size[order], mul(damping, &sum->size[order]));
}

static void sum_target(const reference_pass *pass, const reference_terms *terms, size_t index,
                       reference_progress *progress, reference_target *target, mpfr_t *u)
{
    const reference_exact *system = pass->system;
    const size_t top = reference_stack_top(), width = (size_t)system->layout.outputs;
    const target_sum sum = {index, reference_zeros((size_t)system->points.outputs),
                            reference_zeros(2)};
    for (size_t source = 0; source < system->source_count; source++) {
        add_source(pass, terms, MIRROR_NONE, source, &sum);
        if (system->has_wall)
            add_source(pass, terms, MIRROR_WALL, source, &sum);
        if (system->has_ceiling)
            add_source(pass, terms, MIRROR_CEILING, source, &sum);
        reference_progress_step(progress);
    }
    if (reference_sums_spheres(&system->points))
        apply_faxen(system, &sum);
    for (int order = 0; order < 2; order++)
        target->size[order] = mpfr_zero_p(sum.size) ? LONG_MIN : mpfr_get_exp(&sum.size[order]);
    for (size_t c = 0; c < width; c++) {
        mpfr_set_prec(u[width * index + c], pass->bits);
        assign(u[width * index + c], &sum.row[c]);
    }
    reference_stack_return(top);
}

se2p_status reference_run_pass(const reference_pass *pass, const char *stage,
                               reference_target *targets, mpfr_t *u)
{
    reference_terms terms[GREEN_WALL + 1];
    reference_list_terms(&pass->system->points, GREEN_OPEN, &terms[GREEN_OPEN]);
    if (pass->system->has_wall)
        reference_list_terms(&pass->system->points, GREEN_WALL, &terms[GREEN_WALL]);
    size_t pending = 0;
    for (size_t m = 0; m < pass->system->target_count; m++)
        pending += targets[m].pending;
    reference_progress progress;
    reference_progress_start(&progress, &pass->options, stage,
                             pending * pass->system->source_count);
    int failures = 0;
    /* An MPFR built without thread-local storage shares its caches and flags between threads. */
#pragma omp parallel reduction(+ : failures) if (mpfr_buildopt_tls_p()) num_threads(pass->options.threads)
    {
        const bool ready = reference_stack_open(pass->bits, reference_fourier_room(pass));
#pragma omp for schedule(dynamic)
        for (size_t m = 0; m < pass->system->target_count; m++)
            if (ready && targets[m].pending)
                sum_target(pass, terms, m, &progress, &targets[m], u);
        failures += !reference_stack_close() || !ready;
    }
    reference_progress_finish(&progress);
    return failures == 0 ? SE2P_OK : REFERENCE_NO_MEMORY();
}
