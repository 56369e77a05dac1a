"""The files that a result is saved as."""

import json
from pathlib import Path
from typing import Any

import numpy as np

from .files import replacing
from .job import FORMAT, Job
from .job_file import save_job
from .part import Part, prepare_part
from .result import Result
from .schema import Table, settings_of

RESULT_ARRAYS = ("vertices", "triangles", "along", "phase", "level_set", "displacement")


def design_job(job: Job, result: Result, part: Part | None = None) -> Job:
    """The job that gives this very design, on the solved mesh. `part` saves preparing it again."""
    part = part or prepare_part(job)
    document = job.to_dict()
    document["mesh"] = {"vertices": result.vertices, "triangles": result.triangles, "refine": 0}
    document["regions"] = {name: {"vertices": part.members(name)} for name in job.regions}
    if job.stripes.level_set is None:
        document["stripes"].update(along=result.along, phase=result.phase, centre=None, axis=None)
    else:
        document["stripes"].update(level_set=result.level_set)
    for group in ("pins", "loads", "goals"):
        items = enumerate(getattr(job, group))
        document[group] = [_carried(item, part, f"{group}[{index}]") for index, item in items]
    return Job.from_dict(document)


def save_result(job: Job, result: Result, folder: str | Path, part: Part | None = None) -> None:
    """Write result.npz, report.json and, after an optimisation, design.toml with its arrays."""
    folder = Path(folder)
    folder.mkdir(parents=True, exist_ok=True)
    with replacing(folder / "result.npz") as partial:
        np.savez(partial, **{name: getattr(result, name) for name in RESULT_ARRAYS})
    if result.objective:
        save_job(design_job(job, result, part), folder / "design.toml")
    with replacing(folder / "report.json") as partial:
        partial.write_text(json.dumps(report(result), indent=2) + "\n", encoding="utf-8")


def report(result: Result) -> dict[str, Any]:
    """The content of report.json."""
    figures: dict[str, Any] = {
        "format": FORMAT,
        "dofs": int(result.dofs),
        "seconds": float(result.seconds),
        "stiff_share": float(result.stiff_share),
        "warnings": list(result.warnings),
    }
    if result.objective:
        figures["iterations"] = int(result.iterations)
        figures["objective"] = [float(value) for value in result.objective]
    return figures


def _carried(item: Table, part: Part, key: str) -> dict[str, Any]:
    table = item.to_dict()
    for name, setting in settings_of(type(item)).items():
        if setting.metadata["per_vertex"] and isinstance(table.get(name), np.ndarray):
            table[name] = part.carry(table[name], f"{key}.{name}")
    return table
