"""A shell on a fixed mesh, of which each face has moduli of its own.

    energy = volume · ½ (qᵀ M q + G |γ|²)

q is Green's strain of the mid-surface as (mean, d₁, d₂) on the face's axes, and then its change
from there to the sheet's face. γ is the transverse shear. A spring keeps each director's length.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ...numerics.arrays import Floats, dot
from ..element.kinematics import Geometry, Motion
from ..element.prestretch import Stretch
from ..element.strain_tables import SHEAR, SHEET, TWIST
from ..laminate.sheets import Frames
from ..wall.body import Body, Shell
from ..wall.cut import cut_mesh

# The columns of a grading (faces, 38): M row by row, G, and the mass of an area.
MODULI, SHEAR_MODULUS, MASS, COLUMNS = slice(0, 36), 36, 37, 38
PLANE, SLIP, SPRING = slice(0, 6), slice(6, 9), slice(9, 12)  # among the measures of strain


class GradedShell:
    """What all gradings of one shell share."""

    def __init__(self, shell: Shell) -> None:
        self.shell = shell
        self.cut = cut_mesh(shell.mesh, np.ones(len(shell.mesh.vertices)))
        self.thickness = shell.face_thickness
        self.height = shell.height if shell.overlaid else 0.0
        plain = Body(shell, self.cut)
        self.rest = plain.gather(plain.rest)
        self.frames = frames = Frames(self.rest, self.thickness, (shell.soft, shell.stiff))
        depth = self.thickness + self.height
        slenderness = plain.parents.slenderness * self.thickness / depth
        self.parents = replace(plain.parents, thickness=depth, slenderness=slenderness)

        # From the element's strains to q, γ and the springs' stretch, each times √volume.
        measures = np.zeros((len(depth), SHEET.count, SHEET.count))
        measures[:, :3, :3] = measures[:, 3:6, 3:6] = frames.in_plane
        measures[:, 6:8, SHEAR], measures[:, 8, TWIST] = frames.transverse, np.sqrt(frames.twist)
        self.measures = measures * np.sqrt(frames.volumes)[:, None, None]
        self.measures[:, SPRING, 6:9] = np.sqrt(frames.spring)[:, None] * np.eye(3)

    def graded(self, grading: Floats) -> "GradedBody":
        return GradedBody(self.shell, self.cut, common=self, grading=grading)


def stresses(grading: Floats, measures: Floats) -> Floats:
    """The moduli times measures (faces, 12, k)."""
    plane = grading[:, MODULI].reshape(-1, 6, 6) @ measures[:, PLANE]
    slip = grading[:, SHEAR_MODULUS, None, None] * measures[:, SLIP]
    return np.concatenate([plane, slip, measures[:, SPRING]], axis=1)


def work_gradient(first: Floats, second: Floats) -> Floats:
    """(faces, 38): of the stresses of one set of measures (faces, 12) times another."""
    result = np.zeros((len(first), COLUMNS), dtype=first.dtype)
    product = first[:, PLANE, None] * second[:, None, PLANE]
    result[:, MODULI] = (product + product.swapaxes(1, 2)).reshape(-1, 36) / 2
    result[:, SHEAR_MODULUS] = dot(first[:, SLIP], second[:, SLIP])
    return result


@dataclass(frozen=True, eq=False, kw_only=True)
class GradedBody(Body):
    """Its design is its grading."""

    common: GradedShell
    grading: Floats

    @cached_property
    def prisms(self) -> "_Prisms":
        return _Prisms(self.common, self.grading)

    def per_area(self, soft: float, stiff: float) -> Floats:
        """Only the weight asks for this."""
        return self.grading[:, MASS]

    @property
    def stretch_stiffness(self) -> Floats:
        return self.grading[:, 0] / 3 * self.common.thickness

    def energy_gradient(self, deformed: Motion, part: Callable[..., Floats] = np.real) -> Floats:
        return part(deformed.design_gradient())

    def through_rest(self, by_rest: Floats) -> Floats:
        return np.zeros_like(self.grading)

    def through_mass(self, by_mass: Floats) -> Floats:
        return np.outer(by_mass, np.arange(COLUMNS) == MASS)

    @property
    def cover(self) -> Floats | None:
        return self.grading[:, MASS] / self._solid_mass if self.shell.open else None

    def through_cover(self, by_cover: Floats) -> Floats | float:
        return self.through_mass(by_cover / self._solid_mass) if self.shell.open else 0.0

    @property
    def _solid_mass(self) -> Floats:
        return self.shell.stiff.density * self.common.thickness


class _Prisms(Geometry):
    def __init__(self, common: GradedShell, grading: Floats) -> None:
        super().__init__(SHEET, common.rest, common.parents)
        self.measures, self.grading = common.measures, grading
        self.rigidity = grading[:, SHEAR_MODULUS] * common.frames.volumes

    @cached_property
    def moduli(self) -> Floats:
        return self.measures.swapaxes(1, 2) @ stresses(self.grading, self.measures)

    def deform(
        self, displacement: Floats, enhanced: Floats, quadratic: Floats | None = None
    ) -> Motion:
        return _Deformed(self, displacement, quadratic)

    def prestretched(self, stretches: Sequence[Stretch]) -> Geometry:
        raise NotImplementedError("A graded shell knows no prestretch.")


class _Deformed(Motion):
    prisms: _Prisms

    def __init__(self, prisms: _Prisms, displacement: Floats, quadratic: Floats | None) -> None:
        super().__init__(prisms, displacement, quadratic)
        self.resultants, self.log_volume = dot(prisms.moduli, self.strain[:, None]), np.zeros(0)
        self.energies = dot(self.resultants, self.strain) / 2

    def stiffness(self, log_volume: Floats, definite: bool) -> tuple[Floats, Floats, Floats]:
        size = len(self.strain)
        return self.prisms.moduli, np.zeros((size, 2, SHEET.count)), np.zeros((size, 2, 2))

    def design_gradient(self) -> Floats:
        measures = dot(self.prisms.measures, self.strain[:, None])
        return work_gradient(measures, measures) / 2
