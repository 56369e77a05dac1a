"""The classic shell benchmarks (MacNeal and Harder 1985; Sze, Liu and Lo 2004)."""

import tomllib
from pathlib import Path

import numpy as np

from .common import Row, both_cuts, error_row, force, mapped, simulate

SZE = tomllib.loads(Path(__file__).with_name("sze_2004.toml").read_text(encoding="utf-8"))
TINY = 1e-4  # of a linear benchmark's load, as the solver is nonlinear


def _at(u, v, *corner):
    return (u == corner[0]) & (v == corner[1])


def _mirror(region, axis):
    return {"region": region, "axes": axis}


def _cylinder(cells, radius, length, angle):
    """A panel along y from its crown on +z, and the pins of two mirror planes and a diaphragm."""
    mesh, u, v = mapped(
        cells,
        cells,
        lambda u, v: (radius * np.sin(angle * u), length * v, radius * np.cos(angle * u)),
    )
    regions = {"crown": u == 0, "side": u == 1, "middle": v == 0, "end": v == 1}
    diaphragm = {"kind": "hinge", "region": "end", "axes": "xz"}
    return mesh, u, v, regions, [_mirror("crown", "x"), _mirror("middle", "y"), diaphragm]


def scordelis_lo(quick):
    mesh, u, v, regions, pins = _cylinder(32 if quick else 64, 25, 25, np.radians(40))
    material = {"young": 4.32e8, "poisson": 0, "density": 90 / 0.25}
    loads = [{"kind": "gravity", "vector": [0, 0, -TINY]}]
    for name, level_set in both_cuts(u, v).items():
        moved = simulate(mesh, level_set, 0.25, material, regions, pins, loads).displacement[0]
        sag = -moved[_at(u, v, 1, 0), 2] / TINY
        yield error_row(f"Scordelis-Lo roof, {name}", "sag, against 0.3024", sag, 0.3024)


def pinched_cylinder(quick):
    mesh, u, v, regions, pins = _cylinder(40 if quick else 56, 300, 300, np.pi / 2)
    regions["load"], material = _at(u, v, 0, 0), {"young": 3e6, "poisson": 0.3}
    pins, loads = [*pins, _mirror("side", "z")], [force("load", 0, 0, -0.25)]
    for name, level_set in both_cuts(u, v).items():
        moved = simulate(mesh, level_set, 3, material, regions, pins, loads).displacement[0]
        dent = -moved[regions["load"], 2]
        yield error_row(f"Pinched cylinder, {name}", "dent, against 1.82488e-5", dent, 1.82488e-5)


def _hemisphere(cells, load, steps):
    """For each cut, the outward and the inward travel of the loaded points at each step."""

    def place(u, v):
        around, up = np.pi / 2 * u, np.radians(72) * v
        return 10 * np.cos(around) * np.cos(up), 10 * np.sin(around) * np.cos(up), 10 * np.sin(up)

    mesh, u, v = mapped(cells, cells, place)
    regions = {"xz": u == 0, "yz": u == 1, "out": _at(u, v, 0, 0), "in": _at(u, v, 1, 0)}
    pins = [_mirror("xz", "y"), _mirror("yz", "x")]
    loads = [force("out", load, 0, 0), force("in", 0, -load, 0)]
    material = {"young": 6.825e7, "poisson": 0.3}
    for name, level_set in both_cuts(u, v).items():
        result = simulate(mesh, level_set, 0.04, material, regions, pins, loads, steps=steps)
        curve = result.curve_displacement[0]
        yield name, np.hstack([curve[:, regions["out"], 0], -curve[:, regions["in"], 1]])


def pinched_hemisphere(quick):
    for name, travel in _hemisphere(32 if quick else 64, TINY, 1):
        measure = "travel, against 0.0935"
        yield error_row(f"Pinched hemisphere, {name}", measure, travel[-1] / TINY, 0.0935)


def _table_row(title, table, curve):
    rows = np.array(SZE[table])
    ours = curve[np.rint(rows[:, 0] * (len(curve) - 1)).astype(int)]
    return error_row(title, f"worst of {rows[:, 1:].size} tabulated deflections", ours, rows[:, 1:])


def sze_cantilever(quick):
    mesh, u, v = mapped(*((24, 2) if quick else (60, 6)), lambda u, v: (10 * u, v, 0.0))
    setup = {"root": u == 0, "tip": u == 1}, [{"region": "root"}], [force("tip", 0, 0, 4)]
    for name, level_set in both_cuts(u, v).items():
        result = simulate(mesh, level_set, 0.1, {"young": 1.2e6, "poisson": 0}, *setup, steps=20)
        tip = result.curve_displacement[0][:, u == 1].mean(axis=1)
        yield _table_row(f"Sze cantilever, {name}", "cantilever", tip[:, [0, 2]] * [-1, 1])


def sze_slit_plate(quick):
    def place(u, v):
        # The slit is a hair wide, or its two edges would be welded.
        radius, angle = 6 + 4 * v, (2 * np.pi - 1e-3) * u
        return radius * np.cos(angle), -radius * np.sin(angle), 0.0

    mesh, u, v = mapped(140, 12, place)
    setup = {"root": u == 0, "tip": u == 1}, [{"region": "root"}], [force("tip", 0, 0, 0.8 * 4)]
    for name, level_set in both_cuts(u, v).items():
        result = simulate(mesh, level_set, 0.03, {"young": 2.1e7, "poisson": 0}, *setup, steps=40)
        corners = result.curve_displacement[0][:, _at(u, v, 1, 0) | _at(u, v, 1, 1), 2]
        yield _table_row(f"Sze slit plate, {name}", "slit_plate", corners)


def sze_hemisphere(quick):
    for name, travel in _hemisphere(48, 200, 20):
        yield _table_row(f"Sze hemisphere, {name}", "hemisphere", travel)


def roll_up(quick):
    mesh, u, v = mapped(*((48, 2) if quick else (96, 8)), lambda u, v: (12 * u, v, 0.0))
    moment = {"kind": "moment", "region": "tip", "vector": [0, -50 * np.pi / 3, 0]}
    setup = {"root": u == 0, "tip": u == 1}, [{"region": "root"}], [moment]
    angle = 2 * np.pi * np.arange(1, 9) / 8
    exact = np.stack([np.sin(angle) / angle - 1, 0 * angle, (1 - np.cos(angle)) / angle], axis=1)
    for name, level_set in both_cuts(u, v).items():
        result = simulate(mesh, level_set, 0.1, {"young": 1.2e6, "poisson": 0}, *setup, steps=8)
        tip = result.curve_displacement[0][1:, u == 1].mean(axis=1) / 12
        gap = np.linalg.norm(tip - exact, axis=1).max()
        measure = "tip's distance from the exact arcs, over the length"
        yield Row(f"Roll-up to a full circle, {name}", measure, gap, -0.02, 0.02)


CHECKS = [
    *(scordelis_lo, pinched_cylinder, pinched_hemisphere),
    *(sze_cantilever, sze_slit_plate, sze_hemisphere, roll_up),
]
