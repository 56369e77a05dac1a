"""Writes presets/open-bracket.obj: a gusset, and two flanges with screw holes. In millimetres."""

from pathlib import Path

import numpy as np
from diffstripes.core.surface.mesh import Mesh
from diffstripes.core.surface.repair.cleanup import clean
from diffstripes.core.surface.shapes.drawn import outline

DEPTH, HEIGHT, FLANGE, EDGE, SCREW = 130, 110, 18, 2.0, 4.5
TURN = np.exp(2j * np.pi * np.arange(16) / 16)


def flange(length, screws):
    """Along x, with the crease at y = 0."""
    corners = [[0, 0], [length, 0], [length, FLANGE], [0, FLANGE]]
    holes = [each + 11j + SCREW / 2 * TURN for each in screws]
    loops = [np.array(corners, float), *(np.c_[each.real, each.imag] for each in holes)]
    return outline(loops, EDGE, False)


side = [[0, 0], [10, 0], [DEPTH, HEIGHT - 10], [DEPTH, HEIGHT], [0, HEIGHT]]
plates = [
    outline([np.array(side, float)], EDGE, False),
    flange(HEIGHT, (20, 90)),
    flange(DEPTH, (35, 110)),
]
points = [
    plates[0].vertices,
    plates[1].vertices[:, [2, 0, 1]],
    plates[2].vertices[:, [0, 2, 1]] + [0, HEIGHT, 0],
]
starts = np.cumsum([0, *map(len, points)])
faces = [each.triangles + start for each, start in zip(plates, starts, strict=False)]
mesh = clean(Mesh(np.vstack(points), np.vstack(faces))).mesh
lines = [f"v {x:.5g} {y:.5g} {z:.5g}" for x, y, z in mesh.vertices.round(2) + 0.0]
lines += [f"f {a} {b} {c}" for a, b, c in mesh.triangles + 1]
Path(__file__).parents[1].joinpath("presets/open-bracket.obj").write_text("\n".join([*lines, ""]))
