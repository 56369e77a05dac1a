"""A table of numbers, as testing machines and spreadsheets write it."""

import csv
import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import groupby
from pathlib import Path

import numpy as np

from ..errors import InputError
from ..files import decode
from ..numerics.arrays import Floats

LARGEST_FILE = 50_000_000
FEWEST_ROWS = 5
_NUMBER = re.compile(
    r"\(?([+-]?(?:\d{1,3}(?:[ '’]\d{3})+|\d+|(?=[.,]\d))(?:[.,]\d+)*[.,]?(?:[eE][+-]?\d+)?)\)?"
    r"\s*(%|[a-zA-Zμ][a-zA-Z/]{0,4}2?)?",
    re.ASCII,
)
# A whole cell in quotes. A lone quote, as for inches, stands at no cell's start.
_QUOTED = re.compile(r'(?<![^\n,;\t|]) *"(?:[^"]|""){0,2000}"(?= *(?:[,;\t|]|$))', re.MULTILINE)
_WORD = re.compile(r'"[^"]*"|\S+(?: *[(\[][^)\]]*[)\]])?')


@dataclass(frozen=True, eq=False)
class Column:
    number: int  # from 1
    title: str  # with its unit
    cells: list[str]
    decimal: str  # the mark that the file uses; empty if it does not show

    def __str__(self) -> str:
        return f'"{self.title}"' if self.title else f"column {self.number}"

    def values(self) -> Floats:
        """NaN where a cell holds no number."""
        mark = _decimal_mark(self.cells) or self.decimal
        if not mark and (unclear := next((cell for cell in self.cells if "," in cell), "")):
            raise InputError(
                f'In {self}, the comma of "{unclear}" may mark decimals or thousands. '
                "Save the file with decimal points."
            )
        return np.array([to_number(cell, mark or ".") for cell in self.cells])


def to_number(cell: str, mark: str) -> float:
    if not (match := _NUMBER.fullmatch(cell)):
        return np.nan
    whole, *decimals = match[1].split(mark)
    if re.search(r"[.,](?!\d{3}(?!\d))", whole):
        return np.nan
    try:
        value = float(".".join([re.sub(r"[., '’]", "", whole), *decimals]))
    except ValueError:
        return np.nan
    return (-value if cell[0] == "(" else value) if abs(value) < 1e30 else np.nan


def read_columns(path: Path) -> tuple[list[Column], list[list[str]]]:
    """The columns that hold numbers, and the rows above their titles."""
    rows, separator = _rows(_lines(path))
    runs = [(data, list(run)) for data, run in groupby(rows, _is_data)]
    # A table of results may come before the readings, and a remark may interrupt them.
    longest = max((len(run) for data, run in runs if data), default=0)
    if longest < FEWEST_ROWS:
        raise InputError(
            f"{path.name} has no table of {FEWEST_ROWS} or more rows of numbers. A test needs a "
            "column of strain or travel, and one of stress or force."
        )
    lengths = [(place, len(run)) for place, (data, run) in enumerate(runs) if data]
    first = next(place for place, length in lengths if length >= min(longest / 4, 30))
    while first > 1 and len(runs[first - 1][1]) == 1 and _words(runs[first - 1][1][0]) < 2:
        first -= 2
    above = [row for _, run in runs[:first] for row in run]
    body = [row for data, run in runs[first:] if data for row in run]
    filled = np.bincount([at for row in body for at, cell in enumerate(row) if _is_number(cell)])
    places = np.flatnonzero(filled >= FEWEST_ROWS).tolist()
    # A row with a word among its numbers is a total or a mean.
    body = [row for row in body if not _is_summary(_cell(row, 0))]
    heads: list[list[str]] = []
    while above and len(heads) < 2 and _is_head(above[-1], places, heads):
        heads.insert(0, above.pop())
    if separator == " " and any(len(row) != len(body[0]) for row in heads):
        heads = []  # which words belong to which column does not show
    if heads and places[-1] >= max(map(len, heads)) and not any(above[-1:] and above[-1][1:]):
        raise InputError(
            f"{path.name} has more numbers in a row than it has titles. If commas mark its "
            "decimals, save it with semicolons between the columns."
        )
    mark = _decimal_mark(cell for row in body[:2000] for cell in row)
    columns = []
    for place in places:
        cells = [_cell(row, place) for row in body]
        suffix = next((match[2] for cell in cells if (match := _NUMBER.fullmatch(cell))), None)
        title = " ".join(filter(None, (_cell(row, place) for row in heads)))
        title += f" ({suffix})" if suffix and suffix not in title else ""
        columns.append(Column(place + 1, title.strip(), cells, mark))
    return columns, above


def _lines(path: Path) -> list[str]:
    if path.stat().st_size > LARGEST_FILE:
        raise InputError(f"{path.name} is over {LARGEST_FILE / 1e6:g} MB. Save fewer readings.")
    data = path.read_bytes()
    if data.startswith((b"PK\3\4", b"\xd0\xcf\x11\xe0")):
        raise InputError(f"{path.name} is a workbook. Save its sheet as CSV.")
    try:
        text = decode(data)
    except UnicodeDecodeError:
        text = decode(data.decode("cp1252", "replace").encode())
    text = unicodedata.normalize("NFKC", text).replace("−", "-")
    text = re.sub("[\0\u200b\ufeff]|^# +", "", text, flags=re.MULTILINE)
    text = _QUOTED.sub(lambda cell: cell[0].replace("\n", " "), text)
    return [line for line in text.split("\n") if line.strip()]


def _rows(lines: list[str]) -> tuple[list[list[str]], str]:
    """Split at the separator that leaves the most numbers, and the least else."""

    def split(line: str, separator: str) -> list[str]:
        if separator == " ":
            worded = re.search(r"\S {2,}\S", line) and not _is_number(line.split()[0])
            cells = re.split(r"\s{2,}", line.strip()) if worded else _WORD.findall(line)
        else:
            cells = next(csv.reader([line[:100_000]], delimiter=separator, skipinitialspace=True))
        return [cell.strip(" \t\"'=#") for cell in cells]

    def score(separator: str) -> int:
        rows = (split(line, separator) for line in lines[:: len(lines) // 200 + 1])
        return sum(
            len(list(filter(None, row))) - 3 * _words(row) + 6 for row in rows if _is_data(row)
        )

    scores = {separator: score(separator) for separator in ";\t| ,"}
    scores[" "] *= not any(re.search(r"\d,\s", line) for line in lines[-9:])
    # Decimal commas split into numbers too, so the comma comes after any other that works.
    best = next((s for s in scores if scores[s] > 0.6 * max(scores.values())), ",")
    return [row for line in lines if any(row := split(line, best))], best


def _cell(row: list[str], place: int) -> str:
    return row[place] if place < len(row) else ""


def _is_number(cell: str) -> bool:
    return bool(_NUMBER.fullmatch(cell))


def _is_data(row: list[str]) -> bool:
    return sum(map(_is_number, row)) >= 2


def _words(row: list[str]) -> int:
    return sum(bool(cell) and not _is_number(cell) for cell in row)


def _is_summary(cell: str) -> bool:
    return bool(re.match(r"total|sum|mean|average|m(ax|in)|mittel|gesamt", cell, re.IGNORECASE))


def _is_head(row: list[str], places: list[int], below: list[list[str]]) -> bool:
    """The titles may stand above a row of units."""
    if below and not all(re.fullmatch(r"[(\[].*|.{0,3}|\S+/\S+|ratio", c) for c in below[0]):
        return False
    return _words([_cell(row, place) for place in places]) >= (2 if below else 1)


def _decimal_mark(cells: Iterable[str]) -> str:
    for cell in cells:
        if match := _NUMBER.fullmatch(cell):
            digits = match[1].lstrip("+-")
            marks = re.findall("[.,]", digits)
            if len(set(marks)) == 2 or (
                len(marks) == 1 and not re.fullmatch(r"[1-9]\d{0,2}[.,]\d{3}", digits)
            ):
                return str(marks[-1])
    return ""
