"""The values of `--vary` and `--fields`: lists, and ranges written FROM:TO:COUNT."""

import re
import tomllib
from typing import Any

import numpy as np

from ..errors import InputError
from ..sweep.plan import MAX_RUNS

_AMOUNT = re.compile(r"\s*([+-]?(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?)\s*([^\s.:]*)\s*")


def read_values(key: str, text: str) -> list[Any]:
    values = [value for item in _items(text) for value in _expanded(key, item)]
    with_unit = any(isinstance(value, str) and _AMOUNT.fullmatch(value) for value in values)
    if with_unit and any(isinstance(value, int | float) for value in values):
        raise InputError(
            f'{key}: in "{text}" only some values have a unit. Give each its unit, and write '
            "decimals with a point: a comma parts the values."
        )
    return values


def _items(text: str) -> list[str]:
    """Split at the commas outside brackets."""
    items, depth = [""], 0
    for letter in text:
        depth += (letter in "[{") - (letter in "]}")
        if letter == "," and depth == 0:
            items.append("")
        else:
            items[-1] += letter
    return [item.strip() for item in items if item.strip()]


def _expanded(key: str, item: str) -> list[Any]:
    first, *rest = item.split(":")
    start = _AMOUNT.fullmatch(first)
    if not (start and rest):
        return [_value(item)]
    end, count = _AMOUNT.fullmatch(rest[0]), ":".join(rest[1:]).strip()
    if not (end and end[2] == start[2] and count.isdecimal() and 2 <= int(count) <= MAX_RUNS):
        raise InputError(
            f'{key}: "{item}" is not a range. Write FROM:TO:COUNT, with one unit at both ends and '
            f"a count from 2 to {MAX_RUNS:,}, such as 8mm:16mm:5."
        )
    amounts = np.linspace(float(start[1]), float(end[1]), int(count))
    return [_value(f"{amount:.10g}{start[2]}") for amount in amounts]


def _value(item: str) -> Any:
    """As in a job file, but text needs no quotes."""
    if item[0] == "[" and item[-1] == "]":
        return [_value(inner) for inner in _items(item[1:-1])]
    if (amount := _AMOUNT.fullmatch(item)) and not amount[2]:
        return int(item) if item.lstrip("+-").isdecimal() else float(item)
    try:
        return tomllib.loads(f"value = {item}")["value"]
    except ValueError:
        return item
