#include "cli/files/read.h"
#include "cli/files/npy.h"
#include "mpi/cli/files.h"
#include "mpi/cli/meeting.h"

#include <string.h>
#include <sys/stat.h>

/* The size of a regular .npy file, or 0. Nothing else is opened, since a pipe would lose bytes. */
static double size_of_npy(const char *path)
{
    struct stat file;
    if (strcmp(path, "-") == 0 || stat(path, &file) != 0 || !S_ISREG(file.st_mode))
        return 0;
    FILE *stream = fopen(path, "rb");
    if (!stream)
        return 0;
    char start[NPY_MAGIC_SIZE];
    const bool npy =
        fread(start, sizeof start, 1, stream) == 1 && !memcmp(start, NPY_MAGIC, sizeof start);
    (void)fclose(stream);
    return npy ? (double)file.st_size : 0;
}

static cli_status read_on_first(const char *path, const cli_layout *layout, cli_table *table)
{
    const bool first = se2p_rank(cli_ranks) == 0;
    CLI_TRY(cli_conclude(first ? cli_table_read(path, layout, table)
                               : cli_table_start(path, layout, table)));
    size_t rows = table->rows;
    cli_broadcast(0, &rows, sizeof rows);
    cli_broadcast(0, &table->cell, sizeof table->cell);
    table->others.before = first ? 0 : rows;
    CLI_WARN("the first rank has read all of %s; a .npy file that all ranks can see is read in "
             "parallel",
             table->name);
    return CLI_OK;
}

cli_status cli_read_shares(const char *path, const cli_layout *layout, cli_table *table)
{
    CLI_TRY(cli_meet());
    const double size = size_of_npy(path), least = se2p_least(cli_ranks, size);
    if (se2p_greatest(cli_ranks, size) != least || least == 0)
        return read_on_first(path, layout, table);
    cli_layout own = *layout;
    own.share = (cli_share){se2p_rank(cli_ranks), se2p_rank_count(cli_ranks)};
    return cli_table_read(path, &own, table);
}
