"""The Python binding on the ranks of MPI, against the plans of one process."""

import math
import unittest

import numpy as np
from mpi4py import MPI

import se2p

WORLD = MPI.COMM_WORLD
LAST = WORLD.rank == WORLD.size - 1
PERIOD = (1, 1.3)
RANDOM = np.random.default_rng(1)
X, F = RANDOM.uniform(0.05, 1, (60, 3)), RANDOM.normal(size=(2, 60, 3))
RADII = RANDOM.uniform(0.03, 0.06, 60)
# The first rank holds nothing.
OWN = RANDOM.integers(1, WORLD.size, 60) == WORLD.rank


class OnRanks(unittest.TestCase):
    def assert_own_rows(self, found, whole, tol):
        np.testing.assert_allclose(found, whole[..., OWN, :], rtol=0, atol=tol * abs(whole).max())

    def assert_all_raise(self, pattern, function, *arguments, **keywords):
        with self.assertRaisesRegex(se2p.Error, pattern) as caught:
            function(*arguments, **keywords)
        outcomes = WORLD.allgather((caught.exception.status, str(caught.exception)))
        self.assertEqual(len(set(outcomes)), 1, outcomes)

    def test_a_lattice_on_a_sub_communicator(self):
        half = WORLD.Split(WORLD.rank % 2)
        x = [[half.rank / half.size, n / half.size, 0] for n in range(half.size)]
        u = se2p.stokeslet(x, [[0, 0, 1]] * half.size, (1, 1), 1e-11, comm=half)
        np.testing.assert_allclose(u[:, 2] / half.size, -3.900264920001956, rtol=1e-10)

    def test_stacks_and_complex_strengths(self):
        whole = se2p.Plan(PERIOD, 1e-12, wall=0).set_points(X)
        with se2p.Plan(PERIOD, 1e-9, comm=WORLD, wall=0).set_points(X[OWN]) as plan:
            self.assertEqual((plan["ranks"], plan["sources"]), (WORLD.size, len(X)))
            self.assert_own_rows(plan.apply(F[:, OWN]), whole.apply(F), 1e-8)
            f = F[0] + 1j * F[1]
            self.assert_own_rows(plan.apply(f[OWN] if OWN.any() else []), whole.apply(f), 1e-8)

    def test_a_failure_on_one_rank_is_raised_on_all(self):
        plan = se2p.Plan(PERIOD, 1e-4, comm=WORLD).set_points(X[OWN])
        last, f = f"rank {WORLD.size - 1}: ", F[0, OWN]
        self.assert_all_raise(last + "f has shape", plan.apply, f[1:] if LAST else f)
        self.assert_all_raise(last + "source 0", plan.apply, f * (math.nan if LAST else 1))
        self.assert_all_raise(last + "x is not", plan.set_points, "text" if LAST else X[OWN])
        self.assert_all_raise(last + "radii has shape", plan.set_radii, [[1]] if LAST else [])
        self.assert_all_raise(last + ".*threads", plan.set_options, threads=-1 if LAST else 1)
        self.assert_all_raise(last + "period", se2p.Plan, "text" if LAST else PERIOD, comm=WORLD)
        self.assert_all_raise("not offered", plan.set_points(X[OWN]).linear_operator)
        self.assert_all_raise("MPI_COMM_NULL", se2p.Plan, PERIOD, comm=MPI.COMM_NULL)
        self.assert_all_raise("not a communicator", se2p.Plan, PERIOD, comm=0)
        self.assert_own_rows(plan.apply(f), se2p.stokeslet(X, F[0], PERIOD), 1e-3)

    def test_a_suspension_moves_as_on_one_process(self):
        for options in {}, {"wall": 0}:
            keywords = dict(rotation=True, tol=1e-8, **options)
            whole = se2p.Suspension(PERIOD, RADII, **keywords).set_positions(X)
            own = se2p.Suspension(PERIOD, RADII[OWN], comm=WORLD, **keywords).set_positions(X[OWN])
            found = own.velocities(*F[:, OWN]) if OWN.any() else own.velocities()
            for part, expected in zip(found, whole.velocities(*F)):
                self.assert_own_rows(part, expected, 1e-6)
        self.assert_all_raise("spheres, but", own.velocities, F[0, :1] if LAST else None)
        self.assert_all_raise("differ in", se2p.Suspension, PERIOD, 1, kT=int(LAST), comm=WORLD)

    def test_one_seed_gives_each_rank_its_own_noise(self):
        # Each rank has one sphere, so far from the others that equal draws would move them alike.
        spheres = se2p.Suspension((100, 100), 0.01, kT=1, seed=5, wall=0, comm=WORLD)
        spheres.set_positions([20 * WORLD.rank, 0, 10])
        noise = np.array(WORLD.allgather(spheres.langevin(1).linear))
        self.assertGreater(np.linalg.norm(noise[0] - noise[1]), 0.1 * np.linalg.norm(noise[0]))


if __name__ == "__main__":
    # A rank that has failed a test would leave the others waiting.
    if not unittest.main(exit=False, failfast=True).result.wasSuccessful():
        WORLD.Abort(1)
