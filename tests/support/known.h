/* Systems whose velocities are known from elsewhere. */
#ifndef TESTS_SUPPORT_KNOWN_H
#define TESTS_SUPPORT_KNOWN_H

#include "tests/support/identities.h"

/* Z = 4 zeta(1/2) beta(1/2) and H = 6 zeta(1/2) L_-3(1/2), the regularised sums of 1/r over the
 * square and the triangular lattice. */
#define TEST_SQUARE_SUM "-3.90026492000195588284547533660497321920904786"
#define TEST_TRIANGULAR_SUM "-4.21342263613690689002954627586"

typedef struct {
    const char *name;
    test_system system;
    double u[3 * 16];
    double accuracy; /* of u, as test_error measures it */
} test_known;

/* The lattices, Hasimoto's cube, the wall's pair and the files of tests/data. */
enum { TEST_KNOWN_COUNT = 9 };

/* Release its system with test_system_free. */
test_known test_known_system(int index);

/* These assert known values of any solver. Spheres: a pair, one in a square, a hexagonal and a
 * cubic lattice, and one near a wall. */
void test_known_spheres(const test_solver *solver);

/* A pair, and the mobilities of a lone force between the walls. */
void test_known_channels(const test_solver *solver);

/* A pair, and the hexagonal lattice. */
void test_known_skews(const test_solver *solver);

#endif
