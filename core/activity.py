"""What long work is busy with, for whoever shows progress."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import TypeVar

Value = TypeVar("Value")
_now = [""]


def now() -> str:
    """A few words, or none if the work has not said."""
    return _now[0]


def counted(noun: str, works: Sequence[Callable[[], Value]]) -> list[Callable[[], Value]]:
    """The same works. While they run, `now` says how many of them are done."""
    done: list[None] = []

    def run(work: Callable[[], Value]) -> Value:
        try:
            return work()
        finally:
            done.append(None)
            _now[0] = f"{len(done)} of {len(works)} {noun}" * (len(done) < len(works))

    return [partial(run, work) for work in works]
