"""What the optimiser asks of a goal."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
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
    # Of a goal with a target: the signed amounts by which it is missed. See `sum_of_squares`.
    misses: Sequence["Measure"] = ()
    # Computes a further part of `by_design`. It is costly, and a rejected design never needs it.
    later: Callable[[], Floats] | None = None


class Goal(Protocol):
    def measure(self, equilibria: Sequence[Equilibrium]) -> Measure: ...


def sum_of_squares(*misses: Measure) -> Measure:
    """Σ miss². Knowing each miss, the polish can aim at the target instead of creeping to it."""
    total = _summed([2 * each.value for each in misses], misses)
    return replace(total, value=total.value / 2, misses=misses)


def misses_of(measure: Measure) -> Sequence[Measure]:
    """The misses whose squares sum to the measure. Without a target, the one miss is its root."""
    if measure.misses or not measure.value:
        return measure.misses
    return [_summed([measure.value**-0.5 / 2], [replace(measure, value=2 * measure.value)])]


def goal_scales(weights: Sequence[float], references: Floats) -> Floats:
    """A factor for each goal, so that the scaled goals sum to 1 at the reference values."""
    return np.array(weights) / sum(weights) / np.where(references > 0, references, 1.0)


def design_gradient(
    scales: Iterable[float], measures: Sequence[Measure], equilibria: Sequence[Equilibrium]
) -> Floats:
    """The gradient of the scaled measures' sum by the design. Each load case takes one solve."""
    return design_gradients([_summed(scales, measures)], equilibria)[0]


def design_gradients(
    measures: Sequence[Measure], equilibria: Sequence[Equilibrium]
) -> list[Floats]:
    """The gradient of each measure, by one adjoint solve for each load case that it reads."""
    body = equilibria[0].body
    none = np.zeros_like(body.rest)

    def through(case: int) -> list[Floats | float]:
        pulls = [(m.by_displacement.get(case), m.by_residual.get(case)) for m in measures]
        return [
            0.0
            if moved is None and held is None
            else equilibria[case].pull_back(none if moved is None else moved, held)
            for moved, held in pulls
        ]

    pulled = zip(*at_once(through, range(len(equilibria))), strict=True)
    return [
        sum(parts, body.through_rest(none) + measure.by_design)
        for measure, parts in zip(measures, pulled, strict=True)
    ]


def _summed(scales: Iterable[float], measures: Sequence[Measure]) -> Measure:
    value = 0.0
    by_design: Floats | float = 0.0
    moved: dict[int, Floats] = {}
    held: dict[int, Floats] = {}
    for scale, each in zip(scales, measures, strict=True):
        value, by_design = value + scale * each.value, by_design + scale * each.by_design
        by_design = by_design + scale * each.later() if each.later else by_design
        for total, part in ((moved, each.by_displacement), (held, each.by_residual)):
            total |= {case: total.get(case, 0.0) + scale * part[case] for case in part}
    return Measure(value, moved, by_design, held)
