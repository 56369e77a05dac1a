"""Line charts: a run's progress, load over movement, a tile's moduli, and stress over strain."""

import math
from collections.abc import Sequence
from itertools import cycle
from typing import Any

import numpy as np
from PIL import Image, ImageDraw

from ..numerics.arrays import Floats
from .lettering import write
from .shading import AT_REST, STIFF

_COLOURS = (STIFF, (200, 110, 30), (40, 140, 90), (150, 60, 140))
_PROFILES = {"before": (150, 155, 165), "target": _COLOURS[1]}
_ZOOM = 3  # drawn large and reduced, for smooth lines


def draw_history(figures: Floats, size: tuple[int, int]) -> Image.Image:
    """A figure at each step; on a logarithmic scale where it spans a decade."""
    known = np.flatnonzero(np.isfinite(figures))
    values = figures[known]
    low, high = values.min(), values.max()
    if low > 0 and high > 10 * low:
        powers = range(math.floor(math.log10(low)), math.ceil(math.log10(high)) + 1)
        ticks = {float(power): f"{10.0**power:g}" for power in powers}
        values = np.log10(values)
    else:
        ticks = {tick: f"{tick:g}" for tick in _round_ticks(min(low, 0), max(high, 0) or 1.0)}
    steps = _round_ticks(0, max(len(figures) - 1, 5))
    return _draw_chart([np.column_stack([known, values]).tolist()], steps, ticks, "step", size)


def draw_load_curves(fractions: Floats, deflections: Floats, size: tuple[int, int]) -> Image.Image:
    """The share of the load over the largest displacement in metres, for each load case."""
    curves = np.stack([1000 * deflections, fractions], axis=-1).tolist()
    steps = _round_ticks(0, 1000 * float(deflections.max()) or 1.0)
    ticks = {tick: f"{tick:.0%}" for tick in _round_ticks(0, 1)}
    return _draw_chart(curves, steps, ticks, "largest movement (mm)", size)


def draw_stress_curves(
    strain: Floats, measured: Floats, fitted: Floats, reach: float, size: tuple[int, int]
) -> Image.Image:
    """A test, and a law that holds up to the strain `reach`."""
    stresses = _round_ticks(0, 1.15 * float(measured.max()) / 1e6)
    shown = np.logical_and.accumulate(fitted / 1e6 <= stresses[-1])
    test, law = (
        np.column_stack([100 * strain, np.maximum(s, 0) / 1e6]) for s in (measured, fitted)
    )
    held = strain <= 1.001 * reach
    curves = {"test": test, "fit": law[shown & held], "fit, beyond its range": law[shown & ~held]}
    curves = {name: curve for name, curve in curves.items() if len(curve)}
    steps, ticks = _round_ticks(0, 100 * strain[-1]), {tick: f"{tick:g}" for tick in stresses}
    lines = [curve.tolist() for curve in curves.values()]
    return _draw_chart(lines, steps, ticks, "stretch (%)", size, list(curves))


def draw_polar(profiles: dict[str, Floats], size: tuple[int, int]) -> Image.Image:
    """Named moduli in Pa, each at even steps over half a turn."""
    image = Image.new("RGB", (_ZOOM * size[0], _ZOOM * size[1]), "white")
    draw, font, centre = ImageDraw.Draw(image), 15 * _ZOOM, np.array(image.size) / 2
    rings = _round_ticks(0, max(float(each.max()) for each in profiles.values()) / 1e6)
    scale = (centre[1] - 10 * _ZOOM) / rings[-1]

    def around(radii: Floats) -> list[tuple[float, float]]:
        angles = np.linspace(0, 2 * np.pi, len(radii), endpoint=False)
        points = centre + scale * radii[:, None] * np.stack([np.cos(angles), -np.sin(angles)], 1)
        return [tuple(point) for point in points.tolist()]

    for end in around(np.full(8, rings[-1])):
        draw.line([tuple(centre), end], AT_REST, _ZOOM)
    for ring in rings[1:]:
        draw.polygon(around(np.full(180, ring)), outline=AT_REST, width=_ZOOM)
        label = f"{ring:g}" + " MPa" * (ring == rings[-1])
        write(image, (centre[0] + scale * ring + _ZOOM, centre[1] + _ZOOM), label, font, "lt")
    for row, (name, moduli) in enumerate(profiles.items()):
        both, colour = np.tile(moduli / 1e6, 2), _PROFILES.get(name, STIFF)
        # Between the tested directions, the compliance is the smooth one.
        spectrum = np.fft.rfft(1 / both) * 360 / len(both)
        spectrum[-1] /= 2
        curve = around(1 / np.maximum(np.fft.irfft(spectrum, 360), 1 / rings[-1]))
        draw.line([*curve, curve[0]], colour, 2 * _ZOOM, joint="curve")
        for x, y in around(both):
            draw.ellipse([x - 3 * _ZOOM, y - 3 * _ZOOM, x + 3 * _ZOOM, y + 3 * _ZOOM], colour)
        middle = (12 + 22 * row) * _ZOOM
        draw.line([(0, middle), (20 * _ZOOM, middle)], colour, 3 * _ZOOM)
        write(image, (26 * _ZOOM, middle), name, font, "lm")
    return image.reduce(_ZOOM)


def _draw_chart(
    curves: list[Any],
    steps: list[float],
    ticks: dict[float, str],
    caption: str,
    size: tuple[int, int],
    names: Sequence[str] = (),
) -> Image.Image:
    width, height = (_ZOOM * pixels for pixels in size)
    left, right, top, bottom = 70 * _ZOOM, width - 20 * _ZOOM, 15 * _ZOOM, height - 55 * _ZOOM

    def at(step: float, value: float) -> tuple[float, float]:
        rise = (value - min(ticks)) / (max(ticks) - min(ticks))
        return left + (right - left) * step / steps[-1], bottom + (top - bottom) * rise

    image = Image.new("RGB", (width, height), "white")
    draw, font = ImageDraw.Draw(image), 15 * _ZOOM
    for value, label in ticks.items():
        draw.line([at(0, value), at(steps[-1], value)], AT_REST, _ZOOM)
        write(image, (left - 8 * _ZOOM, at(0, value)[1]), label, font, "rm")
    for step in steps:
        draw.line([at(step, min(ticks)), at(step, max(ticks))], AT_REST, _ZOOM)
        write(image, (at(step, 0)[0], bottom + 8 * _ZOOM), f"{step:g}", font, "mt")
    write(image, ((left + right) / 2, height - 8 * _ZOOM), caption, font, "ms")
    for points, colour in zip(curves, cycle(_COLOURS)):
        curve = [at(*point) for point in points]
        draw.line(curve, colour, 2 * _ZOOM, joint="curve")
        (x, y), radius = curve[-1], 4 * _ZOOM
        draw.ellipse([x - radius, y - radius, x + radius, y + radius], colour)
    for row, (name, colour) in enumerate(zip(names, _COLOURS, strict=False)):
        middle = top + (16 + 22 * row) * _ZOOM
        draw.line([(left + 10 * _ZOOM, middle), (left + 30 * _ZOOM, middle)], colour, 3 * _ZOOM)
        write(image, (left + 36 * _ZOOM, middle), name, font, "lm")
    return image.reduce(_ZOOM)


def _round_ticks(low: float, high: float) -> list[float]:
    power = 10.0 ** math.floor(math.log10((high - low) / 6))
    step = next(power * factor for factor in (1, 2, 5, 10) if 6 * power * factor >= high - low)
    return [step * n for n in range(math.floor(low / step), math.ceil(high / step - 1e-9) + 1)]
