"""Will it hold? In words that name neither the job's keys nor Blender's controls."""

from collections.abc import Iterator

import numpy as np

from ...amounts import amount, rounded
from ...job.kinds.base import WHOLE_PART
from ...job.materials import USUAL_LAYER_SHARE
from ...surface.places import place_text
from .failure import MODES, Failure, strengths, wanted_factor
from .layers import layer_strengths

THIN_MARGIN = 2.0  # prints of one material differ by about so much in strength
FAR = 1000.0  # beyond this factor, its digits mean nothing


def verdict(failure: Failure) -> Iterator[str]:
    """A headline, what fails first, and what is unknown."""
    yield _headline(failure)
    if failure.mode:
        yield _first_to_fail(failure)
    if failure.factor < (wanted := wanted_factor(failure.job)):
        yield f"That is below the safety factor of {wanted:g} that was asked for."
    job = failure.job
    if job.lightens and not any(each.kind in ("safety", "travel") for each in job.constraints):
        yield f"No limit was given, so it is lightened to a safety factor of {wanted:g}."
    if failure.result.load_fraction[failure.case] < 1:
        return
    yield from _layers(failure)
    yield from _travels(failure)
    stresses = failure.result.nominal_stress[failure.case].max(axis=1)
    for mode, factor, stress in zip(MODES[:3], failure.factors, stresses, strict=False):
        if np.isnan(factor):
            name, borne = _name(failure, mode), amount(stress, "Pa", 2)
            yield f"The strength of {name} is unknown. It has to bear {borne}."


def _layers(failure: Failure) -> Iterator[str]:
    """What the worst direction would cost, and what is assumed of the layers."""
    shell, factor, role = failure.job.shell, failure.layers.min(), failure.layered_material
    assert shell is not None
    if not shell.up:
        # A prestretched sheet is printed lying flat.
        if failure.acting.released or not failure.worst_up_factor < min(failure.factor, FAR):
            return
        vertex = failure.result.layer_stress[failure.case, MODES.index(role)].argmax()
        yield (
            f"Printed in the worst direction, it {'breaks, with' if factor < 1 else 'has'} a "
            f"safety factor of {_figure(factor)}: its layers part "
            f"{place_text(failure.result.vertices[[vertex]])}. "
            "The print check proposes how to lay it on the bed."
        )
    if shell.material(role).layer_strength is None and factor < min(2 * failure.factor, FAR):
        yield (
            f"The strength of {_name(failure, role)} across its layers is unknown, so "
            f"{USUAL_LAYER_SHARE:.0%} of its strength is assumed."
        )


def _figure(factor: float) -> str:
    """The factor as text. It gets one more digit where rounding would contradict the headline."""
    return rounded(factor, 3 if rounded(factor) in ("1", rounded(THIN_MARGIN)) else 2)


def _travels(failure: Failure) -> Iterator[str]:
    reached = failure.result.travel[failure.case] if failure.job.travels else ()
    for limit, far in zip(failure.job.travels, reached, strict=True):
        if not np.isnan(far):
            who = "It" if limit.region == WHOLE_PART else f'"{limit.region}"'
            where = "within" if far <= limit.most else "which is beyond"
            yield f"{who} moves {amount(far, 'm')}, {where} the {amount(limit.most, 'm')} allowed."


def _headline(failure: Failure) -> str:
    factor = failure.safety_factor
    if np.isnan(factor):
        return "Not known whether it holds."
    if factor == np.inf:
        return "Holds: nothing is stressed."
    figure = f"safety factor {_figure(factor) if factor < FAR else f'over {FAR:,.0f}'}"
    if factor < 1:
        what = {"buckling": "Buckles", "collapse": "Collapses"}.get(failure.mode, "Breaks")
        return f"{what}: {figure}."
    holds = "Holds narrowly" if factor < THIN_MARGIN else "Holds"
    unknown = zip(("the bond does", "it does not buckle"), failure.factors[2:], strict=True)
    unless = " and ".join(words for words, each in unknown if np.isnan(each))
    return f"{holds}{unless and f', if {unless}'}: {figure}."


def _first_to_fail(failure: Failure) -> str:
    result, mode = failure.result, failure.mode
    load = f"at about {_load(failure)}" if failure.factor < FAR else "far beyond this load"
    place = place_text(result.vertices[[failure.vertex]])
    first = "" if failure.unknown_materials else " first"
    if mode == "collapse":
        return f"It collapses {load}."
    if mode == "buckling":
        return f"It buckles{first}, {load}, most of all {place}."
    if mode == "layers":
        index = MODES.index(role := failure.layered_material)
        stress = amount(result.layer_stress[failure.case, index, failure.vertex], "Pa", 2)
        return (
            f"The printed layers of {_name(failure, role)} come apart{first}, {load}. They are "
            f"pulled or sheared with {stress} {place}, and hold together up to "
            f"{amount(layer_strengths(failure.job)[index], 'Pa')}."
        )
    index, name = MODES.index(mode), _name(failure, mode)
    stress = amount(result.nominal_stress[failure.case, index, failure.vertex], "Pa", 2)
    return (
        f"{name[0].upper()}{name[1:]} fails{first}, {load}. It carries {stress} {place}, "
        f"and its strength is {amount(strengths(failure.job)[index], 'Pa')}."
    )


def _name(failure: Failure, mode: str) -> str:
    if mode == "bond":
        return "the bond"
    shell = failure.job.shell
    assert shell is not None
    name = " ".join(shell.material(mode).name.split())
    kind = "the material" if shell.one_material else f"the {mode} material"
    if shell.ribbed:
        kind = "a rib" if mode == "stiff" else "the skin"
    return kind + (f" ({name})" if name not in ("", "custom") else "")


def _load(failure: Failure) -> str:
    """In the load's own unit, where there is only one."""
    factor, acting = failure.factor, [*failure.acting.pushes, *failure.acting.movers]
    if len(acting) == 1:
        return acting[0].words(factor)
    return f"{rounded(factor)} times {'the load' if failure.acting.pushes else 'the movement'}"
