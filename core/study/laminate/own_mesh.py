"""The laminate of a model, on a mesh that is no finer than directions need."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np

from ...errors import InputError
from ...job.job import Job
from ...job.mesh_table import Grid, Shape
from ...job.regions import VertexList
from ...numerics.arrays import Bools, Floats
from ...stripes import fields
from ...surface.mesh import Mesh
from ...surface.remesh.even import even_vertex_count, remesh
from ...surface.transfer import Transfer
from ..model import Model
from ..part.prepare import LONGEST_EDGE, follows_stripes, has_arrays, prepare_part
from ..result_to_job import design_job

DENSE, ENOUGH, FEWEST = 6000, 3000, 400  # vertices
Remesher = Callable[[Mesh, float, Bools], tuple[Mesh, Bools]]


def as_laminate(model: Model) -> Model:
    job = model.job.one_family().modelled_as("laminate")
    source = job.mesh
    if model.job.shapes_bands and isinstance(source, Shape) and not has_arrays(job.to_dict()):
        job = replace(job, mesh=replace(source, edge=None))
    own = Model(job, part=model.part) if model.resolved else model
    with suppress(InputError):  # as where a coarser mesh misses a constraint's region
        if model.resolved and not model.job.shapes_bands and (rough := _rough(model)):
            part = prepare_part(rough.modelled_as("stripes"))
            own = _if_coarser(Model(rough.modelled_as("laminate"), part=part), own)
    with suppress(InputError):
        if model.resolved and (follows_stripes(job.mesh) or model.job.shapes_bands):
            own = _if_coarser(Model(job), own)
    with suppress(InputError):
        if len(own.part.mesh.vertices) > DENSE:
            own = _if_coarser(Model(remeshed(own, ENOUGH)), own)
    return own


def carried(along: Floats, shares: Floats, coarse: Model, model: Model) -> tuple[Floats, Floats]:
    """Directions and shares, from the laminate's mesh to the model's."""
    if coarse.part is model.part:
        return along, shares
    transfer = Transfer(coarse.part.mesh, model.part.mesh.vertices)
    return fields.from_vectors(model.part.mesh, transfer.directions(along)), transfer.values(shares)


def _rough(model: Model) -> Job | None:
    """The job on the coarsest mesh that holds its stripes, if that saves half of the vertices."""
    job, mesh, source = model.job, model.part.mesh, model.job.mesh
    count = max(even_vertex_count(mesh, LONGEST_EDGE * (job.stripes.spacing or np.inf)), FEWEST)
    if len(mesh.vertices) < 2 * count:
        return None
    if not isinstance(source, Shape) or has_arrays(job.to_dict()):
        return remeshed(model, round(count))
    source = replace(source, cells=None) if isinstance(source, Grid) else source
    edge = float(np.sqrt(even_vertex_count(mesh, 1) / count))
    return replace(job, mesh=replace(source, edge=edge, refine="auto"))


def _if_coarser(new: Model, old: Model) -> Model:
    coarser = len(new.part.mesh.vertices) < 0.8 * len(old.part.mesh.vertices)
    usable = coarser and new.cases and new.plan.layout and not new.plan.constrained("lock").all()
    return new if usable else old


def remeshed(model: Model, count: int, remesher: Remesher = remesh) -> Job:
    """The job on about so many vertices."""
    given = model.part.mesh
    job = design_job(model.job, model.result(model.pattern), model.part)
    listed = {name: r.vertices for name, r in job.regions.items() if isinstance(r, VertexList)}
    members = np.zeros((len(given.vertices), len(listed)), dtype=bool)
    for column, vertices in enumerate(listed.values()):
        members[vertices, column] = True
    mesh, members = remesher(given, np.sqrt(even_vertex_count(given, 1) / count), members)
    transfer = Transfer(given, mesh.vertices)

    def moved(table: dict[str, Any]) -> dict[str, Any]:
        result = dict(table)
        for key, value in table.items():
            if isinstance(value, np.ndarray) and len(value) == len(given.vertices):
                result[key] = (transfer.directions if key == "along" else transfer.values)(value)
            elif key == "mesh":  # a target shape
                points = mesh.vertices + transfer.values(value["vertices"] - given.vertices)
                result[key] = {"vertices": points, "triangles": mesh.triangles}
        return result

    document = job.to_dict()
    surface = {"vertices": mesh.vertices, "triangles": mesh.triangles, "wall": "surface"}
    return Job.from_dict(
        document
        | {
            "mesh": surface | {"refine": 0},
            "shell": moved(document["shell"]),
            "stripes": moved(document["stripes"] | {"phase": None}),
            "goals": [moved(goal) for goal in document["goals"]],
            "regions": document["regions"]
            | {
                name: {"vertices": np.flatnonzero(m)}
                for name, m in zip(listed, members.T, strict=True)
            },
        }
    )
