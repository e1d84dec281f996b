#include "cli/files/npy.h"

#include <ctype.h>
#include <errno.h>
#include <float.h>
#include <math.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

enum {
    MAX_HEADER_BYTES = 10000,   /* NumPy's own limit */
    WRITTEN_HEADER_BYTES = 128, /* a multiple of 64, as NumPy aligns them */
    CHUNK_BYTES = 1 << 16
};

static const char NATIVE_ORDER = __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__ ? '>' : '<';

typedef struct {
    bool swapped, integer, fortran_order;
    size_t item_bytes, rows, columns;
} npy_array;

static cli_status read_exactly(FILE *stream, const char *name, void *data, size_t bytes)
{
    if (fread(data, 1, bytes, stream) == bytes)
        return CLI_OK;
    if (ferror(stream))
        return CLI_FAIL("cannot read %s: %s", name, strerror(errno));
    return CLI_FAIL("%s: the .npy file is cut short", name);
}

static cli_status read_header_text(FILE *stream, const char *name, char text[MAX_HEADER_BYTES + 1])
{
    unsigned char version[2];
    CLI_TRY(read_exactly(stream, name, version, sizeof version));
    if (version[0] < 1 || version[0] > 3)
        return CLI_FAIL("%s: .npy version %d is not known; 1 to 3 are", name, version[0]);
    unsigned char bytes[4] = {0};
    CLI_TRY(read_exactly(stream, name, bytes, version[0] == 1 ? 2 : 4));
    const size_t length = bytes[0] | (size_t)bytes[1] << 8;
    if (length > MAX_HEADER_BYTES || bytes[2] || bytes[3])
        return CLI_FAIL("%s: the .npy header is longer than %d bytes", name, MAX_HEADER_BYTES);
    text[length] = '\0';
    return read_exactly(stream, name, text, length);
}

/* The value of a key of the header, which is a Python dictionary; "" if it is missing. */
static const char *value_of(const char *header, const char *key)
{
    const char *c = strstr(header, key);
    return c ? c + strlen(key) + strspn(c + strlen(key), "'\": ") : "";
}

/* Returns the number of dimensions, counting no further than 3, or 0 if the text is broken. */
static size_t read_shape(const char *c, size_t shape[3])
{
    size_t rank = 0;
    if (*c++ != '(')
        return 0;
    while (rank < 3 && isdigit((unsigned char)*c)) {
        char *end = NULL;
        shape[rank++] = strtoul(c, &end, 10);
        c = end + strspn(end, "L, ");
    }
    return *c == ')' || rank == 3 ? rank : 0;
}

static cli_status parse_header(const char *text, const char *name, npy_array *array)
{
    const char *type = value_of(text, "descr");
    const char *order = value_of(text, "fortran_order");
    array->fortran_order = strncmp(order, "True", 4) == 0;
    if (!*type || (!array->fortran_order && strncmp(order, "False", 5) != 0))
        return CLI_FAIL("%s: the .npy header is damaged", name);
    if (strcspn(type, "'\"") != 3 || !strchr("<>=", type[0]) || !strchr("fi", type[1]) ||
        !strchr("48", type[2]))
        return CLI_FAIL("%s: the array is not of float64, float32, int64 or int32; save it as a "
                        "plain array with astype(float)",
                        name);
    array->swapped = type[0] != '=' && type[0] != NATIVE_ORDER;
    array->integer = type[1] == 'i';
    array->item_bytes = (size_t)(type[2] - '0');
    size_t shape[3] = {0};
    const size_t rank = read_shape(value_of(text, "shape"), shape);
    if (rank != 1 && rank != 2)
        return CLI_FAIL("%s: the array must have two dimensions, with a row for each point", name);
    /* numpy.loadtxt gives one dimension for a single row, and for none. */
    array->rows = rank == 2 ? shape[0] : shape[0] > 0;
    array->columns = shape[rank - 1];
    return CLI_OK;
}

static cli_status check_shape(FILE *stream, const char *name, const cli_layout *layout,
                              const cli_header *listed, const npy_array *array)
{
    const size_t width = cli_layout_width(layout);
    char names[TABLE_NAMES_SIZE];
    if (array->rows > 0 && listed && array->columns != listed->dialect.fields)
        return CLI_FAIL("%s: %s lists %zu columns, but the array has shape (%zu, %zu)", name,
                        cli_columns_flag(layout), listed->dialect.fields, array->rows,
                        array->columns);
    if (array->rows > 0 && !listed && array->columns != width &&
        array->columns != width - layout->optional)
        return CLI_FAIL("%s: expected %zu columns (%s) but the array has shape (%zu, %zu)%s", name,
                        width, cli_layout_names(layout, width, names, sizeof names), array->rows,
                        array->columns, array->rows == width ? "; transpose it" : "");
    if (array->rows > TABLE_MAX_ROWS)
        return CLI_FAIL("%s: %zu rows are more than the limit of %d", name, array->rows,
                        TABLE_MAX_ROWS);
    struct stat file;
    if (fstat(fileno(stream), &file) == 0 && S_ISREG(file.st_mode) &&
        (uintmax_t)file.st_size < (uintmax_t)array->rows * array->columns * array->item_bytes)
        return CLI_FAIL("%s: the .npy file is cut short", name);
    return CLI_OK;
}

static double decode(const unsigned char *bytes, const npy_array *array)
{
    union {
        uint32_t bits32;
        uint64_t bits64;
        int32_t int32;
        int64_t int64;
        float float32;
        double float64;
    } item;
    if (array->item_bytes == sizeof item.bits32) {
        memcpy(&item.bits32, bytes, sizeof item.bits32);
        item.bits32 = array->swapped ? __builtin_bswap32(item.bits32) : item.bits32;
        return array->integer ? (double)item.int32 : (double)item.float32;
    }
    memcpy(&item.bits64, bytes, sizeof item.bits64);
    item.bits64 = array->swapped ? __builtin_bswap64(item.bits64) : item.bits64;
    return array->integer ? (double)item.int64 : item.float64;
}

typedef struct {
    size_t row, column;
} npy_place;

/* The file's items come row by row, or column by column. */
static npy_place place_of(size_t item, size_t rows, size_t columns, bool fortran_order)
{
    return fortran_order ? (npy_place){item % rows, item / rows}
                         : (npy_place){item / columns, item % columns};
}

/* Passes over the rows of other processes that lie before a run of the table's. */
static cli_status skip_to_run(FILE *stream, const npy_array *array, const cli_table *table,
                              bool first)
{
    const size_t rows = table->others.before + (first ? 0 : table->others.after);
    const size_t bytes = rows * (array->fortran_order ? 1 : array->columns) * array->item_bytes;
    if (bytes > 0 && fseeko(stream, (off_t)bytes, SEEK_CUR) != 0)
        return CLI_FAIL("cannot read %s: %s", table->name, strerror(errno));
    return CLI_OK;
}

static cli_status read_items(FILE *stream, const npy_array *array, const cli_dialect *dialect,
                             cli_table *table)
{
    size_t column_of[MAX_FIELDS] = {0}; /* from 1; 0 for one that is left out */
    for (size_t column = 0; column < dialect->present; column++)
        column_of[dialect->field[column]] = column + 1;
    unsigned char chunk[CHUNK_BYTES];
    const size_t total = table->rows * array->columns;
    const size_t most = CHUNK_BYTES / sizeof(double),
                 run = array->fortran_order ? table->rows : total;
    for (size_t first = 0, count = 0; first < total; first += count) {
        if (first % run == 0)
            CLI_TRY(skip_to_run(stream, array, table, first == 0));
        count = run - first % run < most ? run - first % run : most;
        CLI_TRY(read_exactly(stream, table->name, chunk, count * array->item_bytes));
        for (size_t i = 0; i < count; i++) {
            const npy_place place =
                place_of(first + i, table->rows, array->columns, array->fortran_order);
            if (column_of[place.column] > 0)
                *cli_table_cell(table, place.row, column_of[place.column] - 1) =
                    decode(chunk + i * array->item_bytes, array);
        }
    }
    if (table->others.after == 0 && fgetc(stream) != EOF)
        return CLI_FAIL("%s: more data follow the array; save one array to a file", table->name);
    return CLI_OK;
}

static cli_status finish_cells(size_t present, const cli_layout *layout, cli_table *table)
{
    const size_t width = table->width + table->tail_width;
    for (size_t row = 0; row < table->rows; row++) {
        for (size_t column = 0; column < width; column++) {
            double *cell = cli_table_cell(table, row, column);
            if (column >= present)
                *cell = 0;
            const char *name = layout->columns[column];
            if (!isfinite(*cell))
                return CLI_FAIL("%s[%zu]: %.*s is %g, which is not finite", table->name,
                                table->others.before + row, (int)strcspn(name, "|"), name, *cell);
            if (table->text)
                CLI_TRY(cli_table_set(table, row, column, *cell));
        }
    }
    return CLI_OK;
}

cli_status cli_npy_read(FILE *stream, const cli_layout *layout, const cli_header *listed,
                        cli_table *table)
{
    char header[MAX_HEADER_BYTES + 1];
    npy_array array = {0};
    CLI_TRY(read_header_text(stream, table->name, header));
    CLI_TRY(parse_header(header, table->name, &array));
    CLI_TRY(check_shape(stream, table->name, layout, listed, &array));
    table->others = cli_rows_outside(layout->share, array.rows);
    CLI_TRY(cli_table_append(table, layout, array.rows - cli_table_all_rows(table), 0));
    const cli_dialect dialect =
        listed ? listed->dialect
               : cli_dialect_by_position(array.rows > 0 ? array.columns : 0, 0, BLANKS);
    CLI_TRY(read_items(stream, &array, &dialect, table));
    CLI_TRY(finish_cells(dialect.present, layout, table));
    return cli_dialect_finish(&dialect, table);
}

static size_t columns_of(const cli_table *table)
{
    return table->width + table->tail_width;
}

cli_status cli_npy_check_range(cli_format format, const cli_table *table)
{
    const size_t columns = columns_of(table);
    for (size_t item = 0; format.float32 && item < table->rows * columns; item++) {
        const double value = *cli_table_cell(table, item / columns, item % columns);
        if (fabs(value) > FLT_MAX || (value != 0 && fabs(value) < FLT_TRUE_MIN))
            return CLI_FAIL("%g does not fit float32; use --dtype float64", value);
    }
    return CLI_OK;
}

void cli_npy_write_header(FILE *stream, cli_format format, const cli_table *table)
{
    enum { PREFIX_BYTES = NPY_MAGIC_SIZE + 4, LENGTH = WRITTEN_HEADER_BYTES - PREFIX_BYTES };
    char text[LENGTH];
    (void)snprintf(text, sizeof text,
                   "{'descr': '%cf%d', 'fortran_order': %s, 'shape': (%zu, %zu), }", NATIVE_ORDER,
                   format.float32 ? 4 : 8, format.fortran_order ? "True" : "False",
                   cli_table_all_rows(table), columns_of(table));
    (void)fprintf(stream, NPY_MAGIC "%c%c%c%c%-*s\n", 1, 0, LENGTH, 0, LENGTH - 1, text);
}

size_t cli_npy_run_count(cli_format format, const cli_table *table)
{
    return format.fortran_order ? columns_of(table) : 1;
}

size_t cli_npy_run_offset(cli_format format, const cli_table *table, size_t run)
{
    const size_t items = (run * cli_table_all_rows(table) + table->others.before) *
                         (format.fortran_order ? 1 : columns_of(table));
    return WRITTEN_HEADER_BYTES + items * (format.float32 ? sizeof(float) : sizeof(double));
}

void cli_npy_write_run(FILE *stream, cli_format format, const cli_table *table, size_t run)
{
    const size_t columns = columns_of(table);
    const size_t length = table->rows * (format.fortran_order ? 1 : columns);
    for (size_t item = run * length; item < (run + 1) * length; item++) {
        const npy_place place = place_of(item, table->rows, columns, format.fortran_order);
        const double value = *cli_table_cell(table, place.row, place.column);
        const float narrow = format.float32 ? (float)value : 0;
        if ((format.float32 ? fwrite(&narrow, sizeof narrow, 1, stream)
                            : fwrite(&value, sizeof value, 1, stream)) != 1)
            break;
    }
}

cli_status cli_npy_write(FILE *stream, cli_format format, const cli_table *table)
{
    CLI_TRY(cli_npy_check_range(format, table));
    cli_npy_write_header(stream, format, table);
    for (size_t run = 0; run < cli_npy_run_count(format, table); run++)
        cli_npy_write_run(stream, format, table, run);
    return CLI_OK;
}
