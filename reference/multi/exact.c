#include "reference/multi/exact.h"

#include "reference/check.h"
#include "reference/multi/decimal.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* xi, three periods, the skew, the wall and the ceiling */
enum { SCALARS = 7 };

double reference_exact_to_double(mpq_srcptr value)
{
    MPFR_DECL_INIT(rounded, 53);
    mpfr_set_q(rounded, value, MPFR_RNDN);
    return mpfr_get_d(rounded, MPFR_RNDN);
}

void reference_exact_height(const reference_exact *exact, mpq_srcptr point, reference_mirror mirror,
                            mpq_ptr height)
{
    if (mirror == MIRROR_CEILING)
        mpq_sub(height, exact->ceiling, &point[2]);
    else
        mpq_sub(height, &point[2], exact->wall);
}

/* Takes the nearest multiple of the period from the value, and as many times `along` from `other`,
 * if these are given. */
static void reduce(mpq_ptr value, mpq_srcptr period, mpq_ptr other, mpq_srcptr along)
{
    mpq_t turns, shift;
    mpq_inits(turns, shift, NULL);
    mpq_div(shift, value, period);
    mpq_set_ui(turns, 1, 2);
    mpq_add(shift, shift, turns);
    mpq_set_ui(turns, 0, 1);
    mpz_fdiv_q(mpq_numref(turns), mpq_numref(shift), mpq_denref(shift));
    mpq_mul(shift, turns, period);
    mpq_sub(value, value, shift);
    if (other) {
        mpq_mul(shift, turns, along);
        mpq_sub(other, other, shift);
    }
    mpq_clears(turns, shift, NULL);
}

/* Moves a sphere that dips into the mirror's plane out of it, and damps it. */
static void keep_out(const reference_exact *exact, reference_mirror mirror, mpq_ptr centre,
                     mpq_srcptr radius, mpq_ptr damping)
{
    mpq_t height;
    mpq_init(height);
    reference_exact_height(exact, centre, mirror, height);
    if (mpq_cmp(height, radius) < 0) {
        mpq_div(height, height, radius);
        mpq_mul(damping, damping, height);
        if (mirror == MIRROR_CEILING)
            mpq_sub(&centre[2], exact->ceiling, radius);
        else
            mpq_add(&centre[2], exact->wall, radius);
    }
    mpq_clear(height);
}

/* Checks the points, and keeps spheres out of the walls. */
static se2p_status place_points(const reference_exact *exact, bool are_sources)
{
    mpq_ptr x = are_sources ? exact->sources : exact->targets;
    mpq_srcptr radii = are_sources ? exact->source_radii : exact->target_radii;
    mpq_ptr damping = are_sources ? exact->source_damping : exact->target_damping;
    const size_t count = are_sources ? exact->source_count : exact->target_count;
    for (size_t i = 0; i < 3 * count; i++)
        REFERENCE_TRY(reference_check_coordinate(are_sources, i, reference_exact_to_double(&x[i]),
                                                 exact->rough_period));
    for (size_t row = 0; row < count; row++, x += 3) {
        REFERENCE_TRY(reference_check_sides(
            are_sources, row, exact->has_wall ? mpq_cmp(&x[2], exact->wall) : 1,
            exact->has_ceiling ? mpq_cmp(exact->ceiling, &x[2]) : 1));
        if (reference_sums_spheres(&exact->points))
            REFERENCE_TRY(reference_check_radius(are_sources, row,
                                                 reference_exact_to_double(&radii[row]),
                                                 exact->rough_period, exact->rough_height));
        mpq_set_ui(&damping[row], 1, 1);
        if (exact->has_wall)
            keep_out(exact, MIRROR_WALL, x, &radii[row], &damping[row]);
        if (exact->has_ceiling)
            keep_out(exact, MIRROR_CEILING, x, &radii[row], &damping[row]);
    }
    return SE2P_OK;
}

/* Reads the planes, and rounds them into the cell. */
static se2p_status read_walls(const reference_decimals *decimals, reference_system *cell,
                              reference_exact *exact)
{
    if (cell->has_wall)
        REFERENCE_TRY(
            reference_read_scalar("the wall's z", decimals->wall, cell->wall, exact->wall));
    if (cell->has_ceiling)
        REFERENCE_TRY(reference_read_scalar("the ceiling's z", decimals->ceiling, cell->ceiling,
                                            exact->ceiling));
    cell->wall = reference_exact_to_double(exact->wall);
    cell->ceiling = reference_exact_to_double(exact->ceiling);
    mpq_t height;
    mpq_init(height);
    mpq_sub(height, exact->ceiling, exact->wall);
    exact->rough_height = cell->has_ceiling ? reference_exact_to_double(height) : INFINITY;
    mpq_clear(height);
    return SE2P_OK;
}

static se2p_status read_cell(const reference_system *system, const reference_decimals *decimals,
                             reference_exact *exact)
{
    reference_system cell = *system;
    for (int axis = 0; axis < 3; axis++) {
        REFERENCE_TRY(reference_read_scalar("a period", decimals->period[axis],
                                            system->period[axis], &exact->period[axis]));
        cell.period[axis] = reference_exact_to_double(&exact->period[axis]);
        exact->rough_period[axis] = cell.period[axis];
    }
    if (decimals->period[2] && cell.period[2] == 0)
        return REFERENCE_FAIL(SE2P_ERROR_ARGUMENT, "the period in z is 0; it must be positive");
    REFERENCE_TRY(read_walls(decimals, &cell, exact));
    REFERENCE_TRY(reference_read_scalar("xi", decimals->xi, 0, exact->xi));
    if (decimals->xi && !(reference_exact_to_double(exact->xi) > 0))
        return REFERENCE_FAIL(SE2P_ERROR_ARGUMENT, "xi is %.60s; it must be positive",
                              decimals->xi);
    REFERENCE_TRY(reference_read_scalar("the skew", decimals->skew, system->skew, exact->skew));
    if (mpq_sgn(exact->period) > 0)
        reduce(exact->skew, exact->period, NULL, NULL);
    cell.skew = exact->rough_skew = reference_exact_to_double(exact->skew);
    return reference_check_cell(&cell);
}

/* targets is the count of the separate ones. */
static se2p_status read_points(const reference_system *system, const reference_decimals *decimals,
                               size_t targets, const reference_exact *exact)
{
    const size_t sources = system->source_count;
    REFERENCE_TRY(reference_read_rows("source", decimals->sources, system->sources, sources, 3,
                                      exact->sources));
    REFERENCE_TRY(reference_read_rows("target", decimals->targets, system->targets, targets, 3,
                                      exact->targets));
    if (reference_has_spheres(system))
        REFERENCE_TRY(reference_read_rows("source radius", decimals->source_radii,
                                          system->source_radii, sources, 1, exact->source_radii));
    if (decimals->target_radii || system->target_radii)
        REFERENCE_TRY(reference_read_rows("target radius", decimals->target_radii,
                                          system->target_radii, targets, 1, exact->target_radii));
    return reference_read_rows("strength", decimals->strengths, system->strengths, sources,
                               (size_t)exact->layout.inputs, exact->strengths);
}

/* The lengths lie together, from the periods to the last radius, and the strengths follow. */
static se2p_status allocate(const reference_system *system, bool separate, reference_exact *exact)
{
    const size_t sources = system->source_count, targets = separate ? system->target_count : 0;
    const size_t points = sources + targets, first_target = separate ? sources : 0;
    const size_t count = SCALARS + 5 * points + reference_source_width(system) * sources;
    mpq_ptr all = calloc(count, sizeof *all);
    if (!all)
        return REFERENCE_NO_MEMORY();
    for (size_t i = 0; i < count; i++)
        mpq_init(&all[i]);
    mpq_ptr scalars = all + points, positions = scalars + SCALARS, radii = positions + 3 * points;
    *exact = (reference_exact){.layout = reference_layout_of(system),
                               .points = reference_point_layout_of(system),
                               .has_wall = system->has_wall,
                               .has_ceiling = system->has_ceiling,
                               .zero_flux = system->zero_flux,
                               .source_count = sources,
                               .target_count = separate ? targets : sources,
                               .source_damping = all,
                               .target_damping = all + first_target,
                               .xi = scalars,
                               .period = scalars + 1,
                               .skew = scalars + 4,
                               .wall = scalars + 5,
                               .ceiling = scalars + 6,
                               .sources = positions,
                               .targets = positions + 3 * first_target,
                               .source_radii = radii,
                               .target_radii = radii + first_target,
                               .strengths = radii + points,
                               .all = all,
                               .count = count};
    return SE2P_OK;
}

se2p_status reference_exact_read(const reference_system *system, const reference_decimals *decimals,
                                 reference_exact *exact)
{
    const reference_decimals none = {0};
    decimals = decimals ? decimals : &none;
    *exact = (reference_exact){0};
    REFERENCE_TRY(reference_check_flow(system));
    REFERENCE_TRY(
        reference_check_radii_allowed(system, decimals->source_radii || decimals->target_radii));
    const bool separate = system->targets || decimals->targets;
    REFERENCE_TRY(allocate(system, separate, exact));
    REFERENCE_TRY(read_cell(system, decimals, exact));
    REFERENCE_TRY(read_points(system, decimals, separate ? system->target_count : 0, exact));
    if (!decimals->sources && !decimals->targets) {
        reference_system doubles = *system;
        memcpy(doubles.period, exact->rough_period, sizeof doubles.period);
        exact->coincidence = reference_coincidence_distance(&doubles);
    }
    REFERENCE_TRY(place_points(exact, true));
    return separate ? place_points(exact, false) : SE2P_OK;
}

void reference_exact_release(reference_exact *exact)
{
    for (size_t i = 0; i < exact->count; i++)
        mpq_clear(&exact->all[i]);
    free(exact->all);
}

void reference_exact_displacement(const reference_exact *exact, size_t target, size_t source,
                                  reference_mirror mirror, mpq_ptr r)
{
    mpq_srcptr to = &exact->targets[3 * target], from = &exact->sources[3 * source];
    for (int axis = 0; axis < 3; axis++)
        mpq_sub(&r[axis], &to[axis], &from[axis]);
    reduce(&r[1], &exact->period[1], &r[0], exact->skew);
    reduce(&r[0], &exact->period[0], NULL, NULL);
    if (exact->rough_period[2] > 0)
        reduce(&r[2], &exact->period[2], NULL, NULL);
    if (mirror != MIRROR_NONE) {
        mpq_t depth;
        mpq_init(depth);
        reference_exact_height(exact, from, mirror, depth);
        reference_exact_height(exact, to, mirror, &r[2]);
        mpq_add(&r[2], &r[2], depth);
        mpq_clear(depth);
        return;
    }
    double distance = 0;
    for (int axis = 0; axis < 3; axis++)
        distance = hypot(distance, reference_exact_to_double(&r[axis]));
    for (int axis = 0; axis < 3 && distance < exact->coincidence; axis++)
        mpq_set_ui(&r[axis], 0, 1);
}

/* log2 of the largest value over the greatest rational that divides them all. */
static long bits_spanned(mpq_srcptr first, mpq_srcptr end)
{
    mpz_t divisor, multiple;
    mpz_init(divisor);
    mpz_init_set_ui(multiple, 1);
    long largest = 0;
    for (mpq_srcptr value = first; value < end; value++) {
        const long size =
            (long)mpz_sizeinbase(mpq_numref(value), 2) - (long)mpz_sizeinbase(mpq_denref(value), 2);
        if (mpq_sgn(value) != 0 && (mpz_sgn(divisor) == 0 || size > largest))
            largest = size;
        mpz_gcd(divisor, divisor, mpq_numref(value));
        mpz_lcm(multiple, multiple, mpq_denref(value));
    }
    const long bits =
        largest + (long)mpz_sizeinbase(multiple, 2) - (long)mpz_sizeinbase(divisor, 2) + 1;
    mpz_clears(divisor, multiple, NULL);
    return bits;
}

long reference_exact_resolution(const reference_exact *exact)
{
    /* A quadrupole cancels to the square of its size, so the lengths count twice. */
    return 2 * bits_spanned(exact->period, exact->strengths) +
           bits_spanned(exact->strengths, exact->all + exact->count);
}
