#include "cli/files/read.h"

#include "cli/files/frames.h"
#include "cli/files/npy.h"
#include "cli/files/text.h"

#include <errno.h>
#include <string.h>

enum { START_BYTES = 16 }; /* enough to know a format by */

#define MAT_ADVICE                                                                                 \
    "it is a MAT-file; load it, and save the array as text with writematrix(A, 'A.csv') or, in "   \
    "Octave, save -ascii -double"
#define LAMMPS_ADVICE "; write a text dump, as with write_dump all custom FILE x y z fx fy fz"

/* Formats that get mistaken for text, and what to do with them. */
static cli_status refuse_other_formats(const char *name, const char *start, size_t size)
{
    static const char *const formats[][2] = {
        {"\x1F\x8B", "it is compressed; pipe it through zcat and read - instead"},
        {"\xFD\x37zXZ", "it is compressed; pipe it through xzcat and read - instead"},
        {"\x28\xB5\x2F\xFD", "it is compressed; pipe it through zstdcat and read - instead"},
        {"BZh91AY&SY", "it is compressed; pipe it through bzcat and read - instead"},
        {"PK\x03\x04", "it is a zip archive (.xlsx, .ods or .npz); save it as CSV or .npy"},
        {"\xD0\xCF\x11\xE0", "it is an Excel workbook; save it as CSV"},
        {"MATLAB 5.0 MAT", MAT_ADVICE},
        {"MATLAB 7.3 MAT", MAT_ADVICE},
        {"Octave-1-", "it is a binary file of Octave; save the array with save -ascii -double"},
        {"\x89HDF", "it is an HDF5 file; save the data set as .npy, as with numpy.save('A.npy', "
                    "h5py.File(FILE)[NAME][:])"},
        {"\xDF\x65\xDF\x65\xDF\x65\xDF\x65",
         "it is a GSD file of HOOMD-blue; save a frame as .npy, as with numpy.save('A.npy', "
         "gsd.hoomd.open(FILE)[N].particles.position), with the strengths as further columns"},
        {"\xF6\xFF\xFF\xFF\xFF\xFF\xFF\xFF"
         "DUMP",
         "it is a binary LAMMPS dump" LAMMPS_ADVICE},
        {"\xF8\xFF\xFF\xFF\xFF\xFF\xFF\xFF"
         "DUMP",
         "it is a binary LAMMPS dump" LAMMPS_ADVICE},
        {"LAMMPS data file", "it is a LAMMPS data file" LAMMPS_ADVICE},
        {"# vtk DataFile", "it is a VTK file; save it as CSV from ParaView"},
        {"<VTKFile", "it is a VTK file; save it as CSV from ParaView"},
        {"<?xml", "it is XML; save it as CSV, as ParaView does for VTK files"}};
    for (size_t i = 0; i < sizeof formats / sizeof *formats; i++)
        if (size >= strlen(formats[i][0]) && !memcmp(start, formats[i][0], strlen(formats[i][0])))
            return CLI_FAIL("%s: %s", name, formats[i][1]);
    return CLI_OK;
}

static cli_status read_contents(FILE *stream, const cli_layout *layout, const cli_header *listed,
                                cli_table *table)
{
    char start[START_BYTES];
    size_t size = fread(start, 1, NPY_MAGIC_SIZE, stream);
    if (size == NPY_MAGIC_SIZE && memcmp(start, NPY_MAGIC, size) == 0) {
        CLI_TRY(cli_check_one_frame(layout, table->name));
        return cli_npy_read(stream, layout, listed, table);
    }
    if (size == NPY_MAGIC_SIZE)
        size += fread(start + size, 1, sizeof start - size, stream);
    if (ferror(stream))
        return CLI_FAIL("cannot read %s: %s", table->name, strerror(errno));
    CLI_TRY(refuse_other_formats(table->name, start, size));
    cli_lines lines;
    cli_status status = cli_lines_open(&lines, stream, table->name, start, size);
    if (status == CLI_OK)
        status = cli_text_read(&lines, layout, listed, table);
    /* A program that pipes in the frames after the chosen one must not meet a closed pipe. */
    if (status == CLI_OK && ftello(stream) < 0)
        while (!feof(stream) && fread(lines.block, 1, BLOCK_BYTES, stream) > 0)
            cli_progress("reading", -1, NULL);
    cli_lines_close(&lines);
    return status;
}

cli_status cli_table_read_stream(FILE *stream, const char *name, const cli_layout *layout,
                                 cli_table *table)
{
    CLI_TRY(cli_table_start(name, layout, table));
    cli_header listed;
    if (layout->listed)
        CLI_TRY(cli_read_listed(layout, &listed));
    CLI_TRY(read_contents(stream, layout, layout->listed ? &listed : NULL, table));
    if (cli_table_all_rows(table) == 0)
        CLI_WARN("%s has no rows", name);
    return CLI_OK;
}

cli_status cli_table_read(const char *path, const cli_layout *layout, cli_table *table)
{
    if (strcmp(path, "-") == 0)
        return cli_table_read_stream(stdin, "standard input", layout, table);
    *table = (cli_table){0};
    FILE *stream = fopen(path, "rb");
    if (!stream)
        return CLI_FAIL("cannot read %s: %s", path, strerror(errno));
    const cli_status status = cli_table_read_stream(stream, path, layout, table);
    (void)fclose(stream);
    return status;
}
