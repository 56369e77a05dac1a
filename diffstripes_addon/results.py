"""From a result to the attributes and the report of the object that it was solved for."""

import hashlib
from dataclasses import dataclass

import numpy as np
from bpy.types import Object, PropertyGroup
from mathutils.kdtree import KDTree

from ..core.arrays import Floats, Ints, norm, unit
from ..core.job.job import Job
from ..core.job.part import prepare_part
from ..core.job.result import Result
from . import designs, display, mesh_data, settings, stored_phases
from .fields import Fields, in_use
from .kinds import ITEM_LISTS
from .placement import Placement


@dataclass(frozen=True, eq=False)
class Snapshot:
    """An object as it was when its job was made. Holds nothing of Blender's."""

    job: Job
    placement: Placement
    geometry_digest: str
    stretch: Floats
    rows: Ints  # the row of a result for each of the object's vertices

    @classmethod
    def of(cls, obj: Object, job: Job, rows: Ints | None = None) -> "Snapshot":
        placement = Placement.of(obj)
        stretch = stored_phases.stretch_of(obj, placement)
        rows = _rows(obj, job) if rows is None else rows
        return cls(job, placement, mesh_data.geometry_digest(obj.data), stretch, rows)


def _rows(obj: Object, job: Job) -> Ints:
    """A loose or doubled vertex, which clean-up drops, takes the values of its nearest."""
    points = mesh_data.vertices(obj.data)
    kept = prepare_part(job).carry(np.arange(len(points)), "vertices").astype(int)
    rows = np.full(len(points), -1)
    rows[kept] = np.arange(len(kept))
    if len(kept) < len(points):
        tree = KDTree(len(kept))
        for row, point in enumerate(points[kept]):
            tree.insert(point, row)
        tree.balance()
        rows[rows < 0] = [tree.find(point)[1] for point in points[rows < 0]]
    return rows


def show_result(obj: Object, result: Result, snapshot: Snapshot) -> None:
    designs.own_mesh(obj)
    mesh, rows, to_local = obj.data, snapshot.rows, snapshot.placement.to_local
    stripes = snapshot.job.stripes
    mesh_data.write_attribute(mesh, mesh_data.LEVEL_SET, result.level_set[rows])
    if stripes.level_set is None:
        mesh_data.write_attribute(mesh, mesh_data.DIRECTION, unit(to_local(result.along[rows])))
        mesh_data.write_attribute(mesh, mesh_data.PHASE, result.phase[rows])
        if result.objective or stripes.phase is not None:
            stored_phases.keep(obj, snapshot.stretch, stripes.shift)
        else:
            obj.diffstripes.phase_digest = ""
    if len(result.displacement):
        moved = to_local(result.displacement[0, rows])
        mesh_data.write_attribute(mesh, mesh_data.DISPLACEMENT, moved)
    else:
        mesh_data.remove_attribute(mesh, mesh_data.DISPLACEMENT)
    _write_report(obj.diffstripes, result)
    display.ensure_modifier(obj)
    mesh.update()


def _write_report(design: PropertyGroup, result: Result) -> None:
    report = design.report
    report.stiff_share, report.dofs = result.stiff_share, result.dofs
    report.seconds, report.iterations = result.seconds, result.iterations
    report.largest_displacement = norm(result.displacement).max(initial=0)
    report.warnings = "\n".join(result.warnings)
    report.steps.clear()
    for objective in result.objective:
        report.steps.add().objective = objective
    report.settings_digest = settings_digest(design)


def settings_digest(design: PropertyGroup) -> str:
    """Changes with any setting that the shown result depends on. Quick enough for a panel."""
    owners: list[tuple[Fields, PropertyGroup]] = [(settings.STRIPES, design)]
    if design.report.dofs:
        owners.append((settings.SHELL, design))
        owners += [(settings.MATERIAL, getattr(design, role)) for role in settings.MATERIAL_ROLES]
        for group in ITEM_LISTS:
            owners += [(group.kind(item.kind).fields, item) for item in getattr(design, group.name)]
    values = []
    for fields, owner in owners:
        values.append(getattr(owner, "kind", ""))
        for field in in_use(fields, owner):
            value = getattr(owner, field.prop)
            values.append(value[:] if hasattr(value, "__len__") else value)
    return hashlib.sha256(repr(values).encode()).hexdigest()[:16]
