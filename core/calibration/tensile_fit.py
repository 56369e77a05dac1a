"""The constants that follow a tensile test, and the strain up to which they do.

Young's modulus is that of the best line through the start of the curve, for a rubber that keeps its
volume: stress = E (λ − λ⁻²) / 3. Yeoh's terms then carry the solver's own law as far as they can.
"""

from dataclasses import replace

import numpy as np

from ..amounts import significant
from ..errors import InputError
from ..job.materials import Material, least_third_term
from ..numerics.arrays import Floats
from ..shell.element.material import Solid, stiffened
from .columns import FEWEST_ROWS
from .fitted import RUBBER, Fit, assumed, headline, material_of
from .measurement import Measurement
from .tensile_file import Curve, read_curve

START = 0.5  # the most strain that bears on the modulus
SOFTENING = 0.02  # of the modulus, at which the start ends sooner
TOLERANCE = 0.1  # of the stress, and at least of that at the start's end
MAIN_PULL = 0.8  # of the largest stress or strain; specimens of one material differ by less
RUBBER_SLACK = 0.06  # a strain; less cannot be told from the way in which a rubber stiffens


def fit_tensile(given: Measurement) -> Fit:
    assert given.file is not None
    curve = read_curve(given)
    strain, stress = _main_pull(curve)
    strain, stress = _without_slack(strain, stress, curve)
    young, start = _modulus(strain, stress)
    if not 1e2 < young < 2e12:
        raise InputError(
            f"{given.file.name} gives a modulus of {young / 1e6:.3g} MPa, which no solid has. "
            f"Check its units and sizes. {' '.join(curve.notes)}"
        )
    material = material_of(given, young, given.file.stem, f"the tensile test {given.file.name}")
    material = _followed(material, strain, stress, start)
    material = replace(
        material,
        strength=significant(stress.max()),
        strength_source=f"the largest stress in {given.file.name}",
    )
    notes = [f"{headline(material)[:-1]}, from the strain up to {_percent(strain[start])}."]
    if material.fitted_strain:
        law = "With Yeoh's terms, it" if material.yeoh else "It"
        notes.append(
            f"{law} follows the test within {TOLERANCE:.0%} up to a strain of "
            f"{_percent(material.fitted_strain)}."
        )
    else:
        curve.warnings.append("No law follows this curve. Look at the plot, and check the columns.")
    notes.append(
        f"The strength is the largest stress, {stress.max() / 1e6:.3g} MPa at "
        f"{_percent(strain[-1])}. If the specimen did not break, it is stronger."
    )
    if curve.by_travel:
        curve.notes.append(
            "A travel includes the give of the machine and of the specimen's ends, "
            "so the modulus comes out low."
        )
    notes += [*curve.notes, *assumed(given, material)]
    fitted = pulled(material, strain)
    return Fit(material, tuple(notes), tuple(curve.warnings), strain, stress, fitted)


def pulled(material: Material, strain: Floats) -> Floats:
    """The force over the area at rest that the solver's law gives a bar."""
    stress, energy = _neo_hookean(material, strain)
    return stress * stiffened(np.array(material.yeoh or (0, 0)), energy)[1]


def _neo_hookean(material: Material, strain: Floats) -> tuple[Floats, Floats]:
    """The stress, and twice the energy over μ."""
    poisson, along = material.poisson, np.log1p(strain)
    bulk, across = 2 * poisson / (1 - 2 * poisson), -poisson * along
    for _ in range(8):  # Newton's method, for free sides
        across -= (np.expm1(2 * across) + bulk * (along + 2 * across)) / (
            2 * np.exp(2 * across) + 2 * bulk
        )
    volume, shear = along + 2 * across, Solid(material.young, poisson).shear
    energy = np.expm1(2 * along) + 2 * np.expm1(2 * across) - 2 * volume + bulk * volume**2
    return shear * (np.exp(2 * along) - np.exp(2 * across)) / (1 + strain), energy


def _percent(strain: float) -> str:
    return f"{float(f'{100 * strain:.3g}'):g}%"


def _main_pull(curve: Curve) -> tuple[Floats, Floats]:
    """From the start to the largest stress, with the strain rising."""
    strain, stress = curve.strain, curve.stress
    stress = stress * np.sign(stress[np.abs(stress).argmax()])
    relaxed = np.abs(stress).argmin()
    # Some machines count downwards, and a sheet may be sorted so.
    if (falls := np.diff(strain) <= 0).all() and strain[-1] >= 0 and relaxed > len(strain) / 2:
        strain, stress = strain[::-1], stress[::-1]
    elif strain[stress.argmax()] < strain[0] and (falls.mean() > 0.5):
        strain = -strain
        curve.warnings.append("The strain falls, and is taken as a pull. A crush would not fit.")
    rows = _main_rows(strain, stress, curve)
    strain, stress = strain[rows], stress[rows]
    strain, stress = strain[: stress.argmax() + 1], stress[: stress.argmax() + 1]
    rising = strain >= np.maximum.accumulate(strain)
    if len(np.unique(strain[rising])) < FEWEST_ROWS or rising.mean() < 0.1 or stress[-1] <= 0:
        raise InputError(
            f"The stress does not rise with the strain over {FEWEST_ROWS} rows or more. Check "
            f"the columns, and that the rows are in the test's order. {curve.notes[0]}"
        )
    return strain[rising], stress[rising]


def _main_rows(strain: Floats, stress: Floats, curve: Curve) -> slice:
    """Those of the first pull to near the largest stress or strain. Earlier ones are preloads."""
    begin = 0
    while True:
        end = begin + _pull_length(strain[begin:])
        strong = stress[begin:end].max() >= MAIN_PULL * stress.max()
        if strong or end == len(strain) or np.ptp(strain[begin:end]) >= MAIN_PULL * np.ptp(strain):
            break
        rise = int(np.argmax(stress[end:] > stress[begin:end].max()))
        # The next pull begins where the strain is last at its lowest.
        begin = end + rise - int(strain[end : end + rise + 1][::-1].argmin())
    if begin:
        curve.warnings.append(
            f"The first {begin:,} rows are a weaker pull, such as a preload, and are left out."
        )
    if stress[end:].max(initial=0) > stress[begin:end].max() / 2:
        curve.warnings.append(
            f"The strain goes back after {end:,} rows, as with a second pull or specimen. "
            "Only the first is used."
        )
    return slice(begin, end)


def _pull_length(strain: Floats) -> int:
    """The rows until the strain has gone halfway back."""
    reached = np.maximum.accumulate(strain) - strain[0]
    back = np.flatnonzero((strain - strain[0] < reached / 2) & (reached > 0.02 * reached[-1]))
    return int(back[0]) if len(back) and back[0] > FEWEST_ROWS else len(strain)


def _line(strain: Floats) -> Floats:
    return (1 + strain - (1 + strain) ** -2.0) / 3


def _without_slack(strain: Floats, stress: Floats, curve: Curve) -> tuple[Floats, Floats]:
    """Strain counts from where the steep part of the curve, drawn back, meets no stress."""
    slack = float(strain[0])
    for _ in range(8):
        top = stress[strain <= max(slack + START, strain[FEWEST_ROWS - 1])].max()
        low, high = (int(np.argmax(stress >= share * top)) for share in (0.15, 0.5))
        steep = slice(low, max(high, low + 2) + 1)
        line = _line(np.maximum(strain[steep] - slack, -START))
        if np.ptp(line) == 0 or (fitted := np.polyfit(line, stress[steep], 1))[0] <= 0:
            break
        # A curve that softens is drawn back to before its first row, which only a preload explains.
        slack = max(slack - fitted[1] / fitted[0], strain[0] - max(stress[0], 0) / fitted[0])
    rubbery = strain[-1] - slack > START and stress[strain <= slack + START].max(initial=0) < 1e6
    if abs(slack) > (RUBBER_SLACK if rubbery else 0.01 * (strain[high] - slack)):
        curve.notes.append(f"The pull begins at a strain of {_percent(slack)}, which is taken off.")
        toe = np.arange(len(strain)) < low * (slack > strain[0])
        strain, stress = strain[~toe] - slack, stress[~toe]
    strain, stress = strain[strain > 0], stress[strain > 0]
    if (strain <= START).sum() < 2:
        raise InputError(
            "The test has too few readings below a strain of 50%. Check the strain's unit and the "
            f"specimen's length. {curve.notes[0]}"
        )
    return strain, stress


def _modulus(strain: Floats, stress: Floats) -> tuple[float, int]:
    """With the last point that bears on it."""
    early = strain <= START * (1 + 1e-4)
    line, stress = _line(strain[early]), stress[early]
    moduli = np.cumsum(line * stress) / np.cumsum(line**2)
    first = max(int(np.argmax(stress >= 0.25 * stress.max())), 1)  # above the noise
    moduli = moduli[first:]
    last = np.flatnonzero(moduli >= moduli.max() - SOFTENING * abs(moduli.max()))[-1]
    return float(moduli[last]), first + int(last)


def _followed(material: Material, strain: Floats, stress: Floats, start: int) -> Material:
    """With the terms that stay within the tolerance for longest."""
    floor, least = stress[start], strain[start]
    # Means over runs of readings, which quieten the noise.
    edges = np.concatenate([np.linspace(0, least, 8), np.geomspace(least, strain[-1], 80)[1:]])
    runs = np.searchsorted(edges, strain * (1 - 1e-9))
    counts = np.bincount(runs)
    ends = strain[np.cumsum(counts)[counts > 0] - 1]
    plain, energy = _neo_hookean(material, strain)
    columns = stress, stress - plain, 2 * energy * plain, 3 * energy**2 * plain
    mean, *rest = (np.bincount(runs, each)[counts > 0] / counts[counts > 0] for each in columns)
    excess, *terms = np.array(rest) / np.maximum(mean, floor)
    within = int(np.argmax(np.append(np.abs(excess), np.inf) > TOLERANCE))
    for count in range(len(ends), within, -1) if material.young < RUBBER else ():
        basis = np.array(terms)[:, :count]
        yeoh = _terms(basis, excess[:count])
        if ends[count - 1] > 0.2 and np.abs(yeoh @ basis - excess[:count]).max() <= TOLERANCE:
            reach = significant(ends[count - 1])
            return replace(material, yeoh=tuple(yeoh.tolist()), fitted_strain=reach)
    return replace(material, fitted_strain=significant(ends[within - 1]) if within else None)


def _terms(basis: Floats, excess: Floats) -> Floats:
    """By least squares, among those that keep the material stable."""
    second, third = np.linalg.lstsq(basis.T, excess, rcond=None)[0]
    if third < least_third_term(second):
        alone = basis[0] @ excess / (basis[0] @ basis[0])
        seconds = np.append(alone, -np.geomspace(1e-4, 10, 600))
        misses = np.transpose([seconds, least_third_term(seconds)]) @ basis - excess
        second, third = seconds[(misses**2).sum(axis=1).argmin()], 0.0
    second = significant(second)
    return np.array([second, significant(max(third, 1.001 * least_third_term(second)))])
