#include "bodies/system.h"

#include "bodies/vectors.h"
#include "support/error.h"
#include "support/threads.h"

#include <gsl/gsl_cblas.h>
#include <math.h>

/* Spheres that share one pass over a matrix of the rule. */
enum { BATCH = 8 };

se2p_status se2p_system_lay_points(se2p_system *system, const se2p_layout *layout,
                                   const se2p_icosphere *mesh, double depth, double clearance)
{
    system->mesh = mesh;
    system->depth = depth;
    system->count = layout->count;
    system->size = layout->count * 3 * mesh->point_count;
    SE2P_TRY(se2p_buffer_reserve(&system->radii, system->count, sizeof(double)));
    SE2P_TRY(se2p_buffer_reserve(&system->points, system->size, sizeof(double)));
    SE2P_TRY(se2p_buffer_reserve(&system->strengths, system->size, sizeof(double)));
    double *radii = system->radii.data, *coordinate = system->points.data;
    for (size_t s = 0; s < system->count; s++) {
        const se2p_sphere *sphere = se2p_layout_sphere(layout, s);
        radii[s] = fmin(sphere->radius, (2 * sphere->radius + sphere->gap) / (2 + clearance));
        for (size_t j = 0; j < mesh->point_count; j++)
            for (size_t d = 0; d < 3; d++)
                *coordinate++ = sphere->centre[d] + depth * radii[s] * mesh->points[j][d];
    }
    return SE2P_OK;
}

se2p_status se2p_system_place(se2p_system *system, const se2p_layout *layout, size_t point_count,
                              bool corrected, double clearance)
{
    se2p_rule *rule = &system->rule;
    if (rule->mesh.point_count != point_count || rule->corrected != corrected) {
        se2p_rule_release(rule);
        SE2P_TRY(
            se2p_rule_create(rule, point_count, corrected, system->threads, &system->reporter));
    }
    SE2P_TRY(se2p_system_lay_points(system, layout, &rule->mesh, 1, clearance));
    SE2P_TRY(se2p_buffer_reserve(&system->motions, system->count, 6 * sizeof(double)));
    return se2p_buffer_reserve(&system->forces, system->size, sizeof(double));
}

se2p_status se2p_system_sum(const se2p_system *system, double *u)
{
    SE2P_TRY(se2p_check_cancelled(&system->reporter));
    return se2p_plan_apply(system->plan, system->strengths.data, u);
}

void se2p_system_add_strain(const se2p_system *system, const se2p_layout *layout,
                            const se2p_background *background, double scale, double *u)
{
    for (size_t s = 0; s < system->count; s++)
        for (size_t j = 0; j < system->mesh->point_count; j++, u += 3) {
            const double *y = system->mesh->points[j], r = system->depth;
            double strain[3];
            se2p_background_strain(background, layout, se2p_layout_sphere(layout, s),
                                   (double[]){r * y[0], r * y[1], r * y[2]}, strain);
            for (size_t d = 0; d < 3; d++)
                u[d] += scale * strain[d];
        }
}

void se2p_system_release(se2p_system *system)
{
    se2p_plan_destroy(system->plan);
    se2p_rule_release(&system->rule);
    se2p_buffer_release(&system->radii);
    se2p_buffer_release(&system->points);
    se2p_buffer_release(&system->forces);
    se2p_buffer_release(&system->strengths);
    se2p_buffer_release(&system->motions);
}

static size_t batch_size(const se2p_system *system, size_t first)
{
    return system->count - first < BATCH ? system->count - first : BATCH;
}

/* [begin load-balance] */
static void balance_load(const se2p_rule *rule, const double *load, double *forces,
                         double motion[6])
{
    double present[6];
    se2p_rule_load(rule, forces, present);
    for (size_t mode = 0; mode < 6; mode++) {
        motion[mode] = ((load ? load[mode] : 0) - present[mode]) / rule->resistance[mode];
        cblas_daxpy((int)rule->unknowns, motion[mode], rule->rigid_forces + mode * rule->unknowns,
                    1, forces, 1);
    }
}
/* [end load-balance] */

void se2p_system_find_forces(se2p_system *system, const double *v, const double *loads)
{
    const size_t n = system->rule.unknowns;
    const double *radii = system->radii.data;
    double *forces = system->forces.data, *strengths = system->strengths.data;
    double *motions = system->motions.data;
    SE2P_PARALLEL_FOR(system->count > BATCH ? system->threads : 1, static)
    for (size_t first = 0; first < system->count; first += BATCH) {
        const size_t count = batch_size(system, first);
        se2p_rule_solve(&system->rule, count, v + first * n, forces + first * n);
        for (size_t s = first; s < first + count; s++) {
            if (system->mobility)
                balance_load(&system->rule, loads ? loads + 6 * s : NULL, forces + s * n,
                             motions + 6 * s);
            for (size_t i = s * n; i < (s + 1) * n; i++)
                strengths[i] = radii[s] * forces[i];
        }
    }
}

static void subtract_motion(const se2p_rule *rule, const double motion[6], double *u)
{
    for (size_t j = 0; j < rule->mesh.point_count; j++) {
        double rigid[3];
        rigid_velocity(motion, rule->mesh.points[j], rigid);
        for (size_t d = 0; d < 3; d++)
            u[3 * j + d] -= rigid[d];
    }
}

/* [begin boundary-operator] */
se2p_status se2p_system_velocity(se2p_system *system, const double *v, const double *loads,
                                 double *u)
{
    const size_t n = system->rule.unknowns;
    const double *forces = system->forces.data, *motions = system->motions.data;
    se2p_system_find_forces(system, v, loads);
    SE2P_TRY(se2p_system_sum(system, u));
    SE2P_PARALLEL_FOR(system->count > BATCH ? system->threads : 1, static)
    for (size_t first = 0; first < system->count; first += BATCH) {
        const size_t count = batch_size(system, first);
        se2p_rule_correct(&system->rule, count, forces + first * n, u + first * n);
        for (size_t s = first; system->mobility && s < first + count; s++)
            subtract_motion(&system->rule, motions + 6 * s, u + s * n);
    }
    return SE2P_OK;
}
/* [end boundary-operator] */

se2p_status se2p_system_apply(void *system, const double *v, double *u)
{
    return se2p_system_velocity(system, v, NULL, u);
}
