/* Sections that compare other sums, and other systems, with Stokeslet velocities on cube100k. */
#include "experiments/bench/trials.h"

#define LENGTH(array) (sizeof(array) / sizeof *(array))

enum { ROUNDS = 4, SAMPLES = 30, MILLION_ROUNDS = 2, MILLION_SAMPLES = 10, ARRAYS = 8 };

void bench_outputs(void)
{
    trial trials[] = {{"cube100k", .outputs = "velocity"},
                      {"cube100k", .outputs = "velocity,pressure"},
                      {"cube100k", .outputs = "velocity,pressure,gradient"}};
    run_in_turn(trials, LENGTH(trials), ROUNDS, SAMPLES);
    for (size_t i = 0; i < LENGTH(trials); i++)
        print_against(trials[i].outputs, &trials[i], &trials[0]);
}

void bench_kernels(void)
{
    enum { STOKESLET, ROTLET, STRESSLET, MIXTURE, COUNT };
    trial trials[COUNT] = {[STOKESLET] = {"cube100k", .kernel = "stokeslet"},
                           [ROTLET] = {"cube100k", .kernel = "rotlet"},
                           [STRESSLET] = {"cube100k", .kernel = "stresslet"},
                           [MIXTURE] = {"cube100k", .kernel = "stokeslet,stresslet"}};
    run_in_turn(trials, COUNT, ROUNDS, SAMPLES);
    for (size_t i = 0; i < COUNT; i++)
        print_against(trials[i].kernel, &trials[i], &trials[STOKESLET]);
    printf("stokeslet,stresslet over the two apart: %.2f\n",
           trials[MIXTURE].total_seconds /
               (trials[STOKESLET].total_seconds + trials[STRESSLET].total_seconds));
}

void bench_wall(void)
{
    trial trials[] = {{"cube100k", .has_wall = false},
                      {"cube100k", .has_wall = true, .wall = -1e-4},
                      {"monolayer100k", .has_wall = false},
                      {"monolayer100k", .has_wall = true, .wall = 0}};
    run_in_turn(trials, LENGTH(trials), ROUNDS, SAMPLES);
    for (const trial *open = trials; open < trials + LENGTH(trials); open += 2) {
        print_against(open->workload, open, open);
        print_against("  above a wall", open + 1, open);
    }
}

void bench_rpy(void)
{
    static const char *const labels[] = {"  equal radii", "  with rotation", "  unequal radii",
                                         "  equal radii, mixed"};
    enum { EACH = 1 + LENGTH(labels) };
    trial trials[2 * EACH] = {
        {.workload = "cube100k"}, [EACH] = {"monolayer100k", .has_wall = true}};
    for (trial *points = trials; points < trials + LENGTH(trials); points += EACH)
        for (size_t i = 1; i < EACH; i++) {
            points[i] = *points;
            points[i].kernel = "rpy";
            points[i].rotation = i == 2;
            points[i].unequal_radii = i == 3;
            points[i].mixed = i == 4;
        }
    run_in_turn(trials, LENGTH(trials), ROUNDS, SAMPLES);
    for (const trial *points = trials; points < trials + LENGTH(trials); points += EACH) {
        print_against(points->has_wall ? "monolayer100k above a wall" : "cube100k", points, points);
        for (size_t i = 1; i < EACH; i++)
            print_against(labels[i - 1], points + i, points);
    }
}

void bench_geometry(void)
{
    const double gap = 1e-4, height = 0.25; /* of slab100k */
    trial trials[] = {{"slab100k", .has_wall = true, .wall = -gap},
                      {"slab100k", .has_wall = true, .wall = -gap, .ceiling = height + gap},
                      {"cube100k", .hexagonal = false},
                      {"cube100k", .hexagonal = true}};
    run_in_turn(trials, LENGTH(trials), ROUNDS, SAMPLES);
    print_against("slab100k above a wall", &trials[0], &trials[0]);
    print_against("  between two", &trials[1], &trials[0]);
    print_against("cube100k", &trials[2], &trials[2]);
    print_against("  in a hexagonal cell", &trials[3], &trials[2]);
    compare_shearing();
}

void bench_arrays(void)
{
    trial trials[] = {{"cube100k", .arrays = ARRAYS, .one_by_one = true},
                      {"cube100k", .arrays = ARRAYS}};
    run_in_turn(trials, LENGTH(trials), ROUNDS, SAMPLES);
    for (size_t i = 0; i < LENGTH(trials); i++) {
        const double *seconds = trials[i].apply_seconds, *base = trials[0].apply_seconds;
        printf("%-12s first %.3f s  ratio %.2f  again %.3f s  ratio %.2f",
               trials[i].one_by_one ? "one by one" : "in one call", seconds[0],
               seconds[0] / base[0], seconds[1], seconds[1] / base[1]);
        print_trial_error(&trials[i]);
    }
}

void bench_uneven(void)
{
    static const char *const names[] = {"cube100k",     "ball100k", "plummer100k",
                                        "vesicles100k", "tuft100k", "sediment100k"};
    trial trials[2 * LENGTH(names)];
    double peaks[LENGTH(names)];
    for (size_t i = 0; i < LENGTH(names); i++) {
        trials[2 * i] = (trial){names[i], .threads = 1};
        trials[2 * i + 1] = (trial){names[i], .threads = 2};
        peaks[i] = peak_mib_of_sum(names[i]);
    }
    run_in_turn(trials, LENGTH(trials), ROUNDS, SAMPLES);
    for (size_t i = 0; i < LENGTH(names); i++) {
        const trial *one = &trials[2 * i], *two = one + 1;
        printf("%-13s %.3f s  ratio %.2f  peak %.0f MiB  ratio %.2f  levels %.0f", names[i],
               one->total_seconds, one->total_seconds / trials[0].total_seconds, peaks[i],
               peaks[i] / peaks[0], one->levels);
        print_trial_error(one);
        printf("  two threads %.3f s  gain %.2f", two->total_seconds,
               one->total_seconds / two->total_seconds);
        print_trial_error(two);
    }
}

static void compare_sizes(const char *small, const char *large)
{
    trial trials[] = {{.workload = small}, {.workload = large}};
    run_in_turn(trials, LENGTH(trials), MILLION_ROUNDS, MILLION_SAMPLES);
    for (const trial *done = trials; done < trials + LENGTH(trials); done++) {
        printf("%-13s %6.3f s  ratio %5.2f  plan %.0f MiB  levels %.0f", done->workload,
               done->total_seconds, done->total_seconds / trials[0].total_seconds,
               done->memory_bytes / 0x1p20, done->levels);
        print_trial_error(done);
    }
}

void bench_ball_million(void)
{
    compare_sizes("ball100k", "ball1m");
}

void bench_plummer_million(void)
{
    compare_sizes("plummer100k", "plummer1m");
}
