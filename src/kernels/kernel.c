#include "kernels/kernel.h"

#include <string.h>

static void copy_vector(const double *given, double *of_term)
{
    memcpy(of_term, given, 3 * sizeof *given);
}

/* Only the symmetric part D of q n matters: xx, yy, zz, yz, xz, xy. */
static void symmetric_part(const double *given, double *of_term)
{
    const double *q = given, *n = given + 3;
    for (int i = 0; i < 3; i++) {
        const int j = (i + 1) % 3, k = (i + 2) % 3;
        of_term[i] = q[i] * n[i];
        of_term[3 + i] = 0.5 * q[j] * n[k] + 0.5 * q[k] * n[j];
    }
}

/* [begin source-operators] */
static void add_force(const double *f, se2p_jet *multipole)
{
    for (int i = 0; i < 3; i++)
        multipole->value[i] += f[i];
}

/* grad G x t is the flow of the force density curl(t delta) / 2. */
static void add_torque(const double *t, se2p_jet *multipole)
{
    for (int i = 0; i < 3; i++) {
        const int j = (i + 1) % 3, k = (i + 2) % 3;
        multipole->slope[j][i] += t[k] / 2;
        multipole->slope[k][i] -= t[j] / 2;
    }
}

/* The force dipole 2 D = q n + n q, and the mass sink 2 tr D. */
static void add_stress(const double *given, se2p_jet *multipole)
{
    const double *q = given, *n = given + 3;
    for (int i = 0; i < 3; i++) {
        multipole->value[SE2P_SCALAR] += 2 * q[i] * n[i];
        for (int j = 0; j < 3; j++)
            multipole->slope[j][i] += q[i] * n[j] + q[j] * n[i];
    }
}
/* [end source-operators] */

static const se2p_source SOURCES[SE2P_SOURCE_KINDS] = {
    {SE2P_STOKESLET, "stokeslet", "force", .vectors = 1, .order = 0, .shape = {3, false},
     .mirror = {-1, -1, 1}, .term = SE2P_FORCE_TERM, .potential = SE2P_DIPOLE_TERM,
     .components = copy_vector, .add_multipole = add_force},
    {SE2P_ROTLET, "rotlet", "torque", .vectors = 1, .order = 1, .shape = {3, true},
     .harmonic = true, .mirror = {1, 1, -1}, .term = SE2P_TORQUE_TERM,
     .potential = SE2P_DIPOLE_TERM, .components = copy_vector, .add_multipole = add_torque},
    {SE2P_STRESSLET, "stresslet", "strength", .vectors = 2, .order = 1, .shape = {4, true},
     .mirror = {-1, -1, 1, 1, 1, -1}, .term = SE2P_STRESS_TERM, .potential = SE2P_QUADRUPOLE_TERM,
     .components = symmetric_part, .add_multipole = add_stress}};

/* [begin target-operators] */
static void add_velocity(const se2p_jet *flow, double *columns)
{
    for (int i = 0; i < 3; i++)
        columns[i] += flow->value[i];
}

static void add_pressure(const se2p_jet *flow, double *columns)
{
    *columns += flow->value[SE2P_SCALAR];
}

static void add_gradient(const se2p_jet *flow, double *columns)
{
    for (int i = 0; i < 3; i++)
        for (int j = 0; j < 3; j++)
            columns[3 * i + j] += flow->slope[j][i];
}

static void add_vorticity(const se2p_jet *flow, double *columns)
{
    for (int i = 0; i < 3; i++) {
        const int j = (i + 1) % 3, k = (i + 2) % 3;
        columns[i] += flow->slope[j][k] - flow->slope[k][j];
    }
}
/* [end target-operators] */

static void add_spin(const se2p_jet *flow, double *columns)
{
    double vorticity[3] = {0};
    add_vorticity(flow, vorticity);
    for (int i = 0; i < 3; i++)
        columns[i] += vorticity[i] / 2;
}

static const se2p_output OUTPUTS[SE2P_OUTPUT_KINDS] = {
    {SE2P_VELOCITY, "velocity", .width = 3, .order = 0, .shape = {3, false}, .add = add_velocity},
    {SE2P_PRESSURE, "pressure", .width = 1, .order = 1, .shape = {4, false}, .add = add_pressure},
    {SE2P_GRADIENT, "gradient", .width = 9, .order = 1, .shape = {3, true}, .add = add_gradient},
    {SE2P_VORTICITY, "vorticity", .width = 3, .order = 1, .shape = {3, true}, .add = add_vorticity},
    {SE2P_SPIN, "spin", .width = 3, .order = 1, .shape = {3, true}, .add = add_spin}};

static void widen(se2p_jet_shape *shape, se2p_jet_shape needed)
{
    shape->fields = needed.fields > shape->fields ? needed.fields : shape->fields;
    shape->slopes |= needed.slopes;
}

se2p_kernel se2p_make_kernel(int source_count, const int *sources, unsigned outputs)
{
    se2p_kernel kernel = {.source_count = source_count, .harmonic = true};
    for (int i = 0; i < source_count; i++) {
        const se2p_source *source = kernel.source[i] = &SOURCES[sources[i]];
        kernel.source_column[i] = (int)kernel.strength_width;
        kernel.strength_width += 3 * (size_t)source->vectors;
        widen(&kernel.spread, source->shape);
        kernel.harmonic &= source->harmonic;
    }
    for (const se2p_output *output = OUTPUTS; output < OUTPUTS + SE2P_OUTPUT_KINDS; output++) {
        if (!(outputs >> output->id & 1))
            continue;
        kernel.output[kernel.output_count] = output;
        kernel.output_column[kernel.output_count++] = (int)kernel.output_width;
        kernel.output_width += (size_t)output->width;
        widen(&kernel.gathered, output->shape);
        if (output->order > 0)
            kernel.near_flow = SE2P_WITH_DERIVATIVES;
    }
    return kernel;
}

se2p_kernel se2p_make_sphere_kernel(bool rotation, se2p_radii sources, se2p_radii targets)
{
    const se2p_jet_shape whole = {SE2P_FIELDS, true};
    se2p_kernel kernel = se2p_make_kernel(1 + rotation, (int[]){SE2P_STOKESLET, SE2P_ROTLET},
                                          1U << SE2P_VELOCITY | (unsigned)rotation << SE2P_SPIN);
    kernel.spheres = true;
    kernel.near_flow = rotation ? SE2P_WITH_SPIN : SE2P_VELOCITY_ONLY;
    kernel.source_radii = sources;
    kernel.target_radii = targets;
    if (sources.each)
        kernel.spread = whole;
    if (targets.each)
        kernel.gathered = whole;
    return kernel;
}
