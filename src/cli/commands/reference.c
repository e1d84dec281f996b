#include "cli/base/decimal.h"
#include "cli/commands/commands.h"
#include "cli/files/write.h"
#include "cli/problem/near_misses.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { DEFAULT_DIGITS = 30, MAX_DIGITS = 1000, MAX_THREADS = 1024 };

static const cli_flag flags[] = {
    {"digits", "N", "significant digits, all of them right (default 30)"},
    CLI_KERNEL_FLAG,
    CLI_OUTPUTS_FLAG,
    CLI_RADIUS_FLAG,
    {"xi", "XI", "Ewald's splitting parameter; the whole sum does not depend on it"},
    {"parts", "LIST", "sum only some of real,fourier,zero,self (default all; needs --xi)"},
    {"rc", "LENGTH", "cut the real part off at this distance (needs --xi)"},
    {"kinf", "K", "cut the Fourier part off at |k| = 2 pi K / LX (needs --xi)"},
    {"threads", "N", "threads to use (default: all)"},
    {"output", "FILE", "write here, replacing the file only when complete (default: stdout)"},
    {0}};

static cli_status parse_parts(const char *list, unsigned *parts)
{
    static const struct {
        const char *name;
        unsigned bits;
    } known[] = {{"real", REFERENCE_REAL},
                 {"fourier", REFERENCE_FOURIER},
                 {"zero", REFERENCE_ZERO},
                 {"self", REFERENCE_SELF},
                 {"all", REFERENCE_ALL}};
    for (const char *item = list; item; item = strchr(item, ',') ? strchr(item, ',') + 1 : NULL) {
        const size_t length = strcspn(item, ",");
        unsigned bits = 0;
        for (size_t i = 0; i < sizeof known / sizeof *known; i++)
            if (length == strlen(known[i].name) && strncmp(item, known[i].name, length) == 0)
                bits = known[i].bits;
        if (bits == 0)
            return CLI_MISUSE("--parts takes all, or a list of real,fourier,zero,self, not '%s'",
                              list);
        *parts |= bits;
    }
    return CLI_OK;
}

/* To the reference, 0 would mean "choose it". */
static cli_status positive(const cli_arguments *arguments, const char *name, double *value)
{
    CLI_TRY(cli_number(arguments, name, value));
    if (cli_value(arguments, name) && !(*value > 0 && isfinite(*value)))
        return CLI_MISUSE("--%s must be positive and finite", name);
    return CLI_OK;
}

static cli_status parse_options(const cli_arguments *arguments, reference_options *options)
{
    size_t threads = 0;
    CLI_TRY(cli_count(arguments, "threads", 1, MAX_THREADS, &threads));
    *options = (reference_options){.threads = (int)threads, .progress = cli_progress};
    CLI_TRY(parse_parts(cli_value(arguments, "parts"), &options->parts));
    CLI_TRY(positive(arguments, "xi", &options->xi));
    CLI_TRY(positive(arguments, "rc", &options->rc));
    CLI_TRY(positive(arguments, "kinf", &options->kinf));
    const bool partial = options->parts != 0 && options->parts != REFERENCE_ALL;
    if (options->xi == 0 && (partial || options->rc > 0 || options->kinf > 0))
        return CLI_MISUSE("parts and truncations depend on xi, so they need --xi");
    const char *path = cli_value(arguments, "output");
    const char *extension = path ? strrchr(path, '.') : NULL;
    if (extension && strcmp(extension, ".npy") == 0)
        return CLI_MISUSE("a .npy file cannot hold the digits; write text");
    return CLI_OK;
}

/* The numbers of a flag that has passed cli_numbers, as exact text. */
typedef char decimal_text[DECIMAL_MAX_LENGTH + 2];

static void respell_flag(const char *list, decimal_text *storage, const char **texts)
{
    for (const char *item = list; item && *item; storage++) {
        item += strspn(item, " ");
        const char *end = item + strcspn(item, ",");
        cli_respell_decimal(item, end, *storage);
        *texts++ = *storage;
        item = end + (*end == ',');
    }
}

static void print_result(FILE *stream, const cli_problem *problem, const reference_result *result,
                         int digits)
{
    char cell[PROBLEM_FLAGS_SIZE];
    char comment[2 * PROBLEM_FLAGS_SIZE];
    (void)snprintf(comment, sizeof comment,
                   "se2p reference %s --digits %d (xi %.6g, rc %.6g, kinf %.6g, %ld bits)",
                   cli_problem_spell(problem, cell), digits, result->xi, result->rc, result->kinf,
                   result->bits);
    char names[TABLE_NAMES_SIZE];
    cli_write_heading(stream, comment, cli_problem_result_names(problem, names));
    for (size_t i = 0; i < result->width * result->target_count; i++)
        (void)mpfr_fprintf(stream, "%.*Re%c", digits - 1, result->u[i],
                           (i + 1) % result->width == 0 ? '\n' : ' ');
}

/* The text of a flag that was given as a number. Null leaves the double in force. */
static const char *exact_flag(const cli_arguments *arguments, const char *flag,
                              decimal_text *storage)
{
    const char *value = cli_value(arguments, flag), *text = NULL;
    if (value && strcmp(value, "auto") != 0)
        respell_flag(value, storage, &text);
    return text;
}

/* Gives each of the radii the text of the flag that set them all, if there is one. */
static cli_status spell_radii(const cli_arguments *arguments, const char *flag, cli_table *radii)
{
    decimal_text storage;
    const char *text = exact_flag(arguments, flag, &storage);
    if (!text || radii->rows == 0)
        return CLI_OK;
    radii->text = (char **)calloc(radii->rows, sizeof *radii->text);
    bool kept = radii->text != NULL;
    for (size_t i = 0; kept && i < radii->rows; i++)
        kept = (radii->text[i] = strdup(text)) != NULL;
    return kept ? CLI_OK : CLI_FAIL("out of memory for %zu radii", radii->rows);
}

static cli_status sum_exactly(const cli_arguments *arguments, cli_problem *problem,
                              cli_output *output)
{
    size_t digits = DEFAULT_DIGITS;
    reference_options options;
    CLI_TRY(cli_count(arguments, "digits", 1, MAX_DIGITS, &digits));
    CLI_TRY(parse_options(arguments, &options));
    CLI_TRY(cli_problem_load_exactly(arguments, problem));
    CLI_TRY(spell_radii(arguments, "radius", &problem->source_radii));
    CLI_TRY(spell_radii(arguments, "target-radius", &problem->target_radii));
    decimal_text period[3], wall, ceiling, skew, xi;
    reference_decimals decimals = {.sources = (const char *const *)problem->sources.text,
                                   .strengths = (const char *const *)problem->sources.tail_text,
                                   .targets = (const char *const *)problem->targets.text,
                                   .source_radii = (const char *const *)problem->source_radii.text,
                                   .target_radii = (const char *const *)problem->target_radii.text,
                                   .wall = exact_flag(arguments, "wall", &wall),
                                   .ceiling = exact_flag(arguments, "ceiling", &ceiling),
                                   .skew = exact_flag(arguments, "skew", &skew),
                                   .xi = exact_flag(arguments, "xi", &xi)};
    if (!decimals.skew && problem->skew != 0)
        decimals.skew = cli_shortest_decimal(problem->skew, skew);
    char from_file[PERIODS_SIZE];
    const char *periods = cli_value(arguments, "period");
    respell_flag(periods ? periods
                         : cli_spell_periods(problem->period, problem->period_count, from_file),
                 period, decimals.period);
    cli_warn_of_near_misses(problem, &decimals);
    const reference_system system = cli_problem_system(problem);
    reference_result result;
    if (reference_sum_digits(&system, &decimals, &options, (int)digits, &result) != SE2P_OK)
        return cli_problem_fail_reference(problem);
    print_result(output->stream, problem, &result, (int)digits);
    reference_result_free(&result);
    return CLI_OK;
}

static cli_status run(const cli_arguments *arguments)
{
    return cli_problem_run(arguments, sum_exactly);
}

const cli_command cli_reference_command = {
    .name = "reference",
    .summary = "compute the flow by a direct sum, to any number of digits",
    .synopsis = "[--period LX,LY[,LZ]] [OPTIONS] SOURCES",
    .details = "Computes the direct Ewald sum in arbitrary precision, with files as for 'se2p\n"
               "eval'. Decimal input is read exactly. It chooses xi, the truncations and the\n"
               "guard bits so that the printed digits are right. The time grows as sources\n"
               "times targets.\n",
    .example = "  echo '0 0 0  0 0 1' | se2p reference --period 1,1 --digits 40 -\n",
    .flags = {cli_problem_flags, cli_input_flags, flags, cli_setup_flags},
    .run = run};
