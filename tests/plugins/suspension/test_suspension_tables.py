"""Tables of hard points, the command, and the report."""

import json

import pytest

import workbench
from workbench.model.document import Item
from workbench.model.edits.deleting import delete
from workbench.model.edits.geometry import move_points
from workbench.model.edits.values import with_parameters
from workbench.model.sketch import Sketch
from workbench.model.space import VIEWS
from workbench.tables.report import Chart, Table
from workbench_suspension import hard_points, hooks
from workbench_suspension.curves import curves
from workbench_suspension.templates.catalogue import FRONT_VIEW, STRUT, WISHBONE, bump_steer_example
from workbench_suspension.templates.corner import corner
from workbench_suspension.templates.planar import prescribed_axle


def table(points, header="point,x,y,z"):
    return "\n".join([header, *(",".join(map(str, (role, *place))) for role, place in points.items())])


def listed(points):
    return {role: list(place) for role, place in points.items()}


def test_a_right_wheel_in_iso_axes_and_metres_with_other_spellings():
    names = {"tie_inner": "Tie rod inboard", "wheel_centre": "WheelCenter", "upper_ball": "Upper ball joint (UB)"}
    points = {names.get(r, r): (z / 1000, -x / 1000, y / 1000) for r, (x, y, z) in WISHBONE.items()}
    found = hard_points.read(table(points, "Name,X [m],Y [m],Z [m]"), iso=True)
    assert found == {role: pytest.approx(place) for role, place in WISHBONE.items()}


@pytest.mark.parametrize(
    ("points", "words"),
    [
        ({r: p for r, p in WISHBONE.items() if r != "upper_rear"}, "no upper_rear"),
        ({**WISHBONE, "tie_iner": (1, 2, 3)}, "row 16.*did you mean 'tie_inner'"),
        ({**WISHBONE, "Tie inner": (1, 2, 3)}, "tie_inner is given twice"),
        ({r: (z, x, y) for r, (x, y, z) in WISHBONE.items()}, "axes"),
        ({**WISHBONE, "tie_inner": WISHBONE["tie_outer"]}, "at the same place"),
        ({**WISHBONE, "gearbox": (300, 320, 0)}, "shaft_inner must lie outboard of gearbox"),
    ],
)
def test_bad_tables_are_refused(points, words):
    with pytest.raises(workbench.InputError, match=words):
        hard_points.new_corner(hard_points.read(table(points)))


def test_a_table_moves_some_points_or_brings_another_kind():
    start = with_parameters(corner(WISHBONE), {"bump": 55})
    some = {"tie_inner": [1, 2, 3]}
    assert hard_points.numbers(hard_points.with_table(start, some)) == listed(WISHBONE) | some
    undriven = {role: place for role, place in STRUT.items() if role not in ("gearbox", "shaft_inner")}
    found = curves(hard_points.with_table(start, undriven), steps=1)
    assert found.values["travel"][-1] == pytest.approx(55)
    assert "plunge" not in found.values
    assert found.values["toe"] == pytest.approx(
        curves(with_parameters(corner(STRUT), {"bump": 55}), steps=1).values["toe"]
    )


def test_a_dragged_point_is_noticed_and_taken_up():
    document = corner(WISHBONE).but(view=VIEWS["front"])
    dragged = move_points(Sketch(document), {"SI": Sketch(document).points["SI"] + 15j})
    assert "shaft_inner" in hard_points.caveat(dragged)
    wanted = corner({**WISHBONE, "shaft_inner": (250, 335, 0)}).but(view=VIEWS["front"])
    assert hard_points.moved(dragged, {}) == wanted


def test_a_lost_part_is_named_and_the_mechanism_still_solves():
    document = delete(corner(WISHBONE), [Item("points", "DU")])
    assert "corner.toe" not in workbench.solve(document, 2)
    with pytest.raises(workbench.InputError, match="has no damper_upper"):
        curves(document)


def test_the_command_goes_from_a_table_to_curves_and_a_file(run, tmp_path):
    (source := tmp_path / "points.csv").write_text(table(STRUT))
    status, out, _ = run("suspension", source, "--against", "rack", "--set", "rack_travel=30", "--json")
    found = json.loads(out)
    assert (status, found["hard_points"], found["units"]["toe"]) == (0, listed(STRUT), "deg")
    assert found["curves"]["rack"][::40] == pytest.approx([-30, 0, 30], abs=1e-9)
    assert run("suspension", source, "-o", tmp_path / "strut.mech")[0] == 0
    assert run("suspension", tmp_path / "strut.mech")[1].startswith("travel [mm]\track [mm]\tcamber [deg]")


def test_the_command_s_moves_stops_and_refusals(run, tmp_path):
    workbench.save(bump_steer_example(), file := tmp_path / "corner.mech")
    status, out, _ = run("suspension", file, "--iso", "--move", "tie_inner.Z=-5:5", "--json")
    assert (status, json.loads(out)["hard_points"]["tie_inner"]) == (0, pytest.approx([2.5, 139, -12.49]))
    assert run("suspension", file, "--set", "droop=60")[0] == 3
    status, _, errors = run("suspension", file, "--move", "spindle.x=0:1")
    assert (status, "END.AXIS=LOW:HIGH" in errors) == (2, True)


@pytest.mark.parametrize("document", [corner(WISHBONE), prescribed_axle(FRONT_VIEW)], ids=["corner", "axle"])
def test_the_report_has_the_points_the_curves_and_every_part(document):
    blocks = list(hooks.report(workbench.solve(document, 9)))
    tables = {block.title: block for block in blocks if isinstance(block, Table)}
    assert tables["Hard points"].rows[-1][0] in ("gearbox", "shaft_inner")
    assert [row[0] for row in tables["Each part's greatest rates"].rows] == list(document.bodies)
    assert any("Camber" in block.curves for block in blocks if isinstance(block, Chart))
