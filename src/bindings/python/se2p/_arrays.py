"""Turns whatever the caller has into the C arrays that the library reads."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._library import ArgumentError

Doubles = NDArray[np.float64]


def as_array(name: str, values: ArrayLike) -> NDArray[Any]:
    if np.ma.is_masked(values):  # type: ignore[no-untyped-call]
        raise ArgumentError(f"{name} has masked entries")
    try:
        return np.asarray(values)
    except ValueError as error:
        raise ArgumentError(f"{name} is not an array: {error}") from None


def as_doubles(name: str, values: ArrayLike) -> Doubles:
    """Contiguous, aligned, native doubles; a copy only if `values` is something else."""
    array = as_array(name, values)
    if array.dtype.kind == "c":
        raise ArgumentError(f"{name} must be real, not complex")
    try:
        return np.require(array, np.float64, ["C", "A"])
    except (TypeError, ValueError) as error:
        raise ArgumentError(f"{name} is not an array of numbers: {error}") from None


def as_rows(name: str, values: ArrayLike, width: int) -> Doubles:
    """The same, reading a flat array as rows one after another."""
    array = as_doubles(name, values)
    return array.reshape(-1, width) if array.ndim == 1 and array.size % width == 0 else array


def as_points(name: str, values: ArrayLike) -> Doubles:
    array = as_rows(name, values, 3)
    if array.shape[1:] != (3,):
        raise ArgumentError(
            f"{name} has shape {array.shape}, but must have shape (n, 3) or (3 n,)")
    return array
