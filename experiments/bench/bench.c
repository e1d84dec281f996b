#include "experiments/bench/sections.h"

#include <stdlib.h>
#include <string.h>

static const struct {
    const char *name, *title;
    void (*run)(void);
} sections[] = {
    {"speed", "set-up and one apply, one thread", bench_speed},
    {"first-call", "cube100k in a fresh process, FFTW planning included", bench_first_call},
    {"threads", "two threads against one", bench_threads},
    {"memory", "peak memory of se2p eval, cube1m from a text file", bench_memory},
    {"ten-million", "ten million uniform points, all threads", bench_ten_million},
    {"gridding", "ns per point and component, window evaluation included", bench_gridding},
    {"small", "a call with 100 points, plan included", bench_small},
    {"choice", "the automatic parameters against a sweep round them", bench_choice},
    {"peak", "each stage of cube100k against the machine's peak, one thread", bench_peak},
    {"moving", "a time step with moving points against one apply, cube100k", bench_moving},
    {"outputs", "pressure and gradient against the velocity alone, cube100k", bench_outputs},
    {"kernels", "the other kernels against the Stokeslet, cube100k", bench_kernels},
    {"wall", "with a wall against without", bench_wall},
    {"rpy", "spheres against Stokeslets", bench_rpy},
    {"geometry", "two walls against one, and skewed cells against square ones", bench_geometry},
    {"arrays", "applies to eight arrays of strengths, cube100k", bench_arrays},
    {"uneven", "uneven systems against cube100k", bench_uneven},
    {"ball-million", "the ball of a million points against that of 100,000", bench_ball_million},
    {"plummer-million", "the Plummer cloud of a million points against that of 100,000",
     bench_plummer_million},
};

workload with_reference(point_system system)
{
    return (workload){system, direct_sum(&system, (reference_options){0})};
}

workload load_workload(const char *name)
{
    return with_reference(workload_system(name, BENCH_SAMPLES));
}

void release_workload(workload *load)
{
    release_system(&load->system);
    free(load->exact);
}

void print_error(errors error, double tol)
{
    printf("  error %.1e%s\n", error.relative_rms, error.promised > tol ? "  MISSES tol" : "");
    fflush(stdout);
}

int main(int argc, char **argv)
{
    const size_t count = sizeof sections / sizeof *sections;
    for (size_t i = 0; argc == 2 && i < count; i++)
        if (strcmp(argv[1], sections[i].name) == 0) {
            printf("\n== %s: %s ==\n", sections[i].name, sections[i].title);
            fflush(stdout);
            set_repeat_budget(2);
            sections[i].run();
            return EXIT_SUCCESS;
        }
    fprintf(stderr, "usage: %s SECTION\nThe sections are:\n", argv[0]);
    for (size_t i = 0; i < count; i++)
        fprintf(stderr, "  %-16s %s\n", sections[i].name, sections[i].title);
    return 2;
}
