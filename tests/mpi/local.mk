## Tests on real MPI, all on this machine.
if HAVE_MPI
check_PROGRAMS += tests/mpi/plans
tests_mpi_plans_SOURCES = $(ranks_scenes) tests/mpi/plans.c
tests_mpi_plans_CPPFLAGS = $(MPI_CPPFLAGS)
tests_mpi_plans_LDADD = libmpicore.la libtestcases.la libreference.la libcore.la
TESTS += tests/mpi/plans.sh tests/mpi/program.sh tests/mpi/python.sh tests/mpi/fortran.sh
endif

EXTRA_DIST += tests/mpi/launch.bash tests/mpi/plans.sh tests/mpi/program.sh \
	tests/mpi/python.sh tests/mpi/test_python.py tests/mpi/fortran.sh tests/mpi/test_fortran.f90
