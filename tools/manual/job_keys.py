"""The reference of the job file's keys, from the tables of core/job."""

import inspect
import json
from dataclasses import MISSING
from typing import get_args

from diffstripes.core.calibration.measurement import Measurement
from diffstripes.core.job import job, kinds, materials, mesh_table, regions, settings
from diffstripes.core.job.export_options import ExportOptions
from diffstripes.core.job.schema import Table, settings_of, taken_by

from . import markdown

# A heading, the tables that may stand under it, and what to know about all of them.
SECTIONS = [
    ("The top level", job.Job, ""),
    (
        "`[mesh]`",
        mesh_table.MeshSource,
        "Give one of `file`, `vertices` and `shape`. An obstacle, a target shape and `original` "
        "are tables like this one. See [Mesh files](mesh-files.md) and "
        "[Walls and solids](walls.md).",
    ),
    ("`[shell]`", settings.Shell, ""),
    (
        "`[shell.soft]` and `[shell.stiff]`",
        materials.Material,
        "There are [named materials](job-file.md#materials) too.",
    ),
    ("`[stripes]`", settings.Stripes, "See the [named fields](job-file.md#named-fields)."),
    (
        "`[regions]`",
        regions.Region,
        "Each entry gives a name to one of these tables. See [Regions](job-file.md#regions).",
    ),
    ("A region's `sphere`", regions.Ball, ""),
    (
        "`[[pins]]`",
        kinds.Pin,
        'The default `kind` is `"clamp"`. See [Pins](job-file.md#pins).',
    ),
    (
        "`[[loads]]`",
        kinds.Load,
        "Each needs a `kind`. See [Contact](../how-it-works/contact.md) for obstacles.",
    ),
    ("`[[goals]]`", kinds.Goal, "Each needs a `kind`. See [Goals](job-file.md#goals)."),
    ("`[[constraints]]`", kinds.Constraint, "Each needs a `kind`."),
    ("`[simulation]`", settings.Simulation, ""),
    ("`[optimizer]`", settings.Optimizer, ""),
]


def page():
    blocks, left_out = (
        [],
        set(_leaves(Table)) - {ExportOptions, Measurement},
    )  # which are flags, not keys
    for heading, union, note in SECTIONS:
        classes = [leaf for cls in get_args(union) or [union] for leaf in _leaves(cls)]
        left_out -= set(classes)
        blocks += [f"## {heading}", *_section(classes, note)]
    if left_out:
        raise ValueError(f"{left_out} belong in a section of {__file__}.")
    return markdown.page(
        "Job keys",
        "core/job",
        "Every key of a job file. Bare numbers, defaults included, are in SI units, and a vector "
        "or a direction is `[x, y, z]`. [The job file](job-file.md) explains units and arrays.",
        *blocks,
    )


def _leaves(cls):
    heirs = [each for each in cls.__subclasses__() if each.__module__.startswith("diffstripes")]
    return [leaf for heir in heirs for leaf in _leaves(heir)] if heirs else [cls]


def _section(classes, note):
    rows = {cls: [_row(cls, item) for item in settings_of(cls).values()] for cls in classes}
    shared = [row for row in rows[classes[0]] if all(row in each for each in rows.values())]
    if len(classes) == 1:
        return [f"{_summary(classes[0])} {note}".strip(), _table(shared)]
    blocks = [note + " All take these keys:" * bool(shared), _table(shared)]
    for cls in classes:
        own = [row for row in rows[cls] if row not in shared]
        title = f'`{cls.tag} = "{getattr(cls, cls.tag)}"`' if cls.tag else own[0][0]
        blocks += [f"### {title}", _summary(cls), _table(own)]
    return blocks


def _summary(cls):
    invented = (cls.__doc__ or "").startswith(f"{cls.__name__}(")  # by dataclass
    return inspect.cleandoc(markdown.described(cls.__name__, not invented and cls.__doc__))


def _table(rows):
    return markdown.table(["Key", "Value", "Default", "Meaning"], rows)


def _row(cls, item):
    meaning = markdown.described(f"{cls.__name__}.{item.name}", item.metadata["doc"])
    options = (f'`"{name}"`: {text}' for name, text in item.metadata["options"].items())
    meaning = ". ".join(filter(None, [meaning, *options, item.metadata["in_file"]]))
    return f"`{item.name}`", taken_by(item.metadata["read"]), _default(item), meaning


def _default(item):
    if item.metadata["required"]:
        return "required"
    if item.default in (MISSING, None, (), "") or isinstance(item.default, Table):
        return ""
    return f"`{_toml(item.default)}`"


def _toml(value):
    if isinstance(value, tuple):
        return f"[{', '.join(map(_toml, value))}]"
    return f"{value:g}" if isinstance(value, float) else json.dumps(value)
