"""The stripes that a job's goals ask for, whatever it starts from."""

from collections.abc import Iterable
from contextlib import suppress

import numpy as np

from ..design.laying import laid
from ..design.problem import Design, Problem
from ..design.relaxed.search import ATTEMPTS, Sheet, safer, search
from ..errors import SolveError
from ..numerics.arrays import Floats
from ..stripes.fields import straight_fields
from ..stripes.forks import reopened
from ..surface.tangents import turn
from .build.problem import build_relaxed
from .laminate.own_mesh import as_laminate, carried
from .laminate.straight_sheets import straight_sheets
from .model import Model

SHIFTS, SAME = 6, 0.002  # if the first two differ by less, the shift does not matter
EVEN_TURNS, NEAR = ((30, -30, 60, -60), (15, -15), (7, -7)), 1.5  # degrees; a ratio of goals
FAR = 4.0  # straight stripes that the laminate finds so much worse are not resolved


def free_design(
    model: Model, problem: Problem, freedom: float, reweigh: bool = True, glance: bool = False
) -> Design:
    """The best of the start, straight stripes, and stripes along the laminate's best directions.

    The resolved shell decides. With `reweigh`, goals no longer count by their values at the start,
    but by those of a sheet without directions. A `glance` tries only two shifts and no rivals.
    """
    return _best(free_designs(model, problem, freedom, reweigh, glance))


def free_designs(
    model: Model, problem: Problem, freedom: float, reweigh: bool = False, glance: bool = False
) -> list[Design]:
    """All that `free_design` chooses from."""
    start, shares = problem.start, open_shares(model, problem)
    found: list[Design] = []
    rival = np.inf  # what straight stripes must come near, to be turned as well
    hopeless = False

    def lay(sheet: Sheet) -> list[Design]:
        # Rounded, since polishing would blow the search's round-off up into another design.
        along, widths = (
            each.round(3) for each in carried(sheet.along, sheet.shares, coarse, model)
        )
        own = start.chain.alike(widths) if start.chain.widths.designed else shares
        designs: list[Design] = []
        for design in laid(problem, along, own, 2 if glance else SHIFTS):
            designs.append(design)
            same = len(designs) == 2 and abs(design.goal - designs[0].goal) < SAME * design.goal
            if same and not (problem.heeds_safety and _best(designs).shortfall):
                break
        return designs

    with suppress(SolveError):  # the laminate may collapse where the stripes do not
        coarse, moduli = as_laminate(model), model.moduli(problem.start.equilibria)[1]
        relaxed = build_relaxed(coarse, start.chain.widths, problem.budget, moduli, freedom)
        plain = relaxed.undirected(start.values)
        if reweigh:
            problem.reweigh(relaxed.references)
        relaxed.scales = problem.scales
        sheet = search(plain)
        found += (tried := lay(sheet))
        for attempt in range(ATTEMPTS if problem.heeds_safety and not glance else 0):
            if not tried or not (nearest := _best(tried)).shortfall:
                break
            sheet = safer(sheet, problem.safety, nearest.equilibria, anew=not attempt)
            found += (tried := lay(sheet))
        if found:  # stripes that do about what the laminate says need no such search
            reached = _best(found).goal
            rival = 0.0 if reached < NEAR * sheet.goal else reached
            rivals = straight_sheets(relaxed, coarse, sheet) if freedom == 1 and not glance else ()
            for _, straight in rivals:
                if not (hopeless := straight.goal > FAR * reached):
                    break
    if freedom == 1 and not (glance and found) and (problem.heeds_safety or not hopeless):
        found += _straight(problem, shares, rival)
    return [start, *found]


def _best(designs: Iterable[Design]) -> Design:
    return min(designs, key=lambda each: each.promise)


def _straight(problem: Problem, shares: Floats | float, rival: float) -> list[Design]:
    """Straight stripes. If they come near the rival, the best of them is turned evenly as well:
    on a tube that makes spirals, which have no more forks than it has."""
    mesh = problem.start.chain.layout.mesh
    found: list[Design] = []
    for along in straight_fields(mesh):
        found += laid(problem, along, shares, 1, found[-1] if found else None)
    for angles in EVEN_TURNS:
        if not found or (base := _best(found)).goal > NEAR * rival:
            break
        for angle in np.radians(angles):
            along = turn(mesh, base.pattern.along, np.full(len(mesh.vertices), angle))
            found += laid(problem, along, shares, 1, base)
    return found


def open_shares(model: Model, problem: Problem) -> Floats | float:
    """The job's shares, but for what closed the forks of a stored design."""
    shares, stripes = model.plan.shares, model.plan.stripes
    if stripes.phase is None or not isinstance(shares, np.ndarray):
        return shares
    assert stripes.spacing is not None
    pattern = model.pattern
    shares = reopened(model.part.mesh, pattern.along, pattern.phase, shares, stripes.spacing)
    return problem.start.chain.alike(shares)
