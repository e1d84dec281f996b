#include "plan/options.h"

#include "far/boundaries.h"
#include "levels/patches.h"
#include "params/methods.h"
#include "support/error.h"

#include <float.h>
#include <string.h>

#define FIELD(NAME) #NAME, offsetof(se2p_options, NAME)
#define BY_HAND(NAME) #NAME, offsetof(se2p_options, by_hand.NAME)
#define RANGE(LEAST, MOST) .least = (LEAST), .most = (MOST)

/* Programs may count on the order, so a new option goes last. */
static const se2p_option OPTIONS[] = {
    {FIELD(method), SE2P_WORD, .words = {"prolate", "paper"}},
    {FIELD(kernel), SE2P_WORD_LIST, .words = {"stokeslet", "rotlet", "stresslet", "rpy"}},
    {FIELD(wall), SE2P_REAL, RANGE(-DBL_MAX, DBL_MAX), .fallback = NAN},
    {FIELD(tol), SE2P_REAL, RANGE(1e-13, 1e-2), .wanted = "a tolerance from 1e-13 to 1e-2",
     .required = true},
    {FIELD(threads), SE2P_WHOLE, RANGE(0, 1024)},
    {BY_HAND(xi), SE2P_REAL, RANGE(DBL_MIN, DBL_MAX)},
    {BY_HAND(rc), SE2P_REAL, RANGE(DBL_MIN, DBL_MAX)},
    {BY_HAND(grid), SE2P_WHOLE, RANGE(1, 1 << 24)},
    {BY_HAND(support), SE2P_WHOLE, RANGE(2, SE2P_MAX_SUPPORT)},
    {BY_HAND(shape), SE2P_REAL, RANGE(0.5, 20)},
    {BY_HAND(oversampling), SE2P_REAL, RANGE(1, 1e6)},
    {BY_HAND(chebyshev), SE2P_WHOLE, RANGE(1, SE2P_MAX_CHEBYSHEV)},
    {BY_HAND(bandwidth), SE2P_REAL, RANGE(2, 56)},
    {BY_HAND(upsampling), SE2P_REAL, RANGE(1, 8)},
    {FIELD(applies), SE2P_REAL, RANGE(1, 1e12), .fallback = 1},
    {BY_HAND(store_near), SE2P_WORD, .words = {"auto", "yes", "no"}},
    {BY_HAND(store_windows), SE2P_WORD, .words = {"auto", "yes", "no"}},
    {BY_HAND(margin), SE2P_REAL, RANGE(0, DBL_MAX), .fallback = -1},
    {FIELD(memory_limit), SE2P_BYTES, RANGE(1, DBL_MAX)},
    {FIELD(fft_planning), SE2P_WORD, .words = {"estimate", "measure"}},
    {FIELD(wisdom), .kind = SE2P_PATH},
    {FIELD(fftw_planner), SE2P_WORD, .words = {"shared", "exclusive"}},
    {FIELD(isa), SE2P_WORD, .words = {"auto", "avx512", "avx2", "portable", "scalar"}},
    {FIELD(dry_run), SE2P_WORD, .words = {"no", "yes"}},
    {FIELD(parts), SE2P_WORD_LIST, .words = {"all", "real", "fourier", "zero", "self"},
     .repeats_harmless = true},
    {FIELD(outputs), SE2P_WORD_LIST, .words = {"velocity", "pressure", "gradient", "vorticity"},
     .repeats_harmless = true},
    {FIELD(levels), SE2P_WHOLE, RANGE(1, SE2P_MOST_LEVELS), .fallback = SE2P_MOST_LEVELS},
    {FIELD(radius), SE2P_REAL, RANGE(DBL_MIN, DBL_MAX), .fallback = NAN},
    {FIELD(target_radius), SE2P_REAL, RANGE(0, DBL_MAX), .fallback = NAN},
    {FIELD(rotation), SE2P_WORD, .words = {"no", "yes"}},
    {FIELD(ceiling), SE2P_REAL, RANGE(-DBL_MAX, DBL_MAX), .fallback = NAN},
    {"flux", offsetof(se2p_options, zero_flux), SE2P_WORD, .words = {"free", "zero"}},
    {FIELD(skew), SE2P_REAL, RANGE(-DBL_MAX, DBL_MAX)},
    {FIELD(sqrt_tol), SE2P_REAL, RANGE(1e-13, 1e-1)},
    {FIELD(sqrt_max_iterations), SE2P_WHOLE, RANGE(1, 5000), .fallback = 500},
    {FIELD(linear), SE2P_WORD, .words = {"no", "yes"}},
    {FIELD(precision), SE2P_WORD, .words = {"auto", "double", "mixed"}},
};

const se2p_option_table se2p_plan_options = {OPTIONS, sizeof OPTIONS / sizeof *OPTIONS};

/* The parameters that only one method has. Those of the free direction need one. */
static const struct {
    const char *name;
    const se2p_method *method;
    bool free_direction;
} OWN_PARAMETERS[] = {
    {"xi", &se2p_paper_method, false},          {"shape", &se2p_paper_method, false},
    {"oversampling", &se2p_paper_method, true}, {"chebyshev", &se2p_paper_method, true},
    {"bandwidth", &se2p_prolate_method, false}, {"upsampling", &se2p_prolate_method, false}};

const char *se2p_option_name(size_t index)
{
    return index < se2p_plan_options.count ? OPTIONS[index].name : NULL;
}

const se2p_method *se2p_options_method(const se2p_options *options)
{
    static const se2p_method *const methods[] = {&se2p_prolate_method, &se2p_paper_method};
    return methods[options->method];
}

se2p_kernel se2p_options_kernel(const se2p_options *options)
{
    const unsigned rpy = 1U << SE2P_SOURCE_KINDS; /* the word after those of the sources */
    if (se2p_word_bits(&options->kernel) & rpy)
        return se2p_make_sphere_kernel(options->rotation, (se2p_radii){0}, (se2p_radii){0});
    return se2p_make_kernel(options->kernel.count, options->kernel.place,
                            se2p_word_bits(&options->outputs));
}

int se2p_options_parts(const se2p_options *options)
{
    const int bits = (int)se2p_word_bits(&options->parts), all = 1;
    return bits & all ? SE2P_ALL_PARTS : bits;
}

const char *se2p_options_isa(const se2p_options *options)
{
    return options->isa > 0 ? se2p_find_option(&se2p_plan_options, "isa")->words[options->isa]
                            : NULL;
}

bool se2p_options_linear(const se2p_options *options)
{
    return options->linear || se2p_options_kernel(options).spheres;
}

bool se2p_options_allow_floats(const se2p_options *options)
{
    return options->precision == SE2P_AUTO_PRECISION ? !se2p_options_linear(options)
                                                     : options->precision == SE2P_MIXED;
}

static se2p_status check_parameters(const se2p_options *options, const se2p_boundary *boundary)
{
    const se2p_method *method = se2p_options_method(options);
    for (size_t i = 0; i < sizeof OWN_PARAMETERS / sizeof *OWN_PARAMETERS; i++) {
        const char *name = OWN_PARAMETERS[i].name;
        if (!se2p_option_is_set(se2p_find_option(&se2p_plan_options, name), options))
            continue;
        if (OWN_PARAMETERS[i].method != method)
            return SE2P_FAIL(SE2P_ERROR_UNSUPPORTED,
                             "%s is a parameter of method %s, not of method %s", name,
                             OWN_PARAMETERS[i].method->name, method->name);
        if (OWN_PARAMETERS[i].free_direction && boundary->wraps)
            return SE2P_FAIL(SE2P_ERROR_UNSUPPORTED, "%s has no meaning with three periods", name);
    }
    const se2p_by_hand *set = &options->by_hand;
    if (set->rc > 0 && set->grid > 0 && set->bandwidth > 0 && set->upsampling > 0)
        return SE2P_FAIL(
            SE2P_ERROR_UNSUPPORTED,
            "any three of rc, grid, bandwidth and upsampling fix the fourth: leave one out");
    return SE2P_OK;
}

/* Null for Stokeslet velocities in a plain cell, and otherwise something more that is asked for. */
static const char *beyond_stokeslet_velocities(const se2p_options *options)
{
    const se2p_kernel kernel = se2p_options_kernel(options);
    if (kernel.spheres)
        return "kernel rpy";
    for (int i = 0; i < kernel.source_count; i++)
        if (kernel.source[i]->id != SE2P_STOKESLET)
            return kernel.source[i]->name;
    for (int i = 0; i < kernel.output_count; i++)
        if (kernel.output[i]->id != SE2P_VELOCITY)
            return kernel.output[i]->name;
    return se2p_options_wall_count(options) > 0 ? "wall" : options->skew != 0 ? "skew" : NULL;
}

static se2p_status check_spheres(const se2p_options *options)
{
    const char *own = !isnan(options->radius)          ? "radius"
                      : !isnan(options->target_radius) ? "target_radius"
                      : options->rotation              ? "rotation"
                                                       : NULL;
    if (!se2p_options_kernel(options).spheres)
        return own ? SE2P_FAIL(SE2P_ERROR_UNSUPPORTED, "%s is an option of kernel rpy alone", own)
                   : SE2P_OK;
    if (options->kernel.count > 1)
        return SE2P_FAIL(
            SE2P_ERROR_UNSUPPORTED,
            "kernel rpy is not offered in one sum with others; for torques set rotation");
    for (int i = 0; i < options->outputs.count; i++)
        if (options->outputs.place[i] != SE2P_VELOCITY)
            return SE2P_FAIL(
                SE2P_ERROR_UNSUPPORTED,
                "the %s is not offered with kernel rpy; it gives velocities, and with "
                "rotation also angular velocities",
                se2p_find_option(&se2p_plan_options, "outputs")->words[options->outputs.place[i]]);
    return SE2P_OK;
}

static se2p_status check_walls(const se2p_options *options, const se2p_cell *cell)
{
    if (!isnan(options->ceiling) && isnan(options->wall))
        return SE2P_FAIL(SE2P_ERROR_UNSUPPORTED,
                         "a ceiling is not offered without a wall under it");
    if (options->ceiling <= options->wall)
        return SE2P_FAIL(SE2P_ERROR_ARGUMENT,
                         "the ceiling at z = %g must be above the wall at z = %g", options->ceiling,
                         options->wall);
    if (options->zero_flux && isnan(options->ceiling))
        return SE2P_FAIL(SE2P_ERROR_UNSUPPORTED,
                         "flux zero is offered only between a wall and a ceiling");
    if (!isnan(options->wall) && cell->axes == 3)
        return SE2P_FAIL(SE2P_ERROR_UNSUPPORTED,
                         "the wall is not offered with three periods; give two");
    return SE2P_OK;
}

se2p_status se2p_options_check(const se2p_options *options, const se2p_cell *cell,
                               const se2p_boundary **boundary)
{
    SE2P_TRY(check_walls(options, cell));
    SE2P_TRY(check_spheres(options));
    const se2p_method *method = se2p_options_method(options);
    const char *special = beyond_stokeslet_velocities(options);
    if (special && !method->general)
        return SE2P_FAIL(SE2P_ERROR_UNSUPPORTED,
                         "the %s is not offered with method %s; use method prolate", special,
                         method->name);
    const se2p_boundary *const by_walls[] = {cell->axes == 3 ? &se2p_periodic_boundary
                                                             : method->free_boundary,
                                             &se2p_wall_boundary, &se2p_channel_boundary};
    *boundary = by_walls[se2p_options_wall_count(options)];
    return check_parameters(options, *boundary);
}

static bool may_differ(const char *name)
{
    static const char *const own[] = {"threads",      "memory_limit", "isa",
                                      "fft_planning", "wisdom",       "fftw_planner"};
    for (size_t i = 0; i < sizeof own / sizeof *own; i++)
        if (strcmp(name, own[i]) == 0)
            return true;
    return false;
}

se2p_status se2p_options_compare(const se2p_options *options, const se2p_cell *cell,
                                 se2p_ranks *ranks)
{
    enum { COUNT = sizeof OPTIONS / sizeof *OPTIONS };
    if (!ranks)
        return SE2P_OK;
    SE2P_TRY(se2p_require_same(ranks, cell->period, 3, "the periods"));
    /* The first option in which the greatest and the least value differ. An unset one is the least.
     */
    double extremes[COUNT][2];
    for (size_t i = 0; i < COUNT; i++) {
        const double value =
            may_differ(OPTIONS[i].name) ? 0 : se2p_option_number(&OPTIONS[i], options);
        extremes[i][0] = isnan(value) ? -INFINITY : value;
        extremes[i][1] = -extremes[i][0];
    }
    se2p_reduce(ranks, extremes, 2 * (size_t)COUNT, SE2P_MAX);
    for (size_t i = 0; i < COUNT; i++)
        if (extremes[i][0] != -extremes[i][1])
            return SE2P_FAIL(SE2P_ERROR_ARGUMENT, "the ranks differ in the option %s",
                             OPTIONS[i].name);
    if (!se2p_options_method(options)->general)
        return SE2P_FAIL(SE2P_ERROR_UNSUPPORTED,
                         "method %s is not offered on several ranks; use method prolate",
                         se2p_options_method(options)->name);
    return SE2P_OK;
}
