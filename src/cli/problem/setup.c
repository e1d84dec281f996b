#include "cli/problem/setup.h"

#include <math.h>
#include <string.h>

static bool is_set(const cli_arguments *arguments, const char *flag)
{
    const char *value = cli_value(arguments, flag);
    return value && strcmp(value, "auto") != 0;
}

static cli_status parse_length(const cli_arguments *arguments, const char *flag, bool *given,
                               double *value)
{
    *given = is_set(arguments, flag);
    if (*given)
        CLI_TRY(cli_number(arguments, flag, value));
    return isfinite(*value) ? CLI_OK : CLI_FAIL("the %s must be finite", flag);
}

/* Whether the flag has the second of its two choices. */
static cli_status parse_switch(const cli_arguments *arguments, const char *flag, bool *on)
{
    size_t choice = 0;
    if (is_set(arguments, flag))
        CLI_TRY(cli_choice(arguments, flag, &choice));
    *on = choice > 0;
    return CLI_OK;
}

static cli_status parse_operators(const cli_arguments *arguments, cli_problem *problem)
{
    problem->kernels = (reference_kernels){1, {REFERENCE_STOKESLET}};
    if (is_set(arguments, "kernel") &&
        reference_kernels_from_text(cli_value(arguments, "kernel"), &problem->kernels) != SE2P_OK)
        return CLI_MISUSE("--kernel: %s", reference_last_error());
    if (is_set(arguments, "outputs") &&
        reference_outputs_from_text(cli_value(arguments, "outputs"), &problem->outputs) != SE2P_OK)
        return CLI_MISUSE("--outputs: %s", reference_last_error());
    return CLI_OK;
}

static cli_status parse_geometry(const cli_arguments *arguments, cli_problem *problem)
{
    CLI_TRY(parse_length(arguments, "wall", &problem->has_wall, &problem->wall));
    CLI_TRY(parse_length(arguments, "ceiling", &problem->has_ceiling, &problem->ceiling));
    CLI_TRY(parse_length(arguments, "skew", &problem->has_skew, &problem->skew));
    CLI_TRY(parse_switch(arguments, "flux", &problem->zero_flux));
    if (problem->has_ceiling && !problem->has_wall)
        return CLI_MISUSE("--ceiling needs a --wall under it");
    if (problem->has_ceiling && problem->ceiling <= problem->wall)
        return CLI_FAIL("the ceiling at z = %g must be above the wall at z = %g", problem->ceiling,
                        problem->wall);
    if (problem->zero_flux && !problem->has_ceiling)
        return CLI_MISUSE("--flux zero needs a --wall and a --ceiling");
    return CLI_OK;
}

static cli_status parse_spheres(const cli_arguments *arguments, cli_problem *problem)
{
    CLI_TRY(parse_switch(arguments, "rotation", &problem->rotation));
    CLI_TRY(parse_length(arguments, "target-radius", &problem->has_target_radius,
                         &problem->target_radius));
    if (!cli_problem_has_spheres(problem)) {
        if (is_set(arguments, "radius") && !problem->generated)
            return CLI_MISUSE("--radius applies only with --kernel rpy, or to generated spheres");
        if (problem->rotation || problem->has_target_radius)
            return CLI_MISUSE("--%s applies only with --kernel rpy",
                              problem->rotation ? "rotation" : "target-radius");
        return CLI_OK;
    }
    bool has_radius = false;
    CLI_TRY(parse_length(arguments, "radius", &has_radius, &problem->radius));
    if (has_radius && problem->radius <= 0)
        return CLI_MISUSE("--radius must be positive");
    if (problem->target_radius < 0)
        return CLI_MISUSE("--target-radius must not be negative");
    /* generate has no targets, and only records their radius. */
    if (problem->has_target_radius && !cli_value(arguments, "targets") &&
        strcmp(arguments->command->name, "generate") != 0)
        return CLI_MISUSE("--target-radius applies only with --targets");
    return CLI_OK;
}

cli_status cli_parse_setup(const cli_arguments *arguments, cli_problem *problem)
{
    CLI_TRY(parse_operators(arguments, problem));
    CLI_TRY(parse_geometry(arguments, problem));
    return parse_spheres(arguments, problem);
}
