"""From a design to the job that it describes."""

from typing import Any

from bpy.types import Object

from ..core.job.job import FORMAT, Job
from . import preparation, saved_data, settings, stored_phases
from .fields import read_fields
from .kinds import ITEM_LISTS
from .placement import Placement
from .properties.material import CUSTOM
from .quantities import Reading


def job_of(obj: Object, stripes_only: bool = False) -> Job:
    """The object's own vertices, in its order, in the world and in metres; without modifiers.

    `stripes_only` leaves out what the pattern does not need, so that a fault there stops nothing.
    """
    saved_data.bring_up_to_date(obj)
    design, placement = obj.diffstripes, Placement.of(obj)
    reading = Reading(obj, placement)
    mesh = placement.world_mesh(obj.data)
    stripes = read_fields(settings.STRIPES, design, reading)
    stripes["phase"] = stored_phases.read(obj, placement)
    document: dict[str, Any] = {
        "format": FORMAT,
        "description": design.description,
        "mesh": {
            "vertices": mesh.vertices,
            "triangles": mesh.triangles,
            "refine": "auto" if preparation.is_due(obj) else 0,
        },
        "stripes": stripes,
    }
    if not stripes_only:
        document |= _mechanics(design, reading)
    return Job.from_dict(document)


def _mechanics(design: Any, reading: Reading) -> dict[str, Any]:
    shell = read_fields(settings.SHELL, design, reading)
    for role in settings.MATERIAL_ROLES:
        material = getattr(design, role)
        named = material.preset != CUSTOM
        shell[role] = (
            material.preset if named else read_fields(settings.MATERIAL, material, reading)
        )
    lists = {
        group.name: [
            {"kind": item.kind.lower(), **read_fields(group.kind(item.kind).fields, item, reading)}
            for item in getattr(design, group.name)
        ]
        for group in ITEM_LISTS
    }
    optimizer = read_fields(settings.OPTIMIZER, design, reading)
    return {"shell": shell, "regions": reading.regions, **lists, "optimizer": optimizer}
