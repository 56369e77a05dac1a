"""The sizes to begin with, from the plain wall that just keeps the limits."""

from typing import Any

import numpy as np

from .sizes import Ranges, Sizes, printable

SKIN, RIBS = 0.2, 2.0  # the first skin's thickness and the first ribs' height, in plain walls
BENDS = 1.5  # the plain wall's stiffness is its thickness to a power: 1 if it stretches, 3 if bent
PLACED = 1.2  # well-placed material is so many times as stiff as the same amount spread evenly


def for_ribs(ranges: Ranges, plain: float, power: float) -> Sizes:
    """First sizes for ribs: a thin skin, high ribs, and just enough of them to match the plain
    wall.

    Ribs that are drawn for these sizes do not rely on the skin, and so suit other sizes too.
    """
    skin, height, _ = ranges.nearest(Sizes(SKIN * plain, RIBS * plain, 0))
    lean = float(np.clip(ranges.lean_share, *ranges.share))
    t, b = np.meshgrid(
        printable(ranges.thickness, skin, plain), np.linspace(lean, ranges.share[1], 60)
    )
    short = np.maximum(plain / _as_plain(t, height, b, power > BENDS), 1)
    best = np.lexsort(((t + b * height).ravel(), short.ravel()))[0]
    return Sizes(float(t.flat[best]), height, float(b.flat[best]))


def _as_plain(skin: Any, height: Any, share: Any, bends: bool) -> Any:
    """The thickness of a plain wall that is as stiff."""
    ribs = PLACED * share * height
    if not bends:
        return skin + ribs
    return np.cbrt(
        skin**3 + ribs * height**2 + 3 * skin * ribs / (skin + ribs) * (skin + height) ** 2
    )


def for_bands(ranges: Ranges, plain: float, power: float, usual: Sizes) -> Sizes:
    """First sizes for bands that go through the whole wall."""
    share = ranges.lean_share if power > BENDS else usual.share
    share = float(np.clip(share, *ranges.share))
    sizes = ranges.nearest(usual._replace(thickness=plain * (PLACED * share) ** (-1 / power)))
    share = max((plain / sizes.thickness) ** power / PLACED, min(ranges.lean_share, share))
    return ranges.nearest(sizes._replace(share=share))
