"""The settings of Explore Variants."""
# mypy: disable-error-code="valid-type"

from bpy.props import EnumProperty
from bpy.types import PropertyGroup

from ..blender.property_makers import whole

_VARIED = [
    ("FIELD", "Layout", "Start from the current stripes, and from seven other layouts", 1),
    ("SPACING", "Spacing", "Try the current spacing, and 1.25 and 1.5 times as much", 2),
    ("SHARE", "Stiff Share", "Try 35%, 50% and 65% of stiff material", 4),
    ("BUILD", "Build", "Try ribs, openwork, waves and a plain wall, all of one filament", 8),
]


class DiffStripesExplore(PropertyGroup):
    vary: EnumProperty(
        name="Vary",
        description="What differs between variants. With Shift, choose several to try together",
        items=_VARIED,
        default={"FIELD"},
        options={"ENUM_FLAG"},
    )
    iterations: whole("Most Steps", "The most steps that each variant is optimised for", default=10)
    count: whole("Show", "How many of the best are laid out", default=4, min=1, max=24)
