"""Keeping an optimisation's best design in a job file, which outlasts a killed parent."""

import sys
from functools import cached_property
from pathlib import Path
from time import perf_counter

from ..job.job import Job
from ..job.job_file import save_job
from ..study.part.part import Part
from ..study.part.prepare import prepare_part
from ..study.result import Result
from ..study.result_to_job import design_job

_REST = 20  # times as long as a save took, before the next


class Keeper:
    def __init__(self, job: Job, path: Path) -> None:
        self._job, self._path = job, path
        self._unsaved: Result | None = None
        self._steps, self._due = 1, 0.0

    @cached_property
    def _part(self) -> Part:
        return prepare_part(self._job)

    def take(self, result: Result) -> None:
        result = result.worth_keeping
        if len(result.objective) > self._steps:
            self._unsaved, self._steps = result, len(result.objective)
        if perf_counter() >= self._due:
            self.save()

    def save(self) -> None:
        result, self._unsaved = self._unsaved, None
        if result is None:
            return
        part, began = self._part, perf_counter()
        try:
            save_job(design_job(self._job, result, part), self._path)
        except OSError as error:  # the run is worth more than its copy
            print(error, file=sys.stderr)
        self._due = began + _REST * (perf_counter() - began)
