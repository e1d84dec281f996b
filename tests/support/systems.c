#include "tests/support/systems.h"

#include "reference/layout.h"
#include "tests/support/random.h"

#include <stdlib.h>
#include <string.h>

const char *const test_flow_names[FLOW_COUNT] = {"stokeslet",
                                                 "stokeslet-3p",
                                                 "rotlet",
                                                 "stresslet",
                                                 "wall",
                                                 "mixed",
                                                 "mixed-3p",
                                                 "mixed-wall",
                                                 "whole stokeslet",
                                                 "whole stokeslet-3p",
                                                 "whole stokeslet-wall",
                                                 "whole rotlet",
                                                 "whole rotlet-3p",
                                                 "whole rotlet-wall",
                                                 "whole stresslet",
                                                 "whole stresslet-3p",
                                                 "whole stresslet-wall"};

test_kind test_kind_of(test_flow flow)
{
    static const test_kind named[FLOW_EACH_KERNEL] = {
        {{1, {REFERENCE_STOKESLET}}, BOUNDARY_FREE, 0},
        {{1, {REFERENCE_STOKESLET}}, BOUNDARY_PERIODIC, 0},
        {{1, {REFERENCE_ROTLET}}, BOUNDARY_FREE, 0},
        {{1, {REFERENCE_STRESSLET}}, BOUNDARY_FREE, 0},
        {{1, {REFERENCE_STOKESLET}}, BOUNDARY_WALL, 0},
        {{3, {REFERENCE_STOKESLET, REFERENCE_ROTLET, REFERENCE_STRESSLET}},
         BOUNDARY_FREE,
         ALL_OUTPUTS},
        {{3, {REFERENCE_STRESSLET, REFERENCE_STOKESLET, REFERENCE_ROTLET}},
         BOUNDARY_PERIODIC,
         ALL_OUTPUTS},
        {{3, {REFERENCE_ROTLET, REFERENCE_STRESSLET, REFERENCE_STOKESLET}},
         BOUNDARY_WALL,
         ALL_OUTPUTS}};
    if (flow < FLOW_EACH_KERNEL)
        return named[flow];
    const int index = (int)flow - FLOW_EACH_KERNEL;
    return (test_kind){{1, {(reference_kernel)(index / BOUNDARY_COUNT)}},
                       (test_boundary)(index % BOUNDARY_COUNT),
                       ALL_OUTPUTS};
}

static void add_to_list(char text[TEST_LIST_SIZE], const char *name)
{
    const size_t length = strlen(text);
    snprintf(text + length, TEST_LIST_SIZE - length, "%s%s", length > 0 ? "," : "", name);
}

void test_list_kernels(const reference_system *system, char text[TEST_LIST_SIZE])
{
    const reference_kernels kernels = reference_kernels_of(system);
    *text = '\0';
    for (int k = 0; k < kernels.count; k++)
        add_to_list(text, reference_kernel_name(kernels.kernel[k]));
}

void test_list_outputs(const reference_system *system, char text[TEST_LIST_SIZE])
{
    *text = '\0';
    for (reference_output output = 0; output <= REFERENCE_VORTICITY; output++)
        if (reference_output_column(system, output) >= 0)
            add_to_list(text, reference_output_name(output));
}

bool test_paper_offers(const reference_system *system)
{
    return !system->has_wall && system->skew == 0 && system->outputs <= 1U << REFERENCE_VELOCITY &&
           reference_kernels_of(system).count == 1 &&
           test_kernel_column(system, REFERENCE_STOKESLET) == 0;
}

int test_kernel_column(const reference_system *system, reference_kernel kernel)
{
    return reference_layout_of(system).first_input[kernel];
}

bool test_is_normal(const reference_system *system, size_t column)
{
    const int first = test_kernel_column(system, REFERENCE_STRESSLET);
    return first >= 0 && column / 3 == (size_t)first / 3 + 1;
}

size_t test_result_size(const reference_system *system)
{
    return reference_result_width(system) * reference_target_count(system);
}

double *test_doubles(size_t count)
{
    double *values = calloc(count > 0 ? count : 1, sizeof *values);
    if (!values) {
        fputs("out of memory\n", stderr);
        exit(EXIT_FAILURE);
    }
    return values;
}

static double *uniform_points(gsl_rng *random, const double box[3], size_t count)
{
    double *x = test_doubles(3 * count);
    for (size_t i = 0; i < 3 * count; i++)
        x[i] = test_between(random, 0, box[i % 3]);
    return x;
}

static void give_name(test_system *system)
{
    const reference_system *is = &system->is;
    const char *boundary = is->zero_flux       ? "-channel-zero-flux"
                           : is->has_ceiling   ? "-channel"
                           : is->has_wall      ? "-wall"
                           : is->period[2] > 0 ? "-3p"
                                               : "";
    char kernels[TEST_LIST_SIZE];
    test_list_kernels(is, kernels);
    snprintf(system->name, sizeof system->name, "%.30s%s%s%s", kernels,
             is->rotation ? "-rotation" : "", boundary, is->skew != 0 ? "-skew" : "");
}

test_system test_uniform_of(test_kind kind, const double box[3], size_t count, unsigned long seed)
{
    test_system system = {.box = {box[0], box[1], box[2]}};
    system.is = (reference_system){
        .kernel = kind.kernels.kernel[0],
        .kernels = kind.kernels,
        .outputs = kind.outputs,
        .period = {box[0], box[1], kind.boundary == BOUNDARY_PERIODIC ? box[2] : 0},
        .has_wall = kind.boundary == BOUNDARY_WALL,
        .wall = kind.boundary == BOUNDARY_WALL ? -box[0] / 32 : 0,
        .source_count = count};
    give_name(&system);
    system.width = reference_source_width(&system.is);
    gsl_rng *random = test_random(seed);
    system.is.sources = system.x = uniform_points(random, box, count);
    system.is.strengths = system.f = test_doubles(system.width * count);
    for (size_t i = 0; i < system.width * count; i++)
        system.f[i] = test_between(random, -1, 1);
    gsl_rng_free(random);
    return system;
}

test_system test_uniform(test_flow flow, const double box[3], size_t count, unsigned long seed)
{
    return test_uniform_of(test_kind_of(flow), box, count, seed);
}

void test_add_targets(test_system *system, size_t count, unsigned long seed)
{
    gsl_rng *random = test_random(~seed % 0x7fffffff); /* not the sources of the same seed */
    free(system->targets);
    system->targets = uniform_points(random, system->box, count);
    system->is.targets = system->targets;
    system->is.target_count = count;
    free(system->target_radii);
    system->is.target_radii = system->target_radii = NULL;
    gsl_rng_free(random);
}

static double *copies(size_t count, double value)
{
    double *values = test_doubles(count);
    for (size_t i = 0; i < count; i++)
        values[i] = value;
    return values;
}

void test_make_spheres(test_system *system, double radius)
{
    system->is.rotation = system->width == 6;
    system->is.kernel = REFERENCE_RPY;
    system->is.kernels = (reference_kernels){1, {REFERENCE_RPY}};
    system->is.outputs = 1U << REFERENCE_VELOCITY;
    free(system->radii);
    system->is.source_radii = system->radii = copies(system->is.source_count, radius);
    give_name(system);
}

void test_give_target_radii(test_system *system, double radius)
{
    free(system->target_radii);
    system->is.target_radii = system->target_radii = copies(system->is.target_count, radius);
}

void test_add_ceiling(test_system *system, double z, bool zero_flux)
{
    system->is.has_ceiling = true;
    system->is.ceiling = z;
    system->is.zero_flux = zero_flux;
    give_name(system);
}

void test_add_skew(test_system *system, double skew)
{
    system->is.skew = skew;
    give_name(system);
}

static void map_points(test_system *system, double factor, const double shift[3])
{
    for (size_t i = 0; i < 3 * system->is.source_count; i++)
        system->x[i] = factor * system->x[i] + shift[i % 3];
    for (size_t i = 0; system->targets && i < 3 * system->is.target_count; i++)
        system->targets[i] = factor * system->targets[i] + shift[i % 3];
    system->is.wall = factor * system->is.wall + shift[2];
    system->is.ceiling = factor * system->is.ceiling + shift[2];
}

void test_scale(test_system *system, double length, double strength)
{
    map_points(system, length, (const double[3]){0, 0, 0});
    for (int axis = 0; axis < 3; axis++) {
        system->box[axis] *= length;
        system->is.period[axis] *= length;
    }
    system->is.skew *= length;
    for (size_t n = 0; system->radii && n < system->is.source_count; n++)
        system->radii[n] *= length;
    for (size_t m = 0; system->target_radii && m < system->is.target_count; m++)
        system->target_radii[m] *= length;
    for (size_t i = 0; i < system->width * system->is.source_count; i++)
        if (!test_is_normal(&system->is, i % system->width))
            system->f[i] *= strength;
}

void test_move(test_system *system, const double shift[3])
{
    map_points(system, 1, shift);
}

void test_system_free(test_system *system)
{
    free(system->x);
    free(system->f);
    free(system->targets);
    free(system->radii);
    free(system->target_radii);
}

bool test_quick(void)
{
    const char *quick = getenv("SE2P_TEST_QUICK");
    return quick && *quick != '\0' && *quick != '0';
}
