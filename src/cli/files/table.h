/* A table of numbers, and the columns that a command wants in it. */
#ifndef SE2P_CLI_TABLE_H
#define SE2P_CLI_TABLE_H

#include "cli/base/message.h"
#include "cli/files/cell.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdio.h>

enum { TABLE_MAX_COLUMNS = 64, TABLE_NAMES_SIZE = 512, TABLE_MAX_ROWS = 2000000000 };

/* A header may also name a diameter for this column, which is then halved. */
#define RADIUS_COLUMN "radius|r|a|radii"

/* One of `count` equal runs of rows. A count of 0 stands for all rows. */
typedef struct {
    size_t index, count;
} cli_share;

/* The rows that lie outside a share. */
typedef struct {
    size_t before, after;
} cli_other_rows;

static inline cli_other_rows cli_rows_outside(cli_share share, size_t rows)
{
    if (share.count == 0)
        return (cli_other_rows){0, 0};
    return (cli_other_rows){rows * share.index / share.count,
                            rows - rows * (share.index + 1) / share.count};
}

/* The columns that the caller wants, in the order that a file without a header must have. */
typedef struct {
    /* Each is a name and any aliases, in lower-case letters and digits: "fx", or "radius|r|a".
     * names.c knows the spellings of the vectors. */
    const char *columns[TABLE_MAX_COLUMNS];
    size_t optional;         /* this many last columns may be absent together, and then read 0 */
    size_t split;            /* if not 0, the columns from this one on go to the table's tail */
    bool keep_text;          /* also keep every number as decimal text, at its full length */
    const char *radius_flag; /* the flag that holds in place of any column of radii, or null */

    const char *listed; /* the text of --columns, or null */
    size_t frame;       /* --frame, from 1; or 0 */
    bool for_targets;   /* these flags are then --target-columns and --target-frame */
    cli_share share;    /* of a .npy file, which must then be a regular one */
} cli_layout;

/* Row `row` stands on line `line`, and the rows up to the next run on the lines after it. */
typedef struct {
    size_t row, line;
} cli_line_run;

typedef struct {
    const char *name; /* the file, for messages */
    size_t rows;
    cli_other_rows others; /* that other processes hold */
    size_t width, tail_width;
    double *values;           /* [rows][width]; never null after a read */
    double *tail;             /* [rows][tail_width] */
    char **text, **tail_text; /* the same in C's notation, if the layout asks for it */
    cli_cell cell;
    size_t capacity;
    cli_line_run *runs;
    size_t run_count, run_capacity;
} cli_table;

static inline size_t cli_table_all_rows(const cli_table *table)
{
    return table->others.before + table->rows + table->others.after;
}

/* A table of the layout's widths, with no rows. Free it whatever the status. */
cli_status cli_table_start(const char *name, const cli_layout *layout, cli_table *table);

void cli_table_free(cli_table *table);

/* The line, from 1, of a row, from 0; or 0 if the table did not come from text. */
size_t cli_table_line(const cli_table *table, size_t row);

/* Spells where a row is, as "points.txt:18" or "points.npy[17]", and returns the text. */
enum { TABLE_PLACE_SIZE = FILENAME_MAX };
const char *cli_table_place(const cli_table *table, size_t row, char text[TABLE_PLACE_SIZE]);

/* Prints the library's latest error, with the file and line of each "NOUN N" that it mentions:
 * nouns[i] names the rows, counted from 0, of tables[i]. */
cli_status cli_fail_at_rows(size_t count, const char *const *nouns, const cli_table *const *tables);

/* Appends the columns of a list that ends with a null pointer. They must fit. */
void cli_layout_add(cli_layout *layout, const char *const *columns);

/* Moves the last column of `values` into a new table. Free that whatever the status. */
cli_status cli_table_detach_column(cli_table *table, cli_table *column);

/* ---- For the readers of each format. ---- */

size_t cli_layout_width(const cli_layout *layout);

static inline size_t cli_layout_required(const cli_layout *layout)
{
    return cli_layout_width(layout) - layout->optional;
}

static inline const char *cli_columns_flag(const cli_layout *layout)
{
    return layout->for_targets ? "--target-columns" : "--columns";
}

static inline const char *cli_frame_flag(const cli_layout *layout)
{
    return layout->for_targets ? "--target-frame" : "--frame";
}

/* Spells the first count columns as "x y z" in text, and returns it. */
const char *cli_layout_names(const cli_layout *layout, size_t count, char *text, size_t size);

/* Adds count rows, for the caller to fill. The first is on the given line; 0 stands for none. */
cli_status cli_table_append(cli_table *table, const cli_layout *layout, size_t count, size_t line);

/* Stores a number that did not come from text, and its exact text if the table keeps that. */
cli_status cli_table_set(cli_table *table, size_t row, size_t column, double value);

static inline double *cli_table_cell(const cli_table *table, size_t row, size_t column)
{
    return column < table->width ? &table->values[row * table->width + column]
                                 : &table->tail[row * table->tail_width + column - table->width];
}

static inline char **cli_table_cell_text(const cli_table *table, size_t row, size_t column)
{
    return column < table->width
               ? &table->text[row * table->width + column]
               : &table->tail_text[row * table->tail_width + column - table->width];
}

#endif
