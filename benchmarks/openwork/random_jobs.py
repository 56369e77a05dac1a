"""Seeded jobs of openwork, on built-in shapes and on any OBJ files."""

import numpy as np
from diffstripes.core import api
from diffstripes.core.study.part.prepare import prepare_part

RING = (6 * np.exp(2j * np.pi * np.arange(20) / 20)).view(float).reshape(-1, 2)
SHAPES = [
    {"shape": "plate", "width": 0.09, "height": 0.05},
    {"shape": "disc", "radius": 0.04},
    {"shape": "tube", "radius": 0.02, "length": 0.06},
    {"shape": "dome", "radius": 0.035},
    {"shape": "sphere", "radius": 0.025},
    {"shape": "lathe", "unit": "mm", "smooth": True, "points": [[14, 0], [26, 22], [13, 50]]},
    {
        "shape": "outline",
        "unit": "mm",
        "points": [[0, 0], [90, 0], [90, 30], [35, 30], [35, 80], [0, 80]],
        "holes": [(RING + centre).tolist() for centre in ([17, 55], [60, 15])],
    },
]
FIELDS = ("x", "y", "smoothest", "concentric", "radial")


def _from_file(path):
    """Scaled to an area of 150 cm²."""
    document = {"mesh": {"file": path, "refine": 0}, "stripes": {"along": "x", "spacing": 1e3}}
    mesh = prepare_part(api.Job.from_dict(document)).mesh
    vertices = mesh.vertices * np.sqrt(0.015 / mesh.areas.sum())
    return {"vertices": vertices, "triangles": mesh.triangles, "wall": "surface"}


def random_job(seed, files=()):
    """Every fifth is to be optimised, and has a goal."""
    random, sources = np.random.default_rng(seed), [*SHAPES, *files]
    source = sources[seed % len(sources)]
    mesh = source if isinstance(source, dict) else _from_file(source)
    spacing, share = random.uniform(0.008, 0.016), random.uniform(0.35, 0.6)
    stripes = {"along": str(random.choice(FIELDS)), "spacing": spacing, "stiff_share": share}
    points = prepare_part(api.Job.from_dict({"mesh": mesh, "stripes": stripes})).mesh.vertices
    way = random.normal(size=3)
    ends = (points[pick(points @ way)].tolist() for pick in (np.argmin, np.argmax))
    root, tip = (
        {"sphere": {"centre": each, "radius": random.uniform(0.004, 0.012)}} for each in ends
    )
    shell = {"thickness": random.uniform(8e-4, 2e-3), "soft": "none", "stiff": "PLA"}
    shell["rim"] = random.choice([None, None, 0.0, 0.002, 0.005])
    shell["largest_opening"] = random.choice([None, None, None, spacing, 2 * spacing])
    stripes |= {"angle": random.uniform(0, np.pi), "crossing": bool(random.random() < 0.8)}
    return api.Job.from_dict(
        {
            "mesh": mesh,
            "shell": shell,
            "stripes": stripes,
            "regions": {"root": root, "tip": tip},
            "pins": [{"region": "root"}],
            "loads": [
                {
                    "kind": "force",
                    "region": "tip",
                    "vector": (0.05 * random.normal(size=3)).tolist(),
                }
            ],
            "goals": [{"kind": "stiffen"}] * (seed % 5 == 2),
            "optimizer": {"trim": True, "iterations": 22} if seed % 5 == 2 else {},
            "simulation": {"steps": 1, "buckling": False},
        }
    )
