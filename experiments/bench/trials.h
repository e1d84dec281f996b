/* Sums that are timed in turn, so that a change in the machine's speed reaches all of them. */
#ifndef EXPERIMENTS_BENCH_TRIALS_H
#define EXPERIMENTS_BENCH_TRIALS_H

#include "experiments/bench/sections.h"

/* Fields left zero mean the velocity of one array of Stokeslets, without a wall, on one thread. */
typedef struct {
    const char *workload, *kernel, *outputs;
    bool has_wall;
    double wall;
    double ceiling; /* 0 for none */
    bool hexagonal; /* in place of the square cell, with its area */
    bool rotation,
        unequal_radii; /* for the kernel rpy, whose radii are about a third of the spacing */
    bool mixed;        /* precision, which spheres get only if asked */
    int threads;
    size_t arrays;
    bool one_by_one; /* an apply for each array */

    /* What was measured. The times are the least of all rounds. */
    double total_seconds;
    double apply_seconds[2];     /* the first time, which also gets their memory; and with several
                                    arrays, again */
    double memory_bytes, levels; /* as the plan reports them */
    double error;                /* of the worst output, on the scale of the promise */
} trial;

/* Each round times every trial once, on a new plan. Errors are measured at `samples` points. */
void run_in_turn(trial *trials, size_t count, int rounds, size_t samples);

/* A row with the time of `done`, and its ratio to that of `base`. */
void print_against(const char *label, const trial *done, const trial *base);

/* Ends a row with the trial's error. */
void print_trial_error(const trial *done);

#endif
