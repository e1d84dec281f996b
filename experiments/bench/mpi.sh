#!/bin/bash
# mpi.sh [cube] [monolayer]: a million points at tol 1e-9, on one thread a process, in the build
# folder. The serial program, one rank and two ranks are timed in turn, and the fastest run of
# ROUNDS counts. Four ranks give the memory and the traffic.
set -euo pipefail
# shellcheck source=tests/mpi/launch.bash
. "$(dirname "$0")/../../tests/mpi/launch.bash"
reports=$(mktemp -d)
trap 'rm -rf "$reports"' EXIT

# measure RANKS REPEATS: 0 is the serial program.
measure() {
    local program=(on "$1" ./se2p-mpi)
    [ "$1" -gt 0 ] || program=(./se2p)
    "${program[@]}" bench "${workload[@]}" --tol 1e-9 --threads 1 --repeat "$2" |
        sed "s/^/$1 /" >>"$reports/$name"
}

summarise() {
    awk '!(($1, $2) in r) || $3 < r[$1, $2] { r[$1, $2] = $3 }
    function goal(text, value, bound, holds) {
        printf "%-34s %5.2f  (goal %s: %s)\n", text, value, bound, holds ? "met" : "MISSED"
    }
    END {
        printf "%-8s %8s %8s %8s %9s %9s\n", "ranks", "set-up", "apply", "total", "exchange", "peak MiB"
        for (n = 0; n <= 2; n++)
            printf "%-8s %8.3f %8.3f %8.3f %9.3f %9.0f\n", n ? n : "serial", r[n, "setup_seconds"],
                r[n, "apply_seconds"], r[n, "total_seconds"], r[n, "exchange_seconds"],
                r[n, "peak_memory_bytes"] / 2 ^ 20
        printf "%-8s %46.0f\n\n", 4, r[4, "peak_memory_bytes"] / 2 ^ 20
        ratio = r[1, "total_seconds"] / r[0, "total_seconds"]
        goal("time of 1 rank over serial", ratio, "at most 1.1", ratio <= 1.1)
        ratio = r[1, "total_seconds"] / r[2, "total_seconds"]
        goal("speed of 2 ranks over 1", ratio, "at least 1.6", ratio >= 1.6)
        ratio = r[4, "peak_memory_bytes"] / r[0, "peak_memory_bytes"]
        goal("peak of 4 ranks over serial", ratio, "at most 0.4", ratio <= 0.4)
        split("point row transpose reduction", kind)
        printf "\nThe most that a rank sends:\n%-10s", "ranks"
        for (k = 1; k <= 4; k++)
            printf " %13s MB %8s", kind[k], "messages"
        for (n = 2; n <= 4; n += 2) {
            printf "\n%-10d", n
            for (k = 1; k <= 4; k++)
                printf " %16.3f %8d", r[n, kind[k] "_bytes"] / 1e6, r[n, kind[k] "_messages"]
        }
        printf "\nOn 4 ranks: grid %d x %d x %d, support %d, rc %.4g\n", r[4, "grid"],
            r[4, "grid_y"], r[4, "grid_z"], r[4, "support"], r[4, "rc"]
    }' "$reports/$name"
}

[ $# -gt 0 ] || set -- cube monolayer
for name; do
    case $name in
    cube) workload=(--generate cube1m) ;;
    monolayer) workload=(--generate monolayer100k --count 1000000) ;;
    *) echo "There is no workload '$name', only cube and monolayer." >&2 && exit 2 ;;
    esac
    printf '\n== %s: %s ==\n' "$name" "${workload[*]}"
    for ((round = 0; round < ${ROUNDS:-3}; round++)); do
        for ranks in 0 1 2; do measure $ranks 3; done
    done
    # The allocator keeps some memory from run to run, so the peaks are those of single runs.
    for ranks in 0 1 2 4; do measure $ranks 1; done
    summarise
done
