"""Spheres with the Rotne-Prager-Yamakawa mobility, in physical units."""

from __future__ import annotations

import math
from typing import Any, NamedTuple, Optional

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import Doubles, as_doubles, as_points
from ._library import ArgumentError, Error, Status
from ._options import OptionValue
from ._plan import Plan
from ._ranks import Ranks

# For each setting of the positions: the velocities, the root's iterations, and the drift.
APPLIES_PER_BROWNIAN_STEP = 12

LENGTH_OPTIONS = ("wall", "ceiling", "skew", "rc", "margin")
BAD_RADIUS = "radius must be one or more positive, finite numbers"


class Motion(NamedTuple):
    """Velocities, and angular velocities or None. Both have the shape of the positions."""

    linear: Doubles
    angular: Optional[Doubles]


def _require_positive(name: str, value: float) -> float:
    if not 0 < value < math.inf:
        raise ArgumentError(f"{name} is {value}, but must be positive and finite")
    return float(value)


class Suspension:
    """The velocities, thermal noise and drift of spheres, in any consistent units.

    Args:
        period: (Lx, Ly), or (Lx, Ly, Lz).
        radius: one for all spheres, or one for each.
        viscosity: a lone sphere moves at F / (6 pi viscosity radius).
        kT: the thermal energy.
        seed: for `numpy.random.default_rng`.
        rotation: whether spheres take torques and have angular velocities.
        tol: of the sums and of the square root.
        comm: an mpi4py communicator, as for a `Plan`. Each rank gives the radii and positions of
            its own spheres, and draws its own random numbers, even from the same seed.
        **options: those of a `Plan`, such as wall=0.0, ceiling, flux, skew or threads.

    With two periods and no wall, the mobility is P M P: the mean force in the plane is taken away,
    and so is the mean velocity in the plane. M itself can be indefinite there.

    >>> spheres = Suspension((1000, 1000), radius=1, viscosity=1 / (6 * math.pi), wall=0)
    >>> spheres.set_positions([0, 0, 2]).velocities([0, 0, 1]).linear.round(3).tolist()[2]
    0.496
    """

    def __init__(
        self,
        period: ArrayLike,
        radius: ArrayLike,
        viscosity: float = 1.0,
        kT: float = 0.0,
        seed: int | np.random.Generator | None = None,
        *,
        rotation: bool = False,
        tol: float = 1e-4,
        comm: Any = None,
        **options: OptionValue,
    ) -> None:
        self._ranks = Ranks(comm)
        with self._ranks.together():
            periods, radii = as_doubles("period", period), as_doubles("radius", radius)
            if not np.all((radii > 0) & (radii < math.inf)):
                raise ArgumentError(BAD_RADIUS)
            if rotation not in (False, True):
                raise ArgumentError(f"rotation is {rotation!r}, but must be True or False")
            self._kT = 0.0 if kT == 0 else _require_positive("kT", kT)
            viscosity = _require_positive("viscosity", viscosity)
            self._random = np.random.default_rng(seed)
        self._rotation = bool(rotation)
        self._ranks.require_same("viscosity, kT, rotation or having one radius for all",
                                 (viscosity, self._kT, self._rotation, radii.ndim == 0))
        if self._ranks.count > 1:
            self._random = np.random.default_rng([self._random.integers(2**63), self._ranks.rank])
        largest = max(self._ranks.gather(float(radii.max(initial=0))))
        if largest == 0:
            raise ArgumentError(BAD_RADIUS)
        # Rotation's entries are 1 / radius^2 times the others. Measured in radii they are alike,
        # so the root converges quickly, and its tolerance holds for both kinds.
        self._unit = largest if rotation else 1.0
        self._scale = 1 / (8 * math.pi * viscosity * self._unit)
        self._shape: tuple[int, ...] | None = None

        settings: dict[str, OptionValue] = {"applies": APPLIES_PER_BROWNIAN_STEP if kT else 1}
        with self._ranks.together():
            for name, value in options.items():
                if value is not None and not (isinstance(value, str) and value == "auto"):
                    settings[name] = self._length(name, value) if name in LENGTH_OPTIONS else value
        self._has_wall = "wall" in settings
        self._projects = periods.size == 2 and not self._has_wall
        #: For its quantities and `cancel`. With rotation, its unit of length is the largest radius.
        self.plan = Plan(periods / self._unit, tol, comm=comm, kernel="rpy",
                         rotation=self._rotation, **settings)
        if radii.ndim == 0:
            self.plan.set_options(radius=float(radii) / self._unit)
        else:
            self.plan.set_radii(radii / self._unit)

    def set_positions(self, x: ArrayLike, skew: float | None = None) -> Suspension:
        """Copies the centres, of shape (n, 3) or (3 n,). A skew replaces the cell's former one."""
        with self._ranks.together():
            given = as_doubles("x", x)
            options = {} if skew is None else {"skew": self._length("skew", skew)}
        self._shape = None
        self.plan.set_options(**options)
        try:
            self.plan.set_points(given / self._unit)
        except Error as error:
            if self._unit != 1:
                error.args = (f"{error} (lengths are in units of the radius {self._unit:g})",)
            raise
        self._shape = given.shape
        return self

    def velocities(
        self, forces: ArrayLike | None = None, torques: ArrayLike | None = None
    ) -> Motion:
        """M times the forces and torques. Those that are left out are zero."""
        return self._motion(self._driven(forces, torques))

    def noise(self, dt: float) -> Motion:
        """Random velocities with the covariance 2 kT M / dt, for a step of that length."""
        return self._motion(self._noise(dt))

    def drift(self) -> Motion:
        """Random velocities whose mean is kT div M. Without a wall that is zero, as they are."""
        return self._motion(self._drift())

    def langevin(
        self, dt: float, forces: ArrayLike | None = None, torques: ArrayLike | None = None
    ) -> Motion:
        """The sum of those three: x + dt * linear is a step of the Euler-Maruyama scheme."""
        return self._motion(self._driven(forces, torques) + self._noise(dt) + self._drift())

    def close(self) -> None:
        """Frees the memory now rather than when the suspension is collected."""
        self.plan.close()

    def __enter__(self) -> Suspension:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def _length(self, name: str, value: OptionValue) -> float:
        length = as_doubles(name, np.asarray(value))
        if length.size != 1:
            raise ArgumentError(f"{name} must be one number")
        return float(length.item()) / self._unit

    def _zero_rows(self) -> Doubles:
        if self._shape is None:
            error = Error("the suspension has no positions: set them first")
            error.status = Status.STATE
            raise error
        return np.zeros((math.prod(self._shape) // 3, 6 if self._rotation else 3))

    def _project(self, rows: Doubles) -> Doubles:
        if self._projects:
            sums, counts = zip(*self._ranks.gather((rows[:, :2].sum(axis=0), len(rows))))
            rows[:, :2] -= np.sum(sums, axis=0) / max(sum(counts), 1)
        return rows

    def _driven(self, forces: ArrayLike | None, torques: ArrayLike | None) -> Doubles:
        with self._ranks.together():
            rows = self._loads(forces, torques)
        if all(self._ranks.gather(forces is None and torques is None)):
            return rows
        return self._scale * self._project(self.plan.apply(self._project(rows)))

    def _loads(self, forces: ArrayLike | None, torques: ArrayLike | None) -> Doubles:
        rows = self._zero_rows()
        if torques is not None and not self._rotation:
            raise ArgumentError("torques need a Suspension with rotation=True")
        loads = ("forces", forces, 0, 1.0), ("torques", torques, 3, self._unit)
        for name, given, first, unit in loads:
            if given is not None:
                vectors = as_points(name, given)
                if len(vectors) != len(rows):
                    raise ArgumentError(f"there are {len(rows)} spheres, but {len(vectors)} {name}")
                rows[:, first:first + 3] = vectors / unit
        return rows

    def _noise(self, dt: float) -> Doubles:
        rows = self._zero_rows()
        with self._ranks.together():
            factor = math.sqrt(2 * self._kT * self._scale / _require_positive("dt", dt))
        self._ranks.require_same("dt", factor)
        if self._kT == 0:
            return rows
        return factor * self.plan.apply_sqrt(self._random.standard_normal(rows.shape))

    def _drift(self) -> Doubles:
        rows = self._zero_rows()
        if self._kT == 0 or not self._has_wall:
            return rows
        factor = self._kT * self._scale / self._unit
        return factor * self.plan.drift(self._random.standard_normal(rows.shape))

    def _motion(self, rows: Doubles) -> Motion:
        assert self._shape is not None
        angular = (rows[:, 3:] / self._unit).reshape(self._shape) if self._rotation else None
        return Motion(rows[:, :3].reshape(self._shape), angular)
