"""L-BFGS-B as a generator of designs. The stiff share is held by a penalty."""

from collections.abc import Iterator

import numpy as np

from ...errors import SolveError
from ...numerics.arrays import Floats
from ..optimisers.quasi_newton import quasi_newton
from .chain import Point

FIRST_MOVE = 0.02  # root mean square, in radians
RUN = 50  # steps before the memory is cleared
PENALTY = 2000.0


def lbfgsb(design: Point) -> Iterator[Point]:
    """Accepted designs, each better than the last, until no step gains anything."""
    move = FIRST_MOVE
    while move > 1e-3 * FIRST_MOVE:
        origin = design
        for design in _run(origin, move):
            yield design
        move = move / 10 if design is origin else FIRST_MOVE


def _run(origin: Point, move: float) -> Iterator[Point]:
    accepted = latest = origin
    unit = move * np.sqrt(len(origin.variables))  # SciPy's first step has length 1

    def evaluate(point: Floats) -> tuple[float, Floats]:
        nonlocal latest
        try:
            design = accepted.moved(origin.variables + unit * point) if point.any() else origin
            gradient = (
                design.gradient + 2 * PENALTY * max(design.excess, 0) * design.excess_gradient
            )
        except SolveError:
            return 2 * _merit(origin), np.zeros_like(point)
        latest = design
        return _merit(design), unit * gradient

    for _ in quasi_newton(evaluate, len(origin.variables), RUN, maxcor=20, maxls=8, ftol=0, gtol=0):
        if _merit(latest) >= _merit(accepted):
            return
        yield (accepted := latest)


def _merit(design: Point) -> float:
    return design.objective + PENALTY * max(design.excess, 0.0) ** 2
