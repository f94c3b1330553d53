"""Below the canvas: every solution in one table, and a chart of the one on show."""

from typing import TYPE_CHECKING

from PySide6.QtCore import QModelIndex
from PySide6.QtWidgets import QAbstractItemView, QWidget

from workbench.ui.kit.layouts import row
from workbench.ui.kit.tables import CellModel, Table
from workbench.ui.theme import Theme
from workbench_synthesis.panel.workings import Workings
from workbench_synthesis.solution import as_table

if TYPE_CHECKING:
    from workbench.ui.kit.charts import Charts

_CHART_WIDTH = 290


class Results(QWidget):
    def __init__(self, theme: Theme, workings: Workings) -> None:
        super().__init__()
        self._theme, self._workings = theme, workings
        self.table = Table()
        self.table.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        self.table.setSelectionMode(QAbstractItemView.SelectionMode.SingleSelection)
        self.table.copies_all = True
        self.chart: Charts | None = None
        self._entries: object = None
        self._layout = row((self.table, 1), on=self, margins=(6, 4, 6, 4))
        workings.answered.connect(self._show)
        theme.changed.connect(self._plot)

    def _show(self) -> None:
        answer = self._workings.answer
        if answer.entries is not self._entries:
            self._entries = answer.entries
            headings, rows = as_table([entry.solution for entry in answer.entries]) if answer.entries else ([], [])
            self.table.show_cells(CellModel(headings, len(rows), lambda r, c: rows[r][c]))
            self.table.resizeColumnsToContents()
            if answer.shown:
                self.table.selectRow([entry.solution for entry in answer.entries].index(answer.shown.solution))
            self.table.selectionModel().currentRowChanged.connect(self._pick)
        self._plot()

    def _pick(self, index: QModelIndex) -> None:
        if index.isValid():
            self._workings.show(index.row())

    def _plot(self) -> None:
        solution = self._workings.solution
        if self.chart is None and solution:
            from workbench.ui.kit.charts import Charts  # slow to import, unless a solution has been shown before

            self.chart = Charts(self._theme)
            self.chart.setFixedWidth(_CHART_WIDTH)
            self.chart.frame_picked.connect(self.chart.show_frame)
            self._layout.addWidget(self.chart)
        if self.chart:
            self.chart.setVisible(bool(solution and len(solution.graph.inputs)))
        if self.chart and solution and len(solution.graph.inputs):
            name, unit, inputs, values = solution.graph
            motor = next(iter(solution.document.motors.values()))
            units = {"input": solution.document.travel_unit(motor), name: unit}
            self.chart.plot({"input": inputs, name: values}, units, "input", [name])
