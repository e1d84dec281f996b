#include "cli/base/message.h"

#include "support/clock.h"

#include <stdbool.h>
#include <stdio.h>
#include <unistd.h>

#define QUIET_START_SECONDS 0.3
#define REDRAW_SECONDS 0.1

const char *cli_program = "se2p";
void (*cli_message_taker)(const char *format, va_list arguments);
static bool progress_shown;

void cli_message(const char *format, ...)
{
    cli_progress_clear();
    va_list arguments;
    va_start(arguments, format);
    if (cli_message_taker) {
        cli_message_taker(format, arguments);
    } else {
        (void)fprintf(stderr, "%s: ", cli_program);
        (void)vfprintf(stderr, format, arguments);
        (void)fputc('\n', stderr);
    }
    va_end(arguments);
}

void cli_progress(const char *stage, double fraction, void *context)
{
    (void)context;
    static double start;
    static double next_redraw = QUIET_START_SECONDS;
    static bool terminal;
    if (start == 0) {
        start = se2p_clock();
        terminal = isatty(STDERR_FILENO);
    }
    const double elapsed = se2p_clock() - start;
    if (!terminal || elapsed < next_redraw)
        return;
    next_redraw = elapsed + REDRAW_SECONDS;
    if (fraction < 0)
        (void)fprintf(stderr, "\r%.56s (%.0f s)\033[K", stage, elapsed);
    else
        (void)fprintf(stderr, "\r%.56s: %.0f%% (%.0f s)\033[K", stage, 100 * fraction, elapsed);
    progress_shown = true;
}

void cli_progress_clear(void)
{
    if (progress_shown)
        (void)fputs("\r\033[K", stderr);
    progress_shown = false;
}
