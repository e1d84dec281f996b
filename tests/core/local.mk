## Tests of the library's stages from inside; a file for each folder of src/.
criterion_suites += tests/core/suite
tests_core_suite_SOURCES = \
	tests/library/checks.c tests/library/plans.c \
	tests/core/far.c tests/core/levels.c tests/core/near.c tests/core/params.c tests/core/plan.c tests/core/simd.c tests/core/split.c \
	tests/core/stages.c tests/core/quadrature.h tests/core/wide.c tests/core/wide_floats.c
tests_core_suite_CPPFLAGS = $(TEST_CPPFLAGS)
tests_core_suite_CFLAGS = $(AM_CFLAGS) -Wno-psabi
tests_core_suite_LDADD = $(TEST_LDADD)
