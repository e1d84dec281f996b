#include "cli/tuning/sweep_report.h"

#include <string.h>

/* How the table shows each column. */
static const struct {
    const char *title;
    int width, precision;
    char notation;
    double factor;
} columns[COLUMN_COUNT] = {[COLUMN_XI] = {"xi", 6, 4, 'g', 1},
                           [COLUMN_RC] = {"rc", 7, 3, 'g', 1},
                           [COLUMN_GRID] = {"M", 4, 0, 'f', 1},
                           [COLUMN_SUPPORT] = {"P", 2, 0, 'f', 1},
                           [COLUMN_SHAPE] = {"m", 5, 2, 'f', 1},
                           [COLUMN_OVERSAMPLING] = {"s_f", 5, 3, 'g', 1},
                           [COLUMN_CHEBYSHEV] = {"M0", 4, 0, 'f', 1},
                           [COLUMN_BANDWIDTH] = {"c", 5, 2, 'f', 1},
                           [COLUMN_UPSAMPLING] = {"sigma", 5, 2, 'f', 1},
                           [COLUMN_ERROR] = {"error", 8, 1, 'e', 1},
                           [COLUMN_ESTIMATED_ERROR] = {"estimate", 8, 1, 'e', 1},
                           [COLUMN_SECONDS] = {"total", 8, 2, 'f', 1e3},
                           [COLUMN_SETUP_SECONDS] = {"setup", 7, 1, 'f', 1e3},
                           [COLUMN_NEAR_SECONDS] = {"near", 7, 1, 'f', 1e3},
                           [COLUMN_SPREAD_SECONDS] = {"spread", 6, 1, 'f', 1e3},
                           [COLUMN_TRANSFORM_SECONDS] = {"fft", 6, 1, 'f', 1e3},
                           [COLUMN_SCALE_SECONDS] = {"scale", 6, 1, 'f', 1e3},
                           [COLUMN_GATHER_SECONDS] = {"gather", 6, 1, 'f', 1e3},
                           [COLUMN_ZERO_MODE_SECONDS] = {"k=0", 5, 1, 'f', 1e3},
                           [COLUMN_MEMORY_BYTES] = {"MiB", 6, 1, 'f', 0x1p-20}};

static void print_cell(FILE *stream, int column, double value)
{
    const char notation = columns[column].notation;
    if (column < PARAMETER_COUNT && value == 0)
        (void)fprintf(stream, " %*s", columns[column].width, "-");
    else
        (void)fprintf(stream,
                      notation == 'g'   ? " %*.*g"
                      : notation == 'e' ? " %*.*e"
                                        : " %*.*f",
                      columns[column].width, columns[column].precision,
                      value * columns[column].factor);
}

static void print_row(FILE *stream, const cli_trial *trial, const bool shown[COLUMN_COUNT])
{
    (void)fprintf(stream, "%c%c %-7s",
                  !trial->ran     ? '!'
                  : trial->pareto ? '*'
                                  : ' ',
                  trial->best ? '>' : ' ', trial->ran ? trial->method : "failed");
    for (int column = 0; trial->ran && column < COLUMN_COUNT; column++)
        if (shown[column])
            print_cell(stream, column, trial->number[column]);
    if (trial->automatic)
        (void)fputs(" automatic", stream);
    for (size_t i = 0; i < trial->override_count; i++) {
        const cli_override *override = &trial->overrides[i];
        if (!trial->ran || (cli_parameter_column(override->option) == PARAMETER_COUNT &&
                            strcmp(override->option, "method") != 0))
            (void)fprintf(stream, " %s=%s", override->option, override->value);
    }
    (void)fprintf(stream, "%s%s\n", trial->ran ? "" : ": ", trial->reason);
}

static void print_verdict(FILE *stream, const cli_trial *best, const cli_trial *automatic,
                          const cli_arguments *arguments, const cli_problem *problem)
{
    char tol[DECIMAL_SIZE];
    cli_shortest_decimal(problem->tol, tol);
    if (!best) {
        (void)fprintf(stream, "\nNo setting meets --tol %s.\n", tol);
        return;
    }
    (void)fprintf(stream, "\nThe fastest setting that meets --tol %s", tol);
    if (best->automatic)
        (void)fputs(" is the automatic choice", stream);
    else if (automatic)
        (void)fprintf(stream, " takes %.0f%% of the automatic choice's time",
                      100 * best->number[COLUMN_SECONDS] / automatic->number[COLUMN_SECONDS]);
    /* All but the periods, the radius and a file's skew are among the trial's flags. */
    cli_problem cell = *problem;
    cell.kernels = (reference_kernels){0};
    cell.outputs = 0;
    cell.has_wall = cell.has_ceiling = cell.zero_flux = false;
    cell.rotation = cell.has_target_radius = false;
    if (cli_value(arguments, "skew"))
        cell.skew = 0;
    char period[PROBLEM_FLAGS_SIZE];
    char flags[SETTING_TEXT_SIZE];
    (void)fprintf(stream, ":\n%s --tol %s%s\n", cli_problem_spell(&cell, period), tol,
                  cli_trial_flags(best, arguments, flags));
}

void cli_sweep_print(FILE *stream, const cli_sweep *sweep, size_t first,
                     const cli_arguments *arguments, const cli_problem *problem)
{
    bool shown[COLUMN_COUNT] = {[COLUMN_ERROR] = true, [COLUMN_ESTIMATED_ERROR] = true};
    const cli_trial *best = NULL;
    const cli_trial *automatic = NULL;
    for (size_t i = first; i < sweep->count; i++) {
        const cli_trial *trial = &sweep->trials[i];
        for (int column = 0; trial->ran && column < COLUMN_COUNT; column++)
            shown[column] |= columns[column].title && trial->number[column] != 0;
        best = trial->best ? trial : best;
        automatic = !automatic && trial->automatic && trial->ran ? trial : automatic;
    }
    cli_progress_clear();
    (void)fprintf(stream,
                  "%s%zu sources, %zu targets, height %.3g. Times are in ms.\n"
                  "* on the Pareto front of error and time, > the fastest that meets --tol, "
                  "! did not run\n\n   method ",
                  first > 0 ? "\n" : "", problem->sources.rows, cli_problem_targets(problem)->rows,
                  sweep->trials[first].number[COLUMN_HEIGHT]);
    for (int column = 0; column < COLUMN_COUNT; column++)
        if (shown[column])
            (void)fprintf(stream, " %*s", columns[column].width, columns[column].title);
    (void)fputc('\n', stream);
    for (size_t i = first; i < sweep->count; i++)
        print_row(stream, &sweep->trials[i], shown);
    print_verdict(stream, best, automatic, arguments, problem);
}

static void write_quoted(FILE *stream, const char *text)
{
    (void)fputs(",\"", stream);
    for (const char *c = text; *c; c++) {
        if (*c == '"')
            (void)fputc('"', stream);
        (void)fputc(*c, stream);
    }
    (void)fputc('"', stream);
}

void cli_sweep_write_csv(FILE *stream, const cli_sweep *sweep, const cli_arguments *arguments)
{
    (void)fputs("method", stream);
    for (int column = 0; column < COLUMN_COUNT; column++)
        (void)fprintf(stream, ",%s", cli_column_names[column]);
    (void)fputs(",automatic,pareto,best,status,flags,reason\n", stream);
    for (const cli_trial *trial = sweep->trials; trial < sweep->trials + sweep->count; trial++) {
        (void)fputs(trial->method, stream);
        for (int column = 0; column < COLUMN_COUNT; column++) {
            char text[DECIMAL_SIZE] = "";
            if (column <= COLUMN_HEIGHT ? trial->number[column] != 0 || column == COLUMN_HEIGHT
                                        : trial->ran)
                (void)snprintf(text, sizeof text, "%.10g", trial->number[column]);
            (void)fprintf(stream, ",%s", text);
        }
        (void)fprintf(stream, ",%d,%d,%d,%s", trial->automatic, trial->pareto, trial->best,
                      trial->ran ? "ok" : "failed");
        char flags[SETTING_TEXT_SIZE];
        cli_trial_flags(trial, arguments, flags);
        write_quoted(stream, flags + (flags[0] == ' '));
        write_quoted(stream, trial->reason);
        (void)fputc('\n', stream);
    }
}
