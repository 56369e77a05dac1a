"""The table of docs/verification.md, on coarser meshes."""

import pytest
from verification import CHECKS


@pytest.mark.parametrize("check", CHECKS, ids=lambda check: check.__name__)
def test_against_reference(check):
    rows = list(check(quick=True))
    assert rows
    assert [str(row) for row in rows if not row.holds] == []
