"""The sidebar in a real window. Each scenario in window/ gets a Blender of its own."""

import os
from pathlib import Path

import pytest

SCRIPT = Path(__file__).parent / "window" / "scenarios.py"
USUAL = "light live_design every_panel accidents"
# For `make test-full`.
FURTHER = "tutorial preset basket cuff stand body solid pocket explore live measuring flat_print"
CHOSEN = os.environ.get("DIFFSTRIPES_SCENARIOS", USUAL).replace("further", FURTHER)


@pytest.mark.parametrize("scenario", CHOSEN.split())
def test_in_a_window(scenario, blender, iterations, tmp_path):
    pictures = os.environ.get("DIFFSTRIPES_SCREENSHOTS", tmp_path)
    window = ("--enable-event-simulate", "--window-geometry", 0, 0, 1400, 950)
    done = blender(*window, "--python", SCRIPT, "--", scenario, iterations, pictures)
    output = done.stdout + done.stderr
    print(output)
    assert done.returncode == 0 and f"{scenario} passed" in output
    assert "Traceback" not in output  # an error in a panel is only printed

    # Blender quit during a run in the last scenario.
    for line in output.splitlines():
        if line.startswith("worker "):
            _, process, folder = line.split(maxsplit=2)
            assert not Path("/proc", process).exists() and not Path(folder).exists()
        if line.startswith("recovery "):
            assert Path(line.split(maxsplit=1)[1]).is_file()
