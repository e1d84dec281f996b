"""What the Python binding adds to the library: conversions, shapes, errors and threads."""

import copy
import ctypes
import doctest
import multiprocessing
import os
import signal
import socket
import sys
import threading
import unittest
import warnings
from concurrent.futures import ThreadPoolExecutor
from unittest import mock

import numpy as np
from numpy.testing import assert_allclose, assert_array_equal

import se2p

PERIOD = (1, 1.3)
SQUARE_LATTICE = -3.900264920001956  # 4 zeta(1/2) beta(1/2)
random = np.random.default_rng(1)
# Multiples of 1/256 are exact in every floating type.
X = random.integers(0, 256, (20, 3)) / 256
F = random.integers(-3, 4, (20, 3)).astype(float)
TARGETS = random.random((7, 3))


def load_tests(loader, tests, pattern):
    tests.addTests(doctest.DocTestSuite(se2p._plan))
    return tests


def assert_same(actual, expected):
    assert_array_equal(actual.shape, expected.shape)
    assert_allclose(actual, expected, rtol=0, atol=1e-12 * np.abs(expected).max())


def unaligned(array):
    shifted = np.zeros(array.nbytes + 1, np.uint8)[1:].view(np.float64).reshape(array.shape)
    shifted[:] = array
    return shifted


class Arrays(unittest.TestCase):
    def setUp(self):
        self.plan = se2p.Plan(PERIOD).set_points(X)
        self.u = self.plan.apply(F)

    def test_every_layout_and_type_gives_the_same_result(self):
        forms = {
            "list": np.ndarray.tolist,
            "Fortran order": np.asfortranarray,
            "strided": lambda a: np.repeat(a, 2, axis=1)[:, ::2],
            "backwards": lambda a: a[::-1].copy()[::-1],
            "unaligned": unaligned,
            "read-only": lambda a: np.broadcast_to(a, a.shape),
        }
        for dtype in (np.float16, np.float32, np.longdouble, ">f8", object):
            forms[str(dtype)] = lambda a, dtype=dtype: a.astype(dtype)
        for name, form in forms.items():
            with self.subTest(name):
                assert_same(se2p.stokeslet(form(X), form(F), PERIOD), self.u)
        assert_same(self.plan.apply(F.astype(np.int8)), self.u)

    def test_complex_forces_keep_their_imaginary_part(self):
        assert_same(self.plan.apply((2 - 1j) * F), (2 - 1j) * self.u)

    def test_leading_axes_are_separate_sums(self):
        # Powers of two, which the floats inside a sum round alike.
        scales = np.array([0.0, 1, 2, 4, -1, -2]).reshape(2, 3, 1, 1)
        assert_same(self.plan.apply(scales * F), scales * self.u)

    def test_lone_vectors_and_empty_lists(self):
        u = se2p.stokeslet([0, 0, 0], [1, 0, 1], (1, 1), 1e-12)
        assert_allclose(u, [[1.5 * SQUARE_LATTICE, 0, SQUARE_LATTICE]], atol=1e-11)
        assert_array_equal(se2p.stokeslet([], [], PERIOD, targets=TARGETS), np.zeros((7, 3)))
        self.assertEqual(se2p.stokeslet(X, F, PERIOD, targets=[]).shape, (0, 3))

    def test_arrays_that_would_be_misread_are_refused(self):
        cases = [
            (X.T, F, r"x has shape \(3, 20\)"),
            (X.ravel()[1:], F, r"x has shape \(59,\)"),
            (X, F.T, r"f has shape \(3, 20\).*\(20, 3\)"),
            (X, F[1:], r"f has shape \(19, 3\)"),
            (X + 1j, F, "x must be real"),
            (X, np.ma.masked_equal(F, 0), "f has masked entries"),
            ([["a", "b", "c"]], F, "x is not an array of numbers"),
        ]
        for x, f, message in cases:
            with self.subTest(message), self.assertRaisesRegex(ValueError, message):
                se2p.stokeslet(x, f, PERIOD)
        with self.assertRaisesRegex(ValueError, r"\(20, 6\)"):
            se2p.stokeslet(X, F, PERIOD, kernel="stresslet")


class Operator(unittest.TestCase):
    def test_its_matrix_is_symmetric(self):
        matrix = se2p.Plan(PERIOD, 1e-11).set_points(X[:4]).linear_operator() @ np.eye(12)
        assert_allclose(matrix, matrix.T, atol=1e-9)
        assert_allclose(matrix @ F[:4].ravel(), se2p.stokeslet(X[:4], F[:4], PERIOD).ravel(),
                        atol=1e-7)

    def test_it_is_linear_to_rounding_unless_floats_are_asked_for(self):
        x, f, g = np.random.default_rng(1).random((3, 400, 3)) - 0.5
        for options, low, high in ({}, 0, 1e-14), ({"precision": "mixed"}, 1e-9, 1e-5):
            operator = se2p.Plan(PERIOD, 1e-3, **options).set_points(x).linear_operator()
            u = operator @ (f + g).ravel()
            excess = np.linalg.norm(u - operator @ f.ravel() - operator @ g.ravel())
            self.assertTrue(low <= excess / np.linalg.norm(u) <= high, (options, excess))

    def test_it_is_rectangular_for_targets_and_stresslets(self):
        plan = se2p.Plan(PERIOD, kernel="stresslet").set_points(X, TARGETS)
        strengths = np.hstack([F, X])
        operator = plan.linear_operator()
        self.assertEqual(operator.shape, (21, 120))
        assert_same(operator @ strengths.ravel(), plan.apply(strengths).ravel())
        self.assertEqual(operator.matvec(strengths.reshape(-1, 1)).shape, (21, 1))

    def test_its_rows_are_as_wide_as_the_outputs(self):
        plan = se2p.Plan(PERIOD, outputs="velocity,pressure").set_points(X, TARGETS)
        operator = plan.linear_operator()  # First, as it turns the plan to doubles.
        u = plan.apply(F)
        self.assertEqual(u.shape, (7, 4))
        assert_allclose(u[:, :3], se2p.stokeslet(X, F, PERIOD, targets=TARGETS), atol=1e-6)
        assert_same(operator @ F.ravel(), u.ravel())


class Outputs(unittest.TestCase):
    def test_they_match_an_independent_direct_sum(self):
        x = [[0.2, 0.3, 0.25], [0.7, 0.1, 0.6]]
        torques_and_forces = [[0, 0, 0, 1, 0.5, -0.3], [0, 0, 0, -0.2, 0.4, 1]]
        outputs = ("vorticity", "gradient", "pressure")
        for wall, known in ((None, [-6.365748667176, -1.195763956487, 1.320707713743]),
                            (0, [-13.041291102213, 5.223777850448, 0.302199004006])):
            result = se2p.stokeslet(x, torques_and_forces, PERIOD, 1e-12, targets=[0.5, 0.9, 0.25],
                                    wall=wall, kernel=["rotlet", "stokeslet"], outputs=outputs)
            flow = se2p.split(result, outputs)
            found = [flow["pressure"][0], flow["gradient"][0, 0, 2], flow["gradient"][0, 2, 0]]
            assert_allclose(found, known, rtol=0, atol=1e-10)
            assert_allclose(flow["vorticity"][0, 1], known[1] - known[2], rtol=0, atol=1e-10)

    def test_they_are_views_that_keep_leading_axes(self):
        plan = se2p.Plan(PERIOD, outputs=("gradient", "pressure", "velocity"))
        result = plan.set_points(X, TARGETS).apply([F, F])
        flow = se2p.split(result, plan["outputs"])
        self.assertEqual({name: part.shape for name, part in flow.items()},
                         {"velocity": (2, 7, 3), "pressure": (2, 7), "gradient": (2, 7, 3, 3)})
        self.assertTrue(all(np.shares_memory(part, result) for part in flow.values()))

    def test_a_result_of_other_outputs_is_refused(self):
        self.assertRaisesRegex(ValueError, "4 columns", se2p.split, F, "velocity,pressure")
        self.assertRaisesRegex(ValueError, "no output 'stress'", se2p.split, F, ["stress"])


class Names(unittest.TestCase):
    def test_options_arrive_as_words_numbers_and_booleans(self):
        plan = se2p.Plan(PERIOD, method="paper", rc=np.float32(0.375), store_near=True)
        plan.set_points(X)
        self.assertEqual([plan["method"], plan["rc"], plan["store_near"]], ["paper", 0.375, 1])
        plan.set_options(method=None).set_points(X)
        self.assertEqual(plan["method"], "prolate")

    def test_every_quantity_can_be_read(self):
        plan = se2p.Plan(PERIOD).set_points(X, TARGETS)
        plan.apply(F)
        quantities = {name: plan[name] for name in se2p.quantity_names()}
        self.assertEqual([quantities["sources"], quantities["targets"]], [20, 7])
        self.assertIn("wall", se2p.option_names())


class Failures(unittest.TestCase):
    def assert_fails(self, status, message, call, *arguments, **options):
        with self.assertRaisesRegex(se2p.Error, message) as caught:
            call(*arguments, **options)
        self.assertEqual(caught.exception.status, status)
        return caught.exception

    def test_exceptions_carry_the_message_and_status_of_the_library(self):
        status = se2p.Status
        self.assert_fails(status.ARGUMENT, "tol", se2p.Plan, PERIOD, tol=10)
        self.assert_fails(status.ARGUMENT, "period", se2p.Plan, 1)
        self.assert_fails(status.ARGUMENT, "colour", se2p.Plan, PERIOD, colour=3)
        self.assert_fails(status.ARGUMENT, "null character", se2p.Plan, PERIOD, method="paper\0")
        self.assert_fails(status.STATE, "points", se2p.Plan(PERIOD).apply, F)
        self.assert_fails(status.UNSUPPORTED, "wall", se2p.stokeslet, X, F, (1, 1, 1), wall=-1)
        error = self.assert_fails(status.MEMORY, "limit", se2p.stokeslet, X, F, PERIOD,
                                  memory_limit=1000)
        self.assertIsInstance(error, MemoryError)

    def test_a_freed_plan_is_out_of_reach(self):
        with se2p.Plan(PERIOD) as plan:
            self.assertRaises(TypeError, copy.copy, plan)
        plan.close()
        self.assert_fails(se2p.Status.STATE, "closed", plan.set_points, X)

    def test_a_warning_comes_once_and_points_at_the_caller(self):
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            plan = se2p.Plan(PERIOD, 1e-12, support=4).set_points(X)
            plan.apply(F)
            se2p.stokeslet(X, F, PERIOD, 1e-12, support=4)
            se2p.stokeslet(X, F, PERIOD, 1e-12)
        self.assertEqual([(w.category, w.filename, str(w.message)) for w in caught],
                         2 * [(se2p.AccuracyWarning, __file__, plan.warning)])


class Threads(unittest.TestCase):
    def test_threads_may_share_a_plan(self):
        plan = se2p.Plan(PERIOD, threads=1).set_points(X)
        forces = [k * F for k in range(16)]
        in_turn = [plan.apply(f) for f in forces]
        with ThreadPoolExecutor(4) as pool:
            for result, u in zip(pool.map(plan.apply, forces), in_turn):
                assert_same(result, u)

    def test_python_runs_while_the_library_works(self):
        # With the interpreter's own switching off, only a released GIL lets the watcher run
        # while this thread is in the library.
        plan = se2p.Plan(PERIOD, threads=1).set_points(X)
        library = se2p._library.library
        apply, started, seen = library.se2p_plan_apply_many, threading.Event(), threading.Event()
        watcher = threading.Thread(target=lambda: started.wait() and seen.set())
        self.addCleanup(sys.setswitchinterval, sys.getswitchinterval())
        sys.setswitchinterval(1000)
        watcher.start()
        u = np.empty_like(F)
        started.set()
        for _ in range(10000):
            apply(plan._handle, 1, F.ctypes.data, u.ctypes.data)
            if seen.is_set():
                break
        self.assertTrue(seen.is_set())
        watcher.join()

    def test_points_may_be_set_and_the_plan_closed_among_applies(self):
        plan = se2p.Plan(PERIOD, threads=1).set_points(X)
        u = plan.apply(F)
        with ThreadPoolExecutor(3) as pool:
            applies = [pool.submit(plan.apply, F) for _ in range(200)]
            for _ in range(5):
                plan.set_points(X)
            applies[0].result()
            plan.close()
        for apply in applies:
            if apply.exception():
                self.assertEqual(str(apply.exception()), "the plan is closed")
            else:
                assert_same(apply.result(), u)


def sum_on_two_threads(seed):
    x, f = np.random.default_rng(seed).random((2, 5000, 3))
    return se2p.stokeslet(x, f, PERIOD, threads=2)


class Forks(unittest.TestCase):
    def test_a_forked_pool_computes_after_its_parent_has_used_threads(self):
        u = sum_on_two_threads(1)
        with multiprocessing.get_context("fork").Pool(1) as pool:
            in_child = pool.apply_async(sum_on_two_threads, [1]).get(timeout=120)
        assert_allclose(in_child, u, rtol=0, atol=1e-8 * np.abs(u).max())


class Interrupts(unittest.TestCase):
    def setUp(self):
        x, self.f = np.random.default_rng(2).random((2, 30000, 3))
        self.plan = se2p.Plan(PERIOD, threads=1).set_points(x)
        self.u = self.plan.apply(self.f)
        self.reports, self.cancelled = 0, threading.Event()
        library = se2p._library.library
        cancel = library.se2p_plan_cancel
        for patch in (
            mock.patch.object(se2p._plan, "LONG_APPLY_SECONDS", 0),
            mock.patch.object(library, "se2p_plan_cancel",
                              lambda plan: (cancel(plan), self.cancelled.set())),
        ):
            patch.start()
            self.addCleanup(patch.stop)

    def at_first_report(self, act):
        """The library's progress callback acts, and holds the apply up until it is cancelled."""
        def report():
            self.reports += 1
            if self.reports == 1:
                act()
                self.cancelled.wait(60)

        self.callback = ctypes.CFUNCTYPE(None)(report)
        se2p._library.library.se2p_plan_set_progress(self.plan._handle, self.callback, None)

    def handle_interrupts_by(self, handler):
        self.addCleanup(signal.signal, signal.SIGINT, signal.signal(signal.SIGINT, handler))

    def test_ctrl_c_cancels_a_long_sum(self):
        self.handle_interrupts_by(signal.default_int_handler)
        plan = se2p.Plan(PERIOD, 1e-2, threads=1, rc=3, levels=1, store_near=False)
        plan.set_points(self.f)
        threading.Timer(0.3, os.kill, [os.getpid(), signal.SIGINT]).start()
        self.assertRaises(KeyboardInterrupt, plan.apply, self.f)
        self.assertTrue(self.cancelled.is_set())
        self.assertEqual(signal.set_wakeup_fd(-1), -1)

    def test_a_handler_that_returns_loses_neither_the_sum_nor_the_wake_up(self):
        self.handle_interrupts_by(lambda *_: None)
        reader, writer = socket.socketpair()
        with reader, writer:
            writer.setblocking(False)
            signal.set_wakeup_fd(writer.fileno())
            self.at_first_report(lambda: signal.raise_signal(signal.SIGINT))
            u = self.plan.apply(self.f)
            self.assertEqual(signal.set_wakeup_fd(-1), writer.fileno())
            self.assertEqual(list(reader.recv(8)), [signal.SIGINT])
        self.assertTrue(self.cancelled.is_set())
        assert_same(u, self.u)

    def test_another_thread_cancels_and_the_plan_stays_usable(self):
        self.at_first_report(threading.Thread(target=self.plan.cancel).start)
        with self.assertRaises(se2p.Error) as caught:
            self.plan.apply(self.f)
        self.assertEqual(caught.exception.status, se2p.Status.CANCELLED)
        assert_same(self.plan.apply(self.f), self.u)


if __name__ == "__main__":
    unittest.main()
