"""Independent pieces of work, such as the solves of load cases, on several cores."""

import os
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from contextvars import copy_context
from functools import cache
from typing import Any, TypeVar

import numpy as np

T = TypeVar("T")

CORES = os.cpu_count() or 1
THREADS = min(int(os.environ.get("DIFFSTRIPES_THREADS", 0)) or CORES, 4)
_thread = threading.local()
_changed = threading.Condition()  # guards these two, and each call's `waiting` and `lent`
_calls: list["_Call"] = []  # under way, the oldest first
_seats: set[object] = set()  # one for each thread that is at work on a piece


def at_once(work: Callable[..., T], *arguments: Iterable[Any]) -> list[T]:
    """`list(map(work, *arguments))`, with the same answers and the same error, on several cores.

    The pieces run on threads, so they share their inputs and may return anything. None may change
    what another reads. Each should take some tens of milliseconds, in numpy or in `Cholesky`,
    which meanwhile factorises in other processes. Put the longest first.

    A piece may call this in its turn: a thread that falls free takes up any piece that waits.
    After an error or Ctrl-C, those that are no longer wanted end at their next batch or
    factorisation.
    """
    pieces = list(zip(*arguments, strict=True))
    if THREADS == 1 or len(pieces) < 2:
        return [work(*piece) for piece in pieces]
    call = _Call(work, pieces)
    seat = _thread.seat = _thread.seat if call.within else object()
    try:
        with _changed:
            _calls.append(call)
            _seats.add(seat)
        while (index := _own_piece(call, seat)) is not None:
            call.run(index)
    finally:
        with _changed:
            call.wanted = 0
            call.waiting.clear()
            _calls[:] = [each for each in _calls if each is not call]
            (_seats.add if call.within else _seats.discard)(seat)
            _changed.wait_for(lambda: not call.lent)
    if call.errors:
        try:
            raise call.errors[min(call.errors)]
        finally:
            call.errors.clear()  # or a cycle would keep the failed solve's arrays
    return [call.answers[index] for index in range(len(pieces))]


def together(*works: Callable[[], Any]) -> list[Any]:
    """`at_once` for unlike pieces: the answer of each function."""
    return at_once(lambda work: work(), works)


@contextmanager
def meanwhile(work: Callable[[], object]) -> Iterator[None]:
    """Have another core do work ahead of its time, for as long as the block lasts.

    Its answer and its errors are dropped. So it must keep what it finds, and be asked again.
    """

    def beside_caller() -> None:
        _seats.add(seat := object())
        try:
            work()
        finally:
            _seats.discard(seat)

    call = _Call(beside_caller, [()])
    try:
        if THREADS > 1:
            with _changed:
                _seats.add(seat := object())
                call.lent = 1
                _pool(os.getpid()).submit(_help, seat, [(call, 0)])
        yield
    finally:
        with _changed:
            call.wanted = 0
            _changed.wait_for(lambda: not call.lent)


def has_company() -> bool:
    """Whether several threads are at work."""
    return len(_seats) > 1


def end_if_unwanted() -> None:
    if any(index >= call.wanted for call, index in getattr(_thread, "within", ())):
        raise _Unwanted


class _Unwanted(BaseException):
    """Ends a piece whose answer nobody will read."""


class _Call:
    def __init__(self, work: Callable[..., Any], pieces: list[tuple[Any, ...]]) -> None:
        self.work, self.pieces = work, pieces
        self.waiting = deque(range(len(pieces)))
        self.wanted = len(pieces)  # those from here on are given up
        self.lent = 0  # how many are running on other threads
        self.within: tuple[tuple[_Call, int], ...] = getattr(_thread, "within", ())
        self.context, self.handling = copy_context(), np.geterr()
        self.answers: dict[int, Any] = {}
        self.errors: dict[int, BaseException] = {}

    def run(self, index: int, kept: type[BaseException] = Exception) -> None:
        before = getattr(_thread, "within", ())
        try:
            _thread.within = (*self.within, (self, index))
            end_if_unwanted()
            with np.errstate(**self.handling):
                self.answers[index] = self.work(*self.pieces[index])
        except (kept, _Unwanted) as error:
            with _changed:
                self.errors[index], self.wanted = error, min(self.wanted, index)
        finally:
            _thread.within = before


def _own_piece(call: _Call, seat: object) -> int | None:
    """The next for the caller's thread; or None, once the other threads have ended theirs."""
    with _changed:
        index = call.waiting.popleft() if call.waiting else None
        if index is None and call.lent:
            _seats.discard(seat)
        _recruit()
        while index is None and call.lent:
            _changed.wait(0.1)  # on Windows, Ctrl-C does not end a wait
        return index


def _recruit() -> None:
    while lent := _lend(seat := object()):
        _pool(os.getpid()).submit(_help, seat, [lent])


def _lend(seat: object) -> tuple[_Call, int] | None:
    """A piece for one more thread. Three pieces on two cores end soonest if all share them."""
    most = 2 * THREADS - 1 if THREADS >= CORES else THREADS
    for call in _calls:
        if call.waiting and (len(_seats) < THREADS or len(_seats) + len(call.waiting) <= most):
            _seats.add(seat)
            call.lent += 1
            return call, call.waiting.popleft()
    return None


def _help(seat: object, given: list[tuple[_Call, int]]) -> None:
    _thread.seat = seat
    while given:
        call, index = given.pop()
        call.context.copy().run(call.run, index, BaseException)
        with _changed:
            call.lent -= 1
            _seats.discard(seat)
            given += filter(None, [_lend(seat)])
            del call
            _changed.notify_all()


@cache
def _pool(process: int) -> ThreadPoolExecutor:
    """One for each process, as a fork has none of its parent's threads. They start as needed."""
    return ThreadPoolExecutor(64)
