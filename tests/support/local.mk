## Seeded systems and the promise's measure of error. They need no Criterion, so that programs can
## use them too.
EXTRA_LTLIBRARIES += libtestcases.la
CLEANFILES += libtestcases.la
libtestcases_la_SOURCES = \
	tests/support/cases.c tests/support/cases.h tests/support/measure.c tests/support/measure.h \
	tests/support/random.c tests/support/random.h tests/support/shapes.c tests/support/shapes.h \
	tests/support/extensions.c tests/support/extensions.h \
	tests/support/systems.c tests/support/systems.h

## Known values and identities, which the reference and the library must both satisfy.
libtestsupport_la_SOURCES += \
	tests/support/closed_forms.c tests/support/expect.h tests/support/identities.h \
	tests/support/known.c tests/support/known.h tests/support/sphere.c tests/support/sphere.h \
	tests/support/known_derivatives.c tests/support/known_mobilities.c \
	tests/support/symmetries.c
libtestsupport_la_LIBADD = libtestcases.la

EXTRA_DIST += tests/data
