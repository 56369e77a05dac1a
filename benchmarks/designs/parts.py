"""Ordinary parts, in keys that every release knows."""

import numpy as np
from diffstripes.core import api

EVERYWHERE = (-1e3, 1e3)
IN_PLANE = {"kind": "hinge", "region": "all", "axes": "z"}


def box(x=EVERYWHERE, y=EVERYWHERE, z=EVERYWHERE):
    """In millimetres."""
    return {"box": (np.transpose([x, y, z]) / 1000).tolist()}


def force(region, *vector, **keys):
    return {"kind": "force", "region": region, "vector": vector, **keys}


def plate(width, height, cells):
    return {"shape": "plate", "width": width / 1000, "height": height / 1000, "cells": cells}


def folded():
    """45 mm along x, then 27 mm up."""
    flat = part(plate(72, 30, [48, 20]), 10, {}, [])
    grid = api.stripes(api.Job.from_dict(flat | {"pins": []}))
    along, y, _ = np.round(1000 * grid.vertices, 9).T
    points = np.stack([np.minimum(along, 45), y, np.maximum(along - 45, 0)], axis=1)
    return {"vertices": points, "triangles": grid.triangles, "unit": "mm", "refine": 0}


def part(mesh, spacing, regions, loads, *pins, goal=None):
    return {
        "mesh": mesh,
        "shell": {"thickness": "1 mm", "soft": "TPU 95A", "stiff": "PLA"},
        "stripes": {"along": "x", "spacing": spacing / 1000},
        "regions": regions,
        "pins": [{"region": "root"}, *pins],
        "loads": loads,
        "goals": [goal or {"kind": "stiffen"}],
        "optimizer": {"budget": 0.5},
        "simulation": {"steps": 1, "buckling": False},
    }


def plain_wall(job, share=None):
    """The goal of an even wall with as much stiff material, and no other; or else its energy."""
    shell, share, document = job.shell, share or job.optimizer.budget, job.to_dict()
    thickness = shell.thickness + share * shell.height if shell.height else share * shell.thickness
    document["shell"] = {"thickness": thickness, "soft": shell.stiff, "stiff": shell.stiff}
    wall = api.Job.from_dict(document)
    return np.exp(
        np.log(api.optimize(wall, 0).goals if job.goals else api.simulate(wall).energy).mean()
    )


_HOOK = [[0, 0], [64, 0], [64, 26], [26, 26], [26, 64], [0, 64]]
_ROUND = 4 * np.exp(2j * np.pi * np.arange(24) / 24)
_HOLES = [np.c_[x + _ROUND.real, y + _ROUND.imag].tolist() for x, y in ((13, 46), (42, 13))]
_TWIST = {"displacement": [0, 0, 0], "ramp": [0, 1, 0], "end_displacement": [0, 0, -0.002]}
PARTS = {
    "cantilever": part(
        plate(80, 40, [64, 32]),
        10,
        {"root": box(x=(0, 0)), "tip": box(x=(80, 80), y=(15, 25))},
        [force("tip", 0, -1, 0)],
        IN_PLANE,
    ),
    "hook": part(
        {"shape": "outline", "unit": "mm", "points": _HOOK, "holes": _HOLES},
        10,
        {"root": box(y=(64, 64)), "tip": box(x=(64, 64), y=(8, 18))},
        [force("tip", 0, -1, 0)],
        IN_PLANE,
    ),
    "bracket": part(
        folded(),
        10,
        {"root": box(x=(0, 0)), "tip": box(y=(0, 6), z=(21, 27))},
        [force("tip", 0, 0.05, -0.01)],
    ),
    "dome": part(
        {"shape": "dome", "radius": 0.03, "angle": 1.1, "edge": 0.0018},
        12,
        {
            "root": {"boundary": True},
            "tip": {"sphere": {"centre": [0.012, 0, 0.0275], "radius": 0.007}},
        },
        [force("tip", 0, 1, -0.5)],
    ),
    "ball": part(
        {"shape": "sphere", "radius": 0.016, "edge": 0.0018},
        12,
        {"root": box(z=(-20, -13)), "tip": box(z=(13, 20))},
        [force("tip", 1, 0, 0)],
    ),
    "lever": part(
        plate(60, 36, [40, 24]),
        10,
        {
            "root": box(x=(0, 0)),
            "near": box(x=(52, 60), y=(0, 8)),
            "far": box(x=(52, 60), y=(28, 36)),
        },
        [force("near", 0, 0, -0.01, case="press"), force("far", 0, 1, 0, case="pull")],
    ),
    "flap": part(
        plate(60, 36, [40, 24]),
        10,
        {"root": box(x=(0, 0)), "tip": box(x=(60, 60))},
        [force("tip", 0, 0, -0.02)],
        goal={"kind": "match", "region": "tip", "axes": "z", **_TWIST},
    ),
}
