#include "support/option.h"

#include "support/error.h"
#include "support/number.h"
#include "support/problem.h"

#include <float.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

const se2p_option *se2p_find_option(const se2p_option_table *table, const char *name)
{
    for (size_t i = 0; i < table->count; i++)
        if (strcmp(table->options[i].name, name) == 0)
            return &table->options[i];
    return NULL;
}

static void restore_default(const se2p_option *option, void *field)
{
    if (option->kind == SE2P_PATH)
        *(char *)field = '\0';
    else if (option->kind == SE2P_WORD_LIST)
        *(se2p_word_list *)field = (se2p_word_list){.count = 1};
    else if (option->kind == SE2P_WORD || option->kind == SE2P_WHOLE)
        *(int *)field = (int)option->fallback;
    else
        *(double *)field = option->fallback;
}

void se2p_default_options(const se2p_option_table *table, void *values)
{
    for (size_t i = 0; i < table->count; i++)
        restore_default(&table->options[i], (char *)values + table->options[i].offset);
}

bool se2p_option_is_set(const se2p_option *option, const void *values)
{
    const void *field = (const char *)values + option->offset;
    const double value = option->kind == SE2P_WHOLE ? *(const int *)field : *(const double *)field;
    return !isnan(value) && value != option->fallback;
}

unsigned se2p_word_bits(const se2p_word_list *list)
{
    unsigned bits = 0;
    for (int i = 0; i < list->count; i++)
        bits |= 1U << list->place[i];
    return bits;
}

static se2p_status find_word(const se2p_option *option, const char *text, size_t length, int *found)
{
    char known[128] = "";
    for (int place = 0; option->words[place]; place++) {
        const char *word = option->words[place];
        if (strlen(word) == length && strncmp(word, text, length) == 0) {
            *found = place;
            return SE2P_OK;
        }
        const char *joint = place == 0 ? "" : option->words[place + 1] ? ", " : " or ";
        (void)snprintf(known + strlen(known), sizeof known - strlen(known), "%s%s", joint, word);
    }
    return SE2P_FAIL(SE2P_ERROR_ARGUMENT, "%s is \"%.*s\"; it must be %s%s", option->name,
                     (int)se2p_smaller(length, 60), text, known,
                     option->kind == SE2P_WORD_LIST ? ", or several joined by commas" : "");
}

static se2p_status set_list(const se2p_option *option, const char *text, se2p_word_list *field)
{
    se2p_word_list list = {0};
    do {
        const size_t length = strcspn(text, ",");
        int place = 0;
        SE2P_TRY(find_word(option, text, length, &place));
        if (!(se2p_word_bits(&list) >> place & 1))
            list.place[list.count++] = place;
        else if (!option->repeats_harmless)
            return SE2P_FAIL(SE2P_ERROR_ARGUMENT, "%s names %s twice", option->name,
                             option->words[place]);
        text += length;
    } while (*text++ == ',');
    *field = list;
    return SE2P_OK;
}

static se2p_status refuse_number(const se2p_option *option, double value)
{
    char range[80];
    if (option->most < DBL_MAX)
        (void)snprintf(range, sizeof range, "%s from %.8g to %.8g",
                       option->kind == SE2P_WHOLE ? "a whole number" : "a number", option->least,
                       option->most);
    else if (option->least >= 0 && option->least != DBL_MIN)
        (void)snprintf(range, sizeof range, "finite and at least %g", option->least);
    else
        (void)snprintf(range, sizeof range, "%sfinite", option->least > 0 ? "positive and " : "");
    return SE2P_FAIL(SE2P_ERROR_ARGUMENT, "%s is %g; it must be %s", option->name, value,
                     option->wanted ? option->wanted : range);
}

static se2p_status set_number(const se2p_option *option, double value, void *field)
{
    if (!(value >= option->least && value <= option->most))
        return refuse_number(option, value);
    if (option->kind != SE2P_WHOLE)
        *(double *)field = value;
    else if (value == floor(value) && (!option->allows || option->allows((int)value)))
        *(int *)field = (int)value;
    else
        return refuse_number(option, value);
    return SE2P_OK;
}

/* A number, which may end in K, M, G or T for powers of 1024, with or without B or iB. */
static bool parse_bytes(const char *text, double *value)
{
    static const char units[] = "KkMmGgTt";
    char digits[64];
    const size_t length = strcspn(text, units);
    if (text[length] == '\0' || length >= sizeof digits)
        return se2p_parse_number(text, value);
    (void)snprintf(digits, sizeof digits, "%.*s", (int)length, text);
    const char *rest = text + length + 1;
    if (!se2p_parse_number(digits, value) ||
        (*rest && strcmp(rest, "B") != 0 && strcmp(rest, "iB") != 0))
        return false;
    *value = ldexp(*value, 10 * (int)((strchr(units, text[length]) - units) / 2 + 1));
    return true;
}

static bool takes_words(const se2p_option *option)
{
    return option->kind == SE2P_WORD || option->kind == SE2P_WORD_LIST;
}

/* 1 and 0 serve as yes and no; any other number gets the list of words. */
static se2p_status set_words(const se2p_option *option, const char *text, void *field)
{
    double number = NAN;
    if (strcmp(option->words[1], "yes") == 0 && se2p_parse_number(text, &number) &&
        (number == 0 || number == 1))
        text = number == 1 ? "yes" : "no";
    return option->kind == SE2P_WORD ? find_word(option, text, strlen(text), field)
                                     : set_list(option, text, field);
}

static se2p_status set_text(const se2p_option *option, const char *text, void *field)
{
    if (strcmp(text, "auto") == 0 && !option->required) {
        restore_default(option, field);
        return SE2P_OK;
    }
    if (takes_words(option))
        return set_words(option, text, field);
    if (option->kind == SE2P_PATH) {
        if (strlen(text) >= SE2P_PATH_SIZE)
            return SE2P_FAIL(SE2P_ERROR_ARGUMENT, "the path in %s is over %d bytes long",
                             option->name, SE2P_PATH_SIZE - 1);
        memcpy(field, text, strlen(text) + 1);
        return SE2P_OK;
    }
    double value = 0;
    if (!(option->kind == SE2P_BYTES ? parse_bytes : se2p_parse_number)(text, &value))
        return SE2P_FAIL(SE2P_ERROR_ARGUMENT, "%s is \"%.60s\", which is not a number",
                         option->name, text);
    return set_number(option, value, field);
}

se2p_status se2p_set_option(const se2p_option *option, se2p_value value, void *values)
{
    void *field = (char *)values + option->offset;
    if (value.text)
        return set_text(option, value.text, field);
    if (option->kind == SE2P_PATH)
        return SE2P_FAIL(SE2P_ERROR_ARGUMENT, "%s takes a file's name, not a number", option->name);
    if (!takes_words(option))
        return set_number(option, value.number, field);
    char text[32];
    se2p_format_number(value.number, text, sizeof text);
    return set_words(option, text, field);
}

double se2p_option_number(const se2p_option *option, const void *values)
{
    const void *field = (const char *)values + option->offset;
    if (option->kind == SE2P_REAL || option->kind == SE2P_BYTES)
        return *(const double *)field;
    if (option->kind == SE2P_WHOLE || option->kind == SE2P_WORD)
        return *(const int *)field;
    double digits = 0;
    const se2p_word_list *list = field;
    for (int i = 0; option->kind == SE2P_WORD_LIST && i < list->count; i++)
        digits = (SE2P_MAX_WORDS + 1) * digits + 1 + list->place[i];
    return digits;
}
