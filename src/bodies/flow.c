/* The flow of a solution at any targets.
 *
 * Near a sphere the sum over its mesh points is no longer the integral, so there that one sphere's
 * share is exchanged for Lamb's exact solution for the harmonics of its forces, and so is that of
 * its image in a wall. Close spheres have their points inside, and need no exchange. */
#include "bodies/spheres.h"

#include "bodies/harmonics.h"
#include "bodies/vectors.h"

#include <math.h>
#include <stdlib.h>

/* In radii from a centre: how far the exchange is made. */
#define EXCHANGE_REACH 2.0

/* In radii: the skin in which a target could be so near a mesh point that the exchange would cancel
 * badly. The flow there is interpolated between the surface and the top of the skin. */
#define SKIN 1e-4

/* In radii. The missed flow varies over a mesh spacing, so central differences err by about 1e-4 of
 * it. */
#define DIFFERENCE_STEP 1e-3

/* What one target takes from the sum, and from the sphere that holds it. */
typedef struct {
    const se2p_spheres *spheres;
    double point[3]; /* where the sum is evaluated */
    double given_z;  /* of the target, before it was moved into the cell */
    double fluid_share, rigid[3];
    size_t slot; /* among the targets of the sum */
} probe;

static void find_holder(size_t index, const double offset[3], void *context)
{
    probe *target = context;
    const se2p_spheres *spheres = target->spheres;
    const double radius = se2p_layout_sphere(&spheres->layout, index)->radius;
    const double arm[3] = {offset[0] / radius, offset[1] / radius, offset[2] / radius};
    const double distance = sqrt(dot3(arm, arm)), share = fmax(0, (distance - 1) / SKIN);
    if (share >= target->fluid_share)
        return;
    double nearest[3], motion[6];
    se2p_background_motion(&spheres->background, &spheres->layout, target->given_z - offset[2],
                           radius, motion);
    for (size_t k = 0; k < 6; k++)
        motion[k] += se2p_spheres_motions(spheres)[6 * index + k];
    for (size_t d = 0; d < 3; d++) {
        nearest[d] = arm[d] / fmax(1, distance);
        if (share > 0)
            target->point[d] += radius * ((1 + SKIN) * nearest[d] - arm[d]);
    }
    target->fluid_share = share;
    rigid_velocity(motion, nearest, target->rigid);
}

/* u += what the sum over a sphere's points misses at x, in radii from its centre. */
static void add_missed_flow(const se2p_system *system, size_t index, const double x[3], double u[3])
{
    const se2p_rule *rule = &system->rule;
    const double r = sqrt(dot3(x, x)), direction[3] = {x[0] / r, x[1] / r, x[2] / r};
    se2p_harmonic_factors factors[SE2P_MAX_HARMONIC_DEGREE + 2];
    for (int n = 0; n <= rule->degree + 1; n++)
        factors[n] = se2p_single_layer_factors(n, r);
    se2p_harmonic_kernel lamb;
    se2p_harmonic_kernel_init(&lamb, rule->degree, factors);
    const double *force = (const double *)system->forces.data + index * rule->unknowns;
    for (size_t j = 0; j < rule->mesh.point_count; j++, force += 3) {
        double exact[3][3], summed[3][3];
        se2p_harmonic_kernel_block(&lamb, direction, rule->mesh.points[j], exact);
        se2p_stokeslet_block(x, rule->mesh.points[j], summed);
        for (size_t d = 0; d < 3; d++)
            u[d] += dot3(exact[d], force) - dot3(summed[d], force);
    }
}

/* The same for the sphere's image in a wall, by Lorentz's reflection. A target at the signed height
 * h has its mirror point at x, and a flow v there adds -v + 2 h J grad v_z + h^2 J lap v, where J
 * reverses z. */
static void add_missed_image(const se2p_system *system, size_t index, const double x[3], double h,
                             double u[3])
{
    static const double mirror[3] = {1, 1, -1};
    const double steps = h / DIFFERENCE_STEP;
    double centre[3] = {0};
    add_missed_flow(system, index, x, centre);
    for (size_t axis = 0; axis < 3; axis++) {
        u[axis] -= centre[axis];
        for (int sign = -1; sign <= 1; sign += 2) {
            double y[3] = {x[0], x[1], x[2]}, v[3] = {0};
            y[axis] += sign * DIFFERENCE_STEP;
            add_missed_flow(system, index, y, v);
            u[axis] += mirror[axis] * sign * steps * v[2];
            for (size_t d = 0; d < 3; d++)
                u[d] += mirror[d] * steps * steps * (v[d] - centre[d]);
        }
    }
}

typedef struct {
    const se2p_spheres *spheres;
    double *u;
    bool mirrored;
    double height; /* of the target over that wall */
} exchange;

static void exchange_share(size_t index, const double offset[3], void *context)
{
    const exchange *target = context;
    const se2p_system *system = &target->spheres->system;
    const double radius = se2p_layout_sphere(&target->spheres->layout, index)->radius;
    const double x[3] = {offset[0] / radius, offset[1] / radius, offset[2] / radius};
    if (sqrt(dot3(x, x)) >= EXCHANGE_REACH)
        return;
    if (target->mirrored)
        add_missed_image(system, index, x, target->height / radius, target->u);
    else
        add_missed_flow(system, index, x, target->u);
}

static void exchange_near_shares(const se2p_spheres *spheres, const double x[3], double u[3])
{
    const se2p_layout *layout = &spheres->layout;
    const double reach = EXCHANGE_REACH * layout->largest_radius;
    se2p_layout_visit(layout, x, reach, exchange_share, &(exchange){spheres, u, false, 0});
    se2p_named_wall walls[SE2P_MAX_WALLS];
    const size_t wall_count = se2p_layout_walls(layout, walls);
    for (size_t w = 0; w < wall_count; w++) {
        const double height = x[2] - walls[w].height;
        if (fabs(height) < reach)
            se2p_layout_visit(layout, (double[]){x[0], x[1], walls[w].height - height}, reach,
                              exchange_share, &(exchange){spheres, u, true, height});
    }
}

static se2p_status locate(const se2p_spheres *spheres, size_t index, const double given[3],
                          probe *target)
{
    const se2p_layout *layout = &spheres->layout;
    double reduced[3];
    SE2P_TRY(se2p_layout_reduce(layout, "target", index, given, reduced));
    se2p_named_wall walls[SE2P_MAX_WALLS];
    const size_t wall_count = se2p_layout_walls(layout, walls);
    *target = (probe){.spheres = spheres,
                      .point = {reduced[0], reduced[1], reduced[2]},
                      .given_z = given[2],
                      .fluid_share = 1};
    se2p_layout_visit(layout, reduced, (1 + SKIN) * layout->largest_radius, find_holder, target);
    for (const se2p_named_wall *wall = walls; wall < walls + wall_count; wall++) {
        if (wall->side * (reduced[2] - wall->height) < 0)
            return SE2P_FAIL(SE2P_ERROR_ARGUMENT, "target %zu is %s the %s: z = %g is %s %g", index,
                             wall->side > 0 ? "under" : "over", wall->name, reduced[2],
                             wall->side > 0 ? "below" : "above", wall->height);
        if (wall->side * (target->point[2] - wall->height) < 0)
            target->point[2] = wall->height;
    }
    /* The move out of the skin counts for the background flow too. */
    target->given_z += target->point[2] - reduced[2];
    return SE2P_OK;
}

static void finish(const probe *target, double u[3])
{
    const se2p_layout *layout = &target->spheres->layout;
    if (!target->spheres->narrow)
        exchange_near_shares(target->spheres, target->point, u);
    double ambient[6];
    se2p_background_motion(&target->spheres->background, layout, target->given_z, 0, ambient);
    for (size_t d = 0; d < 3; d++)
        u[d] += ambient[d];
}

/* Only the targets in the fluid go to the plan; the work array is [2][count][3]. */
static se2p_status evaluate(se2p_spheres *spheres, size_t count, const double *targets,
                            probe *probes, double *work, double *u)
{
    const se2p_system *system = &spheres->system;
    double *points = work, *summed = work + 3 * count;
    size_t in_fluid = 0;
    for (size_t i = 0; i < count; i++) {
        SE2P_TRY(locate(spheres, i, targets + 3 * i, &probes[i]));
        probes[i].slot = in_fluid;
        for (size_t d = 0; d < 3; d++)
            points[3 * in_fluid + d] = probes[i].point[d];
        in_fluid += probes[i].fluid_share > 0;
    }
    spheres->plan_has_mesh = spheres->plan_has_hint = false;
    SE2P_TRY(se2p_plan_set_number(system->plan, "applies", 1));
    SE2P_TRY(se2p_plan_set_sources_and_targets(system->plan, system->size / 3, system->points.data,
                                               in_fluid, points));
    SE2P_TRY(se2p_system_sum(system, summed));
    SE2P_PARALLEL_FOR(system->threads, dynamic, 64)
    for (size_t i = 0; i < count; i++) {
        const double share = probes[i].fluid_share;
        double *fluid = summed + 3 * probes[i].slot;
        if (share > 0)
            finish(&probes[i], fluid);
        for (size_t d = 0; d < 3; d++)
            u[3 * i + d] = (1 - share) * probes[i].rigid[d] + (share > 0 ? share * fluid[d] : 0);
    }
    return SE2P_OK;
}

se2p_status se2p_spheres_flow(se2p_spheres *spheres, size_t count, const double *targets, double *u)
{
    SE2P_AS_GUEST;
    if (!spheres || (count > 0 && (!targets || !u)))
        return SE2P_FAIL(SE2P_ERROR_ARGUMENT, "the spheres, targets or u are a null pointer");
    SE2P_TRY(se2p_spheres_check_solved(spheres, "flow"));
    SE2P_TRY(se2p_spheres_check_memory(spheres,
                                       se2p_spheres_bytes(spheres) +
                                           (double)count * (sizeof(probe) + 6 * sizeof(double))));
    se2p_spheres_begin_call(spheres);
    probe *probes = se2p_allocate(count, sizeof *probes);
    double *work = se2p_allocate(count, 6 * sizeof *work);
    const se2p_status status =
        probes && work ? evaluate(spheres, count, targets, probes, work, u) : SE2P_ERROR_MEMORY;
    free(probes);
    free(work);
    return status;
}
