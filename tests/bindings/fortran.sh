#!/bin/bash
# The Fortran module, on the library in the build tree.
# shellcheck source=tests/scratch.bash
. "$SE2P_SOURCE_DIR/tests/scratch.bash"

# shellcheck disable=SC2086 # the flags are several words
build() {
    $FORTRAN $FORTRANFLAGS -c "$SE2P_SOURCE_DIR/$1" -o program.o
    "$SE2P_BUILD_DIR/libtool" --quiet --tag=CC --mode=link $FORTRAN $LDFLAGS -no-install \
        se2p.o se2p_solver.o program.o "$SE2P_BUILD_DIR/libse2p.la" -o program
}

# shellcheck disable=SC2086
$FORTRAN $FORTRANFLAGS -c "$SE2P_SOURCE_DIR"/src/bindings/fortran/se2p{,_solver}.f90
build examples/lattices.f90
./program
build tests/bindings/test_spheres.f90
./program
build tests/bindings/test_particles.f90
./program
build tests/bindings/test_fortran.f90
./program
if ./program unheard 2>message; then
    echo "a failure without a status argument did not stop the program"
    exit 1
fi
grep -q '^se2p: .*tol' message

if [[ $($FORTRAN --version) == *GNU* ]]; then
    echo "with long integers and floating-point traps"
    FORTRANFLAGS+=" -fdefault-integer-8 -ffpe-trap=invalid,zero,overflow"
    # shellcheck disable=SC2086
    $FORTRAN $FORTRANFLAGS -c "$SE2P_SOURCE_DIR"/src/bindings/fortran/se2p{,_solver}.f90
    build tests/bindings/test_fortran.f90
    ./program
    build tests/bindings/test_spheres.f90
    ./program
fi
