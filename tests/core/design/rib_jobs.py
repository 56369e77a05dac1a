"""Small parts of one material, for the tests of ribs and of sizing."""

import numpy as np
from diffstripes.core import api
from diffstripes.core.surface.shapes.drawn import outline

MM = 1e-3
YOUNG, STRENGTH, DENSITY = 3e9, 40e6, 1200
PLASTIC = {"young": YOUNG, "poisson": 0.0, "density": DENSITY, "strength": STRENGTH}
RIBS = {"construction": "overlay", "height": 3 * MM}
LIGHTEN = [{"kind": "lighten"}]


def travel(most, region="tip", **more):
    return {"kind": "travel", "region": region, "most": most, **more}


def strip(**changes):
    """60 × 16 × 1 mm, clamped at x = 0, with 1 N down at its end."""
    document = {
        "mesh": {"shape": "plate", "width": 60 * MM, "height": 16 * MM, "cells": [30, 8]},
        "shell": {"thickness": MM, "stiff": PLASTIC, "construction": "plain"},
        "stripes": {"along": "x", "spacing": 8 * MM},
        "regions": {
            "root": {"box": [[0, -1, -1], [0, 1, 1]]},
            "tip": {"box": [[60 * MM, -1, -1], [1, 1, 1]]},
        },
        "pins": [{"region": "root"}],
        "loads": [{"kind": "force", "region": "tip", "vector": [0, 0, -1]}],
        "simulation": {"steps": 1, "buckling": False},
    }
    for key, value in changes.items():
        merged = isinstance(value, dict) and "vertices" not in value
        document[key] = document.get(key, {}) | value if merged else value
    return api.Job.from_dict(document)


def with_hole(radius=2 * MM, edge=1.5 * MM):
    """The strip's mesh, with a hole at x = 30 mm."""
    turn = radius * np.exp(2j * np.pi * np.arange(16) / 16)
    corners = MM * np.array([[0.0, 0], [60, 0], [60, 16], [0, 16]])
    mesh = outline([corners, np.c_[30 * MM + turn.real, 8 * MM + turn.imag]], edge, False)
    return {"vertices": mesh.vertices, "triangles": mesh.triangles, "refine": 0}


def bent(mesh, radius):
    """Up by a right angle, from x = 30 mm on. A radius of 0 makes a crease."""
    x, y, _ = mesh.vertices.T
    beyond = np.maximum(x - 30 * MM, 0)
    angle = np.minimum(beyond / (radius or 1e-9), np.pi / 2)
    points = [x - beyond + radius * np.sin(angle), y, radius * (1 - np.cos(angle) - angle) + beyond]
    return {"vertices": np.transpose(points), "triangles": mesh.triangles, "refine": 0}
