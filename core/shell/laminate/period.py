"""One period of straight stripes, solved on the resolved shell under six even strains.

The stripes run along x. The strains are ε_xx, ε_yy and γ_xy of the mid-surface, then their change
from there to the sheet's face. The period follows each of them but for a periodic ripple.
"""

from dataclasses import replace

import numpy as np

from ...errors import SolveError
from ...numerics.arrays import Floats, dot, unit
from ...numerics.cholesky import NotPositiveDefinite
from ...numerics.lazy import cached_property
from ...surface.periodic import opposite_vertices
from ...surface.shapes.primitives import plate
from ..element.prisms import Deformed
from ..solve.system import Case, System
from ..solve.tangent import Tangent
from ..stress.levels import strain_and_stress
from ..supports.periodic import Periodic, Seam
from ..wall.body import Shell

CELLS = 48  # across the stripes
SAMPLES = 6  # prisms in each material, at which stresses are read
_IN_PLANE = np.array([[[1, 0], [0, 0]], [[0, 0], [0, 1]], [[0, 0.5], [0.5, 0]]])


class Period:
    def __init__(self, shell: Shell, thickness: float, spacing: float, share: float) -> None:
        """`shell` gives the construction and the materials, whose fibres are left out."""
        size = np.array([2 * spacing / CELLS, spacing, 0])
        mesh = plate(size[0], size[1], 2, CELLS)
        soft, stiff = (replace(each, fibre_young=0.0) for each in (shell.soft, shell.stiff))
        plain = replace(shell, mesh=mesh, thickness=thickness, soft=soft, stiff=stiff)
        plain = replace(plain, element="locking-free", offset=0.0, refinement=None)
        place = np.abs(mesh.vertices[:, 1] / spacing - 0.5)
        level_set = share / 2 - place
        if share in (0, 1):
            level_set[:] = 2 * share - 1
        elif shell.waved:
            level_set = np.cos(2 * np.pi * place)
        self.body, self.volume = plain.cut(level_set), size[0] * size[1] * thickness

        seams = [Seam(*opposite_vertices(mesh, offset)) for offset in np.diag(size)[:2]]
        system = System(self.body, Case([Periodic(seams, np.zeros((2, 3, 0)))]))
        self.tangent = tangent = Tangent(system, system.at_rest(), 0.0)
        try:
            solve, jacobian = tangent.factor(), tangent.jacobian
        except NotPositiveDefinite:
            raise SolveError(
                "These stripes make no laminate: their sizes or their moduli are too far apart. "
                'Check the units, or set simulation.model to "stripes".'
            ) from None
        self.motions = _even_strains(self.body.rest - [*size / 2, 0, 0, 0], thickness)
        for motion in self.motions:
            motion -= (jacobian @ solve(jacobian.T @ tangent.times(motion).ravel())).reshape(-1, 6)

    @cached_property
    def moduli(self) -> Floats:
        """(6, 6) in Pa: the energy in each volume of the plain sheet is ½ εᵀ moduli ε."""
        forces = np.array([self.tangent.times(motion) for motion in self.motions])
        work = np.einsum("ani,bni->ab", self.motions, forces) / self.volume
        return (work + work.T) / 2

    def samples(self, stiff: bool) -> tuple[Floats, Floats, Floats] | None:
        """For each strain, C − I and σ (6, 3, 3, places) on x, y, z; and the material's own moduli.

        The places keep clear of the interfaces, where the stress is singular.
        """
        body, small, linear = self.body, 1e-8, self.tangent.prisms
        own = np.flatnonzero(body.layout[1] == stiff)
        if not len(own):
            return None
        middles = body.gather(body.rest)[own, ::2, 1].mean(axis=1)
        order = own[np.argsort(np.abs(middles - body.cut.mesh.centroid[1]))]
        chosen = order[:: 1 if stiff else -1][np.arange(SAMPLES) * len(own) * 9 // (10 * SAMPLES)]
        if body.shell.waved:
            chosen = order[np.linspace(0, len(own) - 1, SAMPLES).astype(int)]
        first, second = body.prisms.edges[chosen].swapaxes(0, 1)
        normals = np.cross(first, second)
        frames = unit(np.stack([first, np.cross(normals, first), normals], axis=1))
        tensors, changes = [], [linear.strain_change(body.gather(m)) for m in self.motions]
        for motion, change in zip(self.motions, changes, strict=True):
            deformed = body.deform(small * motion, small * linear.enhanced_change(change))
            assert isinstance(deformed, Deformed)
            turned = (
                np.einsum("pai,ablp,pbj->ijlp", frames, each[..., chosen], frames)
                for each in strain_and_stress(deformed)
            )
            tensors.append([each.reshape(3, 3, -1) for each in turned])
        strains = np.array(changes)[:, own]
        work = np.einsum("api,bpi->ab", strains, dot(linear.moduli[own], strains[:, :, None]))
        volume = body.prisms.areas[own] @ body.layout[2][own]
        strain, stress = np.swapaxes(tensors, 0, 1) / small
        return strain, stress, work / volume


def _even_strains(rest: Floats, thickness: float) -> Floats:
    """(6, nodes, 6): u = (ε + z κ) x in the plane, and w = −½ xᵀ κ x."""
    (x, z), (dx, dz) = ((each[:, :2], each[:, 2:]) for each in (rest[:, :3], rest[:, 3:]))
    motions = np.zeros((6, *rest.shape))
    for stretched, bent, strain in zip(motions[:3], motions[3:], _IN_PLANE, strict=True):
        stretched[:, :2], stretched[:, 3:5] = x @ strain, dx @ strain
        curvature = 2 * strain / thickness
        slope = x @ curvature
        bent[:, :2], bent[:, 3:5] = z * slope, dz * slope + z * dx @ curvature
        bent[:, 2], bent[:, 5] = -dot(x, slope) / 2, -dot(dx, slope)
    return motions
