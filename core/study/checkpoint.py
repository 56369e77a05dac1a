"""checkpoint.npz: all that an optimisation needs to go on, in one file so that it is never torn."""

import hashlib
import json
from collections.abc import Iterator
from dataclasses import fields, replace
from pathlib import Path
from typing import Any
from zipfile import BadZipFile

import numpy as np

from ..errors import InputError
from ..files import save_arrays
from ..job.job import Job
from ..job.kinds import Goal
from .part.part import Part
from .result import Result
from .result_to_job import design_job
from .verdict.goal_table import compared

CHECKPOINT_FORMAT = 1
CHECKPOINT_FILE = "checkpoint.npz"
_FIELDS = [field.name for field in fields(Result) if field.name not in ("start", "stage", "draft")]
_TUPLES: tuple[str, ...] = ("warnings", "objective", "cases", "regions")
_TUPLES += ("fails_first", "verdict", "caveats", "goal_units", "comparison")
_START_AFRESH = "Leave out --resume to start afresh, or choose another --out."


def save_checkpoint(job: Job, part: Part, result: Result, folder: Path) -> None:
    arrays: dict[str, Any] = {"format": CHECKPOINT_FORMAT, "job": _fingerprint(job, part, result)}
    for prefix, design in (("best", result), ("start", result.start or result)):
        arrays |= {f"{prefix}_{name}": getattr(design, name) for name in _FIELDS}
    save_arrays(folder / CHECKPOINT_FILE, arrays)


def load_checkpoint(job: Job, part: Part, folder: Path) -> Result | None:
    """The best design saved in `folder`, if any. It must belong to this job."""
    path = folder / CHECKPOINT_FILE
    if not path.exists():
        return None
    try:
        with path.open("rb") as file:
            arrays = dict(np.load(file, allow_pickle=False))
        version = int(arrays["format"])
        if version <= CHECKPOINT_FORMAT:
            saved = replace(_result(arrays, "best"), start=_result(arrays, "start"))
    except (BadZipFile, EOFError, KeyError, NotImplementedError, TypeError, ValueError):
        raise InputError(f"--resume: {path} is damaged. {_START_AFRESH}") from None
    if version > CHECKPOINT_FORMAT:
        raise InputError(f"--resume: {path} has the newer format {version}. Update DiffStripes.")
    same_mesh = np.array_equal(saved.triangles, part.mesh.triangles) and np.allclose(
        saved.vertices, part.mesh.vertices, rtol=0, atol=1e-9 * part.mesh.size
    )
    prints = (_fingerprint(job, part, saved, listed) for listed in (False, True))
    if not same_mesh or str(arrays["job"]) not in prints:
        raise InputError(
            f"--resume: {path} was saved by a different job; only [optimizer] may change "
            f"between the runs. {_START_AFRESH}"
        )
    return saved


def resumed_job(job: Job, saved: Result, part: Part) -> Job:
    """The saved design, still under the first run's budget of stiff material."""
    options, share = job.optimizer, (saved.start or saved).stiff_share
    if options.budget is None and job.share_sense and 0 < share < 1:
        options = replace(options, budget=share)
    design = design_job(job, saved, part)
    design = replace(design, optimizer=design.optimizer if job.sizes else options).with_freedom(0)
    return replace(design, goals=tuple(_reweighted(design, saved)))


def _reweighted(job: Job, saved: Result) -> Iterator[Goal]:
    """Goals are measured against the run's start, so a new start needs weights that undo this."""
    first = (saved.start or saved).goals
    terms = [(goal, case) for goal in job.goals if goal.weight for case in job.cases_of(goal)]
    if not len(terms) == len(first) > 1:
        yield from job.goals
        return
    for (goal, case), then, now in zip(terms, first, saved.goals, strict=True):
        weight = goal.weight / len(job.cases_of(goal)) * (now or 1.0) / (then or 1.0)
        yield replace(goal, case=case, weight=float(weight))


def continued(saved: Result, later: Result) -> Result:
    """`later`, which started from `saved`, with the history of both runs."""
    # A run with several goals starts its objective at 1.
    scale = saved.objective[-1] / later.objective[0] if later.objective[0] else 1.0
    # A checkpoint of an earlier release has no figures for its steps.
    figures = saved.history if len(saved.history) else np.full(saved.iterations + 1, np.nan)
    return replace(
        compared(later, saved.start or saved),
        objective=saved.objective + tuple(scale * value for value in later.objective[1:]),
        history=np.append(figures, later.history[1:]),
        free_objective=scale * later.free_objective,
        iterations=saved.iterations + later.iterations,
        seconds=saved.seconds + later.seconds,
        warnings=tuple(dict.fromkeys(saved.warnings + later.warnings)),
        start=saved.start,
    )


def _result(arrays: dict[str, Any], prefix: str) -> Result:
    # A file from an earlier release lacks the fields added since, which have defaults.
    values = {name: arrays[f"{prefix}_{name}"] for name in _FIELDS if f"{prefix}_{name}" in arrays}
    values |= {name: value.item() for name, value in values.items() if value.ndim == 0}
    values |= {name: tuple(values[name].tolist()) for name in _TUPLES if name in values}
    return Result(**values)


def _fingerprint(job: Job, part: Part, result: Result, listed: bool = False) -> str:
    """A hash of the problem without its design, so a job and its design.toml have the same one.

    A checkpoint of an earlier release has every region `listed` by its vertices.
    """
    document = design_job(job, result, part).to_dict()
    if listed:
        document["regions"] = {name: {"vertices": part.enclosed(name)} for name in job.regions}
    for key in ("description", "simulation", "optimizer", "mesh"):
        del document[key]
    document.get("shell", {}).pop("margin", None)
    document["stripes"] = [job.stripes.spacing, job.stripes.stiff_share]
    document["stripes"] += ["crossing"] * job.stripes.crossing
    text = json.dumps(document, sort_keys=True, default=np.ndarray.tolist)
    return hashlib.sha256(text.encode()).hexdigest()
