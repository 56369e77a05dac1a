"""Showing the chosen load case, or an earlier step, of a design's result."""

import numpy as np
from bpy.types import Object, PropertyGroup

from ...core.numerics.arrays import Floats
from ..blender import mesh_data
from ..design import attributes
from . import colour_map, fine_bands, hidden_layers

_resetting: list[Object] = []  # each property that `reset` sets would refresh the mesh again


def case_number(design: PropertyGroup) -> int:
    return 0 if earlier_step(design) is not None else int(design.view.case or 0)


def shown_case(design: PropertyGroup) -> PropertyGroup | None:
    return design.report.cases[case_number(design)] if design.report.cases else None


def other_cases(design: PropertyGroup) -> set[str]:
    """The names of those that are not shown."""
    shown = shown_case(design)
    return {case.name for case in design.report.cases if case != shown} - {""}


def earlier_step(design: PropertyGroup) -> int | None:
    """The step that is shown in place of the result, if any."""
    kept = design.report.kept_steps
    position = round(design.view.history * len(kept))
    return kept[position].step if position < len(kept) else None


def history(report: PropertyGroup) -> tuple[Floats, str]:
    """The first goal's figure at each step, and its unit. A result that has no such figures, as
    from an earlier release, gives shares of its start."""
    if report.charted:
        return np.array(report.chart.split(), dtype=float), report.chart_unit
    values = np.array([step.objective for step in report.steps])
    return values / (abs(values[:1].sum()) or 1), "share"


def earlier_arrays(obj: Object) -> dict[str, Floats] | None:
    if (step := earlier_step(obj.diffstripes)) is None:
        return None
    names = attributes.SHOWN + attributes.UNKNOWNS
    return hidden_layers.read(obj.data, hidden_layers.step(step), names)


def reset(obj: Object, case: int = 0) -> None:
    """Show a new result."""
    design = obj.diffstripes
    _resetting.append(obj)
    try:
        design.view.case = str(case if case < len(design.report.cases) else 0)
        design.view.history = 1.0
    finally:
        _resetting.pop()
    refresh(obj)


def refresh(obj: Object) -> None:
    mesh, design = obj.data, obj.diffstripes
    if _resetting or mesh.is_editmode or mesh.library:
        return
    if (arrays := earlier_arrays(obj)) is None:
        arrays = hidden_layers.read(mesh, hidden_layers.PATTERN)
        arrays |= hidden_layers.read(mesh, hidden_layers.case(case_number(design)))
    if not arrays:
        return
    if design.field == "LEVEL_SET" and attributes.LEVEL_SET in mesh.attributes:
        arrays[attributes.LEVEL_SET] = mesh_data.read_attribute(mesh, attributes.LEVEL_SET, "FLOAT")
    for name in attributes.SHOWN:
        mesh_data.write_attribute(mesh, name, arrays.get(name))
    fine_bands.refresh(obj, arrays)
    colour_map.paint(obj, arrays)
    mesh.update()
