#include "cli/problem/inputs.h"

#include "cli/problem/team.h"

#include <math.h>
#include <string.h>

/* Files hold differences of bounds, and products with cos 90 degrees, only to rounding. */
#define CELL_ROUNDING 1e-13

const cli_flag cli_input_flags[] = {
    {"columns", "LIST",
     "the name of each column of the file, or - to leave it out, as in x,y,z,-,fx,fy,fz"},
    {"frame", "N", "the frame to read, from 1, if the file has several"},
    {"target-columns", "LIST", "as --columns, for the file of --targets"},
    {"target-frame", "N", "as --frame, for the file of --targets"},
    {0}};

cli_layout cli_source_layout(size_t kernel_count, const reference_kernel *kernels)
{
    static const char *const strengths[][7] = {
        [REFERENCE_STOKESLET] = {"fx", "fy", "fz"},
        [REFERENCE_RPY] = {"fx", "fy", "fz"},
        [REFERENCE_ROTLET] = {"tx", "ty", "tz"},
        [REFERENCE_STRESSLET] = {"qx", "qy", "qz", "nx", "ny", "nz"}};
    cli_layout layout = cli_target_layout();
    layout.for_targets = false;
    layout.split = 3;
    for (size_t i = 0; i < kernel_count; i++)
        cli_layout_add(&layout, strengths[kernels[i]]);
    return layout;
}

cli_layout cli_target_layout(void)
{
    return (cli_layout){{"x|px", "y|py", "z|pz"}, .for_targets = true};
}

cli_status cli_check_input_flags(const cli_arguments *arguments, bool generated)
{
    for (const cli_flag *flag = cli_input_flags; flag->name; flag++) {
        const bool for_targets = strstr(flag->name, "target") != NULL;
        if (cli_value(arguments, flag->name) &&
            (for_targets ? !cli_value(arguments, "targets") : generated))
            return CLI_MISUSE("--%s applies only %s", flag->name,
                              for_targets ? "with --targets" : "to a file, not to --generate");
    }
    return CLI_OK;
}

cli_status cli_read_input(const cli_arguments *arguments, const char *path, cli_layout layout,
                          cli_table *table)
{
    const size_t dashes = strlen("--");
    layout.listed = cli_value(arguments, cli_columns_flag(&layout) + dashes);
    CLI_TRY(
        cli_count(arguments, cli_frame_flag(&layout) + dashes, 1, TABLE_MAX_ROWS, &layout.frame));
    return cli_team.read(path, &layout, table);
}

/* The edge b may lean along x. One along a free axis only bounds the points, so it may lean too. */
static cli_status refuse_tilt(const cli_table *table)
{
    const cli_cell *cell = &table->cell;
    for (size_t i = 0; i < 3; i++)
        for (size_t d = 0; d < 3; d++)
            if (cell->periodic[i] && d != i && !(i == 1 && d == 0) &&
                fabs(cell->edge[i][d]) > CELL_ROUNDING * fabs(cell->edge[i][i]))
                return CLI_FAIL("%s:%zu: the cell is tilted (triclinic): its edge %c is (%g, %g, "
                                "%g), which %s",
                                table->name, cell->line, "abc"[i], cell -> edge[i][0],
                                cell -> edge[i][1], cell -> edge[i][2],
                                i == 2   ? "leans from the z axis; only b may be tilted, along x"
                                : d == 2 ? "leaves the plane of x and y"
                                         : "is off the x axis; rotate the system");
    return CLI_OK;
}

const char *cli_spell_periods(const double *period, size_t count, char text[PERIODS_SIZE])
{
    char number[DECIMAL_SIZE];
    char *end = text;
    for (size_t d = 0; d < count; d++)
        end = stpcpy(stpcpy(end, d > 0 ? "," : ""), cli_shortest_decimal(period[d], number));
    return text;
}

cli_status cli_use_cell(const cli_table *table, double period[3], size_t *period_count)
{
    const cli_cell *cell = &table->cell;
    if (cell->line == 0)
        return CLI_OK;
    CLI_TRY(refuse_tilt(table));
    const size_t count =
        cell->periodic[2] && !(cell->periodicity_assumed && *period_count < 3) ? 3 : 2;
    double own[3];
    bool usable = true, same = count == *period_count;
    for (size_t d = 0; d < count; d++) {
        own[d] = fabs(cell->edge[d][d]);
        usable &= cell->periodic[d] && own[d] > 0 && isfinite(own[d]);
        same &= fabs(own[d] - period[d]) <= CELL_ROUNDING * own[d];
    }
    char ours[PERIODS_SIZE], its[PERIODS_SIZE];
    cli_spell_periods(own, count, its);
    if (*period_count > 0) {
        if (!usable || !same)
            CLI_WARN("%s:%zu: the periods %s are used, but this file's cell %s%s", table->name,
                     cell->line, cli_spell_periods(period, *period_count, ours),
                     usable ? "has " : "is empty or not periodic in both x and y",
                     usable ? its : "");
        return CLI_OK;
    }
    if (!usable)
        return CLI_MISUSE("%s:%zu: the cell is empty or not periodic in both x and y, so --period "
                          "LX,LY is required",
                          table->name, cell->line);
    if (cell->periodicity_assumed)
        CLI_WARN("%s:%zu: the box does not say which axes are periodic, and is taken as --period "
                 "%s; to say otherwise, give --period",
                 table->name, cell->line, its);
    memcpy(period, own, count * sizeof *own);
    *period_count = count;
    return CLI_OK;
}

void cli_use_tilt(const cli_table *table, const double period[3], double *skew, bool *has_skew)
{
    const cli_cell *cell = &table->cell;
    if (cell->line == 0 || !cell->periodic[0] || !cell->periodic[1])
        return;
    const double *a = cell->edge[0], *b = cell->edge[1];
    const double rounding = CELL_ROUNDING * (fabs(a[0]) + fabs(b[0]) + fabs(b[1]));
    const double own = fabs(b[0]) <= CELL_ROUNDING * fabs(b[1]) ? 0 : b[1] < 0 ? -b[0] : b[0];
    /* A tilt belongs to its own periods, and not to others from a flag. */
    const bool same_periods =
        fabs(fabs(a[0]) - period[0]) <= rounding && fabs(fabs(b[1]) - period[1]) <= rounding;
    if (!*has_skew && same_periods)
        *skew = own;
    *has_skew |= same_periods;
    char ours[DECIMAL_SIZE], its[DECIMAL_SIZE];
    if (fabs(same_periods ? remainder(own - *skew, period[0]) : own - *skew) > rounding)
        CLI_WARN("%s:%zu: the skew %s is used, but this file's cell has %s", table->name,
                 cell->line, cli_shortest_decimal(*skew, ours), cli_shortest_decimal(own, its));
}
