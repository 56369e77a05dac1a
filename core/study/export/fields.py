"""From a job to its stripes and its simulated fields, for ParaView: in mm, MPa and mJ/mm³."""

import numpy as np

from ...fabrication.solids import pieces_of
from ...fabrication.writers.vtu import vtu
from ...job.job import Job
from ...numerics.arrays import Floats, dot, unit
from ...shell.wall.cut import Cut, cut_mesh
from ...surface.mesh import Mesh
from ...surface.topology import submesh
from ..result import Result
from ..simulate import simulate
from ..stripes import stripes

_BY_MATERIAL = {"strain": 1.0, "stress": 1e-6, "energy_density": 1e-6}


def fields(job: Job, stem: str) -> tuple[dict[str, bytes], list[str], list[str]]:
    """The file, the warnings and the notes."""
    loaded = bool(job.loads) or any(
        np.any(getattr(pin, key, None) or 0) for pin in job.pins for key in ("move", "rotate")
    )
    result = simulate(job) if loaded else stripes(job)
    mesh, notes = Mesh(result.vertices, result.triangles), []
    if not loaded:
        notes.append("Nothing loads the part, so the file holds its stripes alone.")
    resolved, ribs = result.model == "stripes", bool(len(result.offset))
    if ribs and resolved:
        mesh = Mesh(mesh.vertices + result.offset[:, None] * mesh.normals, mesh.triangles)
    cut = cut_mesh(mesh, result.level_set if resolved and not ribs else np.ones(len(mesh.vertices)))
    at_points = {"level_set": _at_nodes(cut, result.level_set)} if resolved else {}
    if len(result.shares):
        at_points["stiff_share"] = _at_nodes(cut, result.shares)
    sheet = not resolved or job.built.on_sheet
    for index, case in enumerate(result.cases):
        ending = f" {case}" if len(result.cases) > 1 else ""
        at_points |= {
            name + ending: field for name, field in _of_case(result, index, cut, sheet).items()
        }
    if result.along.any():
        at_points["along"] = _directions(cut, result.along)
    if not resolved:
        notes.append("The fields are the laminate's, so the file shows no bands.")
    if result.open:
        struts, nodes = submesh(pieces_of(cut), cut.stiff)
        data = vtu(struts, {name: field[nodes] for name, field in at_points.items()}, {})
    else:
        data = vtu(pieces_of(cut), at_points, {"stiff": cut.stiff} if resolved else {})
    return {f"{stem}.vtu": data}, list(result.warnings), notes


def _of_case(result: Result, case: int, cut: Cut, soft_all_over: bool) -> dict[str, Floats]:
    values = {"displacement": _at_nodes(cut, 1000 * result.displacement[case])}
    for name, scale in _BY_MATERIAL.items():
        soft, stiff = scale * getattr(result, name)[case]
        if not result.open:
            values[f"{name}_soft"] = _in_material(cut, soft, False, soft_all_over)
        values[f"{name}_stiff"] = _in_material(cut, stiff, True, False)
    if len(result.buckling_factor) and np.isfinite(result.buckling_factor[case]):
        values["buckling_mode"] = _at_nodes(cut, result.buckling_mode[case])
    return values


def _in_material(cut: Cut, field: Floats, stiff: bool, all_over: bool) -> Floats:
    """A result keeps a material's value at an interface on the vertex beyond it."""
    own = (cut.level_set > 0) == stiff
    beyond = np.where(own[cut.ends[:, 0]], cut.ends[:, 1], cut.ends[:, 0])
    return np.concatenate([field * (own | all_over), field[beyond]])


def _at_nodes(cut: Cut, field: Floats) -> Floats:
    return cut.interpolate(field.reshape(len(field), -1)).reshape(-1, *field.shape[1:])


def _directions(cut: Cut, along: Floats) -> Floats:
    """They have no sign, so a plain mean could vanish."""
    first, second = along[cut.ends].swapaxes(0, 1)
    second = np.where(dot(first, second)[:, None] < 0, -second, second)
    return np.vstack([along, unit(first + cut.position[:, None] * (second - first))])
