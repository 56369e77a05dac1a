"""Long work, which a script waits for, and which the window leaves to the worker.

An operator is written as for a script. In the window, `compute` raises `Waiting` where an answer is
still missing, and the operator runs again from its start once the worker has given it. So nothing
of Blender's is held while the user goes on, and no answer is used for inputs that have changed.
What must not happen twice goes into `once`.
"""

import hashlib
from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any, TypeVar

from ..core.worker.packing import pack, unpack

Value = TypeVar("Value")


class Waiting(Exception):
    """For the answer to a task; or, without one, only for the window's turn."""

    def __init__(self, doing: str = "", task: bytes = b"", key: str = "") -> None:
        self.doing, self.task, self.key = doing, task, key


@dataclass
class Memory:
    """What the attempts of one operator share."""

    answers: dict[str, bytes | Exception] = field(default_factory=dict)
    done: dict[Hashable, Any] = field(default_factory=dict)
    chores: list[Callable[[], Any]] = field(default_factory=list)


_attempts: list[Memory | None] = [None]


@contextmanager
def attempt(memory: Memory | None) -> Iterator[None]:
    _attempts.append(memory)
    try:
        yield
    finally:
        _attempts.pop()


def compute(doing: str, function: Callable[..., Value], *arguments: Any) -> Value:
    """`function` is one of the core's. `doing` names the work to the user."""
    if (memory := _attempts[-1]) is None:
        return function(*arguments)
    task = pack([function, *arguments])
    key = hashlib.sha256(task).hexdigest()
    if (answer := memory.answers.get(key)) is None:
        raise Waiting(doing, task, key)
    if isinstance(answer, Exception):
        raise answer
    return unpack(answer)


def once(key: Hashable, step: Callable[[], Value]) -> Value:
    """Later attempts get what the step gave when it first came to its end."""
    if (memory := _attempts[-1]) is None:
        return step()
    if key not in memory.done:
        memory.done[key] = step()
    return memory.done[key]


def breathe(key: Hashable) -> None:
    """Let the window draw and take input, between two heavy steps."""
    if (memory := _attempts[-1]) is not None and key not in memory.done:
        memory.done[key] = None
        raise Waiting


def meanwhile(*chores: Callable[[], Any]) -> None:
    """What makes later steps quicker, to be done one in a turn while the worker is awaited."""
    if (memory := _attempts[-1]) is not None:
        memory.chores[:] = chores
