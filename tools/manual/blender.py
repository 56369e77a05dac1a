"""The reference of the operators and the design's properties, from the registered add-on."""

import bpy

from . import markdown

# Blender's own, and the add-on's bookkeeping, which may change between releases.
PRIVATE = {
    *("rna_type", "check_existing", "filter_glob"),
    *("followed_mesh", "followed_digest", "from_solid", "solidify_seen", "baked_modifiers"),
    *("group_names", "phase_digest", "phase_stretch", "settings_digest", "geometry_digest"),
    *("bands_digest", "goals_digest", "rivals", "charted", "chart_unit", "chart"),
    *("kept_steps", "legend_top", "inherited_groups", "undo_mark", "sketches", "surroundings"),
}
TYPES = {"BOOLEAN": "bool", "INT": "int", "FLOAT": "float", "STRING": "text"}
UNITS = {"LENGTH": "length", "ROTATION": "angle"}


def operators_page():
    blocks = []
    for name in sorted(dir(bpy.ops.diffstripes)):
        operator = getattr(bpy.ops.diffstripes, name).get_rna_type()
        summary = markdown.described(name, operator.description)
        blocks += [f"## `{name}`", f"**{operator.name}**. {summary}.", _table("Argument", operator)]
    return markdown.page(
        "Blender operators",
        "the add-on's operators",
        "Each is called as `bpy.ops.diffstripes.NAME(...)`, and works on the active object. "
        "[Scripts in Blender](scripting.md) has an example.",
        *blocks,
    )


def properties_page():
    groups = {}

    def visit(group, path):
        groups.setdefault(group.identifier, (group, []))[1].append(path)
        for each in _public(group):
            if _is_group(each):
                index = "[i]" * (each.type == "COLLECTION")
                visit(each.fixed_type, f"{path}.{each.identifier}{index}")

    visit(bpy.types.Object.bl_rna.properties["diffstripes"].fixed_type, "design")
    blocks = []
    for group, paths in groups.values():
        blocks += ["## " + ", ".join(f"`{path}`" for path in paths), _table("Property", group)]
    return markdown.page(
        "Blender properties",
        "the add-on's properties",
        "`design` is `object.diffstripes`. Lengths are in the scene's units, and angles in "
        "radians; `report` is in SI units. An optional value counts while its `use_` property is "
        "true, as `centre` does with `use_centre`. Directions and points are the world's. Most "
        "properties have the name of a [job key](job-keys.md). "
        "[Scripts in Blender](scripting.md) has an example.",
        *blocks,
    )


def _public(owner):
    inherited = owner.base.properties.keys() if owner.base else ()
    return [each for each in owner.properties if each.identifier not in {*PRIVATE, *inherited}]


def _is_group(item):
    base = item.type in ("POINTER", "COLLECTION") and item.fixed_type.base
    return bool(base) and base.identifier == "PropertyGroup"


def _table(noun, owner):
    rows = []
    for each in _public(owner):
        meaning = markdown.described(f"{owner.identifier}.{each.identifier}", each.description)
        rows.append((f"`{each.identifier}`", each.name, _values(each), _default(each), meaning))
    return markdown.table([noun, "Label", "Value", "Default", "Meaning"], rows)


def _values(item):
    if _is_group(item):
        return "list" if item.type == "COLLECTION" else "group"
    if item.type == "POINTER":
        return item.fixed_type.identifier
    if item.type == "ENUM":
        names = ", ".join(f'`"{each.identifier}"`' for each in item.enum_items)
        return "a set of " * item.is_enum_flag + (names or "an entry of its menu")
    count = getattr(item, "array_length", 0)
    return f"{count} × " * bool(count) + UNITS.get(item.unit, TYPES[item.type])


def _default(item):
    if item.type == "ENUM":
        if not item.enum_items:  # they depend on the design
            return ""
        names = sorted(item.default_flag) if item.is_enum_flag else [item.default]
        return ", ".join(f'`"{name}"`' for name in names)
    if item.type not in TYPES or item.default == "":
        return ""
    values = item.default_array if getattr(item, "array_length", 0) else [item.default]
    return "`" + ", ".join(f"{v:g}" if isinstance(v, float) else repr(v) for v in values) + "`"
