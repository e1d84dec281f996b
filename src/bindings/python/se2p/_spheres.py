"""The solver for rigid spheres."""

from __future__ import annotations

import ctypes
import threading
import warnings
import weakref
from functools import partial
from typing import Callable, NoReturn

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import Doubles, as_doubles, as_points
from ._interrupt import cancel_on_interrupt
from ._library import AccuracyWarning, ArgumentError, Error, Status, decode, encode, library
from ._options import OptionValue, as_option


class Spheres:
    """Stokes flow around rigid spheres, in physical units: alone, a sphere has F = 6 pi mu a U.

    Args:
        period: (Lx, Ly), or (Lx, Ly, Lz).
        tol: the relative residual at which the iteration stops, from 1e-12 to 1e-2.
        **options: viscosity, points, rule, coarse, max_iterations, sum_tol, and those of a
            `Plan`, such as wall=0.0, ceiling and skew.

    A motion is a row (ux, uy, uz, wx, wy, wz), and a load a row (fx, fy, fz, tx, ty, tz); where one
    is given, the last three columns may be left out. `spheres[name]` reads a quantity, such as
    "iterations". Calls release the GIL, and those of several threads take turns.

    >>> spheres = Spheres((80, 80), wall=0.0).place([[0, 0, 1.09]], 1.0)
    >>> round(float(spheres.mobility([[0, 0, -1]])[0, 2]), 4)
    -0.0042
    """

    def __init__(self, period: ArrayLike, tol: float = 1e-6, **options: OptionValue) -> None:
        lengths = as_doubles("period", period)
        self._lock = threading.RLock()
        self._pointer = ctypes.c_void_p()
        library.se2p_spheres_create(self._pointer, lengths.size, lengths.ctypes.data, float(tol))
        self._destroy = weakref.finalize(self, library.se2p_spheres_destroy, self._pointer)
        self._destroy.atexit = False  # another thread may then still be inside the library
        self.set_options(**options)

    def set_options(self, **options: OptionValue) -> Spheres:
        """Sets options by name; None restores a default. Place the spheres again afterwards."""
        for name, given in options.items():
            value = as_option(name, given)
            is_text = isinstance(value, bytes)
            setter = library.se2p_spheres_set_text if is_text else library.se2p_spheres_set_number
            self._call(setter, encode(name), value)
        return self

    def set_background(self, **parts: ArrayLike) -> Spheres:
        """Sets parts of the background flow, which add up, and keeps those that are not named.

        uniform=(ux, uy, uz) is a velocity, and shear=(dux/dz, duy/dz) vanishes on the wall, or else
        at z = 0. Between a wall and a ceiling, poiseuille=(ux, uy) is the velocity midway.
        Components that are left out at the end are 0.
        """
        for kind, given in parts.items():
            components = as_doubles(kind, given).ravel()
            if not 1 <= components.size <= 3:
                raise ArgumentError(f"{kind} must have 1 to 3 components, not {components.size}")
            value = np.pad(components, (0, 3 - components.size))
            self._call(library.se2p_spheres_set_background, encode(kind), value.ctypes.data)
        return self

    def place(self, centres: ArrayLike, radii: ArrayLike) -> Spheres:
        """Copies the centres, shape (n, 3), and n radii or one for all. Call it when they move."""
        x, a = as_points("centres", centres), as_doubles("radii", radii)
        if a.shape not in ((), (1,), (len(x),)):
            raise ArgumentError(f"radii has shape {a.shape}, but there are {len(x)} centres")
        a = np.full(len(x), a)
        with self._lock:
            self._work(library.se2p_spheres_place, len(x), x.ctypes.data, a.ctypes.data)
            message = self.warning
        if message:
            warnings.warn(message, AccuracyWarning, stacklevel=2)
        return self

    def resistance(self, motion: ArrayLike) -> Doubles:
        """The loads, shape (n, 6), that give the spheres these motions."""
        return self._solve(library.se2p_spheres_resistance, "motion", motion)

    def mobility(self, load: ArrayLike) -> Doubles:
        """The motions, shape (n, 6), that these loads give the spheres."""
        return self._solve(library.se2p_spheres_mobility, "load", load)

    def stresslets(self) -> Doubles:
        """Each sphere's stresslet in the latest solution, shape (n, 3, 3)."""
        with self._lock:
            result = np.empty((int(self["spheres"]), 3, 3))
            self._call(library.se2p_spheres_stresslets, result.ctypes.data)
        return result

    def flow(self, targets: ArrayLike) -> Doubles:
        """The velocity of the latest solution at the targets, shape (m, 3)."""
        x = as_points("targets", targets)
        u = np.empty_like(x)
        self._work(library.se2p_spheres_flow, len(x), x.ctypes.data, u.ctypes.data)
        return u

    def __getitem__(self, name: str) -> float:
        value = ctypes.c_double()
        self._call(library.se2p_spheres_get_number, encode(name), value)
        return value.value

    @property
    def warning(self) -> str | None:
        """Why the results for the placed spheres may be inaccurate, or None."""
        with self._lock:
            return decode(library.se2p_spheres_warning(self._open_handle())) or None

    def close(self) -> None:
        """Frees the memory now rather than when the object is collected."""
        with self._lock:
            self._destroy()

    def __enter__(self) -> Spheres:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def __reduce__(self) -> NoReturn:
        raise TypeError("Spheres cannot be copied or pickled: make another")

    def _open_handle(self) -> ctypes.c_void_p:
        if self._destroy.alive:
            return self._pointer
        closed = Error("the spheres are closed")
        closed.status = Status.STATE
        raise closed

    def _call(self, function: Callable[..., int], *arguments: object) -> None:
        with self._lock:
            function(self._open_handle(), *arguments)

    def _work(self, function: Callable[..., int], *arguments: object) -> None:
        """A call that Ctrl-C cancels. It starts again if the signal's handler raises nothing."""
        with self._lock:
            cancel = partial(library.se2p_spheres_cancel, self._open_handle())
            while True:
                try:
                    with cancel_on_interrupt(cancel):
                        return self._call(function, *arguments)
                except Error as error:
                    if error.status != Status.CANCELLED:
                        raise

    def _solve(self, function: Callable[..., int], name: str, values: ArrayLike) -> Doubles:
        rows = np.atleast_2d(as_doubles(name, values))
        with self._lock:
            count = int(self["spheres"])
            given, found = np.zeros((count, 6)), np.empty((count, 6))
            if rows.shape in ((count, 3), (count, 6)):
                given[:, : rows.shape[1]] = rows
            elif count > 0 or rows.size > 0:
                raise ArgumentError(
                    f"{name} has shape {rows.shape}, but these spheres need ({count}, 6) "
                    f"or ({count}, 3)"
                )
            self._work(function, given.ctypes.data, found.ctypes.data)
        return found
