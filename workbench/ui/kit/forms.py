"""Forms made from the model's own fields, so that a new kind of part needs no form of its own."""

from collections.abc import Callable, Iterable, Sequence
from functools import partial
from typing import Any, Literal, get_args, get_origin

from pydantic import ValidationError
from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QCheckBox, QComboBox, QFormLayout, QLineEdit, QWidget

from workbench.errors import InputError
from workbench.model.document import Document
from workbench.model.fields import GROUND, ChannelFormula, Part, Quantity, Reference, TimeFormula, key_of, marks_of
from workbench.model.files import explained
from workbench.tables.writing import heading
from workbench.ui.kit.fields import QuantityField, Value, label
from workbench.ui.kit.layouts import having, row
from workbench.ui.kit.tables import NumberGrid

Change = Callable[[Any], object]
"""Takes the new value. Returning False marks the field as refused."""


def spoken(name: str) -> str:
    return name.replace("_", " ").capitalize()


class Form(QWidget):
    """Rows of labelled fields, each of which calls a function when it is changed."""

    refused = Signal(str)
    number_added = Signal(object, str, float, object)
    """A field that holds a plain number, with its title, that number and its `Change`."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.rows = QFormLayout(self)
        self.rows.setContentsMargins(12, 8, 12, 8)
        self.rows.setVerticalSpacing(5)
        self.rows.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)

    def add(self, title: str, *widgets: QWidget) -> None:
        for widget in widgets:
            widget.setAccessibleName(title)
        self.rows.addRow(label(title[:18], "faint"), row(*((widget, 1) for widget in widgets)))

    def heading(self, text: str) -> None:
        made = label(text, "heading")
        made.setContentsMargins(0, 8 * bool(self.rows.rowCount()), 0, 0)
        self.rows.addRow(made)

    def note(self, text: str) -> None:
        self.rows.addRow(label(text, "faint", wraps=True))

    def text(self, title: str, value: str, change: Change) -> None:
        field = QLineEdit(value, cursorPosition=0)

        def enter() -> None:
            if field.isModified():
                field.setModified(False)
                change(field.text().strip())

        field.editingFinished.connect(enter)
        self.add(title, field)

    def flag(self, title: str, value: bool, change: Change) -> None:
        box = QCheckBox(title)
        box.setChecked(value)
        box.clicked.connect(lambda: change(box.isChecked()))
        self.rows.addRow("", box)

    def choice(self, title: str, value: str, options: Iterable[str], change: Change) -> None:
        self.add(title, self._combo(value, options, change))

    def quantity(
        self, title: str, value: Value, unit: str, change: Change, blank: str | None = None, implied: Value = None
    ) -> None:
        """`blank`, where the value may be left out, says what that means; the number is then `implied`."""
        self.add(title, self._field(title, value, unit, change, blank, implied))

    def pair(self, title: str, pair: Sequence[Value] | None, unit: str, change: Change, optional: bool = False) -> None:
        values = list(pair or (None, None))

        def set_one(index: int, value: Value) -> object:
            values[index] = value
            return change(
                None if not any(v is not None for v in values) else tuple(0 if v is None else v for v in values)
            )

        fields = (
            self._field(f"{title} {axis}", values[k], unit, partial(set_one, k), axis if optional else None)
            for k, axis in enumerate("xyz"[: len(values)])
        )
        self.add(title, *fields)

    def grid(
        self, headings: Sequence[str], rows: Sequence[Sequence[Value]], change: Change, gaps: bool = False
    ) -> None:
        """Unless it may have `gaps`, a table is taken once its every cell is filled."""
        grid = NumberGrid(headings, rows)
        grid.refused.connect(self.refused)
        grid.entered.connect(lambda new: all(None not in cells[: 1 if gaps else None] for cells in new) and change(new))
        self.rows.addRow(grid)

    def fields_of(self, part: Part, names: Iterable[str], change: Change, travel: str = "") -> None:
        """Rows for some of a part's fields. `change` gets a function from the part to the changed part."""

        def set_field(name: str, value: object) -> object:
            return change(partial(self._with, type(part), name, value))

        for name in names:
            self._field_of(part, name, partial(set_field, name), travel)

    @staticmethod
    def _with(kind: type[Part], name: str, value: object, part: Part | None) -> Part:
        if part is None or type(part) is not kind:  # a form outlives its part for a moment
            raise InputError(f"there is no longer a {spoken(name).lower()} to change")
        try:
            return kind.model_validate({**dict(part), name: value})
        except ValidationError as error:
            raise explained(error) from None

    def _field_of(self, part: Part, name: str, change: Change, travel: str) -> None:
        field, mark, value = type(part).model_fields[name], marks_of(type(part))[name], getattr(part, name)
        title, optional = spoken(key_of(part, name)), field.default is None
        if isinstance(mark, Reference):
            if value is not None:
                self._references(title, value, mark, change)
        elif isinstance(mark, TimeFormula):
            self.quantity(f"{title} at t", value, travel, change)
        elif isinstance(mark, Quantity | ChannelFormula):
            unit = {"length": self._document.length_unit, "travel": travel}.get(mark.unit, mark.unit)
            depth = str(field.annotation).count("tuple[")
            if depth == 2:
                self.heading(title)
                self.grid(
                    [heading(axis, unit) for axis in "xy"],
                    value or (),
                    lambda rows: change(tuple(map(tuple, rows)) or None),
                )
            elif depth == 1:
                self.pair(title, value, unit, change, optional)
            else:
                self.quantity(title, value, unit, change, "" if optional else None)
        elif get_origin(field.annotation) is Literal:
            self.choice(title, value, get_args(field.annotation), change)
        elif isinstance(value, bool):
            self.flag(title, value, change)
        else:
            self.text(title, value or "", lambda text: change(text or field.default))

    def _references(self, title: str, value: str | tuple[str, ...], mark: Reference, change: Change) -> None:
        options = [GROUND] * mark.ground_allowed + list(self._document.section(mark.section))
        if isinstance(value, str):
            self.choice(title, value, options, change)
        elif len(value) == 2:
            first, second = (partial(lambda k, name: change((*value[:k], name, *value[k + 1 :])), k) for k in (0, 1))
            self.add(title, self._combo(value[0], options, first), self._combo(value[1], options, second))
        else:
            self.add(title, label(", ".join(value), wraps=True))

    def _combo(self, value: str, options: Iterable[str], change: Change) -> QComboBox:
        combo = having(QComboBox(minimumContentsLength=4), focusPolicy=Qt.FocusPolicy.StrongFocus)
        combo.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        combo.addItems(list(options))
        combo.setCurrentText(value)

        def choose(text: str) -> None:
            if text != value and change(text) is False:
                combo.setCurrentText(value)

        combo.textActivated.connect(choose)
        return combo

    def _field(
        self, title: str, value: Value, unit: str, change: Change, blank: str | None, implied: Value = None
    ) -> QuantityField:
        field = QuantityField(value, unit, optional=blank is not None)
        field.setPlaceholderText(blank or "")
        field.refused.connect(self.refused)
        field.entered.connect(lambda new: field.mark_invalid(change(new) is False))
        if isinstance(number := implied if value is None else value, int | float):
            self.number_added.emit(field, title, number, change)
        return field
