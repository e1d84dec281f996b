#include "cli/base/decimal.h"
#include "cli/commands/commands.h"
#include "cli/commands/solve_grid.h"
#include "cli/files/write.h"
#include "support/error.h"
#include "support/memory.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#define DEFAULT_RESIDUAL 1e-6

enum { GIVEN_VELOCITY, GIVEN_FORCE };
enum { RESULT, FLOW_VTK, FLOW_TABLE, OUTPUTS };

static const cli_flag problem_flags[] = {
    {"period", "LX,LY[,LZ]",
     "the periods; without LZ, z is free (default: the cell that the file gives)"},
    {"given", "velocity|force", "what the rows prescribe (required)"},
    {"tol", "TOL", "the relative residual to reach, from 1e-12 to 1e-2 (default 1e-6)"},
    {"quiet", NULL, "do not show the residual of each iteration"},
    {"uniform-flow", "UX,UY,UZ", "add a background flow with this velocity"},
    {"shear-flow", "GX[,GY]",
     "add the background flow (GX, GY, 0) times the height above the wall, or z"},
    {"poiseuille-flow", "UX[,UY]", "add the channel's parabolic flow, with this velocity midway"},
    {"stresslet", NULL, "add each sphere's stresslet, as 9 more columns"},
    {"targets", "FILE", "rows x y z at which --flow-table gives the flow, in place of a grid"},
    {0}};

/* These are options of the library, with - for _. */
static const cli_flag solver_flags[] = {
    {"viscosity", "MU", "of the fluid (default 1)"},
    {"points", "N", "12, 42, 162, 642 or 2562 on each sphere (default 162)"},
    {"rule", "corrected|punctured", "the quadrature; punctured is the paper's, of first order"},
    {"coarse", "auto|yes|no", "add a coarse correction to the preconditioner"},
    {"max-iterations", "N", "of GMRES, after which it is an error (default 300)"},
    {"sum-tol", "TOL", "the tolerance of the Ewald sums (default: a tenth of --tol)"},
    {0}};

#define SPHERE_COLUMNS "x|cx", "y|cy", "z|cz", "radius|r|a"

static const cli_layout layouts[] = {
    [GIVEN_VELOCITY] = {{SPHERE_COLUMNS, "ux", "uy", "uz", "wx", "wy", "wz"},
                        .optional = 3,
                        .split = 4},
    [GIVEN_FORCE] = {
        {SPHERE_COLUMNS, "fx", "fy", "fz", "tx", "ty", "tz"}, .optional = 3, .split = 4}};

static const char *const output_flags[OUTPUTS] = {"output", "flow-vtk", "flow-table"};

typedef struct {
    const cli_arguments *arguments;
    size_t given;
    cli_format format;
    cli_problem problem; /* its sources are the spheres */
    cli_grid grid;
    cli_output outputs[OUTPUTS];
    se2p_spheres *spheres;
    cli_table result, flow;
} solve_job;

static cli_status fail_at_rows(const solve_job *job)
{
    return cli_fail_at_rows(
        job->problem.has_targets ? 2 : 1, (const char *const[]){"sphere", "target"},
        (const cli_table *const[]){&job->problem.sources, &job->problem.targets});
}

static void show_residual(size_t iteration, double residual, void *context)
{
    (void)context;
    cli_message("iteration %zu: residual %.2e", iteration, residual);
}

static bool is_solver_flag(const char *name)
{
    const cli_flag *flag = solver_flags;
    while (flag->name && strcmp(flag->name, name) != 0)
        flag++;
    return flag->name != NULL;
}

/* The library's kinds of background flow, and how many components their flags take. */
static const struct {
    const char *flag, *kind;
    size_t least, most;
} backgrounds[] = {{"uniform-flow", "uniform", 3, 3},
                   {"shear-flow", "shear", 1, 2},
                   {"poiseuille-flow", "poiseuille", 1, 2}};
enum { BACKGROUNDS = sizeof backgrounds / sizeof *backgrounds };

static cli_status set_background(const solve_job *job)
{
    for (size_t i = 0; i < BACKGROUNDS; i++) {
        double value[3] = {0};
        size_t count = 0;
        CLI_TRY(cli_numbers(job->arguments, backgrounds[i].flag, backgrounds[i].least,
                            backgrounds[i].most, value, &count));
        if (se2p_spheres_set_background(job->spheres, backgrounds[i].kind, value) != SE2P_OK)
            return CLI_MISUSE("--%s: %s", backgrounds[i].flag, se2p_last_error());
    }
    return CLI_OK;
}

static cli_status create_solver(solve_job *job)
{
    const cli_problem *problem = &job->problem;
    if (se2p_spheres_create(&job->spheres, problem->period_count, problem->period, problem->tol))
        return CLI_FAIL("%s", se2p_last_error());
    for (size_t i = 0; i < job->arguments->count; i++) {
        const cli_setting *setting = &job->arguments->settings[i];
        if (!setting->value || !(setting->option || is_solver_flag(setting->name)))
            continue;
        char option[CLI_NAME_SIZE];
        memcpy(option, setting->name, sizeof option);
        for (char *dash = strchr(option, '-'); dash; dash = strchr(dash, '-'))
            *dash = '_';
        if (se2p_spheres_set_text(job->spheres, option, setting->value) != SE2P_OK)
            return CLI_MISUSE("--%s: %s", setting->name, se2p_last_error());
    }
    if (se2p_spheres_set_number(job->spheres, "skew",
                                problem->skew)) /* it may be the file's tilt */
        return CLI_FAIL("%s", se2p_last_error());
    if (!cli_value(job->arguments, "quiet"))
        (void)se2p_spheres_set_monitor(job->spheres, show_residual, NULL);
    return set_background(job);
}

/* The files need not exist yet, so this compares their folders and their names in them. */
static bool same_destination(const cli_output *a, const cli_output *b)
{
    if (!a->target || !b->target)
        return a->stream && a->stream == b->stream;
    const char *const paths[2] = {a->target, b->target}, *names[2];
    struct stat folders[2];
    for (size_t i = 0; i < 2; i++) {
        const char *slash = strrchr(paths[i], '/');
        char folder[FILENAME_MAX];
        names[i] = slash ? slash + 1 : paths[i];
        (void)snprintf(folder, sizeof folder, "%.*s.", (int)(names[i] - paths[i]), paths[i]);
        if (stat(folder, &folders[i]) != 0)
            return false;
    }
    return folders[0].st_dev == folders[1].st_dev && folders[0].st_ino == folders[1].st_ino &&
           strcmp(names[0], names[1]) == 0;
}

static cli_status open_outputs(solve_job *job)
{
    for (size_t i = 0; i < OUTPUTS; i++) {
        if (i == RESULT || cli_value(job->arguments, output_flags[i]))
            CLI_TRY(cli_problem_open_output(job->arguments, output_flags[i], &job->outputs[i]));
        for (size_t j = 0; j < i; j++)
            if (same_destination(&job->outputs[j], &job->outputs[i]))
                return CLI_MISUSE("--%s and --%s cannot both write to %s", output_flags[j],
                                  output_flags[i], job->outputs[i].name);
    }
    return CLI_OK;
}

static cli_status prepare(solve_job *job)
{
    const cli_arguments *arguments = job->arguments;
    cli_problem *problem = &job->problem;
    if (!arguments->operand)
        return CLI_MISUSE("name a file of spheres, or - for standard input");
    if (!cli_value(arguments, "given"))
        return CLI_MISUSE("--given velocity or --given force is required");
    CLI_TRY(cli_choice(arguments, "given", &job->given));
    CLI_TRY(cli_problem_parse(arguments, NULL, problem));
    if (!cli_value(arguments, "tol"))
        problem->tol = DEFAULT_RESIDUAL;
    CLI_TRY(cli_choose_format(arguments, &job->format));
    CLI_TRY(open_outputs(job));
    CLI_TRY(
        cli_problem_read(arguments, &layouts[job->given], problem)); /* it may give the periods */
    CLI_TRY(cli_grid_parse(arguments, problem, &job->grid));
    return create_solver(job);
}

static cli_status place_spheres(solve_job *job)
{
    const cli_table *rows = &job->problem.sources;
    double *centres = se2p_allocate(rows->rows, 4 * sizeof *centres);
    if (!centres)
        return fail_at_rows(job);
    double *radii = centres + 3 * rows->rows;
    for (size_t i = 0; i < rows->rows; i++) {
        memcpy(centres + 3 * i, cli_table_cell(rows, i, 0), 3 * sizeof *centres);
        radii[i] = *cli_table_cell(rows, i, 3);
    }
    const se2p_status status = se2p_spheres_place(job->spheres, rows->rows, centres, radii);
    free(centres);
    if (status != SE2P_OK)
        return fail_at_rows(job);
    if (se2p_spheres_warning(job->spheres)) { /* told like an error, for the lines that it names */
        se2p_set_message("warning: %s", se2p_spheres_warning(job->spheres));
        (void)fail_at_rows(job);
    }
    return CLI_OK;
}

static cli_status solve(solve_job *job)
{
    const cli_table *rows = &job->problem.sources;
    double *found = se2p_allocate(rows->rows, 6 * sizeof *found);
    job->result = (cli_table){.rows = rows->rows, .width = 6, .values = found};
    if (!found || (job->given == GIVEN_FORCE
                       ? se2p_spheres_mobility(job->spheres, rows->tail, found)
                       : se2p_spheres_resistance(job->spheres, rows->tail, found)) != SE2P_OK)
        return fail_at_rows(job);
    if (!cli_value(job->arguments, "stresslet"))
        return CLI_OK;
    job->result.tail_width = 9;
    job->result.tail = se2p_allocate(rows->rows, 9 * sizeof(double));
    if (!job->result.tail || se2p_spheres_stresslets(job->spheres, job->result.tail) != SE2P_OK)
        return fail_at_rows(job);
    return CLI_OK;
}

static cli_status find_flow(solve_job *job)
{
    const cli_table *targets = &job->problem.targets;
    if (!job->problem.has_targets)
        CLI_TRY(cli_grid_make_targets(&job->grid, &job->problem));
    double *u = se2p_allocate(targets->rows, 3 * sizeof *u);
    job->flow = (cli_table){.rows = targets->rows, .values = targets->values, .tail = u};
    if (!u || se2p_spheres_flow(job->spheres, targets->rows, targets->values, u) != SE2P_OK)
        return fail_at_rows(job);
    return CLI_OK;
}

static double quantity(const solve_job *job, const char *name)
{
    double value = 0;
    (void)se2p_spheres_get_number(job->spheres, name, &value);
    return value;
}

enum { BACKGROUND_TEXT_SIZE = 100 * BACKGROUNDS };

static const char *spell_background(const solve_job *job, char text[BACKGROUND_TEXT_SIZE])
{
    text[0] = '\0';
    for (size_t i = 0; i < BACKGROUNDS; i++) {
        const char *value = cli_value(job->arguments, backgrounds[i].flag);
        if (value)
            (void)snprintf(text + strlen(text), BACKGROUND_TEXT_SIZE / BACKGROUNDS,
                           " --%.16s %.78s", backgrounds[i].flag, value);
    }
    return text;
}

static cli_status write_outputs(const solve_job *job)
{
    char flags[PROBLEM_FLAGS_SIZE], viscosity[DECIMAL_SIZE], comment[2 * PROBLEM_FLAGS_SIZE];
    char background[BACKGROUND_TEXT_SIZE], names[64];
    const char *rule = cli_value(job->arguments, "rule");
    (void)snprintf(comment, sizeof comment,
                   "se2p solve %s%s --viscosity %s --points %.0f --rule %.9s; residual %.1e after "
                   "%.0f iterations",
                   cli_problem_spell(&job->problem, flags), spell_background(job, background),
                   cli_shortest_decimal(quantity(job, "viscosity"), viscosity),
                   quantity(job, "points"), rule ? rule : "corrected", quantity(job, "residual"),
                   quantity(job, "iterations"));
    if (job->outputs[FLOW_VTK].stream)
        cli_grid_write_vtk(job->outputs[FLOW_VTK].stream, &job->grid, &job->flow);
    if (job->outputs[FLOW_TABLE].stream)
        cli_grid_write_table(job->outputs[FLOW_TABLE].stream,
                             job->problem.has_targets ? NULL : &job->grid, comment, &job->flow);
    (void)snprintf(names, sizeof names, "%s%s",
                   job->given == GIVEN_FORCE ? "ux uy uz wx wy wz" : "fx fy fz tx ty tz",
                   job->result.tail ? " sxx sxy sxz syx syy syz szx szy szz" : "");
    return cli_write_table(&job->outputs[RESULT], job->format, comment, names, &job->result);
}

static cli_status work(solve_job *job)
{
    CLI_TRY(prepare(job));
    CLI_TRY(place_spheres(job));
    CLI_TRY(solve(job));
    if (job->outputs[FLOW_VTK].stream || job->outputs[FLOW_TABLE].stream)
        CLI_TRY(find_flow(job));
    return write_outputs(job);
}

static cli_status run(const cli_arguments *arguments)
{
    solve_job job = {.arguments = arguments};
    cli_status status = work(&job);
    for (size_t i = OUTPUTS; i-- > 0;)
        status = cli_output_close(&job.outputs[i], status);
    se2p_spheres_destroy(job.spheres);
    cli_problem_free(&job.problem);
    free(job.result.values);
    free(job.result.tail);
    free(job.flow.tail);
    return status;
}

const cli_command cli_solve_command = {
    .name = "solve",
    .summary = "find the forces on rigid spheres, or their motion",
    .synopsis = "--period LX,LY[,LZ] --given velocity|force [OPTIONS] SPHERES",
    .details = "Solves for the Stokes flow around rigid spheres, and prints a row for each.\n\n"
               "SPHERES is a text or .npy file, or - for standard input. Its rows are\n"
               "  x y z radius ux uy uz [wx wy wz]  --given velocity; prints fx fy fz tx ty tz,\n"
               "  x y z radius fx fy fz [tx ty tz]  --given force; prints ux uy uz wx wy wz,\n"
               "where w is the spin and t the torque. The force is the one that drives the\n"
               "sphere: alone, it has f = 6 pi mu radius u. With three periods, velocities are\n"
               "relative to the mean over the cell. With two and no wall, each force along x or\n"
               "y drives the mean flow -|z - z0| f / (2 mu LX LY), which fixes the frame.\n"
               "The library's options apply too, such as --wall, --ceiling and --skew, but not\n"
               "--kernel, --outputs, --parts, --linear, --dry-run or those of the kernel rpy.\n",
    .example = "  echo '0.5 0.5 0.3  0.1  0 0 -1' > sphere.txt\n"
               "  se2p solve --period 1,1 --wall 0 --given force sphere.txt \\\n"
               "      --flow-plane y=0.5 --flow-vtk flow.vtk\n",
    .flags = {problem_flags, cli_input_flags, solver_flags, cli_format_flags, cli_grid_flags},
    .library_options = true,
    .run = run};
