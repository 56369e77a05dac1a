"""The best variants of a design, as child objects that stand beside it until one is picked."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import bpy
import numpy as np
from bpy.types import Object

from ...core import api
from ...core.job.builds import BUILD
from ...core.numerics.arrays import Floats
from ...core.study.result_files import saved_pattern
from ...core.sweep.plan import FIELD, GIVEN, varied_job
from .. import offload
from ..blender import mesh_data, objects
from ..blender.placement import in_world
from ..design import attributes, stored_phases, wording
from ..design.builds import build_of
from ..editing import chosen_sizes, lay_stripes
from ..results import display_modifier, store
from ..results.snapshot import Snapshot

FACTS = "diffstripes_variant"  # the property of a variant's object that describes it
_PITCH = 1.25  # from one variant to the next, in the part's own extents


def of(design: Object) -> list[Object]:
    """Best first."""
    found = (child for child in design.children if child.type == "MESH" and FACTS in child)
    return sorted(found, key=lambda child: child[FACTS]["rank"])


def label(variant: Object) -> str:
    return f"{variant[FACTS]['rank']}. {variant[FACTS]['title']}"


def figure(variant: Object) -> str:
    """Its weight if the goal is to lighten, and else its score."""
    facts = variant[FACTS]
    return facts.get("weight") or f"{facts['score']:.3g}"


def lay_out(design: Object, best: Sequence[api.Variant], snapshot: Snapshot) -> None:
    clear(design)
    results = [replace(saved_pattern(v.folder), objective=(v.score or 0,)) for v in best]
    built = [_as_built(variant, snapshot) for variant in best]
    shown = list(map(store.plain_arrays, results, built))
    points = mesh_data.vertices(design.data)
    reach = np.vstack([points, *(points + arrays[attributes.DISPLACEMENT] for arrays in shown)])
    places = _grid(np.ptp(in_world(design, reach), axis=0), len(best))
    for rank, (variant, arrays, place) in enumerate(zip(best, shown, places, strict=True), 1):
        name = f"{design.name} variant {rank}"
        mesh = mesh_data.new_mesh(name, points, mesh_data.triangles(design.data))
        for attribute, values in arrays.items():
            mesh_data.write_attribute(mesh, attribute, values)
        obj = bpy.data.objects.new(name, mesh)
        obj.parent, obj.hide_render = design, True
        obj.location = np.linalg.solve(np.array(design.matrix_world.to_3x3()), place)
        obj[FACTS] = {"rank": rank, **_facts(variant, snapshot)}
        sizes = chosen_sizes.settings_of(
            results[rank - 1], built[rank - 1], design.diffstripes.thickness
        )
        obj[FACTS]["settings"].update(sizes)
        design.users_collection[0].objects.link(obj)
        display_modifier.ensure_modifier(obj)
        display_modifier.show_skin(obj, bool(results[rank - 1].ribs))


def pick(design: Object, variant: Object) -> api.Result:
    """Give the design this variant's pattern, and remove them all."""
    offload.once("pick", lambda: _adopt(design, variant))
    result = lay_stripes.generate(design)
    clear(design)
    return result


def _adopt(design: Object, variant: Object) -> None:
    facts = variant[FACTS]
    digests = {mesh_data.geometry_digest(each.data) for each in (design, variant)}
    if digests != {facts["geometry"]}:
        raise api.InputError("The mesh has changed since these variants were made. Explore again.")
    objects.own_mesh(design)
    found = {name: mesh_data.find_attribute(variant.data, name) for name in attributes.UNKNOWNS}
    store.adopt(design, {name: values for name, values in found.items() if values is not None})
    chosen_sizes.take(design, {"has_seats": True, **facts["settings"]})
    stored_phases.keep(design, np.array(facts["stretch"]), facts["shift"])


def clear(design: Object) -> None:
    for variant in of(design):
        objects.remove_object(variant)


def _grid(extent: Floats, count: int) -> Floats:
    """(count, 3): offsets in reading order, in the plane of the part's two longest sides."""
    across, up = np.sort(np.argsort(-extent, kind="stable")[:2])
    # The design itself takes one more column.
    columns = min(max(math.ceil(math.sqrt(count * extent[up] / extent[across]) - 0.25), 1), count)
    row, column = np.divmod(np.arange(count), columns)
    places = np.zeros((count, 3))
    places[:, across], places[:, up] = column + 1.15, row.max() / 2 - row
    return _PITCH * extent * places


def _as_built(variant: api.Variant, snapshot: Snapshot) -> Snapshot:
    if BUILD not in variant.settings:
        return snapshot
    return replace(snapshot, job=varied_job(snapshot.job, {BUILD: variant.settings[BUILD]}))


def _facts(variant: api.Variant, snapshot: Snapshot) -> dict[str, Any]:
    stripes, words, stretch = snapshot.job.stripes, [], snapshot.stretch
    settings: dict[str, object] = {}
    if build := variant.settings.get(BUILD):
        job = _as_built(variant, snapshot).job
        assert job.shell is not None
        words.append("Plain Wall" if build == "plain" else build.title())
        settings["construction"] = build_of(job.shell.to_dict())
        settings |= {"crossing": job.stripes.crossing, "trim": job.optimizer.trim}
    if not variant.safe:
        words.append("breaks a limit")
    if (field := variant.settings.get(FIELD)) is not None:
        words.append(_field_name(field))
    if spacing := variant.settings.get("stripes.spacing"):
        words.append(wording.length(spacing))
        settings["spacing"] = spacing / snapshot.placement.metres
        stretch = stretch * (stripes.spacing / spacing) ** 2
    if share := variant.settings.get("stripes.stiff_share"):
        words.append(wording.percent(share))
        settings["stiff_share"] = share
    return {
        "title": ", ".join(words),
        "score": variant.score,
        "settings": settings,
        "geometry": snapshot.geometry_digest,
        "stretch": stretch.tolist(),
        "shift": stripes.shift,
    } | (
        {"weight": wording.figure(variant.mass, "kg")}
        if snapshot.job.lightens and variant.mass
        else {}
    )


def _field_name(field: str | list[int]) -> str:
    if not isinstance(field, str):
        axes = (f"{'+' if x > 0 else '−'}{axis}" for axis, x in zip("XYZ", field, strict=True) if x)
        return f"Along {''.join(axes).lstrip('+')}"
    return {GIVEN: "Current", "x": "Along X", "y": "Along Y", "z": "Along Z"}.get(
        field, field.title()
    )
