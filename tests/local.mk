## Suites run side by side, so idle threads must sleep rather than spin.
AM_TESTS_ENVIRONMENT = export OMP_WAIT_POLICY=passive SE2P_SOURCE_DIR='$(abs_top_srcdir)' \
	SE2P_BUILD_DIR='$(abs_top_builddir)' CC='$(CC)' CFLAGS='$(CFLAGS)' LDFLAGS='$(LDFLAGS)' \
	PYTHON='$(PYTHON)' FORTRAN='$(FORTRAN)' FORTRANFLAGS='$(FORTRANFLAGS)' OCTAVE='$(OCTAVE)' \
	MPIEXEC='$(MPIEXEC)';
TEST_EXTENSIONS = .sh
SH_LOG_COMPILER = bash
EXTRA_DIST += tests/scratch.bash tests/summarize

if HAVE_CRITERION
check_LTLIBRARIES += libtestsupport.la
check_PROGRAMS += $(criterion_suites)
TESTS += $(criterion_suites)
else
check-local:
	@echo "Criterion was not found, so the numerical tests are left out (Debian: libcriterion-dev)."
endif

include tests/support/local.mk
include tests/library/local.mk
include tests/reference/local.mk
include tests/core/local.mk
include tests/ranks/local.mk
include tests/mpi/local.mk
include tests/cli/local.mk
include tests/bodies/local.mk
include tests/brownian/local.mk
include tests/experiments/local.mk
include tests/bindings/local.mk
include tests/hosts/local.mk
include tests/install/local.mk
include tests/paper/local.mk
include tests/release/local.mk
