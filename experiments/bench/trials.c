#include "experiments/bench/trials.h"

#include "cli/problem/radii.h"
#include "cli/problem/sample.h"
#include "support/clock.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static cli_problem generate_problem(const trial *wanted)
{
    cli_problem problem = {.has_wall = wanted->has_wall,
                           .wall = wanted->wall,
                           .has_ceiling = wanted->ceiling != 0,
                           .ceiling = wanted->ceiling,
                           .rotation = wanted->rotation,
                           .generated = true};
    cli_recipe *recipe = &problem.recipe;
    if (!cli_workload(wanted->workload, recipe))
        fail("there is no workload %s", wanted->workload);
    if (reference_kernels_from_text(wanted->kernel, &problem.kernels) != SE2P_OK ||
        reference_outputs_from_text(wanted->outputs, &problem.outputs) != SE2P_OK)
        fail("%s", reference_last_error());
    recipe->kernels = problem.kernels;
    recipe->rotation = problem.rotation;
    if (wanted->hexagonal) {
        const double ratio = sqrt(sqrt(3) / 2); /* so that Ly / Lx = sin 60 degrees */
        recipe->box[0] /= ratio;
        recipe->box[1] *= ratio;
        problem.skew = recipe->skew = recipe->box[0] / 2;
    }
    memcpy(problem.period, recipe->box, 2 * sizeof(double));
    problem.sources.rows = cli_recipe_size(recipe);
    require(cli_generate(recipe, &problem.sources.values, &problem.sources.tail));
    if (cli_problem_has_spheres(&problem) && !wanted->unequal_radii)
        problem.radius = cli_recipe_typical_radius(recipe);
    if (cli_settle_radii(&problem) != CLI_OK)
        exit(EXIT_FAILURE);
    return problem;
}

static void describe(se2p_plan *plan, const cli_problem *problem)
{
    if (problem->has_wall)
        require(se2p_plan_set_number(plan, "wall", problem->wall));
    if (problem->has_ceiling)
        require(se2p_plan_set_number(plan, "ceiling", problem->ceiling));
    require(se2p_plan_set_number(plan, "skew", problem->skew));
    require(se2p_plan_set_text(plan, "rotation", problem->rotation ? "yes" : "no"));
    if (problem->radius > 0)
        require(se2p_plan_set_number(plan, "radius", problem->radius));
    else if (cli_problem_has_spheres(problem))
        require(se2p_plan_set_radii(plan, problem->sources.rows, problem->source_radii.values, 0,
                                    NULL));
}

/* f and u hold the trial's arrays. */
static void time_once(trial *current, const cli_problem *problem, const double *f, double *u)
{
    const size_t count = problem->sources.rows;
    const size_t in = count * cli_recipe_width(&problem->recipe);
    const size_t out = count * cli_problem_result_width(problem);
    const size_t together = current->one_by_one ? 1 : current->arrays;
    const double start = se2p_clock();
    se2p_plan *plan = NULL;
    require(se2p_plan_create(&plan, 2, problem->period, BENCH_TOL));
    require(se2p_plan_set_text(plan, "kernel", current->kernel));
    require(se2p_plan_set_text(plan, "outputs", current->outputs));
    require(se2p_plan_set_number(plan, "threads", current->threads));
    require(se2p_plan_set_text(plan, "precision", current->mixed ? "mixed" : "auto"));
    describe(plan, problem);
    require(se2p_plan_set_points(plan, count, problem->sources.values));
    for (int pass = 0; pass < (current->arrays > 1 ? 2 : 1); pass++) {
        const double ready = se2p_clock();
        for (size_t first = 0; first < current->arrays; first += together)
            require(se2p_plan_apply_many(plan, together, f + first * in, u + first * out));
        const double end = se2p_clock();
        current->total_seconds = fmin(current->total_seconds, end - start);
        current->apply_seconds[pass] = fmin(current->apply_seconds[pass], end - ready);
    }
    current->memory_bytes = quantity(plan, "memory_bytes");
    current->levels = quantity(plan, "levels");
    se2p_plan_destroy(plan);
}

/* The arrays are copies of one, and the last is checked unless `samples` is 0. */
static void run_trial(trial *current, cli_sample *sample, size_t samples)
{
    cli_problem problem = generate_problem(current);
    const size_t in = problem.sources.rows * cli_recipe_width(&problem.recipe);
    const size_t out = problem.sources.rows * cli_problem_result_width(&problem);
    double *f = new_doubles(current->arrays * in), *u = new_doubles(current->arrays * out);
    for (size_t i = 0; i < current->arrays; i++)
        memcpy(f + i * in, problem.sources.tail, in * sizeof *f);
    /* The first touch of the caller's own array is not the library's time. */
    for (size_t i = 0; i < current->arrays * out; i++)
        u[i] = NAN;
    /* Twice, as in `se2p bench`. A virtual machine hands idle memory back to its host, and then the
     * first plan to need it pays several times the usual cost of its pages. */
    for (int repeat = 0; repeat < 2; repeat++)
        time_once(current, &problem, f, u);
    if (samples > 0) {
        if (cli_sample_grow(sample, &problem, samples) != CLI_OK)
            exit(EXIT_FAILURE);
        cli_progress_clear();
        current->error = cli_sample_error(sample, &problem, u + (current->arrays - 1) * out).rms;
    }
    free(f);
    free(u);
    cli_problem_free(&problem);
}

static void fill_defaults(trial *given)
{
    given->kernel = given->kernel ? given->kernel : "stokeslet";
    given->outputs = given->outputs ? given->outputs : "velocity";
    given->threads = given->threads > 0 ? given->threads : 1;
    given->arrays = given->arrays > 0 ? given->arrays : 1;
    given->total_seconds = given->apply_seconds[0] = given->apply_seconds[1] = INFINITY;
}

static bool same_flow(const trial *a, const trial *b)
{
    return strcmp(a->workload, b->workload) == 0 && strcmp(a->kernel, b->kernel) == 0 &&
           strcmp(a->outputs, b->outputs) == 0 && a->has_wall == b->has_wall &&
           a->wall == b->wall && a->ceiling == b->ceiling && a->hexagonal == b->hexagonal &&
           a->rotation == b->rotation && a->unequal_radii == b->unequal_radii;
}

void run_in_turn(trial *trials, size_t count, int rounds, size_t samples)
{
    for (size_t i = 0; i < count; i++)
        fill_defaults(&trials[i]);
    cli_sample sample = {0};
    for (int round = 0; round < rounds; round++)
        for (size_t i = 0; i < count; i++) {
            if (i == 0 || !same_flow(&trials[i], &trials[i - 1]))
                cli_sample_free(&sample);
            run_trial(&trials[i], &sample, round == 0 ? samples : 0);
        }
    cli_sample_free(&sample);
}

void print_trial_error(const trial *done)
{
    print_error((errors){.relative_rms = done->error, .promised = done->error}, BENCH_TOL);
}

void print_against(const char *label, const trial *done, const trial *base)
{
    printf("%-28s %.3f s  ratio %.2f", label, done->total_seconds,
           done->total_seconds / base->total_seconds);
    print_trial_error(done);
}
