"""What follows for a job from the goal `lighten`, and from sizes that the run is to choose."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from .kinds import Goal
from .kinds.constructions import construction_named
from .schema import Place, Table, kinds_of
from .settings import is_nothing

if TYPE_CHECKING:
    from .job import Job

USUAL_FACTOR = 2.0  # of safety, for `lighten` without a limit


def with_sizing_defaults(document: Any) -> Any:
    """A size that is left out starts at its most. To lighten, stripes cross and are trimmed."""
    if not isinstance(document, Mapping):
        return document
    tables = [_given(document.get(key, {})) for key in ("shell", "stripes", "optimizer")]
    shell, stripes, options = tables
    if not (shell and stripes) or options is None:
        return document
    built = construction_named(shell.get("construction"))
    for key in ("thickness", "height"):
        if isinstance(span := options.get(key), list | tuple) and len(span) == 2:
            shell |= (
                {key: span[1]} if key not in shell and (built.raised or key != "height") else {}
            )
    goals = document.get("goals")
    goals = map(_given, goals if isinstance(goals, list | tuple) else ())
    lightening = [name for name, kind in kinds_of(Goal).items() if kind.lightens]
    lightens = any(goal and _word(goal.get("kind")) in lightening for goal in goals)
    laminate = _word((_given(document.get("simulation")) or {}).get("model")) == "laminate"
    banded = built.has_bands and "along" in stripes
    if lightens and banded and not laminate:
        options.setdefault("trim", True)
        if "phase" not in stripes or not is_nothing(shell.get("soft")):
            stripes.setdefault("crossing", True)
    return {**document, "shell": shell, "stripes": stripes, "optimizer": options}


def _given(table: Any) -> dict[str, Any] | None:
    table = table.to_dict() if isinstance(table, Table) else table
    if not isinstance(table, Mapping):
        return None
    return {key: value for key, value in table.items() if value is not None}


def _word(value: Any) -> str:
    return "" if value is None else str(value).strip().lower()


def check_sizing(job: "Job", place: Place) -> None:
    options, shell = job.optimizer, job.shell
    if options.height and shell and not shell.built.raised:
        raise (place / "optimizer" / "height").error(
            'this wall has no ribs or waves. Set shell.construction to "overlay", or remove it'
        )
    if job.to_flatten and job.sizes:
        raise (place / "optimizer").error(
            "a flat print finds its own height, on a sheet that is given. Remove thickness and "
            "height here, and any lighten goal"
        )
