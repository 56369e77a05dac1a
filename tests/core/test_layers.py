"""The order of the layers. A module imports only from its own layer and from those before it."""

import ast
import re
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
LAYERS = {
    "": "core diffstripes_addon",
    "core": """version errors files amounts activity numerics surface stripes shell
        fabrication design job calibration study report worker sweep api cli""",
    "diffstripes_addon": """offload blender design mesh fields kinds results undo_steps following
        properties convert editing running ui command_line""",
    "diffstripes_addon/ui": """redraw_cache messages checklist next_step brush_tools force_handles
        menu_entries operators panels overlays""",
    "core/shell": "element wall supports loads solve stress laminate graded any_stress",
}
# What must not load a layer, though it comes later. A kind imports its solver as it is built.
APART = {"core/job": ("core/stripes", "core/shell", "core/design", "core/fabrication")}
BLENDER = {"bpy", "bpy_extras", "bmesh", "mathutils", "gpu", "gpu_extras", "blf"}


def imports(module, source):
    """Paths from the root, and the bare names of other packages."""
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import):
            yield from (each.name.split(".")[0] for each in node.names)
        elif isinstance(node, ast.ImportFrom) and not node.level:
            yield node.module.split(".")[0]
        elif isinstance(node, ast.ImportFrom):
            base = module.split("/")[: -node.level] + (node.module or "").split(".")
            yield from ("/".join(filter(None, [*base, each.name])) for each in node.names)


def is_against(module, imported, when_built=False):
    if imported == "diffstripes" or (module.startswith("core/") and imported in BLENDER):
        return True
    apart = any(module.startswith(f"{a}/") and imported.startswith(b) for a, b in APART.items())
    if apart and not (when_built and module.startswith("core/job/kinds/")):
        return True
    for folder, order in LAYERS.items():
        prefix, order = f"{folder}/".lstrip("/"), [*order.split(), "__init__"]
        if module.startswith(prefix) and imported.startswith(prefix) and "/" in imported:
            own, other = (each.removeprefix(prefix).split("/")[0] for each in (module, imported))
            if order.index(other) > order.index(own):
                return True
    return False


def test_no_import_runs_against_the_order():
    files = [file for top in LAYERS[""].split() for file in (ROOT / top).rglob("*.py")]
    sources = {f.relative_to(ROOT).with_suffix("").as_posix(): f.read_text("utf-8") for f in files}
    pairs = [(module, each) for module, text in sources.items() for each in imports(module, text)]
    assert len(pairs) > 1000
    assert not [pair for pair in pairs if is_against(*pair, when_built=True)]
    tops = {name: re.sub(r"(?m)^( +)from \..*", r"\1pass", text) for name, text in sources.items()}
    kinds = [(m, each) for m in tops if "job/kinds" in m for each in imports(m, tops[m])]
    assert not [pair for pair in kinds if is_against(*pair)]


@pytest.mark.parametrize(
    ("module", "source"),
    [
        ("core/shell/wall/body", "from ...job.job import Job"),
        ("core/shell/wall/body", "def later():\n from ..solve import newton"),
        ("core/job/job", "from ..shell.wall import body"),
        ("core/study/model", "from .. import api"),
        ("core/cli/main", "import bpy"),
        ("core/cli/main", "from ...diffstripes_addon import ui"),
    ],
)
def test_an_import_against_it_is_found(module, source):
    assert any(is_against(module, each) for each in imports(module, source))
