"""The layers that a design's solids fill: the simulated ones, laid onto the user's own shape."""

from dataclasses import replace

import numpy as np

from ...fabrication.casting import fits
from ...fabrication.follow_original import following
from ...fabrication.solids import Wall
from ...job.settings import Shell
from ...numerics.arrays import Floats, Ints
from ...surface.mesh import Mesh
from ...surface.offset import offset_points
from ..build.shell import build_shell
from ..part.part import Part
from ..result import Result

_FACES = np.array([-1.0, 1.0])


def printed_wall(
    table: Shell,
    part: Part,
    original: Mesh | None,
    design: Result,
    mesh: Mesh,
    source: Ints,
    shift: Floats,
    whole: bool,
) -> tuple[Wall, list[str]]:
    """On `mesh`, whose vertices are the design's `source`, moved by `shift`. With its warnings.

    A `whole` wall is not taken apart further, so it can be cut out of a solid with details.
    """
    thickness, shift_of_wall = (
        np.broadcast_to(each, len(design.vertices))[source] for each in (part.thickness, part.shift)
    )
    shell, level_set = build_shell(table, mesh, thickness, shift_of_wall), design.level_set[source]
    mesh = shell.mesh
    plain = np.array([offset_points(mesh, shell.offset + side * thickness / 2) for side in _FACES])
    if table.built.waved and table.height:
        rest = shell.cut(2 * design.offset[source] / table.height).rest
        wall = Wall(Mesh(rest[:, :3], mesh.triangles), np.ones_like(level_set), _faces(rest), False)
    elif table.height:
        crest = offset_points(mesh, shell.offset + thickness / 2 + table.height)
        wall = Wall(mesh, level_set, np.array([*plain, crest]))
    else:
        wall = Wall(mesh, level_set, plain, soft=table.built.striped and not table.open)
    if original is None:
        return wall, []
    moved = Mesh(original.vertices + shift, original.triangles)
    repeated = len(mesh.triangles) > len(design.triangles)
    if whole and not repeated and not table.built.waved and (solid := part.detailed_solid):
        mould = Mesh(solid.vertices + shift, solid.triangles)
        if wall.overlaid or fits(wall, mould):
            return replace(wall, mould=mould, on_skins=True), []
    if not repeated and (followed := following(wall, mesh, plain, moved)):
        return followed, []
    return wall, [
        "The print follows the simulated mesh and not the original, which has another shape or "
        "another thickness. Its curves may show facets."
    ]


def _faces(rest: Floats) -> Floats:
    return rest[:, :3] + np.multiply.outer(_FACES, rest[:, 3:])
