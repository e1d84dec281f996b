#!/bin/bash
# The Python binding on three ranks, on the libraries in the build tree.
# shellcheck source=tests/scratch.bash
. "$SE2P_SOURCE_DIR/tests/scratch.bash"
# shellcheck source=tests/mpi/launch.bash
. "$SE2P_SOURCE_DIR/tests/mpi/launch.bash"
has_mpi4py || exit 77

export PYTHONPATH=$SE2P_SOURCE_DIR/src/bindings/python PYTHONDONTWRITEBYTECODE=1
export LD_LIBRARY_PATH=$SE2P_BUILD_DIR/.libs${LD_LIBRARY_PATH:+:$LD_LIBRARY_PATH}
on 3 "$PYTHON" "$SE2P_SOURCE_DIR/tests/mpi/test_python.py"
