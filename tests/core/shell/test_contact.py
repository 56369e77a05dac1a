"""A strip against obstacles of every make, held to beam theory. Lengths here are in millimetres."""

import numpy as np
import pytest
from diffstripes.core import api
from diffstripes.core.surface.shapes import primitives

BEAM = {"young": 1e9, "poisson": 0, "density": 1000}
LENGTH, RIGIDITY = 60, 1e3 * 20 * 0.5**3 / 12  # mm, and N mm²
SIDES = np.array(
    [[0, 1, 3, 2], [4, 6, 7, 5], [0, 4, 5, 1], [2, 3, 7, 6], [0, 2, 6, 4], [1, 5, 7, 3]]
)


def table(points, faces):
    return {"vertices": np.array(points, float), "triangles": np.array(faces), "unit": "mm"}


def block(left, right, low, high, turned=False):
    points = [[x, y, z] for x in (left, right) for y in (-10, 30) for z in (low, high)]
    faces = np.vstack([SIDES[:, :3], SIDES[:, [0, 2, 3]]])
    return table(points, faces[:, ::-1] if turned else faces)


def plane(left, right, z, turned=False):
    points = [[x, y, z] for x in (left, right) for y in (-10, 30)]
    return table(points, np.array([[0, 2, 3], [0, 3, 1]])[:, :: -1 if turned else 1])


def unclean(given):
    """Loose faces that point both ways, some twice, one without area, and a fin."""
    corners = given["vertices"][given["triangles"]]
    corners[::3] = corners[::3, ::-1]
    fin = corners[-1].copy()
    fin[0, 2] += 30
    corners = np.concatenate([corners, corners[:4], corners[:1, [0, 0, 1]], [fin]])
    return table(corners.reshape(-1, 3), np.arange(3 * len(corners)).reshape(-1, 3))


def wedge(x, z):
    points = [[x + dx, y, z + dz] for y in (-10, 30) for dx, dz in ((0, 0), (-1, 9), (1, 9))]
    return table(points, [[0, 3, 4], [0, 4, 1], [2, 5, 3], [2, 3, 0]])


def rod(x, z, radius):
    tube = primitives.tube(radius, 40, 24, 1)
    return table(tube.vertices[:, [0, 2, 1]] + [x, -10, z], tube.triangles)


def ball(x, z, radius):
    sphere = primitives.sphere(radius, 12)
    return table(sphere.vertices + np.array([x, 9.1, z + radius]), sphere.triangles)


def peg(x, z):
    tube = primitives.tube(0.4, 20, 12, 1)
    return table(tube.vertices + np.array([x + 0.4, 9.1, z]), tube.triangles)


def contact(mesh, down=0.0, **keys):
    return {"kind": "contact", "mesh": mesh, "move": [0, 0, -down / 1000], **keys}


def tip_force(down):
    return {"kind": "force", "region": "tip", "vector": [0, 0, -down]}


def strip(*loads, pinned=True, root=0, steps=1, **shell):
    ends = {"root": (0, root / 1000), "tip": (LENGTH / 1000,) * 2}
    document = {
        "mesh": {"shape": "plate", "width": LENGTH / 1000, "height": 0.02, "cells": [24, 8]},
        "shell": {"thickness": 5e-4, "soft": BEAM, "stiff": BEAM, **shell},
        "stripes": {"along": [1, 0, 0], "spacing": 0.02},
        "regions": {name: {"box": [[a, -1, -1], [b, 1, 1]]} for name, (a, b) in ends.items()},
        "pins": [{"region": "root"}] * pinned,
        "loads": list(loads),
        "simulation": {"steps": steps},
    }
    document["mesh"]["refine"] = 0
    return api.simulate(api.Job.from_dict(document))


def sag_and_force(result):
    assert not result.warnings
    return -1000 * result.displacement[0, :, 2].min(), result.load_totals[0, 0, 2]


def pressed_at(x, depth):
    """The tip's sag and the force, for a cantilever that is pushed down at x."""
    return depth * (3 * LENGTH - x) / (2 * x), -3 * RIGIDITY * depth / x**3


X = 48.7  # between two rows of vertices
PUNCHES = {
    "block": block(X, 80, 2, 20),
    "block inside out": block(X, 80, 2, 20, turned=True),
    "foil": block(X, 80, 2, 2.01),
    "plane": plane(X, 80, 2),
    "plane facing away": plane(X, 80, 2, turned=True),
    "unclean block": unclean(block(X, 80, 2, 20)),
    "wedge": wedge(X, 2),
    "wire": rod(X, 2.1, 0.1),
    "peg": peg(X, 2),
    "bead": ball(X, 2, 0.4),
}


@pytest.mark.parametrize("name", PUNCHES)
def test_a_punch_bends_the_strip_as_a_beam(name):
    found = sag_and_force(strip(contact(PUNCHES[name], 4)))
    assert found == pytest.approx(pressed_at(X, 2.25), rel=0.01)


def test_a_ball_presses_where_it_is_tangent():
    slope = 1.5 * 2.25 / X
    expected = pressed_at(X - 10 * slope, 2.25 - 10 * slope**2 / 2)
    assert sag_and_force(strip(contact(ball(X, 2, 10), 4))) == pytest.approx(expected, rel=0.02)


@pytest.mark.parametrize("steps", [1, 7])
@pytest.mark.parametrize("obstacle", [block(40, 90, -4, -3), plane(40, 90, -3, turned=True)])
@pytest.mark.slow
def test_a_load_that_would_carry_it_far_through_a_table(obstacle, steps):
    sag, force = sag_and_force(strip(contact(obstacle), tip_force(0.4), steps=steps))
    assert sag == pytest.approx(2.75, rel=0.005)
    assert 0.4 - force == pytest.approx(3 * RIGIDITY * 2.75 / LENGTH**3, rel=0.1)


def test_raised_stripes_are_what_touches():
    punch = contact(block(X, 80, 3, 20), 2)
    sag, force = sag_and_force(strip(punch, construction="overlay", height=2e-3))
    assert sag == pytest.approx(pressed_at(X, 1.25)[0], rel=0.02) and force < 0
    plain = strip(punch)
    assert not plain.displacement.any() and "does not touch" in plain.warnings[0]


def test_the_crests_of_ribs_are_what_touches():
    def force(down):
        punch = contact(block(X, 80, 3, 20), down)
        return strip(punch, construction="ribs", height=2e-3).load_totals[0, 0, 2]

    assert force(1.6) == 0 and force(2.1) < 0


@pytest.mark.slow
def test_sliding_over_an_edge_does_not_depend_on_the_steps():
    one, many = (
        strip(contact(block(-10, 30.7, -30, -0.25)), tip_force(1), steps=n) for n in (1, 10)
    )
    assert sag_and_force(one)[0] > 20
    assert sag_and_force(one) == pytest.approx(sag_and_force(many), rel=1e-3)


@pytest.mark.parametrize("gap", [0, 2])
def test_a_loose_part_comes_to_lie_on_a_table(gap):
    weight = {"kind": "gravity", "vector": [0, 0, -10]}
    found = sag_and_force(strip(contact(plane(-9, 70, -0.25 - gap)), weight, pinned=False))
    assert found == pytest.approx((gap, 10 * 1000 * 6e-7), rel=1e-3, abs=1e-5 + 1e-4 * (not gap))


def test_a_part_that_starts_in_touch_and_is_not_yet_pressed():
    result = strip(contact(plane(-9, 70, -0.25)), contact(block(X, 80, 2, 20), 1), steps=2)
    assert np.abs(result.displacement).max() < 1e-15
    (warning,) = result.warnings
    assert warning.startswith("The obstacle does not touch the part")


def test_a_stop_that_is_not_reached_is_no_fault():
    assert not strip(contact(plane(20, 70, -5)), tip_force(1e-3)).warnings


def test_a_punch_that_runs_into_the_pins_is_reported_with_its_place():
    warnings = " ".join(strip(contact(block(-5, 1, 1, 20), 1.2), root=10).warnings)
    assert "sinks into the obstacle by up to 0.45 mm, between (0, 0, 0) and (" in warnings
    assert "out of all proportion" in warnings


def test_a_post_that_stands_through_the_part_is_reported_with_its_place():
    post = peg(X, -40)
    post["vertices"][:, 2] += 60 * (post["vertices"][:, 2] > -30)
    (warning,) = strip(contact(post), tip_force(0.001)).warnings
    assert "The obstacle passes through the part between (47.5, 7.5, 0)" in warning


def test_warnings_about_an_obstacles_file_are_passed_on():
    result = strip(contact(PUNCHES["plane"] | {"warnings": ["A face is lost."]}, 4))
    assert result.warnings == ("In the obstacle: A face is lost.",)


@pytest.mark.parametrize(
    ("radius", "inside", "turned", "change"),
    [
        (21, False, False, 1.25),
        (21, False, True, 1.25),
        (20, True, False, -0.25),
    ],
)
def test_a_sleeve_grows_onto_a_post_or_into_a_mould(radius, inside, turned, change):
    """Where the two overlap from the start, and where only the normals tell a post from a pipe."""
    post = primitives.tube(radius, 40, 192, 1)
    mesh = table(post.vertices - [0, 0, 10], post.triangles[:, :: -1 if turned else 1])
    document = {
        "mesh": {"shape": "tube", "radius": 0.02, "length": 0.01, "cells": [48, 4], "refine": 0},
        "shell": {"thickness": 5e-4, "soft": BEAM, "stiff": BEAM},
        "stripes": {"along": [0, 0, 1], "spacing": 0.03},
        "loads": [contact(mesh, inside=inside)],
    }
    result = api.simulate(api.Job.from_dict(document))
    radii = 1000 * np.hypot(*(result.vertices + result.displacement[0])[:, :2].T)
    assert radii - 20 == pytest.approx(change, abs=0.02)
