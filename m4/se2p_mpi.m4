# SE2P_MPI: sets MPI_CFLAGS and MPI_LIBS, from the user or else from the compiler wrapper, and tries
# them. The wrapper itself compiles nothing, so that no other part can come to depend on MPI.
AC_DEFUN([SE2P_MPI], [
  AC_ARG_VAR([MPICC], [MPI's compiler wrapper, which is asked for the two below])
  AC_ARG_VAR([MPI_CFLAGS], [C compiler flags for MPI])
  AC_ARG_VAR([MPI_LIBS], [linker flags for MPI])
  AC_ARG_VAR([MPIEXEC], [command that starts MPI programs, for the tests])
  SE2P_OPTIONAL([mpi], [MPI], [leave out libse2p_mpi and se2p-mpi],
    [AC_CHECK_PROGS([MPICC], [mpicc])
     AC_CHECK_PROGS([MPIEXEC], [mpiexec mpirun])
     AS_IF([test -z "$MPI_CFLAGS$MPI_LIBS" && test -n "$MPICC" && test $cross_compiling = no], [
       for se2p_word in `$MPICC -show 2>&AS_MESSAGE_LOG_FD`; do
         AS_CASE([$se2p_word],
           [-I* | -D*], [MPI_CFLAGS="$MPI_CFLAGS $se2p_word"],
           [-L* | -l* | -Wl,* | -pthread], [MPI_LIBS="$MPI_LIBS $se2p_word"])
       done])
     se2p_saved_libs=$LIBS
     LIBS="$MPI_LIBS $LIBS"
     SE2P_TRY_CFLAGS([whether MPI 3 links], [$MPI_CFLAGS], [#include <mpi.h>],
       [MPI_Comm comm;
        return MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &comm);],
       [have_mpi])
     LIBS=$se2p_saved_libs],
    [MPI 3 or later (Debian: libopenmpi-dev)], [MPIEXEC])
])
