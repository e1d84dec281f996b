/* Exit statuses, and all that the program says on standard error. */
#ifndef SE2P_CLI_MESSAGE_H
#define SE2P_CLI_MESSAGE_H

#include <stdarg.h>

/* A function that returns one of these has already printed the reason for a failure. */
typedef enum { CLI_OK = 0, CLI_FAILED = 1, CLI_USAGE = 2 } cli_status;

/* Prints "se2p: TEXT" and a line end. */
void cli_message(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* "se2p", unless another program has changed it. */
extern const char *cli_program;

/* If set, takes the messages in place of standard error. */
extern void (*cli_message_taker)(const char *format, va_list arguments);

#define CLI_FAIL(...) (cli_message(__VA_ARGS__), CLI_FAILED)
#define CLI_MISUSE(...) (cli_message(__VA_ARGS__), CLI_USAGE)
#define CLI_WARN(...) cli_message("warning: " __VA_ARGS__)

/* Passes a failure up to the caller. */
#define CLI_TRY(call)                                                                              \
    do {                                                                                           \
        const cli_status cli_try_status = (call);                                                  \
        if (cli_try_status != CLI_OK)                                                              \
            return cli_try_status;                                                                 \
    } while (0)

/* Shows one self-erasing line if standard error is a terminal and the program has run for a while.
 * It is an se2p_progress and ignores the context. A negative fraction means "unknown". */
void cli_progress(const char *stage, double fraction, void *context);

/* Erases that line. Messages and outputs do so by themselves. */
void cli_progress_clear(void);

#endif
