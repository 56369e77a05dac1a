"""Running a sweep: skipping what is finished, starting the rest, and keeping what comes back."""

import json
import time
from collections.abc import Generator, Mapping, Sequence
from concurrent.futures import CancelledError
from dataclasses import replace
from pathlib import Path
from typing import Any

from ..errors import InputError
from ..files import FileInUse, replacing
from ..job.job import Job
from ..worker.messages import RECORD_FILE
from ..worker.process import job_files
from .cluster import ClusterPool
from .plan import FIELD, GIVEN, combinations, run_name, self_contained, varied_job, with_budget
from .pools import LocalPool, Run
from .ranking import Variant, ranked

_POLL = 0.01  # seconds


def sweep(
    job: Job,
    folder: str | Path,
    vary: Mapping[str, Sequence[Any]] | None = None,
    *,
    iterations: int | None = None,
    processes: int | None = None,
    scheduler: str | None = None,
    wait: bool = True,
) -> Generator[list[Variant], None, None]:
    """Yield every variant, best first: at the start, and again whenever a run ends.

    Without `wait` it never blocks, and yields the same list until there is news. Closing the
    generator ends the runs in progress.
    """
    if not job.goal_terms:
        raise InputError('goals: there is nothing to rank by. Add a goal, such as "stiffen".')
    if scheduler is not None and processes is not None:
        raise InputError(
            "processes: a cluster's workers decide this. Leave it or the scheduler out."
        )
    if iterations is not None:
        job = varied_job(job, {"optimizer.iterations": iterations})
    variants: list[Variant] = []
    queue: dict[Path, Job] = {}  # variants that come to the same job share a folder, and a run
    shared: dict[Any, Any] = {}
    budgets: dict[int, tuple[int, float]] = {}
    for number, settings in enumerate(combinations(job, vary), 1):
        varied = self_contained(varied_job(job, settings), shared)
        variants.append(
            _recalled(Variant(number, settings, Path(folder, "runs", run_name(varied))))
        )
        if not vary and settings[FIELD] != GIVEN:  # free runs from any field would all end alike
            varied = varied.with_freedom(job.optimizer.freedom or 0)
        varied = with_budget(varied)
        budgets[number] = varied.share_sense, (not job.lightens and varied.optimizer.budget) or 0.0
        if variants[-1].status == "pending":
            queue[variants[-1].folder] = varied
    pool = ClusterPool(scheduler) if scheduler is not None and queue else LocalPool(processes)
    running: dict[Path, Run] = {}
    try:
        yield (ranking := ranked(job.goal_terms, variants, budgets))
        while queue or running:
            for place in list(queue)[: max(pool.capacity - len(running), 0)] if queue else ():
                running[place] = pool.submit(job_files(queue.pop(place)))
            ended = next((place for place, run in running.items() if run.done()), None)
            if ended is not None:
                outcome = _collect(running[ended], ended)
                running.pop(ended).close()
                variants = [replace(v, **outcome) if v.folder == ended else v for v in variants]
                ranking = ranked(job.goal_terms, variants, budgets)
            if ended is None and wait:
                time.sleep(_POLL)
            else:
                yield ranking
    finally:
        for run in running.values():
            run.close()
        pool.close()


def _collect(run: Run, folder: Path) -> dict[str, Any]:
    try:
        files = run.result()
    except (Exception, CancelledError) as error:  # whatever befell a run costs that run only
        return {"status": "failed", "error": str(error) or type(error).__name__}
    folder.mkdir(parents=True, exist_ok=True)
    # The record comes last, as it marks the run as finished.
    for name in sorted(files, key=RECORD_FILE.__eq__):
        try:
            with replacing(folder / Path(name).name) as partial:
                partial.write_bytes(files[name])
        except FileInUse as error:  # left by an earlier sweep that did not finish this run
            return {"status": "failed", "error": str(error)}
    return _record(folder)


def _record(folder: Path) -> dict[str, Any]:
    record = json.loads((folder / RECORD_FILE).read_bytes())
    lists = {name: tuple(record[name]) for name in ("goals", "start_goals", "warnings")}
    figures = {name: record[name] for name in ("stiff_share", "iterations", "seconds")}
    return {
        "status": "done",
        **lists,
        **figures,
        "safe": record.get("safe", True),
        "mass": record.get("mass"),
    }


def _recalled(variant: Variant) -> Variant:
    """As an earlier sweep left it, unless its files are missing or damaged."""
    if not all((variant.folder / name).is_file() for name in ("design.toml", "result.npz")):
        return variant
    try:
        return replace(variant, **_record(variant.folder))
    except (OSError, ValueError, KeyError, TypeError):
        return variant
