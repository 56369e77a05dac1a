"""The best straight stripes: what optimising has to beat, and one of the starts that it tries."""

import threading
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from ...design.printings import solve_printings
from ...design.problem import Problem
from ...errors import InputError, SolveError
from ...numerics.arrays import Floats
from ...shell.solve.equilibrium import MAX_FACTORISATIONS, Equilibrium
from ...shell.wall.cut import share_if_cut
from ...stripes.fields import straight_fields
from ...stripes.layout import Pattern
from ...surface.tangents import turn
from ..build.goals import build_goals
from ..build.problem import polishes_phases
from ..laminate.own_mesh import carried
from ..model import Model

TURNS = np.radians([22.5, 11.25])  # each half-way to the nearest direction that was tried
TOLERANCE = 1e-7


@dataclass(frozen=True, eq=False)
class Straight:
    model: Model
    along: Floats
    shift: float
    pattern: Pattern
    equilibria: list[Equilibrium]
    goal: float


class Rival:
    """Finds the best straight stripes. Their direction is chosen once, on the `coarse` model."""

    def __init__(self, model: Model, coarse: Callable[[], Model], problem: Problem) -> None:
        self._model, self._coarse, self._problem = model, coarse, problem
        self._moduli = model.moduli(problem.start.equilibria)[1]
        self._found: list[Straight | None] = []
        self._lock = threading.Lock()

    def choose(self) -> Straight | None:
        """Choose the direction. Another thread may do this ahead of time."""
        with self._lock:
            self._found = self._found or [self._best()]
        return self._found[0]

    def directions(self) -> Floats | None:
        """(n, 3). None if no straight stripes carry the loads."""
        return self._onto(self._model) if self.choose() else None

    def of_share(self, share: float) -> Straight | None:
        """The straight stripes with this stiff share, solved on the job's own mesh."""
        model, chosen = self._model, self.choose()
        if chosen is None:
            return None
        # One family needs no finer mesh than the job would have without crossing and trim.
        own = Model(model.job.one_family()) if model.job.shapes_bands else model
        near = self._problem.start.equilibria if polishes_phases(model) else ()
        near = chosen.equilibria if chosen.model is own else near
        if found := self._solved(own, self._onto(own), chosen.shift, share, near):
            own.stress_fields(found.equilibria)  # they are kept, and this thread has the time
        return found

    def _best(self) -> Straight | None:
        """Along the axes and diagonals; then the best of them turned either way, and shifted."""
        model, best = self._screen(), None
        mesh, near = model.part.mesh, self._problem.start.equilibria if model is self._model else ()

        def try_out(along: Floats, shift: float = 0.0) -> bool:
            nonlocal best
            guesses = best.equilibria if best else near
            found = self._solved(model, along, shift, self._problem.budget, guesses)
            best = found if found and (best is None or found.goal < best.goal) else best
            return best is found

        for along in straight_fields(mesh):
            try_out(along)
        if best is None:
            return None
        for angle in TURNS:
            before = best
            for turns in np.full((2, len(mesh.vertices)), [[angle], [-angle]]):
                # On a tube, no axis or diagonal gives a spiral: a second turn gets there.
                if try_out(turn(mesh, best.along, turns)) and angle == TURNS[0]:
                    try_out(turn(mesh, best.along, turns))
                if best is not before:
                    break
        if model.resolved:
            try_out(best.along, np.pi)
        return best

    def _screen(self) -> Model:
        """The model on which directions are compared: with single bands where the mesh can hold
        them.
        """
        model, coarse = self._model, self._coarse()
        waves = model.plan.ribs and polishes_phases(model)  # which a coarse mesh would flatten
        if waves or (coarse.part is model.part and not model.job.shapes_bands):
            return model
        if polishes_phases(model) and not coarse.part.laminate:
            return Model(coarse.job.modelled_as("stripes"), part=coarse.part)
        return coarse

    def _onto(self, model: Model) -> Floats:
        chosen = self.choose()
        assert chosen is not None
        return carried(chosen.along, np.zeros(len(chosen.along)), chosen.model, model)[0]

    def _solved(
        self, model: Model, along: Floats, shift: float, share: float, near: Sequence[Equilibrium]
    ) -> Straight | None:
        problem, cases = self._problem, [each.case for each in model.cases]
        effort = problem.effort if polishes_phases(self._model) else MAX_FACTORISATIONS
        goals = [goal for weight, goal in build_goals(model, self._moduli) if weight]
        with suppress(InputError, SolveError):
            pattern = _of_share(model, along, shift, share)
            guesses = [near] if near else None
            (ends,) = solve_printings([model.body(pattern)], cases, guesses, TOLERANCE, effort)
            goal = float(problem.start_scales @ [each.measure(ends).value for each in goals])
            return Straight(model, along, shift, pattern, ends, goal)
        return None


def _of_share(model: Model, along: Floats, shift: float, share: float) -> Pattern:
    """Stripes as wide as gives this share of the area, fixed regions included."""
    layout, mesh = replace(model.plan.layout, clean=None), model.part.mesh
    phases = model.plan.field(along).start(shift)
    if layout.waves:
        return layout.spread(phases, model.plan.shares)
    low, high = 0.0, 1.0
    for _ in range(10):
        pattern = layout.spread(phases, middle := (low + high) / 2)
        if model.resolved:
            found = share_if_cut(mesh, pattern.level_set)
        else:
            found = float(np.average(layout.kept_shares(middle), weights=mesh.vertex_areas))
        if abs(found - share) < 1e-3:
            break
        low, high = (middle, high) if found < share else (low, middle)
    return model.plan.layout.finished(pattern)
