## Tests of shared plans, with threads as ranks.
ranks_parts = tests/ranks/parts.c tests/ranks/parts.h \
	tests/ranks/thread_network.c tests/ranks/thread_network.h
ranks_support = $(library_plans) $(library_cases) $(ranks_parts) \
	tests/ranks/scenes.c tests/ranks/scenes.h
ranks_scenes = $(ranks_support) tests/ranks/failures.c tests/ranks/sums.c tests/ranks/thermal.c

criterion_suites += tests/ranks/suite
tests_ranks_suite_SOURCES = $(ranks_scenes) tests/library/heap.c \
	tests/ranks/allocations.c tests/ranks/balance.c tests/ranks/on_threads.c
tests_ranks_suite_CPPFLAGS = $(TEST_CPPFLAGS)
tests_ranks_suite_LDFLAGS = $(tests_library_allocations_LDFLAGS)
tests_ranks_suite_LDADD = $(TEST_LDADD)
