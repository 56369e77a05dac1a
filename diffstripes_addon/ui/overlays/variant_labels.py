"""The rank and the score of each variant, written under it."""

import bpy
import numpy as np
from bpy.types import Object
from bpy_extras.view3d_utils import location_3d_to_region_2d

from ...blender import pen
from ...blender.placement import in_world
from ...running import variant_objects


def draw(design: Object) -> None:
    context = bpy.context
    for variant in variant_objects.of(design):
        corners = [
            location_3d_to_region_2d(context.region, context.region_data, corner)
            for corner in in_world(variant, np.array(variant.bound_box))
        ]
        if variant.visible_get() and None not in corners:
            (left, bottom), (right, _) = np.min(corners, axis=0), np.max(corners, axis=0)
            text = f"{variant_objects.label(variant)}: {variant_objects.figure(variant)}"
            pen.write(text, (left + right) / 2, bottom - 16 * pen.scale(), align=0.5)
