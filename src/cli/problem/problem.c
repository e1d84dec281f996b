#include "cli/problem/problem.h"

#include "bodies/icosphere.h"
#include "cli/base/decimal.h"
#include "cli/problem/radii.h"
#include "cli/problem/setup.h"
#include "cli/problem/team.h"
#include "support/error.h"

#include <math.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#ifdef _OPENMP
#include <omp.h>
#endif

enum {
    DEFAULT_POINTS = 1000,
    DEFAULT_SPHERES = 10,
    DEFAULT_SPHERE_POINTS = 42,
    MAX_THREADS = 1024
};
#define DEFAULT_TOLERANCE 1e-9
#define DEFAULT_RADIUS 0.05 /* of the shortest period */

const cli_flag cli_problem_flags[] = {
    {"period", "LX,LY[,LZ]",
     "the periods; without LZ, z is free (default: the cell that the file gives)"},
    {"targets", "FILE",
     "rows x y z, for rpy perhaps with a radius, at which to evaluate (default: at the sources)"},
    {0}};

const cli_flag cli_tolerance_flags[] = {
    {"tol", "TOL", "relative RMS error, from 1e-13 to 1e-2 (default 1e-9)"}, {0}};

const cli_flag cli_generate_flags[] = {
    {"generate", "KIND", "in place of SOURCES: uniform, spheres, or a workload of 'se2p generate'"},
    {0}};

const cli_flag cli_recipe_flags[] = {
    {"count", "N", "points (default 1000) or spheres (default 10) to generate"},
    {"height", "H", "their extent in z (default: LZ, or else LX)"},
    {"sphere-points", "N", "12, 42, 162, 642, ... points on each sphere (default 42)"},
    {"radius", "R",
     "rpy: the radius of all sources; otherwise that of generated spheres (default: 0.05 of the "
     "shorter period)"},
    {"net-force", NULL, "do not take the mean off the generated strengths"},
    {"seed", "N", "of the random numbers (default 1)"},
    {0}};

static cli_status parse_shape(const cli_arguments *arguments, const char *kind, bool sizes_spheres,
                              cli_recipe *recipe)
{
    const bool spheres = strcmp(kind, "spheres") == 0;
    if (spheres || strcmp(kind, "uniform") == 0)
        *recipe = (cli_recipe){.count = spheres ? DEFAULT_SPHERES : DEFAULT_POINTS,
                               .sphere_points = spheres ? DEFAULT_SPHERE_POINTS : 0,
                               .box = {1, 1, NAN},
                               .radius = NAN};
    else if (!cli_workload(kind, recipe))
        return CLI_MISUSE("cannot generate '%s'; the kinds are uniform, spheres, and the "
                          "workloads that 'se2p generate --help' lists",
                          kind);
    if (recipe->sphere_points == 0 && (cli_value(arguments, "sphere-points") || sizes_spheres))
        return CLI_MISUSE("--sphere-points and --radius apply only to spheres");
    CLI_TRY(cli_count(arguments, "sphere-points", 1, TABLE_MAX_ROWS, &recipe->sphere_points));
    if (recipe->sphere_points > 0 && se2p_icosphere_level(recipe->sphere_points) < 0)
        return CLI_MISUSE("--sphere-points must be 12, 42, 162, 642, 2562, 10242, 40962 or 163842");
    const size_t each = recipe->sphere_points > 0 ? recipe->sphere_points : 1;
    return cli_count(arguments, "count", 0, TABLE_MAX_ROWS / each, &recipe->count);
}

static cli_status fit_between_walls(const cli_arguments *arguments, const cli_problem *problem,
                                    cli_recipe *recipe)
{
    /* The promise holds down to this share of the longer period, or of the channel, from a wall. */
    const double nearest = 1e-4, height = problem->ceiling - problem->wall;
    const double gap =
        nearest * (problem->has_ceiling ? height : fmax(recipe->box[0], recipe->box[1]));
    if (problem->has_wall)
        recipe->bottom = problem->wall + gap;
    if (!problem->has_ceiling)
        return CLI_OK;
    if (cli_value(arguments, "height") && recipe->box[2] > height)
        return CLI_MISUSE("--height %g does not fit in the channel, of height %g", recipe->box[2],
                          height);
    recipe->box[2] = fmin(recipe->box[2], height - 2 * gap);
    return CLI_OK;
}

static cli_status parse_recipe(const cli_arguments *arguments, const char *kind,
                               cli_problem *problem)
{
    cli_recipe *recipe = &problem->recipe;
    const bool sizes_spheres = cli_value(arguments, "radius") && !cli_problem_has_spheres(problem);
    CLI_TRY(parse_shape(arguments, kind, sizes_spheres, recipe));
    if (problem->period_count == 0) {
        problem->period_count = 2;
        memcpy(problem->period, recipe->box, 2 * sizeof(double));
    }
    memcpy(recipe->box, problem->period, problem->period_count * sizeof(double));
    if (isnan(recipe->box[2]))
        recipe->box[2] = problem->has_ceiling ? problem->ceiling - problem->wall : recipe->box[0];
    if (isnan(recipe->radius))
        recipe->radius = DEFAULT_RADIUS * fmin(recipe->box[0], recipe->box[1]);
    size_t seed = 1;
    CLI_TRY(cli_number(arguments, "height", &recipe->box[2]));
    if (sizes_spheres)
        CLI_TRY(cli_number(arguments, "radius", &recipe->radius));
    CLI_TRY(cli_count(arguments, "seed", 0, UINT32_MAX, &seed));
    if (!(recipe->box[2] >= 0 && isfinite(recipe->box[2])))
        return CLI_MISUSE("--height must be finite and not negative");
    recipe->seed = seed;
    recipe->periodic_z = problem->period_count == 3 && recipe->box[2] >= problem->period[2];
    recipe->kernels = problem->kernels;
    recipe->net_force = cli_value(arguments, "net-force") != NULL;
    recipe->rotation = problem->rotation;
    recipe->skew = problem->skew;
    return fit_between_walls(arguments, problem, recipe);
}

static cli_status check_inputs(const cli_arguments *arguments)
{
    const char *targets = cli_value(arguments, "targets");
    if (!arguments->operand)
        return CLI_MISUSE("name a file of sources, or - for standard input");
    if (targets && strcmp(targets, "-") == 0 && strcmp(arguments->operand, "-") == 0)
        return CLI_MISUSE("the sources and the targets cannot both come from standard input");
    for (const cli_flag *flag = cli_recipe_flags; flag->name; flag++)
        if (cli_value(arguments, flag->name) && strcmp(flag->name, "radius") != 0)
            return CLI_MISUSE("--%s applies only with --generate", flag->name);
    return CLI_OK;
}

cli_status cli_problem_parse(const cli_arguments *arguments, const char *kind, cli_problem *problem)
{
    *problem = (cli_problem){.tol = DEFAULT_TOLERANCE, .generated = kind != NULL};
    CLI_TRY(cli_numbers(arguments, "period", 2, 3, problem->period, &problem->period_count));
    CLI_TRY(cli_number(arguments, "tol", &problem->tol));
    CLI_TRY(cli_parse_setup(arguments, problem));
    for (size_t d = 0; d < problem->period_count; d++)
        if (!(problem->period[d] > 0 && isfinite(problem->period[d])))
            return CLI_FAIL("the period in %c is %g; it must be positive and finite", "xyz"[d],
                            problem -> period[d]);
    CLI_TRY(cli_check_input_flags(arguments, kind != NULL));
    return kind ? parse_recipe(arguments, kind, problem) : check_inputs(arguments);
}

/* Reading, writing and the reference follow --threads too. */
static void limit_threads(const cli_arguments *arguments)
{
    const char *text = cli_value(arguments, "threads");
    char *end = NULL;
    const long threads = text ? strtol(text, &end, 10) : 0;
    if (threads < 1 || threads > MAX_THREADS || *end != '\0')
        return;
#ifdef _OPENMP
    omp_set_num_threads((int)threads);
#endif
}

static cli_status generate_sources(cli_problem *problem)
{
    cli_table *sources = &problem->sources;
    const size_t size = cli_recipe_size(&problem->recipe);
    sources->others = problem->recipe.others = cli_rows_outside(cli_team.share, size);
    if (cli_generate(&problem->recipe, &sources->values, &sources->tail) != SE2P_OK)
        return CLI_FAIL("%s", se2p_last_error());
    sources->rows = size - sources->others.before - sources->others.after;
    sources->width = 3;
    sources->tail_width = cli_recipe_width(&problem->recipe);
    return CLI_OK;
}

cli_status cli_problem_read(const cli_arguments *arguments, const cli_layout *layout,
                            cli_problem *problem)
{
    limit_threads(arguments);
    CLI_TRY(problem->generated
                ? generate_sources(problem)
                : cli_read_input(arguments, arguments->operand, *layout, &problem->sources));
    const char *targets = cli_value(arguments, "targets");
    cli_layout positions = cli_layout_of_targets(problem);
    positions.keep_text = layout->keep_text;
    problem->has_targets = targets != NULL;
    if (targets)
        CLI_TRY(cli_read_input(arguments, targets, positions, &problem->targets));
    CLI_TRY(cli_use_cell(&problem->sources, problem->period, &problem->period_count));
    CLI_TRY(cli_use_cell(&problem->targets, problem->period, &problem->period_count));
    if (problem->period_count == 0)
        return CLI_MISUSE("--period LX,LY is required, since the file gives no cell");
    cli_use_tilt(&problem->sources, problem->period, &problem->skew, &problem->has_skew);
    cli_use_tilt(&problem->targets, problem->period, &problem->skew, &problem->has_skew);
    return CLI_OK;
}

static cli_status load(const cli_arguments *arguments, bool keep_text, cli_problem *problem)
{
    cli_layout layout = cli_layout_of_sources(problem);
    layout.keep_text = keep_text;
    CLI_TRY(cli_problem_read(arguments, &layout, problem));
    return cli_settle_radii(problem);
}

cli_status cli_problem_load(const cli_arguments *arguments, cli_problem *problem)
{
    return load(arguments, false, problem);
}

cli_status cli_problem_load_exactly(const cli_arguments *arguments, cli_problem *problem)
{
    return load(arguments, true, problem);
}

void cli_problem_free(cli_problem *problem)
{
    cli_table_free(&problem->sources);
    cli_table_free(&problem->targets);
    cli_table_free(&problem->source_radii);
    cli_table_free(&problem->target_radii);
}

cli_status cli_problem_open_output(const cli_arguments *arguments, const char *flag,
                                   cli_output *output)
{
    const char *path = cli_team.share.index == 0 ? cli_value(arguments, flag) : NULL;
    *output = (cli_output){0};
    CLI_TRY(cli_output_spare(path, arguments->operand));
    CLI_TRY(cli_output_spare(path, cli_value(arguments, "targets")));
    CLI_TRY(cli_output_spare(path, cli_value(arguments, "wisdom")));
    return cli_output_open(output, path);
}

cli_status cli_problem_run(const cli_arguments *arguments, cli_work *work)
{
    const char *kind = cli_value(arguments, "generate");
    if (kind && arguments->operand)
        return CLI_MISUSE("give either --generate or a file of sources, not both");
    cli_problem problem;
    cli_output output;
    CLI_TRY(cli_problem_parse(arguments, kind, &problem));
    CLI_TRY(cli_problem_open_output(arguments, "output", &output));
    const cli_status status = cli_output_close(&output, work(arguments, &problem, &output));
    cli_problem_free(&problem);
    return status;
}

const cli_table *cli_problem_targets(const cli_problem *problem)
{
    return problem->has_targets ? &problem->targets : &problem->sources;
}

reference_system cli_problem_system(const cli_problem *problem)
{
    return (reference_system){
        .kernels = problem->kernels,
        .outputs = problem->outputs,
        .period = {problem->period[0], problem->period[1], problem->period[2]},
        .has_wall = problem->has_wall,
        .wall = problem->wall,
        .has_ceiling = problem->has_ceiling,
        .ceiling = problem->ceiling,
        .zero_flux = problem->zero_flux,
        .skew = problem->skew,
        .rotation = problem->rotation,
        .source_radii = problem->source_radii.values,
        .target_radii = problem->target_radii.values,
        .source_count = problem->sources.rows,
        .sources = problem->sources.values,
        .strengths = problem->sources.tail,
        .target_count = problem->targets.rows,
        .targets = problem->targets.values};
}

size_t cli_problem_result_width(const cli_problem *problem)
{
    const reference_system system = cli_problem_system(problem);
    return reference_result_width(&system);
}

cli_status cli_problem_fail(const cli_problem *problem)
{
    return cli_fail_at_rows(
        2, (const char *const[]){"source", "target"},
        (const cli_table *const[]){&problem->sources, cli_problem_targets(problem)});
}

cli_status cli_problem_fail_reference(const cli_problem *problem)
{
    se2p_set_message("%s", reference_last_error());
    return cli_problem_fail(problem);
}
