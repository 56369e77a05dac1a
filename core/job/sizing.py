"""What follows for a job from the goal `lighten`, and from sizes that the run is to choose."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from .schema import Place, Table
from .settings import RAISED, is_nothing

if TYPE_CHECKING:
    from .job import Job

USUAL_FACTOR = 2.0  # of safety, for `lighten` without a limit
PUSHES = ("force", "moment", "pressure", "gravity")


def with_sizing_defaults(document: Any) -> Any:
    """A size that is left out starts at its most. To lighten, stripes cross and are trimmed."""
    if not isinstance(document, Mapping):
        return document
    tables = [_given(document.get(key, {})) for key in ("shell", "stripes", "optimizer")]
    shell, stripes, options = tables
    if not (shell and stripes) or options is None:
        return document
    for key in ("thickness", "height"):
        if isinstance(span := options.get(key), list | tuple) and len(span) == 2:
            raised = _word(shell.get("construction")) in RAISED
            shell |= {key: span[1]} if key not in shell and (raised or key != "height") else {}
    goals = document.get("goals")
    goals = map(_given, goals if isinstance(goals, list | tuple) else ())
    lightens = any(goal and _word(goal.get("kind")) == "lighten" for goal in goals)
    laminate = _word((_given(document.get("simulation")) or {}).get("model")) == "laminate"
    banded = _word(shell.get("construction")) not in ("ribs", "plain") and "along" in stripes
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
    if options.height and shell and shell.construction not in RAISED:
        raise (place / "optimizer" / "height").error(
            'this wall has no ribs or waves. Set shell.construction to "overlay", or remove it'
        )
    if job.to_flatten and job.sizes:
        raise (place / "optimizer").error(
            "a flat print finds its own height, on a sheet that is given. Remove thickness and "
            "height here, and any lighten goal"
        )
    if not job.lightens:
        return
    if sum(goal.kind == "lighten" for goal in job.goals) > 1:
        raise (place / "goals").error("a part has one mass. Remove all lighten goals but one")
    if any(goal.kind == "lighten" and goal.case is not None for goal in job.goals):
        raise (place / "goals").error("a mass has no load case. Give the case to a travel instead")
    if other := next((g for g in job.goals if g.weight and g.kind != "lighten"), None):
        raise (place / "goals").error(
            f"lighten stands alone, and says what the part must do by its limits. Remove the "
            f'{other.kind} goal, and add a "travel" or "safety" constraint'
        )
    if job.loads and not any(load.kind in PUSHES for load in job.loads):
        raise (place / "goals").error(
            "lighten needs a load for the part to carry. Add a force, a pressure or a weight"
        )
