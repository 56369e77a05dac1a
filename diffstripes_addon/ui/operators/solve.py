"""Simulate, Verify, Optimize and Stop."""

from dataclasses import replace

from bpy.types import Context, Object

from ....core import api
from ....core.study.verdict.history import gain_words
from ... import offload
from ...editing import lightening
from ...results import display_modifier, snapshot
from ...running import active_run
from ...running.simulate_optimize import Solve
from .base import Reporting
from .modal_base import Running


class InWorker(Running):
    command: str
    _run: Solve

    def begin(self, obj: Object, snapshot: snapshot.Snapshot) -> Solve:
        display_modifier.show_loaded(obj)
        return Solve(self.command, obj, snapshot)

    def conclude(self, context: Context) -> str:
        run = self._run
        if run.shown is None:
            return ""
        if not (run.abandoned or run.error):
            self.warn(run.shown)
            run.note_cost()
            self.report({"INFO"}, _summary(run.shown, run.stopped))
        return "the best design so far" if run.shown.objective else "the last state reached"


def _summary(result: api.Result, stopped: bool) -> str:
    if len(result.displacement_change):
        change = max(result.displacement_change.max(), result.energy_change.max())
        return (
            f"On a mesh twice as fine the answer changed by {change:.1%}, "
            f"and the largest stress by {result.stress_change.max():.1%}"
        )
    if not result.objective:
        return f"Simulated in {result.seconds:.1f} s"
    ending = f"{'Stopped' if stopped else 'Finished'} at step {result.iterations}"
    return f"{ending}: {gain_words(result)}".rstrip(": ")


class DIFFSTRIPES_OT_simulate(InWorker):
    """Find how the part moves under its loads, and whether it holds. Esc stops it"""

    bl_idname = "diffstripes.simulate"
    bl_label = "Simulate"
    command = "simulate"


class DIFFSTRIPES_OT_verify(InWorker):
    """Simulate again on a mesh twice as fine, to see how far the answer can be trusted"""

    bl_idname = "diffstripes.verify"
    bl_label = "Verify"
    command = "verify"


class DIFFSTRIPES_OT_optimize(InWorker):
    """Turn the stripes step by step to meet the goals. Esc stops it, and keeps the best design"""

    bl_idname = "diffstripes.optimize"
    bl_label = "Optimize"
    command = "optimize"


class DIFFSTRIPES_OT_make_light(InWorker):
    """Find the lightest part that sags no further than May Sag, with a safety factor of 2"""

    bl_idname = "diffstripes.make_light"
    bl_label = "Make It Light"
    command = "optimize"

    def run(self, context: Context) -> set[str]:
        self.leave_editing(context)
        offload.once("ask", lambda: lightening.ask_for_lightness(context.object))
        self.changed = True
        return super().run(context)

    def begin(self, obj: Object, snapshot: snapshot.Snapshot) -> Solve:
        """A design that was lightened before is no reason to keep its directions."""
        job = snapshot.job
        again = job.optimizer.freedom is None and job.stripes.bands is not None
        return super().begin(obj, replace(snapshot, job=job.with_freedom(1)) if again else snapshot)


class DIFFSTRIPES_OT_free_design(InWorker):
    """Look for the best stripes, however they run now. Locked regions are kept"""

    bl_idname = "diffstripes.free_design"
    bl_label = "Free Design"
    command = "optimize"

    def begin(self, obj: Object, snapshot: snapshot.Snapshot) -> Solve:
        return super().begin(obj, replace(snapshot, job=snapshot.job.with_freedom(1)))


class DIFFSTRIPES_OT_stop(Reporting):
    """Stop the run, and keep the best design so far"""

    bl_idname = "diffstripes.stop"
    bl_label = "Stop"
    bl_options = {"INTERNAL"}  # noqa: RUF012

    @classmethod
    def poll(cls, _: Context) -> bool:
        return cls.unless("" if active_run.current() else "Nothing is running")

    def run(self, _: Context) -> None:
        if run := active_run.current():
            run.stop()
