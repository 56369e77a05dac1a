"""The bands of a laminate, which are finer than its mesh: an object that only the modifier sees."""

import bpy
import numpy as np
from bpy.types import Object

from ...core.numerics.arrays import Floats, unit
from ...core.study.editor_stripes import bands_on
from .. import offload
from ..blender import mesh_data, objects
from ..blender.placement import Placement
from ..design import attributes, identity
from . import display_modifier, geometry_nodes

_MADE_FOR = "diffstripes_made_for"
_MOST_AT_ONCE = 2500  # squares of the spacing; more take the window over a fifth of a second
postponed: set[int] = set()  # designs whose bands are left to `running.late_bands`


def refresh(
    obj: Object, step: dict[str, Floats] | None = None, closed: bool = True, late: bool = False
) -> None:
    """For the mesh's attributes, or an earlier `step`'s. It is quicker with no fork `closed`."""
    if not identity.find_modifier(obj):
        return
    mesh, names = obj.data, (attributes.DIRECTION, attributes.PHASE, attributes.LEVEL_SET)
    found = [(step or {}).get(name, mesh_data.find_attribute(mesh, name)) for name in names]
    arrays = [each for each in found if each is not None]
    if not obj.diffstripes.report.banded or len(arrays) < len(names):
        forget(obj)
        return
    display_modifier.ensure_modifier(obj)
    old = display_modifier.get_input(obj, geometry_nodes.BANDS)
    made_for = mesh_data.digest(*arrays, np.array(closed))
    if old and old.get(_MADE_FOR) == made_for and attributes.BANDED in mesh.attributes:
        return
    placement, (along, phase, level_set) = Placement.of(obj, update=False), arrays
    surface, spacing = placement.world_mesh(mesh), obj.diffstripes.spacing * placement.metres
    if surface.areas.sum() > _MOST_AT_ONCE * spacing**2 and not (late or bpy.app.background):
        postponed.add(obj.session_uid)
        return
    cut_at = None if attributes.OFFSET in mesh.attributes else level_set
    given = surface, unit(placement.to_world(along)), phase, cut_at, spacing, closed
    bands = offload.compute("Drawing the stripes", bands_on, *given) if late else bands_on(*given)
    triangles = bands.triangles[:, :: -1 if placement.mirrored else 1]
    made = mesh_data.new_mesh(f"{obj.name} bands", bands.weights, triangles)
    mesh_data.write_attribute(made, attributes.BAND_CORNERS, bands.corners.astype(float))
    stiff = made.attributes.new(attributes.BAND_IS_STIFF, "FLOAT", "FACE")
    stiff.data.foreach_set("value", bands.stiff.astype("f4"))
    # Solid view takes the name of the colours from here. The modifier brings their values.
    made.color_attributes.active_color_name = attributes.COLOUR
    if mesh_data.is_smooth(mesh):
        made.shade_smooth()
    holder = bpy.data.objects.new(f".{made.name}", made)
    holder[_MADE_FOR] = made_for
    _hold(obj, holder)
    mesh_data.write_attribute(mesh, attributes.BANDED, np.full(len(phase), len(phase), float))


def forget(obj: Object) -> None:
    mesh_data.remove_attribute(obj.data, attributes.BANDED)
    modifier = identity.find_modifier(obj)
    if modifier and geometry_nodes.BANDS in modifier.node_group.interface.items_tree:
        _hold(obj, None)


def _hold(obj: Object, holder: Object | None) -> None:
    """A copy of the design may still show the old one."""
    old = display_modifier.get_input(obj, geometry_nodes.BANDS)
    if old != holder:
        display_modifier.set_input(obj, geometry_nodes.BANDS, holder)
        if old and not old.users:
            objects.remove_object(old)
