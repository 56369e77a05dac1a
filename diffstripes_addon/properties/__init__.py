"""What a .blend file stores of a design. Names, enum numbers and defaults are its format."""

import bpy

from .design import DiffStripesDesign
from .items import DiffStripesGoal, DiffStripesLoad, DiffStripesPin
from .material import DiffStripesMaterial
from .report import DiffStripesReport, DiffStripesStep

CLASSES = (
    DiffStripesMaterial,
    DiffStripesPin,
    DiffStripesLoad,
    DiffStripesGoal,
    DiffStripesStep,
    DiffStripesReport,
    DiffStripesDesign,
)
_register_classes, _unregister_classes = bpy.utils.register_classes_factory(CLASSES)


def register() -> None:
    _register_classes()
    bpy.types.Object.diffstripes = bpy.props.PointerProperty(type=DiffStripesDesign)


def unregister() -> None:
    del bpy.types.Object.diffstripes
    _unregister_classes()
