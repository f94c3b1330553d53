"""Safety factors, sizing and the commands."""

import csv
import json
import math
from functools import partial

import openpyxl
import pytest

import workbench
from linkages import document, rotary
from workbench.model.document import Item
from workbench.model.edits.values import convert_units, put, rename
from workbench.model.examples import example
from workbench.model.sections import Round
from workbench_strength.analysis import Analysis
from workbench_strength.data import settings_of
from workbench_strength.sizing import sized
from workbench_strength.stock import lightest_first, with_stock

SOLVE = partial(workbench.solve, frames=25)
ROD = {"section": {"type": "round", "diameter": 10}, "material": "S235"}


def push(body, point, x, y):
    return {"f": {"type": "force", "body": body, "point": point, "force": [x, y]}}


def strut(length=1000, load=500, name="strut", **settings):
    """A bar between two pins, pushed along itself."""
    bodies = {name: {"points": ["O", "T"], **ROD}, "tie": "GT"}
    points = {"O": 0, "T": length, "G": length + 300j}
    return document(points, "OG", bodies, loads=push(name, "T", -load, 0), plugins={"strength": settings})


def cantilever(load, body=(), points=None, **rest):
    points = points or {"O": 0, "T": 1000}
    bodies = {"bar": {"points": list(points), **ROD, **dict(body)}}
    motors = {"drive": rotary("bar", {"type": "hold", "value": 0})}
    return document(points, "O", bodies, motors=motors, loads=push("bar", "T", *load), **rest)


def link(mechanism, name):
    return Analysis(SOLVE(mechanism)).link(name)


def test_a_strut_buckles_at_eulers_load_and_a_tie_does_not():
    euler = math.pi**2 * 210e3 * (math.pi * 10**4 / 64) / 1000**2
    pushed, pulled = link(strut(), "strut"), link(strut(load=-500), "strut")
    assert (pushed.safety, pushed.governing) == (pytest.approx(euler / 500), "buckling")
    assert (pulled.safety, pulled.governing) == (pytest.approx(235 * 25 * math.pi / 500), "yield")
    assert link(cantilever((-500, 0)), "bar").rating.euler == pytest.approx(euler / 4)
    assert link(strut(buckling=[{"body": "strut", "factor": 0.5}]), "strut").rating.euler == pytest.approx(4 * euler)


def test_pins_shear_and_bear():
    single = link(strut(100, pin_diameter=4), "strut")
    assert single.worst(single.rating.values["bearing"]) == pytest.approx(500 / 40)
    assert (single.safety, single.governing) == (pytest.approx(355 / math.sqrt(3) * 4 * math.pi / 500), "pin shear")
    double = link(strut(100, pin_diameter=4, pin_shear="double", pins=[{"point": "O", "diameter": 2}]), "strut")
    assert double.worst(double.rating.values["pin shear"]) == pytest.approx(500 / (2 * math.pi))
    assert link(strut(100, pin_diameter=10), "strut").verdict == "fails"


def test_a_plate_gets_no_stress_but_its_pins_are_checked():
    plate, points = {"section": None, "depth": 5}, {"O": 0, "T": 100, "K": 50 + 80j}
    made = cantilever((0, -300), plate, points, plugins={"strength": {"pin_diameter": 6}})
    found = link(made, "bar")
    assert (found.safety, found.verdict, found.notes) == (None, "not checked", ["A plate is not a beam"])
    assert found.worst(found.rating.values["bearing"]) == pytest.approx(10)
    assert "bar.stress" not in SOLVE(made)


def test_the_documents_material_hides_the_librarys_and_measures_follow():
    own = {"S235": {"density": 7850, "modulus": 210e3, "yield_strength": 100}}
    motion = SOLVE(cantilever((0, -5), materials=own))
    assert motion.measure("least_safety") == pytest.approx(100 * (math.pi * 1000 / 32) / 5000)
    assert motion.measure("bar.safety") == motion.measure("least_safety")


@pytest.mark.parametrize("kind", ["round", "tube", "box"])
@pytest.mark.parametrize("load", [-40, 150])
def test_sizing_finds_what_trying_every_section_finds(kind, load):
    """The bar's own weight matters, and it relieves the upward load."""
    made = cantilever((0, load), points={"O": 0, "T": 4000}, gravity=[0, -9.81])

    def holds(section):
        found = section.properties(float)
        weight = found.area * 7850e-9 * 9.81
        moments = [abs(load * x - weight * x * x / 2) for x in (4000, min(4000, max(load, 0) / weight))]
        return 235 * found.modulus / max(moments) >= 2

    assert sized(made, ["bar"], kind, SOLVE).sections["bar"] == next(filter(holds, lightest_first(made, [kind])))


def test_sizing_all_makes_every_link_pass_with_each_others_new_weight():
    result = sized(example("connecting-rod"), ["crank", "rod", "piston"], "round", SOLVE)
    assert [link.verdict for link in Analysis(SOLVE(result.document)).links] == ["passes", "passes", "not checked"]
    assert list(result.refused) == ["piston"]


def test_sizing_keeps_to_the_documents_stock_in_any_unit():
    made = convert_units(with_stock(strut(), "round", [[9.5], [12.7], [25.4]]), "in")
    assert sized(made, ["strut"], "same", SOLVE).sections == {"strut": Round(diameter=0.5)}
    feeble = with_stock(strut(), "round", [[2]])
    assert sized(feeble, ["strut"], "same", SOLVE) == (feeble, {}, {"strut": "No stock section is strong enough"})
    with pytest.raises(workbench.InputError, match=r"row 2.*wall"):
        with_stock(strut(), "tube", [[10, 1], [10, 6]])


def test_settings_follow_a_rename():
    made = rename(strut(pins=[{"point": "O", "diameter": 2}]), Item("points", "O"), "hub")
    assert settings_of(made).diameter_at("hub") == 2


def test_the_stress_command_keeps_names_as_text(run, tmp_path):
    workbench.save(strut(name="=1+1"), file := tmp_path / "strut.mech")
    found = json.loads(run("stress", file, "--json")[1])
    assert dict(zip(found["headings"], found["rows"][0], strict=True))["Axial [MPa]"] == pytest.approx(20 / math.pi)
    assert "=1+1" in run("stress", file)[1]
    run("stress", file, "-o", tmp_path / "t.csv")
    assert list(csv.reader((tmp_path / "t.csv").read_text("utf-8-sig").splitlines()))[1][:2] == ["'=1+1", "passes"]
    run("stress", file, "--view", "positions", "--frames", 4, "-o", tmp_path / "t.xlsx")
    sheet = openpyxl.load_workbook(tmp_path / "t.xlsx").active
    assert (sheet["B1"].value, sheet["B1"].data_type, sheet.max_row) == ("=1+1 combined [MPa]", "s", 5)


def test_the_size_command_writes_the_file(run, tmp_path):
    workbench.save(strut(), file := tmp_path / "strut.mech")
    status, output, message = run("size", file, "--safety", 8, "-o", tmp_path / "sized.mech")
    assert (status, output.splitlines()[0]) == (0, "strut: round 15 mm")  # Euler asks for 14.08
    assert "tie is not sized" in message
    assert workbench.load(tmp_path / "sized.mech").bodies["strut"].section == Round(diameter=15)


@pytest.mark.parametrize(
    ("made", "words"),
    [
        (strut(pin_diameter=-1), "pin_diameter: must be more than 0"),
        (strut(pin_diameter=3, pin_material="S35"), "did you mean 'S355'"),
        (
            put(strut(), Item("bodies", "strut"), strut().bodies["tie"].but(points=("O", "T"))).but(loads={}),
            "nothing loads",
        ),
    ],
)
def test_bad_input_is_named(run, tmp_path, made, words):
    workbench.save(made, tmp_path / "bad.mech")
    status, _, message = run("stress", tmp_path / "bad.mech")
    assert status == 2
    assert words in message


def test_the_report_holds_the_stresses_and_the_arm(run, qapp, tmp_path):
    workbench.save(example("hanging-door"), file := tmp_path / "door.mech")
    assert run("report", file, tmp_path / "door.xlsx", "--frames", 9) == (0, "", "")
    assert {"Verdicts", "Stresses", "Checks of arm"} <= set(openpyxl.load_workbook(tmp_path / "door.xlsx").sheetnames)
    assert "Bolt slip" in run("stress", file, "--view", "arms")[1]
