"""From a result to the job that gives this very design."""

from dataclasses import replace
from typing import Any

import numpy as np

from ..job.job import Job
from ..job.regions import VertexList
from ..job.schema import Table, settings_of
from .part.part import Part
from .part.prepare import as_printed, prepare_part
from .part.target_shapes import target_points
from .result import Result
from .sizing.sized import as_sized


def design_job(job: Job, result: Result, part: Part | None = None) -> Job:
    """The job that gives this very design, on the solved mesh. `part` saves preparing it again."""
    job = as_printed(job)
    part = part or prepare_part(job)
    job = job.with_seats() if result.objective else job
    job, thickened = as_sized(job, result, part)
    job = replace(job, goals=tuple(goal.as_reached(result) for goal in job.goals))
    document = job.to_dict()
    if job.shell and job.margin == "auto":  # which stored stripes do not have by default
        document["shell"]["margin"] = "auto"
    document["optimizer"].pop("freedom", None)  # so that optimising it goes on from it
    kept = {key: document["mesh"].get(key) for key in ("wall", "original")}
    if solid := part.solid:
        original = {"vertices": solid.vertices, "triangles": solid.triangles}
        kept = {"wall": "surface", "original": original}
    document["mesh"] = {"vertices": result.vertices, "triangles": result.triangles, "refine": 0}
    document["mesh"] |= kept
    if job.shell:
        document["shell"]["thickness"] = (
            np.round(thickened * part.thickness, 14)[()] if thickened != 1 else part.thickness
        )
        if isinstance(part.shift, np.ndarray):
            document["shell"]["shift"] = part.shift
    for name, region in job.regions.items():
        if solid or isinstance(region, VertexList):
            document["regions"][name] = {"vertices": part.members(name)}
    document["stripes"].pop("angle", None)
    if job.plain and job.stripes.level_set is None:
        document["stripes"].update(along=result.along, phase=None, centre=None, axis=None)
    elif job.shapes_bands and job.stripes.level_set is None and not result.phase.any():
        stripes = document["stripes"]
        stripes.update(
            along=result.along, bands=result.level_set, centre=None, axis=None, phase=None
        )
        stripes["shares"] = result.shares if len(result.shares) else None
    elif job.stripes.level_set is None:
        document["stripes"].update(along=result.along, phase=result.phase, centre=None, axis=None)
        document["stripes"].pop("bands", None)
        document["stripes"]["shares"] = result.shares if len(result.shares) else None
        if result.model != "stripes":
            document["simulation"]["model"] = "laminate"
    else:
        document["stripes"].update(level_set=result.level_set)
    for group in ("pins", "loads", "goals"):
        items = enumerate(getattr(job, group))
        document[group] = [_carried(item, part, f"{group}[{index}]") for index, item in items]
    for goal, table in zip(job.goals, document["goals"], strict=True):
        if shape := getattr(goal, "mesh", None):
            points = target_points(shape, part)
            table["mesh"] = {"vertices": points, "triangles": result.triangles}
    return Job.from_dict(document)


def _carried(item: Table, part: Part, key: str) -> dict[str, Any]:
    table = item.to_dict()
    for name, setting in settings_of(type(item)).items():
        if setting.metadata["per_vertex"] and isinstance(table.get(name), np.ndarray):
            table[name] = part.carry(table[name], f"{key}.{name}")
    return table
