import math

import numpy as np
import pytest
import shapely
from PySide6.QtCore import QPointF, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QLineEdit, QToolButton

from linkages import ramp, rotary, slider_crank
from user import until_cancelled
from workbench.study import optimisation
from workbench.study.setups import Objective

ENGINE = slider_crank(start=60, motors={"drive": rotary("crank", ramp(0, 360))})  # crank 50, rod 180
STROKE, WORST_ANGLE = "max(B.x) - min(B.x)", "max(abs(rod.angle))"


@pytest.fixture(autouse=True)
def short_searches(monkeypatch):
    monkeypatch.setattr("workbench.study.optimisation._TRIALS_A_PARAMETER", 60)


def finished(user, panel):
    user.settle()
    user.qtbot.waitUntil(lambda: not panel.worker.is_busy, timeout=60_000)
    user.settle()
    return panel


def opened(user, title, document=ENGINE, **setup):
    user.open(document)
    panel = finished(user, user.open_panel(title))
    if setup:
        vars(panel.setup).update(setup)
        panel.rebuild()
        panel.run_button.click()
    return finished(user, panel)


def named(panel, kind, title, index=0):
    return [each for each in panel.page.widget().findChildren(kind) if each.accessibleName() == title][index]


def paste(field, text):
    """Typing would open the completions, and with no screen a pop-up takes the focus for good."""
    field.setText(text)
    field.setModified(True)
    QTest.keyClick(field, Qt.Key.Key_Return)


def click_chart(user, panel, x, y):
    user.qtbot.wait(20)
    at = panel.chart.view.mapFromScene(panel.chart.boxes[0].mapViewToScene(QPointF(x, y)))
    QTest.mouseClick(panel.chart.view.viewport(), Qt.MouseButton.LeftButton, pos=at)
    user.settle()


@pytest.mark.parametrize("title", ["Sweep…", "Optimise…", "Tolerances…"])
def test_a_study_opens_with_a_worked_example(user, title):
    panel = finished(user, user.open_panel(title))
    assert user.document.bodies
    assert panel.table.model().rowCount() > 1
    assert panel.chart.plots
    assert not user.editor.is_modified


def test_measures_are_saved_live_and_plottable(user):
    panel = opened(user, "Measures…")
    named(panel, QToolButton, "Save B_stroke").click()
    assert user.document.measures == {"B_stroke": STROKE}
    assert finished(user, panel).values["B_stroke"].text() == "100 mm"

    named(panel, QToolButton, "Add a measure").click()
    paste(named(finished(user, panel), QLineEdit, "Formula", 1), "B.x - 0,5*B_stroke")
    finished(user, panel)
    user.stage.go_to_time(0.5)
    assert panel.values["shift"].text() == "80 mm"
    named(panel, QToolButton, "Plot shift").click()
    assert user.document.plot.y == ("shift",)

    paste(named(finished(user, panel), QLineEdit, "Formula", 0), "max(B.xx)")
    assert finished(user, panel).values["B_stroke"].text() == "–"
    user.fill(named(panel, QLineEdit, "Name", 1), "t")
    assert "cannot be called" in user.status


def test_a_name_is_completed_as_it_is_typed(user):
    entry = named(opened(user, "Sweep…"), QLineEdit, "Measure")
    entry.clear()
    QTest.keyClicks(entry, "max(rod.om")
    entry.suggestions.activated.emit(entry.suggestions.currentCompletion())
    entry.suggestions.popup().hide()
    assert entry.text() == "max(rod.omega"


def test_a_point_of_a_sweep_opens_its_design(user):
    panel = opened(user, "Sweep…", vary={"crank_length": (40, 200, 5)}, measures=[STROKE], frames=5)
    assert panel.chart.plots[0].curves[0].y == pytest.approx([80, 160, 240, 320, np.nan], nan_ok=True)
    assert "1 has no value" in panel.message.text()
    click_chart(user, panel, 115, 200)
    assert user.document.parameters == {"crank_length": 120}
    assert "changed" not in panel.message.text()
    user.editor.undo()
    assert user.document == ENGINE
    user.session.edit("Slow down", lambda document: document.but(duration=2))
    assert "has changed" in finished(user, panel).message.text()


def test_two_parameters_give_a_heat_map_and_three_a_table(user):
    vary = {"crank_length": (40, 60, 3), "rod_length": (100, 400, 4)}
    panel = opened(user, "Sweep…", vary=vary, measures=["max(B.x)"], frames=3)
    assert panel.chart.plots[0].heat.values == pytest.approx(np.add.outer([40, 50, 60], [100, 200, 300, 400]))
    click_chart(user, panel, 41, 310)
    assert user.document.parameters == {"crank_length": 40, "rod_length": 300}
    named(panel, QToolButton, "Add a parameter").click()
    user.fill(named(panel, QLineEdit, "Steps", 2), "2")
    panel.run_button.click()
    assert finished(user, panel).table.model().rowCount() == 24
    assert not panel.chart.isVisible()


@pytest.mark.parametrize(
    ("setup", "cause"),
    [
        ({"measures": ["max(Z.x)"]}, "no channel"),
        ({"measures": ["B.x"]}, "every frame"),
        ({"vary": {"crank_length": (1, 2, 2.5)}}, "whole number"),
        ({"vary": {"crank_length": (1, 2, 1e4), "rod_length": (1, 2, 1e4)}}, "100,000,000 designs"),
    ],
)
def test_a_bad_sweep_says_why(user, setup, cause):
    assert cause in opened(user, "Sweep…", **setup).message.text()


def test_optimise_and_apply_in_one_step(user):
    problem = {"objectives": [Objective(STROKE, True)], "constraints": [f"{WORST_ANGLE} <= 20,0"], "frames": 5}
    panel = opened(user, "Optimise…", vary={"crank_length": (20, 400)}, **problem)
    assert user.document == ENGINE
    panel.apply_button.click()
    assert user.document.parameters["crank_length"] == pytest.approx(180 * math.sin(math.radians(20)), rel=1e-6)
    user.editor.undo()
    assert user.document == ENGINE


def test_what_cannot_be_met_cannot_be_applied(user):
    panel = opened(user, "Optimise…", vary={"crank_length": (20, 60)}, constraints=[f"{STROKE} >= 500"], frames=3)
    assert "No design" in panel.message.text()
    assert not panel.apply_button.isEnabled()


def test_cancel_keeps_the_best_so_far(user, monkeypatch):
    panel = opened(user, "Optimise…")
    monkeypatch.setattr(optimisation, "optimize", until_cancelled(optimisation.optimize))
    vars(panel.setup).update(vary={"crank_length": (20, 90)}, objectives=[Objective(STROKE)], constraints=[])
    panel.run_button.click()
    user.qtbot.waitUntil(panel.apply_button.isEnabled, timeout=30_000)
    panel.run_button.click()
    assert panel.message.text().startswith("Cancelled. Best so far")
    panel.apply_button.click()
    assert 2 * user.document.parameters["crank_length"] == pytest.approx(panel.table.model().cell(1, 2), rel=1e-6)


def test_a_design_is_picked_from_the_front(user):
    objectives = [Objective("max(B.x)"), Objective(f"-{WORST_ANGLE}", True)]
    panel = opened(user, "Optimise…", vary={"rod_length": (100, 300)}, objectives=objectives, constraints=[], frames=5)
    front = panel.chart.plots[0]
    assert front.curves[0].y == pytest.approx(50 - 50 / np.sin(np.radians(front.x)))
    click_chart(user, panel, front.x[0], front.curves[0].y[0])
    panel.apply_button.click()
    assert user.document.parameters["rod_length"] == pytest.approx(100, abs=1e-3)


def test_tolerances_on_a_channel_and_a_trace(user):
    setup = {"formula": "B.x", "point": "A", "scale": "× 10", "samples": 400, "frames": 73}
    panel = opened(user, "Tolerances…", vary={"crank_length": (0.3,), "rod_length": (0.4,)}, **setup)
    cells = panel.table.model()
    assert [cells.cell(0, k) for k in range(2)] == [
        "rod_length",
        pytest.approx(180 / math.sqrt(180**2 - 50**2), abs=1e-3),
    ]
    assert panel.chart.plots[1].band[1][0] == pytest.approx(2.576 * 0.5 / 3, rel=0.15)
    (band,) = panel.backdrop()
    inner, outer = sorted(shapely.Polygon([(p.real, p.imag) for p in ring]).area for ring in band.rings)
    assert outer - inner == pytest.approx(2 * math.pi * 50 * 2 * 2.576, rel=0.15)
    user.session.edit("Slow down", lambda document: document.but(duration=2))
    assert not finished(user, panel).backdrop()


def test_a_form_is_kept_while_its_panel_is_closed(user):
    user.fill(named(opened(user, "Sweep…"), QLineEdit, "To"), "7,5*10")
    user.open_panel("Measures…")
    assert finished(user, user.open_panel("Sweep…")).setup.vary["crank_length"][1] == 75
