"""What the operators on a design share: when they are available, and the job they start from."""

from bpy.types import Context, Object, PropertyGroup

from ... import offload
from ...convert.object_to_job import job_of
from ...design import identity, migrations
from ...fields.quantities import Reading
from ...mesh import fit_check, prepare, solidify_modifier
from ...results import staleness
from ...results.snapshot import Snapshot
from ...running import active_run
from ...undo_steps import leave_edit_mode
from .reporting import Reporting, mesh_refusal

__all__ = ["OnDesign", "Reporting", "design_refusal", "leave_edit_mode", "mesh_refusal"]


def design_refusal(context: Context, obj: Object | None = None, writing: bool = True) -> str:
    obj = obj or context.object
    if not identity.is_design(obj):
        return mesh_refusal(obj) or "Make the object a design first"
    if active_run.is_locked(obj):
        return "This design is being worked on. Wait, or press Esc"
    return migrations.refusal(obj) or (identity.read_only(obj) if writing else "")


class OnDesign(Reporting):
    """Works on the active object's design."""

    writes = True  # to the object or its mesh

    @classmethod
    def poll(cls, context: Context) -> bool:
        refusal = design_refusal(context, writing=cls.writes)
        return cls.unless(refusal or cls.lacks(context.object.diffstripes))

    @classmethod
    def lacks(cls, design: PropertyGroup) -> str:
        """What else keeps the operator from running."""
        return ""

    def leave_editing(self, context: Context) -> None:
        """Go to Object Mode, and say so if an edit has changed the stripes that are shown."""
        leave_edit_mode(context)
        if warning := staleness.edit_warning(context.object):
            self.caution(warning)

    def snapshot(self, context: Context, stripes_only: bool = False) -> Snapshot:
        self.leave_editing(context)
        obj = context.object
        if offload.once("due", lambda: self._is_due(obj, stripes_only)):
            self.prepare(obj)
        reading = Reading(obj)
        return Snapshot.of(obj, job_of(obj, stripes_only, reading), weights=reading.weights)

    def _is_due(self, obj: Object, stripes_only: bool) -> bool:
        solidify_modifier.follow(obj)
        if due := fit_check.is_due(obj):
            job_of(obj, stripes_only)  # a wrong setting shows before the mesh is touched
        return due

    def prepare(self, obj: Object) -> bool:
        before = offload.once("vertices", lambda: len(obj.data.vertices))
        if changed := prepare.prepare_mesh(obj, self.caution):
            offload.once("prepared", lambda: self.prepared(obj, before))
            offload.breathe("after preparing")
        return changed

    def prepared(self, obj: Object, before: int) -> None:
        self.changed = True
        counts = f"from {before:,} to {len(obj.data.vertices):,} vertices"
        done = "Found the middle of the solid's wall," if obj.diffstripes.from_solid else "Remeshed"
        self.report({"INFO"}, f"{done} {counts}. The original is kept")
