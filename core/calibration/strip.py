"""The test strip, and the modulus that its sag under a weight tells.

It is an elastica, clamped level and bent by the weight and by its own:

    E I θ′ = the moment of all that hangs beyond
"""

import numpy as np

from ..amounts import GRAVITY
from ..errors import InputError
from ..job.materials import Material
from ..numerics.arrays import Floats
from ..surface.mesh import Mesh
from .fitted import Fit, assumed, headline, material_of
from .measurement import Measurement

LENGTH, WIDTH, THICKNESS = 0.13, 0.012, 0.002
HOLE, BEYOND = 0.003, 0.005  # its diameter, and the strip's length beyond its middle
# The jaws let the root turn, but keep it from curling across. As lengths, fitted to solid models.
ROOT_TURN, ROOT_CURL = 0.22, 0.34  # of the thickness; of ν² times the width
MOST_SAG = 0.5  # of the length
RULER, CALIPERS = 5e-4, 5e-5
_PIECES = 100


def strip_solid() -> Mesh:
    """Lying flat, with the hole at the origin."""
    corners = np.array([[BEYOND, WIDTH / 2], [BEYOND - LENGTH, WIDTH / 2]])
    corners = np.vstack([corners, corners[::-1] * [1, -1]])
    steps = np.arange(6)[:, None, None] / 6
    rim = (corners + steps * (np.roll(corners, -1, 0) - corners)).swapaxes(0, 1).reshape(-1, 2)
    rim[1:6, 0] = rim[17:12:-1, 0] = WIDTH / 2 * np.array([0.5, 0.2, -0.2, -0.7, -1.5])
    hole = HOLE / 2 * rim / np.linalg.norm(rim, axis=1, keepdims=True)
    loops = [(rim, 0.0), (rim, THICKNESS), (hole, THICKNESS), (hole, 0.0)]
    count = len(rim)
    loop, place = np.divmod(np.arange(4 * count), count)
    a, b, c, d = (
        (loop + up) % 4 * count + (place + on) % count
        for up, on in ((0, 0), (0, 1), (1, 1), (1, 0))
    )
    vertices = np.vstack([np.column_stack([xy, np.full(count, z)]) for xy, z in loops])
    return Mesh(vertices, np.hstack([[a, b, c], [a, c, d]]).T)


def fit_sag(given: Measurement) -> Fit:
    assert given.sag and given.length and given.weight
    sag, length, force = given.sag, given.length, GRAVITY * given.weight
    width, thickness = given.width or WIDTH, given.thickness or THICKNESS
    if length < max(10 * thickness, 2 * width):
        raise InputError(
            "length: so short a strip does not bend as a beam. Let ten times its thickness, and "
            "twice its width, stand free."
        )
    if sag > MOST_SAG * length:
        raise InputError("sag: this is over half the free length. Hang a lighter weight.")
    inertia = width * thickness**3 / 12
    source = (
        f"a strip of {1e3 * length:g} × {1e3 * width:g} × {1e3 * thickness:g} mm, which sagged by "
        f"{1e3 * sag:g} mm under {1e3 * given.weight:g} g"
    )
    young = force * length**3 / (3 * inertia * sag)
    like = material_of(given, young, "", "")
    given_like = Measurement(name=given.name, poisson=like.poisson, density=like.density)
    for _ in range(200):
        before, after = (_sunk(like, young, length, width, thickness, f) for f in (0, force))
        if before > MOST_SAG * length / 2:
            raise InputError(
                "length: so soft a strip hangs down under its own weight. Let less of it stand "
                "free, or make it thicker."
            )
        young *= (after - before) / sag
        if abs(after - before - sag) < 1e-7 * sag:
            break
    material = material_of(given_like, young, "measured", source)
    doubt = np.hypot(RULER / sag, 3 * CALIPERS / thickness)
    notes = headline(material), f"Good to about {doubt:.0%}, with a ruler and calipers."
    unknown = "A sag tells no strength. Give the material one, to get a safety factor."
    warnings = []
    if sag < 10 * RULER:
        warnings.append("So small a sag is hard to read. Hang a heavier weight.")
    if not given.thickness:
        warnings.append(
            f"The strip is taken to be {1e3 * THICKNESS:g} mm thick. Measure it: a tenth of a "
            "millimetre changes the modulus by 15%."
        )
    return Fit(material, (*notes, unknown, *assumed(given, material)), tuple(warnings))


def _sunk(
    like: Material, young: float, length: float, width: float, thickness: float, force: float
) -> float:
    """How far below the clamp the hole is."""
    free = length + ROOT_TURN * thickness - ROOT_CURL * like.poisson**2 * width
    piece, area = free / _PIECES, width * thickness
    beyond = free + BEYOND - piece * (np.arange(_PIECES) + 0.5)
    hanging = force + GRAVITY * like.density * area * beyond
    overhang = GRAVITY * like.density * area * BEYOND**2 / 2
    # The slope of each piece, under a unit moment on each.
    bending = piece * (np.minimum.outer(*[np.arange(_PIECES)] * 2) + 0.5)
    bending /= young * width * thickness**3 / 12
    slopes: Floats = np.zeros(_PIECES)
    for _ in range(30):
        levers = piece * hanging
        levers[-1] += overhang
        miss = slopes - bending @ (levers * np.cos(slopes))
        step = np.linalg.solve(np.eye(_PIECES) + bending * (levers * np.sin(slopes)), miss)
        slopes = np.clip(slopes - step, 0, np.pi / 2)
        if np.abs(step).max() < 1e-10:
            break
    return float(piece * np.sin(slopes).sum())
