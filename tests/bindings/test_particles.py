"""RPY spheres, channels and skews through Python, the class in physical units, and its examples."""

import contextlib
import doctest
import importlib.util
import io
import runpy
import sys
import unittest
from pathlib import Path
from unittest import mock

import numpy as np
from numpy.testing import assert_allclose, assert_array_equal

import se2p

PERIOD, RADII = (1, 1.3), [0.25, 0.5]
X = np.array([[0.2, 0.3, 0.25], [0.7, 0.1, 0.6]])
F = np.array([[1, 0.5, -0.3], [-0.2, 0.4, 1]])

# A colloid in water, in SI units.
A, MU, KT = 5e-7, 1e-3, 4e-21


class PlanTest(unittest.TestCase):
    """The values come from an independent direct sum."""

    def test_radii_and_flat_arrays(self):
        plan = se2p.Plan(PERIOD, 1e-11, kernel="rpy", wall=0).set_radii(RADII)
        u = plan.set_points(X.ravel()).apply(F.ravel())
        assert_allclose(u[:3], [3.797724755880, 3.937338186588, -0.214090358225], atol=1e-10)
        assert_allclose(plan.apply_sqrt(plan.apply_sqrt(F.ravel())), u, atol=1e-9)
        assert_allclose(plan.set_radii(RADII, [0.25]).set_points(X, X[0]).apply(F)[0], u[:3])
        self.assertRaisesRegex(se2p.Error, "separate targets", plan.drift, F)
        self.assertRaisesRegex(ValueError, r"w has shape \(3, 2\)", plan.apply_sqrt, F.T)
        self.assertRaisesRegex(ValueError, r"radii has shape \(\)", plan.set_radii, 0.25)

    def test_channel_and_live_skew(self):
        u = se2p.stokeslet(X, F, PERIOD, 1e-11, wall=0, ceiling=0.8)[0]
        assert_allclose(u, [-2.713331319080, -1.366643915985, 1.544887759116], atol=1e-10)
        held = se2p.stokeslet(X, F, PERIOD, 1e-11, wall=0, ceiling=0.8, flux="zero")[0]
        parabola = X[:, 2] * (0.8 - X[:, 2])
        poiseuille = 24 * np.pi / 1.3 / 0.8**3 * parabola[0] * parabola @ F * [1, 1, 0]
        assert_allclose(u - held, poiseuille, atol=1e-9)
        plan = se2p.Plan(PERIOD, 1e-11).set_points(X).set_options(skew=0.37)
        assert_allclose(plan.set_points(X).apply(F)[0],
                        [-4.201589184981, -4.571737866300, 0.647426796748], atol=1e-10)

    def test_spin(self):
        plan = se2p.Plan((2000, 2000), kernel="rpy", radius=1, rotation=True, wall=0)
        flow = se2p.split(plan.set_points([0, 0, 2]).apply([0, 0, 0, 0, 1, 0]), plan["outputs"])
        assert_allclose(flow["velocity"], [[1 / 128, 0, 0]], atol=1e-7)
        assert_allclose(flow["spin"], [[0, 1 - 5 / 128, 0]], atol=1e-7)


def dense(spheres, count):
    """The mobility on the vector of all forces, and then all torques."""
    return np.array([np.ravel(spheres.velocities(*load.reshape(2, -1)))
                     for load in np.eye(6 * count)])


class UnitVectors(np.random.Generator):
    """Gives each unit vector in turn, so that a sum over them is an exact mean."""

    def __init__(self):
        super().__init__(np.random.PCG64(0))
        self.calls = 0

    def standard_normal(self, shape):
        self.calls += 1
        return np.roll(np.eye(np.prod(shape))[0], self.calls).reshape(shape)


class SuspensionTest(unittest.TestCase):
    def test_example_in_the_help(self):
        result = doctest.testmod(se2p._suspension)
        self.assertEqual((result.failed, result.attempted), (0, 2))

    def test_swan_and_brady_in_si_units(self):
        t, drag = 0.5, 6 * np.pi * MU * A
        for rotation in False, True:
            sphere = se2p.Suspension((2000 * A, 2000 * A), A, MU, KT, UnitVectors(), tol=1e-9,
                                     rotation=rotation, wall=-A).set_positions([0, 0, A])
            assert_allclose(drag * sphere.velocities([0, 0, 1]).linear[2],
                            1 - 9 * t / 8 + t**3 / 2 - t**5 / 8, rtol=1e-6)
            mean = sum(sphere.drift().linear for _ in range(6 if rotation else 3))
            assert_allclose(mean[2] * drag * A / KT, 9 * t**2 / 8 - 1.5 * t**4 + 5 * t**6 / 8,
                            rtol=1e-4)
        u, w = sphere.velocities(torques=[0, 8 * np.pi * MU * A**3, 0])
        assert_allclose([u[0] / A, w[1]], [t**4 / 8, 1 - 5 * t**3 / 16], rtol=1e-5)

    def test_noise_has_the_covariance_of_the_velocities(self):
        dt, units = 1e-3, np.repeat([1, A], 6)
        for options in {}, {"wall": 0, "ceiling": 5 * A, "skew": A}:
            spheres = se2p.Suspension((4 * A, 4 * A), [A, A / 2], MU, KT, UnitVectors(), tol=1e-8,
                                      rotation=True, **options).set_positions(4 * A * X.ravel())
            samples = np.array([np.ravel(spheres.noise(dt)) for _ in range(12)]) * units
            expected = 2 * KT / dt * dense(spheres, 2) * np.outer(units, units)
            assert_allclose(samples.T @ samples, expected, atol=1e-7 * expected.max())

    def test_a_seed_repeats_and_langevin_is_the_sum(self):
        first, second = (se2p.Suspension(PERIOD, 0.2, 2, 3, seed=1, wall=0, skew=skew)
                         for skew in (0.3, 0))
        first.set_positions(X)
        second.set_positions(X, skew=0.3)
        parts = first.velocities(F).linear + first.noise(0.1).linear + first.drift().linear
        whole = second.langevin(0.1, F.ravel())
        assert_array_equal(whole.linear, parts)
        self.assertIsNone(whole.angular)

    def test_refusals(self):
        self.assertRaisesRegex(ValueError, "radius", se2p.Suspension, PERIOD, 0)
        self.assertRaisesRegex(ValueError, "viscosity", se2p.Suspension, PERIOD, 0.1, -1)
        self.assertRaisesRegex(ValueError, "kT", se2p.Suspension, PERIOD, 0.1, kT=np.nan)
        spheres = se2p.Suspension(PERIOD, 0.1)
        self.assertRaisesRegex(se2p.Error, "no positions", spheres.drift)
        spheres.set_positions(X)
        self.assertRaisesRegex(ValueError, "rotation=True", spheres.velocities, torques=F)
        self.assertRaisesRegex(ValueError, "2 spheres, but 1 forces", spheres.velocities, F[0])
        self.assertRaisesRegex(ValueError, "dt", spheres.noise, 0)


@unittest.skipUnless(all(map(importlib.util.find_spec, ("matplotlib", "scipy"))),
                     "the examples need Matplotlib and SciPy")
class ExamplesTest(unittest.TestCase):
    def run_example(self, name, *arguments):
        path = str(Path(__file__).parents[2] / "examples" / f"{name}.py")
        output = io.StringIO()
        with mock.patch.object(sys, "argv", [path, *arguments]), contextlib.redirect_stdout(output):
            runpy.run_path(path, run_name="__main__")
        self.assertEqual(Path(f"{name}.png").read_bytes()[1:4], b"PNG")
        return output.getvalue()

    def test_settling(self):
        self.assertIn("mean height", self.run_example("settling", "--count=10", "--steps=30"))

    def test_rollers(self):
        self.run_example("rollers", "--length=20", "--steps=20")
        lines = Path("rollers.xyz").read_text().splitlines()
        count = int(lines[0])
        frames = np.reshape(lines, (-1, count + 2))
        self.assertIn("Lattice=", frames[-1, 1])
        first, last = (np.loadtxt(frames[i, 2:], usecols=1) for i in (0, -1))
        self.assertGreater(last.mean(), first.mean() + 1)


if __name__ == "__main__":
    unittest.main()
