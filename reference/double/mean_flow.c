/* The mean flow of sources that lie to one side of a target is linear in z, so two moments of them
 * give it. The moments are held in MPFR: at a target 1e6 periods away, a net force that should be
 * zero would otherwise leave its rounding error times 1e7. */
#include "reference/double/mean_flow.h"

#include <float.h>

enum { MOMENT_BITS = 320 };

/* The sums over some sources of each input, and of z times it. */
typedef struct {
    mpfr_t plain[REFERENCE_MAX_STRENGTHS], times_z[REFERENCE_MAX_STRENGTHS];
} moments;

static void moments_init(moments *sums)
{
    for (int c = 0; c < REFERENCE_MAX_STRENGTHS; c++) {
        mpfr_inits2(MOMENT_BITS, sums->plain[c], sums->times_z[c], (mpfr_ptr)NULL);
        mpfr_set_zero(sums->plain[c], 1);
        mpfr_set_zero(sums->times_z[c], 1);
    }
}

static void moments_clear(moments *sums)
{
    for (int c = 0; c < REFERENCE_MAX_STRENGTHS; c++)
        mpfr_clears(sums->plain[c], sums->times_z[c], (mpfr_ptr)NULL);
}

/* sums += the moments of the panel's sources */
static void add_panel(const reference_problem *problem, const reference_panel *panel, moments *sums)
{
    MPFR_DECL_INIT(z, LDBL_MANT_DIG);
    MPFR_DECL_INIT(input, 53);
    MPFR_DECL_INIT(product, LDBL_MANT_DIG + 53);
    for (size_t n = panel->first; n < panel->first + panel->count; n++) {
        const reference_point *source = &problem->sources.point[n];
        mpfr_set_ld(z, source->z, MPFR_RNDN);
        for (int c = 0; c < problem->layout.inputs; c++) {
            mpfr_set_d(input, source->input[c], MPFR_RNDN);
            mpfr_mul(product, input, z, MPFR_RNDN);
            mpfr_add(sums->plain[c], sums->plain[c], input, MPFR_RNDN);
            mpfr_add(sums->times_z[c], sums->times_z[c], product, MPFR_RNDN);
        }
    }
}

/* The moments of the images of all the sources, with z measured from the wall. */
static void find_images(const reference_problem *problem, const moments *all, moments *images)
{
    int sign[REFERENCE_MAX_STRENGTHS];
    reference_image_signs(&problem->layout, sign);
    for (int c = 0; c < problem->layout.inputs; c++) {
        mpfr_mul_si(images->plain[c], all->plain[c], sign[c], MPFR_RNDN);
        mpfr_mul_d(images->times_z[c], all->plain[c], problem->wall, MPFR_RNDN);
        mpfr_sub(images->times_z[c], images->times_z[c], all->times_z[c], MPFR_RNDN);
        mpfr_mul_si(images->times_z[c], images->times_z[c], sign[c], MPFR_RNDN);
    }
}

/* Adds the mean flow at the height z, in units of -2 pi / A. Each source counts in the moments with
 * the side of it that the target is on. No term has both h and the potential H itself. */
static void add_terms(const reference_terms *terms, const moments *sums, mpfr_srcptr z,
                      mpfr_t *flow)
{
    MPFR_DECL_INIT(value, MOMENT_BITS);
    for (const reference_term *term = terms->term; term < terms->term + terms->count; term++) {
        /* [begin reference-mean-flow] */
        /* The mean of H is -2 pi |r_z| / A, and that of d_z d_z B is twice that. */
        const reference_derivative *d = &terms->derivative[term->derivative];
        const int order = d->order[2] - (d->potential == BIHARMONIC ? 2 : 0);
        if (d->order[0] > 0 || d->order[1] > 0 || order > 1)
            continue;
        if (order == 0)
            mpfr_fms(value, z, sums->plain[term->input], sums->times_z[term->input], MPFR_RNDN);
        else if (term->source_power == 0)
            mpfr_set(value, sums->plain[term->input], MPFR_RNDN);
        else
            mpfr_neg(value, sums->times_z[term->input], MPFR_RNDN); /* an image is at z = -h */
        mpfr_mul_d(value, value, term->factor * (d->potential == BIHARMONIC ? 2 : 1), MPFR_RNDN);
        /* [end reference-mean-flow] */
        if (term->target_power > 0)
            mpfr_mul(value, value, z, MPFR_RNDN);
        mpfr_add(flow[term->output], flow[term->output], value, MPFR_RNDN);
    }
}

static void add_at_target(const reference_problem *problem, const reference_point *target,
                          const moments *signed_sums, const moments *images)
{
    mpfr_t flow[REFERENCE_MAX_COLUMNS];
    for (int c = 0; c < problem->layout.outputs; c++) {
        mpfr_init2(flow[c], MOMENT_BITS);
        mpfr_set_zero(flow[c], 1);
    }
    MPFR_DECL_INIT(z, MOMENT_BITS);
    mpfr_set_ld(z, target->z, MPFR_RNDN);
    add_terms(&problem->terms[GREEN_OPEN], signed_sums, z, flow);
    if (problem->has_wall) {
        mpfr_sub_d(z, z, problem->wall, MPFR_RNDN);
        add_terms(&problem->terms[GREEN_WALL], images, z, flow);
    }
    for (int c = 0; c < problem->layout.outputs; c++) {
        reference_row(problem, target)[c] -=
            2 * PI_LONG / problem->period[0] / problem->period[1] * mpfr_get_ld(flow[c], MPFR_RNDN);
        mpfr_clear(flow[c]);
    }
}

void reference_add_mean_flow(const reference_spectrum *spectrum)
{
    const reference_problem *problem = spectrum->problem;
    const reference_panels *sources = &spectrum->sources, *targets = &spectrum->targets;
    moments signed_sums, images;
    moments_init(&signed_sums);
    moments_init(&images);
    for (size_t p = 0; p < sources->count; p++)
        add_panel(problem, &sources->panel[p], &signed_sums);
    if (problem->has_wall)
        find_images(problem, &signed_sums, &images);
    for (int c = 0; c < problem->layout.inputs; c++) {
        mpfr_neg(signed_sums.plain[c], signed_sums.plain[c], MPFR_RNDN);
        mpfr_neg(signed_sums.times_z[c], signed_sums.times_z[c], MPFR_RNDN);
    }
    /* As the targets rise, each source panel's side goes from -1 to 0, and from 0 to 1. */
    size_t reached = 0, passed = 0;
    for (const reference_panel *to = targets->panel; to < targets->panel + targets->count; to++) {
        while (reached < sources->count && reference_side(to, &sources->panel[reached]) >= 0)
            add_panel(problem, &sources->panel[reached++], &signed_sums);
        while (passed < sources->count && reference_side(to, &sources->panel[passed]) > 0)
            add_panel(problem, &sources->panel[passed++], &signed_sums);
        for (size_t m = to->first; m < to->first + to->count; m++)
            add_at_target(problem, &problem->targets.point[m], &signed_sums, &images);
    }
    moments_clear(&signed_sums);
    moments_clear(&images);
    mpfr_free_cache2(MPFR_FREE_LOCAL_CACHE);
}

void reference_add_mean_force(const reference_problem *problem)
{
    const int *input = problem->layout.first_input, *output = problem->layout.first_output;
    const long double unit = 8 * PI_LONG / reference_area(problem) / problem->period[2];
    for (int axis = X; axis <= Z; axis++) {
        long double force = 0, dipole = 0;
        for (size_t n = 0; n < problem->sources.count; n++) {
            force += problem->sources.point[n].input[input[REFERENCE_STOKESLET] + axis];
            dipole += problem->sources.point[n].input[input[SINK_DIPOLE] + axis];
        }
        for (size_t m = 0; m < problem->targets.count; m++) {
            long double *row = reference_row(problem, &problem->targets.point[m]);
            row[output[REFERENCE_VELOCITY] + axis] += unit * dipole;
            row[output[PRESSURE_SLOPE] + axis] += unit * force;
        }
    }
}
