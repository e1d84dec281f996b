#include "cli/files/npy.h"
#include "mpi/cli/files.h"
#include "mpi/cli/meeting.h"
#include "support/error.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* Rows that go to the first rank in one message. */
enum { PIECE_ROWS = 1 << 15 };

typedef struct {
    const cli_output *output;
    cli_format format;
    const cli_table *table;
} writing;

/* Opens the first rank's unfinished file on all ranks, or on none. */
static FILE *open_on_all(const cli_output *output)
{
    char path[FILENAME_MAX] = "";
    if (output->file.temporary)
        (void)snprintf(path, sizeof path, "%s", output->file.temporary);
    cli_broadcast(0, path, sizeof path);
    FILE *stream = path[0] ? fopen(path, "r+b") : NULL;
    if (se2p_least(cli_ranks, stream != NULL) > 0)
        return stream;
    if (stream)
        (void)fclose(stream);
    return NULL;
}

/* Closes the stream. The first rank puts the file in place only once all have concluded. */
static cli_status write_in_place(const writing *job, FILE *stream)
{
    char name[FILENAME_MAX] = "";
    (void)snprintf(name, sizeof name, "%s", job->output->name);
    cli_broadcast(0, name, sizeof name);
    errno = 0;
    if (se2p_rank(cli_ranks) == 0)
        cli_npy_write_header(stream, job->format, job->table);
    bool failed = false;
    for (size_t run = 0; run < cli_npy_run_count(job->format, job->table) && !failed; run++) {
        failed =
            fseeko(stream, (off_t)cli_npy_run_offset(job->format, job->table, run), SEEK_SET) != 0;
        if (!failed)
            cli_npy_write_run(stream, job->format, job->table, run);
    }
    failed = failed || fflush(stream) != 0 || ferror(stream) ||
             (fsync(fileno(stream)) != 0 && errno != EINVAL);
    if (fclose(stream) != 0 || failed)
        return CLI_FAIL("cannot write %s: %s", name, strerror(errno ? errno : EIO));
    return CLI_OK;
}

/* Gives the first rank those of the rows [first, first + piece->rows) that each rank has. */
static void fetch_piece(const cli_table *table, size_t first, cli_table *piece)
{
    size_t *sent = cli_ranks->sent_counts, *received = cli_ranks->received_counts;
    const size_t size = se2p_rank_count(cli_ranks), own = table->others.before;
    const size_t begin = first > own ? first : own, last = first + piece->rows;
    const size_t end = last < own + table->rows ? last : own + table->rows;
    memset(sent, 0, size * sizeof *sent);
    memset(received, 0, size * sizeof *received);
    sent[0] = received[se2p_rank(cli_ranks)] = end > begin ? end - begin : 0;
    se2p_reduce(cli_ranks, received, size * sizeof *received, SE2P_OR);
    if (se2p_rank(cli_ranks) != 0)
        memset(received, 0, size * sizeof *received);
    se2p_exchange(cli_ranks, SE2P_ROW_TRAFFIC,
                  table->values + (sent[0] > 0 ? begin - own : 0) * table->width, sent,
                  piece->values, received, table->width * sizeof(double));
}

static cli_status pass_pieces(const writing *job, cli_table *piece)
{
    const size_t rows = cli_table_all_rows(job->table);
    for (size_t run = 0; run < cli_npy_run_count(job->format, job->table); run++) {
        for (size_t first = 0; first < rows; first += PIECE_ROWS) {
            CLI_TRY(cli_meet());
            piece->rows = rows - first < PIECE_ROWS ? rows - first : PIECE_ROWS;
            fetch_piece(job->table, first, piece);
            if (se2p_rank(cli_ranks) == 0 && job->format.npy)
                cli_npy_write_run(job->output->stream, job->format, piece, run);
            else if (se2p_rank(cli_ranks) == 0)
                CLI_TRY(cli_write_rows(job->output, piece));
        }
    }
    return CLI_OK;
}

/* For text, pipes, and files that not all ranks can see. */
static cli_status write_through_first(const writing *job, const char *comment, const char *names)
{
    const bool first = se2p_rank(cli_ranks) == 0;
    cli_table piece = {.width = job->table->width};
    piece.values = se2p_allocate(first ? PIECE_ROWS : 0, piece.width * sizeof(double));
    if (!piece.values)
        return CLI_FAIL("%s", se2p_last_error());
    if (first && job->format.npy)
        cli_npy_write_header(job->output->stream, job->format, job->table);
    else if (first)
        cli_write_heading(job->output->stream, comment, names);
    const cli_status status = pass_pieces(job, &piece);
    free(piece.values);
    return status;
}

cli_status cli_write_shares(const cli_output *output, cli_format format, const char *comment,
                            const char *names, const cli_table *table)
{
    const writing job = {output, format, table};
    CLI_TRY(cli_conclude(cli_npy_check_range(format, table)));
    FILE *stream = format.npy ? open_on_all(output) : NULL;
    return cli_conclude(stream ? write_in_place(&job, stream)
                               : write_through_first(&job, comment, names));
}
