"""The ranks of an mpi4py communicator, or this process alone. Only the first needs mpi4py."""

from __future__ import annotations

import ctypes
from contextlib import contextmanager
from typing import Any, Iterator, TypeVar

from ._arrays import Doubles
from ._library import ArgumentError, Error, Status, error_of, library, load_mpi

T = TypeVar("T")


class Ranks:
    """Every method is collective."""

    def __init__(self, comm: Any) -> None:
        if comm is not None and not (hasattr(comm, "py2f") and hasattr(comm, "allgather")):
            raise ArgumentError(f"comm is a {type(comm).__name__}, not a communicator of mpi4py")
        self._comm = comm
        if comm is not None:
            # The library says what is wrong with a communicator, where MPI might end the program.
            plan = ctypes.c_void_p()
            self._create_shared(plan, 2, (ctypes.c_double * 2)(1, 1), 1e-2)
            library.se2p_plan_destroy(plan)
        self.rank: int = 0 if comm is None else comm.rank
        self.count: int = 1 if comm is None else comm.size

    def create_plan(self, plan: ctypes.c_void_p, periods: Doubles, tol: float) -> None:
        create: Any = library.se2p_plan_create if self._comm is None else self._create_shared
        create(plan, periods.size, periods.ctypes.data, tol)

    def gather(self, value: T) -> list[T]:
        """That of every rank."""
        return [value] if self.count == 1 else list(self._comm.allgather(value))

    def require_same(self, what: str, value: object) -> None:
        if any(other != value for other in self.gather(value)):
            raise ArgumentError(f"the ranks differ in {what}")

    @contextmanager
    def together(self) -> Iterator[None]:
        """For work that is not collective: if it raises on one rank, Error is raised on all."""
        try:
            yield
        except Exception as error:
            if self.count == 1:
                raise
            status = Status.MEMORY if isinstance(error, MemoryError) else Status.ARGUMENT
            self._raise_first((error.status if isinstance(error, Error) else status, str(error)))
        else:
            self._raise_first(None)

    def _raise_first(self, own: tuple[int, str] | None) -> None:
        failures = self.gather(own)
        for rank, failure in enumerate(failures):
            if failure is not None:
                whose = "" if failures.count(failure) == self.count else f"rank {rank}: "
                raise error_of(failure[0], whose + failure[1])

    def _create_shared(self, plan: ctypes.c_void_p, *arguments: Any) -> None:
        from mpi4py import MPI

        running = MPI.Is_initialized() and not MPI.Is_finalized()
        load_mpi().se2p_mpi_plan_create_fortran(plan, self._comm.py2f() if running else 0,
                                                *arguments)
