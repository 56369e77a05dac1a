"""Terms that keep stripes clean. Each is a mean over the area, so size and resolution drop out."""

import numpy as np

from ...numerics.arrays import Floats, scatter
from ...stripes.phases import Phases

CUT_OFF = 0.1  # the paper's d̂, for amplitudes with an RMS of 1


def barrier(phases: Phases) -> tuple[float, Floats]:
    """The mean of −(d/d̂ − 1)² ln(d/d̂) below d̂, and its gradient by ln d."""
    ratio = np.minimum(np.abs(phases.psi) / CUT_OFF, 1)
    share, log = phases.field.areas / phases.field.areas.sum(), np.log(ratio)
    value = -share @ ((ratio - 1) ** 2 * log)
    return float(value), -share * (ratio - 1) * (2 * ratio * log + ratio - 1)


def roughness(phases: Phases) -> tuple[float, Floats]:
    """The mean square of the angle that the field turns in one spacing, and its gradient."""
    field = phases.field
    first, second = field.edge_angles(phases.turns).T
    relative = field.edge_signs * first * second.conj()
    weights = field.weights * field.spacing**2 / field.areas.sum()
    by_ends = (2 * weights * relative.imag)[:, None] * [1, -1]
    return float(weights @ (2 - 2 * relative.real)), scatter(field.edges, by_ends, len(field.areas))
