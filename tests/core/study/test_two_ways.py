"""One job, said in two ways, has one answer. DIFFSTRIPES_EXAMPLES sets how many jobs are tried."""

import os
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import count

import numpy as np
import pytest
from diffstripes.core import api
from diffstripes.core.surface.shapes.primitives import plate
from hypothesis import HealthCheck, Phase, given, seed, settings
from hypothesis import strategies as st
from scipy.spatial.transform import Rotation

EXAMPLES = int(os.environ.get("DIFFSTRIPES_EXAMPLES", "0"))
LENGTH, RADIUS, FAR = 0.06, 0.008, 1.0
TURNS = np.round(Rotation.create_group("O").as_matrix())
PINS = ("free", "hinge", "slider", "moved", "turned", "grip", "foundation", "periodic")
LOADS = ("force", "dot", "rim", "moment", "gravity", "pressure", "sealed", "contact", "tile")


@dataclass(frozen=True)
class Scene:
    """A part along x, symmetric about y = 0, and clamped at x = 0. Sizes are shares of it."""

    shape: str
    build: str
    pin: str
    load: str
    root: float
    start: float
    span: float
    width: float
    strength: float


@dataclass(frozen=True)
class Wording:
    cells: tuple[int, int] = (24, 8)
    jitter: int = 0
    split: float = 0.0
    steps: int = 1
    half: bool = False
    turn: int | None = None
    unit: str = "m"
    obstacle: int = 0


def surface(scene, wording):
    """The mesh; and its vertices at the middle and the end of the top, and at the end's side."""
    along, across = wording.cells[0], wording.cells[1] * (2 if scene.shape == "tube" else 1)
    grid = plate(1, 1, along, across)
    u, v, _ = grid.vertices.T.copy()
    probes = [np.hypot(u - a, v - b).argmin() for a, b in ((0.5, 0), (1, 0), (1, 1))]
    if wording.jitter:
        shift = np.random.default_rng(wording.jitter).uniform(-0.2, 0.2, (2, len(u)))
        inner = (np.minimum(u, v) > 0) & (np.maximum(u, v) < 1)
        # A curved wall keeps its facets, for they are its shape.
        u, v = u + inner * shift[0] / along, v + inner * shift[1] / across * (scene.shape == "flat")
    if scene.shape == "flat":
        y, z = 1.5 * RADIUS * v, 0 * v
    else:
        angle, radius = (np.pi * v, RADIUS) if scene.shape == "tube" else (0.3 * v, 5 * RADIUS)
        y, z = np.round(radius * np.sin(angle), 12), radius * (np.cos(angle) - 1)
    points, triangles = np.stack([LENGTH * u, y, z], axis=1), grid.triangles
    if not wording.half:
        image = np.where(y == 0, np.arange(len(y)), len(y) + np.cumsum(y != 0) - 1)
        points = np.vstack([points, points[y != 0] * [1, -1, 1]])
        triangles = np.vstack([triangles, image[triangles][:, ::-1]])
    return points, triangles, probes


class Writer:
    """Writes a scene's vectors, axes and regions in a wording's frame and unit."""

    def __init__(self, wording):
        self.wording, self.regions = wording, {}
        self.turn = np.eye(3) if wording.turn is None else TURNS[wording.turn]
        self.shift = np.array([0.3, -0.1, 0.2]) * (wording.turn is not None)
        self.metres = {"m": 1, "mm": 1e-3, "in": 0.0254}[wording.unit]

    def length(self, metres):
        return f"{float(metres / self.metres)!r} {self.wording.unit}"

    def vector(self, *vector):
        return self.turn @ vector

    def move(self, *vector):
        return [self.length(each) for each in self.vector(*vector)]

    def point(self, *point):
        return self.move(*(point + self.turn.T @ self.shift))

    def axes(self, letters):
        turned = self.turn @ [axis in letters for axis in "xyz"]
        return "".join(axis for axis, held in zip("xyz", turned, strict=True) if held)

    def mesh(self, points, triangles):
        vertices = (points @ self.turn.T + self.shift) / self.metres
        return {"vertices": vertices, "triangles": triangles, "unit": self.wording.unit}

    def region(self, table):
        self.regions[f"r{len(self.regions)}"] = table
        return f"r{len(self.regions) - 1}"

    def box(self, start, end, side=FAR, low=-FAR):
        corners = self.point(start * LENGTH, -side, low), self.point(end * LENGTH, side, FAR)
        return self.region({"box": corners})

    def boxes(self, start, end, *rest):
        """A box, or its two parts; each with its share."""
        split = self.wording.split
        if not split or start == end:
            return [(self.box(start, end, *rest), 1.0)]
        middle = start + split * (end - start)
        return [(self.box(start, middle, *rest), split), (self.box(middle, end, *rest), 1 - split)]


def pins_of(scene, write):
    size = scene.strength
    if scene.pin == "periodic":
        along, move = write.axes("x"), write.move(2e-5 * size, 0, 0)
        move = move if write.vector(1, 0, 0).sum() > 0 else write.move(-2e-5 * size, 0, 0)
        bed = {"kind": "foundation", "stiffness": 3e6}
        return [{"kind": "periodic", "along": along, "move": move}, bed]
    pins = [{"region": name} for name, _ in write.boxes(0, scene.root)]
    end = {"region": write.box(0.93 if scene.pin in ("grip", "slider") else 1, 2)}
    beds = write.boxes(0.62, 0.91) if scene.pin == "foundation" else ()
    return (
        pins
        + {
            "free": [],
            "hinge": [
                {"kind": "hinge", "region": write.box(0.945, 0.955), "axes": write.axes("z")}
            ],
            "slider": [end | {"axes": write.axes("yz")}],
            "moved": [end | {"axes": write.axes("yz"), "move": write.move(0, 0, -3e-4 * size)}],
            "turned": [
                end
                | {
                    "axes": write.axes("xy"),
                    "rotate": write.vector(0, 0.02 * size, 0),
                    "centre": write.point(LENGTH, 0, 0),
                }
            ],
            "grip": [end | {"kind": "grip"}],
            "foundation": [{"kind": "foundation", "region": n, "stiffness": 1e6} for n, _ in beds],
        }[scene.pin]
    )


def loads_of(scene, write):
    wording = write.wording
    size = scene.strength * {"flat": 0.2, "arch": 0.4, "tube": 2}[scene.shape]
    total = size / (2 if wording.half else 1)
    pad = scene.start, scene.start + scene.span, scene.width * RADIUS, -RADIUS
    parts = (wording.split, 1 - wording.split) if wording.split else (1,)

    def spread(kind, regions, *vector):
        return [
            {"kind": kind, "region": name, "vector": share * total * write.vector(*vector)}
            for name, share in regions
        ]

    if scene.load == "force":
        return spread("force", write.boxes(*pad), 0.3, 0, -1)
    if scene.load in ("dot", "rim", "moment"):
        ball = {"centre": write.point(scene.start * LENGTH, 0, 0)}
        ball["radius"] = write.length(scene.width * RADIUS / 3)
        if scene.load == "moment":
            name = write.box(*pad)
            return spread("moment", [(name, share) for share in parts], 0, 0.01, 0)
        name = write.region({"sphere": ball}) if scene.load == "dot" else write.box(1, 1)
        return spread("force", [(name, share) for share in parts], 0.3, 0, -1)
    if scene.load == "gravity":
        return [{"kind": "gravity", "vector": write.vector(0, 0, -300 * size * s)} for s in parts]
    if scene.load == "pressure":
        return [
            {"kind": "pressure", "region": n, "value": 5e3 * size} for n, _ in write.boxes(*pad)
        ]
    if scene.load == "sealed":
        value, name = 1e4 * size if scene.shape == "tube" else 1e3 * size, write.box(0.21, 0.87)
        return [
            {"kind": "pressure", "region": name, "value": value * s, "sealed": True} for s in parts
        ]
    return [
        {
            "kind": "contact",
            "mesh": obstacle(scene, write),
            "move": write.move(0, 0, -6e-4 - 2e-4 * scene.strength),
        }
    ]


def obstacle(scene, write):
    """A flat punch over the part: a closed block, a plane, or a finer plane that faces away."""
    cells = (1, 1, 5)[write.wording.obstacle]
    # Nothing holds a periodic part along x, so it would slip away from a punch's edges.
    start, span = (-0.2, 1.4) if scene.pin == "periodic" else (scene.start, scene.span)
    face = plate(span * LENGTH, 4 * RADIUS, cells, cells)
    points = face.vertices + np.array(
        [start * LENGTH, -2 * RADIUS, 1.1e-3 if scene.build != "through" else 6e-4]
    )
    if write.wording.obstacle:
        return write.mesh(points, face.triangles[:, :: 1 if cells > 1 else -1])
    a, b = face.boundary.T
    sides = np.vstack([np.stack([a, b, b + 4], axis=1), np.stack([a, b + 4, a + 4], axis=1)])
    block = np.vstack([face.triangles[:, ::-1], face.triangles + 4, sides])
    return write.mesh(np.vstack([points, points + np.array([0, 0, 0.01])]), block)


@lru_cache(maxsize=64)
def answer(scene, wording):
    """The energy, the probes' displacements, and the force on all the pins, as for the whole."""
    write = Writer(wording)
    points, triangles, probes = surface(scene, wording)
    level_set = np.cos(2 * np.pi * (2.3 * points[:, 0] / LENGTH + 0.17) + 2e3 * points[:, 1] ** 2)
    soft, stiff = ({"young": young, "poisson": 0.3} for young in (5e8, 1.5e9))
    shell = {"thickness": write.length(1e-3), "soft": soft, "stiff": stiff}
    if scene.build != "through":
        shell |= {"construction": scene.build, "height": write.length(4e-4)}
    tile = scene.load == "tile"
    pins = [] if tile else pins_of(scene, write)
    plane = [{"region": write.box(-1, 2, 0), "axes": write.axes("y")}] * wording.half
    document = {
        "mesh": write.mesh(points, triangles) | {"refine": 0},
        "shell": shell,
        "stripes": {
            "level_set": np.cos(4 * np.pi * points[:, 0] / LENGTH + 0.4)
            if tile or scene.pin == "periodic"
            else level_set
        },
        "pins": pins + plane,
        "loads": [{"kind": "tile", "directions": 1}] if tile else loads_of(scene, write),
        "simulation": {"steps": wording.steps, "buckling": False},
    }
    result = api.simulate(api.Job.from_dict(document | {"regions": write.regions}))
    assert not result.warnings, result.warnings
    times = 2 if wording.half else 1
    moved = result.displacement[0, probes] @ write.turn
    force = result.load_totals[0, :, :3].sum(axis=0) @ write.turn
    return times * result.energy[0], moved, times * force[::2], np.abs(result.displacement).max()


def shares(low, high):
    return st.integers(round(1000 * low), round(1000 * high)).map(lambda n: n / 1000)


# Each way, and how closely its answer must agree. Another mesh has another error of its own.
WAYS = {
    "mesh": (st.builds(dict, cells=st.just((30, 8)), jitter=st.integers(1, 99)), 0.05),
    "split": (st.builds(dict, split=shares(0.1, 0.9)), 0.01),
    "steps": (st.builds(dict, steps=st.sampled_from([10, 3])), 1e-5),
    "half": (st.just({"half": True}), 5e-3),
    "turned": (st.builds(dict, turn=st.integers(0, 23)), 5e-3),
    "units": (st.builds(dict, unit=st.sampled_from(["mm", "in"])), 1e-5),
    "obstacle": (st.builds(dict, obstacle=st.integers(1, 2)), 0.01),
}


def compare(scene, way, change):
    one, other = answer(scene, Wording()), answer(scene, replace(Wording(), **change))
    tolerance = WAYS[way][1]
    assert other[0] == pytest.approx(one[0], rel=tolerance)
    assert np.abs(other[1] - one[1]).max() <= tolerance * one[3]
    assert other[2] == pytest.approx(one[2], abs=tolerance * np.abs(one[2]).max() + 1e-7)


def scenes(pin, load):
    flat = load == "tile"
    return st.builds(
        Scene,
        shape=st.sampled_from(["flat"] if flat else ["tube", "arch", "flat"]),
        build=st.sampled_from(["through", "overlay", "ribs"]),
        pin=pin,
        load=st.just(load),
        root=st.just(0.0) | shares(0, 0.15),
        start=shares(0.3, 0.6),
        span=shares(0.1, 0.3),
        width=shares(0.3, 0.9),
        strength=shares(0.3, 1),
    )


@pytest.mark.slow
@pytest.mark.parametrize("load", LOADS)
def test_one_job_said_in_two_ways_has_one_answer(load):
    """The quick run pairs each load with one pin, so that it meets every kind of both."""
    pins = PINS if EXAMPLES else [PINS[LOADS.index(load) % len(PINS)]]
    ways = [way for way in WAYS if way != "obstacle" or load == "contact"]
    ways = ["mesh", "steps", "units"] if load == "tile" else ways

    tried = count()

    @seed(LOADS.index(load))
    @settings(
        max_examples=EXAMPLES or 2,
        deadline=None,
        database=None,
        phases=[Phase.generate],
        suppress_health_check=list(HealthCheck),
    )
    @given(scenes(st.sampled_from(pins), load), st.tuples(*(WAYS[way][0] for way in ways)))
    def agrees(scene, changes):
        if next(tried) == 0 and not EXAMPLES:  # Hypothesis always begins with the plainest
            return
        for way, change in zip(ways, changes, strict=True):
            compare(scene, way, change)

    agrees()


@pytest.mark.slow
def test_a_punchs_edge_presses_a_half_tube_as_the_whole():
    """It touches on the plane of symmetry."""
    compare(
        Scene("tube", "through", "free", "contact", 0, 0.3, 0.1, 0.3, 0.3), "half", {"half": True}
    )


def test_ribs_on_a_bed_do_not_drift_with_their_mesh():
    scene = Scene("flat", "ribs", "periodic", "pressure", 0.0, 0.413, 0.101, 0.354, 0.3)
    compare(scene, "mesh", {"cells": (30, 8), "jitter": 21})
