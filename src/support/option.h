/* Options by name. A table says where in a struct each option lives and what it may be; this is the
 * one parser for all such tables. */
#ifndef SE2P_SUPPORT_OPTION_H
#define SE2P_SUPPORT_OPTION_H

#include "se2p.h"

#include <stdbool.h>

enum { SE2P_PATH_SIZE = 2048, SE2P_MAX_WORDS = 7 };

/* The kind of an option, with the type of its field and its value at "auto". */
typedef enum {
    SE2P_REAL,      /* double; the fallback */
    SE2P_BYTES,     /* the same, and as text it may end in K, M, G or T */
    SE2P_WHOLE,     /* int; the fallback */
    SE2P_WORD,      /* int, the word's place in the list; the first word */
    SE2P_WORD_LIST, /* se2p_word_list, from words joined by commas; the first word */
    SE2P_PATH       /* char[SE2P_PATH_SIZE]; empty */
} se2p_option_kind;

/* For options with the words {"auto", "yes", "no"}. */
typedef enum { SE2P_AUTO, SE2P_YES, SE2P_NO } se2p_choice;

typedef struct {
    int count;
    int place[SE2P_MAX_WORDS]; /* in the order given; no word stands twice */
} se2p_word_list;

typedef struct {
    const char *name;
    size_t offset;
    se2p_option_kind kind;
    double least, most, fallback;
    const char *words[SE2P_MAX_WORDS + 1];
    const char *wanted;    /* replaces the range in a refusal; may be null */
    bool (*allows)(int);   /* a further test of a whole number in range; may be null */
    bool required;         /* there is no "auto" */
    bool repeats_harmless; /* in a list, a repeated word is passed over and not refused */
} se2p_option;

typedef struct {
    const se2p_option *options;
    size_t count;
} se2p_option_table;

/* A value as the caller gave it. */
typedef struct {
    const char *text; /* null if it came as a number */
    double number;
} se2p_value;

/* Null if the table has no such name. */
const se2p_option *se2p_find_option(const se2p_option_table *table, const char *name);

/* Sets every option of the struct at `values` to its default. */
void se2p_default_options(const se2p_option_table *table, void *values);

/* On failure the struct is unchanged. */
se2p_status se2p_set_option(const se2p_option *option, se2p_value value, void *values);

/* Whether a number differs from its default. */
bool se2p_option_is_set(const se2p_option *option, const void *values);

/* The value as one number, which differs if the value does. 0 for a path. */
double se2p_option_number(const se2p_option *option, const void *values);

/* A bit for each word of the list, by its place. */
unsigned se2p_word_bits(const se2p_word_list *list);

#endif
