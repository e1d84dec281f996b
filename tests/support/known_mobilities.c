/* Mobilities that are known from elsewhere: of spheres, in a channel, and in skewed cells. */
#include "tests/support/expect.h"
#include "tests/support/known.h"

/* The sums of 1/r^3 over the square and the hexagonal lattice, 4 zeta(3/2) beta(3/2) and
 * 6 zeta(3/2) L_-3(3/2), and Hasimoto's constant of the cubic one. */
static const double SQUARE_CUBES = 9.033621683100950, HEXAGONAL_CUBES = 11.034175734914810;
static const double HASIMOTO = 2.837297479480619;

/* The first target's row, to `accuracy` times the promise's scale beyond the promise. */
static void expect_row(const test_solver *solver, const char *name, const reference_system *system,
                       const double expected[6], double accuracy)
{
    double *u = solver->solve(solver, system);
    const double allowed = accuracy + solver->tol * sqrt((double)reference_target_count(system));
    for (size_t c = 0; c < (system->rotation ? 6 : 3); c++) {
        const double scale = test_scale_of(system, c < 3 ? REFERENCE_VELOCITY : REFERENCE_SPIN, u);
        cr_expect(fabs(u[c] - expected[c]) <= allowed * scale,
                  "%s, %s, column %zu: %.17g, not %.17g", solver->name, name, c, u[c], expected[c]);
    }
    free(u);
}

/* Its velocities are from an independent direct sum, to 12 decimals. */
static const double PAIR_X[6] = {0.2, 0.3, 0.25, 0.7, 0.1, 0.6};
static const double PAIR_F[6] = {1, 0.5, -0.3, -0.2, 0.4, 1};
static const reference_system PAIR = {
    .period = {1, 1.3}, .source_count = 2, .sources = PAIR_X, .strengths = PAIR_F};
static const double PAIR_ACCURACY = 5e-13;

/* One force (1, 1, 1) at the origin of a unit cell. A sphere has the torque (1, 1, 1) too. */
static const double ORIGIN[3] = {0, 0, 0}, ONES[6] = {1, 1, 1, 1, 1, 1};
static const reference_system LONE = {
    .period = {1, 1}, .source_count = 1, .sources = ORIGIN, .strengths = ONES};

static reference_system lone_sphere(const double *radius)
{
    reference_system system = LONE;
    system.kernel = REFERENCE_RPY;
    system.source_radii = radius;
    system.rotation = true;
    return system;
}

/* For a lattice in the plane whose sums of 1/r and 1/r^3 are these. */
static void expect_layer(const test_solver *solver, const char *name, double ly, double skew,
                         double sum, double cubes)
{
    const double a = 0.3, slide = 4 / (3 * a), turn = 1 / (a * a * a);
    reference_system system = lone_sphere(&a);
    system.period[1] = ly;
    system.skew = skew;
    const double along = slide + 1.5 * sum - a * a * cubes / 3;
    const double across = slide + sum + 2 * a * a * cubes / 3, tilt = turn + cubes / 4;
    const double expected[6] = {along, along, across, tilt, tilt, turn - cubes / 2};
    expect_row(solver, name, &system, expected, 2e-15);
}

static void expect_cubic_lattice(const test_solver *solver)
{
    const double a = 0.3, filled = 4 * M_PI * a * a * a / 3;
    reference_system system = lone_sphere(&a);
    system.period[2] = 1;
    const double u = 4 / (3 * a) * (1 - HASIMOTO * a + filled), w = (1 - filled) / (a * a * a);
    expect_row(solver, "cubic lattice", &system, (const double[6]){u, u, u, w, w, w}, 2e-15);
}

/* Swan and Brady, Phys. Fluids 19, 113306 (2007), with t = a / h. A sphere with t > 1 has the
 * values of t = 1, over t^2. The cell is so wide that the periodic images add nothing. */
static void expect_sphere_at_wall(const test_solver *solver, double ratio)
{
    const double a = 0x1p-20, t = fmin(ratio, 1), t3 = t * t * t, t5 = t3 * t * t;
    const double strengths[6] = {1, 1, 1, a, a, a}, damping = t * t / (ratio * ratio) / a;
    reference_system system = lone_sphere(&a);
    system.strengths = strengths;
    system.has_wall = true;
    system.wall = -a / ratio;
    const double along = 4 * (1 - 9 * t / 16 + t3 / 8 - t5 / 16) / 3, rolling = t3 * t / 8;
    const double across = 4 * (1 - 9 * t / 8 + t3 / 2 - t5 / 8) / 3, tilt = 1 - 5 * t3 / 16;
    double expected[6] = {along + rolling,      along - rolling,      across,
                          (tilt - rolling) / a, (tilt + rolling) / a, (1 - t3 / 8) / a};
    for (int c = 0; c < 6; c++)
        expected[c] *= damping;
    expect_row(solver, "sphere at a wall", &system, expected, 2e-15);
}

void test_known_spheres(const test_solver *solver)
{
    reference_system pair = PAIR;
    pair.kernel = REFERENCE_RPY;
    pair.source_radii = (const double[2]){0.25, 0.5};
    expect_row(solver, "spheres", &pair,
               (const double[6]){1.090295615334, -1.569663944151, -0.493583501411}, PAIR_ACCURACY);
    pair.has_wall = true;
    expect_row(solver, "spheres, wall", &pair,
               (const double[6]){3.797724755880, 3.937338186588, -0.214090358225}, PAIR_ACCURACY);
    expect_layer(solver, "square layer", 1, 0, strtod(TEST_SQUARE_SUM, NULL), SQUARE_CUBES);
    expect_layer(solver, "hexagonal layer", sqrt(3) / 2, 0.5, strtod(TEST_TRIANGULAR_SUM, NULL),
                 HEXAGONAL_CUBES);
    expect_cubic_lattice(solver);
    expect_sphere_at_wall(solver, 0.5);
    expect_sphere_at_wall(solver, 1);
    expect_sphere_at_wall(solver, 2);
}

/* In an infinite channel of height 1, a force at the distance d from the nearer wall moves at
 * -4 c / 3 d. A square cell of side 12 adds half of the Poiseuille flow that carries its flux, and
 * zero flux takes the whole of that away. */
static void expect_lone_force(const test_solver *solver, double d, double parallel, double normal,
                              bool zero_flux)
{
    const double side = 12, poiseuille = 24 * M_PI / (side * side) * pow(d * (1 - d), 2);
    reference_system system = LONE;
    system.period[0] = system.period[1] = side;
    system.has_wall = system.has_ceiling = true;
    system.wall = d - 1;
    system.ceiling = d;
    system.zero_flux = zero_flux;
    const double along = -4 * parallel / (3 * d) + (zero_flux ? -poiseuille : poiseuille) / 2;
    expect_row(solver, "lone force", &system,
               (const double[6]){along, along, -4 * normal / (3 * d)}, 1e-13);
}

void test_known_channels(const test_solver *solver)
{
    reference_system pair = PAIR;
    pair.has_wall = pair.has_ceiling = true;
    pair.ceiling = 0.8;
    expect_row(solver, "channel", &pair,
               (const double[6]){-2.713331319080, -1.366643915985, 1.544887759116}, PAIR_ACCURACY);
    /* Faxen published 1.004 for the first. */
    expect_lone_force(solver, 0.5, 1.0041210846583, 1.4515682074037, false);
    expect_lone_force(solver, 0.25, 0.6526253074984, 1.1402002675830, true);
}

void test_known_skews(const test_solver *solver)
{
    reference_system pair = PAIR, lattice = LONE;
    pair.skew = 0.37;
    expect_row(solver, "skew", &pair,
               (const double[6]){-4.201589184981, -4.571737866300, 0.647426796748}, PAIR_ACCURACY);
    const double sum = strtod(TEST_TRIANGULAR_SUM, NULL);
    lattice.period[1] = sqrt(3) / 2;
    lattice.skew = -7.5;
    expect_row(solver, "hexagonal lattice", &lattice, (const double[6]){1.5 * sum, 1.5 * sum, sum},
               1e-15);
}
