"""report.png: the pattern before and after, the part under load, and the charts."""

import math
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np
from PIL import Image, ImageDraw

from ..amounts import amount, shown_unit
from ..files import replacing
from ..job.settings import Stripes
from ..numerics.arrays import Floats, norm
from ..numerics.at_once import together
from ..study.result import Result
from ..surface.mesh import Mesh
from ..surface.unoriented import UnorientedMesh
from .charts import draw_history, draw_load_curves, draw_polar
from .fine_stripes import PixelStripes, with_bands_drawn
from .lettering import shortened, write
from .ribs import with_ribs
from .shading import AT_REST, SKIN, SOFT, STIFF, Colour, draw_deformed, draw_marked, draw_patterns

_PANEL = (720, 520)
_TITLE, _MARGIN = 44, 20  # pixels
_MOST_CASES, _NAME_WIDTH = 6, 230  # the cases that move the most are shown; pixels
_RAMP, _SHADES = ((68, 1, 84), (33, 145, 140), (253, 231, 37)), 16


def save_picture(stripes: Stripes, result: Result, path: Path) -> None:
    panels = _panels(stripes, result)
    columns = min(len(panels), 2)
    width, height = _PANEL[0] + _MARGIN, _PANEL[1] + _TITLE + _MARGIN
    rows = math.ceil(len(panels) / columns)
    sheet = Image.new("RGB", (columns * width + _MARGIN, rows * height + _TITLE), "white")
    for index, (title, image) in enumerate(panels):
        left, top = _MARGIN + index % columns * width, _MARGIN + index // columns * height
        write(
            sheet, (left + _PANEL[0] / 2, top + _TITLE / 2), shortened(title, 20, width), 20, "mm"
        )
        sheet.paste(image, (left, top + _TITLE))
    legend = {"stiff": STIFF, "soft": SOFT, "at rest": AT_REST}
    names = ["stiff", "soft"] * (not (len(result.offset) or result.open or result.ribs))
    names += ["at rest"] * bool(len(result.cases))
    for index, name in enumerate(names):
        left, middle = 2 * _MARGIN + 90 * index, sheet.height - _TITLE / 2
        ImageDraw.Draw(sheet).rectangle([left, middle - 8, left + 16, middle + 8], legend[name])
        write(sheet, (left + 24, middle), name, 16, "lm")
    with replacing(path) as unfinished:
        sheet.save(unfinished, "PNG", compress_level=3)


def magnification(mesh: Mesh, displacement: Floats) -> float:
    """1 where the motion is plain to see; otherwise a round factor that makes it so."""
    share = float(norm(displacement).max()) / mesh.size
    if not 1e-14 < share < 0.03:
        return 1
    power = 10.0 ** math.floor(math.log10(0.12 / share))
    return max(power * factor for factor in (1, 2, 5) if power * factor * share <= 0.1201)


def _surface(result: Result) -> tuple[Mesh, Floats, Callable[[Floats], Floats]]:
    """What is drawn, its level set, and how values get there. One material has one colour."""
    mesh = UnorientedMesh(result.vertices, result.triangles)
    if result.ribs:
        return with_ribs(Mesh(mesh.vertices, mesh.triangles), result.level_set, result.ribs)
    if not len(result.offset):
        return mesh, result.level_set, np.asarray
    waved = Mesh(mesh.vertices + result.offset[:, None] * mesh.normals, mesh.triangles)
    return waved, -np.ones_like(result.offset), np.asarray


def draw_design(result: Result, size: tuple[int, int]) -> Image.Image:
    mesh, level_set, _ = _surface(result)
    return draw_patterns(mesh, [level_set], size, *_look(result))[0]


def _look(result: Result) -> tuple[bool, Colour]:
    return result.open, SKIN if result.ribs or len(result.offset) else SOFT


def _mapped(mesh: Mesh, values: Floats) -> Image.Image:
    shades = np.rint((_SHADES - 1) * values[mesh.triangles].mean(axis=1) / values.max())
    stops, marks = np.linspace(0, _SHADES - 1, len(_RAMP)), []
    for shade in range(_SHADES):
        red, green, blue = (int(np.interp(shade, stops, each)) for each in np.transpose(_RAMP))
        marks.append((shades == shade, (red, green, blue)))
    return draw_marked(mesh, np.ones(len(values)), marks, _PANEL)[0]


def _panels(stripes: Stripes, result: Result) -> list[tuple[str, Image.Image]]:
    solved = Mesh(result.vertices, result.triangles)
    look = _look(result)
    result = with_bands_drawn(stripes, result)
    panels: list[tuple[str, Callable[[], Image.Image]]] = []
    designs = {"Pattern": result}
    if result.objective:
        before = with_bands_drawn(stripes, result.start) if result.start else result
        designs = {"Before": before, "After": result}
    for name, design in designs.items():
        mesh, level_set, carry = _surface(design)
        facts = [f"{design.stiff_share:.0%} {'solid' if result.open else 'stiff'}"]
        facts = facts * (not (len(design.offset) or design.ribs or design.stiff_share == 1))
        facts += [amount(design.mass, "kg")] if design.mass > 0 else []
        title = f"{name}: {', '.join(facts)}" if facts else name
        pattern = (not design.ribs and PixelStripes.of(stripes, design, mesh)) or level_set
        panels.append((title, partial(_draw_pattern, mesh, pattern, look)))
    tile = len(result.modulus) > 0
    if tile:
        profiles = {"target": result.target_modulus}
        profiles |= {name.lower(): design.modulus for name, design in designs.items()}
        chart = partial(
            draw_polar, {name: each for name, each in profiles.items() if len(each)}, _PANEL
        )
        panels.append(("Stiffness in each direction", chart))
    furthest = np.argsort(-norm(result.displacement).max(axis=1, initial=0), kind="stable")
    for case in () if tile else sorted(furthest[:_MOST_CASES]):
        displacement = carry(result.displacement[case])
        factor = magnification(mesh, displacement)
        title = shortened(result.cases[case], 20, _NAME_WIDTH) or "Under load"
        if len(result.load_fraction) and result.load_fraction[case] < 1:
            title += f" ({result.load_fraction[case]:.1%} of it)"
        title += f": moves up to {amount(norm(result.displacement[case]).max(), 'm')}"
        title += f", magnified {factor:,.0f} times" if factor > 1 else ", to scale"
        panels.append(
            (title, partial(draw_deformed, mesh, pattern, factor * displacement, _PANEL, *look))
        )
    for distances in filter(np.any, result.form_distance):
        title = f"Distance from the form: violet is 0, yellow {1000 * distances.max():.2g} mm"
        panels.append((title, partial(_mapped, solved, distances)))
    if len(result.curve_fraction) and not tile:
        deflections = norm(result.curve_displacement).max(axis=2)
        chart = partial(draw_load_curves, result.curve_fraction, deflections, _PANEL)
        panels.append(("Movement as the load rises", chart))
    if np.isfinite(result.buckling_factor).any():
        first_to_buckle = result.buckling_factor.argmin()
        mode = 0.1 * mesh.size * carry(result.buckling_mode[first_to_buckle])
        title = f"Buckles at {amount(result.buckling_factor.min(), 'times')} the load"
        panels.append((title, partial(draw_deformed, mesh, pattern, mode, _PANEL, *look)))
    if np.isfinite(result.history).sum() > 1:
        name, size = shown_unit(float(np.nanmax(np.abs(result.history))), result.goal_units[0])
        chart = partial(draw_history, result.history / size, _PANEL)
        panels.append((f"{result.charted} ({name})", chart))
    titles, drawings = zip(*panels, strict=True)
    return list(zip(titles, together(*drawings), strict=True))


def _draw_pattern(
    mesh: Mesh, pattern: Floats | PixelStripes, look: tuple[bool, Colour]
) -> Image.Image:
    return draw_patterns(mesh, [pattern], _PANEL, *look)[0]
