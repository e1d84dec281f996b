/* NumPy's .npy format, versions 1 to 3, for two-dimensional arrays of plain numbers. */
#ifndef SE2P_CLI_NPY_H
#define SE2P_CLI_NPY_H

#include "cli/files/format.h"
#include "cli/files/header.h"

#define NPY_MAGIC "\x93NUMPY"
enum { NPY_MAGIC_SIZE = 6 };

/* The stream stands just after the magic string. `listed` is the parsed --columns, or null. */
cli_status cli_npy_read(FILE *stream, const cli_layout *layout, const cli_header *listed,
                        cli_table *table);

cli_status cli_npy_write(FILE *stream, cli_format format, const cli_table *table);

/* Its steps, for a table that is a share of the rows. That lies in the file as one run of numbers,
 * or in Fortran order as one for each column. */
cli_status cli_npy_check_range(cli_format format, const cli_table *table);
void cli_npy_write_header(FILE *stream, cli_format format, const cli_table *table);
size_t cli_npy_run_count(cli_format format, const cli_table *table);
size_t cli_npy_run_offset(cli_format format, const cli_table *table, size_t run);
void cli_npy_write_run(FILE *stream, cli_format format, const cli_table *table, size_t run);

#endif
