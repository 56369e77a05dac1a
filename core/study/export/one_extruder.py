"""Printing with one extruder: an overlay with a change of filament, or stripes around a fabric."""

import numpy as np

from ...errors import InputError
from ...fabrication.bed.turning import turn_upright
from ...fabrication.solids import Wall
from ...fabrication.writers.three_mf import Stop
from ...job.export_options import ExportOptions
from ...job.kinds.constructions import Construction
from ...numerics.arrays import norm, unit
from ...surface.mesh import Mesh

_KEEP_THE_STOP = (
    "In PrusaSlicer 2, use File > Open Project: a file that is dragged in or imported loses its "
    "stop. Look for the stop on the preview's slider."
)


def check_one_extruder(built: Construction, options: ExportOptions) -> None:
    if not built.has_bands:
        raise InputError(
            "one_extruder: this wall is of one material, and needs no change of filament. "
            "Leave it out."
        )
    if not built.on_sheet and not options.stripes_only:
        raise InputError(
            f'one_extruder: the construction "{built.name}" has both materials in every layer. '
            'Set shell.construction = "overlay", or export the stripes only, to print on fabric.'
        )


def for_one_extruder(
    wall: Wall, solids: dict[str, Mesh], options: ExportOptions
) -> tuple[dict[str, Mesh], Stop, list[str], str]:
    """The solids as they lie on the bed, where the printer stops, the warnings, and a note."""
    layer, warnings = options.layer, []
    stripes = float(norm(wall.surfaces[-1] - wall.surfaces[-2]).min())
    if options.stripes_only:
        # The profile sets the first layer's height. It is under the nozzle's width, so it prints.
        stop = Stop(max(layer, options.nozzle - layer), True)
        _check_height(stripes, stop.height + layer, "the stripes")
        what = (
            f"It pauses at about {1000 * stop.height:.3g} mm: lay the fabric over what is printed"
        )
    else:
        if "stiff" not in solids:
            raise InputError("one_extruder: the pattern has no stiff material. Leave it out.")
        solids, sheet = _on_the_bed(wall, solids, layer)
        _check_height(sheet, layer, "the sheet")
        _check_height(stripes, layer, "the stripes")
        if abs(sheet / layer - round(sheet / layer)) > 0.05:
            warnings.append(
                f"The sheet's {1000 * sheet:.3g} mm are no whole number of {1000 * layer:g} mm "
                "layers, so it prints thicker or thinner than it was simulated."
            )
        stop = Stop(sheet, False)
        what = f"Load the soft filament, and the stiff one when it stops at {1000 * sheet:.3g} mm"
    if options.slicer in (None, "prusa"):
        return solids, stop, warnings, f"{what}. {_KEEP_THE_STOP}"
    return solids, stop, [*warnings, _add_the_stop(stop, options)], f"{what}."


def _add_the_stop(stop: Stop, options: ExportOptions) -> str:
    if options.slicer == "prusa3":
        who, kind = "PrusaSlicer 3 takes", "pause" if stop.for_fabric else "colour change"
    else:  # these offer a change of filament only where several are loaded
        who, kind = "Bambu Studio and OrcaSlicer take", "pause"
    return (
        f"{who} no stop from this file, so add it yourself. Slice, move the preview's slider to "
        f"the layer at {1000 * (stop.height + options.layer):.3g} mm, right-click its handle and "
        f"add a {kind}."
    )


def _check_height(height: float, least: float, what: str) -> None:
    if height < least * (1 - 1e-6):
        raise InputError(
            f"one_extruder: {what} must be at least {1000 * least:g} mm high, and not "
            f"{1000 * height:.3g} mm. Raise that, or use thinner layers and a finer nozzle."
        )


def _on_the_bed(wall: Wall, solids: dict[str, Mesh], layer: float) -> tuple[dict[str, Mesh], float]:
    """Turned so that the stripes are on top; and the sheet's thickness."""
    bottom, top, _ = wall.surfaces
    up = unit((top - bottom).sum(axis=0))
    heights = wall.surfaces[:2] @ up
    if not up.any() or np.ptp(heights, axis=1).max() > layer / 10:
        raise InputError(
            "one_extruder: the sheet is curved or varies in thickness, so its stripes begin at "
            "many heights. Export the stripes only, to print on fabric, or use two extruders."
        )
    turn = turn_upright(up)
    turned = {role: Mesh(s.vertices @ turn.T, s.triangles) for role, s in solids.items()}
    return turned, float(np.diff(heights.mean(axis=1))[0])
