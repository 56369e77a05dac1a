"""The loop that runs a job's stages. It counts the steps, and keeps the best safe design."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Protocol

import numpy as np

from ...stripes.layout import Pattern
from ..problem import Design, Problem

ATTEMPTS = 3  # at a design that is safe enough


@dataclass(frozen=True, eq=False)
class Step:
    """What a stage yields: a simulated design, or else a draft."""

    stage: str
    design: Design | None = None
    draft: Callable[[], Pattern] | None = None
    estimate: float = np.nan  # of the draft's goal, by a lighter model
    best: Design | None = None  # the best so far. The loop fills in `best` and `last`
    last: bool = False

    @property
    def counts(self) -> bool:
        return self.draft is None or not np.isnan(self.estimate)


# A stage takes the design to go on from, and the number of steps that are left.
Stage = Callable[[Design, int], Iterator[Step]]


class Route(Protocol):
    """The stages of one job, and what they hand to each other."""

    def stages(self) -> Sequence[Stage]: ...


def run(problem: Problem, route: Route, most: int) -> Iterator[Step]:
    """Run the stages for at most `most` steps, and yield each. The final one has `last` set.

    Safety is left aside at first, since new bands have stress peaks at their forks that later steps
    remove anyway. If the leading design is unsafe at the end, or after half of the steps, the
    stages run again and heed it.
    """
    # `best` is reported, the next stage goes on from `leader`, and `sure` has refined stresses.
    best = leader = sure = problem.start
    taken, halfway = 0, False
    for attempt in range(1 + ATTEMPTS):
        for stage in route.stages():
            given = min(leader, best, key=lambda each: each.promise)
            for step in stage(given, most - taken):
                taken += step.counts
                if design := step.design:
                    leader = min(leader, design, key=lambda each: each.promise)
                    best = design if design.beats(best) and not design.loses else best
                best = _confirmed(best, sure) if taken == most else best
                yield replace(step, best=best, last=taken == most)
                if taken == most:
                    return
                if step.design and not attempt and 2 * taken >= most:
                    if not halfway:
                        sure = _confirmed(leader, sure)
                    halfway = True
                    if leader.shortfall:
                        break
            # It would be reported as worse than the start, so scale the goals as the report does.
            if leader.loses:
                problem.scales = problem.start_scales
            # While attempts remain, laying again is cheaper than polishing an unsafe design.
            if 0 < attempt < ATTEMPTS and stage.__name__ == "lay" and leader.shortfall:
                break
        sure = _confirmed(leader, sure)
        if not leader.shortfall:
            break
        problem.heeds_safety = True
    best = _confirmed(best, sure)
    yield Step("polish", best, best=best, last=True)


def _confirmed(design: Design, sure: Design) -> Design:
    """Refine the design's stresses. If it then proves unsafe, return the better of it and `sure`,
    which is an earlier design.
    """
    design.problem.settle(design)
    if not design.shortfall:
        return design
    rises = design.problem.safety.rises
    design.problem.settle(sure)
    design.problem.safety.rises = rises  # later designs are more like this one
    return min(design, sure, key=lambda each: each.standing)
