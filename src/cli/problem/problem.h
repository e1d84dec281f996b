/* The system that a command works on: its cell, kernels, outputs, sources and targets. */
#ifndef SE2P_CLI_PROBLEM_H
#define SE2P_CLI_PROBLEM_H

#include "cli/base/arguments.h"
#include "cli/files/output.h"
#include "cli/problem/inputs.h"
#include "cli/problem/points.h"
#include "reference/reference.h"

typedef struct {
    size_t period_count; /* without --period, 0 until the files are read */
    double period[3];
    double tol;
    reference_kernels kernels;
    unsigned outputs; /* a sum of 1 << reference_output; 0 is the velocity */
    bool has_wall;
    double wall;
    bool has_ceiling;
    double ceiling;
    bool zero_flux;
    bool has_skew; /* from --skew, or from a file once that is read */
    double skew;
    bool rotation;
    double radius; /* of all sources, for the kernel rpy; 0 if each has its own */
    bool has_target_radius;
    double target_radius;
    bool generated;
    cli_recipe recipe;
    cli_table sources; /* positions in values, strengths in tail */
    bool has_targets;
    cli_table targets;
    cli_table source_radii, target_radii; /* one column each, for the kernel rpy */
} cli_problem;

extern const cli_flag cli_problem_flags[];   /* --period, --targets */
extern const cli_flag cli_tolerance_flags[]; /* --tol */
extern const cli_flag cli_generate_flags[];  /* --generate, in place of SOURCES */
extern const cli_flag cli_recipe_flags[];    /* what it takes: --count, --seed, ... */

/* Reads the flags only. kind is what to generate, or null to read the operand's file later. */
cli_status cli_problem_parse(const cli_arguments *arguments, const char *kind,
                             cli_problem *problem);

/* Reads or generates the points. Free the problem whatever the status. */
cli_status cli_problem_load(const cli_arguments *arguments, cli_problem *problem);

/* The same, and every number of the files is also kept as text. */
cli_status cli_problem_load_exactly(const cli_arguments *arguments, cli_problem *problem);

/* The same as the first, with a layout of the caller's for the operand's file. */
cli_status cli_problem_read(const cli_arguments *arguments, const cli_layout *layout,
                            cli_problem *problem);
void cli_problem_free(cli_problem *problem);

/* Opens the file that a flag names, or standard output, unless it is one of the inputs. */
cli_status cli_problem_open_output(const cli_arguments *arguments, const char *flag,
                                   cli_output *output);

/* Parses the flags, opens --output, runs the work, and cleans up after it. The work loads the
 * points, so that it can first check its own flags. It may close the output itself. */
typedef cli_status cli_work(const cli_arguments *arguments, cli_problem *problem,
                            cli_output *output);
cli_status cli_problem_run(const cli_arguments *arguments, cli_work *work);

static inline bool cli_problem_has_spheres(const cli_problem *problem)
{
    return problem->kernels.kernel[0] == REFERENCE_RPY;
}

const cli_table *cli_problem_targets(const cli_problem *problem);
reference_system cli_problem_system(const cli_problem *problem);

/* The numbers in a row of results, and their names, as in "ux uy uz p". Returns text. */
size_t cli_problem_result_width(const cli_problem *problem);
const char *cli_problem_result_names(const cli_problem *problem, char text[TABLE_NAMES_SIZE]);

/* "--period 1,1", and the other flags of the kernels and the geometry that apply. Returns text. */
enum { PROBLEM_FLAGS_SIZE = 512 };
const char *cli_problem_spell(const cli_problem *problem, char text[PROBLEM_FLAGS_SIZE]);

/* Prints the library's latest error, with the line of any point that it names. */
cli_status cli_problem_fail(const cli_problem *problem);

/* The same for the reference's. */
cli_status cli_problem_fail_reference(const cli_problem *problem);

#endif
