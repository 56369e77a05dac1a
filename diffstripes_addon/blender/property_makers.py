"""Properties of each type, all with a tooltip and none animated."""

from typing import Any

from bpy import props
from bpy.types import Object

SMALLEST = 1e-9
# In place of a tooltip: `fields.tooltips` puts the description of the job's key there.
FROM_JOB = "(no tooltip)"


def _maker(make: Any, **fixed: Any) -> Any:
    def declare(name: str, description: str, **options: Any) -> Any:
        return make(name=name, description=description, options=set(), **(fixed | options))

    return declare


flag = _maker(props.BoolProperty)
whole = _maker(props.IntProperty, min=0)
text = _maker(props.StringProperty)
number = _maker(props.FloatProperty, min=0.0)
length = _maker(props.FloatProperty, unit="LENGTH", min=SMALLEST, precision=4, step=0.1)
span = _maker(props.FloatVectorProperty, size=2, unit="LENGTH", min=0.0, precision=4, step=0.1)
vector = _maker(props.FloatVectorProperty, subtype="XYZ", precision=3)
offset = _maker(props.FloatVectorProperty, subtype="TRANSLATION", precision=4, step=0.1)
angle = _maker(props.FloatProperty, subtype="ANGLE")
axes = _maker(props.BoolVectorProperty, subtype="XYZ", default=(True, True, True))
other_object = _maker(
    props.PointerProperty, type=Object, poll=lambda owner, obj: obj != owner.id_data
)
mesh_object = _maker(
    props.PointerProperty,
    type=Object,
    poll=lambda owner, obj: obj != owner.id_data and obj.type == "MESH",
)


def collection(name: str, description: str, of: type) -> Any:
    return props.CollectionProperty(name=name, description=description, type=of)


def choice(name: str, description: str, items: Any, **options: Any) -> Any:
    """Each item ends in its number, which is what a file stores."""
    return _maker(props.EnumProperty)(name, description, items=items, **options)
