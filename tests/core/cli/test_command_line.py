import json
import os
import signal
import subprocess
import sys
import tomllib
from importlib.util import find_spec
from pathlib import Path

import numpy as np
import pytest
import tomli_w
from diffstripes.core import api
from diffstripes.core.cli.main import main
from PIL import Image


@pytest.fixture
def job(cantilever, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("job.toml").write_text(tomli_w.dumps(cantilever))
    return cantilever


def run(line):
    return main(line.split())


def report(folder):
    return json.loads(Path(folder, "report.json").read_text())


def arrays(folder):
    with np.load(Path(folder, "result.npz"), allow_pickle=False) as file:
        return dict(file)


def test_presets_are_listed_and_print_as_valid_jobs(capsys):
    assert run("presets") == 0
    assert "variable-stiffness" in capsys.readouterr().out
    assert run("presets variable-stiffness") == 0
    assert api.Job.from_dict(tomllib.loads(capsys.readouterr().out)).goals


def test_stripes_needs_only_a_mesh_and_a_field(job):
    job["stripes"] = {"along": "y", "spacing": "20 mm", "stiff_share": "40 %"}  # two whole periods
    Path("job.toml").write_text(tomli_w.dumps({key: job[key] for key in ("mesh", "stripes")}))
    assert run("stripes job.toml --out a/b") == 0
    assert {name: array.shape for name, array in arrays("a/b").items()} == {
        "vertices": (153, 3),
        "triangles": (256, 3),
        "along": (153, 3),
        "phase": (153,),
        "level_set": (153,),
        "displacement": (0, 153, 3),
    }
    assert report("a/b")["stiff_share"] == pytest.approx(0.4, abs=0.01)
    assert run("simulate job.toml --out a/b") == 2


def test_the_program_ends_and_leaves_no_temporary_files(job, tmp_path):
    Path("temp").mkdir()
    command = [sys.executable, "-m", "diffstripes", "stripes", "job.toml", "--out", "out"]
    environment = os.environ | {"TMPDIR": str(tmp_path / "temp")}
    done = subprocess.run(command, env=environment, capture_output=True, text=True, timeout=300)
    assert done.returncode == 0 and done.stdout.endswith("Saved in out\n")
    assert Path("out/result.blend").exists() == bool(find_spec("bpy"))
    assert not list(Path("temp").iterdir())


def test_the_saved_design_simulates_to_the_optimised_result(job):
    assert run("optimize job.toml --out best --iterations 3") == 0
    assert report("best")["objective"][-1] < report("best")["objective"][0]
    with Image.open("best/report.png") as picture:
        assert picture.width > 1000
    assert run("simulate best/design.toml --out again") == 0
    best, again = arrays("best"), arrays("again")
    for name in ("level_set", "displacement"):
        assert np.abs(again[name] - best[name]).max() < 1e-6 * np.abs(best[name]).max()


@pytest.mark.skipif(sys.platform == "win32", reason="sends POSIX signals")
@pytest.mark.parametrize(("name", "status"), [("SIGINT", 130), ("SIGKILL", -9)])
@pytest.mark.slow
def test_a_stopped_run_keeps_its_design_and_resumes(job, name, status):
    script = "from diffstripes.core.cli.main import main; raise SystemExit(main())"
    command = [sys.executable, "-c", script, "optimize", "job.toml", "--out", "out"]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as process:
        assert any(line.startswith("step 2/") for line in process.stderr)
        process.send_signal(getattr(signal, name))
        assert "Traceback" not in process.stderr.read()
    assert process.returncode == status
    assert Path("out/report.png").exists() == (name == "SIGINT")
    assert api.load_job("out/design.toml").stripes.phase.shape == (153,)
    before = report("out")

    assert run("optimize job.toml --out out --resume --iterations 3") == 0
    after = report("out")
    assert after["iterations"] >= before["iterations"] + 3
    assert after["objective"][: len(before["objective"])] == before["objective"]
    assert after["objective"][-1] < before["objective"][-1]


@pytest.mark.slow
@pytest.mark.full
def test_a_resumed_run_weighs_several_goals_as_the_first_did(job):
    job["goals"].append({"kind": "match", "region": "tip", "displacement": [0, 0, 0], "weight": 3})
    Path("job.toml").write_text(tomli_w.dumps(job))
    assert run("simulate job.toml --out start") == 0
    for _ in range(2):
        assert run("optimize job.toml --out out --resume --iterations 2") == 0
    first, last = (report(name)["cases"][0]["energy"] for name in ("start", "out"))
    tips = [
        api.optimize(api.load_job(name), 0).goals[1] for name in ("job.toml", "out/design.toml")
    ]
    objective = report("out")["objective"]
    assert len(objective) > 3
    expected = (last / first + 3 * tips[1] / tips[0]) / 4
    assert objective[-1] / objective[0] == pytest.approx(expected, rel=1e-4)


def test_verify_reports_the_change_between_its_two_meshes(job, capsys):
    assert run("simulate job.toml --out coarse") == 0
    assert run("verify job.toml --out fine") == 0
    coarse, fine = (arrays(name)["displacement"][0] for name in ("coarse", "fine"))
    assert len(fine) == 33 * 17
    moved = np.linalg.norm(fine[:153] - coarse, axis=1).max() / np.linalg.norm(fine, axis=1).max()
    assert report("fine")["verify"]["displacement_change"] == pytest.approx(moved)
    before, after = (arrays(name)["stress"][0].max(axis=1) for name in ("coarse", "fine"))
    rise = np.abs(after / before - 1).max()
    assert report("fine")["verify"]["stress_change"] == pytest.approx(rise)
    printed = capsys.readouterr().out
    assert f"movement changed by {moved:.2%}" in printed
    assert f"stress changed by {rise:.2%}" in printed


@pytest.mark.slow
def test_resume_takes_the_remaining_steps_of_the_same_problem_only(job, capsys):
    assert run("optimize job.toml --out out --resume --iterations 1") == 0
    Path("job.toml").write_text(tomli_w.dumps({**job, "optimizer": {"iterations": 2}}))
    assert run("optimize job.toml --out out --resume") == 0
    assert run("optimize out/design.toml --out out --resume") == 0
    assert report("out")["iterations"] == 2

    saved = Path("out/checkpoint.npz").read_bytes()
    job["shell"]["thickness"] = "2 mm"
    Path("other.toml").write_text(tomli_w.dumps(job))
    assert run("optimize other.toml --out out --resume") == 2
    assert "different job" in capsys.readouterr().err
    assert Path("out/checkpoint.npz").read_bytes() == saved
    Path("out/checkpoint.npz").write_bytes(saved[:1000])
    assert run("optimize job.toml --out out --resume") == 2
    assert "damaged" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("stripes variable-stifness --out out", 'Did you mean "variable-stiffness"'),
        ("presets nothing", "no preset"),
        ("stripes job.toml", "--out"),
        ("stripes job.toml --out job.toml", "--out: cannot write"),
        ("stripes job.toml --out out --object Plane", "--object"),
        ("stripes scene.blend --out out", "needs Blender"),
        ("optimize job.toml --out out --iterations -1", "--iterations"),
    ],
)
def test_bad_input_gives_status_2_and_writes_nothing(job, capsys, line, message):
    assert run(line) == 2
    assert message in capsys.readouterr().err
    assert [path.name for path in Path().iterdir()] == ["job.toml"]
