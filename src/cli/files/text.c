#include "cli/files/text.h"

#include "cli/files/frames.h"
#include "cli/files/lammps.h"
#include "cli/files/preamble.h"
#include "cli/files/xyz.h"

#include <stdlib.h>

static cli_status take_line(void *context, cli_rows *rows, cli_span line)
{
    cli_preamble *preamble = context;
    bool is_row = true;
    if (rows->table->rows == 0)
        CLI_TRY(cli_preamble_take(preamble, rows, line, &is_row));
    cli_span comment;
    if (!is_row || cli_is_empty(line))
        return CLI_OK;
    if (cli_is_comment(line, &comment))
        return cli_preamble_check_later(rows, comment);
    return cli_rows_add(rows, line);
}

/* Files of blobs may give the blobs' radius after the count. */
static bool read_first_count(cli_span line, size_t *count, cli_span *extra)
{
    *extra = (cli_span){0};
    if (cli_read_count(line, count))
        return true;
    cli_fields fields;
    cli_split(line, BLANKS, &fields);
    if (fields.count != 2 || cli_count_numeric(&fields) != 2)
        return false;
    *extra = fields.field[1];
    return cli_read_count(fields.field[0], count);
}

static cli_status read_heading(void *context, cli_rows *rows, cli_span line, cli_frame *frame)
{
    cli_preamble *preamble = context;
    cli_span extra;
    char text[EXCERPT_SIZE];
    frame->count_line = rows->lines->number;
    if (read_first_count(line, &frame->count, &extra) && extra.begin)
        CLI_WARN("%s:%zu: taken as a count line; its second number, %s, is ignored",
                 rows->table->name, frame->count_line, cli_excerpt(extra, text));
    /* A header under the first count also holds for the later frames. */
    if (frame->number == 1 && !frame->chosen)
        return cli_preamble_take_ahead(preamble, rows);
    return CLI_OK;
}

static cli_status read_plain(cli_preamble *preamble, cli_rows *rows, cli_span line)
{
    CLI_TRY(cli_check_one_frame(rows->layout, rows->table->name));
    do
        CLI_TRY(take_line(preamble, rows, line));
    while (cli_rows_next(rows, &line));
    return cli_rows_finish(rows);
}

static cli_status read_text(cli_rows *rows)
{
    static const cli_frame_format counted = {cli_is_count, read_heading, take_line};
    cli_preamble preamble = {0};
    cli_span line, rest;
    bool any = false;
    CLI_TRY(cli_lines_fill(rows->lines)); /* a whole block, to look ahead in */
    while ((any = cli_rows_next(rows, &line)) && !cli_has_content(line))
        CLI_TRY(take_line(&preamble, rows, line));
    if (!any)
        return rows->status;
    const bool points = cli_layout_required(rows->layout) >= 3;
    if (points && cli_is_lammps_item(line))
        return cli_lammps_read(rows, line);
    if (points && cli_is_count(line) && cli_is_xyz(rows))
        return cli_xyz_read(rows, line);
    cli_preamble_look_ahead(&preamble, rows, line);
    size_t count = 0;
    if (points && read_first_count(line, &count, &rest) && !(rest.begin && preamble.header_ahead))
        CLI_TRY(cli_read_frames(rows, line, &counted, &preamble));
    else
        CLI_TRY(read_plain(&preamble, rows, line));
    return cli_preamble_finish(&preamble, rows);
}

cli_status cli_text_read(cli_lines *lines, const cli_layout *layout, const cli_header *listed,
                         cli_table *table)
{
    cli_rows *rows = calloc(1, sizeof *rows);
    if (!rows)
        return CLI_FAIL("%s: out of memory", table->name);
    rows->lines = lines;
    rows->layout = layout;
    rows->listed = listed;
    rows->table = table;
    cli_status status = read_text(rows);
    if (status == CLI_OK)
        status = cli_dialect_finish(&rows->dialect, table);
    free(rows);
    return status;
}
