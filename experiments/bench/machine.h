/* What one core of this machine can do, measured by small loops. */
#ifndef EXPERIMENTS_BENCH_MACHINE_H
#define EXPERIMENTS_BENCH_MACHINE_H

/* Floating-point operations a second, in independent multiply-adds on the vectors that a plan
 * would use. */
double peak_flops(void);

/* Bytes a second, read plus written, in updating an array far larger than any cache. */
double peak_bandwidth(void);

#endif
