"""A strip of microrollers above a wall forms a front, which breaks into fingers.

Heavy spheres are all turned about y by the same torque. Each drives the others along x far faster
than it would roll alone. Lengths are in radii, and a free sphere turns by one radian in unit time.
The trajectory is written as extended XYZ, which OVITO opens.
"""

import argparse
from typing import Iterator, Optional, TextIO

import numpy as np
from matplotlib.figure import Figure
from numpy.typing import NDArray
from scipy.spatial import cKDTree

import se2p

Array = NDArray[np.float64]
VISCOSITY = 1 / (6 * np.pi)  # so a force is also the speed that it gives a free sphere
TORQUE = 8 * np.pi * VISCOSITY
WEIGHT = 0.1
REPULSION, RANGE = 0.15, 0.2  # the force at contact, and the gap over which it falls by e
WALL_STIFFNESS = 4.0  # keeps a sphere that is pushed into the wall from sticking there
PERIOD_X, WIDTH, AREA_FRACTION = 600.0, 30.0, 0.5  # the last two are the strip's at the start
STEPS_PER_FRAME = 10


def make_strip(length: float, random: np.random.Generator) -> Array:
    """Random places. Spheres may overlap, and the repulsion soon parts them."""
    count = round(AREA_FRACTION * WIDTH * length / np.pi)
    return random.uniform([0, 0, 1.2], [WIDTH, length, 2.5], (count, 3))


def repulsion(gap: Array) -> Array:
    return np.asarray(REPULSION * np.exp(-np.maximum(gap, 0) / RANGE))


def forces(x: Array, period: Array) -> Array:
    gap = x[:, 2] - 1
    f = np.outer(repulsion(gap) + WALL_STIFFNESS * np.maximum(-gap, 0) - WEIGHT, [0, 0, 1])
    box = np.append(period, 2 * x[:, 2].max() + 10)  # the tree wants a period in z too
    i, j = cKDTree(x % box, boxsize=box).query_pairs(2 + 5 * RANGE, output_type="ndarray").T
    r = x[i] - x[j]
    r -= box * np.round(r / box)
    distance = np.linalg.norm(r, axis=1, keepdims=True)
    push = repulsion(distance - 2) * r / distance
    np.add.at(f, i, push)
    np.add.at(f, j, -push)
    return f


def simulate(x: Array, period: Array, steps: int, dt: float) -> Iterator[tuple[float, Array]]:
    """The time and the positions of each frame, by the two-step Adams-Bashforth scheme."""
    rollers = se2p.Suspension(period, radius=1, viscosity=VISCOSITY, rotation=True, wall=0,
                              tol=1e-3)
    torques = np.tile([0, TORQUE, 0], (len(x), 1))
    before: Optional[Array] = None
    yield 0, x
    for step in range(1, steps + 1):
        u = rollers.set_positions(x).velocities(forces(x, period), torques).linear
        x = x + dt * (u if before is None else 1.5 * u - 0.5 * before)
        before = u
        if step % STEPS_PER_FRAME == 0:
            yield step * dt, x


def write_frame(file: TextIO, time: float, x: Array, period: Array) -> None:
    file.write(f'{len(x)}\nLattice="{period[0]} 0 0 0 {period[1]} 0 0 0 20" pbc="T T F" '
               f"Properties=species:S:1:pos:R:3:radius:R:1 Time={time}\n")
    wrapped = np.column_stack([x[:, :2] % period, x[:, 2]])
    np.savetxt(file, wrapped, fmt="X %.3f %.3f %.3f 1")


def plot(frames: list[tuple[float, Array]], length: float, path: str) -> None:
    figure = Figure(figsize=(9, 3.6), constrained_layout=True)
    panels = figure.subplots(1, 4, sharey=True)
    for axes, index in zip(panels, np.linspace(0, len(frames) - 1, len(panels)).astype(int)):
        time, x = frames[index]
        dots = axes.scatter(x[:, 0], x[:, 1] % length, c=x[:, 2], s=4, linewidths=0, vmin=1,
                            vmax=8)
        axes.set(title=f"t = {time:g}", xlabel="x / a", aspect="equal", ylim=(0, length),
                 xlim=x[:, 0].max() + np.array([-0.5, 0.1]) * length)
    panels[0].set(ylabel="y / a")
    figure.colorbar(dots, ax=panels, label="height / a", shrink=0.8)
    figure.savefig(path, dpi=100)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--length", type=float, default=300, help="of the strip, along y")
    parser.add_argument("--steps", type=int, default=900)
    parser.add_argument("--dt", type=float, default=0.5)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--picture", default="rollers.png")
    parser.add_argument("--trajectory", default="rollers.xyz")
    given = parser.parse_args()

    period = np.array([PERIOD_X, given.length])
    strip = make_strip(given.length, np.random.default_rng(given.seed))
    frames = []
    with open(given.trajectory, "w", encoding="ascii") as file:
        for time, x in simulate(strip, period, given.steps, given.dt):
            write_frame(file, time, x, period)
            frames.append((time, x))
    plot(frames, given.length, given.picture)
    print(f"{len(strip)} rollers; wrote {given.trajectory} and {given.picture}")


if __name__ == "__main__":
    main()
