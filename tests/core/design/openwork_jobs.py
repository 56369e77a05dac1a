"""A small lattice, and what the tests of openwork ask of a result."""

import numpy as np
from diffstripes.core import api
from diffstripes.core.surface.mesh import Mesh, connected_labels
from diffstripes.core.surface.transfer import Transfer

MM = 1e-3


def lattice(**changes):
    """40 × 20 × 1 mm, clamped at x = 0."""
    document = {
        "mesh": {"shape": "plate", "width": 0.04, "height": 0.02, "cells": [40, 20], "refine": 0},
        "shell": {"thickness": "1 mm", "soft": "none", "stiff": "PLA"},
        "stripes": {"along": "x", "spacing": 0.008},
        "regions": {
            "root": {"box": [[0, -1, -1], [0, 1, 1]]},
            "tip": {"box": [[0.04, 0.007, -1], [1, 0.013, 1]]},
        },
        "pins": [{"region": "root"}],
        "loads": [{"kind": "force", "region": "tip", "vector": [0, 0, -0.01]}],
        "simulation": {"steps": 1, "buckling": False},
    }
    for key, value in changes.items():
        document[key] = document.get(key, {}) | value if isinstance(value, dict) else value
    return api.Job.from_dict(document)


def solid_at(result, x, y):
    """In millimetres."""
    points = MM * np.stack(np.broadcast_arrays(x, y, 0), axis=-1).reshape(-1, 3)
    return Transfer(Mesh(result.vertices, result.triangles), points).values(result.level_set) > 0


def pieces(result):
    edges, solid = Mesh(result.vertices, result.triangles).edges, result.level_set > 0
    return len(np.unique(connected_labels(edges[solid[edges].all(axis=1)], len(solid))[solid]))
