"""A tube of openwork, optimised and exported by whole commands, which check it too."""

import math
import tempfile
from pathlib import Path

import trimesh
from diffstripes.core import api

from .common import Line, command, released_preset

RADIUS, LENGTH = 0.05, 0.18  # for a little over 2,000 openings


def tube(scale):
    """Clamped at its foot and pushed sideways on top. The openings keep their size."""
    length = scale * LENGTH
    ends = {"foot": 0, "top": length}
    document = {
        "mesh": {"shape": "tube", "radius": scale * RADIUS, "length": length},
        "shell": {"thickness": "1.2 mm", "soft": "none", "stiff": "PLA"},
        "stripes": {"along": "z", "angle": "45 deg", "spacing": "5 mm"},
        "regions": {name: {"box": [[-1, -1, z], [1, 1, z]]} for name, z in ends.items()},
        "pins": [{"region": "foot"}],
        "loads": [{"kind": "force", "region": "top", "vector": [20 * scale, 0, 0]}],
        "goals": [{"kind": "stiffen"}],
    }
    return api.Job.from_dict(document)


def made(scale, *flags):
    """The seconds of both commands, their peak in gigabytes, and the openings in the solid."""
    with tempfile.TemporaryDirectory() as folder:
        api.save_job(tube(scale), Path(folder, "job.toml"))
        runs = [
            command("optimize", Path(folder, "job.toml"), *flags, out=folder),
            command("export", Path(folder, "design.toml"), "--format", "stl", out=folder),
        ]
        solid = trimesh.load(Path(folder, "design-stiff.stl"))
    if not (solid.is_watertight and solid.body_count == 1):
        raise RuntimeError("The exported tube is not one closed solid.")
    # The tube itself is a ring, and each opening takes two from its Euler number.
    openings = -solid.euler_number // 2
    return sum(run.seconds for run in runs), max(run.gigabytes for run in runs), openings


def many_openings():
    seconds, gigabytes, count = made(1)
    if count < 2000:
        raise RuntimeError(f"The tube has only {count} openings.")
    demo, note = released_preset("variable-stiffness").seconds, f"{count:,} openings"
    yield Line("An openwork of 2,000 openings: time", seconds, demo, 1, note=note)
    yield Line("An openwork of 2,000 openings: memory", gigabytes, 2, 1, unit="GB", note="peak")
    # Only the small tube would be polished, which would flatter the large one.
    *small, few = made(math.sqrt(0.1), "--iterations", "1")
    note = f"{few:,} to {count:,}, both without a polish"
    yield Line("Ten times the openings: time", seconds, small[0], 13, note=note)
    yield Line("Ten times the openings: memory", gigabytes, small[1], 13, unit="GB", note="peak")


BENCHMARKS = [many_openings]
