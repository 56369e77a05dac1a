"""The sizes to begin with, from the plain wall that just keeps the limits."""

from typing import Any

import numpy as np

from .sizes import Ranges, Sizes, printable
from .trend import Mass

SKIN = 0.35  # of the plain wall. A thinner skin sags between its ribs
PLACED = 1.2  # times as stiff as the same material, spread evenly


def for_ribs(ranges: Ranges, plain: float, bends: bool, mass: Mass) -> Sizes:
    """The lightest section that is as stiff as the plain wall."""
    skin = ranges.nearest(Sizes(SKIN * plain, 0, 0)).thickness
    lean = float(np.clip(ranges.lean_share, *ranges.share))
    t, h, b = np.meshgrid(
        printable(ranges.thickness, skin, plain),
        printable(ranges.height, plain / 2),
        np.linspace(lean, ranges.share[1], 25),
    )
    short = np.maximum(plain / _as_plain(t, h, b, bends), 1)
    best = np.lexsort((mass(t, h, b).ravel(), short.ravel()))[0]
    return Sizes(*(float(each.flat[best]) for each in (t, h, b)))


def _as_plain(skin: Any, height: Any, share: Any, bends: bool) -> Any:
    """The thickness of a plain wall that is as stiff."""
    ribs = PLACED * share * height
    if not bends:
        return skin + ribs
    return np.cbrt(
        skin**3 + ribs * height**2 + 3 * skin * ribs / (skin + ribs) * (skin + height) ** 2
    )


def for_bands(ranges: Ranges, plain: float, power: float, usual: Sizes) -> Sizes:
    """For bands that fill the wall. The plain wall's stiffness is its thickness to this power."""
    share = ranges.lean_share if power > 1.5 else usual.share
    share = float(np.clip(share, *ranges.share))
    sizes = ranges.nearest(usual._replace(thickness=plain * (PLACED * share) ** (-1 / power)))
    share = max((plain / sizes.thickness) ** power / PLACED, min(ranges.lean_share, share))
    return ranges.nearest(sizes._replace(share=share))
