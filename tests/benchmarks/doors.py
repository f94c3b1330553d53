"""How soon a door's measures follow a dragged pivot, and how long the comparison and the designer take."""

import statistics
import time

from PySide6.QtCore import QEventLoop
from PySide6.QtWidgets import QApplication
from timing import print_table

from workbench.model.edits.geometry import move_points
from workbench.model.examples import example
from workbench.model.sketch import Sketch
from workbench.ui.app import configure
from workbench.ui.window import Window
from workbench_doors import DOOR_MEASURES, template
from workbench_doors.comparison import compare
from workbench_doors.designer.brief import Brief
from workbench_doors.designer.designs import design
from workbench_doors.templates.catalogue import Opening


def seconds_to_follow(window, document, pivot):
    """From each step of a drag to the painted canvas that holds its sweep."""
    editor, surveyor, times = window.session.editor, window.panels.panel.surveyor, []

    def wait():
        while not (surveyor.survey and surveyor.survey.door.document is editor.document):
            QApplication.processEvents(QEventLoop.ProcessEventsFlag.WaitForMoreEvents)
        window.canvas.repaint()

    editor.open(Sketch(document), None)
    wait()
    sketch = editor.sketch
    place = sketch.points[pivot]
    for step in range(1, 21):
        moved = move_points(sketch, {pivot: place + 0.1 * step})
        times.append(seconds(lambda moved=moved: (editor.preview(moved), wait())))
    editor.abandon()
    return map(statistics.median, zip(*times, strict=True))


def seconds(work):
    """By the clock, and of processor time in all threads, which other programs disturb less."""
    start, spent = time.perf_counter(), time.process_time()
    work()
    return time.perf_counter() - start, time.process_time() - spent


def main():
    app = QApplication([])
    configure(app)
    window = Window()
    window.show()
    window.session.open_panel(DOOR_MEASURES)
    app.processEvents()
    window.session.playback.pause()
    doors = {
        "the plug door example": (example("plug-door"), "Q"),
        "a single slide-glide door": (template("slide-glide"), "R"),
        "a double plug door": (template("plug", "plug"), "Q"),
    }
    rows = []
    for title, door in doors.items():
        medians = seconds_to_follow(window, *door)
        rows.append([f"measures follow a pivot of {title}", *(f"{1000 * median:.0f} ms" for median in medians)])
    window.close()
    rows.append(["comparing eleven doors", *(f"{each:.1f} s" for each in seconds(lambda: compare(Opening())))])
    rows.append(["designing for the 680 mm doorway", *(f"{each:.1f} s" for each in seconds(lambda: design(Brief())))])
    print_table(["work", "by the clock", "processor time"], rows)


if __name__ == "__main__":
    main()
