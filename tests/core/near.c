#include "near/search.h"
#include "tests/library/checks.h"
#include "tests/support/random.h"

extern const se2p_simd test_simd_wide;

enum { COUNT = 300, IMAGES = 3, SIDE = 2 * IMAGES + 1 };

typedef struct {
    const se2p_cells *cells;
    size_t owned_end;
    unsigned char met[COUNT][COUNT][SIDE][SIDE];
} tally;

/* As the product does: a later leaf of the same range gets the reaction too. */
static void count_row(void *context, const se2p_row *row, const uint32_t *leaves)
{
    tally *seen = context;
    const size_t width = seen->cells->width;
    const uint32_t *index = seen->cells->index;
    const int i = row->image[0], j = row->image[1];
    cr_assert(abs(i) <= IMAGES && abs(j) <= IMAGES && row->image[2] == 0);
    for (int entry = 0; entry < row->length; entry++)
        for (size_t point = leaves[entry] * width;
             point < se2p_smaller((leaves[entry] + 1) * width, COUNT); point++) {
            seen->met[index[row->target]][index[point]][IMAGES + i][IMAGES + j]++;
            if (leaves[entry] > row->target / width && leaves[entry] < seen->owned_end)
                seen->met[index[point]][index[row->target]][IMAGES - i][IMAGES - j]++;
        }
}

static size_t miscounted_pairs(const tally *seen, const se2p_search *search)
{
    const double *x = search->problem->sources.x, *period = search->problem->cell.period;
    size_t wrong = 0;
    for (size_t m = 0; m < COUNT; m++)
        for (size_t n = 0; n < COUNT; n++)
            for (int image = 0; image < SIDE * SIDE; image++) {
                const int i = image / SIDE, j = image % SIDE;
                const double dx = x[3 * m] + (i - IMAGES) * period[0] - x[3 * n];
                const double dy = x[3 * m + 1] + (j - IMAGES) * period[1] - x[3 * n + 1];
                const double dz = x[3 * m + 2] - x[3 * n + 2];
                wrong += dx * dx + dy * dy + dz * dz <= search->reach * search->reach &&
                         seen->met[m][n][i][j] != 1;
            }
    return wrong;
}

Test(cells, find_every_pair)
{
    static tally seen;
    gsl_rng *random = test_random(1);
    const se2p_simd *tables[] = {&se2p_simd_scalar, &se2p_simd_portable, NULL, &test_simd_wide};
    ASSERT_OK(se2p_simd_select(NULL, &tables[2]));
    for (int trial = 0; trial < (test_quick() ? 4 : 16); trial++) {
        double x[3 * COUNT];
        se2p_problem problem = {.cell = {.axes = 2, .period = {1, 1.3}},
                                .sources = {.count = COUNT, .x = x},
                                .targets = {.count = COUNT, .x = x},
                                .mutual = true};
        const double height = test_log_between(random, 1e-3, 3), step = trial % 2 ? 0.25 : 1e-12;
        for (size_t i = 0; i < LENGTH(x); i++) /* with many equal coordinates, or a layer far off */
            x[i] =
                step * round(test_between(random, -0.5, 0.5) * (i % 3 == 2 ? height : 1) / step) +
                (trial % 4 == 2 && i % 9 == 2 ? 1e6 : 0);
        const se2p_simd *simd = tables[trial % 4];
        se2p_cells cells = {0};
        ASSERT_OK(se2p_cells_build(&cells, &problem.sources, simd,
                                   se2p_typical_height(&problem.sources), 1));
        const se2p_pairs pairs = {.interaction = &(se2p_interaction){0},
                                  .cell = problem.cell,
                                  .sources = cells.x,
                                  .targets = cells.x};
        const double reach = trial == 1 ? 0.25 : test_log_between(random, 0.05, 1.9);
        const se2p_search search = {simd, &problem, &pairs, &cells, &cells, reach, false};
        void *scratch = malloc(se2p_search_scratch_bytes(&cells));
        se2p_range ranges[7];
        const int parts = 1 + 2 * trial % 7;
        se2p_search_balance(&search, scratch, parts, ranges);
        memset(&seen, 0, sizeof seen);
        seen.cells = &cells;
        for (int part = 0; part < parts; part++) {
            seen.owned_end = ranges[part].end * SE2P_FAN;
            for (size_t block = ranges[part].begin; block < ranges[part].end; block++)
                se2p_search_block(&search, ranges[part], block, scratch, count_row, &seen);
        }
        cr_expect(miscounted_pairs(&seen, &search) == 0, "trial %d", trial);
        free(scratch);
        se2p_cells_release(&cells);
    }
    gsl_rng_free(random);
}

/* Single precision cannot tell these layers' points apart in z, which must cost only speed. Forces
 * along z drive no mean flow, so neither layer feels the other. */
Test(cells, serve_layers_absurdly_far_apart)
{
    test_system one = test_uniform(FLOW_STOKESLET, (double[]){1, 1, 0}, 50, 6);
    test_system two = test_uniform(FLOW_STOKESLET, CUBE, 100, 6);
    for (size_t n = 0; n < 50; n++)
        one.f[3 * n] = one.f[3 * n + 1] = 0;
    double *exact = test_reference(&one.is, NULL), both[300];
    for (int power = 9; power < 30; power += 10) {
        for (size_t i = 0; i < 300; i++) {
            two.x[i] = i >= 150 && i % 3 == 2 ? pow(10, power) : one.x[i % 150];
            two.f[i] = one.f[i % 150];
            both[i] = exact[i % 150];
        }
        se2p_plan *plan = ready_plan(&two, 1e-10, "threads=1");
        cr_expect(plan_error(plan, &two, both) < 1e-10, "1e%d", power);
        se2p_plan_destroy(plan);
    }
    free(exact);
    test_system_free(&one);
    test_system_free(&two);
}

/* Adding a period to either coordinate would round the separation. */
Test(pairs, keep_their_digits_across_the_edge_of_the_cell)
{
    test_system system = test_uniform(FLOW_STOKESLET, CUBE, 2, 5);
    memcpy(system.x, (double[]){0.5 - 0x3p-54, 0.1, 0.2, -0.5 + 0x1p-30, 0.1, 0.2},
           6 * sizeof(double));
    se2p_plan *plan = ready_plan(&system, 1e-13, "threads=1");
    cr_expect(plan_error(plan, &system, NULL) < 1e-13);
    se2p_plan_destroy(plan);
    test_system_free(&system);
}
