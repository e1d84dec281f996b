"""Loads libse2p and declares its functions. ctypes releases the GIL during every call."""

from __future__ import annotations

import ctypes
import enum
import functools
import itertools
import os
import sys
from ctypes import POINTER, c_char_p, c_double, c_int, c_size_t, c_void_p
from pathlib import Path
from typing import Any, Callable


class Status(enum.IntEnum):
    """The kinds of failure, as in se2p.h."""

    ARGUMENT = 1
    STATE = 2
    MEMORY = 3
    UNSUPPORTED = 4
    CONVERGENCE = 5
    FILE = 6
    CANCELLED = 7


class Error(Exception):
    """A failed call. str() is the library's message, and `status` compares with `Status`.

    Bad arguments are also ValueErrors, and a lack of memory is also a MemoryError.
    """

    status: int = Status.ARGUMENT


class ArgumentError(Error, ValueError):
    """A bad value, name or shape."""


class OutOfMemoryError(Error, MemoryError):
    """Over the memory limit, or an allocation failed."""


class AccuracyWarning(UserWarning):
    """The tolerance may be missed. The message gives the estimated error."""


def _load(stem: str, variable: str) -> ctypes.CDLL:
    name = f"{stem}.0.dylib" if sys.platform == "darwin" else f"{stem}.so.0"
    record = Path(__file__).with_name("library_folder.txt")
    # A package that has no record holds the library itself.
    folder = Path(record.read_text(encoding="utf-8")) if record.exists() else record.parent
    if os.environ.get("SE2P_LIBRARY"):
        folder = Path(os.environ["SE2P_LIBRARY"]).resolve().parent
    if (folder / name).exists():
        name = str(folder / name)
    try:
        return ctypes.CDLL(os.environ.get(variable) or name)
    except OSError as error:
        raise ImportError(
            f"cannot load {stem} ({error}). Install the library and then this package again, "
            f"or set {variable} to the library's file."
        ) from None


def error_of(status: int, message: str) -> Error:
    kinds: dict[int, type[Error]] = {
        Status.ARGUMENT: ArgumentError,
        Status.MEMORY: OutOfMemoryError,
    }
    error = kinds.get(status, Error)(message)
    error.status = status
    return error


def _raise_on_failure(status: int, *_: Any) -> int:
    if status != 0:
        raise error_of(status, decode(library.se2p_last_error()))
    return status


def _declare(name: str, result: Any, *arguments: Any) -> None:
    function = getattr(library, "se2p_" + name)
    function.restype = result
    function.argtypes = arguments
    if result is c_int:
        function.errcheck = _raise_on_failure


library = _load("libse2p", "SE2P_LIBRARY")
_declare("version", c_char_p)
_declare("last_error", c_char_p)
_declare("option_name", c_char_p, c_size_t)
_declare("quantity_name", c_char_p, c_size_t)
_declare("plan_create", c_int, POINTER(c_void_p), c_size_t, c_void_p, c_double)
_declare("plan_destroy", None, c_void_p)
_declare("plan_cancel", None, c_void_p)
_declare("plan_set_text", c_int, c_void_p, c_char_p, c_char_p)
_declare("plan_set_number", c_int, c_void_p, c_char_p, c_double)
_declare("plan_set_radii", c_int, c_void_p, c_size_t, c_void_p, c_size_t, c_void_p)
_declare("plan_set_points", c_int, c_void_p, c_size_t, c_void_p)
_declare("plan_set_sources_and_targets", c_int, c_void_p, c_size_t, c_void_p, c_size_t, c_void_p)
_declare("plan_apply_many", c_int, c_void_p, c_size_t, c_void_p, c_void_p)
_declare("plan_apply_sqrt", c_int, c_void_p, c_void_p, c_void_p)
_declare("plan_drift", c_int, c_void_p, c_void_p, c_void_p)
_declare("plan_get_number", c_int, c_void_p, c_char_p, POINTER(c_double))
_declare("plan_get_text", c_int, c_void_p, c_char_p, POINTER(c_char_p))
_declare("plan_warning", c_char_p, c_void_p)
_declare("spheres_create", c_int, POINTER(c_void_p), c_size_t, c_void_p, c_double)
_declare("spheres_destroy", None, c_void_p)
_declare("spheres_cancel", None, c_void_p)
_declare("spheres_set_text", c_int, c_void_p, c_char_p, c_char_p)
_declare("spheres_set_number", c_int, c_void_p, c_char_p, c_double)
_declare("spheres_set_background", c_int, c_void_p, c_char_p, c_void_p)
_declare("spheres_place", c_int, c_void_p, c_size_t, c_void_p, c_void_p)
_declare("spheres_resistance", c_int, c_void_p, c_void_p, c_void_p)
_declare("spheres_mobility", c_int, c_void_p, c_void_p, c_void_p)
_declare("spheres_stresslets", c_int, c_void_p, c_void_p)
_declare("spheres_flow", c_int, c_void_p, c_size_t, c_void_p, c_void_p)
_declare("spheres_get_number", c_int, c_void_p, c_char_p, POINTER(c_double))
_declare("spheres_warning", c_char_p, c_void_p)


@functools.lru_cache(maxsize=None)
def load_mpi() -> ctypes.CDLL:
    """libse2p_mpi, which only a plan with a communicator needs."""
    loaded = _load("libse2p_mpi", "SE2P_MPI_LIBRARY")
    create: Any = loaded.se2p_mpi_plan_create_fortran
    create.argtypes = POINTER(c_void_p), c_int, c_size_t, c_void_p, c_double
    create.errcheck = _raise_on_failure
    return loaded


def encode(text: str | os.PathLike[str]) -> bytes:
    encoded = os.fsencode(text)
    if b"\0" in encoded:
        raise ArgumentError(f"{text!r} has a null character")
    return encoded


def decode(text: bytes | None) -> str:
    return (text or b"").decode(errors="replace")


def _names(name_at: Callable[[int], bytes | None]) -> list[str]:
    return [decode(name) for name in itertools.takewhile(bool, map(name_at, itertools.count()))]


def version() -> str:
    """The release of the loaded library."""
    return decode(library.se2p_version())


def option_names() -> list[str]:
    """The keywords that `stokeslet`, `Plan` and `Plan.set_options` pass to the library."""
    return _names(library.se2p_option_name)


def quantity_names() -> list[str]:
    """The names that `plan[name]` can read."""
    return _names(library.se2p_quantity_name)
