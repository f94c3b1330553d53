"""The steering linkage at its worst position, with its stress table."""

from PySide6.QtTest import QTest

from workbench.model.examples import example
from workbench.model.sketch import Sketch


def stage(window):
    window.session.editor.open(Sketch(example("steering-stresses")), None)
    window.menus.commands["Stresses…"].trigger()
    panel = window.panels.panel
    while not (panel.is_settled and panel.result):
        QTest.qWait(20)
    window.session.stage.go_to_frame(panel.result.analysis.weakest.frame)
    for layer in ("dimensions", "forces"):
        window.canvas.show_layer(layer, False)
    window.canvas.fit()
    QTest.qWait(300)
