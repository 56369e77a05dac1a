"""Build the Blender extension: one zip a platform, with the wheels of its dependencies.

Prints the path of each zip. Blender's own tool packs and validates them: the one in the bpy
wheel if that is installed, else the executable in BLENDER or on the PATH.
"""

import argparse
import email
import hashlib
import importlib.util
import os
import platform
import shutil
import subprocess
import sys
import tempfile
import tomllib
import zipfile
from pathlib import Path

import tomli_w
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

ROOT = Path(__file__).resolve().parent.parent
CONTENTS = ("__init__.py", "LICENSE", "core", "diffstripes_addon", "presets")
PYTHONS = ("3.11", "3.13")  # Blender 4.2 to 5.0, and 5.1 onwards
# pip takes the first tag that has a wheel, so the oldest system comes first.
WHEEL_TAGS = {
    "linux-x64": ("manylinux2014_x86_64", "manylinux_2_27_x86_64", "manylinux_2_28_x86_64"),
    "windows-x64": ("win_amd64",),
    "macos-arm64": ("macosx_12_0_arm64", "macosx_14_0_arm64", "macosx_15_0_arm64"),
}
HOSTS = {
    ("Linux", "x86_64"): "linux-x64",
    ("Windows", "AMD64"): "windows-x64",
    ("Darwin", "arm64"): "macos-arm64",
}


def read_toml(name: str) -> dict:
    return tomllib.loads((ROOT / name).read_text(encoding="utf-8"))


def run(*command: str | Path) -> None:
    if subprocess.run(command, stdout=sys.stderr, check=False).returncode:
        sys.exit(f"Failed: {' '.join(map(str, command))}")


def gather_wheels(target: str) -> list[Path]:
    """Download the wheels once for each set of requirements and pins."""
    dependencies = read_toml("pyproject.toml")["project"]["dependencies"]
    wanted = [line for line in dependencies if Requirement(line).name != "numpy"]
    constraints = ROOT / "constraints.txt"
    recipe = repr((wanted, constraints.read_text(), PYTHONS, WHEEL_TAGS[target]))
    cache = ROOT / "wheels" / f"{target}-{hashlib.sha256(recipe.encode()).hexdigest()[:12]}"
    if not cache.exists():
        partial = cache.with_suffix(".partial")
        shutil.rmtree(partial, ignore_errors=True)
        for python in PYTHONS:
            run(
                *(sys.executable, "-m", "pip", "download", "--quiet", "--no-deps"),
                *("--disable-pip-version-check", "--only-binary=:all:"),
                *("--constraint", constraints, "--dest", partial, "--python-version", python),
                *(f"--platform={tag}" for tag in WHEEL_TAGS[target]),
                *wanted,
            )
        partial.rename(cache)
    wheels = sorted(cache.glob("*.whl"))
    check_complete(wheels)
    return wheels


def check_complete(wheels: list[Path]) -> None:
    """Blender resolves no dependencies, so what a wheel needs has to be bundled too."""
    present = {"numpy", *(canonicalize_name(wheel.name.split("-")[0]) for wheel in wheels)}
    for wheel in wheels:
        with zipfile.ZipFile(wheel) as archive:
            name = next(n for n in archive.namelist() if n.endswith(".dist-info/METADATA"))
            metadata = email.message_from_bytes(archive.read(name))
        for need in map(Requirement, metadata.get_all("Requires-Dist", [])):
            applies = need.marker is None or need.marker.evaluate({"extra": ""})
            if applies and canonicalize_name(need.name) not in present:
                sys.exit(f"{wheel.name} needs {need.name}: add it to pyproject.toml.")


def extension_tool() -> list[str]:
    spec = importlib.util.find_spec("bpy")
    if spec and spec.origin:
        pattern = "*/scripts/addons_core/bl_pkg/cli/blender_ext.py"
        for script in Path(spec.origin).parent.glob(pattern):
            return [sys.executable, str(script)]
    if blender := shutil.which(os.environ.get("BLENDER") or "blender"):
        return [blender, "--factory-startup", "-c", "extension"]
    sys.exit("Building needs Blender: run `make extension`, or set BLENDER to the executable.")


def build(target: str, out: Path) -> Path:
    manifest = read_toml("blender_manifest.toml")
    if manifest["version"] != read_toml("pyproject.toml")["project"]["version"]:
        sys.exit("blender_manifest.toml and pyproject.toml give different versions.")
    wheels = gather_wheels(target)
    manifest |= {"platforms": [target], "wheels": [f"./wheels/{wheel.name}" for wheel in wheels]}
    archive = out / f"{manifest['id']}-{manifest['version']}-{target}.zip"
    out.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory() as folder:
        stage = Path(folder)
        for name in CONTENTS:
            copy = shutil.copytree if (ROOT / name).is_dir() else shutil.copy
            copy(ROOT / name, stage / name)
        (stage / "wheels").mkdir()
        for wheel in wheels:
            shutil.copy(wheel, stage / "wheels")
        (stage / "blender_manifest.toml").write_text(tomli_w.dumps(manifest), encoding="utf-8")
        run(*extension_tool(), "build", "--source-dir", stage, "--output-filepath", archive)
    run(*extension_tool(), "validate", archive)
    return archive


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--platform", choices=[*WHEEL_TAGS, "host"], help="default: all of them")
    parser.add_argument("--out", type=Path, default=ROOT / "dist", help="default: dist")
    options = parser.parse_args()
    targets = [options.platform] if options.platform else list(WHEEL_TAGS)
    if targets == ["host"]:
        host = (platform.system(), platform.machine())
        if host not in HOSTS:
            parser.error(f"there is no zip for {' '.join(host)}")
        targets = [HOSTS[host]]
    for target in targets:
        print(build(target, options.out.resolve()))


if __name__ == "__main__":
    main()
