import numpy as np
import pytest
from PIL import Image
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QDialog, QLabel, QPushButton, QWidget

import workbench
from drawings import lines, link, new, saved
from linkages import four_bar
from workbench.drawing.backgrounds import corners_of
from workbench.model.backgrounds import pixels_of


def dialog_for(user, path):
    user.window.files.open(path)
    user.qtbot.waitUntil(lambda: not user.session.jobs.is_busy, timeout=30_000)
    return next((dialog for dialog in user.window.findChildren(QDialog) if dialog.isVisible()), None)


def field(parent, title):
    return next(w for w in parent.findChildren(QWidget) if w.accessibleName() == title and w.isVisible())


def choose(user, dialog, combo, text):
    combo.setCurrentText(text)
    combo.activated.emit(combo.currentIndex())
    user.qtbot.waitUntil(lambda: not dialog.worker.is_busy, timeout=30_000)


def click(dialog, place):
    QTest.mouseClick(dialog.preview, Qt.MouseButton.LeftButton, pos=dialog.preview.viewport.to_screen(place).toPoint())


def finish(user, dialog):
    dialog.go.click()
    user.settle()
    user.settle()
    user.window.activateWindow()


def test_it_asks_for_the_unit_and_takes_a_role_for_a_clicked_shape(user, tmp_path):
    dxf, space = new(units=0)
    link(space, 0j, 100 + 0j)
    lines(space, 40j, 100 + 40j, 100 + 70j, 40j)
    dialog = dialog_for(user, saved(dxf, tmp_path))
    assert any("does not give its unit" in label.text() for label in dialog.findChildren(QLabel))
    assert "4 bodies" in dialog.message.text()
    choose(user, dialog, field(dialog, "Drawn in"), "ft")
    click(dialog, 12 * (50 + 40j))
    user.qtbot.waitUntil(lambda: dialog.tree.currentItem() is not None and "Loop" in dialog.tree.currentItem().text(0))
    choose(user, dialog, dialog.tree.itemWidget(dialog.tree.currentItem(), 1), "Obstacle")
    assert "1 obstacle" in dialog.message.text()
    finish(user, dialog)
    assert (user.document.length_unit, list(user.document.bodies)) == ("in", ["part1"])
    assert user.document.obstacles["obstacle1"] == ((0, 480), (1200, 480), (1200, 840))
    assert user.canvas.isVisible()
    assert user.window.isWindowModified()


def test_a_background_is_added_snapped_to_saved_and_undone(user, tmp_path):
    dxf, space = new()
    space.add_circle((203.3, -101.7), 50)
    user.open(before := four_bar())
    finish(user, dialog_for(user, saved(dxf, tmp_path)))
    workbench.save(user.document, tmp_path / "a.mech")
    assert workbench.load(tmp_path / "a.mech") == user.document
    user.tool("Bar")
    user.click(205 - 100j, 203.3 - 101.7j + 52 * np.exp(2j))
    centre, rim = (user.editor.sketch.points[point] for point in user.document.bodies["bar1"].points)
    assert (centre, abs(rim - centre)) == pytest.approx((203.3 - 101.7j, 50))
    user.editor.undo()
    user.editor.undo()
    assert user.document == before


def test_a_bad_file_or_cancel_leaves_the_document_alone(user, tmp_path):
    user.open(before := four_bar())
    (tmp_path / "bad.dxf").write_text("not a drawing")
    assert dialog_for(user, tmp_path / "bad.dxf") is None
    assert "not a DXF file" in user.status
    workbench.export(four_bar(crank=50), tmp_path / "good.dxf")
    dialog_for(user, tmp_path / "good.dxf").reject()
    assert user.document is before


def test_a_picture_is_scaled_by_two_points_then_moved_and_removed(user, tmp_path):
    Image.new("RGB", (200, 100), "red").save(tmp_path / "photo.png")
    user.open(four_bar())
    dialog = dialog_for(user, tmp_path / "photo.png")
    click(dialog, 50 + 20j)
    assert not dialog.go.isEnabled()
    click(dialog, 130 + 80j)
    distance = field(dialog, "Their distance")
    distance.setFocus()
    distance.selectAll()
    QTest.keyClicks(distance, "2*150\r")
    finish(user, dialog)
    picture = user.document.backgrounds["photo"]
    assert corners_of(picture) == pytest.approx((-150 - 60j, 450 + 240j), abs=4)
    assert pixels_of(picture.picture)[0, 0].tolist() == [255, 0, 0, 255]
    user.qtbot.waitUntil(lambda: user.canvas.grab().toImage().pixelColor(user.pixel(-100 + 200j)).green() < 128)

    panel = user.open_panel("Backgrounds and paths…")
    width = field(panel, "Width")
    width.selectAll()
    QTest.keyClicks(width, "60\r")
    low, high = corners_of(user.document.backgrounds["photo"])
    assert (low, high - low) == pytest.approx((corners_of(picture)[0], 60 + 30j))
    user.settle()
    next(
        button for button in panel.findChildren(QPushButton) if button.text() == "Remove" and button.isVisible()
    ).click()
    assert not user.document.backgrounds


def test_a_file_that_is_no_picture(user, tmp_path):
    (tmp_path / "photo.jpg").write_text("words")
    assert dialog_for(user, tmp_path / "photo.jpg") is None
    assert "not a picture" in user.status
