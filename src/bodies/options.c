/* The options of the spheres, and those that pass through to their plans. */
#include "bodies/spheres.h"

#include "bodies/weights.h"
#include "support/number.h"

#include <math.h>
#include <string.h>

static bool is_icosphere(int points)
{
    return se2p_icosphere_level((size_t)points) >= 0;
}

#define FIELD(NAME) #NAME, offsetof(se2p_sphere_options, NAME)

static const se2p_option OPTIONS[] = {
    {FIELD(tol), SE2P_REAL, .least = 1e-12, .most = 1e-2,
     .wanted = "a relative residual from 1e-12 to 1e-2"},
    {FIELD(sum_tol), SE2P_REAL, .least = 1e-13, .most = 1e-2, .wanted = "from 1e-13 to 1e-2"},
    {FIELD(viscosity), SE2P_REAL, .least = 1e-100, .most = 1e100, .fallback = 1,
     .wanted = "positive, from 1e-100 to 1e100"},
    {FIELD(max_iterations), SE2P_WHOLE, .least = 1, .most = 1e9, .fallback = 300,
     .wanted = "a whole number from 1 to 1e9"},
    {FIELD(points), SE2P_WHOLE, .least = 1, .most = SE2P_MAX_SPHERE_POINTS, .fallback = 162,
     .wanted = "12, 42, 162, 642 or 2562", .allows = is_icosphere},
    {FIELD(coarse), SE2P_WORD, .words = {"auto", "yes", "no"}},
    {FIELD(rule), SE2P_WORD, .words = {"corrected", "punctured"}},
};
static const se2p_option_table TABLE = {OPTIONS, sizeof OPTIONS / sizeof *OPTIONS};

se2p_status se2p_default_sphere_options(double tol, se2p_sphere_options *options)
{
    *options = (se2p_sphere_options){.tol_at_creation = tol};
    se2p_default_options(&TABLE, options);
    return se2p_set_option(se2p_find_option(&TABLE, "tol"), (se2p_value){.number = tol}, options);
}

static bool is(const char *text, const char *word)
{
    return text && strcmp(text, word) == 0;
}

static se2p_status set_in_plan(se2p_plan *plan, const char *name, se2p_value value)
{
    return value.text ? se2p_plan_set_text(plan, name, value.text)
                      : se2p_plan_set_number(plan, name, value.number);
}

/* The list ends with a null. */
static bool is_among(const char *name, const char *const *list)
{
    while (*list && !is(name, *list))
        list++;
    return *list != NULL;
}

static se2p_status check_offered(const char *name, se2p_value value)
{
    static const char *const of_rpy[] = {"radius",   "target_radius",       "rotation",
                                         "sqrt_tol", "sqrt_max_iterations", NULL};
    if (is_among(name, of_rpy))
        return SE2P_FAIL(SE2P_ERROR_UNSUPPORTED,
                         "%s cannot be set for rigid spheres: it is an option of kernel rpy", name);
    if ((is(name, "kernel") && !is(value.text, "stokeslet") && !is(value.text, "auto")) ||
        (is(name, "outputs") && !is(value.text, "velocity") && !is(value.text, "auto")) ||
        is(name, "parts") || is(name, "linear") || is(name, "dry_run"))
        return SE2P_FAIL(SE2P_ERROR_UNSUPPORTED,
                         "%s cannot be set for spheres: they need the whole Stokeslet sum", name);
    return SE2P_OK;
}

/* The plan has accepted the value, so NaN stands for "auto". */
static void note_geometry(se2p_layout *layout, const char *name, double value)
{
    if (is(name, "wall")) {
        layout->has_wall = !isnan(value);
        layout->wall = value;
    } else if (is(name, "ceiling")) {
        layout->has_ceiling = !isnan(value);
        layout->ceiling = value;
    } else if (is(name, "skew")) {
        layout->cell.skew = isnan(value) ? 0 : remainder(value, layout->cell.period[0]);
    }
}

/* The coarse plan shares the geometry and the resources, but chooses its own parameters. */
static se2p_status pass_to_plans(se2p_spheres *spheres, const char *name, se2p_value value)
{
    static const char *const shared[] = {"wall", "ceiling",      "flux",         "skew", "threads",
                                         "isa",  "memory_limit", "fftw_planner", NULL};
    SE2P_TRY(check_offered(name, value));
    SE2P_TRY(set_in_plan(spheres->system.plan, name, value));
    if (is_among(name, shared))
        SE2P_TRY(set_in_plan(spheres->coarse.system.plan, name, value));
    note_geometry(&spheres->layout, name, value.number);
    if (is(name, "applies"))
        spheres->options.applies = isnan(value.number) ? 0 : value.number;
    return SE2P_OK;
}

static se2p_status store(se2p_spheres *spheres, const char *name, se2p_value value)
{
    const se2p_option *option = se2p_find_option(&TABLE, name);
    if (!option)
        return pass_to_plans(spheres, name, value);
    if (is(name, "tol") && is(value.text, "auto"))
        value = (se2p_value){.number = spheres->options.tol_at_creation};
    return se2p_set_option(option, value, &spheres->options);
}

static se2p_status set_option(se2p_spheres *spheres, const char *name, se2p_value value)
{
    SE2P_AS_GUEST;
    if (!spheres || !name)
        return SE2P_FAIL(SE2P_ERROR_ARGUMENT, "the spheres or the name are a null pointer");
    SE2P_TRY(store(spheres, name, value));
    spheres->placed = spheres->solved = false;
    if (is(name, "skew")) /* it may change with every step, and the plan keeps what it can reuse */
        return SE2P_OK;
    spheres->plan_has_hint = false;
    spheres->memory_limit = 0;
    return SE2P_OK;
}

se2p_status se2p_spheres_set_text(se2p_spheres *spheres, const char *name, const char *value)
{
    SE2P_AS_GUEST;
    if (!value)
        return SE2P_FAIL(SE2P_ERROR_ARGUMENT, "the value is a null pointer");
    double number = NAN;
    const bool numeric = se2p_parse_number(value, &number);
    return set_option(spheres, name, (se2p_value){value, numeric ? number : NAN});
}

se2p_status se2p_spheres_set_number(se2p_spheres *spheres, const char *name, double value)
{
    return set_option(spheres, name, (se2p_value){NULL, value});
}
