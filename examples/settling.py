"""Brownian spheres settle on a wall, and their heights approach the Gibbs-Boltzmann distribution.

Lengths are in radii, energies in kT, and a free sphere has the diffusion coefficient 1. The
spheres feel each other only through the fluid, which changes how they move but not where they
are found. Try --no-drift: they then gather where they are slow, too near the wall.
"""

import argparse

import numpy as np
from matplotlib.figure import Figure
from numpy.typing import NDArray

import se2p

Array = NDArray[np.float64]
AREA_FRACTION = 0.1
WEIGHT = 1.5  # a radius of height costs this many kT
REPULSION, RANGE = 4.0, 0.25  # the wall's energy at contact, and the gap over which it falls by e
BLOCKS = 10  # of the second half of the run, whose scatter gives the error of the mean


def energy(z: Array) -> Array:
    return np.asarray(WEIGHT * z + REPULSION * np.exp((1 - z) / RANGE))


def forces(x: Array) -> Array:
    return np.outer(REPULSION / RANGE * np.exp((1 - x[:, 2]) / RANGE) - WEIGHT, [0, 0, 1])


def simulate(count: int, steps: int, dt: float, drift: bool, seed: int) -> Array:
    """The heights after each step of the Euler-Maruyama scheme, shape (steps, count)."""
    random = np.random.default_rng(seed)
    side = np.sqrt(count * np.pi / AREA_FRACTION)
    spheres = se2p.Suspension((side, side), radius=1, viscosity=1 / (6 * np.pi), kT=1, seed=random,
                              wall=0, tol=1e-3)
    x = random.uniform([0, 0, 3], [side, side, 5], (count, 3))
    heights = np.empty((steps, count))
    for step in range(steps):
        spheres.set_positions(x)
        velocity = spheres.velocities(forces(x)).linear + spheres.noise(dt).linear
        if drift:
            velocity += spheres.drift().linear
        x += dt * velocity
        heights[step] = x[:, 2]
    return heights


def plot(heights: Array, dt: float, z: Array, density: Array, path: str) -> None:
    figure = Figure(figsize=(9, 3.4), constrained_layout=True)
    history, histogram = figure.subplots(1, 2)
    time = dt * np.arange(1, len(heights) + 1)
    history.plot(time, heights[:, :3], linewidth=0.4, alpha=0.6)
    history.plot(time, heights.mean(axis=1), "k", label="mean of all spheres")
    history.set(xlabel="time / (a²/D)", ylabel="height / a", ylim=(0, 7))
    history.legend()
    histogram.hist(heights[len(heights) // 2:].ravel(), np.arange(0, z[-1], 0.1), density=True,
                   color="0.75", label="second half of the run")
    histogram.plot(z, density, "C3", label="Gibbs-Boltzmann")
    histogram.set(xlabel="height / a", ylabel="probability density", xlim=(0.5, 6))
    histogram.legend()
    figure.savefig(path, dpi=90)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--count", type=int, default=200, help="of spheres")
    parser.add_argument("--steps", type=int, default=3000)
    parser.add_argument("--dt", type=float, default=0.02)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--no-drift", action="store_true", help="leave out kT div M")
    parser.add_argument("--picture", default="settling.png")
    given = parser.parse_args()
    if given.steps < 2 * BLOCKS:
        parser.error(f"take at least {2 * BLOCKS} steps")

    heights = simulate(given.count, given.steps, given.dt, not given.no_drift, given.seed)
    z, dz = np.linspace(0, 20, 4001, retstep=True)
    density = np.exp(-energy(z))
    density /= density.sum() * dz
    means = [block.mean() for block in np.array_split(heights[given.steps // 2:], BLOCKS)]
    print(f"mean height {np.mean(means):.3f} +- {np.std(means, ddof=1) / np.sqrt(BLOCKS):.3f}; "
          f"Gibbs-Boltzmann gives {z @ density * dz:.3f}")
    plot(heights, given.dt, z, density, given.picture)
    print("wrote", given.picture)


if __name__ == "__main__":
    main()
