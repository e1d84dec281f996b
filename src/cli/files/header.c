#include "cli/files/header.h"

#include "cli/files/names.h"

#include <string.h>

#define DIAMETER_NAMES "diameter|diameters|diam"

static void find_column(const cli_fields *fields, const char *names, size_t column,
                        cli_header *header)
{
    cli_spelling best = SPELLING_NONE;
    bool twice = false;
    for (size_t i = 0; i < header->dialect.fields; i++) {
        const cli_spelling spelling = cli_spelling_of(fields, i, names);
        if (spelling == SPELLING_NONE || spelling < best)
            continue;
        twice = spelling == best;
        best = spelling;
        header->dialect.field[column] = i;
    }
    header->named[column] = best != SPELLING_NONE;
    header->known += header->named[column];
    if (twice && header->twice == 0)
        header->twice = column + 1;
}

static void note_unknown(const cli_fields *fields, size_t width, cli_header *header)
{
    for (size_t i = header->dialect.fields; i-- > 0;) {
        bool taken =
            fields->field[i].begin == fields->field[i].end || cli_field_is(fields->field[i], "-");
        for (size_t column = 0; column < width; column++)
            taken |= header->named[column] && header->dialect.field[column] == i;
        if (!taken && ++header->unknown <= 3)
            cli_excerpt(fields->field[i], header->first_unknown);
    }
}

cli_header cli_match_names(const cli_fields *fields, size_t number, const cli_layout *layout)
{
    const size_t width = cli_layout_width(layout);
    cli_header header = {.line = number,
                         .dialect.separator = BLANKS,
                         .dialect.fields = fields->count < MAX_FIELDS ? fields->count : MAX_FIELDS};
    for (size_t column = 0; column < width; column++) {
        const char *names = layout->columns[column];
        find_column(fields, names, column, &header);
        if (!header.named[column] && strncmp(names, "radius", strlen("radius")) == 0) {
            find_column(fields, DIAMETER_NAMES, column, &header);
            header.dialect.diameter = header.named[column] ? column + 1 : 0;
        }
    }
    for (size_t i = 0; layout->radius_flag && i < header.dialect.fields; i++)
        header.overruled_radius |=
            cli_spelling_of(fields, i, RADIUS_COLUMN "|" DIAMETER_NAMES) != SPELLING_NONE;
    while (header.dialect.present < width && header.named[header.dialect.present])
        header.dialect.present++;
    note_unknown(fields, width, &header);
    return header;
}

cli_header cli_read_header(cli_span line, size_t number, const cli_layout *layout)
{
    cli_header best = {0};
    for (const char *separator = NAME_SEPARATORS; *separator; separator++) {
        cli_fields fields;
        cli_split_names(line, *separator, &fields);
        const cli_header header = cli_match_names(&fields, number, layout);
        if (header.known > best.known) {
            best = header;
            best.dialect.separator = *separator;
        }
    }
    return best;
}

cli_status cli_read_listed(const cli_layout *layout, cli_header *header)
{
    const char *list = layout->listed;
    cli_fields fields;
    cli_split_names((cli_span){list, list + strlen(list)}, strchr(list, ',') ? ',' : BLANKS,
                    &fields);
    *header = cli_match_names(&fields, 0, layout);
    if (header->unknown == 0 && header->twice == 0 && cli_header_is_complete(header, layout) &&
        fields.padded == fields.count && fields.count <= MAX_FIELDS)
        return CLI_OK;
    char names[TABLE_NAMES_SIZE];
    const size_t width = cli_layout_width(layout);
    return CLI_MISUSE("%s must name each of %s once%s, with - for every other column, not '%s'",
                      cli_columns_flag(layout),
                      cli_layout_names(layout, width, names, sizeof names),
                      layout->optional > 0 ? " (the optional ones all or none)" : "", list);
}

bool cli_header_is_complete(const cli_header *header, const cli_layout *layout)
{
    const size_t present = header->dialect.present;
    return present == cli_layout_width(layout) ||
           (present == cli_layout_required(layout) && present == header->known);
}

bool cli_header_is_in_order(const cli_header *header)
{
    for (size_t column = 1; column < header->dialect.present; column++)
        if (header->dialect.field[column] < header->dialect.field[column - 1])
            return false;
    return true;
}

cli_status cli_header_check(const cli_header *header, const cli_layout *layout, const char *name)
{
    const size_t width = cli_layout_width(layout), present = header->dialect.present;
    char names[TABLE_NAMES_SIZE];
    cli_layout_names(layout, width, names, sizeof names);
    if (header->twice > 0 || !cli_header_is_complete(header, layout)) {
        const char *column = layout->columns[header->twice > 0 ? header->twice - 1 : present];
        return CLI_FAIL("%s:%zu: the header has %s column %.*s; it must name each of %s once, or "
                        "else give %s",
                        name, header->line, header->twice > 0 ? "more than one" : "no",
                        (int)strcspn(column, "|"), column, names, cli_columns_flag(layout));
    }
    if (header->overruled_radius)
        CLI_WARN("%s:%zu: %s is used, and not this file's radii", name, header->line,
                 layout->radius_flag);
    if (present < width && header->unknown > 0) {
        char found[TABLE_NAMES_SIZE];
        const size_t length = strlen(cli_layout_names(layout, present, found, sizeof found));
        CLI_WARN("%s:%zu:%s %s taken to be 0, and the columns of unknown name, such as '%s', are "
                 "ignored; to say otherwise, give %s",
                 name, header->line, names + length, width - present > 1 ? "are" : "is",
                 header->first_unknown, cli_columns_flag(layout));
    }
    return CLI_OK;
}

cli_dialect cli_dialect_by_position(size_t present, size_t skipped, char separator)
{
    cli_dialect dialect = {.separator = separator, .fields = skipped + present, .present = present};
    for (size_t column = 0; column < present; column++)
        dialect.field[column] = skipped + column;
    return dialect;
}

cli_status cli_dialect_finish(const cli_dialect *dialect, cli_table *table)
{
    for (size_t row = 0; dialect->diameter > 0 && row < table->rows; row++) {
        const size_t column = dialect->diameter - 1;
        CLI_TRY(cli_table_set(table, row, column, *cli_table_cell(table, row, column) / 2));
    }
    return CLI_OK;
}

void cli_dialect_skip_first(cli_dialect *dialect)
{
    dialect->fields++;
    for (size_t column = 0; column < dialect->present; column++)
        dialect->field[column]++;
}
