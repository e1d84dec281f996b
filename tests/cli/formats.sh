#!/bin/bash
# The files of other codes, from the command line: cells, frames, columns and warnings.
# shellcheck source=tests/cli/helpers.bash
source "$SE2P_SOURCE_DIR/tests/cli/helpers.bash"
# The velocity of a square lattice of unit forces along z.
echo '0 0 -3.900264920' >lattice.txt

# says PATTERN COMMAND...: it succeeds, with one line on standard error, or none for ''.
says() {
    "${@:2}" >u.txt 2>said.txt || fail "${*:2} failed: $(cat said.txt)"
    [ "$(wc -l <said.txt)" = "$((${#1} > 0))" ] || fail "${*:2} said: $(cat said.txt)"
    [ -z "$1" ] || grep -qE -- "$1" said.txt || fail "${*:2} said: $(cat said.txt)"
}

# dump BOUNDARIES BOUNDS [FZ]: a frame with one atom.
dump() {
    printf 'ITEM: TIMESTEP\n0\nITEM: NUMBER OF ATOMS\n1\nITEM: BOX BOUNDS %s\n%b\n' "$1" "$2"
    printf 'ITEM: ATOMS id type xs ys zs fx fy fz radius\n1 1 0.5 0.25 0.75 0 0 %s 0.1\n' "${3:-1}"
}
unit='-0.5 0.5\n2 3\n0 1'
dump 'pp pp ff' "$unit" >slab.dump
printf '1\nLattice="1 0 0 0 1 0 0.3 0 9" pbc="T T F" Properties=species:S:1:pos:R:3:forces:R:3\nH 0 0 0 0 0 1\n' >slab.xyz
printf '"Force:0","Force:1","Force:2","Points:0","Points:1","Points:2"\n0,0,1,0.5,0.25,0.75\n' >paraview.csv
sed '1s/^/# /' paraview.csv >commented.csv
for file in slab.dump slab.xyz paraview.csv commented.csv; do
    says '' se2p eval --period 1,1 "$file"
    agree u.txt lattice.txt 2e-9
done

# The file's cell stands in for --period, in every command.
for command in eval reference; do
    for file in slab.dump slab.xyz; do
        says '' se2p "$command" "$file"
        agree u.txt lattice.txt 2e-9
        grep -q -- '--period 1,1 ' u.txt
    done
done
for command in params verify bench 'tune --repeat 1 --support 12' 'solve --given force --points 12'; do
    # shellcheck disable=SC2086
    se2p $command --tol 1e-3 slab.dump >u.txt 2>said.txt || fail "$command: $(cat said.txt)"
done
dump 'pp pp pp' "$unit" >cube.dump
says '' se2p eval cube.dump
grep -q -- '--period 1,1,1 ' u.txt
says "cube.dump:5: the periods 1,1 are used, but this file's cell has 1,1,1" se2p eval --period 1,1 cube.dump
agree u.txt lattice.txt 2e-9
says 'the periods 2,2 are used' se2p eval --period 2,2 slab.dump
agree u.txt <(echo '0 0 -1.950132460') 2e-9
dump '' "$unit" | says 'does not say which axes are periodic' se2p eval -
dump 'pp ff pp' "$unit" | refuses 2 'not periodic in both x and y' se2p eval -
refuses 2 '--period LX,LY is required' se2p eval paraview.csv

# Frames.
cat <(dump 'pp pp pp' '0 2\n0 2\n0 2' 5) slab.dump >two.dump
refuses 1 'has 2 frames; choose one with --frame' se2p eval two.dump
refuses 1 'choose one with --target-frame' se2p eval --targets two.dump slab.dump
says '' se2p eval --frame 2 --targets two.dump --target-frame 2 two.dump
agree u.txt lattice.txt 2e-9
seq 300000 | cat two.dump slab.dump - | says '' se2p eval --frame 2 - # the pipe stays open
refuses 2 'from 1 to' se2p eval --frame 0 two.dump
refuses 2 'applies only with --targets' se2p eval --target-frame 1 slab.dump
refuses 2 'not to --generate' se2p params --generate uniform --columns x,y,z

# A column that looks like an index, and a count line.
echo '0 0 2 0.4 0 0 -1' >radius.txt
says 'radius.txt:1: the first column is dropped as an index.*--columns' se2p eval --period 5,5 radius.txt
says '' se2p eval --period 5,5 --columns x,y,z,-,fx,fy,fz radius.txt
agree u.txt <(echo '0 0 0.780052984') 2e-9
echo '0.1 0.2 0.3 0 0 1' >source.txt
echo '0 0.2 0.3 0.05' >target.txt
says 'dropped as an index.*--target-columns' se2p eval --period 1,1 --targets target.txt source.txt
se2p eval --period 1,1 --targets <(echo 0 0.2 0.3) source.txt >expected.txt
says '' se2p eval --period 1,1 --targets target.txt --target-columns x,y,z,- source.txt
cmp u.txt expected.txt
printf '2\n0.1 0.2 0.3\n1.1 0.2 0.3\n' >blobs.vertex
says '' se2p eval --period 1,1 --targets blobs.vertex source.txt
agree u.txt <(cat lattice.txt lattice.txt) 2e-9
for order in C F; do
    se2p generate uniform --count 5 --kernel stresslet --order "$order" -o wide.npy
    se2p generate uniform --count 5 --kernel stresslet | rows | cut -d ' ' -f 1-3,7-9 >narrow.txt
    says '' se2p eval --period 1,1 --columns x,y,z,-,-,-,fx,fy,fz wide.npy
    se2p eval --period 1,1 narrow.txt | cmp - u.txt
done

# A torque under LAMMPS' name is the torque.
solve=(se2p solve --period '1,1' --wall 0 --given force --points 42 --quiet -)
sphere='0.5 0.5 0.2 0.1 0 0 0 0 1 0'
"${solve[@]}" <<<"$sphere" >expected.txt
rows expected.txt | awk '{ exit !($5 > 30) }' # 1 / (8 pi radius^3) is 39.8 far from the wall
printf 'x y z radius fx fy fz tqx tqy tqz\n%s\n' "$sphere" | says '' "${solve[@]}"
cmp u.txt expected.txt

# The reference reads decimals exactly, so two spellings of one double are two points.
exactly=(se2p reference --period '1,1' --digits 10)
for x in 1.000000000000000056e-01 1.100000000000000089; do
    echo "$x 0.2 0.3" >target.txt
    says 'target.txt:1 and source.txt:1 are one point in double' "${exactly[@]}" --targets target.txt source.txt
done
(cat source.txt && echo '0.1 0.2 0.29999999999999999 0 0 1') | says 'their z differs' "${exactly[@]}" -
echo '1.10 2e-1 .3' >target.txt
says '' "${exactly[@]}" --targets target.txt source.txt
agree u.txt lattice.txt 2e-9
