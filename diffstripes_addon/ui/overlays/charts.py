"""The legend and the charts, stacked in the viewport's lower right corner."""

from collections.abc import Callable
from functools import partial

import bpy
import numpy as np
from bpy.types import PropertyGroup

from ....core.numerics.arrays import Floats
from ...blender import pen
from ...design import wording
from ...kinds.marked_region import TARGET
from ...results import case_and_step, colour_map

_WIDTH, _MARGIN, _LINE = 210, 8, 16  # pixels at an interface scale of 1
_PAPER, _FAINT = (0.09, 0.09, 0.09, 0.85), (0.55, 0.55, 0.55, 1.0)
CURVE = (1.0, 0.75, 0.2, 1.0)
# The height of a card, its title, and what fills the room (low corner, high corner) under that.
Card = tuple[int, str, Callable[[Floats, Floats], None]]


def draw(design: PropertyGroup) -> None:
    context, scale = bpy.context, pen.scale()
    right, bottom = context.region.width - _MARGIN * scale, _MARGIN * scale
    if context.preferences.system.use_region_overlap:
        sidebar = next(region for region in context.area.regions if region.type == "UI")
        right -= sidebar.width if sidebar.alignment == "RIGHT" else 0
    for height, title, fill in _cards(design):
        low = np.array([right - _WIDTH * scale, bottom])
        high = np.array([right, bottom + height * scale])
        if high[1] > 0.7 * context.region.height or low[0] < 0.3 * right:
            break  # a small viewport is needed for the part
        pen.box(low, high, _PAPER)
        pen.write(title, low[0] + _MARGIN * scale, high[1] - _LINE * scale)
        fill(low + _MARGIN * scale, high - scale * np.array([_MARGIN, _MARGIN + _LINE]))
        bottom = high[1] + _MARGIN * scale / 2


def _cards(design: PropertyGroup) -> list[Card]:
    report, view, case = design.report, design.view, case_and_step.shown_case(design)
    cards: list[Card] = []
    if report.legend_top > 0:
        title = bpy.types.UILayout.enum_item_name(view, "colour", view.colour)
        cards.append((60, title, partial(_legend, design)))
    if not view.show_charts:
        return cards
    if len(case_and_step.history(report)[0]) > 1:
        cards.append((120, report.charted or "Compared with the start", partial(_progress, design)))
    if case and case.modulus:
        cards.append((200, "Stiffness in each direction", partial(_polar, report.cases)))
    elif case and case.curve and case.largest_displacement:
        cards.append((120, "Movement as the load rises", partial(_load_curve, case)))
    return cards


def _legend(design: PropertyGroup, low: Floats, high: Floats) -> None:
    stops, top = np.linspace(low[0], high[0], 33), design.report.legend_top
    for index, colour in enumerate(colour_map.map_colours(np.linspace(0, 1, 32))):
        pen.box((stops[index], low[1] + _LINE * pen.scale()), (stops[index + 1], high[1]), colour)
    pen.write("0", *low)
    pen.write(colour_map.LEGEND_TEXT[design.view.colour](top), high[0], low[1], align=1)


def _plot(shares: Floats, low: Floats, high: Floats, labels: tuple[str, str, str]) -> Floats:
    """`shares` (k, 2) run from 0 to 1. The labels go to the top, bottom and right of the axes."""
    origin = low + pen.scale() * np.array([56, _LINE - 2])
    pen.curve([(origin[0], high[1]), origin, (high[0], origin[1])], _FAINT, 1)
    points = origin + shares * (high - origin)
    pen.curve(points, CURVE)
    pen.write(labels[0], origin[0] - 4, high[1] - 8 * pen.scale(), align=1)
    pen.write(labels[1], origin[0] - 4, origin[1], align=1)
    pen.write(labels[2], high[0], low[1], align=1)
    return points


def _progress(design: PropertyGroup, low: Floats, high: Floats) -> None:
    values, unit = case_and_step.history(design.report)
    least, most = values.min(), values.max()
    heights = np.log(values) if 0 < 10 * least < most else values
    heights = (heights - heights.min()) / (np.ptp(heights) or 1)
    shares = np.column_stack([np.linspace(0, 1, len(values)), heights])
    labels = wording.figure(most, unit), wording.figure(least, unit), f"step {len(values) - 1}"
    points = _plot(shares, low, high, labels)
    step = case_and_step.earlier_step(design)
    dot = points[-1 if step is None else min(step, len(points) - 1)]
    pen.box(dot - 3 * pen.scale(), dot + 3 * pen.scale(), pen.TEXT)


def _load_curve(case: PropertyGroup, low: Floats, high: Floats) -> None:
    points = np.array([(point.displacement, point.fraction) for point in case.curve])
    farthest = points[:, 0].max()
    _plot(points / [farthest, 1], low, high, ("100%", "0", wording.length(farthest)))


def _polar(cases: list[PropertyGroup], low: Floats, high: Floats) -> None:
    rows = np.array(
        sorted((c.direction, c.start_modulus, c.target_modulus, c.modulus) for c in cases)
    )
    rows = np.vstack([rows, rows + np.array([np.pi, 0, 0, 0]), rows[:1]])  # a modulus has no sign
    line, top = _LINE * pen.scale(), rows[:, 1:].max()
    centre, radius = (low + high) / 2 + [0, line / 2], (high[1] - low[1] - line) / 2

    def ring(angles: Floats, radii: Floats | float) -> Floats:
        return centre + (radii * np.array([np.cos(angles), np.sin(angles)])).T

    pen.curve(ring(np.linspace(0, 2 * np.pi, 49), radius), (*_FAINT[:3], 0.4), 1)
    for column, (name, colour) in enumerate(
        (("start", _FAINT), ("target", TARGET), ("now", CURVE))
    ):
        if rows[:, column + 1].any():
            pen.curve(ring(rows[:, 0], radius * rows[:, column + 1] / top), colour)
            pen.write(name, low[0] + 2.2 * line * column, low[1], colour=colour)
    pen.write(wording.pressure(top), high[0], low[1], align=1)
