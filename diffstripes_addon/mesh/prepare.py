"""Prepare Mesh, which gives a design a mesh that suits its stripes."""

from collections.abc import Callable

import bpy
import numpy as np
from bpy.types import Object

from ...core.errors import InputError
from ...core.numerics.arrays import Floats, Ints
from ...core.study.part import for_editor
from ...core.study.part.walls import SAME_THICKNESS
from ...core.surface.mesh import Mesh
from ...core.surface.picking.sketch import Sketch, members_on
from .. import offload
from ..blender import mesh_data
from ..blender.placement import Placement
from ..design import print_shape, region_shapes, sketches, wording
from ..design.attributes import SHIFT, store_thickness
from . import baking, carry_over, fit_check, solid_walls, solidify_modifier

_PREPARING = "Preparing the mesh"


def prepare_mesh(obj: Object, warn: Callable[[str], None] = print) -> bool:
    """Bake and remesh, keeping what the vertices hold. False if the mesh is fine as it is."""
    baked = offload.once(("bake", obj.session_uid), lambda: _bake(obj))
    return offload.once(("remesh", obj.session_uid), lambda: _remesh(obj, warn)) or baked


def _bake(obj: Object) -> bool:
    if not baking.unbaked(obj):
        return False
    design, old, placement = obj.diffstripes, obj.data, Placement.of(obj)
    solidify_modifier.follow(obj)
    baked, targets = baking.baked_copy(obj, without=solidify_modifier.modifier_of(obj))
    try:
        offload.compute(_PREPARING, for_editor.check_mesh, placement.world_mesh(baked))
    except Exception as error:
        bpy.data.meshes.remove(baked)
        if isinstance(error, InputError):  # the mesh does not have the vertices that it names
            raise InputError(f"With its modifiers and shape keys: {error}") from None
        raise
    weights = mesh_data.group_weights(obj)
    drawn, inherited = sketches.read(obj, weights, placement), sketches.inherited(obj, weights)
    design.original_mesh = design.original_mesh or old
    baking.switch_off(obj)
    replace_mesh(obj, baked)
    for name, points in targets.items():
        mesh_data.add_shape_key(obj, name, points)
    weights = mesh_data.group_weights(obj)
    for name, sketch in drawn.items():
        sketches.keep(obj, name, sketch, mesh_data.members(weights.get(name)), placement)
    sketches.note_inherited(obj, {name: weights[name] for name in inherited & {*weights}})
    return True


def _remesh(obj: Object, warn: Callable[[str], None]) -> bool:
    design, placement, old = obj.diffstripes, Placement.of(obj), obj.data
    given, weights = placement.world_mesh(old), mesh_data.group_weights(obj)
    drawn, order = sketches.read(obj, weights, placement), list(weights)
    # Interpolating a selection's weights would spread an edge over its faces.
    sharp = [name for name, weight in weights.items() if np.isin(weight, (0, 1)).all()]
    sharp = [name for name in sharp if name != design.thickness_map]
    edge = fit_check.prepared_edge(obj, placement)
    if solid := solid_walls.solid_job(obj, edge):  # weights painted on one skin would be halved
        sharp = [name for name in weights if name not in (design.thickness_map, design.shares)]
    painted = {name: each for name, each in weights.items() if name not in sharp}
    sharp = [name for name in sharp if name not in drawn]
    selections = [mesh_data.members(weights[name]) for name in sharp]
    cargo = carry_over.load(obj, placement, selections, painted)
    made: for_editor.Remeshed | None
    # Even triangles would smooth a solid's grooves away.
    improve = for_editor.split_mesh if SHIFT in old.attributes else for_editor.even_mesh
    if solid:
        made = offload.compute("Finding the middle of the wall", for_editor.middle_of, solid, cargo)
    elif not (made := offload.compute(_PREPARING, improve, given, edge, cargo)):
        for name, held in _members(obj, given, drawn, placement).items():
            mesh_data.fill_group(obj, name, held)
        return False

    members = {name: np.flatnonzero(made.regions[:, n]) for n, name in enumerate(sharp)}
    members |= _members(obj, made.mesh, drawn, placement, solid=bool(solid))
    shape = print_shape.mesh_of(obj) or old
    measured = solid_walls.measure(placement.world_mesh(shape)) if solid else None
    inherited = sketches.inherited(obj, weights) - {*drawn}
    new = carry_over.new_mesh(obj, placement, made, len(sharp))
    with region_shapes.kept(obj):
        design.original_mesh = design.original_mesh or old
        print_shape.keep(obj, shape)  # before the old mesh can be dropped
        replace_mesh(obj, new)
        print_shape.keep(obj, shape)
        if made.thickness is not None:
            usual = measured[1] if measured else float(np.median(made.thickness))
            _take_thickness(obj, made.thickness, usual, warn)
        if made.shift is not None:
            mesh_data.write_attribute(new, SHIFT, made.shift)
        weights = carry_over.unloaded(made, carry_over.GROUP) | {
            name: 1.0 * np.isin(np.arange(len(new.vertices)), each)
            for name, each in members.items()
        }
        for name in order:
            mesh_data.add_group(obj, name, np.flatnonzero(weights[name]), weights[name])
    design.sketches.clear()
    sketches.note_inherited(obj, {name: weights[name] for name in inherited})
    for name, moved in carry_over.unloaded(made, carry_over.KEY).items():
        mesh_data.add_shape_key(obj, name, mesh_data.vertices(new) + moved)
    return True


def _members(
    obj: Object, mesh: Mesh, drawn: dict[str, Sketch], placement: Placement, solid: bool = False
) -> dict[str, Ints]:
    gap = solid_walls.skin_gap(obj, placement) if solid else 0.0
    return offload.compute(_PREPARING, members_on, mesh, drawn, gap) if drawn else {}


def _take_thickness(
    obj: Object, measured: Floats, usual: float, warn: Callable[[str], None]
) -> None:
    """The solid's own, scaled as the design's Thickness differs from the usual one. In metres."""
    design, metres = obj.diffstripes, Placement.of(obj).metres
    design.from_solid = True
    if not design.thickness_map and np.ptp(measured) > SAME_THICKNESS * usual:
        design.thickness_map = store_thickness(obj, measured, usual)
    if abs(metres * design.thickness / usual - 1) > SAME_THICKNESS:
        warn(
            f"The solid is {wording.length(usual)} thick, but is simulated and "
            "printed with the Thickness under Shell. Set that to match it."
        )


def replace_mesh(obj: Object, mesh: bpy.types.Mesh) -> None:
    old, obj.data = obj.data, mesh
    if old.users == 0:
        bpy.data.meshes.remove(old)
    obj.diffstripes.property_unset("report")
    obj.diffstripes.view.property_unset("case")
