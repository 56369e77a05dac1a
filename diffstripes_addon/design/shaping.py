"""Whether a design's stripes may cross or be trimmed, and whether they do."""

from bpy.types import PropertyGroup


def has_bands(design: PropertyGroup) -> bool:
    return design.field != "LEVEL_SET" and design.construction != "RIBS"


def shapes_bands(design: PropertyGroup) -> bool:
    return has_bands(design) and (design.crossing or design.trim)
