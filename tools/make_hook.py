"""Writes presets/hook.obj: a strip with two screw holes, bent twice. In millimetres."""

from pathlib import Path

import numpy as np
from diffstripes.core.surface.shapes.drawn import outline

WIDTH, CORNER, EDGE, SCREW, SCREWS = 26, 8, 1.3, 4.5, (9, 29)
# Each stretch from the top: its length, and by how many degrees it turns.
STRETCHES = [(40, 0), (14, 90), (30, 0), (10, 65), (8, 0)]
LENGTH = sum(length for length, _ in STRETCHES)


def arc(centre, radius, first, last, count):
    points = centre + radius * np.exp(1j * np.radians(np.linspace(first, last, count)))
    return np.c_[points.real, points.imag]


inner = WIDTH / 2 - CORNER
centres = [LENGTH - CORNER + inner * 1j, CORNER + inner * 1j]
centres += [each.conjugate() for each in centres[::-1]]
rim = np.vstack([arc(at, CORNER, 90 * k, 90 * k + 90, 9) for k, at in enumerate(centres)])
flat = outline([rim, *(arc(at, SCREW / 2, 0, 337.5, 16) for at in SCREWS)], EDGE, False)

along = np.linspace(0, LENGTH, 20 * LENGTH + 1)
ends, turns = np.cumsum([(0, 0), *STRETCHES], axis=0).T
heading = -1j * np.exp(1j * np.radians(np.interp((along[1:] + along[:-1]) / 2, ends, turns)))
profile = np.append(0, np.cumsum(heading * np.diff(along)))
bent = np.interp(flat.vertices[:, 0], along, profile - 1j * profile.imag.min())
points = np.c_[flat.vertices[:, 1], -bent.real, bent.imag]
lines = [f"v {x:.5g} {y:.5g} {z:.5g}" for x, y, z in points.round(3) + 0.0]
lines += [f"f {a} {b} {c}" for a, b, c in flat.triangles + 1]
Path(__file__).parents[1].joinpath("presets/hook.obj").write_text("\n".join([*lines, ""]))
