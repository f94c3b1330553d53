"""What both panels share: the document that they check, the work off the window's thread, and their frame."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING, Any, cast

import numpy as np
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import (
    QComboBox,
    QSizePolicy,
    QSpacerItem,
    QStackedWidget,
    QTabWidget,
    QWidget,
)

from workbench.errors import InputError
from workbench.model.check import checked
from workbench.model.document import Document
from workbench.model.examples import example
from workbench.model.sketch import Sketch
from workbench.solver.motion import Motion
from workbench.tables.report import Table
from workbench.tables.workbook import TABLE_KINDS, in_words, save_table
from workbench.ui.canvas.canvas import Canvas
from workbench.ui.kit.actions import push_button
from workbench.ui.kit.fields import label, restyle
from workbench.ui.kit.forms import Form
from workbench.ui.kit.layouts import column, having, row
from workbench.ui.kit.scroller import Scroller
from workbench.ui.panel import SidePanel
from workbench.ui.reports import motion_for_job
from workbench.ui.stage import solved
from workbench.ui.worker import Worker
from workbench_strength.data import PLANAR_ONLY, is_planar, settings_of
from workbench_strength.panel.results import Results

if TYPE_CHECKING:
    from workbench.ui.window import Window

Pages = dict[str, Callable[[Form], None]]
"""What fills each tab's form."""

_SETTLE_MS = 60


class CheckPanel(SidePanel):
    """`sketch` is the open document's, or that with example values, or else a worked example's."""

    example_name = ""
    without_anything = ""
    """Why the worked example is shown."""
    with_example_values = ""

    def __init__(self, canvas: Canvas, pages: Pages, views: list[str]) -> None:
        super().__init__(canvas)
        self.sketch, self.worker = self.session.editor.sketch, Worker(self, "strength")
        self._example: Document | None = None
        self._checked: Sketch | None = None
        self._can_check = self.is_closed = False
        self._fillers, self.tabs = list(pages.values()), QTabWidget(tabBarAutoHide=True)
        for title in pages:
            self.tabs.addTab(Scroller(), title)
        self.summary, self.cautions = label(role="heading", wraps=True), label(role="warning", wraps=True)
        self._notice, self.keep = label(role="faint", wraps=True), push_button("Keep these values", self._keep)
        self._offer, head = QWidget(), QWidget()
        row((self._notice, 1), self.keep, on=self._offer)
        column(self.summary, self.cautions, self._offer, on=head, spacing=6, margins=(12, 8, 12, 0))
        column(head, (self.tabs, 1), on=self).addStretch()

        self.below, self.views, self.stack = QWidget(), having(QComboBox(), accessibleName="View"), QStackedWidget()
        self.table, self.caption = Results(self.session.theme), label(role="faint")
        self.caption.setMinimumWidth(1)
        self.views.addItems(views)
        self.stack.addWidget(self.table)
        self.export = push_button("Export…", self._export)
        bar = row(self.views, (self.caption, 1), self.export, spacing=10)
        self.foot = column(bar, (self.stack, 1), on=self.below, margins=(8, 4, 8, 4))

        self._timer = QTimer(self, singleShot=True, interval=_SETTLE_MS)
        self._timer.timeout.connect(self.refresh)
        self.session.editor.changed.connect(self.schedule)
        self.session.stage.changed.connect(self.schedule)
        self.tabs.currentChanged.connect(self.rebuild)
        self.views.currentIndexChanged.connect(self.show_view)

    def completed(self, sketch: Sketch) -> Document | None:
        """The document, with example values if it lacks its own; None where it has nothing to check."""
        raise NotImplementedError

    def work(self) -> Callable[[Sketch, Motion | None], Any]:
        """What to run off the window's thread."""
        raise NotImplementedError

    def show_result(self, result: Any) -> None:
        """None where there is none."""
        raise NotImplementedError

    def show_view(self) -> None:
        raise NotImplementedError

    @property
    def is_example(self) -> bool:
        return self.sketch.document is self._example is not self.session.editor.document

    @property
    def matches_canvas(self) -> bool:
        """Whether the result on show is of the mechanism on the canvas."""
        return self._checked is self.session.stage.sketch and not self.is_example

    @property
    def is_settled(self) -> bool:
        return self.session.stage.is_current and not (self._timer.isActive() or self.worker.is_busy)

    def schedule(self) -> None:
        self._timer.start()

    def refresh(self) -> None:
        self._timer.stop()
        stage, own = self.session.stage, self.session.editor.sketch
        try:
            if not is_planar(own.document):
                raise InputError(PLANAR_ONLY)
            settings_of(own.document)
            document = self.completed(own)
            if document is None:
                document = self._example = self._example or example(self.example_name)
            sketch = own if document is own.document else checked(document)
        except InputError as error:
            self.worker.cancel()
            self._show_frame(False)
            self._fail(str(error))
            return
        is_new, self.sketch = sketch.document != self.sketch.document or not self._page.widget(), sketch
        self._show_frame(True)
        if is_new:
            self.rebuild()
        if stage.is_current:  # and so the solver has been loaded
            shown, work = motion_for_job(stage) if sketch is own else None, self.work()
            self.worker.submit(
                lambda: work(sketch, shown if sketch is own else _motion_of(sketch)),
                partial(self._succeed, own),
                self._fail,
            )

    def _show_frame(self, can_check: bool) -> None:
        self._can_check = can_check
        self.tabs.setVisible(can_check)
        self.keep.setText("Open it" if self.is_example else "Keep them")
        self._notice.setText(self.without_anything if self.is_example else self.with_example_values)
        self._offer.setVisible(can_check and self.sketch is not self.session.editor.sketch)

    def _succeed(self, own: Sketch, result: object) -> None:
        self._checked = own
        self.export.setEnabled(True)
        self.show_result(result)
        self.redrawn.emit()

    def _fail(self, message: str) -> None:
        self._checked = None
        self.export.setEnabled(False)
        self.show_result(None)
        self.say(f"{message[:1].upper()}{message[1:].rstrip('.')}.", "warning")
        self.redrawn.emit()

    def say(self, summary: str, role: str, cautions: str = "") -> None:
        self.summary.setText(summary)
        restyle(self.summary, "role", role)
        self.cautions.setText(cautions)
        self.cautions.setVisible(bool(cautions))

    @property
    def _page(self) -> Scroller:
        return cast(Scroller, self.tabs.currentWidget())

    def rebuild(self) -> None:
        if not self._can_check:
            return
        form = Form(self.sketch.document)
        form.refused.connect(self.session.complain)
        self._fillers[self.tabs.currentIndex()](form)
        form.rows.addItem(QSpacerItem(0, 0, vData=QSizePolicy.Policy.Expanding))
        self._page.show_page(form)

    def edit(self, title: str, edit: Callable[[Document], Document]) -> bool:
        """An edit keeps the example values too. One to the worked example stays in the panel."""
        if self._example is None or not self.is_example:
            return self.session.edit(title, lambda own: edit(self.completed(Sketch(own)) or own))
        try:
            self._example = checked(edit(self._example)).document
        except InputError as error:
            self.session.complain(str(error))
            return False
        self.sketch = Sketch(self._example)
        QTimer.singleShot(0, self, self.rebuild)
        self.schedule()
        return True

    def _keep(self) -> None:
        if self.is_example:
            cast("Window", self.window()).files.open_unsaved(self.sketch)
        else:
            self.edit("Keep the example values", lambda document: document)

    def exported(self) -> Table | None:
        return self.table.shown

    def _export(self) -> None:
        if table := self.exported():
            files = cast("Window", self.window()).files
            files.export("Export table", TABLE_KINDS, lambda path: save_table(path, in_words(table), table.title))

    def closing(self) -> None:
        self.is_closed = True
        self._timer.stop()
        self.session.editor.changed.disconnect(self.schedule)
        self.session.stage.changed.disconnect(self.schedule)
        self.worker.close()


def _motion_of(sketch: Sketch) -> Motion | None:
    preview = solved(sketch)
    is_structure = preview.mechanism and not preview.mechanism.drivers
    return Motion(preview.mechanism, np.zeros(1)) if preview.mechanism and is_structure else preview.motion
