"""No mutated job file gives a traceback, from loading it to simulating and optimising."""

import copy
import random
import re
import tomllib
from pathlib import Path

import numpy as np
import pytest
import tomli_w
from diffstripes.core import api
from diffstripes.core.job import kinds
from diffstripes.core.job.schema import kinds_of
from diffstripes.core.study.part.prepare import prepare_part

FIXTURES = sorted((Path(__file__).parents[2] / "fixtures").glob("format-1*.toml"))
UNIONS = {
    "pins": kinds.Pin,
    "loads": kinds.Load,
    "goals": kinds.Goal,
    "constraints": kinds.Constraint,
}
WORDS = {
    "region": ["all", "root", "tip", "middle", "rim"],
    "along": ["x", "z", "radial", "smoothest", "boundary", "across-stress", [0, 0, 1]],
    "axes": ["x", "yz", "none"],
    "axis": ["x", "z", [1, 0, 0]],
    "case": ["push", "press", "other"],
    "construction": ["through", "overlay", "ribs"],
    "element": ["classic"],
    "turns": ["x", "xyz"],
    "profile": ["tetragonal", [1e6, 2e6]],
}


def places(value):
    for key in list(value) if isinstance(value, dict) else range(len(value)):
        yield value, key
        if isinstance(value[key], dict | list):
            yield from places(value[key])


def mutate(document, rng):
    """Mostly into something that is still valid, so that the solvers see it."""
    table, key = rng.choice(list(places(document)))
    value, chance = table[key], rng.random()
    factor = rng.choice([0, -1, 2, 0.3, 1e3, 1e-3, 1e7, 1e-12])
    amount = re.fullmatch(r"(-?[\d.]+)( .*)", value) if isinstance(value, str) else None
    if chance < 0.15:
        del table[key]
    elif chance < 0.2:
        other, other_key = rng.choice(list(places(document)))
        table[key] = copy.deepcopy(other[other_key])
    elif key == "kind":
        union = next(
            (u for name, u in UNIONS.items() if table in document.get(name, ())), kinds.Pin
        )
        table[key] = rng.choice(list(kinds_of(union)))
    elif key in WORDS:
        table[key] = copy.deepcopy(rng.choice(WORDS[key]))
    elif amount:
        table[key] = f"{float(amount[1]) * factor}{amount[2]}"
    elif isinstance(value, bool):
        table[key] = not value
    elif isinstance(value, int | float):
        table[key] = type(value)((value or 1) * factor)
    elif isinstance(table, list):
        table.append(copy.deepcopy(value))
    else:
        del table[key]


def mutated_text(source, seed):
    rng, document = random.Random(seed), tomllib.loads(source.read_text(encoding="utf-8"))
    for _ in range(rng.choice([1, 1, 2, 3])):
        mutate(document, rng)
    text = tomli_w.dumps(document)
    if rng.random() < 0.1:
        at = rng.randrange(len(text))
        text = text[:at] + rng.choice(["", '"', "[", "\n", "=", "\0", "é"]) + text[at + 1 :]
    return text


def attempt(path):
    try:
        job = api.load_job(path)
        if len(prepare_part(job).mesh.vertices) > 400 or job.simulation.steps > 20:
            return "too slow for a test"
        for result in (api.simulate(job), api.optimize(job, 1)):
            assert np.isfinite(result.displacement).all() and np.isfinite(result.objective).all()
    except (api.InputError, api.SolveError) as error:
        assert str(error).endswith((".", "?"))
        return type(error).__name__
    return "solved"


def test_the_fixtures_hold_every_kind():
    jobs = [api.load_job(path) for path in FIXTURES]
    for name, union in UNIONS.items():
        assert {type(item) for job in jobs for item in getattr(job, name)} == set(
            kinds_of(union).values()
        )


def test_a_job_of_format_1_keeps_its_meaning():
    job = api.load_job(FIXTURES[0].with_name("format-1.toml"))
    assert job.cases == ("push", "press")
    assert (job.shell.stiff.density, job.pins[2].stiffness) == pytest.approx((1200, 1e6))
    assert (job.stripes.stiff_share, job.stripes.shift) == pytest.approx((0.45, np.pi / 9))
    result = api.simulate(job)
    assert result.load_totals[0, 0, :3] == pytest.approx([-0.1, 0, -5e-3])
    assert result.displacement[1, 6::7, 2] == pytest.approx(-2e-4)


@pytest.mark.parametrize("source", FIXTURES, ids=lambda path: path.stem)
@pytest.mark.slow
def test_a_fixture_is_solved_and_survives_its_file(tmp_path, source):
    job = api.load_job(source)
    api.save_job(job, tmp_path / "job.toml")
    np.testing.assert_equal(api.load_job(tmp_path / "job.toml").to_dict(), job.to_dict())
    assert attempt(tmp_path / "job.toml") == "solved"


@pytest.mark.slow
@pytest.mark.parametrize(
    "source",
    [
        pytest.param(each, marks=[pytest.mark.full] * ("openwork" not in each.stem))
        for each in FIXTURES
    ],
    ids=lambda path: path.stem,
)
def test_a_mutated_job_is_solved_or_refused(tmp_path, source):
    outcomes = []
    for seed in range(30):
        (tmp_path / "job.toml").write_text(mutated_text(source, seed), encoding="utf-8")
        outcomes.append(attempt(tmp_path / "job.toml"))
    assert outcomes.count("solved") >= 5 and outcomes.count("InputError") >= 5
