"""The two panels, through the window."""

import openpyxl
import pytest
from PySide6.QtWidgets import QWidget

import workbench_resources
from linkages import four_bar
from user import LEFT
from workbench import load
from workbench.model.document import Document, Item
from workbench.model.examples import example
from workbench.model.sections import Round
from workbench_strength.data import settings_of


def wait(user):
    panel = user.window.panels.panel
    user.settle()
    user.qtbot.waitUntil(lambda: panel.is_settled, timeout=20_000)
    return panel


def opened(user, document, title="Stresses…"):
    user.open(document)
    user.open_panel(title)
    return wait(user)


def field(panel, title):
    return next(w for w in panel.tabs.currentWidget().widget().findChildren(QWidget) if w.accessibleName() == title)


def choose(combo, text):
    combo.setCurrentText(text)
    combo.textActivated.emit(text)


def click_row(user, table, row):
    user.qtbot.mouseClick(table.viewport(), LEFT, pos=table.visualRect(table.model().index(row, 0)).center())


def test_a_size_typed_just_as_its_section_goes_is_refused(user):
    panel = opened(user, example("steering-stresses"))
    diameter = field(panel, "Diameter")
    choose(field(panel, "Section"), "none")
    without = user.document
    diameter.setText("35")
    diameter.setModified(True)
    diameter.editingFinished.emit()
    assert without.bodies["pitman"].section is None
    assert user.document is without


def test_a_row_takes_the_mechanism_to_its_worst_position_and_the_link_is_red(user):
    panel = opened(user, example("steering-stresses"))
    assert "pitman" in panel.summary.text()
    click_row(user, panel.table, 0)
    assert user.editor.selection == (Item("bodies", "pitman"),)
    stress = user.stage.motion["pitman.stress"]
    assert stress[user.stage.frame] == pytest.approx(stress.max())
    assert [shape.style.fill for shape in panel.shapes()].count("fault") == 1
    panel.views.setCurrentText("Every position")
    user.stage.go_to_frame(0)
    click_row(user, panel.table, 3)
    assert user.stage.frame == 3


def test_size_it_is_one_undoable_edit(user):
    panel = opened(user, before := example("steering-stresses"))
    field(panel, "Size it").click()
    wait(user)
    # Bending asks for (32 · 1419 N·m · 1.5 / (355 MPa · π))^⅓ = 39.4 mm.
    assert user.document.bodies["pitman"].section == Round(diameter=40)
    assert panel.result.analysis.link("pitman").verdict == "passes"
    user.editor.undo()
    assert user.document == before


def test_example_values_enter_the_document_only_when_kept(user):
    panel = opened(user, four_bar())
    assert [row[1] for row in panel.table.shown.rows] == ["passes"] * 3
    assert not user.editor.is_modified
    user.fill(field(panel, "Safety factor"), "2,5*2")
    wait(user)
    assert all(body.section for body in user.document.bodies.values())
    assert (panel.result.analysis.required, panel.keep.isVisible()) == (5, False)
    user.fill(field(panel, "Diameter"), "-3")
    assert "must be more than 0" in user.status


def test_materials_and_stock_are_edited_into_the_document(user):
    panel = opened(user, example("steering-stresses"))
    before = panel.result.analysis.least_safety
    panel.tabs.setCurrentIndex(1)
    user.fill(field(panel, "Yield strength"), "355/2")
    assert wait(user).result.analysis.least_safety == pytest.approx(before / 2)
    panel.tabs.setCurrentIndex(2)
    choose(field(panel, "Section"), "round")
    panel.tabs.currentWidget().widget().findChild(type(panel.table).__base__).entered.emit([[33], [66]])
    assert settings_of(user.document).stock == (Round(diameter=33), Round(diameter=66))


def test_every_view_paints_and_exports(user, tmp_path):
    panel = opened(user, example("bell-crank"))
    choose(field(panel, "On the canvas"), "Bending moment")
    assert len(panel.shapes()) == 3
    for index, first in enumerate(("Link", "t [s]", "Along the bar [mm]")):
        panel.views.setCurrentIndex(index)
        user.window.grab()
        user.choose_file(tmp_path / f"{index}.xlsx")
        panel.export.click()
        user.settle()
        assert openpyxl.load_workbook(tmp_path / f"{index}.xlsx").active["A1"].value == first


@pytest.mark.parametrize("title", ["Stresses…", "Hanging arm checks…"])
def test_an_empty_document_shows_a_worked_example_that_can_be_opened(user, title):
    panel = opened(user, Document(), title)
    assert len(panel.table.shown.rows) >= 7
    assert panel.shapes() == ()
    panel.keep.click()
    assert wait(user).matches_canvas
    assert user.document.bodies


def test_the_selected_body_is_the_arm(user):
    user.open(example("plug-door"))
    user.select("bodies", "stay")
    user.session.open_panel("Hanging arm checks…")
    user.settle()
    panel = wait(user)
    assert (panel.result.hanging.arm, panel.result.hanging.stay) == ("stay", "arm")
    user.fill(field(panel, "Abuse load"), "0")
    assert wait(user).result.forces.abuse == 0
    assert [arm.body for arm in settings_of(user.document).arms] == ["stay"]
    click_row(user, panel.table, 0)
    assert panel.working.text().startswith("V ≤ Av·fy")


@pytest.mark.parametrize("title", ["Stresses…", "Hanging arm checks…"])
def test_a_spatial_mechanism_is_refused_in_words(user, title):
    spatial = next(each for each in map(load, reversed(workbench_resources.examples())) if each.is_spatial)
    panel = opened(user, example("hanging-door"), title)
    user.open(spatial)
    assert "planar" in wait(user).summary.text()
    assert panel.table.shown is None
