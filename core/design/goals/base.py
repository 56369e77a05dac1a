"""What the optimiser asks of a goal."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Protocol

import numpy as np

from ...numerics.arrays import Floats
from ...numerics.at_once import at_once
from ...shell.solve.equilibrium import Equilibrium


@dataclass(frozen=True, eq=False)
class Measure:
    """A value that is never negative, to be made small, and its partial gradients."""

    value: float
    by_displacement: dict[int, Floats]  # (nodes, 6) for each load case that it reads
    by_design: Floats | float = 0.0
    by_residual: dict[int, Floats] = field(default_factory=dict)  # where it reads reactions


class Goal(Protocol):
    def measure(self, equilibria: Sequence[Equilibrium]) -> Measure: ...


def goal_scales(weights: Sequence[float], references: Floats) -> Floats:
    """Times the goals, these sum to 1 at the references."""
    return np.array(weights) / sum(weights) / np.where(references > 0, references, 1.0)


def design_gradient(
    scales: Floats, measures: Sequence[Measure], equilibria: Sequence[Equilibrium]
) -> Floats:
    """Of the scaled measures' sum, by the body's design: one adjoint solve for each load case."""
    scaled, body = list(zip(scales, measures, strict=True)), equilibria[0].body
    none = np.zeros_like(body.rest)
    result = body.through_rest(none) + sum(scale * each.by_design for scale, each in scaled)

    def through(case: int) -> Floats | float:
        pulls = [s * m.by_displacement[case] for s, m in scaled if case in m.by_displacement]
        pushes = [s * m.by_residual[case] for s, m in scaled if case in m.by_residual]
        if not (pulls or pushes):
            return 0.0
        return equilibria[case].pull_back(sum(pulls, none), sum(pushes, none) if pushes else None)

    for pulled in at_once(through, range(len(equilibria))):
        result = result + pulled
    return result
