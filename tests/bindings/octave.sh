#!/bin/bash
# The MEX gateway under Octave, on the library in the build tree.
# shellcheck source=tests/scratch.bash
. "$SE2P_SOURCE_DIR/tests/scratch.bash"

mkdir private
cp "$SE2P_SOURCE_DIR"/src/bindings/matlab/*.m "$SE2P_SOURCE_DIR/examples/lattices.m" \
    "$SE2P_SOURCE_DIR/tests/bindings/test_octave.m" \
    "$SE2P_SOURCE_DIR/tests/bindings"/test_{spheres,particles}.m .
cp "$SE2P_BUILD_DIR/se2p_mex.mex" "$SE2P_SOURCE_DIR"/src/bindings/matlab/private/*.m private
export LD_LIBRARY_PATH=$SE2P_BUILD_DIR/.libs${LD_LIBRARY_PATH:+:$LD_LIBRARY_PATH}
"$OCTAVE" --norc --no-history --eval "
    lattices;
    test_spheres;
    test_particles;
    [passed, total] = test('test_octave.m', 'quiet', stdout);
    printf('%d passed, %d failed\n', passed, total - passed);
    exit(passed < total || total == 0);"
