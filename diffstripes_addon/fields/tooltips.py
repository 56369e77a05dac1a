"""Tooltips that are the job's own descriptions, so that the sidebar and the manual agree."""

import re
from collections.abc import Mapping
from typing import Any

from ...core.job.schema import settings_of
from ..blender.property_makers import FROM_JOB
from .field import Field, Fields


def as_tooltip(text: str) -> str:
    """The first paragraph. Blender adds the last full stop itself."""
    words = " ".join(text.strip().split("\n\n")[0].split()).removesuffix(".")
    return re.sub(r"`(\w+)`", lambda key: key[1].replace("_", " ").title(), words)


def describe(properties: Mapping[str, Any], fields: Fields, table: type) -> None:
    """Fill in each tooltip that is FROM_JOB, from the key that its property is tied to."""
    settings = settings_of(table)
    for field in fields:
        if not isinstance(field, Field):
            continue
        declared = properties[field.prop].keywords
        about = settings[field.key or field.prop].metadata
        if declared["description"] == FROM_JOB:
            unset = ". 0 leaves it unset" * (field.quantity.zero_is_unset and "min" in declared)
            declared["description"] = as_tooltip(about["doc"]) + unset
        if isinstance(declared.get("items"), list):
            declared["items"] = [_item(each, about["options"]) for each in declared["items"]]


def _item(item: tuple[Any, ...], options: Mapping[str, str]) -> tuple[Any, ...]:
    name, label, tooltip, *rest = item
    meaning = options.get(name.lower().replace("_", "-"))
    return name, label, as_tooltip(meaning) if meaning and tooltip == FROM_JOB else tooltip, *rest
