"""The choices of Build. Each is a construction of the core, with or without a soft material."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from ...core.job.kinds.constructions import CONSTRUCTIONS, Construction
from ...core.job.settings import NOTHING
from ..blender.property_makers import FROM_JOB


@dataclass(frozen=True)
class Build:
    label: str
    number: int  # what .blend files store: never change or reuse one
    construction: str  # in the job
    soft: str | None  # `shell.soft`: the design's own material, NOTHING, or left out
    tooltip: str = FROM_JOB

    @property
    def built(self) -> Construction:
        return CONSTRUCTIONS[self.construction]


OWN = "own"
BUILDS = {
    "THROUGH": Build("Through", 0, "through", OWN),
    "OPENWORK": Build(
        "Openwork", 3, "through", NOTHING, "One material, as struts with nothing between them"
    ),
    "OVERLAY": Build("Overlay", 1, "overlay", OWN),
    "RIBS": Build("Waves", 2, "ribs", None),
    "RIBBED": Build(
        "Ribs", 4, "overlay", None, "One material, with ribs on one side of a smooth skin"
    ),
    "PLAIN": Build("Plain Wall", 5, "plain", None),
}
if _missing := CONSTRUCTIONS.keys() - {each.construction for each in BUILDS.values()}:
    raise TypeError(f"The constructions {_missing} need an entry in BUILDS.")


def build_of(shell: Mapping[str, Any]) -> str:
    """The choice for a job's [shell]."""
    soft = shell.get("soft")
    soft = soft if soft is None or soft == NOTHING else OWN
    alike = [name for name, each in BUILDS.items() if each.construction == shell["construction"]]
    return next((name for name in alike if BUILDS[name].soft == soft), alike[0])
