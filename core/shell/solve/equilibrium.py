"""Stable equilibria by adaptive load steps, and gradients through them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...errors import SolveError
from ...numerics.arrays import Floats
from ...numerics.cholesky import NotPositiveDefinite
from ...numerics.lazy import cached_property
from ...surface.places import place_text
from ..element.kinematics import Motion
from ..element.splints import frail, splinted
from ..loads.base import Applied, TooFar
from ..wall.body import Body
from .freedoms import Pose
from .newton import LOOSE, TIGHT, Converged, Diverged, Overshot, Unstable, is_one_arc, newton
from .sliding import Torn, check_whole, slide
from .system import Case, State, System
from .tangent import Tangent
from .viscous_creep import settle

SMALLEST_STEP = 1e-5
MAX_FACTORISATIONS = 4000  # between two recorded fractions; it rules out an endless crawl
MOST_CREASES = 12  # prisms that may stay inside out where soft material creases
CREASE_EFFORT = 400  # the factorisations that a creasing part may take
CREEP_EFFORT = 40  # the factorisations for sinking from an unstable state into a stable one
# A long step could jump to another equilibrium. One is trusted if it is short, converges easily, or
# passes `is_one_arc`.
SHORT_STEP = 0.1  # as a share of the load
LONG_STEP = 1.25 * SHORT_STEP  # a short step may be stretched to reach a stop, but not this far
EASY = 5  # Newton iterations
LONGEST_TURN = np.radians(30)  # of a support, in one step
FIRST_STRAIN, LONGEST_STRAIN = 0.01, 0.04  # of a prestretch in a step
_COMPLEX_STEP = 1e-30


@dataclass(frozen=True, eq=False)
class Equilibrium:
    system: System
    fraction: float
    converged: Converged

    @property
    def body(self) -> Body:
        return self.system.body

    @property
    def loads(self) -> Sequence[Applied]:
        """Those of the system, as they have followed the part here."""
        return self.converged.state.loads or self.system.loads

    @cached_property
    def tangent(self) -> Tangent:
        """The tangent from the true stresses. Newton's own factorisation used predicted ones."""
        state = replace(self.converged.state, predicted=None, hints=())
        return Tangent(self.system, state, self.fraction)

    @property
    def displacement(self) -> Floats:
        """(nodes, 6)."""
        return self.converged.state.displacement

    @cached_property
    def shape(self) -> Floats:
        """The displacement, continued across any gaps."""
        return self.body.everywhere(self.displacement)

    @property
    def deformed(self) -> Motion:
        return self.tangent.deformed

    @property
    def residual(self) -> Floats:
        """(nodes, 6): what the supports must supply."""
        return self.tangent.residual

    def stored_energy(self) -> tuple[float, Floats, Floats]:
        """The elastic energy, and its partial gradients by the displacement and the design."""
        body, displacement, deformed = self.body, self.displacement, self.deformed
        energy = float(deformed.energies.sum())
        forces, by_design = body.scatter(deformed.forces()), body.energy_gradient(deformed)
        for load in self.loads:
            energy += load.act(displacement, self.fraction).energy
            by_displacement, by_rest = load.energy_gradients(displacement)
            forces, by_design = forces + by_displacement, by_design + body.through_rest(by_rest)
        return energy, forces, by_design

    def residual_design_gradient(self, weights: Floats) -> Floats:
        """∂(weights · residual)/∂design. The shell's part is a complex step of ∂U/∂design."""
        body, state, prisms = self.body, self.converged.state, self.tangent.prisms
        step = _COMPLEX_STEP / max(np.abs(weights).max(), 1e-200)
        enhanced = prisms.enhanced_change(prisms.strain_change(body.gather(weights)))
        deformed = self.system.deform(
            state.displacement + 1j * step * weights,
            state.enhanced + 1j * step * enhanced,
            self.fraction,
        )
        result = body.energy_gradient(deformed, np.imag) / step
        for load in self.loads:
            result -= load.design_gradient(body, state.displacement, weights)
        return result

    def pull_back(self, by_displacement: Floats, by_residual: Floats | None = None) -> Floats:
        """Turn gradients by the displacement and the residual into one by the design,
        in one solve."""
        tangent = self.tangent
        if by_residual is not None:
            by_displacement = by_displacement + tangent.times(by_residual, transposed=True)
        try:
            adjoint = tangent.adjoint(self.converged.factor, by_displacement)
        except NotPositiveDefinite:
            raise SolveError(
                "The part is too close to collapse for a gradient. Lower the load."
            ) from None
        weights = (tangent.jacobian @ adjoint).reshape(-1, 6)
        pull = by_displacement - tangent.times(weights, transposed=True)
        pose = self.converged.state.pose
        supports = self.system.freedoms.rest_gradient(pose, pull, tangent.residual, adjoint)
        if by_residual is not None:
            weights = weights - by_residual
        return self.body.through_rest(supports) - self.residual_design_gradient(weights)


class Collapse(SolveError):
    """No stable equilibrium was found beyond `last`."""

    def __init__(self, last: Equilibrium | None, cause: str = "") -> None:
        self.last = last
        self.fraction = last.fraction if last else 0.0
        super().__init__(
            cause
            or f"The part cannot carry this load: no stable shape was found beyond "
            f"{self.fraction:.1%} of it. It collapses, bursts, creases or moves as a mechanism "
            "there. Lower the load, thicken the shell or add a support."
        )


def unloaded(system: System) -> Equilibrium:
    """The state at rest, for a part that carries nothing. It has no gradient."""
    state = system.at_rest()
    return Equilibrium(system, 0.0, Converged(state, np.zeros_like, 0))


def follow_load(
    system: System,
    stops: Sequence[float] = (1.0,),
    effort: float = MAX_FACTORISATIONS,
    final: float = TIGHT,
) -> Iterator[Equilibrium]:
    """Raise the load from rest, yielding the equilibrium at each of `stops`, or raise Collapse.

    `final` is the tolerance at the last of them.
    """
    state, reached, step, made = system.at_rest(), 0.0, 1.0, 0
    last: Equilibrium | None = None
    smooth, touches = True, any(load.touches for load in system.loads)
    longest = LONGEST_TURN / max([1e-9, *(each.turn for each in system.case.supports)])
    if fabric := bool(system.stretches and len(system.body.cut.crossed)):
        # A fabric between stripes is floppy until it is taut.
        strain = np.abs([each.strains for each in system.stretches]).max()
        step, longest = (
            FIRST_STRAIN / strain,
            min(longest, max(SHORT_STEP, LONGEST_STRAIN / strain)),
        )
    for stop in stops:
        system.allowance, setbacks = system.factorisations + effort, 0
        while reached < stop:
            step = min(step, longest)
            fraction = stop if reached + 1.2 * step >= stop else reached + step
            tolerance = final if fraction == stops[-1] else LOOSE
            tried = fraction - reached
            # Reuse the last step's factorisation, unless the path has been hard.
            first = (
                last.converged.factor if last and smooth and system.factorisations == made else None
            )
            try:
                try:
                    converged = newton(system, state, fraction, tolerance, first=first)
                except Diverged as failure:
                    smooth = False
                    if fabric and last:
                        before, state = state, _splinted(last, state, failure.state or state)
                        if state.splints is not before.splints and not system.exhausted:
                            continue
                    if isinstance(failure, Overshot):
                        raise
                    # Only a short step shows that the path itself has ended.
                    ended = tried <= max(0.1 * reached, 100 * SMALLEST_STEP)
                    setbacks += ended
                    try:
                        if not touches or tried > LONG_STEP:
                            raise
                        converged = slide(system, state, fraction, tolerance)
                    except Diverged:
                        if not ended:
                            raise
                        converged = settle(system, state, fraction, tolerance)
                    setbacks = 0
                check_whole(converged.state, fraction)
            except Torn as place:
                if tried > LONG_STEP:
                    step = tried / 3
                    continue
                raise Collapse(
                    last,
                    f"Beyond {reached:.0%} of the load, the obstacle stretches the wall so far "
                    f"that it slips through the mesh, {place}. A real wall may tear there. Press "
                    "less deeply, use a blunter obstacle, or refine the mesh.",
                ) from None
            except Diverged:
                if tried == stops[0] and not last:
                    _check_wall(system)
                step = tried / 3
                if setbacks > 2 and system.folded and not system.creases:
                    # Soft material may be creasing, which the part as a whole survives.
                    system.creases, setbacks, step = MOST_CREASES, 0, 3 * tried
                    system.allowance = min(system.allowance, system.factorisations + CREASE_EFFORT)
                if setbacks > 2 or step < SMALLEST_STEP or system.exhausted:
                    raise Collapse(last) from None
                continue
            bold = tried > LONG_STEP and converged.iterations + bool(first) > EASY
            if bold and not is_one_arc(system, state, reached, converged):
                longest = min(longest, SHORT_STEP)
                continue
            state, reached, made = converged.state, fraction, system.factorisations
            last = Equilibrium(system, fraction, converged)
            state = _splinted(last, state, state) if state.splints else state
            iterations = converged.iterations + bool(first)
            growth = 2.0 if iterations <= 5 else 1.3 if iterations <= 8 else 0.8
            step = max(step, tried) * growth
            if reached < stop and system.exhausted:
                raise Collapse(last)
        assert last is not None
        yield last


def _check_wall(system: System) -> None:
    """A wall that passes through itself at rest may have no stiffness, whatever the load."""
    body = system.body
    folded = ~body.prisms.upright
    try:
        if folded.any():
            Tangent(system, system.at_rest(), 0.0, definite=True).factor()
    except NotPositiveDefinite:
        place = place_text(body.rest[np.unique(body.cut.triangles[body.layout[0][folded]]), :3])
        raise Collapse(
            None,
            f"The wall is too thick for the part's finest details, and passes through itself, "
            f"{place}. Smooth the mesh there, make the part larger, or make the wall thinner.",
        ) from None


def _splinted(last: Equilibrium, state: State, ahead: State) -> State:
    """The state of `last`, with springs added that keep thin, soft prisms from turning inside out
    in the next step.
    """
    body = last.body
    bare = ~(body.layout[1] | body.parents.covered)
    chosen = bare & frail(body.prisms, body.gather(ahead.displacement))
    now = last.tangent.prisms
    return replace(state, splints=splinted(state.splints, chosen, now.moduli, now.deformed.strain))


def _uncut_alike(body: Body, other: Body) -> bool:
    """Whether two bodies have the same prisms and no cut, as two plain walls on one mesh do."""
    uncut = not len(body.cut.crossed) and type(body) is type(other)
    pairs = (body.cut.triangles, other.cut.triangles), (body.layout[1], other.layout[1])
    return uncut and all(np.array_equal(*pair) for pair in pairs)


def solve(
    body: Body,
    case: Case,
    near: Equilibrium | None = None,
    tolerance: float = TIGHT,
    effort: float = MAX_FACTORISATIONS,
) -> Equilibrium:
    """The equilibrium at the full load; `near` is that of a similar design, to start from."""
    system = System(body, case, near.system if near else None)
    if near is None:
        end = next(follow_load(system, effort=effort, final=tolerance))
        system.from_rest = system.factorisations
        return end
    system.creases = near.system.creases
    old = near.converged.state.pose
    pose = Pose(body.cut.resample(near.body.cut, near.shape), old.own)
    # The loads are the same, so on the same prisms the old stresses are the best guess at the new.
    same = body.cut is near.body.cut or _uncut_alike(body, near.body)
    stresses = near.converged.state.predicted if same else None
    state = State(system.freedoms.place(pose, 1.0), system.at_rest().enhanced, stresses)
    try:
        state = system.inherit(state, near.converged.state)
        try:
            converged = newton(system, state, 1.0, tolerance, rough=True)
        # Sinking from there into a stable state is far quicker than loading from rest.
        except Unstable as saddle:
            system.allowance = system.factorisations + min(effort, CREEP_EFFORT)
            converged = settle(system, saddle.state or state, 1.0, tolerance)
        return Equilibrium(system, 1.0, converged)
    except (Diverged, TooFar):
        if system.from_rest > effort:
            raise Collapse(None) from None
        return next(follow_load(system, effort=effort))
