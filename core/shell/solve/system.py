"""One body under one load case: its unknowns, its sparsity pattern and its states."""

from collections.abc import Sequence
from copy import copy
from dataclasses import dataclass, replace
from itertools import zip_longest

import numpy as np
from scipy import sparse

from ...numerics.arrays import Floats, Ints
from ...numerics.cholesky import Solve
from ...numerics.lazy import cached_property
from ..element.kinematics import Geometry, Motion
from ..element.linearised import Prediction
from ..element.splints import Splints
from ..loads.base import Applied, Followed, Load
from ..loads.prestretch import stretches_of
from ..supports.base import Support
from ..wall.body import Body
from .floating import Floating, find_floating, without_anchors
from .freedoms import Freedoms, Pose
from .sparsity import NodalPattern, ReducedPattern, shared_pattern

TETHER = 1e-3  # holds a part that touches nothing yet, by this share of `System.drag`
CHUNK = 8192  # prisms whose stiffness is in memory at once


@dataclass(frozen=True, eq=False)
class Case:
    supports: Sequence[Support] = ()
    loads: Sequence[Load] = ()

    @property
    def touches(self) -> bool:
        """Whether the part can meet an obstacle."""
        return any(getattr(load, "touches", False) for load in self.loads)


@dataclass(frozen=True, eq=False)
class State:
    pose: Pose
    enhanced: Floats  # (prisms, 2)
    predicted: Prediction | None = None
    hints: tuple[Floats | None, ...] = ()  # each load's own prediction for the next step
    loads: tuple[Applied, ...] = ()  # as they have followed the part here; none at rest
    splints: Splints | None = None

    @property
    def displacement(self) -> Floats:
        return self.pose.displacement


@dataclass(frozen=True, eq=False)
class Damping:
    """Springs towards an earlier state: `strength` times the shell's stiffness, and its `drag`."""

    strength: float
    displacement: Floats
    strain: Floats


class System:
    def __init__(self, body: Body, case: Case, like: "System | None" = None) -> None:
        """`like` is the system of another design under the same load case, whose work is reused."""
        self.freedoms = Freedoms(body, case.supports)
        sandwiched = self.freedoms.thickness_held()[body.cut.triangles].all(axis=1)
        self.body = body.clamped(sandwiched)
        self.case = case
        applied = [load.on(body) for load in case.loads]
        self.loads = [load.among(applied) for load in applied]
        self.floating: Floating = (
            like.floating if like else find_floating(self.freedoms, self.loads)
        )
        self.nodal, self.reduced = self._patterns()
        self.factorisations, self.allowance = 0, np.inf
        self.from_rest: int = like.from_rest if like else 0  # the factorisations that loading took
        self.creases = 0  # how many prisms may stay turned over
        self.folded = False  # whether any has turned over in some step
        self.stretches = stretches_of(case.loads)
        self._released: tuple[float, Geometry] | None = None

    def _patterns(self) -> tuple[NodalPattern, ReducedPattern]:
        cut = self.body.cut
        pieces = len(cut.triangles)
        chunk = CHUNK if len(self.body.layout[0]) == pieces else pieces  # layers are summed at once
        pairs = [load.pairs for load in self.loads]
        reduced = shared_pattern(cut.triangles, pairs, chunk, self.freedoms)
        return reduced.nodal, reduced

    def twin(self) -> "System":
        """The same system, with a factorisation of its own."""
        other = copy(self)
        other.reduced, other.factorisations = self.reduced.twin(), 0
        return other

    def prisms(self, fraction: float) -> Geometry:
        """The body's, with this fraction of any prestretch."""
        if not (self.stretches and fraction):
            return self.body.prisms
        if self._released is None or self._released[0] != fraction:
            stretches = [each.times(fraction) for each in self.stretches]
            self._released = fraction, self.body.prisms.prestretched(stretches)
        return self._released[1]

    def deform(self, displacement: Floats, enhanced: Floats, fraction: float) -> Motion:
        return self.prisms(fraction).deform(self.body.gather(displacement), enhanced)

    @property
    def exhausted(self) -> bool:
        return self.factorisations > self.allowance

    def at_rest(self) -> State:
        hints = tuple(load.first_hint for load in self.loads)
        return State(self.freedoms.start(), np.zeros((len(self.body.layout[0]), 2)), None, hints)

    def follow(self, state: State, fraction: float, thorough: bool = False) -> tuple[State, bool]:
        """Update the loads that depend on the path, such as contact, to this state.

        Returns the state, and whether any load changed. Raises TooFar if the step was too long.
        """
        pairs = zip_longest(state.loads or self.loads, state.hints)
        found = [load.follow(state.displacement, fraction, hint, thorough) for load, hint in pairs]
        return _with_loads(state, found), any(each.changed for each in found)

    def inherit(self, state: State, old: State) -> State:
        """The state, with the contacts of a state that was found for other bands."""
        triples = zip(self.loads, old.loads, old.hints, strict=True)
        found = [load.inherit(was, hint, state.displacement) for load, was, hint in triples]
        return _with_loads(state, found)

    def retreat(self, state: State, before: State, prisms: Ints, fraction: float) -> State:
        """Undo half of the last step, but only for the extra unknowns inside these prisms.

        A sliver turns over long before its parent triangle does.
        """
        cut, displacement = self.body.cut, state.displacement.copy()
        nodes, moved = (
            cut.triangles[self.body.layout[0][prisms]],
            displacement - before.displacement,
        )
        displacement[nodes] -= 0.5 * (moved - cut.interpolate(moved[: len(cut.level_set)]))[nodes]
        enhanced = state.enhanced.copy()
        enhanced[prisms] = 0.5 * (enhanced + before.enhanced)[prisms]
        pose = self.freedoms.place(Pose(displacement, state.pose.own), fraction)
        return replace(state, pose=pose, enhanced=enhanced)

    @cached_property
    def inertia(self) -> Floats:
        """(nodes, 6): a lumped mass of total 1, to measure motions with."""
        return np.outer(self.body.patch().shares, np.ones(6))

    @cached_property
    def drag(self) -> Floats:
        """(nodes, 6): springs about as stiff as the softest bending that the part can have."""
        shell = self.body.shell
        return 0.1 * shell.soft.young * shell.mean_thickness**3 / shell.mesh.size**2 * self.inertia

    def factor(self, values: Floats, jacobian: sparse.csr_matrix) -> Solve:
        """A solver for a matrix in the reduced pattern, kept clear of free rigid motions."""
        cholesky, floating = self.reduced.cholesky, self.floating
        self.factorisations += 1
        if floating.loose:
            # Until it touches, the part has no stiffness at all. This changes steps, not answers.
            values, own = values.copy(), np.arange(jacobian.shape[1])
            tether = jacobian.multiply(jacobian).T @ self.drag.ravel()
            values[cholesky.diagonal(own)] += TETHER * tether
        if not len(floating.anchors):
            return cholesky.factor(values)
        anchors = self.freedoms.column[floating.anchors]
        diagonal = cholesky.diagonal(anchors)
        springs, values = np.abs(values[diagonal]), values.copy()
        values[diagonal] += springs
        return without_anchors(
            cholesky.factor(values), anchors, springs, jacobian.T @ self.floating_means
        )

    def without_drift(self, gap: Floats, jacobian: sparse.csr_matrix) -> Floats:
        """A change of the unknowns that removes any free rigid motion from a prescribed step."""
        if not len(self.floating.anchors):
            return np.zeros(jacobian.shape[1])
        means = jacobian.T @ self.floating_means
        return -means @ np.linalg.solve(means.T @ means, gap.ravel() @ self.floating_means)

    @cached_property
    def floating_means(self) -> Floats:
        given = self.floating.means
        means = np.zeros((self.body.cut.node_count, 6, given.shape[2]))
        means[: len(given), :3] = given
        return means.reshape(-1, given.shape[2])


def _with_loads(state: State, found: Sequence[Followed]) -> State:
    hints, loads = tuple(each.hint for each in found), tuple(each.load for each in found)
    return replace(state, hints=hints, loads=loads)
