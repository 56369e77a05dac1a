"""The laminate's smooth stand-in for each material's largest stress: see `stress.smooth_peaks`.

On either face of a band, σ² is a quadratic form of the sheet's strain, with the symmetry of the
moduli. So it turns with the stripes as they do, and means something where they prefer no direction.
"""

import numpy as np

from ...numerics.arrays import Floats
from ..solve.equilibrium import Equilibrium
from ..stress.smooth_peaks import Peak, power_mean
from .law import turned
from .parting import squared_parting
from .period import SAMPLES, Period
from .sheets import DeformedSheets
from .table import ACROSS, ALONG, SHEAR
from .wall import LaminateBody

_STEP = 1e-30


def laminate_peak(equilibrium: Equilibrium, stiff: bool, weakness: float = 0.0) -> Peak:
    body, deformed = equilibrium.body, equilibrium.deformed
    assert isinstance(body, LaminateBody) and isinstance(deformed, DeformedSheets)
    table, measures, areas = body.laminate.table, deformed.stressed.measures, body.prisms.areas
    curve = table.stress_curve(_of_period, stiff)
    forms, by_share = (
        np.einsum("ft,ftskab->skfab", table.blend, curve(body.share, n)) for n in (0, 1)
    )

    def times(forms: Floats, w: Floats) -> Floats:
        """(2 faces of the band, 6, faces)."""
        return np.array([np.einsum("fab,bf->af", turned(each, w), measures) for each in forms])

    halves = times(forms, body.w)
    squared, weights = (halves * measures).sum(axis=1), np.ones((2, 1))
    if weakness:
        parting, parting_slopes = squared_parting(body, measures, stiff)
        squared = np.concatenate([squared, weakness**2 * parting])
        weights = np.concatenate([weights, np.full((len(parting), 1), 1 / SAMPLES)])
    value, largest, slopes, _ = power_mean(squared, weights * areas, 2 * areas.sum())
    slopes, by_parting = slopes[:2], weakness**2 * slopes[2:]
    moved = (times(forms, body.w + 1j * _STEP * axis[:, None]).imag / _STEP for axis in np.eye(2))
    by_design = np.einsum("ksaf,af,sf->fk", [*moved, times(by_share, body.w)], measures, slopes)
    by_measures = 2 * np.einsum("saf,sf->af", halves, slopes)
    if weakness:
        further = (parting_slopes * by_parting).sum(axis=1)
        by_measures, by_design = by_measures + further[:6], by_design + further[6:].T
    return Peak(value, largest, body.scatter(deformed.pull_back(by_measures)), by_design)


def _of_period(period: Period, stiff: bool) -> Floats:
    """(2 faces, 4, 2, 2), as `Table.moduli` has them."""
    if not (found := period.samples(stiff)):
        return np.zeros((2, 4, 2, 2))
    stress = found[1].reshape(6, 3, 3, 3, SAMPLES)[:, :, :, ::2]
    deviator = stress - np.einsum("ij,akksp->aijsp", np.eye(3) / 3, stress)
    form = 1.5 / SAMPLES * np.einsum("aijsp,bijsp->sab", deviator, deviator)
    pairs = (ALONG, ALONG), (ALONG, ACROSS), (ACROSS, ACROSS), (SHEAR, SHEAR)
    return np.stack([form[:, rows][:, :, columns] for rows, columns in pairs], axis=1)
