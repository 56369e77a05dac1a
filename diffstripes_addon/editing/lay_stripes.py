"""Laying stripes on a design, from its settings or from new directions."""

from bpy.types import Object

from ...core import api
from ...core.numerics.arrays import Floats, unit
from ...core.study.editor_stripes import on_own_mesh
from .. import offload
from ..blender import mesh_data, objects
from ..convert.object_to_job import job_of
from ..design import attributes
from ..results import display_modifier
from ..results.snapshot import Snapshot
from ..results.store import show_result

LAYING = "Laying stripes"


def generate(obj: Object, snapshot: Snapshot | None = None) -> api.Result:
    snapshot = snapshot or Snapshot.of(obj, job_of(obj, stripes_only=True))
    mesh = snapshot.placement.world_mesh(obj.data)
    offload.meanwhile(lambda: mesh.mitres, display_modifier.node_group)
    result = offload.compute(LAYING, on_own_mesh, snapshot.job)
    show_result(obj, result, snapshot)
    return result


def store_directions(obj: Object, snapshot: Snapshot, along: Floats) -> None:
    """`along` is in the world, on the solver's mesh."""
    objects.own_mesh(obj)
    local = unit(snapshot.placement.to_local(along[snapshot.rows]))
    mesh_data.write_attribute(obj.data, attributes.DIRECTION, local)
    obj.diffstripes.field = "STORED"
