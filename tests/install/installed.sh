#!/bin/bash
# `make installcheck`: uses the installed copy as the manual says, from every language.
# shellcheck source=tests/scratch.bash
. "$SE2P_SOURCE_DIR/tests/scratch.bash"
# shellcheck source=tests/mpi/launch.bash
. "$SE2P_SOURCE_DIR/tests/mpi/launch.bash"

unset LD_LIBRARY_PATH PYTHONPATH SE2P_LIBRARY
export PKG_CONFIG_PATH=$LIBDIR/pkgconfig${PKG_CONFIG_PATH:+:$PKG_CONFIG_PATH}
read -ra cflags < <(pkg-config --cflags se2p)
read -ra libs < <(pkg-config --libs se2p)
# With only the static library installed, its dependencies have to be named.
[ -e "$LIBDIR/libse2p.so" ] || read -ra libs < <(pkg-config --static --libs se2p)
libs+=(-lm)
static=()
[ -e "$LIBDIR/libse2p.so" ] || static=(--static)
! has_mpi || read -ra mpi_flags < <(pkg-config "${static[@]}" --cflags --libs se2p-mpi)
strict=(-Wall -Wextra -pedantic -Werror)

# Each runs one file, or passes over it if configure did not find the language.
run_c() {
    if grep -q se2p_mpi "$1"; then
        run_c_on_mpi "$1"
    elif grep -q 'main(' "$1"; then
        $CC -std=c99 "${strict[@]}" "${cflags[@]}" "$1" "${libs[@]}" -o program
        ./program
    else
        # Declarations quoted in the manual must agree with the header.
        $CC -std=c11 "${strict[@]}" "${cflags[@]}" -include se2p.h -fsyntax-only "$1"
    fi
}
run_f90() {
    [ -n "$FORTRAN" ] || return 0
    if grep -q se2p_mpi "$1"; then
        run_f90_on_mpi "$1"
        return
    fi
    $FORTRAN "$(pkg-config --variable=fortran_module se2p)" \
        "$(pkg-config --variable=fortran_solver_module se2p)" "$1" "${libs[@]}" -o program
    ./program
}
run_py() {
    if grep -q mpi4py "$1"; then
        ! has_mpi4py || on 2 environment/bin/python -W error::UserWarning "$1"
        return
    fi
    [ -z "$PYTHON" ] || environment/bin/python -W error::UserWarning "$1"
}
run_m() {
    [ -z "$OCTAVE" ] ||
        $OCTAVE --norc --no-history --path "$(pkg-config --variable=matlabdir se2p)" "$1"
}

run_c_on_mpi() {
    has_mpi || return 0
    $CC -std=c99 "${strict[@]}" "$1" "${mpi_flags[@]}" -o program
    on 2 ./program
}
run_f90_on_mpi() {
    has_mpifort || return 0
    mpifort "$(pkg-config --variable=fortran_module se2p)" \
        "$(pkg-config --variable=fortran_module se2p-mpi)" "$1" "${mpi_flags[@]}" -o program
    on 2 ./program
}

install_python_package() {
    # pip builds in the source folder, which may be read-only.
    cp -R "$SE2P_SOURCE_DIR/src/bindings/python" package
    chmod -R u+w package
    $PYTHON -m venv --system-site-packages --without-pip environment
    environment/bin/python -m pip install --quiet --no-index --no-build-isolation ./package
    rm -r package
    environment/bin/python -c 'import se2p; print("se2p", se2p.__version__, "in", se2p.__path__[0])'
}

# Writes each fenced block of a known language to samples/PAGE-LINE.EXTENSION.
extract_samples() {
    mkdir samples
    awk 'BEGIN { ending["```c"] = "c"; ending["```python"] = "py"
                 ending["```fortran"] = "f90"; ending["```octave"] = "m" }
         /^```/ { page = FILENAME; gsub(/.*\/|\.md$/, "", page); gsub(/-/, "_", page)
                  file = $0 in ending ? "samples/" page "_" FNR "." ending[$0] : ""; next }
         file { print >file }' "$@"
}

echo "== the main job"
"$BINDIR/se2p" generate uniform --count 100000 --period 1,1 -o points.txt
"$BINDIR/se2p" eval --period 1,1 --tol 1e-9 points.txt >velocities.txt
[ "$(grep -cv '^#' velocities.txt)" -eq 100000 ]
"$BINDIR/se2p" verify --period 1,1 --tol 1e-9 points.txt
ls "$MANDIR/man1/se2p.1" "$DATADIR/bash-completion/completions/se2p"
if has_mpi; then
    on 2 "$BINDIR/se2p-mpi" bench --generate uniform --repeat 1 | grep -x 'ranks  *2'
    ls "$MANDIR/man1/se2p-mpi.1"
fi

example=$SE2P_SOURCE_DIR/examples/lattices.c
if command -v c++ >/dev/null; then
    echo "== C++"
    c++ -x c++ "${strict[@]}" "${cflags[@]}" "$example" "${libs[@]}" -o program
    ./program
fi
if [ -e "$LIBDIR/libse2p.a" ]; then
    echo "== the static library"
    read -ra dependencies < <(pkg-config --static --libs se2p | sed 's/-lse2p//')
    $CC "${cflags[@]}" "$example" "$LIBDIR/libse2p.a" "${dependencies[@]}" -o program
    ./program
fi

[ -z "$PYTHON" ] || install_python_package
extract_samples "$SE2P_SOURCE_DIR"/README.md "$SE2P_SOURCE_DIR"/docs/*.md
for file in "$SE2P_SOURCE_DIR"/examples/* samples/*; do
    echo "== ${file#"$SE2P_SOURCE_DIR/"}"
    "run_${file##*.}" "$file"
done
echo "The installed copy works."
