"""Making a design's modifiers and shape keys part of its mesh, since the solver sees neither."""

from contextlib import ExitStack
from itertools import takewhile
from typing import Any

import bpy
from bpy.types import Mesh, Modifier, Object, PropertyGroup, ShapeKey

from ...core.job.kinds import Goal
from ...core.job.schema import kinds_of, settings_of
from ...core.numerics.arrays import Floats
from ..blender import mesh_data
from ..blender.evaluation import graph_with
from ..design import identity

SHADING = ("WEIGHTED_NORMAL", "NORMAL_EDIT", "TRIANGULATE", "UV_PROJECT", "UV_WARP")  # no new shape


def modifiers_of(obj: Object) -> list[Modifier]:
    """Those that shape the part. Any after the design's own only change how it looks."""
    own = identity.find_modifier(obj)
    return [m for m in takewhile(lambda m: m != own, obj.modifiers) if m.show_viewport]


def _keys(obj: Object) -> tuple[list[ShapeKey], list[ShapeKey]]:
    """The shape keys that goals aim at, and the others that are in effect."""
    blocks = obj.data.shape_keys.key_blocks[1:] if obj.data.shape_keys else []
    named = {goal.shape_key for goal in obj.diffstripes.goals if _aims_at_key(goal)}
    shaping = [key for key in blocks if key.name not in named and key.value and not key.mute]
    return [key for key in blocks if key.name in named], shaping


def _aims_at_key(goal: PropertyGroup) -> bool:
    return "mesh" in settings_of(kinds_of(Goal)[goal.kind.lower()])


def unbaked(obj: Object) -> list[str]:
    return [each.name for each in (*modifiers_of(obj), *_keys(obj)[1])]


def baked_copy(obj: Object, without: Modifier | None = None) -> tuple[Mesh, dict[str, Floats]]:
    """A new mesh of the part as it is seen, and where each goal's shape key puts its vertices."""

    def seen() -> Object:
        obj.update_tag()
        graph.update()
        return obj.evaluated_get(graph)

    with graph_with(obj) as graph, ExitStack() as restore:

        def change(owner: Any, name: str, value: Any) -> None:
            restore.callback(setattr, owner, name, getattr(owner, name))
            setattr(owner, name, value)

        shaping, targets, places = modifiers_of(obj), _keys(obj)[0], {}
        for modifier in obj.modifiers:
            change(modifier, "show_viewport", modifier in shaping and modifier != without)
        for key in targets:
            change(key, "mute", False)
            change(key, "value", 0.0)
        for key in targets:
            key.value = 1.0
            places[key.name] = mesh_data.vertices(seen().data)
            key.value = 0.0
        mesh = bpy.data.meshes.new_from_object(
            seen(), preserve_all_data_layers=True, depsgraph=graph
        )
    # A modifier may weld a deformed shape differently. Its goal then reports the missing key.
    return mesh, {name: at for name, at in places.items() if len(at) == len(mesh.vertices)}


def switch_off(obj: Object) -> None:
    for modifier in modifiers_of(obj):
        modifier.show_viewport = modifier.show_render = False
        obj.diffstripes.baked_modifiers += f"{modifier.name}\n"


def switch_on(obj: Object) -> None:
    for modifier in obj.modifiers:
        if modifier.name in obj.diffstripes.baked_modifiers.splitlines():
            modifier.show_viewport = modifier.show_render = True
    obj.diffstripes.baked_modifiers = ""
