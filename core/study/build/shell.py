"""From a job's [shell] to the wall that is simulated and printed."""

from dataclasses import replace

import numpy as np

from ...job.materials import Material
from ...job.openwork import stand_in
from ...job.settings import Shell
from ...numerics.arrays import Floats, unit
from ...shell.element.material import Solid
from ...shell.wall import body
from ...surface.mesh import Mesh
from ...surface.refine.nested import Refinement
from ..part.walls import wall_offset


def build_shell(
    table: Shell,
    mesh: Mesh,
    thickness: Floats | float,
    shift: Floats | float = 0.0,
    refinement: Refinement | None = None,
) -> body.Shell:
    """For an overlay on the back, the shell's mesh is turned over."""
    soft = stand_in(table.stiff) if table.open else table.soft_or_stiff
    offset, sense = wall_offset(table, mesh, thickness, shift), -1 if table.flipped else 1
    if table.flipped:
        mesh, offset = mesh.flipped(), -offset
        refinement = refinement and replace(refinement, coarse=refinement.coarse.flipped())
    plain = mesh, thickness, _solid(soft, sense), _solid(table.stiff, sense), table.element
    up = table.up and tuple(unit(np.array(table.up, dtype=float)).tolist())
    wall = body.Shell if table.height is None else table.built.wall()
    height = table.height or 0.0
    return wall(*plain, height, offset=offset, refinement=refinement, open=table.open, up=up)


def _solid(m: Material, sense: int) -> Solid:
    fibres = m.fibre_young or 0.0, m.fibre_along or (1, 0, 0), sense * (m.fibre_angle or 0.0)
    return Solid(m.young, m.poisson, m.density, *fibres, m.yeoh or (0.0, 0.0))
