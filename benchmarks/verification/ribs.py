"""Ribs on one side of a skin, against twenty-node bricks in CalculiX. Lengths are in mm."""

import itertools
import re
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from diffstripes.core import api
from diffstripes.core.surface.shapes.primitives import plate

from .common import Row

YOUNG, POISSON, LOAD = 3500.0, 0.35, 0.01  # MPa, and newtons that move nothing far
_CORNERS = [(0, 0), (2, 0), (2, 2), (0, 2)]
_SIDES = [(1, 0), (2, 1), (1, 2), (0, 1)]
_BRICK = [(*at, z) for ring in (_CORNERS, _SIDES) for z in (0, 2) for at in ring]
_BRICK += [(*at, 1) for at in _CORNERS]


@dataclass(frozen=True)
class Panel:
    """Clamped at x = 0, and loaded on the skin's far edge, over the span `loaded` of y."""

    title: str
    size: tuple[float, float]
    skin: float
    rib: tuple[float, float]  # width and height
    along: tuple[float, ...]  # the y of each rib's middle
    across: tuple[float, ...]  # the x of each
    loaded: tuple[float, float]
    direction: tuple[float, float, float]
    buckles: bool = False

    def depth(self, x, y):
        """Inside a rib, from its nearest side."""
        apart = [abs(y - at) for at in self.along] + [abs(x - at) for at in self.across]
        return self.rib[0] / 2 - np.min(apart, axis=0)


T_BEAM = (60, 12), 1.0, (1.0, 5.0), (6,), ()
SHORT = [
    Panel("One short rib, 5 times as high as wide, pulled", *T_BEAM, (0, 12), (0, 0, -1), True),
    Panel("The same, with the rib pressed", *T_BEAM, (0, 12), (0, 0, 1), True),
    Panel("The same, twisted", *T_BEAM, (0, 2), (0, 0, -1)),
    Panel("The same, as a column", *T_BEAM, (0, 12), (-1, 0, 0), True),
    Panel("Two square ribs", (60, 24), 0.8, (2.4, 2.4), (5, 19), (), (0, 24), (0, 0, -1), True),
    Panel(
        "A net of high ribs, at a corner",
        *((48, 36), 0.8, (1.2, 6.0), (6, 18, 30), (14, 28, 42), (0, 6), (0, 0, 1), True),
    ),
    Panel(
        "Two high ribs on a thin skin, as a column",
        *((60, 30), 0.6, (1.2, 6.0), (3, 27), (), (0, 30), (-1, 0, 0), True),
    ),
]
ONE = (180, 12), 1.0, (1.0, 5.0), (6,), ()
TWO = (160, 40), 0.8, (1.2, 6.0), (8, 32), ()
SLENDER = [
    Panel("One rib, 5 times as high as wide, as a column", *ONE, (0, 12), (-1, 0, 0), True),
    Panel("The same, twisted", *ONE, (0, 2), (0, 0, -1)),
    Panel("The same, bent to pull the rib", *ONE, (0, 12), (0, 0, -1), True),
    Panel("The same, bent to press the rib", *ONE, (0, 12), (0, 0, 1), True),
    Panel("Two such ribs, as a column", *TWO, (0, 40), (-1, 0, 0), True),
    Panel("The same, twisted", *TWO, (0, 4), (0, 0, 1)),
    Panel("The same, bent to pull the ribs", *TWO, (0, 40), (0, 0, -1), True),
    Panel("The same, bent to press the ribs", *TWO, (0, 40), (0, 0, 1), True),
    Panel(
        "Two square ribs, bent", (160, 24), 0.8, (2.4, 2.4), (5, 19), (), (0, 24), (0, 0, -1), True
    ),
    Panel(
        "A net of high ribs, loaded at a corner",
        *((48, 36), 0.8, (1.2, 6.0), (6, 18, 30), (14, 28, 42), (0, 6), (0, 0, 1)),
    ),
]


def _ticks(breaks, step):
    """Of corners and middles, with a corner at each break."""
    spans = itertools.pairwise(sorted(set(breaks)))
    parts = [np.linspace(a, b, 2 * max(int(np.ceil((b - a) / step)), 2) + 1)[1:] for a, b in spans]
    return np.concatenate([[min(breaks)], *parts])


def in_bricks(panel, step):
    """The loaded edge's travel along the load, and the buckling factor."""
    (length, width), (wide, high) = panel.size, panel.rib
    x, y = (
        _ticks([*ends, *(at + side * wide / 2 for at in ribs for side in (-1, 1))], step)
        for ends, ribs in (((0, length), panel.across), ((0, width, *panel.loaded), panel.along))
    )
    z = _ticks([0, panel.skin, panel.skin + high], step)
    cells = np.array(
        [
            (i, j, k)
            for i, j, k in itertools.product(*(range(0, len(a) - 1, 2) for a in (x, y, z)))
            if z[k + 1] < panel.skin or panel.depth(x[i + 1], y[j + 1]) > 0
        ]
    )
    places, bricks = np.unique(
        (cells[:, None] + _BRICK).reshape(-1, 3), axis=0, return_inverse=True
    )
    points = np.column_stack([x[places[:, 0]], y[places[:, 1]], z[places[:, 2]]])
    bricks, shares = bricks.reshape(-1, 20), np.zeros(len(points))
    for brick in bricks:  # an even traction pulls a face's corners back
        low, top = points[brick].min(axis=0), points[brick].max(axis=0)
        inside = panel.loaded[0] < (low[1] + top[1]) / 2 < panel.loaded[1]
        if top[0] == length and low[2] < panel.skin - 1e-9 and inside:
            area = np.prod((top - low)[1:])
            shares[brick[[1, 2, 5, 6]]] -= area / 12
            shares[brick[[9, 13, 17, 18]]] += area / 3
    shares /= shares.sum()
    lines = ["*NODE,NSET=WALL"]
    lines += (f"{n},{a:.6f},{b:.6f},{c:.6f}" for n, (a, b, c) in enumerate(points, 1))
    lines += ["*ELEMENT,TYPE=C3D20R,ELSET=ALL"]
    for number, nodes in enumerate((bricks + 1).tolist(), 1):
        lines += [",".join(map(str, [number, *nodes[:10], ""])), ",".join(map(str, nodes[10:]))]
    lines += ["*MATERIAL,NAME=M", "*ELASTIC", f"{YOUNG},{POISSON}"]
    lines += ["*SOLID SECTION,ELSET=ALL,MATERIAL=M", "*BOUNDARY"]
    lines += (f"{n + 1},1,3" for n in np.flatnonzero(points[:, 0] == 0))
    axis = int(np.abs(panel.direction).argmax())
    forces = shares * panel.direction[axis]
    load = ["*CLOAD", *(f"{n + 1},{axis + 1},{forces[n]:.8f}" for n in np.flatnonzero(forces))]
    lines += ["*STEP", "*STATIC", *load, "*NODE PRINT,NSET=WALL", "U", "*END STEP"]
    lines += ["*STEP", "*BUCKLE", "6,0.001", *load, "*END STEP"] * panel.buckles
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "part.inp").write_text("\n".join([*lines, ""]), "utf-8")
        subprocess.run(["ccx", "part"], cwd=folder, check=True, capture_output=True)
        printed = Path(folder, "part.dat").read_text("utf-8")
    moved = np.array(re.findall(r"^ +\d+ +(\S+) +(\S+) +(\S+)$", printed, re.M), dtype=float)
    factors = [float(each) for each in re.findall(r"^ +\d+ +(\S+E\S+)$", printed, re.M)]
    least = min((each for each in factors if each > 0), default=np.nan)
    return LOAD * forces @ moved[: len(forces), axis], least / LOAD


def as_shell(panel, edge):
    """The same two figures."""
    length, width = panel.size
    mesh = plate(length, width, round(length / edge), round(width / edge))
    low, high = (each / 1000 for each in panel.loaded)
    job = {
        "mesh": {"vertices": mesh.vertices / 1000, "triangles": mesh.triangles},
        "shell": {
            "thickness": panel.skin / 1000,
            "stiff": {"young": 1e6 * YOUNG, "poisson": POISSON},
            "construction": "overlay",
            "height": panel.rib[1] / 1000,
        },
        "stripes": {"level_set": panel.depth(*mesh.vertices.T[:2])},
        "regions": {
            "root": {"box": [[0, -1, -1], [0, 1, 1]]},
            "tip": {"box": [[length / 1000, low, -1], [length / 1000, high, 1]]},
        },
        "pins": [{"region": "root"}],
        "loads": [{"kind": "force", "region": "tip", "vector": LOAD * np.array(panel.direction)}],
        "simulation": {"steps": 1, "buckling": panel.buckles},
    }
    result = api.simulate(api.Job.from_dict(job))
    return 2000 * result.energy[0] / LOAD, result.buckling_factor[0] if panel.buckles else np.nan


def _compared(panel, edge, step):
    ours, theirs = as_shell(panel, edge), in_bricks(panel, step)
    for name, own, other in zip(("travel", "buckling load"), ours, theirs, strict=True):
        if not np.isnan(own):
            yield Row(panel.title, f"{name}, against bricks", own / other - 1, -0.07, 0.07)


def ribs_in_calculix(quick):
    for panel in SHORT[1:2] if quick else SHORT:
        edge = 0.87 * min(panel.rib[0], 1.2)  # as a trimmed design is meshed
        yield from _compared(panel, edge, 3.0 if quick else 1.5)


def slender_ribs_in_calculix(quick):
    """On a finer mesh than a design has."""
    for panel in SLENDER[:1] if quick else SLENDER:
        yield from _compared(panel, *((1.0, 6.0) if quick else (0.5, 2.0)))


CHECKS = [ribs_in_calculix, slender_ribs_in_calculix]
