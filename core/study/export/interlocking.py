"""Where a design can be interlocked, and what that changes."""

from ...errors import InputError
from ...fabrication.interlock.linking import Interlock
from ...fabrication.solids import Wall
from ...job.kinds.constructions import Construction

_SPARSE = 0.5  # of the interfaces' length


def check_interlock(built: Construction) -> None:
    if not built.has_bands:
        raise InputError(
            "interlock: this wall is of one material, with nothing to join. Leave it out."
        )
    if not built.side_by_side:
        raise InputError(
            f'interlock: it joins bands that lie side by side, and "{built.name}" lays the '
            "stripes on the sheet. Leave it out, or sink them in with an overlap."
        )


def interlock_remarks(
    lock: Interlock, wall: Wall, plain: dict[str, float], locked: dict[str, float]
) -> tuple[list[str], str]:
    """The warnings and a note, from the volumes without the interlock and with it."""
    before, after = (each["stiff"] / sum(each.values()) for each in (plain, locked))
    bridged = lock.share * lock.length * lock.reach / ((1 - before) * wall.mesh.areas.sum())
    note = (
        f"The interlock covers {lock.share:.0%} of the joints, in {lock.courses} courses and "
        f"{1000 * lock.reach:.3g} mm to either side. The stiff share is {after:.1%} with it, and "
        f"{before:.1%} without. Its fingers bridge {bridged:.0%} of the soft bands' area, which "
        "is not simulated: the part is stiffer across its stripes."
    )
    sparse = (
        f"{1 - lock.share:.0%} of the joints have no room for an interlock, and hold by their "
        "bond alone. Widen the bands, or use a finer nozzle."
    )
    return [sparse] if lock.share < _SPARSE else [], note
