"""Whether a design's stripes may cross or be trimmed, whether they do, and if it is openwork."""

from bpy.types import PropertyGroup

from ...core.job.kinds.constructions import Construction
from ...core.job.openwork import widest_spacing
from ...core.job.settings import NOTHING, band_share
from .builds import BUILDS, OWN


def built(design: PropertyGroup) -> Construction:
    return BUILDS[design.construction].built


def is_open(design: PropertyGroup) -> bool:
    return BUILDS[design.construction].soft == NOTHING


def one_filament(design: PropertyGroup) -> bool:
    return BUILDS[design.construction].soft != OWN


def is_ribbed(design: PropertyGroup) -> bool:
    """Whether ribs stand on a skin of their own material."""
    return built(design).on_sheet and one_filament(design)


def is_raised(design: PropertyGroup) -> bool:
    """Whether its stripes have a height."""
    return built(design).raised


def has_bands(design: PropertyGroup) -> bool:
    return design.field != "LEVEL_SET" and built(design).has_bands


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
