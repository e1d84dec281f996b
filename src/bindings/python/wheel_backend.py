"""The build backend (PEP 517) behind `pip install` on the repository's root.

It builds the library and the program with Autotools, and packs them with the Python package. It
needs only the standard library, so pip has nothing to download for the build.
"""

from __future__ import annotations

import base64
import hashlib
import os
import re
import shlex
import shutil
import subprocess
import sys
import sysconfig
import tarfile
import tempfile
import zipfile
from pathlib import Path
from typing import NoReturn

PACKAGE = Path(__file__).resolve().parent / "se2p"
ROOT = PACKAGE.parents[3]
LIBRARY = "libse2p.0.dylib" if sys.platform == "darwin" else "libse2p.so.0"
OPTIONAL_PARTS = ("criterion", "gnuplot", "tex", "python", "fortran", "octave", "mpi")
PACKAGES = """\
On Debian or Ubuntu, this installs all that the build needs:
  sudo apt-get install gcc libc6-dev make autoconf automake libtool pkgconf \\
      libfftw3-dev libgsl-dev libmpfr-dev
Elsewhere, install their equivalents."""


def _refuse(cause: str) -> NoReturn:
    raise SystemExit(f"se2p cannot be built: {cause}\n{PACKAGES}")


def _release() -> str:
    """se2p-VERSION."""
    found = re.search(r"AC_INIT\(\[se2p\], \[(.*?)\]", (ROOT / "configure.ac").read_text("utf-8"))
    assert found
    return f"se2p-{found[1]}"


def _metadata() -> bytes:
    return f"""\
Metadata-Version: 2.1
Name: se2p
Version: {_release().partition("-")[2]}
Summary: Fast sums of doubly and triply periodic Stokes flow
License: GPL-3.0-or-later
Requires-Python: >=3.9
Requires-Dist: numpy>=1.21
Provides-Extra: scipy
Requires-Dist: scipy; extra == "scipy"
""".encode()


def _require_tools(from_checkout: bool) -> None:
    compiler = shlex.split(os.environ.get("CC", ""))[:1] or ["gcc", "cc", "clang"]
    tools = {f"a C compiler ({compiler[0]})": compiler, "make": ["make"]}
    if from_checkout:
        tools.update(autoconf=["autoreconf"], automake=["automake"],
                     libtool=["libtoolize", "glibtoolize"], pkgconf=["pkg-config"])
    missing = [name for name, commands in tools.items() if not any(map(shutil.which, commands))]
    if missing:
        _refuse(f"it needs {', '.join(missing)}.")


def _run(folder: Path, *command: str) -> None:
    """Shows the command's errors only if it fails."""
    done = subprocess.run(command, cwd=folder, capture_output=True, errors="replace")
    if done.returncode != 0:
        _, from_configure, cause = done.stderr.rpartition("configure: error: ")
        if from_configure:
            _refuse(cause.strip())
        raise SystemExit(f"{done.stderr}se2p cannot be built: `{shlex.join(command)}` failed.")


def _configure(scratch: Path) -> Path:
    """Gives the build folder. The prefix is scratch."""
    from_checkout = not all((ROOT / name).exists() for name in ("configure", "Makefile.in"))
    _require_tools(from_checkout)
    if from_checkout:
        _run(ROOT, "autoreconf", "--install")
    # Automake refuses a source folder with a space in its path.
    (scratch / "source").symlink_to(ROOT)
    build = scratch / "build"
    build.mkdir()
    _run(build, "../source/configure", f"--prefix={scratch}", f"--libdir={scratch}/lib",
         "--disable-static", "--disable-dependency-tracking",
         f"CFLAGS={os.environ.get('CFLAGS', '-O2')}",
         *(f"--without-{part}" for part in OPTIONAL_PARTS))
    return build


def _digest(content: bytes) -> str:
    return base64.urlsafe_b64encode(hashlib.sha256(content).digest()).rstrip(b"=").decode()


def _write_wheel(folder: Path, files: dict[str, bytes]) -> str:
    """Follows the "Binary distribution format" of the Python Packaging User Guide."""
    # The library is loaded through ctypes, so the wheel suits every Python 3.
    tag = "py3-none-" + re.sub(r"[-.]", "_", sysconfig.get_platform())
    info = f"{_release()}.dist-info"
    files[f"{info}/COPYING"] = (ROOT / "COPYING").read_bytes()
    files[f"{info}/METADATA"] = _metadata()
    files[f"{info}/WHEEL"] = (
        f"Wheel-Version: 1.0\nGenerator: se2p\nRoot-Is-Purelib: false\nTag: {tag}\n".encode()
    )
    record = [f"{name},sha256={_digest(data)},{len(data)}\n" for name, data in files.items()]
    files[f"{info}/RECORD"] = "".join(record + [f"{info}/RECORD,,\n"]).encode()
    wheel = folder / f"{_release()}-{tag}.whl"
    with zipfile.ZipFile(wheel, "w") as archive:
        for name, data in files.items():
            entry = zipfile.ZipInfo(name)
            entry.external_attr = (0o100755 if "/scripts/" in name else 0o100644) << 16
            archive.writestr(entry, data, zipfile.ZIP_DEFLATED)
    return wheel.name


def prepare_metadata_for_build_wheel(
    metadata_directory: str, config_settings: object = None
) -> str:
    info = Path(metadata_directory, f"{_release()}.dist-info")
    info.mkdir()
    (info / "METADATA").write_bytes(_metadata())
    return info.name


def build_wheel(
    wheel_directory: str, config_settings: object = None, metadata_directory: object = None
) -> str:
    sources = [*sorted(PACKAGE.glob("*.py")), PACKAGE / "py.typed"]
    files = {f"se2p/{path.name}": path.read_bytes() for path in sources}
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        _run(_configure(scratch), "make", f"-j{os.cpu_count() or 1}", "install-exec")
        files[f"se2p/{LIBRARY}"] = (scratch / "lib" / LIBRARY).read_bytes()
        files[f"{_release()}.data/scripts/se2p"] = (scratch / "bin" / "se2p").read_bytes()
    return _write_wheel(Path(wheel_directory), files)


def build_sdist(sdist_directory: str, config_settings: object = None) -> str:
    """The tarball of `make dist`, with the metadata added."""
    sdist = Path(sdist_directory, f"{_release()}.tar.gz")
    with tempfile.TemporaryDirectory() as name, tarfile.open(sdist, "w:gz") as archive:
        build = _configure(Path(name))
        _run(build, "make", "distdir")
        (build / _release() / "PKG-INFO").write_bytes(_metadata())
        archive.add(build / _release(), _release())
    return sdist.name
