"""Interlocks, one extruder and perimeters: in the solids, and in PrusaSlicer's G-code."""

import os
import re
import shutil
import subprocess
import zipfile
from xml.etree import ElementTree

import numpy as np
import pytest
import trimesh
from diffstripes.core import api
from diffstripes.core.cli.main import main
from diffstripes.core.surface.mesh import Mesh
from diffstripes.core.surface.shapes import primitives
from diffstripes.core.surface.topology import open_along
from scipy.spatial.transform import Rotation

needs_slicer = pytest.mark.skipif(
    not shutil.which("prusa-slicer") and not os.environ.get("CI"), reason="run `make slicer`"
)
OVERLAY = {"construction": "overlay", "thickness": "0.6 mm", "height": "0.8 mm"}


def job_on(mesh, level_set, **shell):
    return api.Job.from_dict(
        {
            "mesh": {"vertices": mesh.vertices, "triangles": mesh.triangles},
            "shell": {"thickness": "1 mm", "soft": "TPU 95A", "stiff": "PLA"} | shell,
            "stripes": {"level_set": level_set},
        }
    )


def halves(turn=(0, 0, 0), cells=(4, 2), **shell):
    """20 × 10 mm, stiff where x is over 12 mm."""
    flat = primitives.plate(0.02, 0.01, *cells)
    mesh = Mesh(Rotation.from_rotvec(turn).apply(flat.vertices), flat.triangles)
    return job_on(mesh, flat.vertices[:, 0] - 0.012, **shell)


def interlocked(job, folder, **options):
    """Each solid is closed and manifold after welding, and together they fill the wall once."""
    plain, done = (
        api.export(job, folder, "stl"),
        api.export(job, folder, "stl", interlock=True, **options),
    )
    solids = [trimesh.load(path) for path in done.files]
    for solid in solids:
        solid.merge_vertices(digits_vertex=4)
        assert solid.is_watertight and solid.is_winding_consistent
        assert len(open_along(Mesh(solid.vertices, solid.faces))[1]) == len(solid.vertices)
    volumes = [solid.volume / 1e9 for solid in solids]
    assert sum(volumes) == pytest.approx(sum(plain.volumes.values()), rel=1e-4)
    assert volumes == pytest.approx(list(done.volumes.values()), rel=1e-4)
    assert done.volumes == pytest.approx(plain.volumes, rel=0.02)
    return done, solids


def holds(solid, points):
    """By the winding number."""
    a, b, c = (solid.triangles - points[:, None, None]).transpose(2, 0, 1, 3)
    la, lb, lc = (np.linalg.norm(each, axis=-1) for each in (a, b, c))
    below = la * lb * lc + (a * b).sum(-1) * lc + (b * c).sum(-1) * la + (c * a).sum(-1) * lb
    return np.arctan2((a * np.cross(b, c)).sum(-1), below).sum(axis=1) > np.pi


@pytest.mark.parametrize("cells", [(1, 1), (4, 2), (5, 7)])
def test_the_interlock_is_the_same_chain_on_any_mesh(cells, tmp_path):
    done, (soft, stiff) = interlocked(halves(cells=cells), tmp_path)
    # Ten fingers fit. A beam hangs on a post and on four fingers of either face: eight handles.
    assert done.interlocked == pytest.approx(0.8, abs=1e-3)
    assert "The stiff share is 40.0%" in done.notes[0]
    assert [(each.body_count, each.euler_number) for each in (soft, stiff)] == [(1, -14)] * 2
    points = np.random.default_rng(0).uniform([11, 0, -0.5], [13, 10, 0.5], (200, 3))
    in_stiff = holds(stiff, points)
    assert np.array_equal(in_stiff, ~holds(soft, points))
    x, y, z = points.T
    beams = (np.abs(x - 12) < 0.8) & (np.abs(y - 5) < 3) & (np.abs(z) < 0.3)
    assert np.array_equal(in_stiff[beams], x[beams] < 12)


def test_a_laminates_bands_are_linked_for_the_jobs_own_nozzle(tmp_path):
    document = halves().to_dict() | {"simulation": {"model": "laminate"}}
    document["stripes"] = {"along": [1, 2, 0], "spacing": "4 mm", "nozzle": "0.2 mm"}
    done, _ = interlocked(api.Job.from_dict(document), tmp_path)
    assert done.interlocked > 0.7 and "0.4 mm to either side" in done.notes[0]


@pytest.mark.parametrize("seed", range(3))
def test_bands_that_bend_fork_and_pinch_off_stay_closed_and_whole(seed, tmp_path):
    mesh = primitives.dome(0.02, 8)
    waves = np.random.default_rng(seed).normal(0, 250, (3, 4))
    job = job_on(
        mesh, np.sin(mesh.vertices @ waves + seed).sum(axis=1), thickness=1e-3 * (1 + seed)
    )
    done, solids = interlocked(job, tmp_path)
    plain = map(trimesh.load, api.export(job, tmp_path, "stl").files)
    assert [each.body_count for each in solids] == [each.body_count for each in plain]
    assert 0.3 < done.interlocked < 1


def sliced(job, folder, *flags, **options):
    """Each extrusion as its height, its tool and its two ends in the job's millimetres; each stop
    as the number of extrusions before it."""
    (path,) = api.export(job, folder, **options).files
    usual = ["--export-gcode", "--dont-arrange", "--skirts", "0", "--datadir", folder / "profile"]
    command = ["prusa-slicer", *usual, *flags, "-o", folder / "part.gcode", path]
    subprocess.run(command, check=True, timeout=120, env=os.environ | {"LC_ALL": "C.UTF-8"})
    moves, stops, tool, z, at = [], [], 0, 0.0, (0, 0)
    for line in (folder / "part.gcode").read_text(encoding="utf-8").splitlines():
        if line.startswith(";Z:"):
            z = float(line[3:])
        elif re.fullmatch(r"T\d", line):
            tool = int(line[1])
        elif line.startswith(("M600", "M601")):
            stops.append((line[:4], len(moves)))
        elif move := re.match(r"G1 X([\d.]+) Y([\d.]+)( E)?", line):
            before, at = at, (float(move[1]) - 20, float(move[2]) - 20)
            moves += [(z, tool, *before, *at)] if move[3] else []
    return np.array(moves), stops


@needs_slicer
def test_prusa_slicer_alternates_the_materials_and_follows_the_bands(tmp_path):
    flags = ["--nozzle-diameter", "0.4,0.4", "--first-layer-height", "0.2"]
    moves, _ = sliced(halves(), tmp_path, *flags, interlock=True)
    steps = np.linspace(moves[:, 2:4], moves[:, 4:], 100)

    def tool_at(z, *place):
        distances = np.linalg.norm(steps - place, axis=-1).min(axis=0)
        return int(moves[np.where(np.isclose(moves[:, 0], z), distances, np.inf).argmin(), 1])

    columns = {
        x: {"".join(str(tool_at(0.2 * k, x, y)) for k in range(1, 6)) for y in np.arange(3, 7, 0.2)}
        for x in (10, 11.6, 12.4, 14)
    }
    assert columns[10] == {"00000"} and columns[14] == {"11111"}
    assert columns[11.6] >= {"01110", "11111"} and columns[12.4] >= {"10001", "00000"}
    ways = np.abs(moves[:, 4:] - moves[:, 2:4])
    slanted = ways.min(axis=1) > 0.1 * ways.max(axis=1)
    assert ways[slanted].sum() < 0.05 * ways.sum()  # infill would run at 45°


@needs_slicer
@pytest.mark.parametrize(
    ("turn", "first_layer", "top"), [((0, 0, 0), 0.2, 0.8), ((2, 0, 0), 0.35, 0.75)]
)
def test_the_filament_changes_once_before_the_first_stripe(turn, first_layer, top, tmp_path):
    job, flags = halves(turn, **OVERLAY), ["--first-layer-height", str(first_layer)]
    moves, ((code, count),) = sliced(job, tmp_path, *flags, one_extruder=True)
    assert code == "M600" and moves[count, 0] == top > moves[count - 1, 0] and not moves[:, 1].any()
    assert moves[count:, 2].min() > 12 and moves[moves[:, 0] == moves[count - 1, 0], 2].min() < 1


@needs_slicer
@pytest.mark.parametrize(
    ("layer", "first", "around"), [(None, "0.2", [0.2, 0.4]), ("0.1 mm", "0.35", [0.35, 0.45])]
)
def test_stripes_alone_pause_for_the_fabric_after_the_first_layer(layer, first, around, tmp_path):
    options = {"one_extruder": True, "stripes_only": True, "layer_height": layer}
    moves, ((code, count),) = sliced(halves(), tmp_path, "--first-layer-height", first, **options)
    assert code == "M601" and moves[count - 1 : count + 1, 0].tolist() == around


def test_the_bambu_flavour_has_the_change_and_the_loops(tmp_path):
    done = api.export(halves(**OVERLAY), tmp_path, slicer="orca", one_extruder=True)
    with zipfile.ZipFile(*done.files) as archive:
        settings, stops = (
            ElementTree.fromstring(archive.read(f"Metadata/{name}"))
            for name in ("model_settings.config", "custom_gcode_per_layer.xml")
        )
    assert [(each.get("top_z"), each.get("type")) for each in stops.iter("layer")] == [("0.8", "0")]
    assert {each.get("value") for each in settings.iterfind(".//*[@key='extruder']")} == {"1"}
    assert int(settings.find("object/metadata[@key='wall_loops']").get("value")) * 0.4 > 4
    assert "the layer at 0.8 mm" in done.warnings[0] and "OrcaSlicer" in done.warnings[0]


def test_each_prusa_slicer_is_told_how_to_get_its_stop(tmp_path):
    two = api.export(halves(**OVERLAY), tmp_path, one_extruder=True)
    assert "File > Open Project" in two.notes[0] and "3 would drop its stop" in two.notes[1]
    three = api.export(halves(**OVERLAY), tmp_path, slicer="prusa3", one_extruder=True)
    assert "the layer at 0.8 mm" in three.warnings[0] and "colour change" in three.warnings[0]


_DOME = primitives.dome(0.02, 4)
_FINE = primitives.plate(0.006, 0.006, 24, 2)


@pytest.mark.parametrize(
    ("job", "flags", "message"),
    [
        (halves(), "--one-extruder", 'one_extruder: the construction "through"'),
        (halves(**OVERLAY | {"construction": "ribs"}), "--one-extruder", "wall is of one"),
        (job_on(_DOME, _DOME.vertices[:, 0], **OVERLAY), "--one-extruder", "sheet is curved"),
        (halves(**OVERLAY), "--one-extruder --format stl", "one_extruder: this is for a 3MF"),
        (halves(), "--one-extruder --stripes-only --height 0.3mm", "at least 0.4 mm high"),
        (halves(**OVERLAY), "--interlock", "bands that lie side by side"),
        (halves(), "--interlock --overlap 0.1mm", "cannot overlap at an interlock"),
        (halves(), "--interlock --stripes-only", "interlock: this is for a pair of solids"),
        (halves(), "--interlock --layer-height 0.2", "cannot lay 200 mm"),
        (halves(), "--layer-height 0.2mm", "layer_height: this is for an interlock"),
        (halves(thickness="0.2 mm"), "--interlock", "two layers, or 0.4 mm"),
        (halves((1, 0, 0), thickness="0.7 mm"), "--interlock", "two lines, or 0.8 mm"),
        (job_on(_DOME, _DOME.vertices[:, 0] + 1), "--interlock", "meet nowhere"),
        (
            job_on(_FINE, np.sin(3000 * _FINE.vertices[:, 0])),
            "--interlock",
            "at least 1.24 mm wide",
        ),
    ],
)
def test_what_cannot_be_printed_so_is_refused(job, flags, message, tmp_path, capsys):
    api.save_job(job, tmp_path / "part.toml")
    out = tmp_path / "out"
    assert main(["export", str(tmp_path / "part.toml"), "--out", str(out), *flags.split()]) == 2
    assert message in capsys.readouterr().err and not list(out.iterdir())
