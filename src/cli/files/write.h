/* Writes a table of doubles as text or as a NumPy file. */
#ifndef SE2P_CLI_WRITE_H
#define SE2P_CLI_WRITE_H

#include "cli/base/arguments.h"
#include "cli/files/format.h"
#include "cli/files/output.h"
#include "cli/files/table.h"

/* --output, --format, --dtype and --order. */
extern const cli_flag cli_format_flags[];

/* From those flags; without --format, a name that ends in .npy selects NumPy. */
cli_status cli_choose_format(const cli_arguments *arguments, cli_format *format);

/* Of the table, only rows, the widths, values and tail are used. Text begins with the comment,
 * unless that is null, and with the column names, as in "ux uy uz", each on a # line. */
cli_status cli_write_table(const cli_output *output, cli_format format, const char *comment,
                           const char *names, const cli_table *table);

/* Those first lines alone, and the rows of text alone. */
void cli_write_heading(FILE *stream, const char *comment, const char *names);
cli_status cli_write_rows(const cli_output *output, const cli_table *table);

#endif
