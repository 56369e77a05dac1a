"""A sweep of one design. Each variant is optimised in a process of its own."""

import shutil
import tempfile
import time
from collections.abc import Collection
from contextlib import ExitStack
from dataclasses import replace
from pathlib import Path
from typing import Any

from bpy.types import Object

from ...core import api
from ...core.job.builds import BUILD, BUILDS
from ...core.job.settings import TRIM_STEPS
from ...core.sweep.plan import FIELD, fields_around_locks, usual_fields
from .. import offload
from ..design import wording
from ..results.snapshot import Snapshot
from . import recovery, variant_objects
from .active_run import Run

_SPACINGS = (1.0, 1.25, 1.5)  # times the design's. Its mesh would not suit narrower ones
_SHARES = (0.35, 0.5, 0.65)


def _values_to_try(job: api.Job, chosen: Collection[str]) -> dict[str, list[Any]]:
    if job.stripes.level_set is not None or not job.stripes.spacing:
        raise api.InputError("A level set has no stripes to vary. Choose another Layout first.")
    if not chosen:
        raise api.InputError("There is nothing to explore. Choose what to vary.")
    options: dict[str, tuple[str, list[Any]]] = {
        "FIELD": (FIELD, []),
        "SPACING": ("stripes.spacing", [times * job.stripes.spacing for times in _SPACINGS]),
        "SHARE": ("stripes.stiff_share", list(_SHARES)),
        "BUILD": (BUILD, list(BUILDS)),
    }
    return dict(option for name, option in options.items() if name in chosen)


class Exploration(Run):
    keeps = "the finished variants"

    def __init__(self, obj: Object, snapshot: Snapshot) -> None:
        super().__init__(obj, snapshot)
        settings = obj.diffstripes.explore
        self._count, self._ended = settings.count, False
        self._names: dict[int, Any] = {}  # of the starting fields, which locks make arrays of
        self._kept: Path | None = None
        vary = _values_to_try(snapshot.job, settings.vary)
        job = snapshot.job
        if FIELD in vary:  # free runs from any field would all end alike
            starts = offload.compute("Choosing the starts", usual_fields, job)
            vary[FIELD] = offload.compute("Choosing the starts", fields_around_locks, job, starts)
            self._names = {id(field): name for field, name in zip(vary[FIELD], starts, strict=True)}
            job = job.with_freedom(job.optimizer.freedom or 0)
        with ExitStack() as cleanup:
            folder = tempfile.mkdtemp(prefix="diffstripes-")
            cleanup.callback(shutil.rmtree, folder, ignore_errors=True)
            steps = max(settings.iterations, TRIM_STEPS * (BUILD in vary))
            self._sweep = api.sweep(job, folder, vary, iterations=steps, wait=False)
            cleanup.callback(self._sweep.close)
            self.ranking = next(self._sweep)
            self.cleanup = cleanup.pop_all()

    @property
    def ended(self) -> bool:
        return self._ended

    def having(self, status: str) -> list[api.Variant]:
        return [each for each in self.ranking if each.status == status]

    def best_design(self) -> api.Job | None:
        done = self.having("done")
        return api.load_job(done[0].folder / "design.toml") if done else None

    def _progress(self) -> tuple[float, str]:
        count, pending = len(self.ranking), len(self.having("pending"))
        done, seconds = count - pending, time.monotonic() - self.began
        clock = f"{wording.duration(seconds / done * pending)} left" if done else ""
        return done / count, f"Variant {done}/{count}, {clock or wording.duration(seconds)}"

    def _take_in(self) -> bool:
        try:
            self.ranking = next(self._sweep)
            if (done := self.having("done")) and done[0].folder != self._kept:
                self._kept = done[0].folder
                api.save_job(api.load_job(self._kept / "design.toml"), recovery.running_file())
        except StopIteration:
            self._ended = True
        except OSError as error:
            self._ended, self.error = True, wording.message(error)
        if self._ended and not self.having("done") and (failed := self.having("failed")):
            self.error = self.error or f"No variant could be solved. {failed[0].error}"
        return self._ended and bool(self.having("done"))

    def _show(self, obj: Object) -> None:
        best = [self._named(each) for each in self.having("done")[: self._count]]
        variant_objects.lay_out(obj, best, self.snapshot)

    def _named(self, variant: api.Variant) -> api.Variant:
        name = self._names.get(id(variant.settings.get(FIELD)))
        return replace(variant, settings={**variant.settings, FIELD: name}) if name else variant

    def _halt(self) -> None:
        self._sweep.close()
        self._ended = True
