/* Inputs that broke other Ewald, NUFFT and multipole codes. Each must keep the promise, for every
 * flow, with no parameter set by hand. */
#include "tests/library/checks.h"
#include "tests/library/run_case.h"
#include "tests/support/random.h"

enum { COUNT = 64 };

/* Builds a uniform system in the box, lets `change` alter it, and asserts the promise. The flows
 * with every output cost more, as do the settings with spheres, channels and skews, so each call
 * takes a quarter of them, in turn. */
static void for_each_flow(const double box[3], size_t count, void (*change)(test_system *, double),
                          double value, const char *name)
{
    char what[64];
    snprintf(what, sizeof what, "%s %g", name, value);
    static unsigned calls;
    const size_t turn = strlen(name) + calls++;
    for (unsigned i = 0; i < FLOW_COUNT + SETTING_COUNT; i++) {
        if (i >= FLOW_MIXED && (i + turn) % 4 != 0)
            continue;
        test_system system = i < FLOW_COUNT
                                 ? test_uniform((test_flow)i, box, count, 11 + i)
                                 : system_in(settings[i - FLOW_COUNT], box, count, 11 + i);
        if (change)
            change(&system, value);
        expect_promise(&system, what);
        test_system_free(&system);
    }
}

static void put_on_edges(test_system *system, double unused)
{
    (void)unused;
    for (size_t n = 0; n < 32; n++) {
        const size_t axis = n / 4 % 3;
        const double side = system->box[axis];
        const double edges[] = {0, side, nextafter(side, 0), -1e-300};
        system->x[3 * n + axis] = edges[n % 4];
        if (n >= 24) /* along an edge of the box, too */
            system->x[3 * n + 2] = n % 8 < 4 ? 0 : system->box[2];
    }
}

Test(hard_inputs, edges)
{
    for_each_flow(CUBE, COUNT, put_on_edges, 0, "edges");
    for_each_flow((const double[3]){0.7, 1.1, 0.3}, COUNT, put_on_edges, 1, "edges");
}

static void move_sideways(test_system *system, double periods)
{
    test_move(system, (const double[3]){periods, -periods, periods});
    system->x[0] = periods;
}

static void move_down(test_system *system, double z)
{
    test_move(system, (const double[3]){0, 0, z});
}

static void scatter_over_cells(test_system *system, double most)
{
    for (size_t n = 0; n < system->is.source_count; n++)
        system->x[3 * n + n % 2] += system->box[n % 2] * round(most * sin((double)n));
}

Test(hard_inputs, points_outside_the_cell)
{
    for_each_flow(CUBE, COUNT, move_sideways, -3.5, "moved by");
    for_each_flow(CUBE, COUNT, move_sideways, -0.5, "moved by");
    for_each_flow(CUBE, COUNT, move_down, -1000, "z near");
    for_each_flow((const double[3]){0.7, 1.1, 0.3}, COUNT, scatter_over_cells, 1e6, "cells up to");
}

static void put_on_lattice(test_system *system, double direction)
{
    for (size_t i = 0; i < 3 * (size_t)COUNT; i++) {
        const double node = (double)(i / 3 >> 2 * (i % 3) & 3) / 4;
        system->x[i] = direction == 0 ? node : nextafter(node, direction * INFINITY);
    }
}

Test(hard_inputs, points_on_grid_nodes)
{
    for (int direction = -1; direction <= 1; direction++) {
        for_each_flow(CUBE, COUNT, put_on_lattice, direction, "lattice, ulps");
        /* These grids are sure to have a node under each point. */
        for (const variant *run = variants; run < variants + VARIANT_COUNT; run++) {
            for (int support = 11; support <= 12; support++) {
                test_system system = test_uniform(run->flow, CUBE, COUNT, 1);
                put_on_lattice(&system, direction);
                se2p_plan *plan =
                    ready_plan(&system, 1e-4, "%s grid=16 support=%d", run->method, support);
                cr_expect(plan_error(plan, &system, NULL) <= 1e-4, "%s, %s",
                          test_flow_names[run->flow], run->method);
                se2p_plan_destroy(plan);
                test_system_free(&system);
            }
        }
    }
}

static void add_targets(test_system *system, double count)
{
    test_add_targets(system, (size_t)count, 1);
}

Test(hard_inputs, tiny_systems)
{
    for (size_t count = 0; count <= 3; count++)
        for_each_flow(CUBE, count, NULL, (double)count, "sources");
    for_each_flow(CUBE, 1, add_targets, 1000, "one source, targets");
    for_each_flow(CUBE, 0, add_targets, 5, "no source, targets");
    for_each_flow(CUBE, 5, add_targets, 0, "targets");
    ASSERT_OK(se2p_stokeslet(CUBE, 0, NULL, NULL, 1e-9, NULL));
}

static void set_height(test_system *system, double height)
{
    for (size_t n = 0; n < system->is.source_count; n++)
        system->x[3 * n + 2] *= height;
}

Test(hard_inputs, thin_slabs)
{
    const double heights[] = {0.25, 0.1, 1e-3, 0};
    for (size_t i = 0; i < LENGTH(heights); i++)
        for_each_flow(CUBE, 150, set_height, heights[i], "height");
}

Test(hard_inputs, tall_systems)
{
    for_each_flow((const double[3]){1, 1, 10}, 150, NULL, 10, "height");
    for_each_flow((const double[3]){1, 1, 100}, 150, NULL, 100, "height");
}

Test(hard_inputs, awkward_cells)
{
    for_each_flow((const double[3]){1, M_SQRT2, 1}, COUNT, NULL, M_SQRT2, "aspect");
    for_each_flow((const double[3]){1, 1.01, 1}, COUNT, NULL, 1.01, "aspect");
    for (test_flow flow = 0; flow < FLOW_EACH_KERNEL; flow++) {
        for (int swapped = 0; swapped < 2; swapped++) {
            test_system system = test_uniform(
                flow, (const double[3]){swapped ? 50 : 1, swapped ? 1 : 50, 1}, 150, 5);
            expect_promise_or_paper_refusal(&system, swapped ? "50 x 1" : "1 x 50");
            test_system_free(&system);
        }
    }
}

/* Sources 0 and 1 are `gap` apart, and so are 2 and 3, across the cell's side. */
static void make_close_pairs(test_system *system, double gap)
{
    memcpy(system->x + 3, system->x, 3 * sizeof *system->x);
    system->x[4] += gap;
    memcpy(system->x + 9, system->x + 6, 3 * sizeof *system->x);
    system->x[6] = 0.25 * gap;
    system->x[9] = system->box[0] - 0.75 * gap;
}

static void put_targets_on_sources(test_system *system, double periods)
{
    test_add_targets(system, 20, 1);
    for (size_t i = 0; i < 30; i++)
        system->targets[i] = system->x[i] + (i % 3 == i / 3 % 2 ? periods * system->box[i % 3] : 0);
    for (size_t m = 1; m < 10; m += 2)
        system->targets[3 * m] += periods * system->is.skew;
}

Test(hard_inputs, coincidence)
{
    const double box[3] = {0.7, 1.1, 0.9}; /* adding these periods rounds */
    for_each_flow(box, COUNT, make_close_pairs, 0, "pairs apart by");
    for_each_flow(box, COUNT, make_close_pairs, 1e-9, "pairs apart by");
    for_each_flow(box, COUNT, put_targets_on_sources, 0, "targets on sources, periods");
    for_each_flow(box, COUNT, put_targets_on_sources, 1, "targets on sources, periods");
}

static void make_coherent(test_system *system, double unused)
{
    (void)unused;
    for (size_t i = 0; i < system->width * system->is.source_count; i++)
        system->f[i] = system->f[i % system->width];
}

Test(hard_inputs, coherent_forces)
{
    for_each_flow(CUBE, test_quick() ? 100 : 600, make_coherent, 0, "equal forces");
    /* Nor may the answer depend on the split or the padding. */
    const char *const settings[] = {"rc=0.2",
                                    "rc=0.45",
                                    "upsampling=1.5",
                                    "method=paper xi=6",
                                    "method=paper xi=12",
                                    "method=paper rc=0.4",
                                    "method=paper oversampling=7",
                                    "method=paper oversampling=9.5"};
    test_system system = test_uniform(FLOW_STOKESLET, CUBE, 200, 6);
    make_coherent(&system, 0);
    double *exact = test_reference(&system.is, NULL);
    for (size_t i = 0; i < LENGTH(settings); i++) {
        se2p_plan *plan = ready_plan(&system, 1e-8, "%s", settings[i]);
        cr_expect(plan_error(plan, &system, exact) <= 1e-8, "%s", settings[i]);
        se2p_plan_destroy(plan);
    }
    free(exact);
    test_system_free(&system);
}

static void scale_lengths(test_system *system, double factor)
{
    test_scale(system, factor, 1);
}

static void scale_strengths(test_system *system, double factor)
{
    test_scale(system, 1, factor);
}

static void scale_oppositely(test_system *system, double factor)
{
    test_scale(system, factor > 1 ? 1e-9 : 1e6, factor);
}

Test(hard_inputs, units)
{
    for_each_flow(CUBE, COUNT, scale_lengths, 1e-9, "lengths times");
    for_each_flow(CUBE, COUNT, scale_lengths, 1e6, "lengths times");
    for_each_flow(CUBE, COUNT, scale_strengths, 0, "forces times");
    for_each_flow(CUBE, COUNT, scale_oppositely, 1e150, "forces times");
    for_each_flow(CUBE, COUNT, scale_oppositely, 1e-150, "forces times");
}

static void gather_in_ball(test_system *system, double radius)
{
    for (size_t i = 0; i < 3 * system->is.source_count; i++)
        if (i / 3 % 10 != 0)
            system->x[i] = 0.5 + radius * (2 * system->x[i] - 1) / sqrt(3);
}

static void put_on_line(test_system *system, double axis)
{
    for (size_t i = 0; i < 3 * system->is.source_count; i++)
        if (i % 3 != (size_t)axis)
            system->x[i] = 0.3;
}

static void put_on_sphere(test_system *system, double radius)
{
    gsl_rng *random = test_random(1);
    for (double *x = system->x; x < system->x + 3 * system->is.source_count; x += 3) {
        test_direction(random, x);
        for (int axis = 0; axis < 3; axis++)
            x[axis] = 0.5 + radius * x[axis];
    }
    gsl_rng_free(random);
}

Test(hard_inputs, clusters)
{
    for_each_flow(CUBE, test_quick() ? 100 : 400, gather_in_ball, 0.01, "ball of radius");
    for_each_flow(CUBE, 150, put_on_line, 0, "line along axis");
    for_each_flow(CUBE, 150, put_on_line, 2, "line along axis");
    for_each_flow(CUBE, 150, put_on_sphere, 0.3, "sphere of radius");
}

Test(hard_inputs, large_cut_off)
{
    const double cut_offs[] = {0.5, 0.6, 1, 1.3, 2.1};
    for (const variant *run = variants; run < variants + ALL_VARIANTS; run++) {
        test_system system = test_uniform(run->flow, (const double[3]){1, 1.25, 0.8}, COUNT, 7);
        double *exact = test_reference(&system.is, NULL);
        for (size_t i = 0; i < 2 * LENGTH(cut_offs); i++) {
            se2p_plan *plan = ready_plan(&system, 1e-9, "%s rc=%g store_near=%s", run->method,
                                         cut_offs[i / 2], i % 2 ? "yes" : "no");
            const double error = plan_error(plan, &system, exact);
            cr_expect(quantity(plan, "rc") == cut_offs[i / 2]);
            cr_expect(error <= 1e-9, "%s, %s, rc %g: %.2g", test_flow_names[run->flow], run->method,
                      cut_offs[i / 2], error);
            se2p_plan_destroy(plan);
        }
        free(exact);
        test_system_free(&system);
    }
}

/* At the source itself, the terms of its image cancel in the vorticity and in a rotlet's velocity.
 */
static void expect_promise_or_rounding_warning(const test_system *system)
{
    const double tols[] = {1e-4, 1e-9, 1e-13};
    for (size_t i = 0; i < LENGTH(tols); i++) {
        const test_case given = {*system, "prolate", tols[i],   1,    1,
                                 "wall",  "random",  "sources", false};
        const test_outcome outcome = test_run_given_case(&given, 0);
        cr_expect(outcome.verdict <= (tols[i] > 1e-13 ? VERDICT_KEPT : VERDICT_ROUNDING_WARNED),
                  "%s", outcome.row);
    }
}

static void expect_promise_near_the_wall(test_flow flow)
{
    test_system system = test_uniform(flow, CUBE, COUNT, 8);
    for (size_t n = 0; n < COUNT; n += 2)
        system.x[3 * n + 2] = system.is.wall + 1e-4 * (double)(1 + n);
    if (flow == FLOW_WALL)
        expect_promise(&system, "sources near the wall");
    else
        expect_promise_or_rounding_warning(&system);
    test_add_targets(&system, COUNT, 8);
    for (size_t m = 0; m < COUNT; m++)
        system.targets[3 * m + 2] = system.is.wall + 1e-4 * (double)(m % 3);
    expect_promise(&system, "targets near the wall");
    for (size_t i = 0; i < 3 * (size_t)COUNT; i++)
        if (i % 3 < 2)
            system.targets[i] = system.x[i] + 1e-4;
    expect_promise(&system, "targets near the wall and the sources");
    test_system_free(&system);
}

Test(hard_inputs, points_near_the_wall)
{
    for (test_flow flow = 0; flow < FLOW_COUNT; flow++)
        if (test_kind_of(flow).boundary == BOUNDARY_WALL)
            expect_promise_near_the_wall(flow);
}
