#!/bin/bash
# The help, the man page and the completion cover every command and flag, and the examples run.
# shellcheck source=tests/cli/helpers.bash
source "$SE2P_SOURCE_DIR/tests/cli/helpers.bash"
page=$(sed 's/\\-/-/g' "$SE2P_SOURCE_DIR/src/cli/se2p.1")
mapfile -t commands < <(se2p --help | sed -n '/^Commands:/,/^$/s/^  \([a-z]*\) .*/\1/p')
[ "${#commands[@]}" -ge 7 ]

for command in "${commands[@]}"; do
    se2p "$command" --help >help.txt
    grep -q "^\.SS $command\$" <<<"$page" || fail "the man page lacks $command"
    awk 'length > 80 { exit 1 }' help.txt || fail "the help of $command is wider than 80 columns"
    while read -r flag; do
        grep -qE -- "$flag([^-a-z]|\$)" <<<"$page" || fail "the man page lacks $flag"
    done < <(sed -n 's/^  \(-., \)\{0,1\}\(--[-a-z]*\).*/\2/p' help.txt)
    sed '1,/^Example:/d' help.txt >example.sh
    grep -q "se2p $command" example.sh || fail "$command has no example"
    [ -n "${SE2P_TEST_QUICK:-}" ] || bash -e example.sh >/dev/null || fail "the example of $command"
done

# shellcheck source=src/cli/se2p.bash
source "$SE2P_SOURCE_DIR/src/cli/se2p.bash"
# completes EXPECTED WORD...: what the last word is completed to.
completes() {
    COMP_WORDS=(se2p "${@:2}")
    COMP_CWORD=$(($# - 1))
    _se2p
    [ "${COMPREPLY[*]}" = "$1" ] || fail "se2p ${*:2} completes to '${COMPREPLY[*]}'"
}
completes eval ev
completes --oversampling eval --over
completes 'prolate paper' tune --method p
completes 'rotlet rpy' eval --kernel = r
completes pressure eval --outputs p
completes velocity,vorticity reference --outputs velocity,v
completes stokeslet,stresslet generate --kernel stokeslet,s
completes 'cube100k cube1m' generate cube
completes slab100k bench --generate sl
completes '' eval --period 1,1 po
