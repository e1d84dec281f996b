criterion_suites += tests/reference/suite
tests_reference_suite_SOURCES = \
	tests/reference/calls.c tests/reference/derivatives.c tests/reference/digits.h \
	tests/reference/double_sum.c tests/reference/identities.c tests/reference/integrals.c \
	tests/reference/known_values.c tests/reference/precision.c tests/reference/cells.c \
	tests/reference/geometry.c tests/reference/geometry.h tests/reference/spheres.c
tests_reference_suite_CPPFLAGS = $(TEST_CPPFLAGS)
tests_reference_suite_LDADD = $(TEST_LDADD)
