/* A problem in words, for the headings of files. */
#include "cli/problem/problem.h"

#include <string.h>

const char *cli_problem_result_names(const cli_problem *problem, char text[TABLE_NAMES_SIZE])
{
    static const char *const names[REFERENCE_OUTPUT_KINDS] = {
        "ux uy uz", "p", "duxdx duxdy duxdz duydx duydy duydz duzdx duzdy duzdz", "wx wy wz",
        "wx wy wz"};
    const reference_system system = cli_problem_system(problem);
    char *end = text;
    for (reference_output output = 0; output < (int)REFERENCE_OUTPUT_KINDS; output++)
        if (reference_output_column(&system, output) >= 0)
            end = stpcpy(stpcpy(end, end > text ? " " : ""), names[output]);
    return text;
}

/* Appends --kernel and --outputs unless they are the defaults, and returns the new end. */
static char *spell_operators(const cli_problem *problem, char *end)
{
    const reference_kernels *kernels = &problem->kernels;
    if (kernels->count > 1 || kernels->kernel[0] != REFERENCE_STOKESLET)
        for (int i = 0; i < kernels->count; i++)
            end = stpcpy(stpcpy(end, i > 0 ? "," : " --kernel "),
                         reference_kernel_name(kernels->kernel[i]));
    if (problem->outputs == 1U << REFERENCE_VELOCITY)
        return end;
    const char *start = end;
    for (reference_output output = 0; output < (int)REFERENCE_OUTPUTS; output++)
        if (problem->outputs >> output & 1)
            end = stpcpy(stpcpy(end, end > start ? "," : " --outputs "),
                         reference_output_name(output));
    return end;
}

static char *spell_number(char *end, bool applies, const char *flag, double value)
{
    char number[DECIMAL_SIZE];
    return applies ? stpcpy(stpcpy(end, flag), cli_shortest_decimal(value, number)) : end;
}

const char *cli_problem_spell(const cli_problem *problem, char text[PROBLEM_FLAGS_SIZE])
{
    char periods[PERIODS_SIZE];
    char *end = stpcpy(stpcpy(text, "--period "),
                       cli_spell_periods(problem->period, problem->period_count, periods));
    end = spell_operators(problem, end);
    end = spell_number(end, problem->radius > 0, " --radius ", problem->radius);
    end =
        spell_number(end, problem->has_target_radius, " --target-radius ", problem->target_radius);
    end = stpcpy(end, problem->rotation ? " --rotation yes" : "");
    end = spell_number(end, problem->has_wall, " --wall ", problem->wall);
    end = spell_number(end, problem->has_ceiling, " --ceiling ", problem->ceiling);
    end = stpcpy(end, problem->zero_flux ? " --flux zero" : "");
    (void)spell_number(end, problem->skew != 0, " --skew ", problem->skew);
    return text;
}
