"""Takes the rows of a result apart into its outputs."""

from __future__ import annotations

import math
from typing import Any, Sequence

from numpy.typing import ArrayLike, NDArray

from ._arrays import as_array
from ._library import ArgumentError

# In the order of their columns.
SHAPES: dict[str, tuple[int, ...]] = {
    "velocity": (3,), "pressure": (), "gradient": (3, 3), "vorticity": (3,), "spin": (3,)}


def split(result: ArrayLike, outputs: str | Sequence[str]) -> dict[str, NDArray[Any]]:
    """The outputs in a result, by name, as views of it.

    Args:
        result: from `stokeslet` or `Plan.apply`, shape (..., n, columns).
        outputs: the option "outputs" of that sum, in any order; "velocity,spin" with rotation.

    Returns:
        Those of velocity (..., n, 3), pressure (..., n), gradient (..., n, 3, 3), vorticity and
        spin (..., n, 3) that it names. gradient[..., i, j] is du_i/dx_j.
    """
    rows = as_array("result", result)
    names = outputs.split(",") if isinstance(outputs, str) else list(outputs)
    for name in names:
        if name not in SHAPES:
            raise ArgumentError(f"there is no output {name!r}; use {', '.join(SHAPES)}")
    widths = {name: math.prod(shape) for name, shape in SHAPES.items() if name in names}
    if rows.shape[-1:] != (sum(widths.values()),):
        raise ArgumentError(f"result has shape {rows.shape}, but these outputs have "
                            f"{sum(widths.values())} columns")
    parts, first = {}, 0
    for name, width in widths.items():
        parts[name] = rows[..., first:first + width].reshape(rows.shape[:-1] + SHAPES[name])
        first += width
    return parts
