#include "cli/commands/commands.h"
#include "cli/files/write.h"
#include "cli/problem/radii.h"

#include <stdlib.h>
#include <string.h>

static const cli_flag flags[] = {
    {"period", "LX,LY[,LZ]", "the cell to fill (default 1,1, or the workload's)"},
    CLI_KERNEL_FLAG,
    {0}};

static cli_status attach_radii(cli_table *points, const double *radii)
{
    double *rows = calloc(points->rows + 1, 4 * sizeof *rows);
    if (!rows)
        return CLI_FAIL("out of memory for %zu spheres", points->rows);
    for (size_t i = 0; i < points->rows; i++) {
        memcpy(rows + 4 * i, points->values + 3 * i, 3 * sizeof *rows);
        rows[4 * i + 3] = radii[i];
    }
    free(points->values);
    points->values = rows;
    points->width = 4;
    return CLI_OK;
}

static cli_status write_points(const cli_arguments *arguments, cli_problem *problem,
                               const cli_output *output)
{
    cli_format format;
    CLI_TRY(cli_choose_format(arguments, &format));
    CLI_TRY(cli_problem_load(arguments, problem));
    const cli_layout layout = cli_layout_of_sources(problem);
    if (layout.split > 3)
        CLI_TRY(attach_radii(&problem->sources, problem->source_radii.values));
    char names[TABLE_NAMES_SIZE];
    char cell[PROBLEM_FLAGS_SIZE];
    char comment[2 * PROBLEM_FLAGS_SIZE];
    (void)snprintf(comment, sizeof comment, "%s, %zu points, height %g, seed %lu, for %s",
                   arguments->operand, problem->sources.rows, problem->recipe.box[2],
                   problem->recipe.seed, cli_problem_spell(problem, cell));
    return cli_write_table(
        output, format, comment,
        cli_layout_names(&layout, cli_layout_width(&layout), names, sizeof names),
        &problem->sources);
}

static cli_status run(const cli_arguments *arguments)
{
    if (!arguments->operand)
        return CLI_MISUSE("say what to generate: uniform, spheres, or a workload");
    cli_problem problem;
    cli_output output;
    CLI_TRY(cli_problem_parse(arguments, arguments->operand, &problem));
    CLI_TRY(cli_output_open(&output, cli_value(arguments, "output")));
    const cli_status status = cli_output_close(&output, write_points(arguments, &problem, &output));
    cli_problem_free(&problem);
    return status;
}

const cli_command cli_generate_command = {
    .name = "generate",
    .summary = "write uniform points, points on spheres, or a standard workload",
    .synopsis = "KIND [OPTIONS]",
    .details = "Writes a file of sources. The strengths are uniform on (-1, 1), less their mean.\n"
               "--kernel rpy without --radius adds a column of unequal radii.\n"
               "The same seed gives the same file. KIND is one of\n"
               "  uniform        points spread uniformly over the cell\n"
               "  spheres        icosahedral points on spheres at least three radii apart\n"
               "  paper          852 spheres of 12 points in a cube of side 2.2\n"
               "  cube100k       100,000 uniform points in the unit cube\n"
               "  cube1m         the same with 1,000,000\n"
               "  slab100k       100,000 uniform points in a slab of 4 x 4 x 0.25\n"
               "  spheres162k    1000 spheres of 162 points in the unit cube\n"
               "  ball100k       100,000 points, nine tenths of them in a ball of radius 0.01\n"
               "  ball1m         the same with 1,000,000\n"
               "  plummer100k    a Plummer cloud of 100,000 points and core radius 0.01\n"
               "  plummer1m      the same with 1,000,000\n"
               "  vesicles100k   10 spheres of radius 0.02, with 10,000 random points each\n"
               "  tuft100k       1000 bent cilia of 100 points, on a patch of side 0.05\n"
               "  sediment100k   a dense bed of 95,000 points, and 5000 in a tall haze\n"
               "  monolayer100k  100,000 uniform points between the heights 0.001 and 0.004\n",
    .example = "  se2p generate spheres --count 20 --sphere-points 162 -o points.txt\n",
    .flags = {flags, cli_setup_flags, cli_recipe_flags, cli_format_flags},
    .run = run};
