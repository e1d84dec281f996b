/* What a command's files hold, and the flags that say how to read them. */
#ifndef SE2P_CLI_INPUTS_H
#define SE2P_CLI_INPUTS_H

#include "cli/base/arguments.h"
#include "cli/base/decimal.h"
#include "cli/files/table.h"
#include "reference/reference.h"

extern const cli_flag cli_input_flags[]; /* --columns and --frame, and those for the targets */

/* The position, and then the strengths of each kernel in turn, which go to the table's tail. */
cli_layout cli_source_layout(size_t kernel_count, const reference_kernel *kernels);
cli_layout cli_target_layout(void);

/* Fails if one of those flags is given for a file that is not. */
cli_status cli_check_input_flags(const cli_arguments *arguments, bool generated);

/* Reads the file in the way that the flags say. Free the table whatever the status. */
cli_status cli_read_input(const cli_arguments *arguments, const char *path, cli_layout layout,
                          cli_table *table);

/* If the table has a cell: takes the periods from it when their count is 0, and otherwise warns if
 * they differ. */
cli_status cli_use_cell(const cli_table *table, double period[3], size_t *period_count);

/* The same for the skew, once the periods are settled. */
void cli_use_tilt(const cli_table *table, const double period[3], double *skew, bool *has_skew);

/* Spells them as "1,1.5", and returns the text. */
enum { PERIODS_SIZE = 3 * DECIMAL_SIZE };
const char *cli_spell_periods(const double *period, size_t count, char text[PERIODS_SIZE]);

#endif
