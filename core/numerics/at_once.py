"""Independent pieces of work, such as the solves of load cases, on several cores."""

import os
import threading
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor, wait
from contextvars import copy_context
from functools import cache
from typing import Any, TypeVar

import numpy as np

T = TypeVar("T")

CORES = os.cpu_count() or 1
THREADS = min(int(os.environ.get("DIFFSTRIPES_THREADS", 0)) or CORES, 4)
_thread = threading.local()


class _Unwanted(BaseException):
    """Ends a piece whose answer nobody will read."""


class _Team:
    """The threads of one call. Pieces from `wanted` on are given up."""

    def __init__(self, count: int, threads: int) -> None:
        self.wanted, self.working = count, set(range(threads))


def at_once(work: Callable[..., T], *arguments: Iterable[Any]) -> list[T]:
    """`list(map(work, *arguments))`, with the same answers and the same error, on several cores.

    The pieces run on threads, so they share their inputs and may return anything. None may change
    what another reads. Each should take some tens of milliseconds, in numpy or in `Cholesky`,
    which meanwhile factorises in other processes. Put the longest first.

    After an error or Ctrl-C, the pieces that are no longer wanted end at their next batch or
    factorisation. A call within a piece keeps to that piece's thread.
    """
    pieces = list(zip(*arguments, strict=True))
    if THREADS == 1 or len(pieces) < 2 or hasattr(_thread, "team"):
        return [work(*piece) for piece in pieces]
    # Three pieces on two cores end soonest if they all share them.
    shared = THREADS >= CORES and len(pieces) < 2 * THREADS
    threads = len(pieces) if shared else min(len(pieces), THREADS)
    team, waiting, handling = _Team(len(pieces), threads), enumerate(pieces), np.geterr()
    answers: dict[int, T] = {}
    errors: dict[int, BaseException] = {}

    def take(member: int) -> None:
        _thread.team = team
        for index, piece in waiting:
            _thread.index = index
            try:
                end_if_unwanted()
                with np.errstate(**handling):
                    answers[index] = work(*piece)
            except BaseException as error:
                errors[index], team.wanted = error, min(team.wanted, index)
        team.working.discard(member)

    running = []
    try:
        for member in range(threads):
            running.append(_pool(os.getpid()).submit(copy_context().run, take, member))
        while wait(running, 0.1).not_done:  # on Windows, Ctrl-C does not end a wait
            pass
    finally:
        team.wanted = 0
        wait(running)
    if errors:
        try:
            raise errors[min(errors)]
        finally:
            errors.clear()  # or a cycle would keep the failed solve's arrays
    return [answers[index] for index in range(len(pieces))]


def together(*works: Callable[[], Any]) -> list[Any]:
    """`at_once` for unlike pieces: the answer of each function."""
    return at_once(lambda work: work(), works)


def has_company() -> bool:
    """Whether this is a piece of `at_once`, and another is still running."""
    return hasattr(_thread, "team") and len(_thread.team.working) > 1


def end_if_unwanted() -> None:
    if hasattr(_thread, "team") and _thread.index >= _thread.team.wanted:
        raise _Unwanted


@cache
def _pool(process: int) -> ThreadPoolExecutor:
    """One for each process, as a fork has none of its parent's threads."""
    return ThreadPoolExecutor(2 * THREADS - 1)
