"""From phases to a level set, by the paper's smoothed triangle wave."""

import numpy as np

from ..arrays import Floats

ROUNDING = 0.05  # the paper's a₁


def _wave(cosine: Floats) -> Floats:
    return 1 - 2 / np.pi * np.arccos((1 - ROUNDING) * cosine)


def level_set(phase: Floats, stiff_share: float) -> tuple[Floats, Floats]:
    """φ = 1 − (2/π) arccos((1 − a₁) sin(α − π/2)) − a₂, and ∂φ/∂α.

    It is positive, and the shell stiff, within π × `stiff_share` of the phase π.
    """
    cosine = -np.cos(phase)
    slope = 2 / np.pi * (1 - ROUNDING) * np.sin(phase) / np.sqrt(1 - ((1 - ROUNDING) * cosine) ** 2)
    return _wave(cosine) - _wave(np.cos(np.pi * stiff_share)), slope
