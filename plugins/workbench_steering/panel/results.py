"""A steering linkage's charts and tables against the vehicle's angle, on the shared time cursor."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QModelIndex
from PySide6.QtWidgets import QHeaderView, QListWidget, QStackedWidget, QWidget

from workbench.arrays import Floats
from workbench.solver.motion import Motion
from workbench.tables import report
from workbench.ui.kit.charts import Charts
from workbench.ui.kit.layouts import having, row
from workbench.ui.kit.tables import Table
from workbench.ui.session import Session
from workbench.ui.studies.cells import NarrowCells
from workbench_steering.table import at_round_angles, tables

_ANGLE = "steering.angle"


class Views(NamedTuple):
    """`times` are those of the tables' rows."""

    motion: Motion
    charts: dict[str, list[str]]
    tables: dict[str, report.Table]
    times: Floats


def views_of(motion: Motion) -> Views:
    """Slow enough for a worker. It reads the charts' channels, so that the window finds them ready."""
    document, rows = motion.document, at_round_angles(motion)
    wanted = {
        "Wheel angles": ["steering.inner", "steering.outer"],
        "Ackermann": ["steering.error", "steering.ackermann"],
        "Ratio, transmission": ["steering.ratio", "steering.transmission"],
        "Effort and power": [f"{motor}.{what}" for motor in document.motors for what in ("effort", "power")],
        "Stresses": [f"{body}.stress" for body in document.bodies],
    }
    charts = {title: [n for n in names if n in motion and motion[n].size] for title, names in wanted.items()}
    found = {f"Table: {table.title.lower()}": table for table in tables(rows)}
    return Views(motion, {title: names for title, names in charts.items() if names}, found, rows["t"])


class Results(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session, self._stage = session, session.stage
        self._views: Views | None = None
        self._wanted = "Ackermann"
        self.titles = having(QListWidget(), maximumWidth=165, accessibleName="View")
        self.charts, self.table, self._pages = Charts(session.theme), Table(), QStackedWidget()
        self.table.copies_all = True
        self.table.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        for page in (QWidget(), self.charts, self.table):
            self._pages.addWidget(page)
        row(self.titles, (self._pages, 1), on=self, margins=(6, 4, 0, 0))
        self.titles.currentTextChanged.connect(self._choose)
        self.charts.frame_picked.connect(self._go_to_frame)
        self.table.clicked.connect(self._go_to_row)
        self._stage.moved.connect(self._show_cursor)
        session.theme.changed.connect(self._show)

    def show_views(self, views: Views | None) -> None:
        self._views = views
        titles: Sequence[str] = [*views.charts, *views.tables] if views else []
        self.titles.blockSignals(True)
        self.titles.clear()
        self.titles.addItems(titles)
        self.titles.setCurrentRow(titles.index(self._wanted) if self._wanted in titles else 0)
        self.titles.blockSignals(False)
        self._show()

    def _choose(self, title: str) -> None:
        self._wanted = title
        self._show()

    def _show(self) -> None:
        if (views := self._views) is None:
            self._pages.setCurrentIndex(0)
        elif (title := self.titles.currentItem().text()) in views.charts:
            data = {name: views.motion[name] for name in (_ANGLE, *views.charts[title])}
            self.charts.plot(data, {name: views.motion.unit_of(name) for name in data}, _ANGLE, views.charts[title])
            self._pages.setCurrentWidget(self.charts)
        else:
            table = views.tables[title]
            self.table.show_cells(NarrowCells(table.headings, len(table.rows), lambda r, c: table.rows[r][c]))
            self._pages.setCurrentWidget(self.table)
        self._show_cursor()

    def _show_cursor(self) -> None:
        if self._views and self._stage.motion and self._views.motion.document is self._stage.sketch.document:
            if self._pages.currentWidget() is self.charts:
                self.charts.show_frame(self._stage.frame)
            else:
                self.table.selectRow(int(np.abs(self._views.times - self._stage.time).argmin()))

    def _go_to_frame(self, frame: int) -> None:
        self._session.playback.pause()
        self._stage.go_to_frame(frame)

    def _go_to_row(self, index: QModelIndex) -> None:
        if self._views and len({chosen.row() for chosen in self.table.selectedIndexes()}) == 1:
            self._session.playback.pause()
            self._stage.go_to_time(float(self._views.times[index.row()]))
