"""Drives the window with real mouse and key events. Places are in the document's plane."""

import time

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QFileDialog, QWidget

from workbench.model.document import Item
from workbench.model.sketch import Sketch
from workbench.progress import checkpoint

LEFT, RIGHT = Qt.MouseButton.LeftButton, Qt.MouseButton.RightButton
PLAIN = Qt.KeyboardModifier.NoModifier


def until_cancelled(function):
    """It does its work and never returns, so that however quick that is, Cancel comes first."""

    def held(*arguments, **options):
        function(*arguments, **options)
        while True:
            checkpoint()
            time.sleep(0.01)

    return held


class User:
    def __init__(self, window, qtbot, monkeypatch):
        self.window, self.qtbot, self._monkeypatch = window, qtbot, monkeypatch
        self.session, self.canvas = window.session, window.canvas
        self.editor, self.stage = window.session.editor, window.session.stage

    @property
    def document(self):
        return self.editor.document

    @property
    def status(self):
        return self.window.status.message

    def settle(self):
        def is_idle():
            return self.stage.is_current and not (self.stage.worker.is_busy or self.session.jobs.is_busy)

        QApplication.processEvents()
        QApplication.processEvents()
        if not is_idle():
            self.qtbot.waitUntil(is_idle, timeout=30_000)

    def open(self, document):
        self.editor.open(Sketch(document), None)
        self.settle()

    def start_new(self):
        self.qtbot.mouseClick(self.window.gallery.new_button, LEFT)
        self.settle()

    def pixel(self, place):
        place = self.stage.pose.points[place] if isinstance(place, str) else complex(place)
        return self.canvas.viewport.to_screen(place).toPoint()

    def click(self, *places, button=LEFT, modifier=PLAIN):
        for place in places:
            QTest.mouseMove(self.canvas, self.pixel(place))
            QTest.mouseClick(self.canvas, button, modifier, self.pixel(place))
            self.settle()

    def drag(self, start, *path, release=True):
        QTest.mousePress(self.canvas, LEFT, PLAIN, self.pixel(start))
        self.settle()
        pixels = [self.pixel(place) for place in path]
        for pixel in pixels:
            QTest.mouseMove(self.canvas, pixel)
            self.settle()
        if release:
            QTest.mouseRelease(self.canvas, LEFT, PLAIN, pixels[-1])
            self.settle()

    def press(self, *shortcuts, wait=True):
        for shortcut in shortcuts:
            key = QKeySequence(shortcut)[0]
            QTest.keyClick(QApplication.focusWidget() or self.window, key.key(), key.keyboardModifiers())
            if wait:
                self.settle()

    def type(self, text):
        QTest.keyClicks(QApplication.focusWidget(), text)
        self.press("Return")

    def tool(self, title):
        self.window.toolbox.by_title[title].trigger()

    def open_panel(self, title):
        self.window.menus.commands[title].trigger()
        self.settle()
        return self.window.panels.panel

    def select(self, section, *names):
        self.editor.select(Item(section, name) for name in names)

    def field(self, title, index=0):
        self.window.inspector.rebuild()
        return [w for w in self.window.inspector.widget().findChildren(QWidget) if w.accessibleName() == title][index]

    def fill(self, field, text):
        field.setFocus()
        field.clear()
        field.setModified(True)
        self.type(text)

    def choose_file(self, path):
        """The answer that the next file dialogs give."""
        for dialog in ("getSaveFileName", "getOpenFileName"):
            self._monkeypatch.setattr(QFileDialog, dialog, lambda *_: (str(path), ""))
        self._monkeypatch.setattr(QFileDialog, "getOpenFileNames", lambda *_: ([str(path)] * bool(path), ""))
