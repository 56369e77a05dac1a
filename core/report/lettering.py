"""Text in pictures, each letter in a font that has it."""

import logging
import unicodedata
from functools import cache
from itertools import groupby
from typing import Any

from PIL import Image, ImageDraw

from .fonts import BUNDLED, load, source_of

INK = (40, 44, 52)
_LEFT_OF_ANCHOR = {"l": 0, "m": 0.5, "r": 1}  # as a share of the line's length


def write(image: Image.Image, at: tuple[float, float], text: str, size: int, anchor: str) -> None:
    """One line. `anchor` is Pillow's, such as "lm" for the middle of its left end."""
    runs = _runs(text, size)
    left = at[0] - _LEFT_OF_ANCHOR[anchor[0]] * sum(font.getlength(run) for run, font in runs)
    # The fonts differ in height, so they share the first one's baseline.
    wanted, on_baseline = (load(BUNDLED[0], size).getbbox("H", anchor=a) for a in (anchor, "ls"))
    baseline = at[1] + wanted[1] - on_baseline[1]
    for run, font in runs:
        ImageDraw.Draw(image).text((left, baseline), run, INK, font, "ls")
        left += font.getlength(run)


@cache
def _drawable(letter: str) -> str:
    kind = unicodedata.category(letter)
    if kind == "Cc" or letter.isspace():
        return " "
    if kind == "Cf" or "VARIATION SELECTOR" in unicodedata.name(letter, ""):  # these have no ink
        return ""
    if kind != "Cs" and source_of(letter):
        return letter
    code = f"[U+{ord(letter):04X}]"
    logging.getLogger(__name__).warning(
        f"warning: no font here has the letter {code}, so pictures show that code in its place. "
        "Install a font for its script, such as one of Noto Sans."
    )
    return code


def shortened(text: str, size: int, width: float) -> str:
    """As much of it as fits into so many pixels. The middle goes, as names often differ last."""
    text = unicodedata.normalize("NFC", text)
    for kept in range(min(len(text), int(width / size * 5)), 0, -1):
        ends = text[: kept - kept // 3], text[len(text) - kept // 3 :]
        short = text if kept == len(text) else "…".join(ends)
        if sum(font.getlength(run) for run, font in _runs(short, size)) <= width:
            return short
    return ""


def _runs(text: str, size: int) -> list[tuple[str, Any]]:
    """The pieces that share a font, each with that font."""
    spelt = "".join(map(_drawable, unicodedata.normalize("NFC", text)))
    return [("".join(run), load(source, size)) for source, run in groupby(spelt, source_of)]
