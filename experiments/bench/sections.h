/* The sections of `make bench`. Each prints its own rows and runs in a process of its own. */
#ifndef EXPERIMENTS_BENCH_SECTIONS_H
#define EXPERIMENTS_BENCH_SECTIONS_H

#include "experiments/support/fast.h"
#include "experiments/support/output.h"

/* The tolerance of every row that names no other, and the points at which errors are measured. */
#define BENCH_TOL 1e-9
enum { BENCH_SAMPLES = 100 };

/* A standard workload with its reference velocities. */
typedef struct {
    point_system system;
    double *exact;
} workload;

workload with_reference(point_system system);
workload load_workload(const char *name);
void release_workload(workload *load);

/* Ends a row with the relative RMS error, and says so if the promise was missed. */
void print_error(errors error, double tol);

/* The peak memory of a new process that sums the workload once, on one thread. That process starts
 * from this one's peak, so ask before any large work. */
double peak_mib_of_sum(const char *workload_name);

/* Prints the time of a step of cube100k with moved points, and of one with a new skew as well. */
void compare_shearing(void);

void bench_speed(void);
void bench_threads(void);
void bench_small(void);
void bench_gridding(void);
void bench_outputs(void);
void bench_kernels(void);
void bench_wall(void);
void bench_rpy(void);
void bench_geometry(void);
void bench_arrays(void);
void bench_uneven(void);
void bench_ball_million(void);
void bench_plummer_million(void);
void bench_moving(void);
void bench_choice(void);
void bench_peak(void);
void bench_first_call(void);
void bench_memory(void);
void bench_ten_million(void);

#endif
