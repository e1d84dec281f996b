"""The Plan class, and the one-call sum on top of it."""

from __future__ import annotations

import ctypes
import threading
import warnings
import weakref
from contextlib import nullcontext
from functools import partial
from typing import TYPE_CHECKING, Any, Callable, NoReturn

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._arrays import as_array, as_doubles, as_points, as_rows
from ._interrupt import cancel_on_interrupt
from ._library import (AccuracyWarning, ArgumentError, Error, Status, decode, encode, error_of,
                       library)
from ._options import OptionValue, as_option
from ._ranks import Ranks
from ._sharing import SharedLock

if TYPE_CHECKING:
    from scipy.sparse.linalg import LinearOperator

# Watching for Ctrl-C takes a thread, which smaller work would notice and does not need.
LONG_SETUP_POINTS = 5000
LONG_APPLY_SECONDS = 0.02
APPLIES_PER_ROOT, APPLIES_PER_DRIFT = 50, 4  # generous guesses


class Plan:
    """A sum to apply many times: set the points, then apply it to any forces.

    Args:
        period: (Lx, Ly), or (Lx, Ly, Lz) for a sum that is periodic in z too.
        tol: the relative RMS error allowed, from 1e-13 to 1e-2.
        comm: an mpi4py communicator whose ranks share the plan. Each gives its own points, perhaps
            none, and gets their results. All calls that set or apply are then collective.
        **options: any of `option_names()`, such as kernel="rotlet", wall=0.0, applies=50 or
            outputs=("velocity", "pressure").

    `plan[name]` reads a parameter, an estimate or a stage time. Calls release the GIL. Threads
    may share a plan: setting its points or options, or closing it, waits for their applies.

    >>> plan = Plan((1, 1), tol=1e-10).set_points([[0, 0, 0]])
    >>> round(float(plan.apply([[0, 0, 1]])[0, 2]), 6)
    -3.900265
    """

    def __init__(
        self, period: ArrayLike, tol: float = 1e-9, *, comm: Any = None, **options: OptionValue
    ) -> None:
        self._ranks = Ranks(comm)
        with self._ranks.together():
            periods, tol = as_doubles("period", period), float(tol)
        self._pointer = ctypes.c_void_p()
        self._ranks.create_plan(self._pointer, periods, tol)
        self._destroy = weakref.finalize(self, library.se2p_plan_destroy, self._pointer)
        # At exit another thread may still be inside the library.
        self._destroy.atexit = False
        self._lock = SharedLock()
        self._alive = threading.RLock()  # for `cancel`, which must not wait for the other lock
        self._cancellations = 0
        self._reported = ""
        self._has_precision = False
        self.set_options(**options)

    def set_options(self, **options: OptionValue) -> Plan:
        """Sets options by name; None restores a default. Set the points again afterwards."""
        with self._lock.writing(), self._ranks.together():
            for name, value in options.items():
                self._set_option(name, value)
        return self

    def set_radii(self, radii: ArrayLike = (), target_radii: ArrayLike = ()) -> Plan:
        """For kernel="rpy": copies a radius for each source, and for each separate target.

        They hold for every later setting of the points, which must follow. A side that is left out
        takes the option "radius" or "target_radius".
        """
        arguments, arrays = [], []
        with self._ranks.together():
            for name, given in ("radii", radii), ("target_radii", target_radii):
                arrays.append(as_doubles(name, given))
                if arrays[-1].ndim != 1:
                    raise ArgumentError(f"{name} has shape {arrays[-1].shape}, but must be (n,)")
                arguments += [arrays[-1].size, arrays[-1].ctypes.data]
        with self._lock.writing():
            library.se2p_plan_set_radii(self._handle, *arguments)
        return self

    def set_points(self, x: ArrayLike, targets: ArrayLike | None = None) -> Plan:
        """Copies the sources x, shape (n, 3) or (3 n,), and the targets (by default the sources).

        Call it again when they move. Warns with AccuracyWarning if tol may be missed.
        """
        with self._lock.writing():
            self._set_points(x, targets)
        self._report_warning()
        return self

    def apply(self, f: ArrayLike) -> NDArray[Any]:
        """The velocities, shape (targets, 3), for strengths f of shape (sources, 3).

        The option "kernel" widens the rows of f: a stresslet's is (q, n), and several kernels stand
        side by side. The option "outputs" widens those of the result, which `split` takes apart.
        Leading axes of f are kept: shape (k, sources, 3) gives (k, targets, 3). The result is
        float64, or complex128 for complex f. A flat f of several rows gives a flat result.
        """
        with self._lock.reading():
            u = self._apply(f)
        self._report_warning()
        return u

    def apply_sqrt(self, w: ArrayLike) -> NDArray[Any]:
        """M^(1/2) w for kernel="rpy", in the shape of w: (n, 3), (n, 6) with rotation, or flat.

        This is the symmetric root of the matrix of `apply`, to the option "sqrt_tol". With two
        periods and no wall it is that of P M P, where P takes away the mean in x and y.
        """
        with self._lock.reading():
            u = self._thermal(library.se2p_plan_apply_sqrt, APPLIES_PER_ROOT, w)
        self._report_warning()
        return u

    def drift(self, w: ArrayLike) -> NDArray[Any]:
        """A sample whose mean is div M, for standard normal w of a shape as in `apply_sqrt`."""
        with self._lock.reading():
            u = self._thermal(library.se2p_plan_drift, APPLIES_PER_DRIFT, w)
        self._report_warning()
        return u

    def cancel(self) -> None:
        """Makes the calls that other threads are running raise Error, with Status.CANCELLED.

        After a cancelled `set_points`, as after one stopped by Ctrl-C, set the points again.
        """
        with self._alive:
            self._cancellations += 1
            if self._destroy.alive:
                library.se2p_plan_cancel(self._pointer)

    def linear_operator(self) -> LinearOperator:
        """`apply` as a SciPy operator on flattened arrays, for GMRES and its relatives.

        It follows the plan when the points move, as long as their counts stay the same. Unless
        the option "precision" has been chosen, this sets it to "double", so that a solver can
        converge to any residual.
        """
        if self._ranks.count > 1:
            raise error_of(Status.UNSUPPORTED, "linear_operator is not offered on several ranks: "
                           "SciPy's solvers would take each rank's rows for the whole")
        from scipy.sparse.linalg import LinearOperator

        with self._lock.writing():
            sources, targets, width, outputs = self._sizes()
            if not self._has_precision:
                self._set_option("precision", "double")

        def multiply(columns: NDArray[Any]) -> NDArray[Any]:
            f = np.asarray(columns).T
            u = self.apply(f.reshape(f.shape[:-1] + (sources, width)))
            return u.reshape(f.shape[:-1] + (outputs * targets,)).T

        shape = (outputs * targets, width * sources)
        return LinearOperator(shape, matvec=multiply, matmat=multiply, dtype=np.float64)

    def __getitem__(self, name: str) -> float | str:
        """One of `quantity_names()`: a float, or a string for those that are words."""
        text = ctypes.c_char_p()
        with self._lock.entry:
            library.se2p_plan_get_text(self._handle, encode(name), text)
            word = decode(text.value)
            try:
                return self._number(name)
            except Error:
                return word

    @property
    def warning(self) -> str | None:
        """Why the tolerance may be missed for the current points, or None."""
        with self._lock.entry:
            return decode(library.se2p_plan_warning(self._handle)) or None

    def close(self) -> None:
        """Frees the plan's memory now rather than when it is collected."""
        with self._lock.writing(), self._alive:
            self._destroy()

    def __enter__(self) -> Plan:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def __reduce__(self) -> NoReturn:
        raise TypeError("a Plan cannot be copied or pickled: make another")

    @property
    def _handle(self) -> ctypes.c_void_p:
        if not self._destroy.alive:
            raise error_of(Status.STATE, "the plan is closed")
        return self._pointer

    def _set_option(self, name: str, given: OptionValue) -> None:
        value = as_option(name, given)
        if isinstance(value, bytes):
            library.se2p_plan_set_text(self._handle, encode(name), value)
        else:
            library.se2p_plan_set_number(self._handle, encode(name), value)
        if name == "precision":
            self._has_precision = given not in (None, "auto")

    def _set_points(self, x: ArrayLike, targets: ArrayLike | None) -> None:
        with self._ranks.together():
            sources = as_points("x", x)
            others = None if targets is None else as_points("targets", targets)
        if others is None:
            long = len(sources) >= LONG_SETUP_POINTS
            self._run(long, library.se2p_plan_set_points, len(sources), sources.ctypes.data)
        else:
            long = len(sources) + len(others) >= LONG_SETUP_POINTS
            self._run(long, library.se2p_plan_set_sources_and_targets,
                      len(sources), sources.ctypes.data, len(others), others.ctypes.data)
        self._reported = ""

    def _apply(self, f: ArrayLike) -> NDArray[Any]:
        with self._ranks.together():
            given = as_array("f", f)
        if any(self._ranks.gather(given.dtype.kind == "c")):
            return np.asarray(self._apply(given.real) + 1j * self._apply(given.imag))
        sources, targets, width, outputs = self._sizes()
        with self._ranks.together():
            strengths = as_rows("f", given, width)
            if strengths.shape[-2:] != (sources, width):
                raise ArgumentError(
                    f"f has shape {strengths.shape}, but these points need ({sources}, {width})"
                )
            stack = strengths.shape[:-2]
            u = np.empty(stack + (targets, outputs))
        count = int(np.prod(stack))
        long = count * self._number("estimated_seconds") >= LONG_APPLY_SECONDS
        self._run(long, library.se2p_plan_apply_many, count, strengths.ctypes.data, u.ctypes.data)
        return u.ravel() if given.ndim == 1 and sources > 1 else u

    def _thermal(self, function: Callable[..., int], applies: int, w: ArrayLike) -> NDArray[Any]:
        sources, _, width, _ = self._sizes()
        with self._ranks.together():
            given = as_doubles("w", w)
            if given.shape not in ((sources, width), (sources * width,)):
                raise ArgumentError(
                    f"w has shape {given.shape}, but these points need ({sources}, {width})"
                )
            u = np.empty_like(given)
        long = applies * self._number("estimated_seconds") >= LONG_APPLY_SECONDS
        self._run(long, function, given.ctypes.data, u.ctypes.data)
        return u

    def _run(self, long: bool, function: Callable[..., int], *arguments: int) -> None:
        """Ctrl-C cancels every call on the plan. Those that it does not end with an exception,
        in other threads or under a handler that returns, start again, unless other ranks wait."""
        handle, cancellations = self._handle, self._cancellations
        while True:
            watch = cancel_on_interrupt(partial(library.se2p_plan_cancel, handle))
            try:
                with watch if long else nullcontext():
                    function(handle, *arguments)
                return
            except Error as error:
                interrupted = cancellations == self._cancellations and self._ranks.count == 1
                if error.status != Status.CANCELLED or not interrupted:
                    raise

    def _number(self, name: str) -> float:
        value = ctypes.c_double()
        library.se2p_plan_get_number(self._handle, encode(name), value)
        return value.value

    def _sizes(self) -> list[int]:
        # An apply to no arrays does nothing, but says why if the plan is not ready.
        library.se2p_plan_apply_many(self._handle, 0, None, None)
        names = ("rank_sources", "rank_targets", "strength_width", "output_width")
        return [int(self._number(name)) for name in names]

    def _report_warning(self) -> None:
        """Once per setting of the points, attributed to the caller of the public function."""
        with self._lock.entry:
            message = self.warning if self._destroy.alive else None
            if not message or message == self._reported:
                return
            self._reported = message
        warnings.warn(message, AccuracyWarning, stacklevel=3)


def stokeslet(
    x: ArrayLike,
    f: ArrayLike,
    period: ArrayLike,
    tol: float = 1e-9,
    *,
    targets: ArrayLike | None = None,
    comm: Any = None,
    **options: OptionValue,
) -> NDArray[Any]:
    """The velocities that periodic point forces induce, without the factor 1/(8 pi mu).

    Args:
        x: the sources, shape (n, 3). They may lie outside the cell.
        f: the forces, shape (n, 3), or several sets of them, shape (k, n, 3).
        period: (Lx, Ly), or (Lx, Ly, Lz) for a sum that is periodic in z too.
        tol: from 1e-13 to 1e-2. The RMS error is at most
            tol * max(RMS of u, sqrt(sum |f|^2 / (Lx Ly))).
        targets: where to evaluate, shape (m, 3); by default the sources. A source that coincides
            with a target is left out there, and its images count.
        comm: an mpi4py communicator, each of whose ranks gives its own rows; see `Plan`.
        **options: any of `option_names()`, such as wall=0.0, kernel="rotlet" or threads=1.

    Returns:
        A row per target: (ux, uy, uz), or what the option "outputs" names; see `split`.

    Raises:
        Error: with the library's message.

    >>> round(float(stokeslet([[0, 0, 0]], [[0, 0, 1]], period=(1, 1))[0, 2]), 6)
    -3.900265
    """
    with Plan(period, tol, comm=comm, **options) as plan:
        plan._set_points(x, targets)
        u = plan._apply(f)
        plan._report_warning()
    return u
