#include "tests/library/plans.h"

#include "support/error.h" /* for SE2P_TRY */

se2p_status test_set_options(se2p_plan *plan, const char *options)
{
    char name[64], value[64];
    for (int length = 0; sscanf(options, " %63[^=]=%63s%n", name, value, &length) == 2;
         options += length)
        SE2P_TRY(se2p_plan_set_text(plan, name, value));
    return SE2P_OK;
}

/* Sets the option if the radii are all equal, and otherwise leaves their count in *own. */
static se2p_status set_equal_radii(se2p_plan *plan, const char *option, size_t count,
                                   const double *radii, size_t *own)
{
    *own = 0;
    if (!radii || count == 0)
        return SE2P_OK;
    for (size_t n = 1; n < count; n++)
        *own = radii[n] == radii[0] ? *own : count;
    return *own > 0 ? SE2P_OK : se2p_plan_set_number(plan, option, radii[0]);
}

static se2p_status set_spheres(se2p_plan *plan, const reference_system *system)
{
    if (system->rotation)
        SE2P_TRY(se2p_plan_set_text(plan, "rotation", "yes"));
    size_t sources, targets;
    SE2P_TRY(set_equal_radii(plan, "radius", system->source_count, system->source_radii, &sources));
    SE2P_TRY(set_equal_radii(plan, "target_radius", system->targets ? system->target_count : 0,
                             system->target_radii, &targets));
    if (sources + targets == 0)
        return SE2P_OK;
    return se2p_plan_set_radii(plan, sources, system->source_radii, targets, system->target_radii);
}

static se2p_status set_geometry(se2p_plan *plan, const reference_system *system)
{
    if (system->has_wall)
        SE2P_TRY(se2p_plan_set_number(plan, "wall", system->wall));
    if (system->has_ceiling)
        SE2P_TRY(se2p_plan_set_number(plan, "ceiling", system->ceiling));
    if (system->zero_flux)
        SE2P_TRY(se2p_plan_set_text(plan, "flux", "zero"));
    return se2p_plan_set_number(plan, "skew", system->skew);
}

se2p_status test_describe_system(se2p_plan *plan, const reference_system *system,
                                 const char *options)
{
    char list[TEST_LIST_SIZE];
    test_list_kernels(system, list);
    SE2P_TRY(se2p_plan_set_text(plan, "kernel", list));
    test_list_outputs(system, list);
    SE2P_TRY(se2p_plan_set_text(plan, "outputs", list));
    SE2P_TRY(set_geometry(plan, system));
    SE2P_TRY(set_spheres(plan, system));
    return test_set_options(plan, options);
}

se2p_status test_create_plan(const reference_system *system, double tol, const char *options,
                             se2p_plan **plan)
{
    *plan = NULL;
    SE2P_TRY(se2p_plan_create(plan, system->period[2] != 0 ? 3 : 2, system->period, tol));
    return test_describe_system(*plan, system, options);
}

se2p_status test_set_points(se2p_plan *plan, const reference_system *system)
{
    if (!system->targets)
        return se2p_plan_set_points(plan, system->source_count, system->sources);
    return se2p_plan_set_sources_and_targets(plan, system->source_count, system->sources,
                                             system->target_count, system->targets);
}

se2p_status test_solve(const reference_system *system, double tol, const char *options, double *u)
{
    se2p_plan *plan;
    se2p_status status = test_create_plan(system, tol, options, &plan);
    if (status == SE2P_OK)
        status = test_set_points(plan, system);
    if (status == SE2P_OK)
        status = se2p_plan_apply(plan, system->strengths, u);
    se2p_plan_destroy(plan);
    return status;
}
