"""Work on several cores gives what it gives on one."""

import _thread
import json
import subprocess
import sys
import threading

import numpy as np
import pytest
from diffstripes.core import api
from diffstripes.core.numerics import at_once as cores
from diffstripes.core.numerics import cholesky
from diffstripes.core.numerics.at_once import at_once, together
from diffstripes.core.numerics.lazy import cached_property
from diffstripes.core.study import settling
from scipy import sparse


@pytest.fixture(autouse=True)
def two_threads(monkeypatch):
    monkeypatch.setattr(cores, "THREADS", 2)
    monkeypatch.setattr(cores, "CORES", 2)
    monkeypatch.setattr(cholesky, "WORTH_SENDING", 0)


def endless():
    while True:
        cores.end_if_unwanted()


def beside_another(work):
    done = threading.Event()

    def first():
        try:
            return work()
        finally:
            done.set()

    return together(first, done.wait)[0]


def chain(size=50, diagonal=2.5):
    return sparse.diags([-1, diagonal, -1], [-1, 0, 1], (size, size))


def test_answers_keep_their_order_also_when_nested():
    assert at_once(lambda n: at_once(pow, [n, n], [1, 2]), range(5)) == [
        [n, n * n] for n in range(5)
    ]


def test_the_first_piece_to_fail_in_order_gives_the_error():
    failed = threading.Event()

    def late():
        failed.wait()
        raise KeyError

    def early():
        failed.set()
        raise ValueError

    with pytest.raises(KeyError):
        together(late, early, endless)


def test_ctrl_c_ends_every_piece():
    with pytest.raises(KeyboardInterrupt):
        together(endless, lambda: (_thread.interrupt_main(), endless()))


def test_work_in_the_meanwhile_ends_with_its_block():
    began = threading.Event()
    with cores.meanwhile(lambda: (began.set(), endless())):
        began.wait()
        assert cores.has_company()
    assert not cores.has_company()


KERNELS = """
import json, os, threadpoolctl, diffstripes.core.numerics.cholesky
found = {each["filepath"]: each.get("architecture") for each in threadpoolctl.threadpool_info()}
print(json.dumps([found, "OPENBLAS_CORETYPE" in os.environ]))
"""


def test_cholmod_uses_the_instructions_that_numpy_does(monkeypatch):
    monkeypatch.delenv("OPENBLAS_CORETYPE", raising=False)  # the user's own choice would stand
    found, left_set = json.loads(subprocess.check_output([sys.executable, "-P", "-c", KERNELS]))
    own = [name for path, name in found.items() if "cvxopt" in path and name]
    with_avx2 = {"Haswell", "SkylakeX", "Cooperlake", "Zen"}
    if not own or not with_avx2 & {*found.values()}:
        pytest.skip("This processor has no AVX2, or cvxopt has no OpenBLAS of its own.")
    assert own == ["Haswell"] and not left_set


def test_a_cached_property_may_build_on_that_of_its_base():
    class Plain:
        @cached_property
        def size(self):
            return 1

    class Larger(Plain):
        @cached_property
        def size(self):
            return super().size + 1

    larger = Larger()
    assert [larger.size, larger.size] == [2, 2]


def test_one_thread_is_obeyed(monkeypatch):
    monkeypatch.setattr(cores, "THREADS", 1)
    assert together(threading.get_ident, threading.get_ident) == [threading.get_ident()] * 2


def test_a_factor_in_another_process_is_the_same_and_outlives_that_process():
    elsewhere = pytest.importorskip(
        "diffstripes.core.numerics.cholmod_process", exc_type=ImportError
    )
    right = np.random.default_rng(0).random((50, 3))
    expected = cholesky.factor_matrix(chain())(right)
    solve, place = beside_another(
        lambda: (cholesky.factor_matrix(chain()), elsewhere.of_this_thread())
    )
    assert np.array_equal(solve(right), expected)
    assert not place.lost
    place._process.kill()
    assert np.array_equal(solve(right), expected)
    assert place.lost


def test_an_indefinite_matrix_is_found_in_another_process():
    with pytest.raises(cholesky.NotPositiveDefinite):
        beside_another(lambda: cholesky.factor_matrix(chain(diagonal=1.0)))


def test_load_cases_end_alike_on_one_core_and_on_two(monkeypatch):
    pulls = enumerate(([0, 0, 0.02], [-0.1, 0, 0], [0, 0.1, 0]))
    job = api.Job.from_dict(
        {
            "mesh": {"shape": "plate", "width": 0.04, "height": 0.02, "cells": [8, 4]},
            "shell": {"thickness": 1e-3, "soft": "TPU 95A", "stiff": "PLA"},
            "stripes": {"along": [1, 0.3, 0], "spacing": 0.04},
            "regions": {n: {"box": [[x, -1, -1], [x, 1, 1]]} for n, x in (("a", 0), ("b", 0.04))},
            "pins": [{"region": "a"}],
            "loads": [
                {"kind": "force", "region": "b", "vector": v, "case": str(n)} for n, v in pulls
            ],
        }
    )
    monkeypatch.setattr(settling, "ROUNDS", 1)
    two = api.simulate(job)
    monkeypatch.setattr(cores, "THREADS", 1)
    one = api.simulate(job)
    for name in ("curve_displacement", "stress", "buckling_factor", "plain_walls"):
        assert np.array_equal(getattr(one, name), getattr(two, name), equal_nan=True), name
