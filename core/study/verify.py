"""Checking a simulation's answer on a finer mesh."""

from dataclasses import replace

import numpy as np

from ..errors import InputError
from ..job.job import Job
from ..numerics.arrays import Floats, norm
from ..shell.solve.equilibrium import Equilibrium
from ..shell.solve.self_check import doubts_about
from ..surface.limits import check_unknowns
from ..surface.places import place_text
from .bending_struts import TOO_STIFF
from .build.goals import goal_values
from .laminate.bands import longest_edge, with_bands
from .laminate.patches import Patched
from .misprints import with_misprints
from .model import Model, studying
from .other_shapes import other_shape_warnings
from .part.prepare import prepare_part
from .result import Result
from .result_to_job import design_job
from .simulate import simulate_pattern
from .sizing.comparison import beside_plain
from .verdict.form import form_warnings
from .verdict.safety import judged

MOST_RESOLVED = 18_000  # squares of the longest edge, each of two to four vertices
TRUSTED_CHANGE = 0.05
TRUSTED_STRESS_CHANGE = 0.1  # stress settles more slowly than what it is the slope of


def verify(job: Job) -> Result:
    """Simulate, then again with every edge halved, or a laminate's stripes resolved.

    Gives the finer result, and how far it moved.
    """
    with studying(job):
        return _verified(job)


def _verified(job: Job) -> Result:
    model = Model(job)
    mesh = model.part.mesh
    if model.resolved:  # before any solve, for the finer mesh
        check_unknowns(len(mesh.vertices) + len(mesh.edges), mesh.parts.max() + 1)
    coarse, coarse_ends = simulate_pattern(model, model.pattern)
    coarse = beside_plain(model, coarse, coarse_ends)
    fine_model = _finer(model, coarse, coarse_ends)
    fine_model.part.check_solvable()
    fine, fine_ends = simulate_pattern(fine_model, fine_model.pattern)

    moved = norm(fine.displacement[:, : len(coarse.vertices)] - coarse.displacement).max(axis=1)
    change = moved / np.maximum(norm(fine.displacement).max(axis=1), 1e-300)
    energy_change = np.abs(fine.energy - coarse.energy) / np.maximum(fine.energy, 1e-300)
    warnings = list(coarse.warnings if model.resolved else model.part.warnings)
    warnings = [each for each in warnings if not each.startswith(TOO_STIFF)]
    warnings += [each for each in fine.warnings if each.startswith(TOO_STIFF)]
    warnings += other_shape_warnings(model, coarse_ends) + form_warnings(model.job, fine)
    # The result is the finer mesh's, and so must carry what fails on that mesh alone.
    warnings += dict.fromkeys(
        doubt
        for before, after in zip(coarse_ends, fine_ends, strict=True)
        if not doubts_about(before)
        for doubt in doubts_about(after)
    )
    if isinstance(fine_model, Patched):
        warnings.append(_patches_note(fine_model, fine.energy / coarse.energy - 1))
    elif max(change.max(), energy_change.max()) > TRUSTED_CHANGE:
        finer = "On a mesh twice as fine" if model.resolved else "With each band simulated"
        remedy = "Refine the mesh before you trust the result."
        remedy = remedy if model.resolved else "Trust these figures, and not the laminate's."
        warnings.append(
            f"{finer} the movement changed by {change.max():.0%} and the stored energy "
            f"by {energy_change.max():.0%}. {remedy}"
        )
    stress_change = _stress_change(coarse, fine)
    warnings += _stress_warnings(coarse, fine, stress_change) if model.resolved else ()
    goals, targets = np.zeros((0, 2)), coarse.target_modulus
    if job.goal_terms:
        goals = np.transpose(
            [goal_values(model, coarse_ends, targets), goal_values(fine_model, fine_ends, targets)]
        )
    result = replace(
        judged(job, fine_model.part, fine, coarse if model.resolved else None),
        displacement_change=change,
        energy_change=energy_change,
        stress_change=stress_change.max(axis=1),
        verified_goals=goals,
        warnings=tuple(warnings),
        coarse_model=model.name,
        plain_walls=coarse.plain_walls,
        plain_wins=coarse.plain_wins,
        comparison=coarse.comparison,
        target_modulus=targets,
    )
    # Released stripes would each have to be followed from flat again, where a laminate is quick.
    released = not model.resolved and any(end.system.stretches for end in fine_ends)
    resolves = fine_model.resolved and not released
    printed = (fine_model, fine_ends) if resolves else (model, coarse_ends)
    return replace(with_misprints(result, *printed), seconds=model.seconds)


def _finer(model: Model, coarse: Result, ends: list[Equilibrium]) -> Model:
    if model.resolved:  # the very same interface: only the elements change
        job = design_job(model.job, coarse, model.part).modelled_as("stripes")
        job = replace(job, stripes=replace(job.stripes, nozzle=None))
        finer = Model(job, part=prepare_part(job, 1).measured_again(model.part))
        level_set = finer.part.carry(coarse.level_set, "level_set")
        finer.pattern = replace(finer.pattern, level_set=level_set)
        return finer
    if model.part.mesh.areas.sum() / longest_edge(model) ** 2 <= MOST_RESOLVED:
        return with_bands(model)
    if model.plan.ribs:
        raise InputError(
            f"stripes.spacing: about {model.part.across:.0f} ribs cross the part, which are too "
            "many to simulate one by one. Verify a piece of the part, or widen the spacing."
        )
    return Patched(model, ends)


def _patches_note(model: Patched, change: Floats) -> str:
    largest = change[np.abs(change).argmax()]
    return (
        f"The part is too large to simulate every band, so only its most loaded patches were: "
        f"{len(model.centres)} of {2000 * model.radius:.3g} mm across, "
        f"{place_text(model.centres)}. They hold {model.energy_share:.0%} of the energy, and "
        f"changed the whole part's by {largest:+.1%}. The other figures are the laminate's."
    )


def _stress_change(coarse: Result, fine: Result) -> Floats:
    """(cases, 2): of each material's peak. Round-off in one that carries nothing does not count."""
    before, after = coarse.stress.max(axis=2), fine.stress.max(axis=2)
    floor = np.maximum(1e-6 * after.max(axis=1, keepdims=True), 1e-100)
    strained = fine.strain.max(axis=2) > 1e-11
    return strained * np.abs(after - before) / np.maximum(before, floor)


def _stress_warnings(coarse: Result, fine: Result, change: Floats) -> list[str]:
    findings, rises = [], False
    for material, name in enumerate(("soft", "stiff")):
        case = change[:, material].argmax()
        if change[case, material] <= TRUSTED_STRESS_CHANGE:
            continue
        before, after = (each.stress[case, material].max() for each in (coarse, fine))
        higher = fine if after > before else coarse
        place = place_text(higher.vertices[[higher.stress[case, material].argmax()]])
        label = f' in the case "{fine.cases[case]}"' if fine.cases[case] else ""
        rises |= after > before
        findings.append(
            f"the {name} material's{label} {'rose' if after > before else 'fell'} from "
            f"{before / 1e6:.3g} to {after / 1e6:.3g} MPa, {place}"
        )
    if not findings:
        return []
    meaning = (
        "A crack would start there, and the true stress may be higher still. At a sharp corner, "
        "at a pin's edge, under a load on a point, or where a stripe meets a rim or a pin, it "
        "rises with every finer mesh: round the corner, spread the pin or the load, or move the "
        "stripe, and leave a wide margin. Anywhere else, refine the mesh until it settles."
        if rises
        else "Refine the mesh before you compare it with the material's strength."
    )
    return [
        "The largest stress has not settled. On a mesh twice as fine, "
        f"{'; '.join(findings)}. {meaning}"
    ]
