import subprocess
import sys
import tomllib
from pathlib import Path

from diffstripes.core.version import VERSION

ROOT = Path(__file__).resolve().parents[2]
PYPROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))


def test_the_wheel_lists_every_package():
    files = [file for top in ("core", "diffstripes_addon") for file in (ROOT / top).rglob("*.py")]
    found = {".".join(("diffstripes", *file.parent.relative_to(ROOT).parts)) for file in files}
    assert set(PYPROJECT["tool"]["setuptools"]["packages"]) == found | {"diffstripes"}


def test_the_command_reports_the_package_version():
    assert PYPROJECT["project"]["version"] == VERSION


def test_describing_a_job_loads_only_numpy(cantilever):
    script = (
        f"import sys; from diffstripes.core import api; api.Job.from_dict({cantilever!r}); "
        "print(*{'scipy', 'cvxopt', 'PIL', 'plyfile', 'bpy'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == ""
