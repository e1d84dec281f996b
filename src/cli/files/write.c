#include "cli/files/write.h"

#include "cli/base/decimal.h"
#include "cli/files/npy.h"
#include "support/threads.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* Threads format a piece each; the pieces of a round are then written in order. */
enum { PIECE_ROWS = 512, ROUND_PIECES = 32 };

const cli_flag cli_format_flags[] = {
    {"output", "FILE", "write here, replacing the file only when complete (default: stdout)"},
    {"format", "text|npy", "the output's format (default: npy if FILE ends in .npy, else text)"},
    {"dtype", "float64|float32", "the type of a .npy output (default float64)"},
    {"order", "C|F", "the order of a .npy output: by rows or by columns (default C)"},
    {0}};

cli_status cli_choose_format(const cli_arguments *arguments, cli_format *format)
{
    const char *path = cli_value(arguments, "output");
    const char *extension = path ? strrchr(path, '.') : NULL;
    size_t npy = extension && strcasecmp(extension, ".npy") == 0;
    size_t float32 = 0;
    size_t fortran_order = 0;
    CLI_TRY(cli_choice(arguments, "format", &npy));
    CLI_TRY(cli_choice(arguments, "dtype", &float32));
    CLI_TRY(cli_choice(arguments, "order", &fortran_order));
    if (!npy && (float32 || fortran_order))
        return CLI_MISUSE("--dtype and --order apply only to .npy output");
    *format = (cli_format){npy, float32, fortran_order};
    return CLI_OK;
}

void cli_write_heading(FILE *stream, const char *comment, const char *names)
{
    cli_progress_clear();
    (void)fprintf(stream, "# " TABLE_SIGNATURE " %d\n", TABLE_FORMAT);
    if (comment)
        (void)fprintf(stream, "# %s\n", comment);
    (void)fprintf(stream, "# %s\n", names);
}

static size_t format_piece(const cli_table *table, size_t first, char *text)
{
    const size_t columns = table->width + table->tail_width;
    size_t length = 0;
    for (size_t row = first; row < table->rows && row < first + PIECE_ROWS; row++) {
        for (size_t column = 0; column < columns; column++) {
            length += cli_write_decimal(*cli_table_cell(table, row, column), text + length);
            text[length++] = column + 1 < columns ? ' ' : '\n';
        }
    }
    return length;
}

cli_status cli_write_rows(const cli_output *output, const cli_table *table)
{
    const size_t piece_bytes = (table->width + table->tail_width) * PIECE_ROWS * DECIMAL_SIZE;
    char *text = malloc(ROUND_PIECES * piece_bytes);
    if (!text)
        return CLI_FAIL("cannot write %s: out of memory", output->name);
    for (size_t first = 0; first < table->rows && !ferror(output->stream);
         first += (size_t)ROUND_PIECES * PIECE_ROWS) {
        size_t lengths[ROUND_PIECES];
#pragma omp parallel for schedule(static, 1)                                                       \
    num_threads(se2p_usable_threads(0)) if (table->rows > PIECE_ROWS)
        for (size_t piece = 0; piece < ROUND_PIECES; piece++)
            lengths[piece] =
                format_piece(table, first + piece * PIECE_ROWS, text + piece * piece_bytes);
        for (size_t piece = 0; piece < ROUND_PIECES; piece++)
            (void)fwrite(text + piece * piece_bytes, 1, lengths[piece], output->stream);
        if (output->file.temporary)
            cli_progress("writing", (double)first / (double)table->rows, NULL);
    }
    free(text);
    return CLI_OK;
}

cli_status cli_write_table(const cli_output *output, cli_format format, const char *comment,
                           const char *names, const cli_table *table)
{
    cli_progress_clear();
    if (format.npy)
        return cli_npy_write(output->stream, format, table);
    cli_write_heading(output->stream, comment, names);
    return cli_write_rows(output, table);
}
