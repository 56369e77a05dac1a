"""Openwork against the closed forms of a square grid (Gibson and Ashby 1997).

For struts of the width w at the spacing L, the modulus is E w / L along them, and E (w / L)³ / 2 in
shear. Both hold for slender struts with sharp corners.
"""

import numpy as np
from diffstripes.core import api

from .common import error_row, mapped

YOUNG, SPACING, SHARE = 2e9, 0.03, 1 / 30


def square_grid(quick):
    cells = 120 if quick else 180
    mesh, u, v = mapped(cells, cells, lambda u, v: (SPACING * u, SPACING * v, 0.0))
    document = {
        "mesh": {"vertices": mesh.vertices, "triangles": mesh.triangles},
        "shell": {"thickness": 5e-4, "soft": "none", "stiff": {"young": YOUNG, "poisson": 0.35}},
        "stripes": {"level_set": SHARE / 2 - np.minimum(abs(u - 0.5), abs(v - 0.5))},
        "loads": [{"kind": "tile", "strain": 1e-6, "directions": 4}],
        "simulation": {"steps": 1},
    }
    along, diagonal, *_ = api.simulate(api.Job.from_dict(document)).modulus
    shear, name = 1 / (4 / diagonal - 2 / along), "Open square grid, struts of 1/30 of the spacing"
    yield error_row(name, "modulus along the struts", along, YOUNG * SHARE, 0.03)
    yield error_row(name, "shear modulus", shear, YOUNG * SHARE**3 / 2, 0.1)


CHECKS = [square_grid]
