criterion_suites += tests/brownian/suite
tests_brownian_suite_SOURCES = \
	tests/brownian/calls.c \
	tests/brownian/drift.c \
	tests/brownian/root.c \
	tests/brownian/suspension.c tests/brownian/suspension.h \
	tests/library/heap.c tests/library/heap.h \
	tests/library/plans.c tests/library/plans.h \
	tests/ranks/thread_network.c tests/ranks/thread_network.h
tests_brownian_suite_CPPFLAGS = $(TEST_CPPFLAGS)
tests_brownian_suite_LDFLAGS = -Wl,--wrap=posix_memalign -Wl,--wrap=free
tests_brownian_suite_LDADD = $(TEST_LDADD)
