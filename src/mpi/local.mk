## Nothing outside this folder and tests/mpi includes or links MPI.
MPI_CPPFLAGS = $(AM_CPPFLAGS) $(MPI_CFLAGS)

if HAVE_MPI
## With its internal names still linkable, as libcore.
noinst_LTLIBRARIES += libmpicore.la
libmpicore_la_SOURCES = src/mpi/create.c src/mpi/network.c src/mpi/network.h
libmpicore_la_CPPFLAGS = $(MPI_CPPFLAGS)
libmpicore_la_LIBADD = $(MPI_LIBS) -lm

lib_LTLIBRARIES += libse2p_mpi.la
libse2p_mpi_la_SOURCES =
libse2p_mpi_la_LIBADD = libmpicore.la libse2p.la
libse2p_mpi_la_LDFLAGS = -version-info $(MPI_LIBRARY_VERSION) -no-undefined
EXTRA_libse2p_mpi_la_DEPENDENCIES = config.status

include_HEADERS += src/mpi/se2p_mpi.h src/bindings/fortran/se2p_mpi.f90
pkgconfig_DATA += src/mpi/se2p-mpi.pc

bin_PROGRAMS += se2p-mpi
se2p_mpi_SOURCES = src/mpi/cli/main.c src/mpi/cli/meeting.c src/mpi/cli/meeting.h \
	src/mpi/cli/read.c src/mpi/cli/write.c src/mpi/cli/files.h
se2p_mpi_CPPFLAGS = $(MPI_CPPFLAGS)
se2p_mpi_LDADD = libmpicore.la $(se2p_LDADD)
dist_man_MANS += src/mpi/cli/se2p-mpi.1
endif

EXTRA_DIST += experiments/bench/mpi.sh
.PHONY: bench-mpi
if HAVE_MPI
bench-mpi: se2p$(EXEEXT) se2p-mpi$(EXEEXT)
	@MPIEXEC='$(MPIEXEC)' bash $(srcdir)/experiments/bench/mpi.sh $(WORKLOADS)
else
bench-mpi:
	@echo "configure found no MPI (Debian: libopenmpi-dev and openmpi-bin)." >&2; exit 1
endif
