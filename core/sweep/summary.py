"""A sweep's ranked table, and the sheet with a picture of each of its best runs."""

import json
import math
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from PIL import Image

from ..amounts import amount
from ..files import remove, replacing
from ..report.lettering import shortened, write
from ..report.result_picture import draw_design
from ..report.spreadsheet import save_table
from ..study.result_files import saved_pattern
from .ranking import Variant

_SHEET_RUNS = 48
_PANEL = (340, 260)
_LINE, _MARGIN = 20, 16  # pixels


def _text(value: Any) -> str:
    return value if isinstance(value, str) else json.dumps(value, ensure_ascii=False)


def setting_lines(variant: Variant) -> list[str]:
    return [f"{key} = {_text(value)}" for key, value in variant.settings.items()]


def _cell(value: Any) -> Any:
    return value if type(value) in (int, float) else _text(value)


def save_ranking(terms: list[str], variants: list[Variant], out: Path, path: Path) -> None:
    save_table(path, _rows(terms, variants, out))


def _rows(terms: list[str], variants: list[Variant], out: Path) -> Iterator[list[Any]]:
    figures = ("stiff_share", "iterations", "seconds")
    header = ["rank", "run", "status", "score", *variants[0].settings, *terms, *figures]
    yield [*header, "folder", "message"]
    for rank, each in enumerate(variants, 1):
        done = each.status == "done"
        yield [
            *(rank if done else "", each.number, each.status, each.score),
            *map(_cell, each.settings.values()),
            *(each.goals or [""] * len(terms)),
            *(getattr(each, name) for name in figures),
            each.folder.relative_to(out).as_posix() if done else "",
            each.error or " ".join(each.warnings),
        ]


def save_contact_sheet(variants: list[Variant], path: Path) -> None:
    variants = variants[:_SHEET_RUNS]
    if not variants:
        remove(path)  # an earlier sweep's would contradict the table
        return
    columns = min(math.ceil(math.sqrt(len(variants))), 6)
    caption = _LINE * (len(variants[0].settings) + 1)
    width, height = _PANEL[0] + _MARGIN, _PANEL[1] + caption + 2 * _MARGIN
    size = columns * width + _MARGIN, math.ceil(len(variants) / columns) * height + _MARGIN
    sheet = Image.new("RGB", size, "white")
    for index, each in enumerate(variants):
        left, top = _MARGIN + index % columns * width, _MARGIN + index // columns * height
        design = saved_pattern(each.folder)
        sheet.paste(draw_design(design, _PANEL), (left, top))
        share = "" if len(design.offset) else f", {each.stiff_share:.0%} stiff"
        share = f", {amount(each.mass, 'kg')}" if each.mass and design.thickness > 0 else share
        heading = f"{index + 1}. Score {each.score:.3g}{share}"
        for row, line in enumerate([f"{heading} (run {each.number})", *setting_lines(each)]):
            at = left + _PANEL[0] / 2, top + _PANEL[1] + _LINE * (row + 0.7)
            font = 14 if row else 17
            write(sheet, at, shortened(line, font, _PANEL[0]), font, "mm")
    with replacing(path) as partial:
        sheet.save(partial, "PNG")
