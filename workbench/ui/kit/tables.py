"""Tables that copy and paste with a spreadsheet."""

import io
from collections.abc import Callable, Mapping, Sequence

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt, Signal
from PySide6.QtGui import QGuiApplication, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QHeaderView, QTableView

from workbench.errors import InputError
from workbench.model.formula import from_typing
from workbench.tables.pasting import parse_block
from workbench.tables.reading import Column, name_and_unit
from workbench.tables.writing import Cell, write_rows
from workbench.ui.kit.fields import Value, shown
from workbench.ui.kit.keys import KeyClaim

Index = QModelIndex | QPersistentModelIndex

_ROOT = QModelIndex()
_ROW_HEIGHT = 23


class CellModel(QAbstractTableModel):
    """A table whose cells a function gives when they are shown."""

    digits = 6
    """Enough to read. What is copied or saved has them all."""

    def __init__(self, headings: Sequence[str], rows: int, cell: Callable[[int, int], Cell]) -> None:
        super().__init__()
        self.headings, self.rows, self.cell = headings, rows, cell

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else self.rows

    def columnCount(self, parent: Index = _ROOT) -> int:
        return len(self.headings)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Qt.ItemDataRole.DisplayRole) -> object:
        if role != Qt.ItemDataRole.DisplayRole:
            return None
        if orientation == Qt.Orientation.Vertical:
            return str(section + 1)
        return self.headings[section] if section < len(self.headings) else None  # a view may ask by its last model

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> object:
        if role == Qt.ItemDataRole.TextAlignmentRole:
            is_words = isinstance(self.cell(index.row(), index.column()), str)
            return (
                Qt.AlignmentFlag.AlignLeft if is_words else Qt.AlignmentFlag.AlignRight
            ) | Qt.AlignmentFlag.AlignVCenter
        if role not in (Qt.ItemDataRole.DisplayRole, Qt.ItemDataRole.EditRole):
            return None
        value = self.cell(index.row(), index.column())
        return "undetermined" if value != value else shown(value, self.digits)


class Table(QTableView):
    """Copies its selection, or with a single cell selected, all of itself with its headings."""

    copies_all = False
    """For a table in which the selection picks something out, and is not there to be copied."""

    def __init__(self) -> None:
        super().__init__()
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(_ROW_HEIGHT)
        self.horizontalHeader().setHighlightSections(False)
        self.setWordWrap(False)
        KeyClaim(self, self._command)
        self._cells = CellModel([], 0, lambda row, column: None)

    def show_cells(self, cells: CellModel) -> None:
        previous, self._cells = self.selectionModel(), cells
        self.setModel(cells)
        if previous:
            previous.deleteLater()

    def copy(self) -> None:
        chosen, cells = [] if self.copies_all else self.selectedIndexes(), self._cells
        rows = sorted({index.row() for index in chosen}) if len(chosen) > 1 else list(range(cells.rows))
        columns = sorted({index.column() for index in chosen}) if len(chosen) > 1 else list(range(len(cells.headings)))
        headings: list[Sequence[Cell]] = [[cells.headings[k] for k in columns]] * (len(rows) == cells.rows)
        text = io.StringIO()
        write_rows(text, headings + [[cells.cell(row, column) for column in columns] for row in rows], "\t")
        QGuiApplication.clipboard().setText(text.getvalue())

    def _command(self, key: QKeyEvent) -> Callable[[], None] | None:
        return self.copy if key.matches(QKeySequence.StandardKey.Copy) else None

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if command := self._command(event):
            command()
        else:
            super().keyPressEvent(event)


class EditableCells(CellModel):
    typed = Signal(int, int, str)
    digits = 8

    def flags(self, index: Index) -> Qt.ItemFlag:
        return super().flags(index) | Qt.ItemFlag.ItemIsEditable

    def setData(self, index: Index, value: object, role: int = Qt.ItemDataRole.EditRole) -> bool:
        if value != self.data(index):
            self.typed.emit(index.row(), index.column(), str(value))
        return True


class NumberGrid(Table):
    """Rows of numbers or formulas to edit. A spare row at the end adds one, and Delete takes rows away.

    What is pasted goes in from the current cell; with a header, it replaces the rows. `columns` can give the
    other names that such a header may use.
    """

    entered = Signal(object)
    refused = Signal(str)

    def __init__(
        self, headings: Sequence[str], rows: Sequence[Sequence[Value]], columns: Sequence[Column] = ()
    ) -> None:
        super().__init__()
        self._headings = headings
        self._columns = columns or [Column(*name_and_unit(heading)) for heading in headings]
        self.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.show_rows(rows)

    def show_rows(self, rows: Sequence[Sequence[Value]]) -> None:
        self._rows, current = [list(row) for row in rows], self.currentIndex()
        cells = EditableCells(self._headings, len(rows) + 1, lambda r, c: rows[r][c] if r < len(rows) else None)
        cells.typed.connect(self._type, Qt.ConnectionType.QueuedConnection)
        self.show_cells(cells)
        self.setCurrentIndex(cells.index(current.row(), current.column()))
        self.setFixedHeight(_ROW_HEIGHT * (min(len(rows), 7) + 2) + 4)

    def _type(self, row: int, column: int, text: str) -> None:
        try:
            value = from_typing(text.removeprefix("'")) if text.strip() else None
        except InputError as error:
            self.refused.emit(f"row {row + 1}, {self._headings[column]}: {error}")
        else:
            self._fill(self._rows, row, [{column: value}])

    def _fill(self, kept: Sequence[Sequence[Value]], top: int, block: Sequence[Mapping[int, Value]]) -> None:
        rows = [list(row) for row in kept]
        rows += [[None] * len(self._headings) for _ in range(top + len(block) - len(rows))]
        for row, cells in zip(rows[top:], block, strict=False):
            for column, value in cells.items():
                row[column] = value
        self._change(rows)

    def _change(self, rows: list[list[Value]]) -> None:
        self.show_rows([row for row in rows if any(cell is not None for cell in row)])
        self.entered.emit(self._rows)

    def paste(self) -> None:
        top, left = max(self.currentIndex().row(), 0), max(self.currentIndex().column(), 0)
        try:
            block = parse_block(QGuiApplication.clipboard().text(), self._columns, left)
        except InputError as error:
            self.refused.emit(str(error))
            return
        is_whole = block.has_header and len(block.rows[0]) > 1
        self._fill([] if is_whole else self._rows, 0 if block.has_header else top, block.rows)

    def _delete_rows(self) -> None:
        chosen = {index.row() for index in self.selectedIndexes()}
        self._change([row for r, row in enumerate(self._rows) if r not in chosen])

    def _command(self, key: QKeyEvent) -> Callable[[], None] | None:
        if key.matches(QKeySequence.StandardKey.Paste):
            return self.paste
        return self._delete_rows if key.key() in (Qt.Key.Key_Delete, Qt.Key.Key_Backspace) else super()._command(key)
