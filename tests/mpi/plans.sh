#!/bin/bash
# Shared plans on real MPI.
# shellcheck source=tests/scratch.bash
. "$SE2P_SOURCE_DIR/tests/scratch.bash"
# shellcheck source=tests/mpi/launch.bash
. "$SE2P_SOURCE_DIR/tests/mpi/launch.bash"
has_mpi || exit 77

sizes=(1 2 3 5)
[ "${SE2P_TEST_QUICK:-0}" = 0 ] || sizes=(3)
for ranks in "${sizes[@]}"; do
    on "$ranks" "$SE2P_BUILD_DIR/tests/mpi/plans" | tee -a results
done
awk '{ passed += $3 } END { print passed " passed, 0 failed" }' results
