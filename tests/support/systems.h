/* Systems for tests. They own their arrays, which a test may change. */
#ifndef TESTS_SUPPORT_SYSTEMS_H
#define TESTS_SUPPORT_SYSTEMS_H

#include "reference/reference.h"

typedef enum { BOUNDARY_FREE, BOUNDARY_PERIODIC, BOUNDARY_WALL, BOUNDARY_COUNT } test_boundary;

enum { ALL_OUTPUTS = (1 << REFERENCE_OUTPUTS) - 1 };

/* What is summed: a set of kernels, a boundary in z, and a set of outputs. */
typedef struct {
    reference_kernels kernels;
    test_boundary boundary;
    unsigned outputs;
} test_kind;

/* The kinds that tests run through. The first five give one kernel's velocities. The others give
 * every output: of all kernels together, and then of each kernel with each boundary. */
typedef enum {
    FLOW_STOKESLET,
    FLOW_PERIODIC,
    FLOW_ROTLET,
    FLOW_STRESSLET,
    FLOW_WALL,
    FLOW_MIXED,
    FLOW_MIXED_PERIODIC,
    FLOW_MIXED_WALL,
    FLOW_EACH_KERNEL,
    FLOW_COUNT = FLOW_EACH_KERNEL + 9
} test_flow;

extern const char *const test_flow_names[FLOW_COUNT];
test_kind test_kind_of(test_flow flow);

typedef struct {
    reference_system is; /* points at the arrays below */
    char name[64];       /* its kernels, boundary and cell, in one word */
    size_t width;
    double box[3];
    double *x, *f, *targets, *radii, *target_radii;
} test_system;

/* The system's kernels and outputs, as the library's options take them. */
enum { TEST_LIST_SIZE = 40 };
void test_list_kernels(const reference_system *system, char text[TEST_LIST_SIZE]);
void test_list_outputs(const reference_system *system, char text[TEST_LIST_SIZE]);

/* Whether the paper's method offers it: Stokeslet velocities, without a wall or a skew. */
bool test_paper_offers(const reference_system *system);

/* The column at which a kernel's strength starts, or -1. */
int test_kernel_column(const reference_system *system, reference_kernel kernel);

/* Whether a column of the strengths is a stresslet's n. The flow is linear in the others. */
bool test_is_normal(const reference_system *system, size_t column);

/* The count of numbers in the system's result. */
size_t test_result_size(const reference_system *system);

/* Zeroed doubles; the program ends if there is no memory for them. */
double *test_doubles(size_t count);

/* Sources uniform in the box, with strengths uniform in [-1, 1], and no separate targets. The box
 * gives the periods, and a wall is a little below it. */
test_system test_uniform(test_flow flow, const double box[3], size_t count, unsigned long seed);
test_system test_uniform_of(test_kind kind, const double box[3], size_t count, unsigned long seed);

/* Gives the system that many targets, uniform in its box and of radius 0, in place of any that it
 * had. */
void test_add_targets(test_system *system, size_t count, unsigned long seed);

/* Spheres of one radius, in place of a system's Stokeslets. Rotlets after those become torques. */
void test_make_spheres(test_system *system, double radius);

/* Gives the separate targets of spheres this radius. */
void test_give_target_radii(test_system *system, double radius);

/* For a system with a wall. */
void test_add_ceiling(test_system *system, double z, bool zero_flux);

void test_add_skew(test_system *system, double skew);

/* Multiplies every length, and every strength but the stresslet's n. */
void test_scale(test_system *system, double length, double strength);

/* Moves the points and the walls. */
void test_move(test_system *system, const double shift[3]);

void test_system_free(test_system *system);

/* Whether SE2P_TEST_QUICK asks for fewer cases, as under the sanitizers. */
bool test_quick(void);

#endif
