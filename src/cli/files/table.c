#include "cli/files/table.h"

#include "se2p.h"
#include "support/machine.h"

#include <ctype.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

enum {
    UNCHECKED_ROWS = 100000,
    EXACT_DIGITS = 767 /* the longest decimal expansion of a double */
};

size_t cli_layout_width(const cli_layout *layout)
{
    size_t width = 0;
    while (width < TABLE_MAX_COLUMNS && layout->columns[width])
        width++;
    return width;
}

void cli_layout_add(cli_layout *layout, const char *const *columns)
{
    for (size_t width = cli_layout_width(layout); *columns && width < TABLE_MAX_COLUMNS; width++)
        layout->columns[width] = *columns++;
}

const char *cli_layout_names(const cli_layout *layout, size_t count, char *text, size_t size)
{
    text[0] = '\0';
    for (size_t i = 0, used = 0; i < count && used < size; i++)
        used += (size_t)snprintf(text + used, size - used, "%s%.*s", i > 0 ? " " : "",
                                 (int)strcspn(layout->columns[i], "|"), layout->columns[i]);
    return text;
}

/* Leaves the old block in place if it fails. Large blocks move without being copied. */
static bool resize(void *address, size_t count, size_t size)
{
    void *block = NULL;
    memcpy(&block, address, sizeof block);
    block = size > 0 && count > SIZE_MAX / 2 / size ? NULL : realloc(block, count * size + 1);
    if (block)
        memcpy(address, &block, sizeof block);
    return block != NULL;
}

static bool reserve_rows(cli_table *table, const cli_layout *layout, size_t rows)
{
    if (table->values && rows <= table->capacity)
        return true;
    /* With overcommitted memory realloc succeeds, and the process is killed later. */
    const size_t row_bytes = (table->width + table->tail_width) * sizeof(double);
    if (rows > UNCHECKED_ROWS && (double)rows * (double)row_bytes > se2p_machine_memory() / 2)
        return false;
    const size_t capacity = rows + table->capacity / 4;
    if (!resize(&table->values, capacity, table->width * sizeof(double)) ||
        !resize(&table->tail, capacity, table->tail_width * sizeof(double)))
        return false;
    if (layout->keep_text &&
        (!resize(&table->text, capacity, table->width * sizeof(char *)) ||
         !resize(&table->tail_text, capacity, table->tail_width * sizeof(char *))))
        return false;
    table->capacity = capacity;
    return true;
}

static bool note_line(cli_table *table, size_t line)
{
    const cli_line_run last =
        table->run_count > 0 ? table->runs[table->run_count - 1] : (cli_line_run){0};
    if (line == 0 || (last.line > 0 && line - last.line == table->rows - last.row))
        return true;
    if (table->run_count == table->run_capacity) {
        if (!resize(&table->runs, 2 * table->run_capacity + 1, sizeof *table->runs))
            return false;
        table->run_capacity = 2 * table->run_capacity + 1;
    }
    table->runs[table->run_count++] = (cli_line_run){table->rows, line};
    return true;
}

cli_status cli_table_append(cli_table *table, const cli_layout *layout, size_t count, size_t line)
{
    if (count > TABLE_MAX_ROWS - table->rows)
        return CLI_FAIL("%s: more than the limit of %d rows", table->name, TABLE_MAX_ROWS);
    const size_t columns = table->width + table->tail_width;
    if (!reserve_rows(table, layout, table->rows + count) || !note_line(table, line))
        return CLI_FAIL("%s: out of memory: %zu rows need %.0f MiB, and their sum as much again",
                        table->name, table->rows + count,
                        (double)(table->rows + count) * (double)(columns * sizeof(double)) /
                            0x1p20);
    for (size_t i = 0; table->text && i < count * columns; i++)
        *cli_table_cell_text(table, table->rows + i / columns, i % columns) = NULL;
    table->rows += count;
    return CLI_OK;
}

cli_status cli_table_start(const char *name, const cli_layout *layout, cli_table *table)
{
    const size_t columns = cli_layout_width(layout);
    const size_t width = layout->split > 0 ? layout->split : columns;
    *table = (cli_table){.name = name, .width = width, .tail_width = columns - width};
    return cli_table_append(table, layout, 0, 0);
}

cli_status cli_table_set(cli_table *table, size_t row, size_t column, double value)
{
    *cli_table_cell(table, row, column) = value;
    if (!table->text)
        return CLI_OK;
    char *text = NULL;
    if (asprintf(&text, "%.*g", EXACT_DIGITS, value) < 0)
        return CLI_FAIL("%s: out of memory", table->name);
    free(*cli_table_cell_text(table, row, column));
    *cli_table_cell_text(table, row, column) = text;
    return CLI_OK;
}

cli_status cli_table_detach_column(cli_table *table, cli_table *column)
{
    *column = (cli_table){.name = table->name, .width = 1};
    CLI_TRY(
        cli_table_append(column, &(cli_layout){.keep_text = table->text != NULL}, table->rows, 0));
    const size_t kept = --table->width;
    for (size_t row = 0; row < table->rows; row++) {
        const size_t from = row * (kept + 1);
        column->values[row] = table->values[from + kept];
        memmove(table->values + row * kept, table->values + from, kept * sizeof(double));
        if (table->text && column->text) {
            column->text[row] = table->text[from + kept];
            memmove((void *)(table->text + row * kept), (void *)(table->text + from),
                    kept * sizeof(char *));
        }
    }
    return CLI_OK;
}

void cli_table_free(cli_table *table)
{
    for (size_t row = 0; table->text && row < table->rows; row++)
        for (size_t column = 0; column < table->width + table->tail_width; column++)
            free(*cli_table_cell_text(table, row, column));
    free((void *)table->tail_text);
    free((void *)table->text);
    free(table->values);
    free(table->tail);
    free(table->runs);
    *table = (cli_table){0};
}

size_t cli_table_line(const cli_table *table, size_t row)
{
    for (size_t i = table->run_count; i-- > 0;)
        if (table->runs[i].row <= row)
            return table->runs[i].line + row - table->runs[i].row;
    return 0;
}

const char *cli_table_place(const cli_table *table, size_t row, char text[TABLE_PLACE_SIZE])
{
    if (table->run_count > 0)
        (void)snprintf(text, TABLE_PLACE_SIZE, "%s:%zu", table->name, cli_table_line(table, row));
    else
        (void)snprintf(text, TABLE_PLACE_SIZE, "%s[%zu]", table->name, table->others.before + row);
    return text;
}

/* Adds "FILE:LINE: " to the places if text begins with "NOUN N". */
static void add_place(const char *text, const char *noun, const cli_table *table, char *places,
                      size_t size)
{
    const size_t length = strlen(noun);
    if (strncmp(text, noun, length) != 0 || text[length] != ' ' ||
        !isdigit((unsigned char)text[length + 1]))
        return;
    const size_t row = strtoul(text + length + 1, NULL, 10);
    const size_t used = strlen(places);
    char place[TABLE_PLACE_SIZE];
    if (row < table->rows && table->name)
        (void)snprintf(places + used, size - used, "%s: ", cli_table_place(table, row, place));
}

cli_status cli_fail_at_rows(size_t count, const char *const *nouns, const cli_table *const *tables)
{
    char places[2 * FILENAME_MAX] = "";
    for (const char *text = se2p_last_error(); *text; text++)
        for (size_t i = 0; i < count; i++)
            add_place(text, nouns[i], tables[i], places, sizeof places);
    return CLI_FAIL("%s%s", places, se2p_last_error());
}
