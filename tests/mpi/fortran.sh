#!/bin/bash
# The Fortran modules on two ranks, on the libraries in the build tree.
# shellcheck source=tests/scratch.bash
. "$SE2P_SOURCE_DIR/tests/scratch.bash"
# shellcheck source=tests/mpi/launch.bash
. "$SE2P_SOURCE_DIR/tests/mpi/launch.bash"
has_mpifort || exit 77

# shellcheck disable=SC2086 # the flags are several words
mpifort $FORTRANFLAGS -O0 -c "$SE2P_SOURCE_DIR"/src/bindings/fortran/se2p{,_mpi}.f90 \
    "$SE2P_SOURCE_DIR/tests/mpi/test_fortran.f90"
# shellcheck disable=SC2086
"$SE2P_BUILD_DIR/libtool" --quiet --tag=CC --mode=link mpifort $LDFLAGS -no-install \
    se2p.o se2p_mpi.o test_fortran.o "$SE2P_BUILD_DIR"/libse2p{_mpi,}.la -o program
on 2 ./program
