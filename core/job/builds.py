"""One job as each of the ways to build its part from one filament, for comparing them."""

from typing import Any

from ..errors import InputError
from .schema import suggest
from .settings import NOTHING

BUILD = "build"  # what a sweep varies
BUILDS = ("ribs", "openwork", "waves", "plain")
_OWN_KEYS = ("soft", "height", "side", "rim", "largest_opening", "bond_strength")


def rebuild(document: dict[str, Any], build: Any) -> None:
    """Change a job's document. Its stripes are laid anew, and wherever they do best."""
    if build not in BUILDS:
        raise InputError(f'{BUILD}: "{build}" is unknown. {suggest(build, BUILDS)}.')
    shell, stripes, options = (document[key] for key in ("shell", "stripes", "optimizer"))
    if "spacing" not in stripes or "level_set" in stripes:
        raise InputError(f"{BUILD}: a level set cannot be laid anew. Give along and spacing.")
    given = {key: shell.pop(key, None) for key in _OWN_KEYS}
    heights, spacing = options.pop("height", None), stripes["spacing"]
    for key in ("phase", "bands", "shares"):
        stripes.pop(key, None)
    banded = build in ("ribs", "openwork")
    stripes["crossing"] = options["trim"] = banded
    options |= {"freedom": 1.0, "widths": False, "budget": None}
    shell["construction"] = {"ribs": "overlay", "waves": "ribs", "plain": "plain"}.get(build)
    if build == "openwork":
        shell |= {"soft": NOTHING} | {key: given[key] for key in ("rim", "largest_opening")}
    else:
        document["constraints"] = [c for c in document["constraints"] if c["kind"] != "rim"]
    if build in ("ribs", "waves"):
        most = min(heights[1] if heights else spacing, spacing if build == "ribs" else spacing / 2)
        options["height"] = [min(max(heights[0] if heights else 0, most / 10), most), most]
        shell["height"] = min(given["height"] or most / 2, most)
        shell["side"] = given["side"] if build == "ribs" else None
