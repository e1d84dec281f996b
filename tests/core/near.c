#include "near/search.h"
#include "tests/library/checks.h"
#include "tests/support/random.h"

extern const se2p_simd test_simd_wide;

enum { COUNT = 300, IMAGES = 3, SIDE = 2 * IMAGES + 1 };

typedef struct {
    const se2p_search *search;
    size_t owned_end, in_floats, too_close;
    unsigned char met[COUNT][COUNT][SIDE][SIDE];
} tally;

static double distance2(const se2p_problem *problem, size_t m, size_t n, int i, int j)
{
    const double *x = problem->sources.x, *period = problem->cell.period;
    return se2p_square(x[3 * m] + i * period[0] - x[3 * n]) +
           se2p_square(x[3 * m + 1] + j * period[1] - x[3 * n + 1]) +
           se2p_square(x[3 * m + 2] - x[3 * n + 2]);
}

static void count_pair(tally *seen, const se2p_row *row, size_t target, size_t source)
{
    const se2p_search *search = seen->search;
    const size_t m = search->targets->index[target], n = search->sources->index[source];
    const size_t leaf = source / search->sources->width;
    const int i = row->image[0], j = row->image[1];
    seen->met[m][n][IMAGES + i][IMAGES + j]++;
    /* As the product does: a later leaf of the same range gets the reaction too. */
    if (leaf > row->leaf && leaf < seen->owned_end)
        seen->met[n][m][IMAGES - i][IMAGES - j]++;
    if (row->precision == SE2P_DOUBLE)
        return;
    const double r2 = distance2(search->problem, m, n, i, j);
    const bool self = m == n && r2 == 0 && search->pairs->floats->has_self;
    seen->in_floats++;
    seen->too_close += !self && r2 < se2p_square(search->float_distance);
}

static void count_row(void *context, const se2p_row *row, const se2p_entry *entries)
{
    tally *seen = context;
    const size_t width = seen->search->sources->width;
    cr_assert(abs(row->image[0]) <= IMAGES && abs(row->image[1]) <= IMAGES && row->image[2] == 0);
    size_t sources = 0;
    for (const se2p_entry *entry = entries; entry < entries + row->entries; entry++)
        for (size_t lane = 0; lane < width; lane++) {
            const size_t source = entry->leaf * width + lane;
            sources += entry->lanes >> lane & 1;
            for (size_t target = row->leaf * width; target < (row->leaf + 1) * width; target++)
                if (entry->lanes >> lane & 1 && source < COUNT && target < COUNT)
                    count_pair(seen, row, target, source);
        }
    cr_assert(sources == row->sources && sources <= SE2P_LONGEST_ROW);
}

static size_t miscounted_pairs(const tally *seen, const se2p_search *search)
{
    size_t wrong = 0;
    for (size_t m = 0; m < COUNT; m++)
        for (size_t n = 0; n < COUNT; n++)
            for (int image = 0; image < SIDE * SIDE; image++) {
                const int i = image / SIDE, j = image % SIDE;
                wrong += distance2(search->problem, m, n, i - IMAGES, j - IMAGES) <=
                             se2p_square(search->reach) &&
                         seen->met[m][n][i][j] != 1;
            }
    return wrong;
}

Test(cells, find_every_pair)
{
    static tally seen;
    static se2p_float_table floats;
    size_t in_floats = 0;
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
        floats.has_self = trial / 4 % 2 == 0;
        const se2p_pairs pairs = {.interaction = &(se2p_interaction){0},
                                  .floats = &floats,
                                  .mutual = true,
                                  .cell = problem.cell,
                                  .sources = cells.x,
                                  .targets = cells.x};
        const double reach = trial == 1 ? 0.25 : test_log_between(random, 0.05, 1.9);
        const se2p_search search = {simd,
                                    &problem,
                                    &pairs,
                                    &cells,
                                    &cells,
                                    reach,
                                    .float_distance = reach * test_between(random, 0.1, 1),
                                    .float_extent = reach};
        void *scratch = malloc(se2p_search_scratch_bytes(&cells));
        se2p_range ranges[7];
        const int parts = 1 + 2 * trial % 7;
        se2p_search_balance(&search, scratch, parts, ranges);
        memset(&seen, 0, sizeof seen);
        seen.search = &search;
        for (int part = 0; part < parts; part++) {
            seen.owned_end = ranges[part].end * SE2P_FAN;
            for (size_t block = ranges[part].begin; block < ranges[part].end; block++)
                se2p_search_block(&search, ranges[part], block, scratch, count_row, &seen);
        }
        cr_expect(miscounted_pairs(&seen, &search) == 0, "trial %d", trial);
        cr_expect(seen.too_close == 0, "trial %d", trial);
        in_floats += seen.in_floats;
        free(scratch);
        se2p_cells_release(&cells);
    }
    cr_expect(in_floats > 0);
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
