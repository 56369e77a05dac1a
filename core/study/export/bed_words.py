"""How a part lies on the bed, in words that name neither the job's keys nor Blender's controls."""

import numpy as np

from ...amounts import amount, rounded
from ...fabrication.bed.stance import Stance
from ...numerics.arrays import Floats
from ...surface.places import size_text
from ..verdict.safety_words import FAR

AS_MODELLED = (
    "The part lies as it was modelled, which may put its weak layers across the stress. "
    "The print check proposes how to lay it on the bed."
)


def way_text(up: Floats) -> str:
    axis = int(np.abs(up).argmax())
    if abs(up[axis]) > 1 - 1e-6:
        return f"{'+' if up[axis] > 0 else '-'}{'XYZ'[axis]}"
    return f"the direction ({', '.join(f'{each + 0.0:g}' for each in up.round(2))})"


def stance_notes(stance: Stance) -> list[str]:
    foot = size_text(stance.standing_area, 0) if stance.standing_area > 1e-6 else "under 1 mm²"
    stands = f"It stands on {foot} and is {amount(stance.height, 'm')} high"
    stands += ", so add a brim in the slicer." if stance.footing < 1 else "."
    if not stance.unsupported.any():
        return [stands, "It needs no support."]
    area = size_text(max(stance.support_area, 1e-6), 0)
    return [stands, f"About {area} need support, so turn supports on in the slicer."]


def layer_notes(factor: float, worst: float, wanted: float) -> list[str]:
    """`worst` is the least among the ways in which it can lie."""
    if worst >= FAR:
        return ["Its layers do not limit its strength, however it lies."]
    figure = rounded(factor, 3) if factor < FAR else f"over {FAR:,.0f}"
    other = f", against about {rounded(worst)} or less if it lay the worst way" * bool(
        worst < 0.9 * factor
    )
    notes = [f"Its layers have a safety factor of {figure} that way{other}."]
    if factor < max(wanted, 1):
        harm = "The layers come apart" if factor < 1 else f"That is below the {wanted:g} asked for"
        notes.append(f"{harm}. Set this direction and optimise again, or thicken the wall.")
    return notes


def beside_given(given: Stance, factor: float) -> str:
    has = f"has about {rounded(factor)} or less, and " if factor < FAR else ""
    support = f"{size_text(given.support_area, 0)} of" if given.support_area > 1e-6 else "no"
    return f"As it is set now, with {way_text(given.up)} up, it {has}needs {support} support."
