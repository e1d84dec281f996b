## One non-recursive build. This file declares the shared variables; each folder's local.mk adds to
## them with +=.
ACLOCAL_AMFLAGS = -I m4

AM_CPPFLAGS = -include config.h -D_GNU_SOURCE -I$(top_srcdir)/src -I$(top_srcdir) \
	$(FFTW_CFLAGS) $(GSL_CFLAGS) $(MPFR_CFLAGS)
AM_CFLAGS = -std=c11 -fvisibility=hidden -pthread $(OPENMP_CFLAGS) $(WARNING_CFLAGS)

bin_PROGRAMS =
noinst_PROGRAMS =
check_PROGRAMS =
EXTRA_PROGRAMS =
check_LTLIBRARIES =
dist_man_MANS =
BUILT_SOURCES =
CLEANFILES =
TESTS =
EXTRA_DIST = README.md bootstrap .ci/install-packages docs examples
## Folders of the build tree that `make clean` removes whole.
clean_folders =

include_HEADERS = src/se2p.h
pkgconfigdir = $(libdir)/pkgconfig
pkgconfig_DATA = se2p.pc

## libcore is the library with its internal names still linkable, for the program and the tests.
noinst_LTLIBRARIES = libcore.la libreference.la libcli.la
libcore_la_SOURCES =
libcore_la_LIBADD = $(FFTW_LIBS) $(GSL_LIBS) -lm
libreference_la_SOURCES =
libreference_la_LIBADD = $(MPFR_LIBS) $(GSL_LIBS) -lm
libcli_la_SOURCES =
libcli_la_LIBADD =

lib_LTLIBRARIES = libse2p.la
libse2p_la_SOURCES =
libse2p_la_LIBADD = libcore.la
libse2p_la_LDFLAGS = -version-info $(LIBRARY_VERSION) -no-undefined
## The library records where it will be installed, so a new prefix must link it again.
EXTRA_libse2p_la_DEPENDENCIES = config.status

## The test programs that need Criterion, and what they are built with.
criterion_suites =
libtestsupport_la_SOURCES =
libtestsupport_la_CPPFLAGS = $(TEST_CPPFLAGS)
TEST_CPPFLAGS = $(AM_CPPFLAGS) $(CRITERION_CFLAGS) -DSE2P_SOURCE_DIR='"$(abs_top_srcdir)"' \
	-DSE2P_BUILD_DIR='"$(abs_top_builddir)"'
TEST_LDADD = libtestsupport.la libreference.la libcore.la $(CRITERION_LIBS)

.PHONY: demo figures paper bench check-long

CLEANFILES += demo-points.txt demo-velocities.txt
demo: se2p$(EXEEXT)
	./se2p generate uniform --count 100000 --period 1,1 -o demo-points.txt
	./se2p eval --period 1,1 --tol 1e-9 -o demo-velocities.txt demo-points.txt
	./se2p bench --period 1,1 --tol 1e-9 demo-points.txt | \
		grep -E '^(isa|threads|(setup|apply|first_call)_seconds|peak_memory_bytes) '
	./se2p verify --period 1,1 --tol 1e-9 demo-points.txt

## A tarball must build without Autotools.
AM_DISTCHECK_CONFIGURE_FLAGS = ACLOCAL=false AUTOCONF=false AUTOHEADER=false AUTOMAKE=false

include src/local.mk
include src/bodies/local.mk
include src/brownian/local.mk
include src/cli/local.mk
include src/bindings/local.mk
include src/mpi/local.mk
include reference/local.mk
include experiments/local.mk
include experiments/bodies/local.mk
include experiments/brownian/local.mk
include experiments/calibrate/local.mk
include figures/local.mk
include paper/local.mk
include tests/local.mk

clean-local:
	rm -rf $(clean_folders)
