"""From a design to the job that it describes."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

import bpy
from bpy.types import Object

from ...core.errors import InputError
from ...core.job.job import FORMAT, Job
from ...core.job.settings import STRESS_FIELDS
from ..blender.evaluation import scene_of
from ..design import migrations, print_shape, stored_phases
from ..fields import job_tables
from ..fields.field import read_fields
from ..fields.quantities import CHOICE, Reading, mesh_table
from ..kinds import ITEM_LISTS
from ..kinds.base import ItemList
from ..kinds.constraints import CONSTRAINTS
from ..mesh import baking, fit_check, prepare, solidify_modifier
from ..properties import renamed_groups


def job_of(obj: Object, stripes_only: bool = False, reading: Reading | None = None) -> Job:
    """The object's own vertices, in its order, in the world and in metres; without modifiers.

    With `stripes_only`, a fault in the pins, loads or goals stops nothing: they are left out.
    """
    migrations.bring_up_to_date(obj)
    renamed_groups.follow(obj)
    solidify_modifier.follow(obj)
    reading = reading or Reading(obj)
    try:
        return _job(reading, ITEM_LISTS)
    except InputError:
        if not stripes_only or CHOICE.to_job(obj.diffstripes.field, reading) in STRESS_FIELDS:
            raise
        return _job(reading, (CONSTRAINTS,))


def _job(reading: Reading, lists: tuple[ItemList, ...]) -> Job:
    obj, design = reading.obj, reading.obj.diffstripes
    stripes = read_fields(job_tables.STRIPES, design, reading)
    stripes |= stored_phases.stripes_keys(obj, reading.placement)
    if (change := stored_phases.share_change(obj, reading.placement)) is not None:
        own = stripes["stiff_share"] if stripes["shares"] is None else stripes["shares"]
        stripes["shares"] = (own + change).clip(0, 1)
    shell = read_fields(job_tables.SHELL, design, reading)
    for role in job_tables.material_roles(design):
        shell[role] = read_fields(job_tables.MATERIAL, getattr(design, role), reading)
    original = print_shape.mesh_of(obj)
    document: dict[str, Any] = {
        "format": FORMAT,
        "description": design.description,
        "mesh": {
            **mesh_table(reading.mesh),
            "refine": "auto" if fit_check.is_due(obj) else 0,
            "wall": "surface" if design.from_solid else design.wall,
            "original": original and mesh_table(reading.placement.world_mesh(original)),
        },
        "stripes": stripes,
        "shell": shell,
        "simulation": read_fields(job_tables.SIMULATION, design, reading),
        "optimizer": read_fields(job_tables.OPTIMIZER, design, reading),
    }
    if fit_check.is_light(obj, reading.placement, reading.mesh):
        document["simulation"]["model"] = "laminate"
    for group in lists:
        document[group.name] = [
            {"kind": kind.name, **read_fields(kind.fields, row, reading)}
            for kind, row in group.rows(design)
        ]
    return Job.from_dict(document | {"regions": reading.regions})


@contextmanager
def as_seen(obj: Object, warn: Callable[[str], None]) -> Iterator[Object]:
    """For a job that leaves Blender: the design, or a prepared copy if its modifiers, its solid or
    its sketches ask for that. The design itself is not changed."""
    migrations.bring_up_to_date(obj)
    unseen = baking.unbaked(obj)
    if not (
        (unseen or obj.diffstripes.wall == "SOLID" or obj.diffstripes.sketches)
        and fit_check.is_due(obj)
    ):
        if unseen and not (len(unseen) == 1 and solidify_modifier.modifier_of(obj)):
            warn(
                f"The simulation leaves out {', '.join(unseen)}. If that is to shape the part, "
                "press Prepare Mesh in the sidebar."
            )
        yield obj
        return
    meshes, copy = set(bpy.data.meshes), obj.copy()
    try:
        copy.data = obj.data.copy()
        scene = scene_of(obj)
        (bpy.context.scene if scene.library else scene).collection.objects.link(copy)
        prepare.prepare_mesh(copy, warn)
        yield copy
    except InputError as error:  # the copy's vertices are not the design's
        raise InputError(str(error)) from None
    finally:
        bpy.data.batch_remove([copy, *(set(bpy.data.meshes) - meshes)])
