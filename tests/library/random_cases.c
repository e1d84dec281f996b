/* Runs a range of the random cases on all cores, and prints a row for each as it ends. */
#include "tests/library/describe_case.h"
#include "tests/library/run_case.h"
#include "tests/ranks/parts.h"
#include "tests/ranks/thread_network.h"

#include <pthread.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static bool read_number(const char *text, unsigned long *number)
{
    char *end;
    *number = strtoul(text, &end, 10);
    return *text >= '0' && *text <= '9' && *end == '\0' && *number < 1000000000;
}

enum { MAX_WORKERS = 64 };

typedef struct {
    pthread_mutex_t lock;
    const char *family;  /* a word that the system's name must have */
    unsigned long ranks; /* threads that share each plan; 0 for none */
    unsigned long next, last, total, counts[VERDICT_COUNT];
    bool show_progress;
} queue;

static void run_one(queue *cases, const test_case *drawn, unsigned long number)
{
    const test_outcome outcome = cases->ranks > 0
                                     ? test_run_case_on_ranks((int)cases->ranks, drawn, number)
                                     : test_run_given_case(drawn, number);
    pthread_mutex_lock(&cases->lock);
    puts(outcome.row);
    fflush(stdout); /* so that the missing rows tell which case crashed */
    cases->total++;
    cases->counts[outcome.verdict]++;
    if (outcome.verdict == VERDICT_MISSED)
        fprintf(stderr, "broken promise: %s\n", outcome.row);
    pthread_mutex_unlock(&cases->lock);
}

static void *run_cases(void *context)
{
    queue *cases = context;
    pthread_mutex_lock(&cases->lock);
    while (cases->next <= cases->last) {
        const unsigned long number = cases->next++;
        if (cases->show_progress)
            fprintf(stderr, "case %lu of %lu\r", number, cases->last);
        pthread_mutex_unlock(&cases->lock);
        test_case drawn = test_draw_case(number);
        if (strstr(drawn.system.name, cases->family))
            run_one(cases, &drawn, number);
        test_system_free(&drawn.system);
        pthread_mutex_lock(&cases->lock);
    }
    pthread_mutex_unlock(&cases->lock);
    return NULL;
}

static void run_on_all_cores(queue *cases)
{
    const long cores = sysconf(_SC_NPROCESSORS_ONLN);
    pthread_t others[MAX_WORKERS];
    int count = 0;
    while (count + 1 < cores && count < MAX_WORKERS &&
           pthread_create(&others[count], NULL, run_cases, cases) == 0)
        count++;
    run_cases(cases);
    while (count > 0)
        pthread_join(others[--count], NULL);
}

static const char USAGE[] =
    "usage: random-cases [--ranks N] [--family rpy|channel|skew] FIRST [LAST]\n"
    "       random-cases --describe CASE [\"OPTION=VALUE ...\"]\n"
    "Runs those cases, numbered from 0; the three families start at 4000000. The column \"ratio\" "
    "is\n"
    "the achieved error over the promised bound, and the status is 1 if any is above 1.\n"
    "--ranks shares each plan among N threads, up to 16, as among the ranks of MPI.\n"
    "--describe prints a case's system, its plan's quantities, and the error of each output.\n";

static int usage(void)
{
    fputs(USAGE, stderr);
    return 2;
}

static int describe(int count, char **words)
{
    unsigned long number;
    if (count < 1 || count > 2 || !read_number(words[0], &number))
        return usage();
    test_case drawn = test_draw_case(number);
    test_describe_case(&drawn, count == 2 ? words[1] : "");
    test_system_free(&drawn.system);
    return ferror(stdout) != 0;
}

static int run_range(unsigned long ranks, const char *family, int count, char **words)
{
    static queue cases = {.lock = PTHREAD_MUTEX_INITIALIZER, .family = ""};
    if (count < 1 || count > 2 || !read_number(words[0], &cases.next) ||
        !read_number(words[count - 1], &cases.last) || cases.last < cases.next)
        return usage();
    cases.ranks = ranks;
    cases.family = family;
    cases.show_progress = isatty(STDERR_FILENO) && !isatty(STDOUT_FILENO);
    puts("# " TEST_CASE_COLUMNS);
    run_on_all_cores(&cases);
    fprintf(stderr,
            "%lu of %lu cases broke the promise\n"
            "others above tol but within the rounding limit: %lu with a warning, %lu without\n",
            cases.counts[VERDICT_MISSED], cases.total, cases.counts[VERDICT_ROUNDING_WARNED],
            cases.counts[VERDICT_ROUNDING_SILENT]);
    return cases.counts[VERDICT_MISSED] > 0 || ferror(stdout);
}

int main(int argc, char **argv)
{
    if (argc > 1 && strcmp(argv[1], "--describe") == 0)
        return describe(argc - 2, argv + 2);
    unsigned long ranks = 0;
    if (argc > 2 && strcmp(argv[1], "--ranks") == 0) {
        if (!read_number(argv[2], &ranks) || ranks < 1 || ranks > TEST_MOST_RANKS)
            return usage();
        argc -= 2;
        argv += 2;
    }
    if (argc < 3 || strcmp(argv[1], "--family") != 0)
        return run_range(ranks, "", argc - 1, argv + 1);
    static const char *const families[] = {"rpy", "channel", "skew"};
    for (size_t i = 0; i < sizeof families / sizeof *families; i++)
        if (strcmp(argv[2], families[i]) == 0)
            return run_range(ranks, families[i], argc - 3, argv + 3);
    return usage();
}
