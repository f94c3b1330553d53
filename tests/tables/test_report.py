"""Workbooks and the calculation report, read back by other code than wrote them."""

import math
import shutil
import subprocess
import zipfile

import numpy as np
import openpyxl
import pytest

import workbench
from linkages import document, four_bar, ramp, rotary
from workbench import registry, reporting
from workbench.plugin import Plugin
from workbench.tables import workbook
from workbench.tables.report import Chart, Paragraph, Table, printed
from workbench.ui.pictures.report import write_pdf, write_xlsx
from workbench.ui.pictures.report_charts import ticks

needs_poppler = pytest.mark.skipif(not shutil.which("pdftotext"), reason="pdftotext is not installed")


def pdf_text(path):
    return subprocess.run(["pdftotext", "-layout", path, "-"], capture_output=True, check=True).stdout.decode()


def rows_of(path, sheet):
    return [list(row) for row in openpyxl.load_workbook(path)[sheet].values]


@pytest.fixture
def lever(tmp_path):
    """100 N hangs 250 mm from the pivot, so the motor's peak is 25 N·m."""
    made = document(
        {"O": 0, "<b>": 250},
        "O",
        {"=1+1": ["O", "<b>"]},
        title="<i>Lever</i> & co",
        parameters={"weight": "2*50"},
        motors={"@drive": rotary("=1+1", ramp(0, 360))},
        loads={"load": {"type": "force", "body": "=1+1", "point": "<b>", "force": [0, "-weight"]}},
        plot={"y": ["<b>.x", "=1+1.angle"]},
    )
    workbench.save(made, tmp_path / "lever.mech")
    return tmp_path / "lever.mech"


def test_solve_writes_a_workbook_of_numbers_under_headings_that_stay_text(run, lever, tmp_path):
    assert run("solve", lever, "--frames", 5, "-o", tmp_path / "out.XLSX")[0] == 0
    columns = {column[0]: column[1:] for column in zip(*rows_of(tmp_path / "out.XLSX", "Channels"), strict=True)}
    assert columns["=1+1.angle [deg]"] == pytest.approx([0, 90, 180, 270, 360])
    assert b"<f>" not in zipfile.ZipFile(tmp_path / "out.XLSX").read("xl/worksheets/sheet1.xml")


def test_a_table_too_long_for_a_sheet_is_refused_and_the_old_file_kept(tmp_path, monkeypatch):
    monkeypatch.setattr(workbook, "_MOST_ROWS", 3)
    (path := tmp_path / "old.xlsx").write_text("old")
    with pytest.raises(workbench.InputError, match="holds 3 rows"):
        workbook.save_table(path, [["x"], [1], [2], [3]])
    assert path.read_text() == "old"


def test_the_workbook_report_has_the_efforts_the_forces_and_no_formula(run, qapp, lever, tmp_path):
    path = tmp_path / "report.xlsx"
    assert run("report", lever, path, "--set", "weight=2*100")[0] == 0
    motor = rows_of(path, "Motor efforts")[1]
    assert motor[:3] == ["@drive", "N·m", pytest.approx(50)]
    assert motor[4:6] == pytest.approx([50 / math.sqrt(2), 50 * math.tau], rel=2e-3)
    assert rows_of(path, "Joint forces")[1][:4] == ["O", "force on =1+1", "N", pytest.approx(200)]
    assert rows_of(path, "Parameters")[1][:2] == ["weight", 200]
    archive = zipfile.ZipFile(path)
    assert not any(b"<f>" in archive.read(name) for name in archive.namelist() if "worksheets/sheet" in name)
    assert {"xl/media/image1.png", "xl/charts/chart3.xml"} <= set(archive.namelist())


def test_sheets_get_names_that_a_spreadsheet_accepts(qapp, tmp_path):
    tables = [Table(title, ["a\x07"], [["#N/A"], [math.nan]]) for title in ("a/b: [c]?", "x" * 40, "X" * 40, "report")]
    write_xlsx(path := tmp_path / "r.xlsx", "=title", tables)
    book = openpyxl.load_workbook(path)
    assert book.sheetnames == ["Report", "a b c", "x" * 31, "X" * 29 + " 2", "report 2"]
    assert [(cell.value, cell.data_type) for cell in book["a b c"]["A"][1:]] == [("#N/A", "s"), ("undetermined", "s")]


@needs_poppler
def test_the_pdf_shows_names_as_they_are(run, qapp, lever, tmp_path):
    assert run("report", lever, tmp_path / "report.pdf")[0] == 0
    text = " ".join(pdf_text(tmp_path / "report.pdf").split())
    for words in ("<i>Lever</i> & co", "<b>.x", "O force on =1+1 N 100", "@drive N·m 25", "Page 1 of"):
        assert words in text


@needs_poppler
def test_a_long_and_wide_table_loses_no_cell(qapp, tmp_path):
    rows = [[f"row{r}", *(f"cell{r}x{c}." for c in range(20))] for r in range(70)]
    blank = Chart("Nothing known", "x", "y", {"gap": (np.arange(3.0), np.full(3, np.nan))})
    write_pdf(tmp_path / "wide.pdf", "Wide", [Table("T", ["name", *map(str, range(20))], rows), blank])
    assert set(pdf_text(tmp_path / "wide.pdf").split()) >= {cell for row in rows for cell in row}


def failing_report(motion):
    raise RuntimeError("out of ink")


def test_a_plugin_that_fails_is_named_in_the_report(monkeypatch):
    monkeypatch.setattr(registry, "resolve", lambda target: failing_report)
    monkeypatch.setattr(registry, "installed", lambda made=registry.Registry({"pen": Plugin(report="x:y")}): made)  # noqa: B008
    *_, last = reporting.blocks(workbench.solve(four_bar(), 9))
    assert last == Paragraph("The plugin 'pen' gave no report: out of ink")


def test_a_motion_that_stops_is_reported_with_status_3_and_a_wrong_suffix_with_2(run, qapp, tmp_path):
    workbench.save(four_bar(crank=280, start=40), file := tmp_path / "stops.mech")
    assert run("report", file, tmp_path / "stops.xlsx")[0] == 3
    assert any(str(row[0]).startswith("Stops at") for row in rows_of(tmp_path / "stops.xlsx", "Report"))
    status, _, message = run("report", file, tmp_path / "stops.doc")
    assert (status, ".pdf and .xlsx" in message) == (2, True)


def test_the_window_exports_a_report_and_a_workbook_of_channels(user, lever, tmp_path):
    user.open(workbench.load(lever))
    for command, name in (("Export report…", "r.pdf"), ("Export report…", "r.xlsx"), ("Export channels…", "c.xlsx")):
        user.choose_file(tmp_path / name)
        user.window.menus.commands[command].trigger()
        user.settle()
    assert (tmp_path / "r.pdf").read_bytes().startswith(b"%PDF")
    assert rows_of(tmp_path / "r.xlsx", "Motor efforts")[1][2] == pytest.approx(25)
    assert rows_of(tmp_path / "c.xlsx", "Channels")[0][0] == "t [s]"


def test_numbers_are_printed_for_people():
    column = [123456.7, 99999.6, 0.556041, 3e-13, math.nan, math.inf, None, "text"]
    assert printed(column) == ["123457", "100000", "0.55604", "0", "undetermined", "unbounded", "", "text"]
    assert ticks([np.array([-3.2, np.nan, 41.0])], 5).tolist() == [-10, 0, 10, 20, 30, 40, 50]


@pytest.mark.parametrize(
    ("rows", "saved"),
    [
        ([["Link"], ["crank"]], b"Link\ncrank\n"),
        ([["Länge"], [1.5]], b"\xef\xbb\xbfL\xc3\xa4nge\n1.5\n"),
        ([["Link"], ["crank"], ["Tür"]], b"\xef\xbb\xbfLink\ncrank\nT\xc3\xbcr\n"),
    ],
)
def test_a_csv_file_tells_excel_its_encoding_wherever_a_letter_needs_it(rows, saved, tmp_path):
    workbook.save_table(tmp_path / "t.csv", iter(rows))
    assert (tmp_path / "t.csv").read_bytes() == saved
