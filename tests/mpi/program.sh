#!/bin/bash
# se2p-mpi, against se2p at its finest tolerance, and for two points against the reference.
# shellcheck source=tests/cli/helpers.bash
. "$SE2P_SOURCE_DIR/tests/cli/helpers.bash"
# shellcheck source=tests/mpi/launch.bash
. "$SE2P_SOURCE_DIR/tests/mpi/launch.bash"
has_mpi || exit 77
export OMP_NUM_THREADS=1

# as_text FILE ITEM-BYTES BY-COLUMNS: the three columns of a .npy file, after its header.
as_text() {
    od -An -v -j128 -tf"$2" -w"$2" "$1" | awk -v by_columns="$3" '{ item[NR - 1] = $1 } END {
        rows = NR / 3
        for (n = 0; n < rows; n++)
            for (i = 0; i < 3; i++)
                printf "%s%s", item[by_columns ? i * rows + n : 3 * n + i], i < 2 ? " " : "\n" }'
}

# fails RANKS STATUS PATTERN ARGUMENT...: with one message, and no trace in the output.
fails() {
    echo old >kept.npy
    refuses "$2" "$3" on "$1" se2p-mpi "${@:4}" -o kept.npy
    [ "$(grep '^se2p-mpi: ' refused.err | grep -vc warning:)" = 1 ] || fail "$(cat refused.err)"
    [ "$(cat kept.npy)" = old ] || fail "the output has changed"
    ! compgen -G '.se2p-*' || fail "an unfinished file is left"
}

cell=(--period "1,1.3" --tol 1e-9)
spheres=(--kernel rpy --wall 0)
se2p generate uniform --count 200 --period 1,1.3 --seed 2 -o points.npy
se2p generate uniform --count 101 --period 1,1.3 "${spheres[@]}" --order F -o spheres.npy
printf '%s\n' '0.1 0.2 0.3 0.05' '0.5 0.6 0.7 0' >targets.txt
se2p eval --tol 1e-13 --period 1,1.3 points.npy >expected.txt
se2p eval --tol 1e-13 --period 1,1.3 "${spheres[@]}" --targets targets.txt spheres.npy >at-targets.txt
se2p eval --tol 1e-13 --period 1,1.3 "${spheres[@]}" spheres.npy >at-spheres.txt

echo "== .npy in and out, by rows and by columns"
on 3 se2p-mpi eval "${cell[@]}" -o u.npy points.npy 2>said
[ ! -s said ] || fail "it said: $(cat said)"
as_text u.npy 8 0 >u.txt
agree u.txt expected.txt 1e-9
se2p eval "${cell[@]}" -o serial.npy points.npy
cmp -n 128 u.npy serial.npy
on 2 se2p-mpi eval "${cell[@]}" "${spheres[@]}" --order F --dtype float32 -o u.npy spheres.npy
as_text u.npy 4 1 >u.txt
agree u.txt at-spheres.txt 1e-7

echo "== text in, with fewer targets than ranks, and text out"
on 5 se2p-mpi eval "${cell[@]}" "${spheres[@]}" --targets targets.txt spheres.npy >u.txt 2>said
agree u.txt at-targets.txt 1e-9
[ "$(grep -c 'first rank has read all of targets.txt' said)" = 1 ] || fail "it said: $(cat said)"
[ "$(grep -c '^# se2p eval' u.txt)" = 1 ] || fail "the heading is not there once"

echo "== failures"
# The lowest point is the only one below this wall, and it is in the share of a later rank.
read -r row wall < <(se2p generate uniform --count 200 --period 1,1.3 --seed 2 | rows |
    awk '{ print NR - 1, $3 }' | sort -gk2 | awk 'NR == 1 { row = $1 } NR <= 2 { z += $2 / 2 }
                                                 END { print row, z }')
[ "$row" -ge 66 ] || fail "row $row is the first rank's"
fails 3 1 "points.npy\[$row\]: rank [12]: .*under the wall" eval "${cell[@]}" --wall "$wall" points.npy
head -c -8 points.npy >short.npy
fails 2 1 'short.npy: the .npy file is cut short' eval "${cell[@]}" short.npy
[ "${SE2P_TEST_QUICK:-0}" = 0 ] || exit 0
fails 2 2 'no-such-flag' eval "${cell[@]}" --no-such-flag points.npy

echo "== a cell from standard input, and a pipe in Fortran order"
printf '%s\n' 2 'Lattice="1 0 0 0.3 1.3 0 0 0 1" Properties=species:S:1:pos:R:3:forces:R:3 pbc="T T F"' \
    'X 0.1 0.2 0.3 1 2 3' 'X 0.5 0.9 0.1 -1 0 2' >cell.xyz
se2p reference --digits 12 cell.xyz >in-cell.txt
mkfifo pipe
cat pipe >u.npy &
on 2 se2p-mpi eval --format npy --order F -o pipe - <cell.xyz 2>/dev/null
wait $!
as_text u.npy 8 1 >u.txt
agree u.txt in-cell.txt 1e-9

echo "== bench, with a share of the generated points on each rank"
generated=(--generate spheres --count 20 --kernel rpy --tol 1e-5 --repeat 1)
on 3 se2p-mpi bench "${generated[@]}" >report
holds report 'r["ranks"] == 3 && r["sources"] == 840 && r["rank_sources"] == 280'
holds report 'r["row_bytes"] > 0 && r["transpose_messages"] > 0 && r["peak_memory_bytes"] > 0'
[ "$(grep -c '^ranks ' report)" = 1 ] || fail "the report is not there once"

echo "== one rank is se2p"
on 1 se2p-mpi eval "${cell[@]}" -o u.npy points.npy
as_text u.npy 8 0 >u.txt
agree u.txt expected.txt 1e-9
