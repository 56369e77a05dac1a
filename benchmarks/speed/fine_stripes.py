"""A closed body the size of a boot, with 3 mm stripes, against a preset in the release."""

import tempfile
from pathlib import Path

from diffstripes.core import api
from releases import released

from .common import Line, command

RADIUS = 0.09


def _body():
    return api.Job.from_dict(
        {
            "mesh": {"shape": "sphere", "radius": RADIUS, "edge": 0.0025},
            "shell": {"thickness": "1.2 mm", "soft": "TPU 95A", "stiff": "PLA"},
            "stripes": {"along": "z", "spacing": "3 mm", "nozzle": "0.4 mm"},
            "regions": {
                "foot": {"box": [[-1, -1, -1], [1, 1, -0.8 * RADIUS]]},
                "top": {"box": [[-1, -1, 0.8 * RADIUS], [1, 1, 1]]},
            },
            "pins": [{"region": "foot"}],
            "loads": [{"kind": "force", "region": "top", "vector": [5, 0, 0]}],
            "goals": [{"kind": "stiffen"}],
        }
    )


def fine_stripes():
    with tempfile.TemporaryDirectory() as folder, released() as release:
        api.save_job(_body(), Path(folder, "job.toml"))
        ours = command("optimize", Path(folder, "job.toml"))
        preset = command("optimize", "variable-stiffness", code=release)
    note = f"{ours.report['dofs']:,} unknowns; {ours.ratio:.2g} of its start"
    yield Line("A body with 3 mm stripes: time", ours.seconds, preset.seconds, 5, note=note)
    yield Line("A body with 3 mm stripes: memory", ours.gigabytes, 2, 1, unit="GB", note="peak")


BENCHMARKS = [fine_stripes]
