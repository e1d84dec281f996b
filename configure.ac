AC_PREREQ([2.70])
AC_INIT([se2p], [0.2.0])
AC_CONFIG_SRCDIR([src/se2p.h])
AC_CONFIG_AUX_DIR([build-aux])
AC_CONFIG_MACRO_DIRS([m4])
AC_CONFIG_HEADERS([config.h])
AM_INIT_AUTOMAKE([1.16 foreign subdir-objects tar-ustar -Wall -Wno-portability])
AM_SILENT_RULES([yes])

# current:revision:age, by the rules of "Updating version info" in the libtool manual.
AC_SUBST([LIBRARY_VERSION], [1:0:1])
AC_SUBST([MPI_LIBRARY_VERSION], [0:0:0])

# Programs linked through pkg-config then find the library without LD_LIBRARY_PATH or ldconfig.
AS_IF([test "x$prefix" != x/usr], [AC_SUBST([RPATH_FLAG], ['-Wl,-rpath,${libdir}'])])

AC_PROG_CC
AM_PROG_AR
LT_INIT
SE2P_COMPILER
SE2P_VECTOR_UNITS
SE2P_LIBRARIES
SE2P_OPTIONAL_PARTS
SE2P_MPI

AC_CONFIG_FILES([Makefile se2p.pc src/mpi/se2p-mpi.pc])
AC_OUTPUT

AC_MSG_NOTICE([

  se2p $PACKAGE_VERSION
    prefix                    $prefix
    compiler                  $CC $CFLAGS
    shared library            $enable_shared
    static library            $enable_static
    OpenMP threads            $have_openmp
    AVX2 kernels              $have_avx2
    AVX-512 kernels           $have_avx512
    libse2p_mpi and se2p-mpi  $have_mpi
    make check (Criterion)    $have_criterion
    make figures (gnuplot)    $have_gnuplot
    make paper (pdflatex)     $have_tex
    Python binding's tests    $have_python
    Fortran module's tests    $have_fortran
    Octave gateway            $have_octave
])
