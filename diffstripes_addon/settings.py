"""The fields of the job's [stripes], [shell] and [optimizer] tables."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from ..core.job.job import NAMED_FIELDS
from . import quantities as q
from .fields import Field, Fields, Switch, one_of


def _field_of(stripes: Mapping[str, Any]) -> str:
    along = stripes.get("along")
    if along is None:
        return "LEVEL_SET"
    if isinstance(along, str):
        return along.upper()
    return "STORED" if np.ndim(along) == 2 else "VECTOR"


def _hold_share_of(optimizer: Mapping[str, Any]) -> str:
    return "YES" if "hold_share" in optimizer else "AUTO"


def _periodic(design: Any) -> bool:
    return design.field != "LEVEL_SET"


_centred = one_of("field", "CONCENTRIC", "RADIAL")

STRIPES: Fields = (
    Switch("field", _field_of),
    Field("field", q.CHOICE, one_of("field", *map(str.upper, NAMED_FIELDS)), key="along"),
    Field("field", q.STORED_DIRECTIONS, one_of("field", "STORED"), key="along"),
    Field("field", q.STORED_LEVEL_SET, one_of("field", "LEVEL_SET"), key="level_set"),
    Field("direction", q.NUMBER, one_of("field", "VECTOR"), key="along"),
    Switch("use_centre", lambda stripes: "centre" in stripes, _centred),
    Field("centre", q.LENGTH, lambda design: _centred(design) and design.use_centre),
    Switch("use_axis", lambda stripes: "axis" in stripes, _centred),
    Field("axis", q.NUMBER, lambda design: _centred(design) and design.use_axis),
    Field("spacing", q.LENGTH, _periodic),
    Field("stiff_share", q.NUMBER, _periodic),
    Field("shift", q.NUMBER, _periodic),
)
SHELL: Fields = (Field("thickness", q.LENGTH), Field("element", q.CHOICE))
MATERIAL: Fields = (
    Field("young_mpa", q.MEGAPASCALS, key="young"),
    Field("poisson"),
    Field("density"),
)
MATERIAL_ROLES = ("soft", "stiff")
OPTIMIZER: Fields = (
    Field("iterations", q.PLAIN),
    Field("method", q.CHOICE),
    Field("smoothness"),
    Field("barrier"),
    Switch("hold_share", _hold_share_of),
    Field("hold_share", q.YES_OR_NO, one_of("hold_share", "YES", "NO")),
)
