#!/bin/bash
# The shared library exports the listed symbols, which are those of se2p.h, and no others.
# shellcheck source=tests/scratch.bash
. "$SE2P_SOURCE_DIR/tests/scratch.bash"

library=$SE2P_BUILD_DIR/.libs/libse2p.so
if [ ! -e "$library" ]; then
    echo "no ELF shared library in this build"
    exit 77
fi
export LC_ALL=C
nm --dynamic --defined-only "$library" | awk '{print $NF}' | sort >exported
cat "$SE2P_SOURCE_DIR"/src/{se2p,support/network}.h | tr '\n' ' ' | grep -o 'SE2P_API [^(;#]*se2p_[a-z0-9_]*(' |
    sed 's/.*\(se2p_[a-z0-9_]*\)($/\1/' | sort >declared
for found in exported declared; do
    if ! diff -u "$SE2P_SOURCE_DIR/tests/install/exported-symbols.txt" $found; then
        echo "The interface changed. If that is meant, update exported-symbols.txt," \
            "docs/api.md and LIBRARY_VERSION in configure.ac."
        exit 1
    fi
done
while read -r symbol; do
    if ! grep -qrw "$symbol" "$SE2P_SOURCE_DIR/docs"; then
        echo "$symbol is not in the manual"
        exit 1
    fi
done <exported

# The same for libse2p_mpi, which alone may need MPI.
if readelf --dynamic "$library" "$SE2P_BUILD_DIR/se2p" | grep 'NEEDED.*libmpi'; then
    echo "the serial library or program links MPI"
    exit 1
fi
library=$SE2P_BUILD_DIR/.libs/libse2p_mpi.so
[ -e "$library" ] || exit 0
nm --dynamic --defined-only "$library" | awk '{print $NF}' | sort >exported
grep -o 'se2p_mpi_[a-z_]*(' "$SE2P_SOURCE_DIR/src/mpi/se2p_mpi.h" | tr -d '(' | sort >declared
for found in exported declared; do
    printf '%s\n' se2p_mpi_plan_create{,_fortran} | diff -u - $found
done
