criterion_suites += tests/bodies/suite
tests_bodies_suite_SOURCES = \
	experiments/bodies/classical.c experiments/bodies/classical.h \
	experiments/bodies/layer.c experiments/bodies/layer.h \
	experiments/bodies/two_bodies.c experiments/bodies/two_bodies.h \
	tests/bodies/allocation.c \
	tests/bodies/background.c \
	tests/bodies/channel.c \
	tests/bodies/close.c \
	tests/bodies/flow.c \
	tests/bodies/gmres.c \
	tests/bodies/helpers.c tests/bodies/helpers.h \
	tests/bodies/properties.c \
	tests/bodies/published.c \
	tests/bodies/refusals.c \
	tests/bodies/rule.c \
	tests/bodies/skew.c \
	tests/bodies/two_bodies.c \
	tests/library/heap.c tests/library/heap.h
tests_bodies_suite_CPPFLAGS = $(TEST_CPPFLAGS)
tests_bodies_suite_LDFLAGS = -Wl,--wrap=posix_memalign -Wl,--wrap=free
tests_bodies_suite_LDADD = $(TEST_LDADD)

TESTS += tests/bodies/solve.sh
EXTRA_DIST += tests/bodies/solve.sh
