"""The kinds of constraints."""
# mypy: disable-error-code="valid-type"

from ...core.job.kinds import Constraint
from ..blender import property_makers as prop
from ..blender.property_makers import FROM_JOB
from ..fields import quantities as q
from ..fields.field import Field, optional
from .base import AXIS_ITEMS, CASE, REGION, ItemList, Kind, KindInCase

CONSTRAINTS = ItemList("constraint", "What the pattern must keep to", Constraint)


@CONSTRAINTS.add
class Stiff(Kind):
    number, icon, fields = 0, "RADIOBUT_ON", (REGION,)


@CONSTRAINTS.add
class Soft(Kind):
    number, icon, fields = 1, "RADIOBUT_OFF", (REGION,)


@CONSTRAINTS.add
class Smooth(Kind):
    number, icon, fields = 6, "SNAP_FACE", (REGION,)


@CONSTRAINTS.add
class Lock(Kind):
    number, icon, fields = 2, "LOCKED", (REGION,)


@CONSTRAINTS.add
class Rim(Kind):
    number, icon, fields = 5, "MOD_OUTLINE", (REGION, Field("width", q.LENGTH))
    width: prop.length("Width", FROM_JOB, min=0.0)


@CONSTRAINTS.add
class Mirror(Kind):
    number, icon = 3, "MOD_MIRROR"
    axis: prop.choice("Axis", FROM_JOB, AXIS_ITEMS)
    use_centre: prop.flag("Own Centre", "Give a point of the mirror, instead of the part's middle")
    centre: prop.offset("Centre", FROM_JOB)
    fields = (Field("axis", q.CHOICE), *optional("centre", q.LENGTH))


@CONSTRAINTS.add
class Safety(Kind):
    number, icon, fields = 4, "FAKE_USER_ON", (Field("factor"),)
    factor: prop.number("Factor", FROM_JOB, default=2.0, min=1e-6, soft_min=1.0)


@CONSTRAINTS.add
class Travel(KindInCase):
    number, icon, fields = 7, "CON_DISTLIMIT", (REGION, Field("most", q.LENGTH), CASE)
    most: prop.length("At Most", FROM_JOB, default=0.001)
