/* A plan's options, in the caller's units, and their checks. */
#ifndef SE2P_PLAN_OPTIONS_H
#define SE2P_PLAN_OPTIONS_H

#include "params/model.h"

typedef enum { SE2P_ESTIMATE, SE2P_MEASURE } se2p_fft_planning;
typedef enum { SE2P_SHARED, SE2P_EXCLUSIVE } se2p_fftw_planner;

typedef enum { SE2P_AUTO_PRECISION, SE2P_ONLY_DOUBLES, SE2P_MIXED } se2p_precision_option;

typedef struct {
    int method; /* its place among the words */
    se2p_word_list kernel, outputs, parts;
    double wall, ceiling; /* NaN without one */
    double skew;
    double radius, target_radius; /* NaN unless set */
    int rotation, zero_flux;
    double tol, applies;
    double sqrt_tol; /* 0 for tol */
    int sqrt_max_iterations;
    double memory_limit; /* 0 for the machine's */
    se2p_by_hand by_hand;
    int threads, levels, linear, isa, dry_run;
    se2p_precision_option precision;
    se2p_fft_planning fft_planning;
    se2p_fftw_planner fftw_planner;
    char wisdom[SE2P_PATH_SIZE];
} se2p_options;

extern const se2p_option_table se2p_plan_options;

const se2p_method *se2p_options_method(const se2p_options *options);
se2p_kernel se2p_options_kernel(const se2p_options *options); /* spheres have no radii yet */
int se2p_options_parts(const se2p_options *options);          /* SE2P_PART_... */
const char *se2p_options_isa(const se2p_options *options);    /* null at auto */

/* Whether an apply must be one matrix, whatever the strengths: the mobility of spheres always is.
 */
bool se2p_options_linear(const se2p_options *options);
bool se2p_options_allow_floats(const se2p_options *options);

static inline int se2p_options_wall_count(const se2p_options *options)
{
    return isnan(options->wall) ? 0 : isnan(options->ceiling) ? 1 : 2;
}

/* Collective: the ranks must agree in the periods, and in every option that is not of their
 * machine. */
se2p_status se2p_options_compare(const se2p_options *options, const se2p_cell *cell,
                                 se2p_ranks *ranks);

/* Refuses combinations that are not offered, and gives the boundary of one that is. */
se2p_status se2p_options_check(const se2p_options *options, const se2p_cell *cell,
                               const se2p_boundary **boundary);

#endif
