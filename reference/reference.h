/* Direct Ewald sums, in double and in MPFR, that judge the fast method. They share no numerical
 * code with it, and only the status and progress types of its header. The conventions are those of
 * se2p.h. Nothing here prints or aborts, and outputs are untouched when a call fails. */
#ifndef REFERENCE_REFERENCE_H
#define REFERENCE_REFERENCE_H

#include "se2p.h"

#include <stdbool.h>
#include <stdio.h> /* before mpfr.h, which then declares mpfr_fprintf */

#include <mpfr.h>

typedef enum {
    REFERENCE_STOKESLET,
    REFERENCE_ROTLET,
    REFERENCE_STRESSLET,
    REFERENCE_RPY /* spheres; never mixed with another kernel */
} reference_kernel;

/* A row of the result holds those that are asked for, in this order. The gradient is by rows:
 * dux/dx, dux/dy, and so on. */
typedef enum {
    REFERENCE_VELOCITY,
    REFERENCE_PRESSURE,
    REFERENCE_GRADIENT,
    REFERENCE_VORTICITY,
    REFERENCE_SPIN /* a sphere's angular velocity; there exactly with `rotation` */
} reference_output;

/* The counts of the kernels that can be mixed, and of the outputs that can be asked for. They come
 * first in their lists. The kinds include the spheres and their spin. */
enum { REFERENCE_KERNELS = 3, REFERENCE_OUTPUTS = 4 };
enum { REFERENCE_KERNEL_KINDS = 4, REFERENCE_OUTPUT_KINDS = 5 };
enum { REFERENCE_MAX_STRENGTHS = 12, REFERENCE_MAX_COLUMNS = 16 };

/* Distinct kernels, whose strengths stand side by side in this order. */
typedef struct {
    int count;
    reference_kernel kernel[REFERENCE_KERNELS];
} reference_kernels;

/* Fields left zero mean: the Stokeslet, a rectangular cell, z free, no wall, velocities at the
 * sources. */
typedef struct {
    reference_kernel kernel; /* used if kernels is empty */
    reference_kernels kernels;
    unsigned outputs; /* a sum of 1 << reference_output */
    double period[3]; /* period[2] = 0 leaves z free */
    bool has_wall;
    double wall; /* z of the no-slip plane */
    size_t source_count;
    const double *sources;   /* [source_count][3] */
    const double *strengths; /* [source_count][reference_source_width]; a stresslet is (q, n) */
    size_t target_count;     /* ignored without targets */
    const double *targets;   /* [target_count][3], or null for the sources themselves */
    double skew;             /* the lattice vectors are (Lx, 0, 0) and (skew, Ly, 0) */
    bool has_ceiling;
    double ceiling;             /* z of a second no-slip plane, above the wall */
    bool zero_flux;             /* no net flux along the channel, in place of no pressure drop */
    bool rotation;              /* a sphere's strengths are (f, t), and its results (u, w) */
    const double *source_radii; /* [source_count], for spheres */
    const double *target_radii; /* [target_count], or null for 0; ignored without targets */
} reference_system;

/* The four parts of the Ewald sum. With three periods only spheres have a k = 0 part. */
enum {
    REFERENCE_REAL = 1,
    REFERENCE_FOURIER = 2,
    REFERENCE_ZERO = 4,
    REFERENCE_SELF = 8,
    REFERENCE_ALL = 15
};

/* A field left zero is chosen so that the sum converges; null options leave all of them zero.
 * rc and kinf need xi. */
typedef struct {
    unsigned parts; /* a sum of the flags above */
    double xi;
    double rc;   /* the real part keeps the images with r <= rc */
    double kinf; /* the k-space part keeps the modes with |k| <= 2 pi kinf / Lx */
    int threads;
    se2p_progress *progress; /* called on the calling thread */
    void *context;
} reference_options;

/* Why the calling thread's latest failed reference call failed. */
const char *reference_last_error(void);

/* Finds a kernel by the name that the library's option "kernel" takes, and back. */
se2p_status reference_kernel_from_name(const char *name, reference_kernel *kernel);
const char *reference_kernel_name(reference_kernel kernel);

/* Read the lists that the library's options "kernel" and "outputs" take, such as
 * "stokeslet,stresslet" and "velocity,pressure". */
se2p_status reference_kernels_from_text(const char *text, reference_kernels *kernels);
se2p_status reference_outputs_from_text(const char *text, unsigned *outputs);
const char *reference_output_name(reference_output output);

/* The numbers in one kernel's strength, 3 or 6, without a sphere's torque, and in one output. */
size_t reference_strength_width(reference_kernel kernel);
size_t reference_output_width(reference_output output);

/* The system's kernels, whichever field gives them. */
reference_kernels reference_kernels_of(const reference_system *system);

/* The first column of an output in the system's result, or -1 if it is not asked for. */
int reference_output_column(const reference_system *system, reference_output output);

/* The numbers in a row of the system's strengths, and in a row of its result. */
size_t reference_source_width(const reference_system *system);
size_t reference_result_width(const reference_system *system);

/* Rows of the result: target_count, or source_count without targets. */
size_t reference_target_count(const reference_system *system);

/* The floor of the promise "RMS error <= tol * max(RMS of the output, floor)", for any output and
 * for the velocity. */
double reference_output_floor(const reference_system *system, reference_output output);
double reference_floor(const reference_system *system);

/* Doubles such as 0.3 and 1.3 are one period apart only to rounding. So a source and a target that
 * are given as doubles coincide if they are nearer than this, after reduction to the cell. */
double reference_coincidence_distance(const reference_system *system);

/* The sum in double precision, good to a few 1e-15 of each output's max(RMS, floor).
 * u is [targets][reference_result_width]. */
se2p_status reference_sum(const reference_system *system, const reference_options *options,
                          double *u);

/* The sum in MPFR, rounded to double. It takes some milliseconds for each source and target. */
se2p_status reference_sum_mpfr(const reference_system *system, const reference_options *options,
                               double *u);

/* Decimal strings, such as "-1.25e-3", that are read exactly in place of a system's doubles. Each
 * field has the shape of the one that it replaces; a null field leaves the doubles in force. */
typedef struct {
    const char *period[3];
    const char *wall; /* used if has_wall is set */
    const char *xi;
    const char *const *sources;
    const char *const *strengths;
    const char *const *targets;
    const char *skew;
    const char *ceiling; /* used if has_ceiling is set */
    const char *const *source_radii;
    const char *const *target_radii;
} reference_decimals;

typedef struct {
    size_t target_count, width;
    mpfr_t *u; /* [target_count][width]; print by mpfr_printf("%.*Re", digits - 1, u[i]) */
    double xi, rc, kinf; /* as used, in the most precise pass */
    long bits;           /* working precision of that pass */
    long zero_digits;    /* a component that is 0 cancels to at least this many digits */
} reference_result;

/* The sum in MPFR with `digits` significant digits right in every component, however much cancels.
 * decimals may be null. After success, release the result with reference_result_free. */
se2p_status reference_sum_digits(const reference_system *system, const reference_decimals *decimals,
                                 const reference_options *options, int digits,
                                 reference_result *result);
void reference_result_free(reference_result *result);

#endif
