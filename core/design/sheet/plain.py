"""Simulating a sheet without directions, to find the job's symmetry and the goals' usual values."""

import numpy as np

from ...numerics.arrays import Floats
from ...surface.transfer import Transfer
from ..brief import NetBrief
from ..problem import Problem
from ..symmetry import Field, Plane, mirror_planes
from .crosses import Spins, harmonics

BLUR = 0.2  # radius, in spacings; or an edge
ROUGH = 0.03  # of the part's size: the blur that hides a mesh's own lack of symmetry
WEAK = 0.5  # the stiffness of a net, over that of a plain sheet of the same material


class Plain:
    def __init__(self, problem: Problem, brief: NetBrief) -> None:
        assert brief.coarse is not None
        model, site = brief.coarse()
        self.model = model
        mesh, laws, axes = model.mesh, model.laws, model.common.frames.axes
        edge = float(np.median(mesh.edge_lengths))
        self.spins = Spins(mesh, axes, site, max(BLUR * brief.spacing, edge / 2))
        given = Transfer(brief.mesh, mesh.vertices)
        self.fixed = brief.layout.fixed_at(given.values)
        self.locked = given.values(1.0 * brief.locked) > 0.5
        self.painted = self.spins.angles(given.directions(brief.painted))

        share = np.full(len(axes), problem.budget)
        self.grading = laws.dense(WEAK * share, share)
        self.responds_linearly = model.choose_theory(self.grading, brief.stiffens)
        if brief.weighs_alike and brief.freedom:
            problem.reweigh(model.values(self.grading))
        self.goal, (self.gradient,) = model.evaluate(problem.scales, [self.grading])
        by_stiffness = laws.dense_gradient(self.gradient)[0]

        rough = Spins(mesh, axes, site, max(ROUGH * mesh.size, edge))
        found = mirror_planes(mesh, self._fields(brief, rough, by_stiffness, share))
        self.planes: list[Plane] = [
            *brief.planes,
            *(new for new in found if all(_belong_together(new, old) for old in brief.planes)),
        ]

    def _fields(
        self, brief: NetBrief, rough: Spins, by_stiffness: Floats, share: Floats
    ) -> list[Field]:
        """The fields that must be symmetric if the job is: where material helps, in which direction
        it helps, and the given directions.
        """
        areas, stripes = self.model.mesh.areas, self.model.laws.net(share, 0 * share)
        second, fourth = harmonics(self.grading, self.gradient, stripes)
        fields = []
        for values, spin in (
            (np.abs(by_stiffness), 0),
            (by_stiffness, 0),
            (second, 2),
            (fourth, 4),
        ):
            # The root tempers the peaks at pins, which depend on the mesh.
            tempered = values * np.sqrt(areas / (np.abs(values) + 1e-300))
            fields.append((rough.spread(rough.collected(tempered, spin), spin), spin))
        spin, kept = 2 * brief.families, np.maximum(self.locked, 1.0 * (brief.freedom < 1))
        painted = rough.blurred(kept * np.exp(1j * spin * self.painted), spin)
        return [*fields, (rough.blurred(self.fixed, 0), 0), (painted, spin)]


def _belong_together(one: Plane, other: Plane) -> bool:
    """Whether the two are different planes at an angle that divides a half turn."""
    angle = np.arccos(np.clip(np.abs(one.normal @ other.normal), 0, 1))
    return bool(angle > 0.1 and abs(np.pi / angle - round(np.pi / angle)) < 0.05)
