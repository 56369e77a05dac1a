import csv
import os
import signal
import socket
import subprocess
import sys
import tempfile
import time
from contextlib import ExitStack, closing
from pathlib import Path

import numpy as np
import psutil
import pytest
import tomli_w
import trimesh
from diffstripes.core import api
from diffstripes.core.cli.main import main
from diffstripes.core.cli.sweep_values import read_values
from diffstripes.core.report.shading import SOFT, STIFF
from diffstripes.core.surface.shapes.primitives import plate
from diffstripes.core.sweep.ranking import ranked
from distributed import Client
from PIL import Image


@pytest.fixture
def job(cantilever, tmp_path, monkeypatch):
    """The cantilever, from a mesh file."""
    monkeypatch.chdir(tmp_path)
    (tmp_path / "temp").mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "temp"))
    write_strip(0.02)
    cantilever["mesh"] = {"file": "strip.obj", "refine": 0}
    cantilever["optimizer"] = {"iterations": 0, "survey": False}
    Path("job.toml").write_text(tomli_w.dumps(cantilever))
    return cantilever


def write_strip(width):
    mesh = plate(0.04, width, 16, 8)
    trimesh.Trimesh(mesh.vertices, mesh.triangles, process=False).export("strip.obj")


def table():
    with open("out/sweep.csv", encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def solvers(parent=None):
    return [p for p in psutil.Process(parent).children() if "core.worker" in str(command_of(p))]


def command_of(process):
    try:
        return process.cmdline()
    except psutil.Error:
        return []


def eventually(condition):
    for _ in range(6000):
        if found := condition():
            return found
        time.sleep(0.02)
    pytest.fail("It never happened.")


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("8mm:16mm:3, 2 cm", ["8mm", "12mm", "16mm", "2 cm"]),
        ("-1:1:5", [-1, -0.5, 0, 0.5, 1]),
        ("x,[1, .5, 0],[0,0,-1 mN]", ["x", [1, 0.5, 0], [0, 0, "-1 mN"]]),
        ("TPU 95A,{young = 1e6, poisson = 0.3}", ["TPU 95A", {"young": 1e6, "poisson": 0.3}]),
        ("true,C:\\a.obj", [True, "C:\\a.obj"]),
    ],
)
def test_lists_and_ranges(text, values):
    assert read_values("key", text) == values


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--vary stripes.spaceing=1mm", 'Did you mean "spacing"'),
        ("--vary stripes.spacing=9mm,3MPa", "not a unit of length"),
        ("--vary stripes.spacing=1,5mm", "decimals with a point"),
        ("--vary stripes.spacing=8mm:2cm:3", "not a range"),
        ("--vary stripes.spacing=", "no list of values"),
        ("--vary stripes.spacing", "KEY=VALUES"),
        ("--vary loads[1].vector[2]=1", "no setting of this job"),
        ("--vary shell.thickness.x=1", "no setting of this job"),
        ("--vary goals[0].kind=relax", "cannot be ranked together"),
        ("--vary stripes.shift=0:1:200 --vary shell.thickness=1:2:200", "the limit is 10,000"),
        ("--fields radail", 'Did you mean "radial"'),
        ("--processes 0", "1 or more"),
        ("--scheduler nonsense://127.0.0.1", "no Dask scheduler answers"),
    ],
)
def test_a_mistake_stops_the_sweep_before_any_run(job, capsys, flags, message):
    assert main(f"sweep job.toml --out out {flags}".split()) == 2
    assert message in capsys.readouterr().err
    assert not list(Path("out").iterdir())


def test_a_sweep_ranks_draws_and_skips_what_is_finished(job, capsys):
    line = "sweep job.toml --out out --iterations 1 --fields y,z,x"
    assert main(line.split()) == 0
    along, across, failed = table()
    assert [row["stripes.along"] for row in (along, across, failed)] == ["x", "y", "z"]
    assert [row["rank"] for row in (along, across, failed)] == ["1", "2", ""]
    assert "straight through the surface" in failed["message"]
    again = api.simulate(api.load_job(Path("out", along["folder"], "design.toml")))
    assert float(along["goals[0] stiffen"]) == pytest.approx(again.energy[0], rel=1e-5)
    with Image.open("out/sweep.png") as sheet:
        pixels = np.array(sheet).astype(int)
    for colour in (STIFF, SOFT):
        assert (np.abs(pixels - colour).max(axis=2) < 20).mean() > 0.1

    stamps = {path: path.stat().st_mtime_ns for path in Path("out/runs").glob("*/*")}
    capsys.readouterr()
    assert main(f"{line},given".split()) == 0
    assert "2/4 runs are finished already" in capsys.readouterr().err
    assert {path: path.stat().st_mtime_ns for path in stamps} == stamps
    assert [row["status"] for row in table()] == ["done", "done", "done", "failed"]
    assert not list(Path("temp").iterdir())

    def statuses():
        vary = {"stripes.along": ["x", "y"]}
        return [
            v.status for v in next(api.sweep(api.load_job("job.toml"), "out", vary, iterations=1))
        ]

    Path("out", along["folder"], "run.json").write_text("{")
    assert statuses() == ["done", "pending"]
    write_strip(0.03)
    assert statuses() == ["pending", "pending"]


def test_a_sweep_goes_on_while_its_table_is_open_and_names_stay_text(job, capsys, held_open):
    job["shell"]["soft"] = {"name": "a", "young": 1e7, "poisson": 0.3}
    Path("job.toml").write_text(tomli_w.dumps(job))
    line = "sweep job.toml --out out --vary shell.soft.name==1+Ж --vary stripes.shift=-1"
    Path("out").mkdir()
    Path("out/sweep.csv").write_text("earlier")
    with held_open("out/sweep.csv"):
        assert main(line.split()) == 0
    said = capsys.readouterr()
    assert said.err.count("sweep.csv is open in another program") == 1 and "newer-1" in said.out
    assert Path("out/sweep.csv").read_text() == "earlier"

    assert main(line.split()) == 0
    assert "1/1 runs are finished already" in capsys.readouterr().err
    assert Path("out/newer-1/sweep.csv").read_bytes() == Path("out/sweep.csv").read_bytes()
    cells = {(row["shell.soft.name"], row["stripes.shift"]) for row in table()}
    assert cells == {("'=1+Ж", "-1")}


def test_several_goals_are_ranked_on_one_scale(job):
    # Each run's own objective is 1 here. Twice the load gives 4 times the energy and squared miss.
    job["goals"].append({"kind": "match", "region": "tip", "displacement": [0, 0, 0], "weight": 3})
    vary = {"loads[0].vector[2]": ["-0.2 mN", "-0.1 mN"]}
    *_, ranking = api.sweep(api.Job.from_dict(job), "out", vary)
    assert [variant.number for variant in ranking] == [2, 1]
    assert [variant.score for variant in ranking] == pytest.approx([0.4, 1.6], rel=1e-3)


def test_a_softer_tile_does_not_win_by_its_smaller_moduli(job):
    tile = {key: job[key] for key in ("mesh", "shell", "stripes", "optimizer")}
    tile |= {"loads": [{"kind": "tile", "directions": 2}], "goals": [{"kind": "modulus"}]}
    tile["stripes"] = {"along": "y", "spacing": "20 mm"}
    shells = [
        {"thickness": 1e-3, **{k: {"young": e * f, "poisson": 0.3} for k, f in both.items()}}
        for e, both in [(1e5, {"soft": 1, "stiff": 10}), (1e8, {"soft": 1, "stiff": 2})]
    ]
    *_, ranking = api.sweep(api.Job.from_dict(tile), "out", {"shell": shells})
    assert [(v.number, v.status) for v in ranking] == [(2, "done"), (1, "done")]


def test_the_usual_fields_are_tried_by_default(job):
    fields = [v.settings["stripes.along"] for v in next(api.sweep(api.Job.from_dict(job), "out"))]
    assert fields[:5] == ["given", "x", "y", [1, 1, 0], [1, -1, 0]]


def test_a_killed_run_costs_only_itself_and_closing_ends_the_rest(job):
    vary = {"stripes.along": ["x", "y", "radial"]}
    with closing(api.sweep(api.Job.from_dict(job), "out", vary, processes=1, wait=False)) as sweep:
        eventually(lambda: next(sweep) and solvers())[0].kill()
        eventually(lambda: next(sweep)[0].status == "done")
        eventually(lambda: next(sweep) and solvers())
        ranking = next(sweep)
    assert [(v.number, v.status) for v in ranking] == [(2, "done"), (1, "failed"), (3, "pending")]
    assert "killed" in ranking[1].error
    assert not solvers() and not list(Path("temp").iterdir())


@pytest.mark.skipif(sys.platform == "win32", reason="sends POSIX signals")
@pytest.mark.parametrize(("name", "status"), [("SIGINT", 130), ("SIGKILL", -9)])
@pytest.mark.slow
def test_a_stopped_sweep_leaves_no_process(job, name, status):
    command = [sys.executable, "-m", "diffstripes", "sweep", "job.toml", "--out", "out"]
    command += ["--processes", "1", "--vary", "optimizer.iterations=0,1000"]
    environment = os.environ | {"TMPDIR": tempfile.tempdir}
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True, env=environment) as process:
        assert any(line.startswith("1/2: ") for line in process.stderr)
        eventually(lambda: list(Path("temp").glob("*/in/job.toml")))
        (solver,) = solvers(process.pid)
        process.send_signal(getattr(signal, name))
        assert "Traceback" not in process.stderr.read()
    assert process.returncode == status
    eventually(lambda: not command_of(solver))
    assert [row["status"] for row in table()] == ["done", "pending"]
    assert Path("out/sweep.png").exists() == (name == "SIGINT")
    assert not list(Path("temp").iterdir())


@pytest.fixture
def scheduler(tmp_path):
    """Its address on loopback, its process, and a function that adds workers in another folder."""
    if sys.platform == "win32" and "WINEPREFIX" in os.environ:
        pytest.skip("Dask's scheduler hangs as it starts under Wine")
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    address, home = f"tcp://127.0.0.1:{port}", tmp_path / "cluster"
    home.mkdir()
    local = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
    with ExitStack() as stack:

        def start(role, *flags, folder=home):
            command = [sys.executable, "-m", f"distributed.cli.dask_{role}", *flags, *local]
            process = subprocess.Popen(command, cwd=folder, env=os.environ | {"TMPDIR": str(home)})
            stack.enter_context(process)
            stack.callback(process.kill)
            return process

        def add_workers(*packages):
            """Each is None, or the files of a `diffstripes` that hides the real one."""
            workers = []
            for files in packages:
                folder = Path(tempfile.mkdtemp(dir=home))
                for name, text in (files or {}).items():
                    (folder / "diffstripes" / name).parent.mkdir(parents=True, exist_ok=True)
                    (folder / "diffstripes" / name).write_text(text)
                flags = address, "--no-nanny", "--nthreads", "1", "--name", folder.name
                workers.append(start("worker", *flags, folder=folder))
            with Client(address, timeout=120) as client:
                client.wait_for_workers(len(workers), timeout=120)
            return workers

        yield address, start("scheduler", "--port", str(port)), add_workers


@pytest.fixture
def cluster(scheduler):
    address, process, add_workers = scheduler
    return address, process, add_workers(None, None)


@pytest.mark.slow
def test_only_workers_with_this_version_get_runs(job, scheduler, caplog, monkeypatch):
    address, _, add_workers = scheduler
    older = {"__init__.py": "", "core/version.py": "VERSION = '0.0.1'"}
    with closing(api.sweep(api.Job.from_dict(job), "out", scheduler=address, wait=False)) as sweep:
        eventually(lambda: next(sweep) and f"dask worker {address}" in caplog.text)
    add_workers(older, {"__init__.py": "raise ModuleNotFoundError('no such module')"})
    job, vary = api.Job.from_dict(job), {"stripes.shift": [0, 1]}
    with monkeypatch.context() as patch:
        patch.setattr("diffstripes.core.sweep.cluster.PATIENCE", 0)
        with pytest.raises(api.SolveError, match=r"No worker can .* Install DiffStripes"):
            list(api.sweep(job, "out", vary, scheduler=address))
    assert "has DiffStripes 0.0.1" in caplog.text and "no such module" in caplog.text

    monkeypatch.setattr("diffstripes.core.sweep.cluster.PATIENCE", 600)
    (first,) = add_workers(None)
    with closing(api.sweep(job, "out", vary, scheduler=address, wait=False)) as sweep:
        eventually(lambda: next(sweep) and solvers(first.pid))
        first.kill()  # the only one that its runs were allowed
        add_workers(None)
        *_, ranking = (time.sleep(0.02) or each for each in sweep)
    assert [v.status for v in ranking] == ["done"] * 2


@pytest.mark.slow
def test_a_cluster_needs_no_shared_disk_and_survives_a_killed_worker(job, cluster):
    address, _, workers = cluster
    job["stripes"]["along"] = "x"
    job, vary = api.Job.from_dict(job), {"stripes.along": ["y", "z", "x", "radial"]}
    expected = api.optimize(job)
    with closing(api.sweep(job, "out", vary, scheduler=address, wait=False)) as sweep:
        next(sweep)
        Path("strip.obj").unlink()
        (orphan,) = eventually(lambda: next(sweep) and solvers(workers[0].pid))
        workers[0].kill()
        *_, ranking = sweep
    assert [v.status for v in ranking] == ["done", "done", "done", "failed"]
    assert ranking[0].goals == pytest.approx(expected.objective, rel=1e-6)
    assert "straight through the surface" in ranking[3].error
    assert all((v.folder / "design.toml").exists() for v in ranking[:3])
    eventually(lambda: not command_of(orphan))


@pytest.mark.slow
def test_closing_a_sweep_ends_its_runs_on_the_cluster(job, cluster):
    address, _, workers = cluster
    with closing(api.sweep(api.Job.from_dict(job), "out", scheduler=address, wait=False)) as sweep:
        (solver,) = eventually(lambda: next(sweep) and solvers(workers[0].pid))
        solver.suspend()  # so that it cannot end by finishing
    eventually(lambda: not solver.is_running())
    assert all(worker.poll() is None for worker in workers)


@pytest.mark.slow
def test_losing_the_scheduler_keeps_the_finished_runs(job, cluster):
    address, scheduler, _ = cluster
    job, vary = api.Job.from_dict(job), {"stripes.shift": list(range(12))}
    with closing(api.sweep(job, "out", vary, scheduler=address)) as sweep:
        eventually(lambda: next(sweep)[0].status == "done")
        scheduler.kill()
        with pytest.raises(api.SolveError, match="scheduler is gone"):
            list(sweep)
    assert next(api.sweep(job, "out", vary))[0].status == "done"


@pytest.mark.slow
def test_runs_share_a_process_and_a_stiff_share(job):
    vary, seen = {"stripes.shift": [0, 1.5, 3], "optimizer.freedom": [0]}, set()
    for ranking in api.sweep(api.Job.from_dict(job), "out", vary, iterations=8, processes=1):
        seen |= {each.pid for each in solvers()}
        shares = [each.stiff_share for each in ranking]
    starts = [api.load_job(each.folder / "design.toml") for each in ranking]
    assert {each.optimizer.budget for each in starts} == {0.5}
    assert len(seen) == 1 and not solvers() and shares[0] < 0.51


def test_a_run_beyond_the_budget_is_ranked_at_the_budget():
    runs = [
        api.Variant(n, {}, Path(), "done", goals=(goal,), start_goals=(1,), stiff_share=share)
        for n, (goal, share) in enumerate([(0.9, 0.6), (1.0, 0.5), (1.1, 0.4)])
    ]
    ranking = ranked({"stiffen": 1}, runs, dict.fromkeys(range(3), (1, 0.5)))
    assert [each.score for each in ranking] == pytest.approx([1, 1.1, 0.9 * 1.25])
