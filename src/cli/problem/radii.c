#include "cli/problem/radii.h"

#include <math.h>

static const char *const radius_column[] = {RADIUS_COLUMN, NULL};

cli_layout cli_layout_of_sources(const cli_problem *problem)
{
    if (!cli_problem_has_spheres(problem))
        return cli_source_layout((size_t)problem->kernels.count, problem->kernels.kernel);
    cli_layout layout = cli_source_layout(0, NULL);
    if (problem->radius > 0)
        layout.radius_flag = "--radius";
    else
        cli_layout_add(&layout, radius_column);
    layout.split = cli_layout_width(&layout);
    cli_layout_add(&layout, (const char *const[]){"fx", "fy", "fz", NULL});
    if (problem->rotation)
        cli_layout_add(&layout, (const char *const[]){"tx", "ty", "tz", NULL});
    return layout;
}

cli_layout cli_layout_of_targets(const cli_problem *problem)
{
    cli_layout layout = cli_target_layout();
    if (problem->has_target_radius) {
        layout.radius_flag = "--target-radius";
    } else if (cli_problem_has_spheres(problem)) {
        cli_layout_add(&layout, radius_column);
        layout.optional = 1;
    }
    return layout;
}

/* From the last column of the points if they have four, and otherwise all equal. */
static cli_status take_radii(cli_table *points, double equal, cli_table *radii)
{
    if (points->width > 3)
        return cli_table_detach_column(points, radii);
    *radii = (cli_table){.name = "the radii", .width = 1};
    CLI_TRY(cli_table_append(radii, &(cli_layout){0}, points->rows, 0));
    for (size_t i = 0; i < radii->rows; i++)
        radii->values[i] = equal;
    return CLI_OK;
}

/* Multiples of the golden ratio cover the range from a half to one and a half evenly. */
static void vary_radii(cli_problem *problem)
{
    const double golden = 0.6180339887498949;
    double mean = cli_recipe_typical_radius(&problem->recipe);
    if (problem->has_ceiling) /* so that the largest fits */
        mean = fmin(mean, (problem->ceiling - problem->wall) / 4);
    for (size_t i = 0; i < problem->source_radii.rows; i++)
        problem->source_radii.values[i] =
            mean * (0.5 + fmod(golden * (double)(problem->sources.others.before + i + 1), 1));
}

cli_status cli_settle_radii(cli_problem *problem)
{
    if (!cli_problem_has_spheres(problem))
        return CLI_OK;
    CLI_TRY(take_radii(&problem->sources, problem->radius, &problem->source_radii));
    if (problem->generated && problem->radius == 0)
        vary_radii(problem);
    if (!problem->has_targets)
        return CLI_OK;
    return take_radii(&problem->targets, problem->target_radius, &problem->target_radii);
}
