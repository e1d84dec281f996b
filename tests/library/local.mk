## Tests of se2p.h from outside, against the reference.
library_checks = tests/library/checks.c tests/library/checks.h \
	tests/library/settings.c tests/library/settings.h
library_plans = tests/library/plans.c tests/library/plans.h
library_cases = tests/library/run_case.c tests/library/run_case.h

criterion_suites += tests/library/suite
tests_library_suite_SOURCES = $(library_checks) $(library_plans) $(library_cases) \
	tests/library/empty_height.c tests/library/hard_inputs.c tests/library/identities.c \
	tests/library/options.c tests/library/precision.c tests/library/promise.c tests/library/property.c \
	tests/library/property_settings.c tests/library/refusals.c tests/library/reuse.c \
	tests/library/channel.c tests/library/skew.c tests/library/spheres.c tests/library/threads.c
tests_library_suite_CPPFLAGS = $(TEST_CPPFLAGS)
tests_library_suite_LDADD = $(TEST_LDADD)

criterion_suites += tests/library/allocations
tests_library_allocations_SOURCES = $(library_checks) $(library_plans) \
	tests/library/allocations.c tests/library/heap.c tests/library/heap.h
tests_library_allocations_CPPFLAGS = $(TEST_CPPFLAGS)
tests_library_allocations_LDFLAGS = -Wl,--wrap=posix_memalign -Wl,--wrap=free
tests_library_allocations_LDADD = $(TEST_LDADD)

EXTRA_PROGRAMS += tests/library/random-cases
tests_library_random_cases_SOURCES = $(library_plans) $(library_cases) $(ranks_parts) \
	tests/library/describe_case.c tests/library/describe_case.h tests/library/random_cases.c
tests_library_random_cases_LDADD = libtestcases.la libreference.la libcore.la
CLEANFILES += tests/library/random-cases$(EXEEXT) tests/library/random-cases.dat

## The cases run side by side, so each reference sum gets one thread. No fault has been
## mended with these seeds. If one is, move on to others, here and in experiments/library/property.c.
FIRST_SEED = 11000000
CASES = 20000
check-long: tests/library/random-cases$(EXEEXT)
	OMP_WAIT_POLICY=passive OMP_NUM_THREADS=1 tests/library/random-cases$(EXEEXT) $(FIRST_SEED) \
		$$(($(FIRST_SEED) + $(CASES) - 1)) >tests/library/random-cases.dat
