"""A kind is one class, which no other file asks for by name."""

import ast
import gc
from pathlib import Path

import pytest
from diffstripes.core.job import kinds
from diffstripes.core.job.kinds.constructions import CONSTRUCTIONS
from diffstripes.core.job.schema import kinds_of

ROOT = Path(__file__).resolve().parents[3]
NAMES = {*kinds_of(kinds.Goal), *kinds_of(kinds.Load), *CONSTRUCTIONS, "ribbed", "openwork"}


def asked_for(source):
    """The names that something's `kind` or `construction` is compared with."""
    for node in ast.walk(ast.parse(source)):
        parts = list(ast.walk(node)) if isinstance(node, ast.Compare) else []
        words = {getattr(each, "attr", getattr(each, "id", "")) for each in parts}
        texts = {str(each.value).lower() for each in parts if isinstance(each, ast.Constant)}
        if words & {"kind", "construction"}:
            yield from texts & NAMES


def test_no_file_asks_for_a_goal_a_load_or_a_construction_by_name():
    assert list(asked_for('any(g.kind in ("BEND", "x") for g in goals)')) == ["bend"]
    files = [file for top in ("core", "diffstripes_addon") for file in (ROOT / top).rglob("*.py")]
    assert not [(file, name) for file in files for name in asked_for(file.read_text("utf-8"))]


def test_a_goal_without_its_figure_and_its_words_is_refused():
    with pytest.raises(TypeError, match="Twist lacks the methods: figure, words"):

        class Twist(kinds.Goal):
            kind = "twist"

            def build(self, site):
                return None

    gc.collect()  # or the class would stay among the kinds
    assert "twist" not in kinds_of(kinds.Goal)
