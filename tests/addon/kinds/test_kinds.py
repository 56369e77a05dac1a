"""The class that describes a kind."""

import bpy
import numpy as np
import pytest
from diffstripes.core.job.kinds import Load
from diffstripes.diffstripes_addon.blender import property_makers as prop
from diffstripes.diffstripes_addon.fields.field import Field
from diffstripes.diffstripes_addon.kinds import ITEM_LISTS
from diffstripes.diffstripes_addon.kinds.base import ItemList, Kind
from diffstripes.diffstripes_addon.ui.overlays import marks

KINDS = [(group, kind) for group in ITEM_LISTS for kind in group.kinds]


@pytest.mark.parametrize(("group", "kind"), KINDS, ids=[kind.name for _, kind in KINDS])
def test_a_new_row_has_what_its_kind_names_and_can_be_marked(group, kind, plane):
    getattr(bpy.ops.diffstripes, f"add_{group.noun}")(kind=kind.name.upper())
    (row,) = getattr(plane.diffstripes, group.name)
    named = {field.prop for field in kind.fields} | {*kind.needs, *kind.powers, *kind.starts_with}
    assert named <= set(row.bl_rna.properties.keys())
    assert all(np.isfinite(lines.segments).all() for lines in marks.of(plane))


def test_gravity_is_marked_by_an_arrow_from_the_middle(plane):
    bpy.ops.diffstripes.add_load(kind="GRAVITY")
    plane.diffstripes.loads[0].gravity = (0, 3, -4)
    (arrow,) = marks.of(plane)
    tail, tip = arrow.segments[0]
    np.testing.assert_allclose(tail, 0, atol=1e-9)
    np.testing.assert_allclose(tip / np.linalg.norm(tip), (0, 0.6, -0.8))


def test_a_kind_that_clashes_or_lacks_a_piece_is_refused():
    group = ItemList("load", "Its kind", Load)

    @group.add
    class Gravity(Kind):
        number, fields = 0, (Field("size", key="vector"),)
        size: prop.vector("Size", prop.FROM_JOB)

    class Force(Kind):
        number = 0

    class Moment(Kind):
        number = 1
        size: prop.vector("Size", "Of the twist")

    class Tile(Kind):
        number, fields = 2, ()

    class Wind(Kind):
        number = 3

    for kind, words in (
        (Force, "number of Force"),
        (Moment, 'property "size"'),
        (Tile, "needs a field for: .*strain"),
        (Wind, 'core has no load "wind"'),
    ):
        with pytest.raises(TypeError, match=words):
            group.add(kind)
    with pytest.raises(TypeError, match=r"need a class in the add-on: .*pressure"):
        group.check_complete()
