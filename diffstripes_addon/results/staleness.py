"""Whether the mesh or the settings have changed since the result that is shown."""

import hashlib
from typing import Any

import numpy as np
from bpy.types import Object, PropertyGroup

from ...core.numerics.arrays import Floats
from ..blender import mesh_data
from ..design.shaping import is_open, is_raised, is_ribbed, one_filament
from ..fields import job_tables
from ..fields.field import Fields, in_use
from ..kinds import ITEM_LISTS
from ..kinds.constraints import CONSTRAINTS
from ..kinds.goals import GOALS
from ..kinds.loads import LOADS
from ..kinds.pins import PINS

_MATERIAL = (*job_tables.CONSTANTS, *job_tables.LAYERS[:-1])  # without the source
_AIMS = ("LOCK", "SAFETY", "TRAVEL")


def mesh_was_edited(obj: Object) -> bool:
    solved = obj.diffstripes.report.geometry_digest
    return bool(solved) and solved != mesh_data.geometry_digest(obj.data)


def edit_warning(obj: Object) -> str:
    if obj.diffstripes.field != "STORED" or not mesh_was_edited(obj):
        return ""
    return (
        f'The mesh of "{obj.name}" was edited since it was solved, so its stripes are laid anew '
        "along the stored directions. Optimize again, or undo the edit."
    )


def settings_digest(design: PropertyGroup) -> str:
    """Changes with any setting that the shown result depends on. Quick enough for a panel."""
    owners: list[tuple[Fields, PropertyGroup]] = [(job_tables.STRIPES, design)]
    if design.report.dofs or one_filament(design) or is_raised(design):
        owners.append((job_tables.SHELL, design))
    if design.report.dofs and design.model == "LAMINATE":
        owners.append((job_tables.SIMULATION[-1:], design))
    if design.report.dofs:
        roles = job_tables.material_roles(design)
        owners += [(_MATERIAL, getattr(design, role)) for role in roles]
    # A goal, a lock or a safety factor changes only what Optimize will do.
    for group in (PINS, LOADS, CONSTRAINTS) if _rests_on_pins(design) else (CONSTRAINTS,):
        owners += [(k.fields, row) for k, row in group.rows(design) if row.kind not in _AIMS]
    if is_open(design):  # where a goal's region stays solid
        regions = ((tuple(f for f in k.fields if f.names_region), r) for k, r in GOALS.rows(design))
        owners += [each for each in regions if each[0]]
    return digest_of(owners)


def goals_digest(design: PropertyGroup) -> str:
    return digest_of([(kind.fields, row) for kind, row in GOALS.rows(design)])


def is_same_problem(design: PropertyGroup, snapshot: Any) -> bool:
    """Whether the shown result had the same part, loads and goals as this run."""
    report = design.report
    then = report.settings_digest, report.goals_digest, report.surroundings
    return bool(then == (settings_digest(design), goals_digest(design), snapshot.surroundings))


def _rests_on_pins(design: PropertyGroup) -> bool:
    """Whether what is shown depends on the pins and loads."""
    return bool(design.report.dofs) or is_open(design) or is_ribbed(design)


def surroundings(obj: Object, weights: dict[str, Floats]) -> str:
    """What is no setting, in two words: one for what the stripes depend on, one for the rest."""
    design, words = obj.diffstripes, []
    linear = np.array(obj.matrix_world.to_3x3())
    turn = np.round(linear / (np.abs(linear).max() or 1), 4) + 0.0
    for groups, painted in (((CONSTRAINTS,), design.shares), ((PINS, LOADS), design.thickness_map)):
        rows = [(kind, row) for each in groups for kind, row in each.rows(design)]
        names = [r.vertex_group for k, r in rows if k.uses("vertex_group") and r.kind not in _AIMS]
        arrays = [mesh_data.members(weights.get(name)).astype(np.int64) for name in names]
        arrays += [weights[painted]] if painted in weights else []
        arrays += [turn, np.array(f"{np.abs(linear).max():.4g}")]
        for shape in (each for each in design.shapes if each.vertex_group in names):
            arrays.append(np.array([*shape.first, *shape.second, shape.radius]))
        words.append(mesh_data.digest(*arrays))
    return " ".join(words)


def change_since_result(obj: Object, weights: dict[str, Floats] | None = None) -> str:
    """What keeps the shown result from being the design's, as a sentence's subject, if anything."""
    design, report = obj.diffstripes, obj.diffstripes.report
    if not report.settings_digest:
        return ""
    if not obj.data.is_editmode and mesh_was_edited(obj):
        return "The mesh has"
    if report.settings_digest != settings_digest(design):
        return "Settings have"
    now = surroundings(obj, mesh_data.group_weights(obj) if weights is None else weights)
    then = report.surroundings.split()[
        : 2 if _rests_on_pins(design) else 1
    ]  # an older file has none
    return "" if now.split()[: len(then)] == then else "A region, the scale or the rotation has"


def export_doubt(obj: Object, change: str) -> str:
    """Why an export would not be what was simulated, or not what is shown."""
    design = obj.diffstripes
    if not design.report.dofs:
        return "These stripes have not been simulated. Press Simulate before you print them."
    if change:
        return f"{change} changed since the simulation, so this is not what was simulated."
    if design.view.history < 1 and design.report.kept_steps:
        return "This is the final design, not the earlier step that is shown. See Keep This Step."
    return ""


def wall_digest(obj: Object) -> str:
    design = obj.diffstripes
    solved = design.report.geometry_digest, design.report.surroundings
    return digest_of([(job_tables.SHELL, design)]) + repr((*solved, obj.matrix_world.to_scale()))


def digest_of_all(design: PropertyGroup) -> str:
    return tables_digest(design) + items_digest(design)


def tables_digest(design: PropertyGroup) -> str:
    tables = (job_tables.STRIPES, job_tables.SHELL, job_tables.SIMULATION, job_tables.OPTIMIZER)
    materials = [(_MATERIAL, each) for each in (design.soft, design.stiff)]
    return digest_of([*((table, design) for table in tables), *materials])


def items_digest(design: PropertyGroup) -> str:
    return digest_of([(kind.fields, row) for each in ITEM_LISTS for kind, row in each.rows(design)])


def digest_of(owners: list[tuple[Fields, PropertyGroup]]) -> str:
    values: list[Any] = []
    for fields, owner in owners:
        values.append(getattr(owner, "kind", ""))
        # Defaults are left out, so that a setting added by a later release outdates no result.
        for prop in (owner.bl_rna.properties[field.prop] for field in in_use(fields, owner)):
            value = _plain(getattr(owner, prop.identifier))
            is_array = getattr(prop, "is_array", False)
            if value != _plain(getattr(prop, "default_array" if is_array else "default", None)):
                values.append((prop.identifier, value))
    return hashlib.sha256(repr(values).encode()).hexdigest()[:16]


def _plain(value: Any) -> Any:
    if isinstance(value, Object):
        return np.array(value.matrix_basis).tolist()
    return value[:] if hasattr(value, "__len__") else value
