"""Small jobs of every kind, and the check of a gradient, for the tests of derivatives."""

import numpy as np
import pytest
from diffstripes.core import api


def noise(*shape):
    return np.random.default_rng(sum(shape)).normal(size=shape)


def assert_slope(function, gradient, step):
    """Along a random direction that leans on the gradient, so that the slope is not near zero."""
    direction = noise(*gradient.shape) + np.sign(gradient)
    difference = (function(step * direction) - function(-step * direction)) / (2 * step)
    assert abs(difference) > 0
    assert (gradient * direction).sum() == pytest.approx(difference, rel=1e-5, abs=0)


def chain(shape, **changes):
    """A job on a plate or a tube, both 40 mm long, with regions at either end."""
    axis = 0 if shape == "plate" else 2
    mesh = (
        {"width": 0.04, "height": 0.03} if shape == "plate" else {"radius": 0.008, "length": 0.04}
    )

    def slab(low, high):
        box = np.array([[-1.0] * 3, [1.0] * 3])
        box[:, axis] = low, high
        return {"box": box}

    document = {
        "mesh": {"shape": shape, **mesh, "cells": [14, 11]},
        "shell": {"thickness": 8e-4, "soft": "TPU 95A", "stiff": "PETG"},
        "stripes": {"along": [1, 0.7, 0.6], "spacing": 0.017, "shift": 0.4},
        "regions": {"root": slab(0, 0), "tip": slab(0.04, 1), "belt": slab(0.015, 0.024)},
        "pins": [{"region": "root"}],
        "loads": [{"kind": "force", "region": "tip", "vector": [0.05, 0.03, -0.02]}],
        "goals": [{"kind": "stiffen"}],
    }
    for key, value in changes.items():
        merged = isinstance(value, dict) and key in document
        document[key] = document[key] | value if merged else value
    return api.Job.from_dict(document)


def goal(kind, **settings):
    return {"goals": [{"kind": kind, **settings}]}


SQUEEZE = [{"kind": "force", "region": "tip", "vector": [-0.02, 0, -1e-3]}]
YEOH = {"young": 2e7, "poisson": 0.45, "yeoh": [0.5, 0.1]}
RIBS = {"construction": "ribs", "height": 1.5e-3}


def released(*stretches, **shell):
    loads = [{"kind": "prestretch", **each} for each in stretches]
    shell = {"construction": "overlay", "height": 1.2e-3} | shell
    return {"loads": loads, "shell": shell, "optimizer": {"widths": True}}


OBLIQUE = {"strain": [0.2, 0.05], "along": [0.3, 0.1, 1]}
SHRINKING = {"material": "stiff", "strain": [0.04, -0.02], "along": [1, 0.4, 2]}
FIBRED = {"young": 2e7, "poisson": 0.4, "fibre_young": 3e7, "fibre_along": [1, 2, 0.5]}
CHAINS = {
    "stiffen": {},
    "match": goal("match", region="tip", axes="xz", displacement=[1e-3, 0, 0]),
    "bend": goal("bend", along=[1, 0, 1], towards=[0, 1, 0], angle=0.1),
    "distance": goal("distance", region="tip", other_region="belt", distance=0.0204),
    "stiffness": goal("stiffness", region="tip", stiffness=50.0),
    "relax": goal("relax")
    | {"pins": [{"region": "root"}, {"region": "tip", "move": [1e-4, 0, 1e-4]}], "loads": []},
    "buckling": goal("buckling") | {"loads": SQUEEZE},
    "buckling on a bed, under pressure": goal("buckling")
    | {
        "loads": [*SQUEEZE, {"kind": "pressure", "value": -5.0}],
        "pins": [{"region": "root"}, {"kind": "foundation", "region": "belt", "stiffness": 1e5}],
    },
    "ribs": {"shell": RIBS, "loads": [{"kind": "gravity", "vector": [3, 2, -9]}]},
    "ribs on a bed": {
        "shell": RIBS,
        "pins": [{"region": "root"}, {"kind": "foundation", "region": "belt", "stiffness": 1e5}],
    },
    "buckling ribs": goal("buckling") | {"shell": RIBS, "loads": SQUEEZE},
    "overlay": {"shell": {"construction": "overlay", "height": 4e-4}},
    "widths": {"optimizer": {"widths": True}},
    "constraints": {
        "constraints": [
            {"kind": "mirror", "axis": "y"},
            {"kind": "lock", "region": "belt"},
            {"kind": "stiff", "region": "tip"},
            {"kind": "soft", "region": "root"},
        ],
        "optimizer": {"widths": True},
    },
    "soften": goal("soften")
    | {
        "loads": [{"kind": "gravity", "vector": [3, 2, -9]}, {"kind": "pressure", "value": 20.0}],
        "optimizer": {"widths": True},
    },
    "stiffening": {
        "shell": {"soft": YEOH, "stiff": YEOH | {"young": 1e8, "yeoh": [-0.2, 0.05]}},
        "pins": [
            {"region": "root"},
            {"region": "tip", "move": [0.006, 0.002, 0]},
            {"kind": "hinge", "region": "all", "axes": "z"},
        ],
        "loads": [],
        "optimizer": {"widths": True},
    }
    | goal("match", region="belt", displacement=[1e-3, 0, 0]),
    "a printer's tolerance": goal("stiffness", region="tip", stiffness=50.0)
    | {"optimizer": {"widths": True, "tolerance": 3e-4}},
    "prestretch, with no pins": released({"strain": 0.1}, soft=YEOH)
    | goal("distance", region="tip", other_region="root")
    | {"pins": []},
    "both materials prestretched obliquely": released(
        OBLIQUE, SHRINKING, soft=FIBRED, stiff=YEOH | {"young": 3e8}
    )
    | goal("relax"),
    "buckling as it swells": released({"strain": -0.01}, construction="through", height=None)
    | goal("buckling")
    | {"pins": [{"region": "root"}, {"region": "tip"}]},
    "two goals over two cases": {
        "loads": [SQUEEZE[0] | {"case": "a"}, {"kind": "pressure", "value": 20.0, "case": "b"}],
        "goals": [
            {"kind": "stiffen", "weight": 3},
            {"kind": "match", "region": "tip", "displacement": [0, 0, 0], "case": "b"},
        ],
    },
}
TILE = goal("modulus", profile="orthotropic") | {
    "pins": [],
    "loads": [{"kind": "tile", "strain": 0.02, "directions": 3}],
}
