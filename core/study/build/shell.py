"""From a job's [shell] to the wall that is simulated and printed."""

from ...job.materials import Material
from ...job.openwork import stand_in
from ...job.settings import Shell
from ...numerics.arrays import Floats
from ...shell.element.material import Solid
from ...shell.wall import body
from ...shell.wall.overlay import OverlaidShell
from ...shell.wall.ribs import RibbedShell
from ...surface.mesh import Mesh
from ...surface.refine.nested import Refinement
from ..part.walls import wall_offset


def build_shell(
    table: Shell, mesh: Mesh, thickness: Floats | float, refinement: Refinement | None = None
) -> body.Shell:
    soft = stand_in(table.stiff) if table.open else table.soft_or_stiff
    plain = mesh, thickness, _solid(soft), _solid(table.stiff), table.element
    offset = wall_offset(table, mesh, thickness)
    if table.height is None:
        return body.Shell(*plain, offset=offset, refinement=refinement, open=table.open)
    raised = RibbedShell if table.construction == "ribs" else OverlaidShell
    return raised(*plain, table.height, offset=offset, refinement=refinement)


def _solid(m: Material) -> Solid:
    fibres = m.fibre_young or 0.0, m.fibre_along or (1, 0, 0), m.fibre_angle or 0.0
    return Solid(m.young, m.poisson, m.density, *fibres, m.yeoh or (0.0, 0.0))
