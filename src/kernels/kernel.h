/* What a plan sums: a source operator, Stokes' Green's function, and a target operator.
 *
 * The Green's function takes a force f and a mass sink g to a velocity and a pressure,
 *
 *   u = S f + g grad G,   p = -2 f . grad G,   with G = 1/r.
 *
 * Every kind of source is a multipole of (f, g) of first order, and every output is read from
 * (u, p) and its first derivatives. So the grid, the tails, the mean flow and the wall know only
 * these four fields, and nothing of the kernel.
 *
 * A sphere of radius a applies Faxen's operator 1 + a^2 lap / 6. Since lap u = grad p, that is of
 * first order too: a dipole of g at the source, and the slope of p at the target. */
#ifndef SE2P_KERNELS_KERNEL_H
#define SE2P_KERNELS_KERNEL_H

#include "kernels/terms.h"

#include <stddef.h>

/* The fields are fx, fy, fz, g on the source's side, and ux, uy, uz, p on the target's. */
enum { SE2P_FIELDS = 4, SE2P_SCALAR = 3 };

/* At a target, the fields and their derivatives along each axis. At a source, the monopoles and the
 * dipoles: the factors of the Green's function and of its derivatives at the target. */
typedef struct {
    _Alignas(32) double value[SE2P_FIELDS];
    double slope[3][SE2P_FIELDS];
} se2p_jet;

/* How much of a jet one side uses. */
typedef struct {
    int fields; /* 3 or 4 */
    bool slopes;
} se2p_jet_shape;

/* In the order of the words of the options "kernel" and "outputs". */
typedef enum { SE2P_STOKESLET, SE2P_ROTLET, SE2P_STRESSLET, SE2P_SOURCE_KINDS } se2p_source_id;
typedef enum {
    SE2P_VELOCITY,
    SE2P_PRESSURE,
    SE2P_GRADIENT,
    SE2P_VORTICITY,
    SE2P_SPIN, /* half the vorticity; only spheres have it, so it has no word */
    SE2P_OUTPUT_KINDS
} se2p_output_id;

enum { SE2P_MAX_STRENGTH_WIDTH = 12, SE2P_MAX_OUTPUT_WIDTH = 16 };

typedef struct {
    se2p_source_id id;
    const char *name, *strength_name;
    int vectors; /* that the caller gives per source; the flow is linear in each */
    int order;   /* the flow falls like r^-(1 + order) */
    se2p_jet_shape shape;
    bool harmonic;       /* its flow holds only G */
    double mirror[6];    /* the signs that give the source whose flow cancels its slip on a wall */
    se2p_term term;      /* its pair formula */
    se2p_term potential; /* and that of the rest of its image */
    void (*components)(const double *given, double *of_term);
    void (*add_multipole)(const double *given, se2p_jet *multipole);
} se2p_source;

typedef struct {
    se2p_output_id id;
    const char *name;
    int width;
    int order; /* it falls faster than the velocity by this power of r */
    se2p_jet_shape shape;
    void (*add)(const se2p_jet *flow, double *columns);
} se2p_output;

/* The radii of the sources or the targets, in the plan's unit; 0 for points. */
typedef struct {
    const double *each; /* by the caller's row; null if all are equal */
    double largest;
} se2p_radii;

typedef struct {
    int source_count, output_count;
    const se2p_source *source[SE2P_SOURCE_KINDS];
    const se2p_output *output[SE2P_OUTPUT_KINDS];
    int source_column[SE2P_SOURCE_KINDS], output_column[SE2P_OUTPUT_KINDS]; /* the first of each */
    size_t strength_width, output_width;

    se2p_jet_shape spread, gathered;
    bool harmonic;
    se2p_near_flow near_flow;
    bool spheres;
    se2p_radii source_radii, target_radii;
} se2p_kernel;

/* The sources stand side by side in the order given; the outputs, a bit each, in their own. */
se2p_kernel se2p_make_kernel(int source_count, const int *sources, unsigned outputs);

/* Rotne, Prager and Yamakawa's: from forces to velocities, and with rotation also from torques and
 * to angular velocities. */
se2p_kernel se2p_make_sphere_kernel(bool rotation, se2p_radii sources, se2p_radii targets);

static inline double se2p_radius(const se2p_radii *radii, size_t row)
{
    return radii->each ? radii->each[row] : radii->largest;
}

static inline bool se2p_radii_vary(const se2p_kernel *kernel)
{
    return kernel->source_radii.each || kernel->target_radii.each;
}

/* [begin faxen] */
static inline void se2p_faxen_at_source(double radius, se2p_jet *multipole)
{
    for (int i = 0; i < 3; i++)
        multipole->slope[i][SE2P_SCALAR] -= radius * radius * (1.0 / 3) * multipole->value[i];
}

static inline void se2p_faxen_at_target(double radius, se2p_jet *flow)
{
    for (int i = 0; i < 3; i++)
        flow->value[i] += radius * radius * (1.0 / 6) * flow->slope[i][SE2P_SCALAR];
}
/* [end faxen] */

/* Where all radii of a side are equal, the far sum takes their operator into the Green's function,
 * and needs no slopes for it: g gains this times div f, and u gains that times grad p. */
static inline double se2p_common_source_faxen(const se2p_kernel *kernel)
{
    const se2p_radii *radii = &kernel->source_radii;
    return radii->each ? 0 : -radii->largest * radii->largest / 3;
}

static inline double se2p_common_target_faxen(const se2p_kernel *kernel)
{
    const se2p_radii *radii = &kernel->target_radii;
    return radii->each ? 0 : radii->largest * radii->largest / 6;
}

/* The source operator, on one row of strengths. */
static inline void se2p_multipole(const se2p_kernel *kernel, const double *row, se2p_jet *multipole)
{
    *multipole = (se2p_jet){0};
    for (int i = 0; i < kernel->source_count; i++)
        kernel->source[i]->add_multipole(row + kernel->source_column[i], multipole);
}

/* The target operator, which adds to one row of results. */
static inline void se2p_add_outputs(const se2p_kernel *kernel, const se2p_jet *flow, double *row)
{
    for (int i = 0; i < kernel->output_count; i++)
        kernel->output[i]->add(flow, row + kernel->output_column[i]);
}

#endif
