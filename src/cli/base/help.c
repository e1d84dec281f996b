#include "cli/base/help.h"

#include <stdio.h>
#include <string.h>

enum { HELP_COLUMN = 26, LINE_WIDTH = 80 };

static void print_flag(const cli_setting *flag)
{
    const bool has_letter = strcmp(flag->name, "output") == 0 || strcmp(flag->name, "help") == 0;
    int column = has_letter ? printf("  -%c, ", flag->name[0]) : printf("  ");
    column += printf("--%s", flag->name);
    if (flag->placeholder)
        column += printf(" %s", flag->placeholder);
    const char *word = flag->help;
    for (bool first = true; *word; first = false) {
        const int length = (int)strcspn(word, " ");
        if (first ? column + 2 > HELP_COLUMN : column + 1 + length >= LINE_WIDTH) {
            (void)putchar('\n');
            column = 0;
        }
        column +=
            printf("%*s%.*s", column < HELP_COLUMN ? HELP_COLUMN - column : 1, "", length, word);
        word += length + (word[length] == ' ');
    }
    (void)putchar('\n');
}

void cli_print_help(const cli_arguments *arguments)
{
    const cli_command *command = arguments->command;
    (void)printf("Usage: %s %s %s\n\n%s\nOptions:\n", cli_program, command->name, command->synopsis,
                 command->details);
    for (size_t i = 0; i < arguments->count; i++) {
        if (i > 0 && arguments->settings[i].option && !arguments->settings[i - 1].option)
            (void)printf(
                "\nOptions of the library (parameters that are not set follow from --tol):\n");
        print_flag(&arguments->settings[i]);
    }
    (void)printf("\nExample:\n%s", command->example);
}
