"""Why a safety factor may be off, and to which side."""

from collections.abc import Iterator

import numpy as np

from ...amounts import amount, material_name, rounded
from ...numerics.arrays import norm, scatter
from ...surface.mesh import Mesh
from ...surface.places import place_text
from ..part.part import Part
from ..result import Result
from .failure import MODES, Failure, strength_used

NEAR = 2.0  # edges, within which a stress is that of the feature beside it
SETTLED = 0.1
NONLINEAR = 0.05
FAR_MOVED = 0.25  # of the part's size
LARGE_STRAIN = 0.5
INNER_CORNER = np.radians(225)
SHARP_FOLD = 1.15  # the length of a mitre, where faces meet at 60°
IN_A_FOLD = 2.0  # times the wall's stress: a curved beam's, with an inner radius of a fifth of it
TIPPING = 2.0  # the most by which ribs were too stable, against solid elements
AMPLE = 10.0  # a factor that no printer's faults use up


def caveats(failure: Failure, part: Part, coarser: Result | None) -> Iterator[str]:
    yield from _of_the_fits(failure)
    if failure.mode in (*MODES[:3], "layers"):
        yield from _of_the_peak(failure, part, coarser)
        yield from _of_folds(failure, part.mesh)
        yield from _of_the_material(failure)
    if failure.mode in (*MODES, "layers"):
        yield from _of_the_load(failure, part.mesh)
    yield from _of_buckling(failure, part.mesh)


def _of_the_fits(failure: Failure) -> Iterator[str]:
    assert failure.job.shell is not None
    for role, strain in zip(MODES, failure.result.strain[failure.case], strict=False):
        material = failure.job.shell.materials.get(role)
        if material and material.fitted_strain and strain.max() > material.fitted_strain:
            name = material_name(material.name, role)
            yield (
                f"{name[0].upper()}{name[1:]} stretches by {amount(strain.max(), 'share', 2)}, "
                f"but its constants follow its test only up to "
                f"{amount(material.fitted_strain, 'share')}."
            )


def _of_the_peak(failure: Failure, part: Part, coarser: Result | None) -> Iterator[str]:
    if failure.result.model == "laminate":
        yield (
            "A laminate leaves out the peaks at notches, and where stripes fork or meet a pin or a "
            "rim. They can be over twice as high: verify it."
        )
    elif coarser is not None:
        if failure.mode == "layers":
            before = coarser.layer_factors[failure.case].min()
        else:
            before = coarser.safety_factors[failure.case, MODES.index(failure.mode)]
        if failure.factor < (1 - SETTLED) * before:
            yield (
                f"The factor has not settled: it was {rounded(before)} on the coarser mesh, and "
                "may fall further. Leave a wide margin."
            )
    elif failure.result.settled:
        if feature := _sharp_feature(failure, part):
            yield f"The peak lies {feature}. Round or widen that place for more strength."
    elif feature := _sharp_feature(failure, part):
        yield (
            f"The peak lies {feature}, where stress can rise with every finer mesh. "
            "The factor may be too high: verify it."
        )
    elif 1 <= failure.factor < AMPLE:
        yield "A coarse mesh misses the peaks at holes and in narrow stripes: verify it."


def _of_folds(failure: Failure, mesh: Mesh) -> Iterator[str]:
    used = np.nan_to_num(strength_used(failure.job, failure.result, failure.case)).max(axis=0)
    folded = IN_A_FOLD * used * (norm(mesh.mitres) > SHARP_FOLD)
    if folded.max() > (1 + SETTLED) * used.max():
        place, share = place_text(mesh.vertices[[folded.argmax()]]), used.max() / folded.max()
        yield (
            f"The inside of the sharp fold {place} can crack at {share:.0%} of that load. Round "
            "the fold, or leave that margin."
        )


def _sharp_feature(failure: Failure, part: Part) -> str:
    mesh, vertex = part.mesh, failure.vertex
    reach = NEAR * mesh.edge_lengths[(mesh.edges == vertex).any(axis=1)].max()
    near = np.flatnonzero(norm(mesh.vertices - mesh.vertices[vertex]) <= reach)
    solved = part.solved

    def touches(item: object) -> bool:
        points = solved.mesh.vertices[solved.region(getattr(item, "region", "all"))]
        whole = len(points) == len(solved.mesh.vertices)
        return not whole and bool((norm(points - mesh.vertices[vertex]) <= reach).any())

    if any(touches(pin) for pin in failure.acting.pins if pin.holds_region):
        return "at the edge of a pin"
    pointed = (load for load in failure.acting.pushes if load.is_total)
    if any(touches(load) and not any(part.size_of(load.region)) for load in pointed):
        return "under a load on a point"
    rim = np.intersect1d(mesh.boundary, near)
    if (scatter(mesh.triangles, mesh.corner_angles, len(mesh.vertices))[rim] > INNER_CORNER).any():
        return "at a sharp inner corner"
    if failure.result.nominal_stress[failure.case, 2, rim].any():
        return "where a stripe meets the rim"
    return ""


def _of_the_material(failure: Failure) -> Iterator[str]:
    shell = failure.job.shell
    mode = failure.layered_material if failure.mode == "layers" else failure.mode
    assert shell is not None
    if mode == "bond" and shell.built.on_sheet:
        yield "The bond under an overlay is estimated from the sheet beside it, and is rough."
    if mode != "bond" and shell.material(mode).fibre_young:
        yield "One strength stands for the fibres and for what lies between them."
    strain = failure.result.strain[failure.case].max()
    if strain > LARGE_STRAIN and not shell.soft_or_stiff.fitted_strain:
        yield (
            f"It stretches by {amount(strain, 'share', 2)}. A printed material stays longer after "
            "that, and is not as stiff as the simulation takes it to be."
        )
    if 1 <= failure.factor < AMPLE:
        yield (
            "A strength is that of one short pull. A print bears less under a lasting or repeated "
            "load, and its layers hold less if it was printed cold or damp."
        )


def _of_the_load(failure: Failure, mesh: Mesh) -> Iterator[str]:
    result, case, ahead = failure.result, failure.case, max(failure.factor, 1)
    bent = result.nonlinearity[case]
    moved = norm(result.displacement[case]).max() / mesh.size
    if failure.acting.touches:
        yield (
            "With contact, stress is not in proportion to the load, so the load at which it fails "
            "is a guess. Simulate that load."
        )
    elif failure.acting.released:
        yield (
            "Stress is not in proportion to a prestretch, so the one at which it fails is a "
            "guess. The factor is that of the part once it is let go."
        )
    elif abs(bent) * ahead > NONLINEAR or moved * ahead > FAR_MOVED:
        way = "stiffens" if bent > 0 else "softens"
        why = f"The part {way} under load" if abs(bent) > NONLINEAR else "Its shape changes first"
        yield f"{why}, so it may fail well before or after the load given. Simulate that load."
    if failure.acting.movers and failure.mode != "buckling":
        yield (
            "Under a given movement, a spool that is stiffer than the simulated one is stressed "
            "more, and fails sooner."
        )


def _of_buckling(failure: Failure, mesh: Mesh) -> Iterator[str]:
    factor = failure.factors[3]
    if np.isnan(factor) and not failure.job.tile:
        touches = failure.acting.touches
        if touches or failure.acting.pushes or not failure.acting.released:
            yield f"Buckling is not checked{' where the part touches something' * touches}."
        return
    ribbed = failure.job.shell is not None and failure.job.shell.ribbed
    if ribbed and factor < TIPPING * failure.factor and factor < AMPLE:
        yield (
            f"A high rib that is pressed can tip over at {1 / TIPPING:.0%} of the buckling load "
            "that is simulated. Leave that margin."
        )
    if any(pin.repeats_along or pin.may_mirror for pin in failure.acting.pins):
        yield "If this is a half or a tile of a larger part, the whole may buckle sooner."
    if factor < AMPLE * failure.factor / 2 and factor < AMPLE and _is_curved(failure, mesh):
        yield (
            f"The buckling factor of {rounded(factor)} is that of a perfect shape. A curved wall "
            "with a slight dent can buckle at a fraction of it."
        )


def _is_curved(failure: Failure, mesh: Mesh) -> bool:
    flat = np.abs(mesh.face_normals @ mesh.face_normals[mesh.areas.argmax()]).min() > 0.99
    return not flat or len(failure.result.offset) > 0
