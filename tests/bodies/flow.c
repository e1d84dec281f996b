/* The flow at targets: far from, near to, on and inside the spheres. */
#include "bodies/vectors.h"
#include "tests/bodies/helpers.h"

enum { DIRECTIONS = 42 }; /* of mesh points, above which the plain sum is at its worst */

/* Stokes's flow round a unit sphere. */
static void lone_sphere_flow(const double motion[6], const double x[3], double u[3])
{
    const double r = sqrt(dot3(x, x)), along = dot3(motion, x) / (r * r);
    if (r <= 1) {
        rigid_velocity(motion, x, u);
        return;
    }
    cross3(motion + 3, x, u);
    for (size_t d = 0; d < 3; d++)
        u[d] = 0.75 * (motion[d] + along * x[d]) / r +
               (u[d] + 0.25 * (motion[d] - 3 * along * x[d])) / pow(r, 3);
}

/* To third order in a / L, the images add a uniform flow, which the sphere feels too. */
Test(sphere_flow, lone_sphere_has_the_flow_of_stokes)
{
    static const double distances[] = {0, 0.5, 1, 1 + 1e-12, 1.00005, 1.001, 1.1, 1.99, 2.01, 4};
    const double radius = 1e-3, drift = -2.837297479480619 * radius, free[6] = {1, -2, 3, 2, 1, -1};
    double load[6], motion[6], targets[DIRECTIONS][3], u[DIRECTIONS][3], expected[DIRECTIONS][3];
    se2p_icosphere mesh;
    se2p_spheres *spheres = NULL;
    for (size_t d = 0; d < 3; d++) {
        load[d] = 6 * M_PI * radius * free[d];
        load[3 + d] = 8 * M_PI * radius * radius * free[3 + d];
    }
    ASSERT_OK(se2p_icosphere_create(&mesh, DIRECTIONS));
    ASSERT_OK(open_unit_cell(&spheres, 3, 1e-10, 162, "corrected"));
    ASSERT_OK(se2p_spheres_place(spheres, 1, (double[]){0.5, 0, -0.5}, &radius));
    ASSERT_OK(se2p_spheres_mobility(spheres, load, motion));
    for (size_t k = 0; k < sizeof distances / sizeof *distances; k++) {
        for (size_t j = 0; j < DIRECTIONS; j++) {
            double x[3];
            for (size_t d = 0; d < 3; d++) {
                x[d] = distances[k] * mesh.points[j][d];
                targets[j][d] = (d == 1 ? 2 : 0.5) + radius * x[d];
            }
            lone_sphere_flow(free, x, expected[j]);
            for (size_t d = 0; d < 3; d++)
                expected[j][d] += drift * free[d];
        }
        ASSERT_OK(se2p_spheres_flow(spheres, DIRECTIONS, targets[0], u[0]));
        const double error = relative_difference(3 * DIRECTIONS, u[0], expected[0]);
        cr_assert(error < (distances[k] > 2 ? 3e-5 : 1e-6), "at %.13g radii: %g", distances[k],
                  error);
    }
    se2p_icosphere_release(&mesh);
    se2p_spheres_destroy(spheres);
}

/* Between the mesh points nothing was imposed, so this measures the whole discretisation. */
Test(sphere_flow, fluid_sticks_to_every_sphere)
{
    enum { COUNT = 4 };
    const double direction[3] = {0.36, -0.48, -0.8};
    for (boundary kind = FREE_Z; kind < BOUNDARIES; kind++) {
        const suspension system = random_suspension(80 + kind, kind, 2, 1, 2);
        se2p_spheres *spheres = open_suspension(&system, 1e-6, NULL);
        double load[COUNT * 6], targets[COUNT][3], u[COUNT][3], expected[COUNT][3];
        for (size_t s = 0; s < COUNT; s++) {
            double arm[3];
            for (size_t d = 0; d < 3; d++) {
                arm[d] = system.radii[s] * direction[d];
                targets[s][d] = system.centres[s][d] + 1.0002 * arm[d];
            }
            rigid_velocity(system.given[s], arm, expected[s]);
        }
        ASSERT_OK(se2p_spheres_resistance(spheres, system.given[0], load));
        ASSERT_OK(se2p_spheres_flow(spheres, COUNT, targets[0], u[0]));
        const double error = relative_difference(3 * COUNT, u[0], expected[0]);
        cr_assert(error < 2e-3, "boundary %d: %g", kind, error);
        se2p_spheres_destroy(spheres);
    }
}

/* The mean shear stress on each plane balances the forces above it, so that far above the wall
 * mu A u = sum of (z Fx + Ty / 2, z Fy - Tx / 2, 0), apart from the spheres' small stresslets. */
/* The gaps are just wide, so the sums over the points of a sphere and of its images err most. The
 * flow is compared with that of the finer mesh. */
Test(sphere_flow, is_right_in_the_gaps_to_both_walls)
{
    const double radius = 0.1, height = 0.13, motion[6] = {0.3, 0, -1, 0, 2, 0};
    enum { TARGETS = 6 }; /* the first two lie on the walls */
    const double targets[TARGETS][3] = {{0, 0, 0},        {0.02, 0.01, 2 * height},
                                        {0, 0, 0.01},     {0.03, 0, 0.02},
                                        {0, 0.04, 0.245}, {0.02, 0, 0.255}};
    double load[6], u[2][TARGETS][3];
    for (int fine = 0; fine < 2; fine++) {
        se2p_spheres *spheres = NULL;
        ASSERT_OK(open_unit_cell(&spheres, 2, 1e-7, fine ? 642 : 162, "corrected"));
        ASSERT_OK(se2p_spheres_set_number(spheres, "wall", 0));
        ASSERT_OK(se2p_spheres_set_number(spheres, "ceiling", 2 * height));
        ASSERT_OK(se2p_spheres_place(spheres, 1, (double[]){0, 0, height}, &radius));
        ASSERT_OK(se2p_spheres_resistance(spheres, motion, load));
        ASSERT_OK(se2p_spheres_flow(spheres, TARGETS, targets[0], u[fine][0]));
        se2p_spheres_destroy(spheres);
    }
    for (size_t i = 0; i < TARGETS; i++)
        for (size_t d = 0; d < 3; d++)
            cr_expect(fabs(u[0][i][d] - (i < 2 ? 0 : u[1][i][d])) < (i < 2 ? 1e-6 : 1e-2),
                      "target %zu: %g for %g", i, u[0][i][d], u[1][i][d]);
}

Test(sphere_flow, wall_holds_the_fluid_and_sets_the_far_stream)
{
    const double radius = 0.002, height = 0.5, load[6] = {1, -2, 0.5, 0.03, 0.01, 0.02};
    const double targets[2][3] = {{0.3, 0.4, 0}, {0.1, 0.7, 30}};
    double motion[6], u[2][3];
    se2p_spheres *spheres = NULL;
    ASSERT_OK(open_unit_cell(&spheres, 2, 1e-9, 42, "corrected"));
    ASSERT_OK(se2p_spheres_set_number(spheres, "wall", 0));
    ASSERT_OK(se2p_spheres_set_number(spheres, "viscosity", 2));
    ASSERT_OK(se2p_spheres_place(spheres, 1, (double[]){0.3, 0.3, height}, &radius));
    ASSERT_OK(se2p_spheres_mobility(spheres, load, motion));
    ASSERT_OK(se2p_spheres_flow(spheres, 2, targets[0], u[0]));
    const double stream[3] = {(height * load[0] + load[4] / 2) / 2,
                              (height * load[1] - load[3] / 2) / 2, 0};
    cr_assert(sqrt(dot3(u[0], u[0])) < 1e-9);
    cr_assert(relative_difference(3, u[1], stream) < 1e-6);
    ASSERT_REFUSED(se2p_spheres_flow(spheres, 1, (double[]){0, 0, -0.1}, u[0]), SE2P_ERROR_ARGUMENT,
                   "target 0 is under the wall");
    se2p_spheres_destroy(spheres);
}
