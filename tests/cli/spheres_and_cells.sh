#!/bin/bash
# Spheres, channels and skewed cells, through every command and file format. The velocities of the
# pair come from an independent direct sum, and the lattice's from 6 zeta(1/2) L_-3(1/2).
# shellcheck source=tests/cli/helpers.bash
source "$SE2P_SOURCE_DIR/tests/cli/helpers.bash"

# gives "UX UY UZ" WARNING ARGUMENTS...: the first row, with that warning or with none.
gives() {
    se2p "${@:3}" >u.txt 2>said.txt || fail "${*:3}: $(cat said.txt)"
    if [ -n "$2" ]; then grep -q -- "$2" said.txt; else [ ! -s said.txt ]; fi ||
        fail "${*:3} said: $(cat said.txt)"
    rows u.txt | sed -n 1p | cut -d ' ' -f 1-3 >first.txt
    agree first.txt <(echo "$1") 1e-8
}
one='0.2 0.3 0.25' two='0.7 0.1 0.6' cell=(--period '1,1.3')
printf '%s\n' "$one 1 0.5 -0.3" "$two -0.2 0.4 1" >points.txt
printf '%s\n' "$one 0.25 1 0.5 -0.3" "$two 0.5 -0.2 0.4 1" >spheres.txt
free='1.090295615334 -1.569663944151 -0.493583501411'
skewed='-4.201589184981 -4.571737866300 0.647426796748'
echo "$one" >probe.txt
echo "$one 0.25" >sized.txt
for command in eval 'reference --digits 11'; do
    read -ra sum <<<"$command ${cell[*]}"
    gives "$free" '' "${sum[@]}" --kernel rpy spheres.txt
    gives "$free" '' "${sum[@]}" --kernel rpy --targets sized.txt spheres.txt
    gives "$free" '' "${sum[@]}" --kernel rpy --targets probe.txt --target-radius 0.25 spheres.txt
    gives '3.797724755880 3.937338186588 -0.214090358225' '' "${sum[@]}" --kernel rpy --wall 0 spheres.txt
    gives '-2.713331319080 -1.366643915985 1.544887759116' '' "${sum[@]}" --wall 0 --ceiling 0.8 points.txt
    gives "$skewed" '' "${sum[@]}" --skew 0.37 points.txt
    # 4 / (3 a) + Z + 2 a^2 Z3 / 3, with the square lattice's sums of 1/r and 1/r^3.
    echo '0 0 0 0 0 1' | gives '0 0 9.493292557885' '' "${sum[@]}" --period 1,1 --kernel rpy --radius 0.1 -
done

# Everything at once: generated files read back, and the direct sums get every setting.
all=(--period '1,1' --kernel rpy --rotation yes --wall 0 --ceiling 0.8 --flux zero --skew 0.3)
se2p generate uniform --count 6 "${all[@]}" -o all.txt
grep -q -- "for ${all[*]}\$" all.txt
grep -qx '# x y z radius fx fy fz tx ty tz' all.txt
se2p eval "${all[@]}" all.txt >u.txt
grep -qx '# ux uy uz wx wy wz' u.txt
for input in all.txt '--generate uniform --count 6 --radius 0.1'; do
    # shellcheck disable=SC2086
    se2p verify "${all[@]}" --tol 1e-6 $input >report.txt
    holds report.txt 'r["promise"] == "kept" && r["error_spin"] > 0 && r["error_spin"] < 1e-6'
done
se2p tune "${all[@]}" --generate uniform --count 6 --radius 0.1 --tol 1e-3 --repeat 1 --threads 1,2 >tune.txt
grep -q -- '^--period 1,1 --radius 0.1 --tol .*--kernel rpy' tune.txt

# Named columns, and tilted cells.
dump() {
    printf 'ITEM: NUMBER OF ATOMS\n2\nITEM: BOX BOUNDS %b\nITEM: ATOMS %b\n' "$1" "$2"
}
dump 'pp pp ff\n0 1\n0 1.3\n0 1' "diameter x y z fx fy fz tqx tqy tqz
0.5 $one 1 0.5 -0.3 0 0 0\n1 $two -0.2 0.4 1 0 0 0" >spheres.dump
gives "$free" '' eval --kernel rpy --rotation yes spheres.dump
gives "$(se2p eval "${cell[@]}" --kernel rpy --radius 0.2 points.txt | rows | sed -n 1p)" \
    "spheres.dump:7: --radius is used" eval --kernel rpy --radius 0.2 spheres.dump
atoms="x y z fx fy fz\n$(cat points.txt)"
dump 'xy xz yz pp pp ff\n0 1.37 0.37\n0 1.3 0\n0 1 0' "$atoms" >tilted.dump
gives "$skewed" '' eval tilted.dump
grep -q -- '--skew 0.37 ' u.txt
gives "$skewed" '' eval "${cell[@]}" --skew 1.37 tilted.dump
gives "$skewed" '' reference --digits 11 tilted.dump
dump 'xy xz yz pp pp ff\n-0.63 1 -0.63\n0 1.3 0\n0 1 0' "$atoms" | gives "$skewed" '' eval -
dump 'abc origin pp pp ff\n1 0 0 0\n-0.37 -1.3 0 0\n0 0 1 0' "$atoms" | gives "$skewed" '' eval -
dump 'pp pp ff\n0 1\n0 1.3\n0 1' "$atoms" | gives "$skewed" "the skew 0.37 is used" eval --skew 0.37 -
# Two points in a cell of twice the size make the hexagonal lattice.
dump 'xy xz yz pp pp ff\n0 2 1\n0 1.7320508075688772 0\n0 1 0' \
    'xs ys zs fx fy fz\n0 0 0 0 0 1\n0 0.5 0 0 0 1' | gives '0 0 -4.213422636137' '' eval -
xyz() {
    printf '1\nLattice="%s" pbc="%s" Properties=species:S:1:pos:R:3:radius:R:1:forces:R:3\n' "$1" "$2"
    echo 'H 0 0 0 0.1 0 0 1'
}
xyz '1 0 0 0.5 0.8660254037844386 0 0 0 1' 'T T F' | gives '0 0 9.193471868763' '' eval --kernel rpy -
printf '%s\n' 1 'Lattice="1 0 0 0.5 1 0 0 0 1" pbc="T T F" Properties=species:S:1:pos:R:3:radius:R:1:force:R:3' \
    'C 0 0 0 0.2 1 0 0' >tilted.xyz
echo '0 0 0 0.2 1 0 0' | se2p solve --given force --period 1,1 --skew 0.5 - >flagged.txt
cmp <(se2p solve --given force tilted.xyz | rows) <(rows flagged.txt)
xyz '1 0 0 0.5 1 0.1 0 0 1' 'T T F' | refuses 1 'edge b .* leaves the plane' se2p eval -
xyz '1 0.1 0 0 1 0 0 0 1' 'T T F' | refuses 1 'edge a .* off the x axis' se2p eval -
xyz '1 0 0 0 1 0 0.1 0 1' 'T T T' | refuses 1 'edge c .* leans' se2p eval -

sum=(se2p eval "${cell[@]}")
refuses 1 'points.txt:1: expected 7 numbers .x y z radius' "${sum[@]}" --kernel rpy points.txt
sed '2s/ 0.5 / -1 /' spheres.txt >negative.txt
refuses 1 'negative.txt:2: source 1 has the radius -1' "${sum[@]}" --kernel rpy negative.txt
refuses 1 'points.txt:2: .*ceiling' "${sum[@]}" --wall 0 --ceiling 0.5 points.txt
refuses 2 'needs a --wall' "${sum[@]}" --ceiling 1 points.txt
refuses 2 'flux zero needs' "${sum[@]}" --wall 0 --flux zero points.txt
refuses 2 'only with --kernel rpy' se2p verify "${cell[@]}" --radius 0.1 points.txt
refuses 2 'only with --kernel rpy' se2p reference "${cell[@]}" --rotation yes points.txt
refuses 2 'only with --targets' "${sum[@]}" --kernel rpy --target-radius 0.1 spheres.txt
refuses 2 'does not fit' se2p generate uniform --wall 0 --ceiling 1 --height 2

# The root twice is the mobility. A lone sphere's drift at the height 2 a is the slope of Swan and Brady's
# normal mobility, (4 / 3) (9 / 32 - 3 / 32 + 5 / 512) / a^2, if it is displaced along z.
spheres=(eval "${cell[@]}" --kernel rpy --wall 0 --tol 1e-10)
se2p "${spheres[@]}" --apply sqrt spheres.txt | rows | paste -d ' ' <(cut -d ' ' -f 1-4 spheres.txt) - >once.txt
gives '3.797724755880 3.937338186588 -0.214090358225' '' "${spheres[@]}" --apply sqrt once.txt
echo '0 0 2 1 0 0 1' | se2p eval --period 1000,1000 --kernel rpy --wall 0 --tol 1e-10 --apply drift - >drift.txt
agree drift.txt <(echo 0 0 0.263020833) 1e-4
refuses 1 'rpy' se2p eval "${cell[@]}" --apply sqrt points.txt
