"""A smooth measure of the stress across a laminate's layers: see `stress.layers`.

Each sample of a period has a plane stress that is linear in the sheet's strain. It is split into a
mean p and a deviator s, which turns with the stripes as w does. With u the part of `up` in the
sheet, and u² its doubled direction:

    σₙ = p |u|² + s · u²,    |t|² = (p² + |s|²) |u|² + 2 p s · u²
"""

import numpy as np

from ...numerics.arrays import Floats
from .period import SAMPLES, Period
from .wall import LaminateBody

_STEP = 1e-30


def squared_parting(body: LaminateBody, measures: Floats, stiff: bool) -> tuple[Floats, Floats]:
    """(samples, faces); and its slopes (9, samples, faces) by the six strains, w and the share."""
    table = body.laminate.table
    curve = table.stress_curve(_of_period, stiff)
    gains, by_share = (
        np.einsum("ft,ftksl->kslf", table.blend, curve(body.share, n)) for n in (0, 1)
    )
    x, y = (body.laminate.frames.axes @ body.shell.up).T
    size, doubled = x * x + y * y, np.array([x * x - y * y, 2 * x * y])

    def squared(step: Floats) -> Floats:
        strain = (measures + step[:6, None]).reshape(2, 3, -1)
        w, mean, deviator = body.w + step[6:8, None], strain[:, 0], strain[:, 1:].swapaxes(0, 1)
        by_mean, by_aligned, from_mean, excess, shear = gains + step[8] * by_share
        aligned = (w[:, None] * deviator).sum(axis=0)
        p = (by_mean * mean + by_aligned * aligned).sum(axis=1)
        # A short w is a sheet of many directions, which has half of the excess in each.
        even = shear + (1 - (w**2).sum(axis=0)) * excess / 2
        s = w[:, None] * (from_mean * mean + excess * aligned).sum(axis=1)
        s = s + (even * deviator[:, None]).sum(axis=2)
        towards = (s * doubled[:, None]).sum(axis=0)
        normal = p * size + towards
        return (p**2 + (s**2).sum(axis=0)) * size + 2 * p * towards - (normal.real < 0) * normal**2

    return squared(np.zeros(9)), np.array([squared(s).imag for s in 1j * _STEP * np.eye(9)]) / _STEP


def _of_period(period: Period, stiff: bool) -> Floats:
    """(5, samples, 2): the last axis is for stretching, then bending."""
    if not (found := period.samples(stiff)):
        return np.zeros((5, 2 * SAMPLES, 2))
    stress = found[1].reshape(2, 3, 3, 3, 3, SAMPLES)[..., ::2, :].reshape(2, 3, 3, 3, -1)
    along, across, sheared = stress.transpose(1, 2, 3, 4, 0)
    (p_mean, s_mean), (p_aligned, s_aligned) = (
        ((each[0, 0] + each[1, 1]) / 2, (each[0, 0] - each[1, 1]) / 2)
        for each in (along + across, along - across)
    )
    return np.array([p_mean, p_aligned, s_mean, s_aligned - 2 * sheared[0, 1], 2 * sheared[0, 1]])
