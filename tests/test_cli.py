import csv
import json
import subprocess
import sys

import pytest

import workbench
import workbench_resources
from linkages import four_bar
from workbench.model.document import Item
from workbench.model.edits.values import rename

CRANK_ROCKER = workbench_resources.examples()[0]


def saved(tmp_path, document):
    workbench.save(document, tmp_path / "a.mech")
    return tmp_path / "a.mech"


def test_solve_prints_one_json_object(run):
    status, out, err = run("solve", CRANK_ROCKER, "--frames", 5, "--set", "crank_length=80,5", "--json")
    result = json.loads(out)
    assert (status, err, result["mobility"], result["units"]["A.vx"]) == (0, "", 1, "mm/s")
    assert result["channels"]["A.x"][0] == pytest.approx(40.25)


def test_the_frames_before_a_limit_are_still_written(run, tmp_path):
    status, _, err = run(
        "solve", saved(tmp_path, four_bar(400, 200, 220, 180)), "--frames", 11, "-o", tmp_path / "out.csv"
    )
    assert status == 3
    assert "Stops at 75.5°" in err
    assert len((tmp_path / "out.csv").read_text(encoding="utf-8").splitlines()) == 1 + 3


def test_what_is_undetermined_is_null(run, tmp_path):
    _, out, err = run("solve", saved(tmp_path, four_bar(motors={})), "--frames", 2, "--json")
    assert json.loads(out)["channels"]["B.x"] == [None, None]
    assert "Add 1 motor" in err


def test_a_name_is_no_formula_in_a_spreadsheet(run, tmp_path):
    run("solve", saved(tmp_path, rename(four_bar(), Item("points", "B"), "=1+1")), "-o", tmp_path / "out.csv")
    assert "'=1+1.x [mm]" in next(csv.reader((tmp_path / "out.csv").read_text(encoding="utf-8-sig").splitlines()))


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["solve", "missing.mech"], "cannot read missing.mech"),
        (["solve", CRANK_ROCKER, "--set", "crank_lenght=1"], "did you mean 'crank_length'"),
        (["solve", CRANK_ROCKER, "--set", "crank_length"], "NAME=VALUE"),
        (["solve", CRANK_ROCKER, "--frames", 0], "at least 1"),
        (["solve", CRANK_ROCKER, "--frames", 2_000_000], "would not fit in memory"),
        (["solve", CRANK_ROCKER, "-o", "no/such/folder.csv"], "cannot write"),
        (["export", CRANK_ROCKER, "out.xyz"], ".dxf"),
        (["solv", CRANK_ROCKER], "did you mean 'solve'"),
    ],
)
def test_bad_input_gives_one_message_and_status_2(run, arguments, cause):
    status, out, err = run(*arguments)
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert cause in err


def test_a_script_imports_no_qt():
    script = "import sys, workbench as w; w.solve(w.load(sys.argv[1]), 360)['P.x']; print('PySide6' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", script, CRANK_ROCKER], text=True).strip() == "False"


def test_the_examples_folder_is_made_unless_a_file_is_in_its_way(run, tmp_path):
    folder = tmp_path / "new" / "examples"
    assert run("examples", folder)[0] == 0
    assert len(list(folder.iterdir())) == len(workbench_resources.examples())
    status, _, err = run("examples", folder / "crank-rocker.mech")
    assert status == 2
    assert "cannot make the folder" in err
