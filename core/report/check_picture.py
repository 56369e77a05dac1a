"""The picture of the check before printing."""

import io

from PIL import Image, ImageDraw

from ..fabrication.print_check import FAULTS, Check
from ..fabrication.solids import Wall
from .lettering import write
from .shading import SOFT, STIFF, draw_marked

_PANEL, _LEGEND = (720, 620), 44  # pixels


def check_picture(wall: Wall, check: Check) -> bytes:
    marks = [(getattr(check, key), colour) for key, (_, colour) in FAULTS.items()]
    views = draw_marked(wall.mesh, wall.level_set, marks, _PANEL, not wall.soft)
    sheet = Image.new("RGB", (len(views) * _PANEL[0], _PANEL[1] + _LEGEND), "white")
    for index, view in enumerate(views):
        sheet.paste(view, (index * _PANEL[0], 0))
    left, middle = 20, _PANEL[1] + _LEGEND / 2
    for label, colour in [*[("Stiff", STIFF), ("Soft", SOFT)] * wall.soft, *FAULTS.values()]:
        ImageDraw.Draw(sheet).rectangle([left, middle - 8, left + 16, middle + 8], colour)
        write(sheet, (left + 24, middle), label, 14, "lm")
        left += 38 + 7 * len(label)  # all six fit under one view
    buffer = io.BytesIO()
    sheet.save(buffer, "PNG")
    return buffer.getvalue()
