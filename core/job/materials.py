"""Materials: named in presets/materials.toml, or given by their constants or their file."""

import re
import tomllib
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

from ..files import PRESETS, decode
from . import values
from .regions import Vector
from .schema import Place, Table, read_table, setting, suggest, takes

MATERIALS_FILE = PRESETS / "materials.toml"
NO_LAYERS = "none"
USUAL_LAYER_SHARE = 0.5  # of the strength; the sources of the built-in materials give 0.53 to 0.71


@takes('pressure or `"none"`')
def _layer_strength(value: Any, place: Place) -> float | str:
    if isinstance(value, str) and value.strip().lower() == NO_LAYERS:
        return NO_LAYERS
    return values.number("pressure", above=0)(value, place)


@dataclass(frozen=True, kw_only=True)
class Material(Table):
    """A material by its constants, in place of a name. A `.toml` file may hold these keys."""

    young: float = setting(
        values.number("pressure", above=0),
        doc="How stiff the material is. Data sheets call it the tensile or Young's modulus",
    )
    poisson: float = setting(
        values.number(above=-1, below=0.5),
        doc="Poisson's ratio, which says how much it narrows when it is stretched",
    )
    density: float = setting(
        values.number("density", above=0),
        1000.0,
        doc="Its mass for each volume, which gives the part's weight",
    )
    fibre_young: float | None = setting(
        values.number("pressure", at_least=0),
        None,
        doc="The stiffness that fibres add along their direction",
    )
    fibre_along: Vector | None = setting(
        values.direction, None, doc="The fibres' direction, which is laid onto the surface"
    )
    fibre_angle: float | None = setting(
        values.number("angle"),
        None,
        doc="Turn the fibres by this angle. With a tube's axis and 90°, they run around it",
    )
    name: str = setting(values.text, "custom", doc="What the material is called")
    source: str | None = setting(values.text, None, doc="Where its constants come from")
    strength: float | None = setting(
        values.number("pressure", above=0),
        None,
        doc="The tensile strength: the pull that breaks it, divided by its area at rest",
        in_file="It is unknown by default, unless the name and modulus are a built-in material's",
    )
    strength_source: str | None = setting(values.text, None, doc="Where the strength comes from")
    yeoh: tuple[float, ...] | None = setting(
        values.row(values.number(), 2, "two numbers"),
        None,
        doc="How a rubber stiffens as it stretches: two terms of Yeoh's law, which a tensile "
        "test gives",
        in_file="They are C₂₀/C₁₀ and C₃₀/C₁₀, and `young` is 6 C₁₀. Without them it is "
        "Neo-Hookean",
    )
    fitted_strain: float | None = setting(
        values.number(above=0),
        None,
        doc="The stretch up to which the constants follow a test, where 1 is 100%. A result "
        "beyond it has a note",
    )
    layer_strength: float | str | None = setting(
        _layer_strength,
        None,
        doc='The tensile strength across the layers of a print, or `"none"` for a material without '
        "layers, such as a cast one. By default it is a built-in material's own, or else half of "
        "`strength`",
    )
    layer_strength_source: str | None = setting(
        values.text, None, doc="Where the strength across the layers comes from"
    )

    @property
    def across_layers(self) -> float | None:
        """The strength that counts there; None without layers, or without any strength."""
        if isinstance(self.layer_strength, str):
            return None
        if self.layer_strength is None:
            return self.strength and USUAL_LAYER_SHARE * self.strength
        usual = _built_in()[self.name].strength if self._has_usual_layers else None
        # A spool that is weaker than the built-in one has weaker layers too.
        return self.layer_strength * (min((self.strength or usual) / usual, 1) if usual else 1)

    @property
    def _has_usual_layers(self) -> bool:
        usual = _built_in().get(self.name)
        own = self.layer_strength, self.layer_strength_source
        return usual is not None and own == (usual.layer_strength, usual.layer_strength_source)

    def to_dict(self) -> dict[str, Any]:
        """A built-in strength is tacit, as checkpoints and sweeps know a job by its document."""
        plain = replace(self, strength=None, strength_source=None)
        usual = plain.with_usual_strength()
        same = (usual.strength, usual.strength_source) == (self.strength, self.strength_source)
        written = plain if same else self
        if self._has_usual_layers:
            written = replace(written, layer_strength=None, layer_strength_source=None)
        return Table.to_dict(written)

    def with_usual_strength(self) -> "Material":
        """With those of the built-in material that this is, where it has none of its own."""
        usual = _built_in().get(self.name)
        if not usual or abs(self.young / usual.young - 1) > 1e-6:
            return self
        along, across = self if self.strength else usual, self if self.layer_strength else usual
        return replace(
            self,
            strength=along.strength,
            strength_source=along.strength_source,
            layer_strength=across.layer_strength,
            layer_strength_source=across.layer_strength_source,
        )

    def check(self, place: Place) -> None:
        if self.fibre_young and self.fibre_along is None:
            raise (place / "fibre_along").error("fibres need a direction. Give [x, y, z]")
        if self.yeoh and self.yeoh[1] < (least := least_third_term(self.yeoh[0])) * (1 - 1e-5):
            raise (place / "yeoh").error(
                "with these terms, the force would fall as the material stretches. "
                f"Make the second at least {1.005 * least:.3g}"
            )


def least_third_term(second: Any) -> Any:
    """Of Yeoh's law, for a pull or a shear to take ever more force."""
    return 0.7 * np.minimum(second, 0) ** 2


def materials() -> dict[str, Material]:
    """The built-in materials, by name."""
    return dict(_built_in())


@cache
def _built_in() -> dict[str, Material]:
    place = Place(MATERIALS_FILE.name, PRESETS)
    tables = tomllib.loads(MATERIALS_FILE.read_text(encoding="utf-8"))
    return {
        name: read_table(Material, {**table, "name": name}, place / name)
        for name, table in tables.items()
    }


@takes("name, file or table")
def read_material(value: Any, place: Place) -> Material:
    if isinstance(value, Path) or str(value).lower().endswith(".toml"):
        path = values.path(value, place)
        try:
            value = tomllib.loads(decode(path.read_bytes()))
        except ValueError as error:
            raise place.error(f"{path} is not a material's file ({error}). Repair it") from None
    if not isinstance(value, str):
        return read_table(Material, value, place).with_usual_strength()
    known = materials()
    for name, material in known.items():
        if _letters(name) == _letters(value):
            return material
    raise place.error(
        f'unknown material "{value}". {suggest(value, known)}; '
        'or give constants, as in { young = "3.5 GPa", poisson = 0.36 }'
    )


def _letters(name: str) -> str:
    return re.sub(r"[\s_-]", "", name).casefold()
