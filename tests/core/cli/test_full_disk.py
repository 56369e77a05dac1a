"""A write that the system cuts short is reported, and the earlier files stay whole."""

import json
import re
from contextlib import contextmanager
from pathlib import Path

import numpy as np
import pytest
import tomli_w
from diffstripes.core import api
from diffstripes.core.cli.main import main

resource = pytest.importorskip("resource", reason="only POSIX can limit a file's size")
pytestmark = pytest.mark.filterwarnings("error::pytest.PytestUnraisableExceptionWarning")


@contextmanager
def room_for(size):
    """Files cannot grow beyond `size` bytes, which needs no privileges, as a small disk would."""
    soft, hard = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (size, hard))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, (soft, hard))


def contents(folder):
    return {path.name: path.read_bytes() for path in Path(folder).iterdir()}


@pytest.mark.parametrize("size", [0, 100, 2000, 3700])
def test_a_job_is_never_saved_with_a_short_array(cantilever, tmp_path, size):
    def save(value):
        cantilever["stripes"]["along"] = np.full((153, 3), value)  # 3,800 bytes as a file
        api.save_job(api.Job.from_dict(cantilever), tmp_path / "job.toml")

    save(1.0)
    before = contents(tmp_path)
    with pytest.raises(OSError, match=r"job\.stripes_along"), room_for(size):
        save(2.0)
    assert contents(tmp_path) == before


@pytest.mark.parametrize("share", [0.01, 0.9])
@pytest.mark.slow
def test_an_optimisation_goes_on_once_there_is_room(
    cantilever, tmp_path, monkeypatch, capsys, share
):
    monkeypatch.chdir(tmp_path)
    Path("job.toml").write_text(tomli_w.dumps(cantilever | {"optimizer": {"survey": False}}))
    line = ["optimize", "job.toml", "--out", "out", "--resume", "--iterations", "1"]
    assert main(line) == 0
    before = contents("out")
    capsys.readouterr()
    with room_for(int(share * len(before["result.npz"]))):
        status = main(line)
    assert status == 1
    assert re.fullmatch(r"error: .*\.npz.*free space.*--resume.*\n", capsys.readouterr().err)
    assert contents("out") == before

    assert main(line) == 0
    assert json.loads(contents("out")["report.json"])["iterations"] == 2
