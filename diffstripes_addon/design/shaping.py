"""Whether a design's stripes may cross or be trimmed, whether they do, and if it is openwork."""

from bpy.types import PropertyGroup

from ...core.job.openwork import widest_spacing
from ...core.job.settings import band_share


def is_open(design: PropertyGroup) -> bool:
    return bool(design.construction == "OPENWORK")


def one_filament(design: PropertyGroup) -> bool:
    return design.construction not in ("THROUGH", "OVERLAY")


def is_raised(design: PropertyGroup) -> bool:
    """Whether its stripes have a height."""
    return design.construction in ("OVERLAY", "RIBS", "RIBBED")


def has_bands(design: PropertyGroup) -> bool:
    return design.field != "LEVEL_SET" and design.construction not in ("RIBS", "PLAIN")


def shapes_bands(design: PropertyGroup) -> bool:
    return has_bands(design) and (design.crossing or design.trim or is_open(design))


def band_of(design: PropertyGroup) -> float:
    """A stiff band's share of the spacing."""
    return band_share(design.stiff_share, design.crossing)


def laid_spacing(design: PropertyGroup) -> float:
    """The spacing, unless the largest opening needs a narrower one."""
    if not (is_open(design) and design.use_largest_opening):
        return design.spacing
    return min(design.spacing, widest_spacing(design.largest_opening, band_of(design)))
