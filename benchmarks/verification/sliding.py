"""The largest stresses, as the stripes slide through a spacing in steps of 3°."""

import numpy as np
from diffstripes.core import api

from .common import Row, force

STRIP = {
    "mesh": {"shape": "plate", "width": 0.06, "height": 0.02},
    "shell": {"thickness": 1e-3, "soft": "TPU 95A", "stiff": "PLA"},
    "stripes": {"along": [1, 2, 0], "spacing": 0.016},
    "regions": {
        "root": {"box": [[0, -1, -1], [0, 1, 1]]},
        "tip": {"box": [[0.06, -1, -1], [1, 1, 1]]},
    },
    "pins": [{"region": "root"}],
    "loads": [force("tip", 0, 0, -2e-3)],
    "simulation": {"steps": 1, "buckling": False},
}
_TUBE = STRIP | {
    "mesh": {"shape": "tube", "radius": 0.008, "length": 0.03},
    "stripes": {"along": [0, 0.3, 1], "spacing": 0.016},
    "regions": {
        "root": {"box": [[-1, -1, 0], [1, 1, 0]]},
        "tip": {"box": [[-1, -1, 0.03], [1, 1, 1]]},
    },
    "loads": [force("tip", 0.2, 0, 0)],
}
_FIBRES = {"young": 2e7, "poisson": 0.4, "fibre_young": 2e8, "fibre_along": [0, 0, 1]}
_TAPERED = {"mesh": STRIP["mesh"] | {"cells": [30, 10], "refine": 0}}


def changed(document, table, **values):
    return document | {table: document[table] | values}


def _tapered():
    strip = changed(STRIP | _TAPERED, "stripes", along=[0, 1, 0])
    x = api.stripes(api.Job.from_dict(strip)).vertices[:, 0]
    return changed(strip, "shell", thickness=2e-3 - x / 50)


def _worst_step(name, document, degrees):
    jobs = (changed(document, "stripes", shift=f"{each} deg") for each in degrees)
    results = [api.simulate(api.Job.from_dict(each)) for each in jobs]
    peaks = np.array([each.stress[0].max(axis=1) for each in results])
    worst = np.abs(np.diff(np.log(peaks[:, peaks.any(axis=0)]), axis=0)).max()
    return Row(
        f"Sliding stripes: {name}",
        "worst step of a largest stress",
        np.expm1(worst),
        0,
        0.15,
        ".1%",
    )


def sliding(quick):
    lengthwise = changed(STRIP, "stripes", along=[1, 0, 0]) | {"loads": [force("tip", 1, 0, 0)]}
    # Each with the angle from which the quick run takes a few steps.
    parts = {
        "strip, pulled along them": (lengthwise, 125),
        "tapered strip, bent across them": (_tapered(), -4),
        "strip with waves": (changed(STRIP, "shell", construction="ribs", height=2e-3), 140),
        "tube": (_TUBE, 194),
        "tube with an overlay": (changed(_TUBE, "shell", construction="overlay", height=6e-4), 2),
        "tube with fibres": (changed(_TUBE, "shell", soft=_FIBRES), 2),
    }
    for name, (document, start) in parts.items():
        yield _worst_step(name, document, range(start, start + (13 if quick else 361), 3))
    # At 126° a stiff stripe lets go of the clamp, and the part itself jumps: see
    # docs/how-it-works/stresses.md.
    degrees = range(-1, 21, 3) if quick else range(131, 486, 3)
    yield _worst_step("oblique strip, but for 125° to 131°", STRIP, degrees)


CHECKS = [sliding]
