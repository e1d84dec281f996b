#!/bin/bash
# `se2p solve` as a user runs it.
# shellcheck source=tests/scratch.bash
source "$SE2P_SOURCE_DIR/tests/scratch.bash"
se2p=$SE2P_BUILD_DIR/se2p
trap 'echo "failed at line $LINENO" >&2' ERR

# holds FILE CONDITION: the file has rows, and each satisfies the awk condition.
holds() {
    LC_ALL=C awk "function near(a, b, tol) { return (a - b)^2 <= tol^2 }
        !/^#/ && NF { rows++; if (!($2)) { print \"wrong row: \" \$0; bad = 1 } }
        END { exit bad || !rows }" "$1"
}

# refuses STATUS WORDS ARGUMENT...
refuses() {
    local expected=$1 words=$2 status=0
    shift 2
    "$se2p" solve "$@" >out 2>err || status=$?
    if [ "$status" != "$expected" ] || ! grep -qF -- "$words" err || [ -s out ]; then
        echo "solve $*: status $status, and: $(cat err)" >&2
        exit 1
    fi
}

# Zick and Homsy's K = 4.292 at the volume fraction 0.125, with the residual shown on the way.
echo '0 0 0 0.310175 0 0 1' >array
"$se2p" solve --period 1,1,1 --given velocity --viscosity 2 array >forces 2>log
holds forces "NF == 6 && near(\$3 / (6 * 3.14159265 * 2 * 0.310175), 4.292, 0.002)"
grep -q '^# fx fy fz tx ty tz$' forces
grep -q 'iteration 2: residual' log

# Brenner's series gives 0.4704697 at two radii above a wall; the header decides the order of the columns.
printf 'Radius,X,Y,Z,Fz,Fx,Fy\r\n1,0,0,5,18.84955592,0,0\r\n' >wall.csv
"$se2p" solve --period 1000,1000 --wall 3 --given force --quiet wall.csv >motion 2>log
holds motion "near(\$3, 0.4704697, 1e-6) && near(\$1, 0, 1e-6)"
[ ! -s log ]

# A plane: both files hold the same flow, which is rigid in the sphere and zero on the wall.
small=(--period "1,1" --points 42 --quiet --given velocity)
echo '0.5 0.5 0.5 0.2 1 0 0 0 2 0' >one
"$se2p" solve "${small[@]}" --wall 0 one -o forces --flow-vtk flow.vtk --flow-table flow \
    --flow-plane y=0.5 --flow-box 0,1,0,1,0,1 --flow-grid 5,9,11
holds flow "\$2 == 0.5 && (\$3 > 0 || near(\$4, 0, 1e-5))"
holds flow "\$1 != 0.5 || !near(\$3, 0.5, 0.21) || near(\$4, 1 + 2 * (\$3 - 0.5), 1e-12)"
[ "$(grep -c '^$' flow)" = 10 ]
grep -qx 'DIMENSIONS 5 1 11' flow.vtk
grep -qx 'POINT_DATA 55' flow.vtk
grep '^SPACING' flow.vtk >spacing
holds spacing "\$2 == 0.25 && near(\$4, 0.1, 1e-15)"
cmp <(tail -n 55 flow.vtk) <(grep '^[^#]' flow | cut -d ' ' -f 4-)

# A grid in the default box, and listed targets.
"$se2p" solve "${small[@]}" one -o forces --flow-table flow --flow-grid 2,3,2
holds flow "near(\$3, -0.2, 1e-12) || near(\$3, 1.2, 1e-12)"
[ "$(grep -c '^$' flow)" = 6 ]
echo '2.5 0.5 0.6' | "$se2p" solve "${small[@]}" one -o forces --flow-table flow --targets -
holds flow "near(\$4, 1.2, 1e-12)"

printf '# two spheres\n0.1 0 0 0.1 0 0 1\n\n0.95 0 0 0.1 0 0 1\n' >overlap
refuses 1 'overlap:2' "${small[@]}" overlap
refuses 1 'overlap:4' "${small[@]}" overlap
refuses 1 'one:1' "${small[@]}" --wall 0.4 one
refuses 1 'wall.csv:1' "${small[@]}" wall.csv
refuses 2 '--given' --period 1,1 one
refuses 2 '12, 42, 162' "${small[@]}" --points 50 one
refuses 2 'y=0.5' "${small[@]}" --flow-table flow --flow-plane w=1 one
refuses 2 'needs --flow-vtk' "${small[@]}" --flow-plane y=1 one
refuses 2 'whole numbers' "${small[@]}" --flow-table flow --flow-grid 9999,9999,9999 one
refuses 2 'cannot both' "${small[@]}" --flow-table new --flow-vtk ./new one
refuses 2 'cannot both' "${small[@]}" --flow-table - one
[ ! -e new ]

# Brenner's series at a gap of 0.09 radii.
echo '0 0 1.09 1 0 0 -1' | "$se2p" solve --period 80,80 --wall 0 --given force --quiet - >motion 2>log
holds motion "near(\$3, -0.0042141, 1e-5)"
[ ! -s log ]

# A free sphere follows a background flow, and has Einstein's stresslet.
echo '0 0 5 1 0 0 0' >free
"$se2p" solve --period 500,500 --given force --quiet --shear-flow 2 --uniform-flow 0,3,0 --stresslet free >motion
grep -q '^# ux uy uz wx wy wz sxx sxy sxz syx syy syz szx szy szz$' motion
grep -q -- '--uniform-flow 0,3,0 --shear-flow 2' motion
holds motion "near(\$1, 10, 1e-5) && near(\$2, 3, 1e-5) && near(\$5, 1, 1e-5) && near(\$9, 20.94395, 1e-4)"
refuses 1 'use a shear flow' --period 500,500 --given force --wall 0 --uniform-flow 1,0,0 free
refuses 2 '--shear-flow' --period 500,500 --given force --shear-flow 1,2,3 free

# In a skewed channel it lags by Faxen's term, and the default box spans the walls.
channel=(--period '60,60' --given force --quiet --points 42 --wall -5.1 --ceiling 15.1 --skew 20)
"$se2p" solve "${channel[@]}" --poiseuille-flow 0,3 free --flow-table flow --flow-grid 1,1,2 >motion
grep -q -- '--ceiling 15.1 .*--poiseuille-flow 0,3' motion
holds motion "near(\$2, 3 - 1 / 10.1^2, 1e-4)"
holds flow "near((\$3 - 5)^2, 10.1^2, 1e-9) && near(\$5, 0, 1e-6)"
refuses 1 'use a poiseuille flow' "${channel[@]}" --shear-flow 1 free
refuses 2 'over the ceiling' "${channel[@]}" --flow-table flow --flow-plane z=16 free
refuses 2 'kernel rpy' "${channel[@]}" --radius 1 free

# The punctured rule warns of a narrow gap, and a failed solve leaves the old files.
"$se2p" solve "${small[@]}" --rule punctured --wall 0.25 one >forces 2>log
grep -q 'warning: the gap from sphere 0 to the wall is 0.25 radii' log
echo old | tee forces >flow
refuses 1 'after 1 iteration' "${small[@]}" --max-iterations 1 one -o forces --flow-table flow
[ "$(cat forces flow)" = $'old\nold' ]

# The example in the help works.
"$se2p" solve --help | sed -n '/^ *echo /,/flow.vtk/p' >example
PATH=$SE2P_BUILD_DIR:$PATH bash -e example >motion 2>log
holds motion "\$3 < 0"
grep -qx 'DIMENSIONS 101 1 101' flow.vtk
