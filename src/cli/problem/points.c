#include "cli/problem/points.h"

#include "bodies/icosphere.h"
#include "support/error.h"
#include "support/machine.h"
#include "support/memory.h"

#include <gsl/gsl_randist.h>
#include <gsl/gsl_rng.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { GAP_RADII = 3, MAX_TRIES = 100000 };

static const struct {
    const char *name;
    cli_recipe recipe;
} workloads[] = {
    {"paper", {.count = 852, .sphere_points = 12, .radius = 0.05, .box = {2.2, 2.2, 2.2}}},
    {"cube100k", {.count = 100000, .box = {1, 1, 1}}},
    {"cube1m", {.count = 1000000, .box = {1, 1, 1}}},
    {"slab100k", {.count = 100000, .box = {4, 4, 0.25}}},
    {"spheres162k", {.count = 1000, .sphere_points = 162, .radius = 0.02, .box = {1, 1, 1}}},
    {"ball100k", {.shape = cli_ball, .count = 100000, .box = {1, 1, 1}}},
    {"ball1m", {.shape = cli_ball, .count = 1000000, .box = {1, 1, 1}}},
    {"plummer100k", {.shape = cli_plummer, .count = 100000, .box = {1, 1, 1}}},
    {"plummer1m", {.shape = cli_plummer, .count = 1000000, .box = {1, 1, 1}}},
    {"vesicles100k", {.shape = cli_vesicles, .count = 100000, .box = {1, 1, 1}}},
    {"tuft100k", {.shape = cli_tuft, .count = 100000, .box = {1, 1, 0.05}}},
    {"sediment100k", {.shape = cli_sediment, .count = 100000, .box = {1, 1, 10}}},
    {"monolayer100k", {.shape = cli_monolayer, .count = 100000, .box = {1, 1, 0.004}}}};

const char *cli_workload_name(size_t index)
{
    return index < sizeof workloads / sizeof *workloads ? workloads[index].name : NULL;
}

bool cli_workload(const char *name, cli_recipe *recipe)
{
    for (size_t i = 0; cli_workload_name(i); i++) {
        if (strcmp(workloads[i].name, name) == 0) {
            *recipe = workloads[i].recipe;
            recipe->seed = 1;
            return true;
        }
    }
    return false;
}

size_t cli_recipe_size(const cli_recipe *recipe)
{
    return recipe->count * (recipe->sphere_points > 0 ? recipe->sphere_points : 1);
}

size_t cli_recipe_width(const cli_recipe *recipe)
{
    return reference_source_width(
        &(reference_system){.kernels = recipe->kernels, .rotation = recipe->rotation});
}

double cli_recipe_typical_radius(const cli_recipe *recipe)
{
    const double area = recipe->box[0] * recipe->box[1] / fmax((double)cli_recipe_size(recipe), 1);
    return fmax(sqrt(area), cbrt(area * recipe->box[2])) / 3;
}

static size_t kept_rows(const cli_recipe *recipe)
{
    return cli_recipe_size(recipe) - recipe->others.before - recipe->others.after;
}

/* The points that are not kept all go to one spare row at the end. */
static size_t row_of(const cli_recipe *recipe, size_t point)
{
    const size_t row = point - recipe->others.before;
    return row < kept_rows(recipe) ? row : kept_rows(recipe);
}

/* Where the stresslet's normal of a point goes; null without a stresslet. */
static double *normal_of(const cli_recipe *recipe, double *f, size_t point)
{
    size_t column = 0;
    for (int k = 0; k < recipe->kernels.count; k++) {
        if (recipe->kernels.kernel[k] == REFERENCE_STRESSLET)
            return f + cli_recipe_width(recipe) * row_of(recipe, point) + column + 3;
        column += reference_strength_width(recipe->kernels.kernel[k]);
    }
    return NULL;
}

static void set_normal(const cli_recipe *recipe, double *f, size_t point, const double normal[3])
{
    double *place = normal_of(recipe, f, point);
    if (place)
        memcpy(place, normal, 3 * sizeof *normal);
}

/* On [0, 1) with all 53 bits, from two draws of 32. */
static double uniform(gsl_rng *random)
{
    const double upper = (double)(gsl_rng_get(random) >> 5);
    return (upper * 0x1p26 + (double)(gsl_rng_get(random) >> 6)) * 0x1p-53;
}

/* The spheres placed so far, chained by columns in x and y that are at least a gap wide. */
typedef struct {
    size_t columns[2];
    size_t *last, *previous; /* indices from 1; 0 ends a chain */
    double (*centres)[3];
} packing;

static size_t column_of(const packing *placed, const cli_recipe *recipe, const double *centre,
                        size_t neighbour)
{
    const size_t step[2] = {neighbour / 3, neighbour % 3};
    size_t index[2];
    for (int d = 0; d < 2; d++) {
        const size_t count = placed->columns[d];
        index[d] =
            ((size_t)(centre[d] / recipe->box[d] * (double)count) + count + step[d] - 1) % count;
    }
    return index[0] * placed->columns[1] + index[1];
}

static bool has_room(const packing *placed, const cli_recipe *recipe, const double *centre)
{
    for (size_t neighbour = 0; neighbour < 9; neighbour++) {
        size_t other = placed->last[column_of(placed, recipe, centre, neighbour)];
        for (; other > 0; other = placed->previous[other - 1]) {
            const double *there = placed->centres[other - 1];
            const double shift = round((centre[1] - there[1]) / recipe->box[1]) * recipe->skew;
            double square = 0;
            for (int d = 0; d < 3; d++) {
                double gap = fabs(centre[d] - there[d]);
                if (d == 0)
                    gap = fabs(fmod(centre[0] - there[0] - shift, recipe->box[0]));
                if (d < 2 || recipe->periodic_z)
                    gap = fmin(gap, recipe->box[d] - gap);
                square += (gap / recipe->radius) * (gap / recipe->radius);
            }
            if (square < GAP_RADII * GAP_RADII)
                return false;
        }
    }
    return true;
}

static se2p_status place_centres(const cli_recipe *recipe, gsl_rng *random, packing *placed)
{
    enum { OWN_COLUMN = 4 };
    const double margin = recipe->periodic_z ? 0 : recipe->radius;
    for (size_t i = 0; i < recipe->count; i++) {
        double *centre = placed->centres[i];
        int tries = 0;
        do {
            if (tries++ == MAX_TRIES)
                return SE2P_FAIL(SE2P_ERROR_ARGUMENT,
                                 "found room for only %zu of %zu spheres three radii apart; ask "
                                 "for fewer, a smaller radius or a larger box",
                                 i, recipe->count);
            centre[0] = uniform(random) * recipe->box[0];
            centre[1] = uniform(random) * recipe->box[1];
            centre[2] = margin + uniform(random) * (recipe->box[2] - 2 * margin);
        } while (!has_room(placed, recipe, centre));
        size_t *last = &placed->last[column_of(placed, recipe, centre, OWN_COLUMN)];
        placed->previous[i] = *last;
        *last = i + 1;
    }
    return SE2P_OK;
}

static void cover_spheres(const cli_recipe *recipe, const packing *placed,
                          const se2p_icosphere *mesh, double *x, double *f)
{
    for (size_t i = 0; i < cli_recipe_size(recipe); i++) {
        const double *normal = mesh->points[i % mesh->point_count];
        const double *centre = placed->centres[i / mesh->point_count];
        const double crossings = floor((centre[1] + recipe->radius * normal[1]) / recipe->box[1]);
        for (size_t d = 0; d < 3; d++) {
            double position = centre[d] + recipe->radius * normal[d];
            if (d == 0)
                position -= crossings * recipe->skew;
            if (d < 2 || recipe->periodic_z)
                position -= recipe->box[d] * floor(position / recipe->box[d]);
            x[3 * row_of(recipe, i) + d] = position;
        }
        set_normal(recipe, f, i, normal);
    }
}

static se2p_status place_spheres(const cli_recipe *recipe, gsl_rng *random, double *x, double *f)
{
    const double gap = GAP_RADII * recipe->radius;
    if (!(recipe->radius > 0) || gap > fmin(recipe->box[0], recipe->box[1]) ||
        recipe->box[2] < (recipe->periodic_z ? gap : 2 * recipe->radius))
        return SE2P_FAIL(SE2P_ERROR_ARGUMENT,
                         "the radius %g must be positive, and at most a third of each period and "
                         "half the height",
                         recipe->radius);
    se2p_icosphere mesh;
    SE2P_TRY(se2p_icosphere_create(&mesh, recipe->sphere_points));
    packing placed;
    for (int d = 0; d < 2; d++)
        placed.columns[d] = (size_t)fmin(recipe->box[d] / gap, sqrt((double)recipe->count) + 1);
    if (recipe->skew != 0) /* neighbours across the edge in y may be in any column of x */
        placed.columns[0] = 1;
    placed.last = se2p_allocate_zeroed(placed.columns[0] * placed.columns[1], sizeof(size_t));
    placed.previous = se2p_allocate(recipe->count, sizeof(size_t));
    placed.centres = se2p_allocate(recipe->count, sizeof *placed.centres);
    se2p_status status = SE2P_ERROR_MEMORY;
    if (placed.last && placed.previous && placed.centres)
        status = place_centres(recipe, random, &placed);
    if (status == SE2P_OK)
        cover_spheres(recipe, &placed, &mesh, x, f);
    free(placed.last);
    free(placed.previous);
    free(placed.centres);
    se2p_icosphere_release(&mesh);
    return status;
}

static void place_uniformly(const cli_recipe *recipe, gsl_rng *random, double *x, double *f)
{
    for (size_t i = 0; i < 3 * recipe->count; i++)
        x[3 * row_of(recipe, i / 3) + i % 3] = uniform(random) * recipe->box[i % 3];
    for (size_t i = 0; i < recipe->count && normal_of(recipe, f, i); i++) {
        double *normal = normal_of(recipe, f, i);
        gsl_ran_dir_3d(random, &normal[0], &normal[1], &normal[2]);
    }
}

static void place_unevenly(const cli_recipe *recipe, gsl_rng *random, double *x, double *f)
{
    cli_draw draw = {.random = random, .count = recipe->count};
    for (; draw.index < draw.count; draw.index++) {
        double *position = x + 3 * row_of(recipe, draw.index), *direction = draw.direction;
        gsl_ran_dir_3d(random, &direction[0], &direction[1], &direction[2]);
        recipe->shape(&draw, position);
        for (size_t d = 0; d < 3; d++)
            position[d] *= recipe->box[d];
        set_normal(recipe, f, draw.index, direction);
    }
}

/* Fills the first three of every `width` numbers. */
static void draw_vectors(const cli_recipe *recipe, gsl_rng *random, size_t width, double *f)
{
    const size_t count = cli_recipe_size(recipe);
    double sum[3] = {0};
    for (size_t i = 0; i < count; i++) {
        for (size_t d = 0; d < 3; d++) {
            const double value = 2 * uniform(random) - 1;
            f[width * row_of(recipe, i) + d] = value;
            sum[d] += value;
        }
    }
    for (size_t i = 0; !recipe->net_force && count > 1 && i < kept_rows(recipe); i++)
        for (size_t d = 0; d < 3; d++)
            f[width * i + d] -= sum[d] / (double)count;
}

static void draw_strengths(const cli_recipe *recipe, gsl_rng *random, double *f)
{
    const reference_kernels kernels =
        reference_kernels_of(&(reference_system){.kernels = recipe->kernels});
    for (int k = 0; k < kernels.count && cli_recipe_size(recipe) > 0; k++) {
        draw_vectors(recipe, random, cli_recipe_width(recipe), f);
        f += reference_strength_width(kernels.kernel[k]);
    }
    if (recipe->rotation)
        draw_vectors(recipe, random, cli_recipe_width(recipe), f);
}

se2p_status cli_generate(const cli_recipe *recipe, double **x, double **f)
{
    const size_t count = kept_rows(recipe);
    const size_t width = cli_recipe_width(recipe);
    const double bytes = (double)count * (double)((3 + width) * sizeof(double));
    *x = NULL;
    *f = NULL;
    if (bytes > se2p_machine_memory())
        return SE2P_FAIL(SE2P_ERROR_MEMORY, "out of memory: %zu points need %.0f MiB", count,
                         bytes / 0x1p20);
    *x = se2p_allocate(count + 1, 3 * sizeof **x);
    *f = se2p_allocate(count + 1, width * sizeof **f);
    /* gsl_rng_alloc would abort if memory ran out. */
    gsl_rng random = {gsl_rng_mt19937, se2p_allocate(1, gsl_rng_mt19937->size)};
    se2p_status status = *x && *f && random.state ? SE2P_OK : SE2P_ERROR_MEMORY;
    if (status == SE2P_OK) {
        gsl_rng_set(&random, recipe->seed);
        if (recipe->sphere_points > 0)
            status = place_spheres(recipe, &random, *x, *f);
        else if (recipe->shape)
            place_unevenly(recipe, &random, *x, *f);
        else
            place_uniformly(recipe, &random, *x, *f);
    }
    if (status == SE2P_OK) {
        draw_strengths(recipe, &random, *f);
        for (size_t i = 0; i < count; i++)
            (*x)[3 * i + 2] += recipe->bottom;
    } else {
        free(*x);
        free(*f);
        *x = NULL;
        *f = NULL;
    }
    free(random.state);
    return status;
}
