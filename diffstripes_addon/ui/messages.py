"""The core's messages in the sidebar's words. The core names the keys of a job file."""

import re
from functools import cache

from bpy.types import PropertyGroup

from ..design import wording
from ..fields import job_tables
from ..fields.field import Field, Fields
from ..kinds import ITEM_LISTS
from ..properties import design, material, rows

_ROW = re.compile(r"\b(pin|load|goal|constraint)s\[(\d+)\](?:\.(\w+))?")
_KEY = re.compile(r"\b(?:mesh|stripes|shell|simulation|optimizer)(?:\.[a-z_]+)+")
_CHOICE = re.compile(r'(?:\bto|=) "([a-z][a-z -]*)"')
_OPTION = re.compile(r"(?:^|(?<=: ))([a-z_]+): ")
_EXPORT_OPTIONS = "repeat seams overlap nozzle allowance interlock one_extruder layer_height"
# Where the remedy itself is another in Blender.
_REWORDED = {
    r"A bare number is in metres(, and so is [^.]* without mesh\.unit)?": "Check the part's Size",
    r"a coarser mesh or a lower mesh\.refine": "or a lower Detail",
    r'Set that to "measured"': "Set that to match it,",
    r"Name regions to cut it along": "Mark seams in Edit Mode, or choose a Seam",
    r"Give stripes\.along and stripes\.spacing instead": "Choose another Layout",
    r"\b([Ss])et it to false": lambda match: (
        "Switch it off" if match[1] == "S" else "switch it off"
    ),
    r"\bSet (\S+) to false": r"Switch \1 off",
    r"\bRemove this key": "Switch it off",
    r"\bwith verify\b": "with Verify",
    r"\bverify it\b": "press Verify",
    r"`(\w+)`": lambda match: _title(match[1]),
    r'(such as|Try) "([a-z]+)"': lambda match: f"{match[1]} {_title(match[2])}",
    r'\bturns = "none"': "Turns: Not at All",
    r"\bregions\.([^:.]+)(\.\w+)?:": r'The group "\1":',
}


def worded(error: object) -> str:
    text = wording.message(error)
    for pattern, replacement in _REWORDED.items():
        text = re.sub(pattern, replacement, text)  # type: ignore[call-overload]
    if _KEY.search(text):
        text = _CHOICE.sub(lambda match: f"to {_title(match[1])}", text)
    text = _KEY.sub(lambda match: _controls().get(match[0], match[0]), text)
    return _OPTION.sub(_option, _ROW.sub(_row, text))


def _title(name: str) -> str:
    return name.replace("_", " ").title()


def _option(match: re.Match[str]) -> str:
    tables = "mesh stripes shell pins loads goals constraints kind"
    name = match[1]
    if name == "region":
        return "Group: "
    return f"{_title(name)}: " if name in f"{tables} {_EXPORT_OPTIONS}".split() else match[0]


def _row(match: re.Match[str]) -> str:
    """The job counts its rows from 0, and the sidebar from 1."""
    noun, number, key = match.groups()
    control = f", {_controls().get(f'{noun}.{key}', _title(key))}" if key else ""
    return f"{noun.title()} {int(number) + 1}{control}"


@cache
def _controls() -> dict[str, str]:
    """The label of each key's control."""
    tables = {
        "stripes": job_tables.STRIPES,
        "shell": job_tables.SHELL,
        "simulation": job_tables.SIMULATION,
        "optimizer": job_tables.OPTIMIZER,
    }
    found = {"mesh.wall": "Mesh Is", "mesh.refine": "Detail", "mesh.edge": "Detail"}
    found["mesh.original"] = "The original mesh"
    for table, fields in tables.items():
        found |= {f"{table}.{k}": v for k, v in _labels(fields, design.DiffStripesDesign).items()}
    for role in ("soft", "stiff"):
        found[f"shell.{role}"] = name = f"{role.title()} Material"
        constants = _labels(job_tables.MATERIAL, material.DiffStripesMaterial)
        found |= {f"shell.{role}.{key}": f"{name}, {label}" for key, label in constants.items()}
    for group in ITEM_LISTS:
        row = getattr(rows, f"DiffStripes{group.noun.title()}")
        labels = [_labels(kind.fields, row) for kind in group.kinds]
        for key in {key for each in labels for key in each}:
            names = {each[key] for each in labels if key in each}
            found[f"{group.noun}.{key}"] = names.pop() if len(names) == 1 else "its value"
    return found


def _labels(fields: Fields, owner: type[PropertyGroup]) -> dict[str, str]:
    keyed = [field for field in reversed(fields) if isinstance(field, Field)]
    return {f.key or f.prop: owner.bl_rna.properties[f.prop].name for f in keyed}
