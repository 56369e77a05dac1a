"""Working through long arrays in pieces that fit the cache, on several cores."""

import os
import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import AbstractContextManager
from functools import cache

import numpy as np
from threadpoolctl import ThreadpoolController

from .at_once import THREADS, end_if_unwanted, has_company

BATCH = 512
_thread = threading.local()

# Freeing one large block teaches glibc to keep smaller ones, instead of returning them to the
# system after each use. Their page faults would cost a quarter of an assembly.
np.empty(2**25 - 2**16, dtype=np.uint8)


@cache
def _pool(process: int) -> ThreadPoolExecutor:
    """One for each process, as a fork has none of its parent's threads."""
    return ThreadPoolExecutor(THREADS)


@cache
def _array_libraries() -> ThreadpoolController:
    every = ThreadpoolController()
    paths = [each["filepath"] for each in every.info()]
    return every.select(filepath=[path for path in paths if "cvxopt" not in path])


def one_blas_thread() -> AbstractContextManager[object]:
    """For numpy and scipy. Their idle threads spin, and take the cores from the batches."""
    return _array_libraries().limit(limits=1, user_api="blas")


def in_batches(work: Callable[[slice], None], count: int, size: int = BATCH) -> None:
    """Within a batch of another call, or beside other work, it keeps to its own thread."""
    end_if_unwanted()
    batches = [slice(start, start + size) for start in range(0, count, size)]
    if THREADS == 1 or len(batches) <= 2 or getattr(_thread, "busy", False) or has_company():
        for batch in batches:
            work(batch)
        return
    waiting = iter(batches)

    def take() -> None:
        _thread.busy = True
        try:
            for batch in waiting:
                work(batch)
        finally:
            _thread.busy = False

    others = [_pool(os.getpid()).submit(take) for _ in range(1, THREADS)]
    try:
        take()
    finally:
        wait(others)
    for each in others:
        each.result()
