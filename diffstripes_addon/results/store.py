"""From a result to the attributes and the report of the object that it was solved for."""

from collections.abc import Sequence
from contextlib import suppress

import bpy
import numpy as np
from bpy.types import Object

from ...core.errors import InputError
from ...core.numerics.arrays import Floats, norm, unit
from ...core.study.editor_stripes import on_own_mesh
from ...core.study.result import Result
from ...core.study.verdict.failure import strength_used
from ...core.surface.mesh import Mesh
from ..blender import mesh_data, objects
from ..design import attributes, stored_phases
from . import case_and_step, display_modifier, hidden_layers, report_figures, staleness, wall
from .snapshot import Snapshot

_MODE_SIZE = 0.1  # a buckling mode's largest movement, as a share of the part's size


def show_result(
    obj: Object, result: Result, snapshot: Snapshot, earlier: Sequence[Result] = ()
) -> None:
    """`earlier` are designs that an optimisation passed on its way, from its start."""
    objects.own_mesh(obj)
    mesh, design, rows = obj.data, obj.diffstripes, snapshot.rows
    # Resolving a laminate moves its phases a little, and the design is to stay as it is.
    laid = on_own_mesh(snapshot.job) if result.coarse_model == "laminate" else result
    before = hidden_layers.read(mesh, hidden_layers.PATTERN).get(attributes.LEVEL_SET)
    same_pattern = before is not None and np.allclose(before, laid.level_set[rows], atol=1e-3)
    # Simulating an optimised design again must not lose what it gained.
    repeated = same_pattern and not result.objective and staleness.is_same_problem(design, snapshot)
    result = report_figures.with_earlier_rivals(design.report, result) if repeated else result
    design.report.charted = design.report.charted if repeated else ""
    if result.objective or not same_pattern:
        hidden_layers.forget(mesh, hidden_layers.step(""))
        report_figures.write_history(design.report, result, earlier)
    for each in earlier:
        hidden_layers.write(
            mesh, hidden_layers.step(len(each.objective) - 1), plain_arrays(each, snapshot)
        )
    hidden_layers.forget(mesh, hidden_layers.PATTERN, hidden_layers.case(""))
    hidden_layers.write(mesh, hidden_layers.PATTERN, _pattern(laid, snapshot))
    for case in range(len(result.displacement)):
        hidden_layers.write(mesh, hidden_layers.case(case), _case(result, case, snapshot))

    stripes = snapshot.job.stripes
    if stripes.level_set is None:
        adopt(obj, _unknowns(laid, snapshot))
        if result.objective or stripes.stored:
            stored_phases.keep(obj, snapshot.stretch, stripes.shift)
        else:
            design.phase_digest = ""
    shown_case = case_and_step.case_number(design)
    report_figures.write(design.report, result, earlier[0] if earlier else result.start)
    report_figures.write_verdict(design.report, result, snapshot)
    design.report.geometry_digest = snapshot.geometry_digest
    design.report.surroundings = snapshot.surroundings
    design.report.settings_digest = staleness.settings_digest(design)
    design.report.goals_digest = staleness.goals_digest(design)
    display_modifier.ensure_modifier(obj)
    display_modifier.show_skin(obj, bool(result.ribs or len(result.offset)))
    case_and_step.reset(obj, shown_case)
    if snapshot.job.open or not bpy.app.background:  # now, or the modifier would run twice
        with suppress(InputError):
            wall.refresh(obj)


def adopt(obj: Object, unknowns: dict[str, Floats]) -> None:
    """Make these attributes the design's own."""
    for name in (attributes.SHARE_CHANGE, attributes.BANDS):
        mesh_data.remove_attribute(obj.data, name)
    for name, values in unknowns.items():
        mesh_data.write_attribute(obj.data, name, values)
    if attributes.SHARES in unknowns:
        obj.diffstripes.shares = attributes.SHARES


def plain_arrays(result: Result, snapshot: Snapshot) -> dict[str, Floats]:
    """Enough to show a design in its first load case, and to go on from it."""
    arrays = _pattern(result, snapshot) | _unknowns(result, snapshot)
    if not len(result.displacement):  # a draft
        return arrays | {attributes.DISPLACEMENT: np.zeros((len(snapshot.rows), 3))}
    arrays |= _case(result, 0, snapshot)
    mapped = (*attributes.MATERIAL_FIELDS, *attributes.STRENGTH_USED)
    return {name: arrays[name] for name in arrays if name not in mapped}


def _unknowns(result: Result, snapshot: Snapshot) -> dict[str, Floats]:
    """What the optimiser changes."""
    rows = snapshot.rows
    arrays = {
        attributes.DIRECTION: unit(snapshot.placement.to_local(result.along[rows])),
        attributes.PHASE: result.phase[rows],
    }
    if snapshot.job.shapes_bands and not result.phase.any() and result.height != 0:
        return arrays | {attributes.BANDS: result.level_set[rows]}
    if result.objective and snapshot.job.optimizer.widths and len(result.shares):
        arrays[attributes.SHARES] = result.shares[rows]
        return arrays
    stripes, change = snapshot.job.stripes, snapshot.share_change
    if result.objective:
        given = stripes.stiff_share if stripes.shares is None else stripes.shares
        now = result.shares[rows] if len(result.shares) else np.full(len(rows), stripes.stiff_share)
        change = now - given + (0 if change is None else change)
    if change is not None and np.abs(change).max() > 1e-6:
        arrays[attributes.SHARE_CHANGE] = change
    return arrays


def _pattern(result: Result, snapshot: Snapshot) -> dict[str, Floats]:
    rows, shell, to_local = snapshot.rows, snapshot.job.shell, snapshot.placement.to_local
    arrays = {attributes.LEVEL_SET: result.level_set[rows]}
    if snapshot.job.open:
        arrays[attributes.OPEN] = np.ones(len(rows))
    if shell and shell.height and result.height != 0:
        normals = to_local(Mesh(result.vertices, result.triangles).normals[rows])
        if shell.built.on_sheet:
            height = result.height if result.height > 0 else shell.height
            arrays[attributes.HEIGHT] = (-height if shell.flipped else height) * norm(normals)
        elif len(result.offset):
            arrays[attributes.OFFSET] = result.offset[rows, None] * normals
    return arrays


def _case(result: Result, case: int, snapshot: Snapshot) -> dict[str, Floats]:
    rows, to_local = snapshot.rows, snapshot.placement.to_local
    moved = to_local(result.displacement[case, rows])
    arrays = {attributes.DISPLACEMENT: moved}
    for name, (field, material) in attributes.MATERIAL_FIELDS.items():
        if len(values := getattr(result, field)):
            arrays[name] = values[case, material, rows]
    if len(result.nominal_stress):
        used = np.nan_to_num(strength_used(snapshot.job, result, case)[:, rows], nan=-1)
        arrays |= zip(attributes.STRENGTH_USED, used, strict=True)
    if len(result.form_distance):
        arrays[attributes.FORM_DISTANCE] = result.form_distance[case, rows]
    if len(result.buckling_mode):
        length = _MODE_SIZE * Mesh(result.vertices, result.triangles).size
        arrays[attributes.BUCKLING_MODE] = to_local(length * result.buckling_mode[case, rows])
    if len(result.curve_fraction):
        fractions, path = result.curve_fraction[case], result.curve_displacement[case][:, rows]
        for step, name in enumerate(attributes.DETOURS, 1):
            share = step / (len(attributes.DETOURS) + 1)
            mix = [np.interp(share * fractions[-1], fractions, row) for row in np.eye(len(path))]
            arrays[name] = to_local(np.tensordot(mix, path, 1)) - share * moved
    return arrays
