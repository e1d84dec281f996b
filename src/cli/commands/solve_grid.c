#include "cli/commands/solve_grid.h"

#include "cli/base/decimal.h"
#include "cli/files/write.h"
#include "support/memory.h"

#include <math.h>
#include <string.h>

enum { PLANE_SIDE = 101, GRID_SIDE = 33, MAX_GRID_POINTS = 50000000 };

const cli_flag cli_grid_flags[] = {
    {"flow-vtk", "FILE", "write the flow on a plane or grid here, for ParaView"},
    {"flow-table", "FILE", "write it here as rows x y z ux uy uz, for gnuplot"},
    {"flow-plane", "AXIS=VALUE", "only that plane of the box, as in y=0.5"},
    {"flow-box", "X0,X1,Y0,Y1,Z0,Z1", "the box (default: one cell, around the spheres in z)"},
    {"flow-grid", "NX,NY,NZ", "its points (default 33 a side, or 101 on a plane)"},
    {0}};

static cli_status parse_box(const cli_arguments *arguments, const cli_problem *problem,
                            cli_grid *grid)
{
    const bool periodic_z = problem->period_count == 3;
    double box[6] = {0,
                     problem->period[0],
                     0,
                     problem->period[1],
                     periodic_z ? 0 : NAN,
                     periodic_z ? problem->period[2] : NAN};
    size_t given = 0;
    CLI_TRY(cli_numbers(arguments, "flow-box", 6, 6, box, &given));
    for (size_t d = 0; d < 3; d++) {
        grid->low[d] = box[2 * d];
        grid->high[d] = box[2 * d + 1];
        if (given && !(grid->low[d] <= grid->high[d] && isfinite(grid->high[d] - grid->low[d])))
            return CLI_MISUSE("--flow-box needs finite bounds in %c, the lower first", "xyz"[d]);
    }
    return CLI_OK;
}

static cli_status parse_plane(const char *text, cli_grid *grid)
{
    const size_t axis = (size_t)(text[0] - 'x');
    double value = NAN;
    if (axis > 2 || text[1] != '=' ||
        cli_read_decimal(text + 2, text + strlen(text), &value) == DECIMAL_INVALID ||
        !isfinite(value))
        return CLI_MISUSE("--flow-plane needs x, y or z and a number, as in y=0.5, not '%s'", text);
    grid->low[axis] = grid->high[axis] = value;
    return CLI_OK;
}

static cli_status parse_counts(const cli_arguments *arguments, cli_grid *grid)
{
    bool flat[3];
    for (size_t d = 0; d < 3; d++)
        flat[d] = grid->low[d] == grid->high[d];
    const double side = flat[0] || flat[1] || flat[2] ? PLANE_SIDE : GRID_SIDE;
    double counts[3] = {side, side, side}, total = 1;
    size_t given = 0;
    CLI_TRY(cli_numbers(arguments, "flow-grid", 3, 3, counts, &given));
    for (size_t d = 0; d < 3; d++) {
        total *= flat[d] ? 1 : counts[d];
        if (!(counts[d] >= 1 && counts[d] == floor(counts[d]) && total <= MAX_GRID_POINTS))
            return CLI_MISUSE("--flow-grid needs three positive whole numbers, for at most %d "
                              "points in all",
                              MAX_GRID_POINTS);
        grid->count[d] = flat[d] ? 1 : (size_t)counts[d];
    }
    return CLI_OK;
}

cli_status cli_grid_parse(const cli_arguments *arguments, const cli_problem *problem,
                          cli_grid *grid)
{
    const bool vtk = cli_value(arguments, "flow-vtk"), table = cli_value(arguments, "flow-table");
    const bool listed = cli_value(arguments, "targets");
    if (listed && (vtk || !table))
        return CLI_MISUSE("the flow at --targets goes to --flow-table; --flow-vtk needs a grid");
    for (const cli_flag *shape = cli_grid_flags + 2; shape->name; shape++)
        if (cli_value(arguments, shape->name) && (listed || !(vtk || table)))
            return CLI_MISUSE("--%s needs --flow-vtk or --flow-table, and no --targets",
                              shape->name);
    CLI_TRY(parse_box(arguments, problem, grid));
    if (cli_value(arguments, "flow-plane"))
        CLI_TRY(parse_plane(cli_value(arguments, "flow-plane"), grid));
    if (problem->has_wall && grid->low[2] < problem->wall)
        return CLI_MISUSE("the flow is asked for at z = %g, under the wall at z = %g", grid->low[2],
                          problem->wall);
    if (problem->has_ceiling && grid->high[2] > problem->ceiling)
        return CLI_MISUSE("the flow is asked for at z = %g, over the ceiling at z = %g",
                          grid->high[2], problem->ceiling);
    return parse_counts(arguments, grid);
}

/* Half a period beyond the spheres, the flow is close to its mean. */
static void surround_spheres(cli_grid *grid, const cli_problem *problem)
{
    const cli_table *spheres = &problem->sources;
    const double margin = fmin(problem->period[0], problem->period[1]) / 2;
    double bottom = problem->wall, top = problem->wall;
    for (size_t row = 0; row < spheres->rows; row++) {
        const double z = *cli_table_cell(spheres, row, 2);
        const double radius = *cli_table_cell(spheres, row, 3);
        bottom = row == 0 ? z - radius : fmin(bottom, z - radius);
        top = row == 0 ? z + radius : fmax(top, z + radius);
    }
    grid->low[2] = problem->has_wall ? problem->wall : bottom - margin;
    grid->high[2] = problem->has_ceiling ? problem->ceiling : top + margin;
}

/* A single point lies in the middle of its range. Rounding must not take the last past a ceiling.
 */
static double coordinate(const cli_grid *grid, size_t axis, size_t index)
{
    const double share =
        grid->count[axis] > 1 ? (double)index / (double)(grid->count[axis] - 1) : 0.5;
    return fmin(grid->low[axis] + share * (grid->high[axis] - grid->low[axis]), grid->high[axis]);
}

cli_status cli_grid_make_targets(cli_grid *grid, cli_problem *problem)
{
    if (isnan(grid->low[2]))
        surround_spheres(grid, problem);
    cli_table *targets = &problem->targets;
    *targets = (cli_table){.rows = grid->count[0] * grid->count[1] * grid->count[2], .width = 3};
    targets->values = se2p_allocate(targets->rows, 3 * sizeof(double));
    if (!targets->values)
        return CLI_FAIL("%s", se2p_last_error());
    for (size_t row = 0; row < targets->rows; row++)
        for (size_t d = 0, rest = row; d < 3; rest /= grid->count[d++])
            targets->values[3 * row + d] = coordinate(grid, d, rest % grid->count[d]);
    return CLI_OK;
}

static void write_vector(FILE *stream, const double vector[3], char end)
{
    char text[3 * DECIMAL_SIZE];
    size_t length = 0;
    for (size_t d = 0; d < 3; d++) {
        length += cli_write_decimal(vector[d], text + length);
        text[length++] = ' ';
    }
    text[length - 1] = end;
    (void)fwrite(text, 1, length, stream);
}

void cli_grid_write_vtk(FILE *stream, const cli_grid *grid, const cli_table *flow)
{
    double spacing[3];
    for (size_t d = 0; d < 3; d++)
        spacing[d] =
            grid->count[d] > 1 ? (grid->high[d] - grid->low[d]) / (double)(grid->count[d] - 1) : 1;
    (void)fprintf(stream,
                  "# vtk DataFile Version 3.0\nse2p solve: flow past rigid spheres\nASCII\n"
                  "DATASET STRUCTURED_POINTS\nDIMENSIONS %zu %zu %zu\nORIGIN ",
                  grid->count[0], grid->count[1], grid->count[2]);
    write_vector(stream, flow->values, '\n');
    (void)fputs("SPACING ", stream);
    write_vector(stream, spacing, '\n');
    (void)fprintf(stream, "POINT_DATA %zu\nVECTORS velocity double\n", flow->rows);
    for (size_t row = 0; row < flow->rows && !ferror(stream); row++)
        write_vector(stream, flow->tail + 3 * row, '\n');
}

/* gnuplot takes a blank line as the end of a scan, and two as the end of a plane. */
void cli_grid_write_table(FILE *stream, const cli_grid *grid, const char *comment,
                          const cli_table *flow)
{
    size_t ends[2] = {flow->rows, flow->rows};
    for (size_t d = 0, found = 0, stride = 1; grid && d < 3 && found < 2; d++) {
        stride *= grid->count[d];
        if (grid->count[d] > 1)
            ends[found++] = stride;
    }
    cli_write_heading(stream, comment, "x y z ux uy uz");
    for (size_t row = 0; row < flow->rows && !ferror(stream); row++) {
        if (row > 0 && row % ends[0] == 0)
            (void)fputs(row % ends[1] == 0 ? "\n\n" : "\n", stream);
        write_vector(stream, flow->values + 3 * row, ' ');
        write_vector(stream, flow->tail + 3 * row, '\n');
    }
}
