"""Each wizard, driven by the mouse."""

import numpy as np
import pytest
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QCheckBox, QLineEdit

import workbench
from four_bars import degrees_apart, sampled
from linkages import four_bar
from user import LEFT, until_cancelled
from workbench.drawing.shapes import Raster
from workbench_synthesis import coupler_fit


class Wizard:
    def __init__(self, user, title, method=None):
        if not user.document.bodies:
            user.open(user.document)
        self.user, self.panel = user, user.open_panel(title)
        self.workings = self.panel.workings
        if method:
            self.panel.methods.activated.emit(self.panel.offers.index(method))
        self.wait()

    @property
    def solution(self):
        return self.workings.solution

    def wait(self):
        self.user.settle()
        self.user.qtbot.waitUntil(lambda: not self.workings.worker.is_busy, timeout=60_000)

    def push(self, button):
        self.user.qtbot.mouseClick(button, LEFT)
        self.wait()

    def drag(self, start, *path):
        self.user.drag(start, *path)
        self.wait()

    def paste(self, text):
        QGuiApplication.clipboard().setText(text)
        self.panel.positions.grid.setFocus()
        self.user.press("Ctrl+V")
        self.wait()

    def fill(self, title, text):
        fields = self.panel.options.findChildren(QLineEdit)
        self.user.fill(next(f for f in fields if f.accessibleName() == title and f.isVisible()), text)
        self.wait()

    def tick(self, words):
        next(
            box for box in self.panel.options.findChildren(QCheckBox) if words in box.text() and box.isVisible()
        ).click()
        self.wait()

    def accept(self):
        self.user.qtbot.mouseClick(self.panel.accept_button, LEFT)
        self.user.settle()
        assert self.user.window.panels.panel is None
        assert self.user.stage.motion.complete
        return self.user.stage.motion


@pytest.mark.parametrize("method", ["inversion", "relative-pole", "pole", "position-reduction", "freudenstein"])
def test_a_dragged_handle_and_accept(user, method):
    wizard = Wizard(user, "Function generation…", method)
    assert not wizard.solution.defects
    before = wizard.solution.lengths
    for index in (0, -1):  # a free choice or the ground, and then the last position
        place = wizard.panel.handles()[index].place
        wizard.drag(place, place + 8 + 3j)
        assert wizard.solution.lengths != before
        before = wizard.solution.lengths
    table = wizard.workings.task.table
    motion = wizard.accept()
    for name, angles in table.items():
        assert degrees_apart(np.diff(motion[f"{name}.angle"][[0, -1]]), angles[-1] - angles[0]) < 1e-5
    user.press("Ctrl+Z")
    assert not user.document.bodies


def test_the_map_foretells_the_verdict_and_choose_for_me_mends_it(user):
    wizard = Wizard(user, "Function generation…")
    user.qtbot.waitUntil(lambda: isinstance(wizard.panel.backdrop()[0], Raster))
    shading = wizard.panel.backdrop()[0]
    shade, size = shading.pixels[..., 3], shading.high - shading.low
    for is_sound in (True, False):
        rows, columns = np.nonzero(shade[20:-20, 20:-20] > 40 if is_sound else shade[20:-20, 20:-20] == 0)
        row, column = (at[len(at) * 3 // 4] + 20.5 for at in (rows, columns))
        place = shading.low + complex(size.real * column / shade.shape[1], size.imag * (1 - row / shade.shape[0]))
        wizard.drag(wizard.panel.handles()[0].place, place)
        assert complex(*wizard.solution.document.points["A"]) == pytest.approx(
            place, abs=1 / user.canvas.viewport.scale
        )
        assert wizard.panel.verdict.headline.text().startswith("No defect") == is_sound
    assert wizard.panel.accept_button.text() == "Accept anyway"
    wizard.push(wizard.panel.choose_button)
    assert not wizard.solution.defects
    assert wizard.solution.transmission > 45


def test_steps_comparison_and_export(user, tmp_path):
    wizard = Wizard(user, "Function generation…")
    stepper, drawn = wizard.panel.stepper, []
    for _ in range(5):
        wizard.push(stepper.forward)
        drawn.append((len([s for s in wizard.panel.backdrop() if not isinstance(s, Raster)]), stepper.sentence.text()))
    assert drawn == sorted(drawn)
    assert (stepper.title.text(), drawn[2][1][:15]) == ("Step 5 of 5", "Hold the output")
    wizard.push(wizard.panel.compare_button)
    table = wizard.panel.results.table
    titles = [table.model().cell(row, 0) for row in range(table.model().rowCount())]
    cell = table.visualRect(table.model().index(titles.index("Relative pole"), 0))
    user.qtbot.mouseClick(table.viewport(), LEFT, pos=cell.center())
    assert (len(titles), wizard.panel.methods.currentText()) == (4, "Relative pole")
    user.choose_file(tmp_path / "c.svg")
    wizard.push(wizard.panel.export_button)
    assert "R₁₂" in (tmp_path / "c.svg").read_text(encoding="utf-8")


def test_positions_are_pasted_and_loaded_and_bad_ones_explained(user, tmp_path):
    wizard = Wizard(user, "Function generation…", "freudenstein")
    pairs = sampled([80, 240, 160, 200], [30, 80, 140]).pairs
    wizard.paste("ψ [rad]\tφ\n" + "".join(f"{np.radians(b)}\t{a}\n" for a, b in zip(*pairs.values(), strict=True)))
    assert list(wizard.solution.lengths.values()) == pytest.approx([80, 240, 160, 200])
    wizard.fill("Ground length", "2*50,0")
    assert wizard.solution.lengths["input"] == pytest.approx(40)
    wizard.paste("input\toutput\n10\t20\n30\t\n")
    assert wizard.panel.verdict.headline.text() == "Row 2, column 'output': the cell is empty."
    wizard.fill("Ground length", "120")
    assert not wizard.panel.accept_button.isEnabled()
    (tmp_path / "t.csv").write_text("10;20\n10;20\n30;50\n", encoding="utf-16")
    user.choose_file(tmp_path / "t.csv")
    wizard.push(wizard.panel.positions.load_button)
    assert wizard.panel.verdict.headline.text().startswith("Positions 1 and 2 are the same")


def test_a_formula_shows_its_error(user):
    wizard = Wizard(user, "Function generation…", "function")
    wizard.fill("y =", "sqrt(x)")
    wizard.drag(200, 210, 240)
    offset, error = wizard.solution.offsets["output"], wizard.solution.error
    assert list(wizard.panel.results.chart.curves) == ["structural error"]
    motion = wizard.accept()
    wanted = 135 + 90 * (np.sqrt(np.linspace(1, 2, len(motion["t"]))) - 1) / (2**0.5 - 1)
    assert degrees_apart(motion["output.angle"], wanted + offset) == pytest.approx(error, rel=1e-3)
    assert user.document.points["B0"][0] == pytest.approx(240, abs=3)


def test_motion_with_a_driver_beside_a_mechanism_that_is_there(user):
    user.open(four_bar())
    before = user.document
    wizard = Wizard(user, "Motion generation…")
    pivot, lengths = wizard.panel.handles()[0].place, wizard.solution.lengths
    wizard.drag(pivot, pivot + 6 + 6j)
    assert wizard.solution.lengths != lengths
    wizard.drag(235 + 160j, 240 + 160j)
    wizard.tick("driver dyad")
    places = wizard.workings.task.places
    assert places[-1] == pytest.approx(240 + 160j, abs=2)
    motion = wizard.accept()
    path = motion[f"{user.document.traces[-1]}.x"] + 1j * motion[f"{user.document.traces[-1]}.y"]
    assert abs(path[:, None] - places).min(axis=0).max() < 1
    user.press("Ctrl+Z")
    assert user.document == before


def test_a_path_is_sketched_clicked_and_cancelled(user, short_searches, monkeypatch):
    wizard = Wizard(user, "Path generation…")
    wizard.drag(*(80 + 60j + 70 * np.cos(angle) + 35j * np.sin(angle) for angle in np.linspace(0, 2 * np.pi, 18)))
    places = wizard.workings.task.places
    assert len(places) == 16
    assert wizard.solution.error < 16 * 2**2
    with monkeypatch.context() as patch:
        patch.setattr(coupler_fit, "fitted", until_cancelled(coupler_fit.fitted))
        user.click(170 + 20j)
        user.qtbot.mouseClick(wizard.panel.verdict.cancel_button, LEFT)
    assert (wizard.workings.task.count, wizard.solution) == (17, None)
    wizard.push(wizard.panel.choose_button)
    assert "P" in wizard.accept().document.points


def test_a_cognate_joins_its_original(user):
    wizard = Wizard(user, "Cognates…")
    user.open(wizard.workings.task.mechanism)
    wizard.wait()
    wizard.push(wizard.panel.stepper.forward)
    motion = wizard.accept()
    first, second = (motion[f"{point}.x"] + 1j * motion[f"{point}.y"] for point in user.document.traces)
    assert second == pytest.approx(first, abs=1e-6)


def test_the_open_mechanism_is_fitted_in_one_step(user, short_searches):
    user.open(four_bar())
    before = user.document
    wizard = Wizard(user, "Fit this mechanism…")
    target = wizard.panel.handles()[0].place
    wizard.tick("Pivot")
    wizard.drag(target, target + 10)
    task, error, inputs = wizard.workings.task, wizard.solution.error, wizard.solution.input_angles
    wizard.accept()
    assert list(user.document.bodies) == list(before.bodies)
    motion = workbench.solve(user.document, 7201)
    frames = [np.abs((motion["drive.position"] - angle + 180) % 360 - 180).argmin() for angle in inputs]
    places = (motion[f"{task.point}.x"] + 1j * motion[f"{task.point}.y"])[frames]
    assert (abs(places - task.places) ** 2).sum() == pytest.approx(error, abs=0.1, rel=0.01)
    user.press("Ctrl+Z")
    assert user.document == before


def test_comparing_with_no_positions_says_so(user):
    wizard = Wizard(user, "Path generation…")
    wizard.workings.change(table={})
    wizard.push(wizard.panel.compare_button)
    assert wizard.solution is None
    assert "position" in wizard.workings.answer.message
