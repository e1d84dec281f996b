#!/bin/bash
# The Python binding, on the library in the build tree.
# shellcheck source=tests/scratch.bash
. "$SE2P_SOURCE_DIR/tests/scratch.bash"

export PYTHONPATH=$SE2P_SOURCE_DIR/src/bindings/python PYTHONDONTWRITEBYTECODE=1
export LD_LIBRARY_PATH=$SE2P_BUILD_DIR/.libs${LD_LIBRARY_PATH:+:$LD_LIBRARY_PATH}
"$PYTHON" "$SE2P_SOURCE_DIR/examples/lattices.py"
"$PYTHON" "$SE2P_SOURCE_DIR/tests/bindings/test_python.py"
"$PYTHON" "$SE2P_SOURCE_DIR/tests/bindings/test_spheres.py"
"$PYTHON" "$SE2P_SOURCE_DIR/tests/bindings/test_particles.py"
