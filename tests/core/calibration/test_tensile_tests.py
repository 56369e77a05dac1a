"""Curves of known materials, saved in many ways, must give those materials back."""

import numpy as np
import pytest
from diffstripes.core import api
from diffstripes.core.cli.main import main

# Yeoh's closed form for a bar that keeps its volume, with C10 = 0.1 MPa and C20 = 0.002 MPa.
STRAIN = np.linspace(0.01, 4, 400)
STRETCH = 1 + STRAIN
STRESS = 2 * (STRETCH - STRETCH**-2) * (0.1 + 0.004 * (STRETCH**2 + 2 / STRETCH - 3))
PLAIN = {"Strain (mm/mm)": STRAIN, "Stress (MPa)": STRESS}
PULLED = {"Time (s)": 3 * STRAIN, "Extension (mm)": 25 * STRAIN, "Load (N)": 12 * STRESS}
SIZES = {"length": "25 mm", "width": "6mm", "thickness": 0.002}


def table(columns, separator=",", mark="."):
    rows = (
        [f"{value:.7g}".replace(".", mark) for value in row]
        for row in zip(*columns.values(), strict=True)
    )
    return "\n".join(separator.join(row) for row in (columns, *rows)) + "\n"


@pytest.fixture
def fit(tmp_path):
    def fit(content, **options):
        path = tmp_path / "test.csv"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return api.fit(path, **options)

    return fit


def test_a_rubber(fit):
    found = fit(table(PLAIN))
    rubber = found.material
    assert rubber.young == pytest.approx(0.6e6, rel=0.02)
    assert rubber.fitted_strain == 4
    assert fit(table(PLAIN), poisson=0.499).material.yeoh[0] == pytest.approx(0.02, rel=0.15)
    assert rubber.strength == pytest.approx(1e6 * STRESS[-1], rel=1e-3)
    np.testing.assert_allclose(found.fitted_stress, 1e6 * STRESS, rtol=0.03)
    assert not found.warnings


TITLES = "Prüfung;Gummi\nGauge length (mm);25\nWidth:;6;mm\nThickness (in);0,07874016\n\n"
RESULTS = "Results\nSpecimen,Peak,Modulus\n,(N),(MPa)\n1,22.5,0.6\n\n"
TRUE = {"True Strain": np.log(STRETCH), "True Stress (MPa)": STRESS * STRETCH}
GERMAN = {"Standardweg [mm]": 25 * STRAIN, "Standardkraft [kN]": 0.012 * STRESS}
RIG = {"steps": 5e3 * STRAIN, "position_mm": 140 + 25 * STRAIN, "force_raw": 5e4 * STRESS}
SAVED = {
    "decimal commas": (table(PLAIN, ";", ","), {}),
    "tabs in UTF-16": (table(PLAIN, "\t", ",").replace("\n", "\r\n").encode("utf-16"), {}),
    "spaces": ("# " + table(PLAIN, " ", ","), {}),
    "percent and psi": (
        table({"Strain %": 100 * STRAIN, "Stress, psi": 145.038 * STRESS}, ";"),
        {},
    ),
    "true": (table(TRUE), {"strain_unit": "ratio"}),
    "commas and spaces": (table(PLAIN, ", "), {}),
    "both": (table(TRUE | {"Engineering Strain": STRAIN, "Eng. Stress (MPa)": STRESS}), {}),
    "travel": (table(PULLED), SIZES),
    "sizes in the titles": ((TITLES + table(GERMAN, ";", ",")).encode("cp1252"), {}),
    "units below": (
        RESULTS + "Extension,Load\n" + table({"(mm)": 25 * STRAIN, "(N)": 12 * STRESS}),
        {"length": "25mm", "area": "12 mm2"},
    ),
    "a rig": (table(RIG | {"force_N": -12 * STRESS}, ";"), SIZES),
    "a total": (table({"n": STRAIN} | PLAIN) + "Total,800,9000\n", {}),
    "no titles": (
        table(PULLED).partition("\n")[2],
        SIZES | {"strain_column": 2, "strain_unit": "mm", "stress_column": 3, "stress_unit": "N"},
    ),
}


@pytest.mark.parametrize("way", SAVED)
def test_however_it_was_saved(fit, way):
    found, wanted = fit(SAVED[way][0], **SAVED[way][1]), fit(table(PLAIN)).material
    for key in ("young", "strength", "fitted_strain"):
        assert getattr(found.material, key) == pytest.approx(getattr(wanted, key), rel=0.005)
    assert not found.warnings


def plastic(slack):
    """3 GPa up to 30 MPa, yielding at 50 MPa, and then broken; with a load cell's noise."""
    strain = np.linspace(0, 0.05, 1500)
    stress = np.interp(
        strain - slack, [0, 0.01, 0.018, 0.025, 0.03, 0.0301], [0, 30, 46, 50, 45, 0]
    )
    stress += np.random.default_rng(0).normal(0, 0.15, len(strain))
    return table({"Strain (%)": 100 * strain, "Stress (N/mm²)": stress})


@pytest.mark.parametrize("slack", [0, 0.001, 0.012])
def test_a_plastic_that_begins_slack(fit, slack):
    found = fit(plastic(slack)).material
    assert found.young == pytest.approx(3e9, rel=0.02) and found.yeoh is None
    assert found.strength == pytest.approx(50e6, rel=0.01) and 0.012 < found.fitted_strain < 0.018


def test_a_tpu_that_softens_first_stays_stable(fit):
    found = fit(table(PLAIN | {"Stress (MPa)": 7 * np.tanh(STRAIN / 0.25) + 2 * STRAIN}))
    tpu = found.material
    assert tpu.young == pytest.approx(30e6, rel=0.05) and tpu.yeoh[0] < 0
    assert 0.5 < tpu.fitted_strain < 2 and (np.diff(found.fitted_stress) > 0).all()


def test_only_the_first_of_two_specimens_is_used(fit):
    found = fit(table(PLAIN) + table(PLAIN | {"Stress (MPa)": 2 * STRESS}))
    assert found.material.strength == pytest.approx(1e6 * STRESS[-1], rel=1e-3)
    assert "Only the first" in found.warnings[0]


UNCLEAR = {
    'Choose 2 for "Stress \\(MPa\\)" or 3 for "Stress B': table(PLAIN | {"Stress B (MPa)": STRESS}),
    '"Stress" does not say its unit': table({"Strain (%)": STRAIN, "Stress": STRESS}),
    '"Strain" has no unit.* 4% or 400%': table({"Strain": STRAIN, "Stress (MPa)": 12 * STRESS}),
    'width: "Load \\(N\\)" is a force': table(PULLED),
    'Choose from: 1 for "a", 2 for "b"': table({"a": STRAIN, "b": STRESS}),
    "more numbers in a row than it has titles": table(PLAIN, ",", ","),
    "may mark decimals or thousands": "Strain (%);Stress (kPa)\n"
    + "".join(f"{n};{n},250\n" for n in range(1, 9)),
    "does not rise": table(PLAIN | {"Stress (MPa)": 0 * STRESS}),
    "no solid has": table({"Strain (%)": STRAIN, "Stress (Pa)": STRESS / 100}),
    "no column is titled": "My own " + table(PLAIN, " "),
    "no table": "",
    "workbook": b"PK\3\4",
}


@pytest.mark.parametrize("message", UNCLEAR)
def test_what_is_unclear_is_named(fit, message):
    with pytest.raises(api.InputError, match=message):
        fit(UNCLEAR[message])


def test_the_command_saves_a_material_that_a_job_can_name(tmp_path, cantilever, capsys):
    (test := tmp_path / "Gummi 'ü'.csv").write_text(table(PULLED))
    command = ["fit", str(test), "--out", str(tmp_path / "mine"), "--area", "12mm2", "--length"]
    assert main([*command, "25"]) == 2 and '--length: "25" has no unit' in capsys.readouterr().err
    assert main([*command, "25mm"]) == 0 and (tmp_path / "mine/fit.png").is_file()
    cantilever["shell"] = cantilever["shell"] | {"soft": "mine/material.toml"}
    soft = api.Job.from_dict(cantilever, tmp_path).shell.soft
    assert soft == api.fit(test, **SIZES).material and soft.name == "Gummi 'ü'"


@pytest.mark.parametrize("separator", [",", ";", "\t"])
def test_a_quoted_cell_may_hold_a_line_break(fit, separator):
    titles, *rows = table(PLAIN, separator).splitlines()
    notes = ['"grips\ntightened"', *['3" bar'] * (len(rows) - 1)]
    lines = [
        f'"Remark\r\nby hand"{separator}{titles}',
        *map(separator.join, zip(notes, rows, strict=True)),
    ]
    assert fit("\n".join(lines)).material.young == fit(table(PLAIN)).material.young


@pytest.mark.parametrize("preloads", [[0.005], [0.001], [0.002, 0.005, 0.01]])
def test_preloads_before_the_pull_are_left_out(fit, preloads):
    cycles = [np.interp(np.arange(40), [0, 20, 40], [0, top, 0]) for top in preloads]
    strain = np.concatenate([*cycles, np.linspace(0, 0.03, 200)])
    found = fit(table({"Strain (mm/mm)": strain, "Stress (MPa)": np.minimum(3000 * strain, 50)}))
    assert found.material.strength == 50e6
    assert found.material.young == pytest.approx(3e9, rel=0.02)
    assert any("preload" in each for each in found.warnings)
