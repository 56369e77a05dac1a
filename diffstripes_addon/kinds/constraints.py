"""The kinds of constraints."""
# mypy: disable-error-code="valid-type"

from ..blender import property_makers as prop
from ..fields import quantities as q
from ..fields.field import Field, optional
from .base import AXIS_ITEMS, CASE, REGION, ItemList, Kind, KindInCase

CONSTRAINTS = ItemList("constraint", "What the pattern must keep to")


@CONSTRAINTS.add
class Stiff(Kind):
    """Keep a region all of the stiff material"""

    number, icon, fields = 0, "RADIOBUT_ON", (REGION,)


@CONSTRAINTS.add
class Soft(Kind):
    """Keep a region all of the soft material. In openwork, keep it open"""

    number, icon, fields = 1, "RADIOBUT_OFF", (REGION,)


@CONSTRAINTS.add
class Smooth(Kind):
    """Keep a face as it was modelled: without ribs, waves, raised stripes or openings"""

    number, icon, fields = 6, "SNAP_FACE", (REGION,)


@CONSTRAINTS.add
class Lock(Kind):
    """Keep the directions of a region as they are"""

    number, icon, fields = 2, "LOCKED", (REGION,)


@CONSTRAINTS.add
class Rim(Kind):
    """Give the open edges of openwork another rim in a region, or none"""

    number, icon, fields = 5, "MOD_OUTLINE", (REGION, Field("width", q.LENGTH))
    width: prop.length("Width", "Of the rim there. 0 leaves it out", min=0.0)


@CONSTRAINTS.add
class Mirror(Kind):
    """Keep the pattern symmetric"""

    number, icon = 3, "MOD_MIRROR"
    axis: prop.choice("Axis", "The axis that the mirror stands across", AXIS_ITEMS)
    use_centre: prop.flag("Own Centre", "Give a point of the mirror, instead of the part's middle")
    centre: prop.offset("Centre", "A point of the mirror, in the world")
    fields = (Field("axis", q.CHOICE), *optional("centre", q.LENGTH))


@CONSTRAINTS.add
class Safety(Kind):
    """Keep the safety factor above a value: Optimize gives up some of its goals for that"""

    number, icon, fields = 4, "FAKE_USER_ON", (Field("factor"),)
    factor: prop.number("Factor", "The least safety factor", default=2.0, min=1e-6, soft_min=1.0)


@CONSTRAINTS.add
class Travel(KindInCase):
    """Keep every point of a region from moving further than a length"""

    number, icon, fields = 7, "CON_DISTLIMIT", (REGION, Field("most", q.LENGTH), CASE)
    most: prop.length("At Most", "The furthest that it may move", default=0.001)
