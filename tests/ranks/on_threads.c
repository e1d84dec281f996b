/* The scenes, with threads as ranks. */
#include "tests/ranks/scenes.h"
#include "tests/ranks/thread_network.h"

#include <criterion/criterion.h>

static void play(const se2p_network *network, void *scene)
{
    (*(test_scene **)scene)(network);
}

/* MPI's tests have 1, 2, 3 and 5 ranks. */
static void play_on_threads(test_scene *scene)
{
    test_on_ranks(4, play, (void *)&scene);
    if (!test_quick())
        test_on_ranks(7, play, (void *)&scene);
    cr_expect_eq(test_failure_count(), 0);
}

Test(ranks, keep_the_promise_in_random_cases)
{
    play_on_threads(random_cases);
}

Test(ranks, take_points_in_any_distribution)
{
    play_on_threads(any_split);
}

Test(ranks, may_outnumber_the_points)
{
    play_on_threads(fewer_points_than_ranks);
}

Test(ranks, may_be_narrower_than_the_cut_off)
{
    play_on_threads(wide_cut_off);
}

Test(ranks, may_outnumber_the_rows_of_the_grid)
{
    play_on_threads(more_ranks_than_rows);
}

Test(ranks, sum_on_levels)
{
    play_on_threads(levels);
}

Test(ranks, follow_moving_points)
{
    play_on_threads(moving_points);
}

Test(ranks, apply_many_arrays)
{
    play_on_threads(many_arrays);
}

Test(ranks, all_refuse_a_bad_number_on_one)
{
    play_on_threads(bad_numbers);
}

Test(ranks, all_refuse_a_bad_call_on_one)
{
    play_on_threads(bad_calls);
}

Test(ranks, all_refuse_differing_options)
{
    play_on_threads(differing_options);
}

Test(ranks, all_refuse_a_memory_limit_on_one)
{
    play_on_threads(memory_limit);
}

Test(ranks, all_stop_when_one_is_cancelled)
{
    play_on_threads(cancellation);
}

Test(ranks, take_the_square_root_and_the_drift)
{
    play_on_threads(root_and_drift);
}
