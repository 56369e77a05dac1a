"""A simulation or an optimisation, whose results are shown on its object as they arrive."""

import time

import numpy as np
from bpy.types import Object

from ...core import api
from ...core.job.settings import TRIM_STEPS
from ...core.worker.messages import Message
from ...core.worker.process import job_files
from ..design import wording
from ..editing import chosen_sizes
from ..results.snapshot import Snapshot
from ..results.store import show_result
from . import costs, recovery, spare
from .active_run import Run

_MOST_KEPT_STEPS = 20


class Solve(Run):
    def __init__(self, command: str, obj: Object, snapshot: Snapshot) -> None:
        super().__init__(obj, snapshot)
        self.command, self._thickness = command, obj.diffstripes.thickness
        self.keeps = "the best design" if command == "optimize" else ""
        self.result: api.Result | None = None
        self.shown: api.Result | None = None
        self.designs: list[api.Result] = []  # a choice of those so far, with the first and last
        self._first: tuple[int, float] | None = None  # a step, and when it was seen
        self.worker = spare.start(command, job_files(snapshot.job), recovery.running_file())
        self.cleanup.callback(self.worker.close)

    @property
    def ended(self) -> bool:
        return self.worker.ended

    def best_design(self) -> api.Job | None:
        if self.result is None or len(self.result.worth_keeping.objective) < 2:
            return None
        return api.design_job(self.snapshot.job, self.result.worth_keeping)

    def note_cost(self) -> None:
        if self.command == "optimize":
            seconds = time.monotonic() - self.began
            costs.learn_end(self.object_id, len(self.snapshot.rows), seconds, self.stopped)
        if (done := self.result) and not self.stopped and self.command != "verify":
            steps = done.iterations if self.command == "optimize" else None
            seconds, free = time.monotonic() - self.began, bool(self.snapshot.job.freedom)
            if steps and self.snapshot.job.sizes:
                steps, free = costs.SIZING_STEPS, False
            elif steps and self.snapshot.job.shapes_bands:
                steps, free = max(steps - TRIM_STEPS, 0) + costs.SHAPING_STEPS, False
            costs.learn(seconds, len(self.snapshot.rows), len(done.cases), steps, free)

    def _progress(self) -> tuple[float, str]:
        clock = wording.duration(time.monotonic() - self.began)
        if self.result is None or self.command != "optimize":
            doing = {"verify": "Verifying", "optimize": "Simulating the start"}
            return 0.0, f"{doing.get(self.command, 'Simulating')}… {clock}"
        done, most = self.result.iterations, self.snapshot.job.optimizer.iterations
        if self.snapshot.job.sizes:
            doing = {"size": "Choosing the sizes", "trim": "Trimming", "polish": "Polishing"}
            return done / (done + 2), f"{doing.get(self.result.stage, 'Drawing')}… {clock}"
        if not done:
            free = most and (self.snapshot.job.freedom or self.snapshot.job.shapes_bands)
            return 0.0, f"{'Finding directions' if free else 'Taking the first step'}… {clock}"
        if self.result.stage == "trim":
            return min(done / min(most, TRIM_STEPS), 1), f"Trimming the bands… {clock}"
        # From the first step on, since the search before it is no measure of the steps.
        self._first = self._first or (done, time.monotonic())
        if steps := done - self._first[0]:
            left = (time.monotonic() - self._first[1]) / steps * max(most - done, 0)
            clock += f", at most {wording.duration(left)} left"
        return done / max(most, 1), f"Step {done}/{most}, {clock}"

    def _take_in(self) -> bool:
        self._take(self.worker.poll())
        # The last result is written even if it was shown, since an undo may have taken it away.
        return self.result is not None and (self.result is not self.shown or self.ended)

    def _show(self, obj: Object) -> None:
        assert self.result is not None
        if self.ended:
            self.result = self.result.worth_keeping
        earlier = [
            each for each in self.designs if len(each.objective) < len(self.result.objective)
        ]
        shown = self.result.draft or self.result
        chosen_sizes.take(obj, chosen_sizes.settings_of(shown, self.snapshot, self._thickness))
        if self.command == "optimize" and not obj.diffstripes.has_seats:
            obj.diffstripes.has_seats = True
        show_result(obj, shown, self.snapshot, earlier * self.ended)
        self.shown = self.result

    def _halt(self) -> None:
        self._take(self.worker.stop())

    def _take(self, messages: list[Message]) -> None:
        for message in messages:
            if isinstance(message, api.Result):
                self.result = message
                self._keep(message.worth_keeping)
            elif not self.error:
                self.error = str(message)
                if isinstance(message, api.InputError):
                    self.place = np.array(message.vertices, int)

    def _keep(self, result: api.Result) -> None:
        steps = [len(each.objective) for each in self.designs]
        if len(result.objective) > max(steps, default=0):
            self.designs.append(result)
        if len(self.designs) > _MOST_KEPT_STEPS:  # thin out the later steps, which change least
            del self.designs[1 + np.argmin(np.divide(steps[2:], steps[:-2]))]
