"""The two ways in which a run can end badly. Each message names the cause and the remedy."""

from collections.abc import Iterable
from typing import Any


class InputError(ValueError):
    """The job cannot be run as it stands. `vertices` marks the place on the mesh, if any."""

    def __init__(self, message: str, vertices: Iterable[int] = ()) -> None:
        super().__init__(message)
        self.vertices = tuple(int(vertex) for vertex in vertices)


class SolveError(RuntimeError):
    """The job is valid, but no answer was found. `result` holds the last state reached, if any."""

    def __init__(self, message: str, result: Any = None) -> None:
        super().__init__(message)
        self.result = result
