"""The sizes that a run chose, written into the design's settings."""

import numpy as np
from bpy.types import Object

from ...core import api
from .. import following
from ..design.builds import build_of
from ..results.snapshot import Snapshot


def settings_of(result: api.Result, snapshot: Snapshot, thickness: float) -> dict[str, object]:
    """`thickness` is the design's own setting at the snapshot. Empty if nothing was chosen."""
    job, metres = snapshot.job, snapshot.placement.metres
    if job.shell is None or np.isnan(result.thickness):
        return {}
    given = float(np.max(job.shell.thickness))
    plain, built = result.height == 0, build_of(job.shell.to_dict())
    settings: dict[str, object] = {
        "construction": "PLAIN" if plain else built,
        "thickness": thickness * result.thickness / given,
        "modelled": (job.shell.modelled or given) / metres,
    }
    return settings | ({"height": result.height / metres} if result.height > 0 else {})


def take(obj: Object, settings: dict[str, object]) -> None:
    with following.paused():
        for name, value in settings.items():
            if getattr(obj.diffstripes, name) != value:
                setattr(obj.diffstripes, name, value)
