"""The sphere solver through Python: layouts, errors and Ctrl-C."""

import doctest
import os
import signal
import threading
import unittest

import numpy as np
from numpy.testing import assert_allclose

import se2p

BRENNER = -0.0042141  # a unit sphere under a unit force, 0.09 above a wall


class SpheresTest(unittest.TestCase):
    def test_examples_in_the_help(self):
        result = doctest.testmod(se2p._spheres)
        self.assertEqual((result.failed, result.attempted), (0, 2))

    def test_mobility_and_resistance(self):
        with se2p.Spheres((500, 500), wall=0, viscosity=2) as spheres:
            spheres.place([[0, 0, 1.09], [250, 250, 2.18]], [1, 2])
            motion = spheres.mobility([[0, 0, -2], [0, 0, -8]])
            assert_allclose(motion[:, 2], [BRENNER, 2 * BRENNER], rtol=3e-3)
            load = spheres.resistance(np.asfortranarray(motion))
            assert_allclose(load, [[0, 0, -2, 0, 0, 0], [0, 0, -8, 0, 0, 0]], atol=1e-4)
            assert_allclose(spheres.flow([250, 250, 2.18]), motion[1:, :3], atol=1e-15)
            self.assertEqual(spheres["contacts"], 2)

    def test_einstein(self):
        spheres = se2p.Spheres((1000, 1000), points=42).place([0, 0, 5], 1)
        spheres.set_background(shear=(0, 2), uniform=(1, 0, 3))
        assert_allclose(spheres.mobility(np.zeros(6)), [[1, 10, 3, -1, 0, 0]], atol=1e-5)
        strain = np.array([[[0, 0, 0], [0, 0, 1], [0, 1, 0]]])
        assert_allclose(spheres.stresslets(), 20 / 3 * np.pi * strain, atol=1e-4)

    def test_faxen_in_a_skewed_channel(self):
        spheres = se2p.Spheres((60, 60), points=42, wall=-10, ceiling=10, skew=20)
        spheres.place([0, 0, 0], 1).set_background(poiseuille=(0, 3))
        assert_allclose(spheres.mobility(np.zeros(6)), [[0, 2.99, 0, 0, 0, 0]], atol=1e-4)

    def test_refusals(self):
        spheres = se2p.Spheres((9, 9), points=12)
        with self.assertRaisesRegex(se2p.Error, "place the spheres"):
            spheres.mobility([0, 0, 1])
        with self.assertRaisesRegex(ValueError, "overlaps"):
            spheres.place([[0, 0, 0], [0, 0, 1]], 1)
        with self.assertRaisesRegex(ValueError, "radii has shape"):
            spheres.place([0, 0, 0], [1, 1])
        with self.assertRaisesRegex(ValueError, "shear or poiseuille"):
            spheres.set_background(swirl=1)
        self.assertEqual(spheres.place([], []).mobility([]).shape, (0, 6))
        with self.assertRaisesRegex(ValueError, r"need \(1, 6\)"):
            spheres.place([0, 0, 0], 1).mobility(np.zeros((2, 6)))
        with self.assertWarnsRegex(se2p.AccuracyWarning, "punctured"):
            spheres.set_options(rule="punctured").place([0, 0, 0], 4)
        spheres.close()
        with self.assertRaisesRegex(se2p.Error, "closed"):
            spheres.stresslets()

    def test_interrupt_leaves_the_spheres_usable(self):
        spheres = se2p.Spheres((500, 500), wall=0).place([0, 0, 1.09], 1)
        threading.Timer(0.1, os.kill, (os.getpid(), signal.SIGINT)).start()
        with self.assertRaises(KeyboardInterrupt):
            while True:
                spheres.mobility([0, 0, -1])
        assert_allclose(spheres.mobility([0, 0, -1])[0, 2], BRENNER, rtol=3e-3)


if __name__ == "__main__":
    signal.signal(signal.SIGINT, signal.default_int_handler)  # a background job ignores it
    unittest.main()
