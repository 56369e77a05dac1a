"""The wall's thickness in the viewport: two attributes that say where its faces lie."""

from pathlib import Path

import numpy as np
from bpy.types import Object

from ...core.job.job import Shell
from ...core.job.schema import Place, read_table
from ...core.numerics.arrays import norm
from ...core.study.part.walls import wall_faces
from ..blender import mesh_data
from ..design import attributes, identity
from ..fields import job_tables
from ..fields.field import read_fields
from ..fields.quantities import Reading
from . import display_modifier, staleness


def refresh(obj: Object) -> None:
    """Quick unless the wall has changed."""
    design, mesh = obj.diffstripes, obj.data
    if obj.mode != "OBJECT" or identity.read_only(obj) or not identity.find_modifier(obj):
        return
    state = staleness.wall_digest(obj) if design.view.show_wall else ""
    if state == (mesh.get(attributes.WALL_STATE) if attributes.WALL[0] in mesh.attributes else ""):
        return
    if mesh.users > 1 + mesh.use_fake_user:  # two designs would take turns in writing theirs
        return
    faces = _faces(obj) if state else (None, None)
    for name, values in zip(attributes.WALL, faces, strict=True):
        mesh_data.write_attribute(mesh, name, values)
    mesh[attributes.WALL_STATE] = state
    display_modifier.ensure_modifier(obj)
    mesh.update()


def _faces(obj: Object) -> np.ndarray:
    reading, plain = Reading(obj, update=False), {"young": 1, "poisson": 0}
    table = {"soft": plain, "stiff": plain}
    table |= read_fields(job_tables.SHELL, obj.diffstripes, reading)
    shell = read_table(Shell, table, Place("shell", Path()))
    faces = wall_faces(shell, reading.mesh)[:: -1 if shell.flipped else 1]
    return faces * np.nan_to_num(norm(reading.placement.to_local(reading.mesh.normals)))
