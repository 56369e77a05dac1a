"""The jobs of a sweep: one for each combination of the values to try."""

import hashlib
import json
import math
import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import fields, is_dataclass, replace
from itertools import product
from typing import Any

import numpy as np

from ..errors import InputError
from ..job.builds import BUILD, rebuild
from ..job.job import Job
from ..job.kinds.constraints import KeepSoft, KeepStiff
from ..job.mesh_table import MeshArrays, MeshFile
from ..numerics.arrays import Floats
from ..study.part.prepare import prepare_part
from ..version import VERSION

MAX_RUNS = 10_000
FIELD = "stripes.along"
GIVEN = "given"  # stands for the job's own field

_KEY = re.compile(r"[^.\[\]]+(\.[^.\[\]]+|\[\d+\])*")
# Stored phases would override a change to any of these.
_PHASE_KEYS = ("along", "spacing", "shift", "centre", "axis", "crossing")
_PHASE_SETTINGS = tuple(f"stripes.{key}" for key in _PHASE_KEYS)


def combinations(job: Job, vary: Mapping[str, Sequence[Any]] | None) -> list[dict[str, Any]]:
    vary = vary or {FIELD: usual_fields(job)}
    for key, values in vary.items():
        if isinstance(values, str) or not hasattr(values, "__len__") or len(values) == 0:
            raise InputError(f"{key}: there is no list of values to try. Give one or more.")
    count = math.prod(len(values) for values in vary.values())
    if count > MAX_RUNS:
        raise InputError(
            f"The sweep would have {count:,} runs, and the limit is {MAX_RUNS:,}. Try fewer values."
        )
    return [dict(zip(vary, values, strict=True)) for values in product(*vary.values())]


def usual_fields(job: Job) -> list[Any]:
    """The job's own, four straight ones across the part's two longest axes, and three curved."""
    from ..stripes.fields import straight_vectors

    one, other, *diagonals, _ = straight_vectors(prepare_part(job).mesh).astype(int).tolist()
    straight = ["xyz"[one.index(1)], "xyz"[other.index(1)], *diagonals]
    return [GIVEN, *straight, "concentric", "radial", "stress"]


def fields_around_locks(job: Job, starts: Sequence[Any]) -> list[Any]:
    """These fields, but with the job's own directions where it locks them."""
    from ..study.model import Model, studying

    if not any(each.kind == "lock" for each in job.constraints):
        return list(starts)
    with studying(job):
        own = Model(job)
        locked, kept = own.plan.constrained("lock")[:, None], own.plan.directions()
        rows, found = own.part.rows_of_input(), []
        for start in starts:
            if start != GIVEN:
                with suppress(InputError):  # its run will name the fault
                    other = Model(varied_job(job, {FIELD: start}), part=own.part).plan
                    start = np.where(locked, kept, other.directions())[rows]
            found.append(start)
    return found


def varied_job(job: Job, settings: Mapping[str, Any]) -> Job:
    document = job.to_dict()
    for key, value in settings.items():
        if key == FIELD and isinstance(value, str) and value == GIVEN:
            continue
        if key == BUILD and job.shell:
            rebuild(document, value)
            continue
        if key.startswith(_PHASE_SETTINGS):
            document["stripes"].pop("phase", None)
            document["stripes"].pop("bands", None)
        if key == FIELD:
            document["stripes"].pop("level_set", None)
        _assign(document, key, value)
    varied = Job.from_dict(document)
    if varied.goal_terms.keys() != job.goal_terms.keys():
        raise InputError(
            f"{', '.join(settings)}: runs with other goals or load cases cannot be ranked "
            "together. Keep each goal's kind and case, and its weight above 0."
        )
    return varied


def self_contained(value: Any, shared: dict[Any, Any]) -> Any:
    """A job with the content of each mesh file in place of its path.

    `shared` holds each mesh and array once, for all the jobs of a sweep.
    """
    if isinstance(value, MeshFile):
        key = value.file, value.unit
        if key not in shared:
            mesh = value.load()
            shared[key] = MeshArrays(
                vertices=mesh.vertices, triangles=mesh.triangles, warnings=mesh.warnings
            )
        original = self_contained(value.original, shared)
        return replace(shared[key], refine=value.refine, wall=value.wall, original=original)
    if isinstance(value, np.ndarray):
        return shared.setdefault(_digest(value), value)
    if isinstance(value, tuple):
        return tuple(self_contained(item, shared) for item in value)
    if is_dataclass(value) and not isinstance(value, type):
        inner = {f.name: self_contained(getattr(value, f.name), shared) for f in fields(value)}
        return replace(value, **inner)
    return value


def run_name(job: Job) -> str:
    """The same for self-contained jobs that are the same, on one release."""
    text = json.dumps(job.to_dict() | {"description": VERSION}, sort_keys=True, default=_digest)
    return hashlib.sha256(text.encode()).hexdigest()[:12]


def _digest(array: Floats) -> str:
    return f"{array.dtype}{array.shape}{hashlib.sha256(array.tobytes()).hexdigest()}"


def _assign(document: dict[str, Any], key: str, value: Any) -> None:
    missing = InputError(
        f'"{key}" is no setting of this job. Name one as in stripes.spacing or loads[0].vector[2], '
        "counting from 0."
    )
    if not _KEY.fullmatch(key):
        raise missing
    steps = [name or int(index) for index, name in re.findall(r"\[(\d+)\]|([^.\[\]]+)", key)]
    table: Any = document
    for step in steps:
        fits = isinstance(table, dict if isinstance(step, str) else list)
        if not fits or (isinstance(step, int) and step >= len(table)):
            raise missing
        parent, table = table, table.setdefault(step, {}) if isinstance(step, str) else table[step]
    parent[steps[-1]] = value.copy() if isinstance(value, dict | list) else value


def with_budget(job: Job) -> Job:
    """Of the share that it asks for. Its start's own varies with the field, if stripes are few."""
    if not job.share_sense or job.optimizer.budget or job.lightens:
        return job
    stripes, share = job.stripes, job.stripes.stiff_share
    kept = [(c.region, c.kind) for c in job.constraints if isinstance(c, KeepStiff | KeepSoft)]
    if kept or stripes.shares is not None:
        try:
            share = _mean_share(job, kept)
        except InputError:  # which the run itself will report
            return job
    return replace(job, optimizer=replace(job.optimizer, budget=share))


def _mean_share(job: Job, kept: Sequence[tuple[str, str]]) -> float:
    part, stripes = prepare_part(job), job.stripes
    shares = np.full(len(part.mesh.vertices), stripes.stiff_share)
    if stripes.shares is not None:
        shares = part.carry(stripes.shares, "stripes.shares").copy()
    for region, kind in kept:
        shares[part.region(region)] = kind == "stiff"
    return float(np.clip(np.average(shares, weights=part.mesh.vertex_areas), 1e-3, 1 - 1e-3))
