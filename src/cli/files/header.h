/* Recognises the names of columns in a line of a text table, or in --columns. */
#ifndef SE2P_CLI_HEADER_H
#define SE2P_CLI_HEADER_H

#include "cli/files/fields.h"
#include "cli/files/table.h"

/* What every row of the file must look like. */
typedef struct {
    char separator;
    size_t fields;
    size_t present;                  /* the layout's first columns that the file has */
    size_t field[TABLE_MAX_COLUMNS]; /* where each of them is */
    bool indexed;                    /* an unnamed first field counts the rows */
    double first_index;
    size_t diameter; /* the column, from 1, that the file has as a diameter; or 0 */
} cli_dialect;

/* A line that names some of the layout's columns. */
typedef struct {
    size_t line; /* 0 if there is none */
    size_t known;
    size_t twice; /* a column that is named twice, counted from 1; or 0 */
    bool named[TABLE_MAX_COLUMNS];
    bool overruled_radius;            /* it names a radius, but the layout has a flag for that */
    size_t unknown;                   /* names of no column; "-" and empty ones do not count */
    char first_unknown[EXCERPT_SIZE]; /* the first of the last three, which a vector would fill */
    cli_dialect dialect;
} cli_header;

/* Splits the line at the separator that gives the most known names. */
cli_header cli_read_header(cli_span line, size_t number, const cli_layout *layout);

/* The same for names that are already split. */
cli_header cli_match_names(const cli_fields *fields, size_t number, const cli_layout *layout);

/* Parses layout->listed, which is not null. */
cli_status cli_read_listed(const cli_layout *layout, cli_header *header);

/* Whether it names all columns, or exactly those that are not optional. */
bool cli_header_is_complete(const cli_header *header, const cli_layout *layout);

/* Whether the names stand in the layout's order. */
bool cli_header_is_in_order(const cli_header *header);

/* For a header that is to be used: fails if it lacks a column or has one twice, and warns if
 * optional columns read 0 although it has names that could be theirs. */
cli_status cli_header_check(const cli_header *header, const cli_layout *layout, const char *name);

/* The layout's first columns, in order, after `skipped` other fields. */
cli_dialect cli_dialect_by_position(size_t present, size_t skipped, char separator);

/* Turns any diameters that were read into radii. */
cli_status cli_dialect_finish(const cli_dialect *dialect, cli_table *table);

/* Makes room for one more field before the others. */
void cli_dialect_skip_first(cli_dialect *dialect);

#endif
