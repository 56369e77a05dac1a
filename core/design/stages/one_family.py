"""The stages for one family of stripes that covers the part: sheet, lay and polish."""

from collections.abc import Generator, Iterator, Sequence
from contextlib import suppress
from functools import partial

from ...errors import SolveError
from ..brief import StripesBrief
from ..lay.stripes import laid, most_promising
from ..polish.chain import Point
from ..polish.forks import reclosed
from ..polish.stage import polish
from ..polish.turns import Turns
from ..problem import Design, Problem
from ..sheet.laminate import BLURS, GAIN, Search, Sheet, further, safer, search
from .loop import Stage, Step

NEAR = 1.5  # stripes whose goal is this many times their sheet's are spoilt by their forks


class OneFamily:
    def __init__(self, problem: Problem, brief: StripesBrief) -> None:
        self._problem, self._brief = problem, brief
        self._sheet: Sheet | None = None
        self._laid: Design | None = None  # from that sheet

    def stages(self) -> Sequence[Stage]:
        if not self._brief.polishes:
            return self.sheet, self.lay, self.settle
        return (self.sheet, self.lay, self.polish) if self._brief.freedom else (self.polish,)

    def sheet(self, given: Design, most: int) -> Iterator[Step]:
        with suppress(SolveError):  # the laminate may collapse where the stripes do not
            yield from self._shown(self._search())
            for _ in range(most - 1 if self._brief.judging_is_slow else 0):
                if not (yield from self._further()):
                    break

    def lay(self, given: Design, most: int) -> Iterator[Step]:
        problem, start, sheet = self._problem, self._problem.start, self._sheet
        if not isinstance(start, Point):
            yield from self._judged("lay")
            return
        found: list[Point] = []
        if sheet:
            # Rounded, since polishing would blow the search's round-off up into another design.
            along, shares = (each.round(3) for each in self._brief.carried(sheet))
            assert isinstance(start.chain, Turns)
            own = start.chain.alike(shares) if self._brief.widths.designed else self._brief.shares
            # From rest, finding where the part touches would take most of the time.
            touches = any(load.touches for end in start.equilibria for load in end.system.loads)
            found += laid(start, along, own, start if touches else None)
            self._laid = found[0] if found else None
        lost = not (sheet and self._laid and self._laid.goal < NEAR * sheet.goal)
        if lost and not problem.heeds_safety and (straight := self._brief.straight()) is not None:
            found += laid(start, straight, self._brief.shares)
        if found:
            yield Step("lay", most_promising(found))

    def polish(self, given: Design, most: int) -> Iterator[Step]:
        assert isinstance(given, Point)
        brief = self._brief
        mend = partial(reclosed, brief.shares) if brief.closes_forks else None
        for design in polish(given, brief.method, most, brief.layout.clean, mend):
            yield Step("polish", design)

    def settle(self, given: Design, most: int) -> Iterator[Step]:
        """Further rounds of the sheet's search, in place of a polish, where bands are too many for
        one.
        """
        while self._sheet and not self._brief.judging_is_slow and (yield from self._further()):
            yield from self._judged("sheet")

    def _search(self) -> Search:
        problem, brief, start = self._problem, self._brief, self._problem.start.values
        if self._sheet and self._laid:
            return safer(self._sheet, problem.safety, self._laid.equilibria)
        relaxed = brief.relaxed(brief.freedom)
        if not brief.freedom:
            relaxed.weigh(start, start)
            return further(Sheet(relaxed, relaxed.directions.as_painted(), BLURS[-1]))
        plain = relaxed.undirected(start)
        if brief.weighs_alike:
            problem.reweigh(relaxed.references)
        relaxed.scales = problem.scales
        return search(plain)

    def _further(self) -> Generator[Step, None, bool]:
        """One more round, and whether it gained."""
        before = self._sheet
        assert before is not None
        before.problem.scales = self._problem.scales
        yield from self._shown(further(before))
        return bool(self._sheet and self._sheet.goal < (1 - GAIN) * before.goal)

    def _shown(self, sheets: Search) -> Iterator[Step]:
        while True:
            try:
                sheet = next(sheets)
            except StopIteration as end:
                self._sheet = end.value
                return
            yield Step("sheet", draft=partial(self._brief.evened, sheet))

    def _judged(self, stage: str) -> Iterator[Step]:
        if self._sheet is None:
            return
        try:
            self._laid = Design(self._problem, self._brief.evened(self._sheet))
        except SolveError:
            return
        yield Step(stage, self._laid)
