"""The stages for stripes that cross or are trimmed: sheet, lay, trim and polish."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cached_property, partial

import numpy as np

from ...errors import SolveError
from ...numerics.at_once import together
from ...stripes.layout import Pattern
from ...stripes.net import family_share
from ...surface.transfer import Transfer
from ..brief import NetBrief
from ..lay.budget import fitted
from ..lay.net import WIDEST, Laid
from ..polish.chain import Point
from ..polish.edges import Edges
from ..polish.stage import polish
from ..problem import Design, Problem
from ..search_model import SearchModel
from ..sheet.net import NetSearch, NetSheet
from ..sheet.plain import Plain
from ..symmetry import Plane, Symmetry, fold
from ..trim.densities import Densities
from ..trim.stage import Trimming
from .loop import Stage, Step

UNSEEN = 4  # the sheet's first steps are not drawn, since drawing takes longer than they do
HARDLY = 0.9  # a design above this share of the start's goal has hardly gained


class Nets:
    def __init__(self, problem: Problem, brief: NetBrief) -> None:
        self._problem, self._brief = problem, brief
        self.found: NetSheet | None = None
        self._laid: Laid | None = None
        self._fine: SearchModel | None = None
        self._sliding: Point | None = None  # the laid net, whose stripes the polish can slide

    def stages(self) -> Sequence[Stage]:
        """The search model has no stresses, so only the polish can mend a lack of safety."""
        brief = self._brief
        if self._problem.heeds_safety:
            return (self.polish,)
        if not (brief.trims and self._plain):
            return self.sheet, self.lay, self.polish_again if self._laying_will_do else self.polish
        exact = self._plain.responds_linearly and brief.stiffens
        return self.sheet, self.lay, self.trim, self.polish_again if exact else self.polish

    def sheet(self, given: Design, most: int) -> Iterator[Step]:
        brief, budget = self._brief, self._problem.budget
        even = family_share(budget) if brief.families == 2 else budget
        shares = np.full((brief.families, len(brief.painted)), even)
        self.found = NetSheet(brief.mesh, brief.painted, shares, np.inf, np.zeros(0))
        sheets = NetSearch(self._problem, brief, self._plain).sheets() if self._plain else ()
        for number, sheet in enumerate(sheets):
            self.found = sheet
            if number >= UNSEEN:
                yield Step("sheet", draft=partial(self._glimpse, sheet))

    def lay(self, given: Design, most: int) -> Iterator[Step]:
        assert self.found is not None
        problem, brief = self._problem, self._brief
        laying = partial(Laid, brief, self.found, self._fold)
        if brief.trims and self._plain:
            self._fine, self._laid = together(self._fine_shell, laying)
            yield Step("lay", draft=self._laid.pattern)
            return
        laid = laying()
        change, bands = fitted(problem, brief, lambda by: laid.widened(WIDEST * by).level_set())
        with suppress(SolveError):
            if self._laying_will_do:
                yield Step("lay", Design(problem, replace(laid.pattern(), level_set=bands)))
                return
            edges = Edges(brief, laid.pattern(), self._fold, laid.widened(WIDEST * change))
            self._sliding = self._point(edges, None)
            yield Step("lay", self._sliding)

    def trim(self, given: Design, most: int) -> Iterator[Step]:
        assert self._fine is not None and self._laid is not None
        problem, brief, model, self._fine = self._problem, self._brief, self._fine, None
        if brief.keeps_lattice:
            brief = replace(brief, layout=brief.layout.with_solid(self._laid.lattice()))
        densities = Densities(brief, model, Symmetry(brief.mesh, self._planes))
        trimming = Trimming(problem, brief, densities, *self._laid.densities())
        pattern = self._laid.pattern()
        for goal in trimming.steps(min(most, brief.trims)):
            yield Step(
                "trim", draft=partial(trimming.draft, pattern, trimming.values), estimate=goal
            )
        level_set = trimming.finished()
        del model, densities, trimming  # before the resolved shell takes its memory
        with suppress(SolveError):
            yield Step("trim", Design(problem, replace(pattern, level_set=level_set)))

    def polish(self, given: Design, most: int) -> Iterator[Step]:
        brief = self._brief
        with suppress(SolveError):
            if not isinstance(given, Point):
                given = self._sliding or self._point(Edges(brief, given.pattern, self._fold), given)
            for design in polish(given, brief.method, most, None, None):
                yield Step("polish", design)

    def polish_again(self, given: Design, most: int) -> Iterator[Step]:
        """For stiffness alone, the polish gains a few percent and takes thrice the time. So it
        waits for a second run, which starts from a design that the other stages hardly improve."""
        if self._brief.stored and given.ratio > HARDLY:
            yield from self.polish(given, most)

    @property
    def _laying_will_do(self) -> bool:
        brief, plain = self._brief, self._plain
        return bool(brief.many and brief.stiffens and plain and plain.responds_linearly)

    @cached_property
    def _plain(self) -> Plain | None:
        """None where the search model cannot serve, or cannot carry the loads."""
        with suppress(SolveError):
            return Plain(self._problem, self._brief) if self._brief.coarse else None
        return None

    @property
    def _planes(self) -> Sequence[Plane]:
        return (self._plain or self._brief).planes

    @cached_property
    def _fold(self) -> Transfer:
        return fold(self._brief.mesh, self._planes)

    def _fine_shell(self) -> SearchModel:
        model = self._brief.fine()
        if self._plain and self._plain.model.linear:
            model.linearise()
        return model

    def _point(self, edges: Edges, near: Design | None) -> Point:
        drawn = edges.draw(edges.start, None, self._problem.settings)
        return Point(self._problem, edges, edges.start, drawn, near)

    def _glimpse(self, sheet: NetSheet) -> Pattern:
        return Laid(self._brief, sheet, self._fold).draft(self._problem)
