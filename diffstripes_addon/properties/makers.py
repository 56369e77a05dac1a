"""Properties of each type, all with a tooltip and none animated."""

from collections.abc import Sequence
from typing import Any

from bpy import props

SMALLEST = 1e-9


def _maker(make: Any, **fixed: Any) -> Any:
    def declare(name: str, description: str, **options: Any) -> Any:
        return make(name=name, description=description, options=set(), **(fixed | options))

    return declare


flag = _maker(props.BoolProperty)
whole = _maker(props.IntProperty, min=0)
text = _maker(props.StringProperty)
number = _maker(props.FloatProperty, min=0.0)
length = _maker(props.FloatProperty, unit="LENGTH", min=SMALLEST, precision=4, step=0.1)
vector = _maker(props.FloatVectorProperty, subtype="XYZ", precision=3)
offset = _maker(props.FloatVectorProperty, subtype="TRANSLATION", precision=4, step=0.1)
axes = _maker(props.BoolVectorProperty, subtype="XYZ", default=(True, True, True))


def choice(name: str, description: str, items: Sequence[Any], **options: Any) -> Any:
    """Each item ends in its number, which is what a file stores."""
    return _maker(props.EnumProperty)(name, description, items=items, **options)
