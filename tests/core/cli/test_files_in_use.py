"""Files that another program has open, and folders that cannot be written."""

import errno
import json
import os
import subprocess
import sys
from pathlib import Path

import pytest
import tomli_w
from diffstripes.core.cli.main import main
from diffstripes.core.cli.out_folder import OutFolder
from diffstripes.core.report.spreadsheet import save_table
from diffstripes.core.study.export.write import write_together
from diffstripes.core.worker.exit_status import failure_to_write


@pytest.fixture(autouse=True)
def in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.slow
def test_an_optimisation_loses_no_step_to_an_open_file(cantilever, held_open, capsys):
    Path("job.toml").write_text(tomli_w.dumps(cantilever | {"optimizer": {"survey": False}}))
    line = ["optimize", "job.toml", "--out", "out", "--resume", "--iterations", "1"]
    assert main(line) == 0
    files = {path.name for path in Path("out").iterdir() if path.suffix != ".npy"}
    with held_open("out/checkpoint.npz"):
        assert main(line) == 0
    said = capsys.readouterr()
    assert said.err.count("checkpoint.npz is open in another program") == 1
    assert said.out.endswith(f"Saved in {Path('out/newer-1')}\n")
    assert files <= {path.name for path in Path("out/newer-1").iterdir()}
    assert main(line) == 0
    assert json.loads(Path("out/report.json").read_text())["iterations"] == 3


def test_results_come_back_once_the_file_is_closed(held_open):
    out = OutFolder(Path())

    def save(number):
        out.save(lambda folder: save_table(folder / "table.csv", [[number]]))
        return {path.as_posix(): int(path.read_text()) for path in Path().rglob("*.csv")}

    save(1)
    with held_open("table.csv"):
        assert save(2) == {"table.csv": 1, "newer-1/table.csv": 2}
        with held_open("newer-1/table.csv"):
            assert save(3)["newer-2/table.csv"] == 3
    assert save(4) == {"table.csv": 4}
    assert os.listdir() == ["table.csv"]


def test_an_export_names_the_open_file_and_keeps_the_pair(held_open):
    write_together(Path(), {"soft.stl": b"1", "stiff.stl": b"1"})
    with held_open("stiff.stl"), pytest.raises(PermissionError, match=r"stiff\.stl is open"):
        write_together(Path(), {"soft.stl": b"2", "stiff.stl": b"2"})
    assert [path.read_bytes() for path in Path().iterdir()] == [b"1", b"1"]


def test_an_unwritable_folder_is_tried_once_and_nothing_is_made_private(monkeypatch):
    modes = []

    def refuse(path, mode=0o777, **options):
        if Path(path).name.startswith(".partial"):
            modes.append(mode)
        raise PermissionError(errno.EACCES, "Access is denied")

    monkeypatch.setattr(os, "mkdir", refuse)  # root, and Wine, may write anywhere
    with pytest.raises(PermissionError):
        write_together(Path(), {"part.3mf": b""})
    assert main(["stripes", "variable-stiffness", "--out", "."]) == 2
    assert modes == [0o777] * 2


def test_a_solver_that_cannot_write_tells_why(cantilever, tmp_path):
    Path("in").mkdir()
    Path("in/job.toml").write_text(tomli_w.dumps(cantilever))
    Path("task.packed").write_text('["simulate", null]')
    Path("message.partial").mkdir()
    with pytest.raises(OSError) as refusal:
        Path("message.partial").write_bytes(b"")
    command = [sys.executable, "-m", "diffstripes.core.worker", "solve", str(tmp_path)]
    with subprocess.Popen(command, stdin=subprocess.PIPE) as worker:
        os.write(worker.stdin.fileno(), b"!")
        message = str(failure_to_write(worker.wait(), tmp_path))
    assert os.strerror(refusal.value.errno) in message and "disk" not in message
