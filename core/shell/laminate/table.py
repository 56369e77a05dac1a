"""A striped sheet's moduli at any stiff share and thickness, from periods solved at a few.

What is interpolated is the mixed form: the compliance across the stripes, and the stiffness along
them. For wide bands that is linear in the share, where the moduli themselves have a pole.
"""

from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np

from ...numerics.arrays import Floats
from ..element.kinematics import inverse_2x2
from ..wall.body import Shell
from .period import Period

SHARES = np.array([0, 0.05, 0.15, 0.3, 0.5, 0.7, 0.85, 0.95, 1])
THICKNESS_STEP, MOST_THICKNESSES = 1.3, 8
ALONG, ACROSS, SHEAR = ([0, 3], [1, 4], [2, 5])  # each a stretch, then a bend
_MIXED: dict[tuple[object, ...], Floats] = {}  # live design asks for the same after each edit


class Table:
    def __init__(self, shell: Shell, thickness: Floats, spacing: float, usual_share: float) -> None:
        self.shares = SHARES.copy()
        self.shares[1 + np.abs(SHARES[1:-1] - usual_share).argmin()] = usual_share
        if shell.waved:  # which are there, or are kept flat
            self.shares = np.array([0, 0.5, 1])
        logs = np.log(thickness)
        count = min(
            int(np.ceil(np.ptp(logs) / np.log(THICKNESS_STEP) - 0.01)) + 1, MOST_THICKNESSES
        )
        knots = np.linspace(logs.min(), logs.max(), count)
        # (faces, thicknesses)
        self.blend = np.transpose([np.interp(logs, knots, row) for row in np.eye(count)])

        @cache
        def period(share: int, thickness: int) -> Period:
            return Period(shell, float(np.exp(knots[thickness])), spacing, self.shares[share])

        self.period = period
        build = type(shell), shell.soft, shell.stiff, shell.open, shell.height

        def known(share: int, thickness: int) -> Floats:
            if (key := (*build, spacing, self.shares[share], knots[thickness])) not in _MIXED:
                _MIXED[key] = _mixed(period(share, thickness).moduli)
            return _MIXED[key]

        mixed = [[known(s, t) for t in range(count)] for s in range(len(self.shares))]
        self._curve = _through(self.shares, mixed)
        self._stress_curves: dict[tuple[object, bool], Any] = {}

    def stress_curve(self, of_period: Callable[[Period, bool], Floats], stiff: bool) -> Any:
        """From shares to what `of_period` finds in one material, for each thickness."""
        if (of_period, stiff) not in self._stress_curves:
            shares, thicknesses = range(len(self.shares)), range(self.blend.shape[1])
            found = [[of_period(self.period(s, t), stiff) for t in thicknesses] for s in shares]
            self._stress_curves[of_period, stiff] = _through(self.shares, found)
        return self._stress_curves[of_period, stiff]

    def moduli(self, shares: Floats) -> Floats:
        """(4, faces, 2, 2): along, along by across, across, and shear; each for stretch and bend.

        It takes a complex step in the shares.
        """
        values = self._curve(shares.real)
        if np.iscomplexobj(shares):
            values = values + 1j * shares.imag[:, None, None] * self._curve(shares.real, 1)
        values = np.einsum("ft,ftk->fk", self.blend, values)
        along, ratio, compliance = values[:, :12].reshape(-1, 3, 2, 2).swapaxes(0, 1)
        across = inverse_2x2(compliance)
        coupling = ratio @ across
        slip, lever, twist = values[:, 12:].T
        shear = np.array([[np.ones_like(lever), lever], [lever, lever**2 + slip * twist]]) / slip
        along = along + coupling @ ratio.swapaxes(1, 2)
        return np.array([along, coupling, across, shear.transpose(2, 0, 1)])


def _through(shares: Floats, values: list[list[Floats]]) -> Any:
    from scipy.interpolate import PchipInterpolator  # slow to import

    return PchipInterpolator(shares, values)


def _mixed(moduli: Floats) -> Floats:
    coupling, shear = moduli[np.ix_(ALONG, ACROSS)], moduli[np.ix_(SHEAR, SHEAR)]
    compliance = np.linalg.inv(moduli[np.ix_(ACROSS, ACROSS)])
    along = moduli[np.ix_(ALONG, ALONG)] - coupling @ compliance @ coupling.T
    lever = shear[0, 1] / shear[0, 0]
    twist = [1 / shear[0, 0], lever, shear[1, 1] - lever * shear[0, 1]]
    return np.concatenate([np.ravel([along, coupling @ compliance, compliance]), twist])
