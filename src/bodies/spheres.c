/* The handle's life, the placing of spheres, and queries. */
#include "bodies/spheres.h"

#include "bodies/weights.h"

#include <limits.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* A typical number of sums in one solve. */
enum { EXPECTED_APPLIES = 12 };

se2p_status se2p_spheres_create(se2p_spheres **spheres, size_t period_count, const double *period,
                                double tol)
{
    SE2P_AS_GUEST;
    if (!spheres)
        return SE2P_FAIL(SE2P_ERROR_ARGUMENT, "the place for the new spheres is a null pointer");
    *spheres = NULL;
    se2p_sphere_options options;
    SE2P_TRY(se2p_default_sphere_options(tol, &options));
    se2p_spheres *created = se2p_allocate_zeroed(1, sizeof *created);
    if (!created)
        return SE2P_ERROR_MEMORY;
    se2p_status status = se2p_plan_create(&created->system.plan, period_count, period, tol);
    if (status == SE2P_OK) /* the densities of the highest modes drive almost no flow */
        status = se2p_plan_set_text(created->system.plan, "linear", "yes");
    if (status == SE2P_OK)
        status = se2p_coarse_create(&created->coarse, period_count, period);
    if (status != SE2P_OK) {
        se2p_spheres_destroy(created);
        return status;
    }
    created->options = options;
    created->layout.cell.axes = (int)period_count;
    memcpy(created->layout.cell.period, period, period_count * sizeof *period);
    *spheres = created;
    return SE2P_OK;
}

void se2p_spheres_destroy(se2p_spheres *spheres)
{
    if (!spheres)
        return;
    se2p_layout_release(&spheres->layout);
    se2p_system_release(&spheres->system);
    se2p_close_release(&spheres->close);
    se2p_coarse_release(&spheres->coarse);
    se2p_gmres_release(&spheres->gmres);
    se2p_buffer_release(&spheres->right_side);
    se2p_buffer_release(&spheres->solution);
    se2p_buffer_release(&spheres->guess);
    se2p_buffer_release(&spheres->given);
    se2p_buffer_release(&spheres->found);
    free(spheres);
}

se2p_status se2p_spheres_set_monitor(se2p_spheres *spheres, se2p_monitor *callback, void *context)
{
    if (!spheres)
        return SE2P_FAIL(SE2P_ERROR_ARGUMENT, "the spheres are a null pointer");
    spheres->monitor = callback;
    spheres->monitor_context = context;
    return SE2P_OK;
}

void se2p_spheres_cancel(se2p_spheres *spheres)
{
    if (!spheres)
        return;
    atomic_fetch_add(&spheres->cancellations, 1);
    se2p_plan_cancel(spheres->system.plan);
    se2p_plan_cancel(spheres->coarse.system.plan);
}

void se2p_spheres_begin_call(se2p_spheres *spheres)
{
    se2p_begin_call(&spheres->system.reporter, &spheres->cancellations);
    spheres->coarse.system.reporter = spheres->system.reporter;
}

se2p_status se2p_spheres_set_background(se2p_spheres *spheres, const char *kind,
                                        const double value[3])
{
    SE2P_AS_GUEST;
    if (!spheres || !kind || !value)
        return SE2P_FAIL(SE2P_ERROR_ARGUMENT, "the spheres, kind or value are a null pointer");
    SE2P_TRY(se2p_background_set(&spheres->background, kind, value));
    spheres->solved = false;
    return SE2P_OK;
}

/* Setting an option makes the plan forget what it could reuse, so only a change is passed on. */
static se2p_status choose_sum_tol(se2p_spheres *spheres)
{
    const se2p_sphere_options *options = &spheres->options;
    const double usual =
        fmin(fmax(options->tol / 10, 1e-13), spheres->narrow ? SE2P_LOOSEST_CLOSE_SUM : 1);
    const double wanted = options->sum_tol > 0 ? options->sum_tol : usual;
    double present = 0;
    SE2P_TRY(se2p_plan_get_number(spheres->system.plan, "tol", &present));
    return wanted == present ? SE2P_OK : se2p_plan_set_number(spheres->system.plan, "tol", wanted);
}

/* A plan without points already refuses what is not offered, and resolves its defaults. */
static se2p_status adopt_options(se2p_spheres *spheres)
{
    se2p_plan *plan = spheres->system.plan;
    const double nowhere[3] = {0};
    double threads = 1;
    SE2P_TRY(se2p_plan_set_points(plan, 0, nowhere));
    SE2P_TRY(se2p_plan_get_number(plan, "threads", &threads));
    spheres->system.threads = (int)threads;
    return se2p_plan_get_number(plan, "memory_limit", &spheres->memory_limit);
}

se2p_status se2p_spheres_bind_plan(se2p_spheres *spheres)
{
    if (spheres->plan_has_mesh)
        return SE2P_OK;
    const se2p_system *system = &spheres->system;
    const double applies = spheres->options.applies;
    if (!spheres->plan_has_hint)
        SE2P_TRY(se2p_plan_set_number(system->plan, "applies",
                                      applies > 0 ? applies : EXPECTED_APPLIES));
    spheres->plan_has_hint = true;
    SE2P_TRY(se2p_plan_set_points(system->plan, system->size / 3, system->points.data));
    spheres->plan_has_mesh = true;
    return SE2P_OK;
}

double se2p_spheres_bytes(const se2p_spheres *spheres)
{
    const size_t points = (size_t)spheres->options.points;
    const double fields = 5; /* points, forces, strengths, right side, solution */
    return (spheres->narrow ? se2p_close_bytes(&spheres->layout, points)
                            : se2p_rule_bytes(points)) +
           fields * 3 * sizeof(double) * (double)spheres->layout.count * (double)points;
}

se2p_status se2p_spheres_check_placed(const se2p_spheres *spheres)
{
    if (!spheres->placed)
        return SE2P_FAIL(SE2P_ERROR_STATE, "place the spheres before solving, and again after "
                                           "setting an option");
    return SE2P_OK;
}

se2p_status se2p_spheres_check_solved(const se2p_spheres *spheres, const char *what)
{
    if (!spheres->solved)
        return SE2P_FAIL(SE2P_ERROR_STATE,
                         "there is no %s before a problem has been solved for the spheres and the "
                         "background flow as they are now",
                         what);
    return SE2P_OK;
}

se2p_status se2p_spheres_check_memory(const se2p_spheres *spheres, double need)
{
    if (need > spheres->memory_limit)
        return SE2P_FAIL(SE2P_ERROR_MEMORY,
                         "the spheres need at least %.1f MiB at %d points each, and memory_limit "
                         "is %.1f MiB",
                         need / 0x1p20, spheres->options.points, spheres->memory_limit / 0x1p20);
    return SE2P_OK;
}

/* The punctured sum stands for the integral only at more than about one mesh spacing. */
static void warn_of_gaps(const se2p_spheres *spheres, char *text, size_t size)
{
    const se2p_layout *layout = &spheres->layout;
    const double spacing = se2p_mesh_spacing((size_t)spheres->options.points);
    size_t narrow = 0, worst = 0;
    double narrowest = spacing;
    for (size_t i = 0; i < layout->count; i++) {
        const se2p_sphere *sphere = se2p_layout_sphere(layout, i);
        const double gap = sphere->gap / sphere->radius;
        narrow += gap < spacing;
        if (gap < narrowest) {
            narrowest = gap;
            worst = i;
        }
    }
    char name[64];
    if (narrow > 0)
        snprintf(text, size,
                 "the gap from sphere %zu to %s is %.4g radii, but the punctured rule with %d "
                 "points resolves only gaps of %.4g radii or more, so the results may be far off "
                 "(%zu of %zu spheres have such a gap); use the corrected rule",
                 worst, se2p_layout_name_neighbour(layout, worst, name, sizeof name), narrowest,
                 spheres->options.points, spacing, narrow, layout->count);
}

/* Only the gravest is told. */
static void warn_of_options(const se2p_sphere_options *options, char *text, size_t size)
{
    if (options->sum_tol > SE2P_LOOSEST_CLOSE_SUM)
        snprintf(text, size,
                 "sum_tol is %g, but narrow gaps need %g or less, so the results may be far off",
                 options->sum_tol, SE2P_LOOSEST_CLOSE_SUM);
    else if (options->points == SE2P_COARSE_POINTS)
        snprintf(
            text, size,
            "with %d points a sphere, narrow gaps give errors of 10 %% or more: use more points",
            options->points);
    else if (options->tol < SE2P_LEAST_CLOSE_RESIDUAL)
        snprintf(text, size, "tol is %g, but with narrow gaps the iteration stops at %g",
                 options->tol, SE2P_LEAST_CLOSE_RESIDUAL);
}

static void write_warning(se2p_spheres *spheres)
{
    char own[SE2P_MESSAGE_SIZE] = "";
    if (spheres->options.rule == SE2P_PUNCTURED)
        warn_of_gaps(spheres, own, sizeof own);
    if (spheres->narrow)
        warn_of_options(&spheres->options, own, sizeof own);
    const char *sums = se2p_plan_warning(spheres->system.plan);
    snprintf(spheres->warning, sizeof spheres->warning, "%s%s%s", own, own[0] && sums ? "; " : "",
             sums ? sums : "");
}

static se2p_status place_points(se2p_spheres *spheres)
{
    const size_t points = (size_t)spheres->options.points;
    const bool corrected = spheres->options.rule == SE2P_CORRECTED;
    spheres->narrow = corrected && se2p_has_narrow_gap(&spheres->layout, points);
    SE2P_TRY(se2p_spheres_check_memory(spheres, se2p_spheres_bytes(spheres)));
    SE2P_TRY(choose_sum_tol(spheres));
    return spheres->narrow
               ? se2p_close_place(&spheres->close, &spheres->system, &spheres->layout, points)
               : se2p_system_place(&spheres->system, &spheres->layout, points, corrected, 0);
}

se2p_status se2p_spheres_place(se2p_spheres *spheres, size_t n, const double *centres,
                               const double *radii)
{
    SE2P_AS_GUEST;
    if (!spheres || (n > 0 && (!centres || !radii)))
        return SE2P_FAIL(SE2P_ERROR_ARGUMENT, "the spheres, centres or radii are a null pointer");
    spheres->placed = spheres->solved = false;
    spheres->plan_has_mesh = spheres->coarse_has_mesh = false;
    se2p_spheres_begin_call(spheres);
    const se2p_sphere_options *options = &spheres->options;
    const size_t most = INT_MAX / (3 * options->points);
    if (n > most)
        return SE2P_FAIL(SE2P_ERROR_ARGUMENT,
                         "%zu spheres are too many: the limit is %zu at %d "
                         "points each",
                         n, most, options->points);
    if (spheres->memory_limit == 0)
        SE2P_TRY(adopt_options(spheres));
    SE2P_TRY(se2p_layout_place(&spheres->layout, n, centres, radii));
    SE2P_TRY(place_points(spheres));
    SE2P_TRY(se2p_check_cancelled(&spheres->system.reporter));
    SE2P_TRY(se2p_spheres_bind_plan(spheres));
    write_warning(spheres);
    spheres->placed = true;
    return SE2P_OK;
}

se2p_status se2p_spheres_get_number(const se2p_spheres *spheres, const char *name, double *value)
{
    SE2P_AS_GUEST;
    if (!spheres || !name || !value)
        return SE2P_FAIL(SE2P_ERROR_ARGUMENT, "the spheres, name or value are a null pointer");
    if (strcmp(name, "spheres") == 0)
        SE2P_TRY(se2p_spheres_check_placed(spheres));
    const struct {
        const char *name;
        double value;
    } quantities[] = {{"iterations", (double)spheres->gmres.iterations},
                      {"coarse_iterations", (double)spheres->coarse.iterations},
                      {"residual", spheres->gmres.residual},
                      {"solve_seconds", spheres->solve_seconds},
                      {"contacts", spheres->placed && spheres->narrow
                                       ? (double)spheres->close.contacts.count
                                       : 0},
                      {"spheres", (double)spheres->system.count},
                      {"points", (double)spheres->options.points},
                      {"viscosity", spheres->options.viscosity},
                      {"tol", spheres->options.tol}};
    for (size_t i = 0; i < sizeof quantities / sizeof *quantities; i++)
        if (strcmp(name, quantities[i].name) == 0) {
            *value = quantities[i].value;
            return SE2P_OK;
        }
    return se2p_plan_get_number(spheres->system.plan, strcmp(name, "sum_tol") == 0 ? "tol" : name,
                                value);
}

const char *se2p_spheres_warning(const se2p_spheres *spheres)
{
    return spheres && spheres->placed && spheres->warning[0] ? spheres->warning : NULL;
}
