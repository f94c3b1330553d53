"""The method's options and its free choices, as a form."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

from PySide6.QtWidgets import QCheckBox, QWidget

from workbench.errors import InputError
from workbench.model.formula import from_typing
from workbench.model.sketch import Sketch
from workbench.ui.kit.fields import QuantityField, Value
from workbench.ui.kit.forms import Form, spoken
from workbench.ui.kit.layouts import column
from workbench.ui.session import Session
from workbench_synthesis.dimensions import changeable
from workbench_synthesis.methods.cognates import coupler_points
from workbench_synthesis.panel.workings import Workings

_QUANTITIES = {
    "ground": ("Ground length", "length"),
    "ground_angle": ("Ground angle", "deg"),
    "max_length": ("Longest link", "length"),
    "min_transmission": ("Least transmission", "deg"),
    "latitude": ("May change by", "%"),
    "seed": ("Seed", ""),
}
_RANGES = {
    "x_range": ("x from, to", ""),
    "input_range": ("Input from, to", "deg"),
    "output_range": ("Output from, to", "deg"),
}
_FLAGS = {"full_turn": "The input must turn fully", "driver": "Add a driver dyad"}
_LISTS: dict[str, tuple[str, dict[str, object]]] = {
    "hold": ("Crank held still", {"Output": "output", "Input": "input"}),
    "pivots": ("Pivots to choose", {"Moving": "moving", "Fixed": "fixed"}),
    "fit": ("Fit", {"Exact": "exact", "Least squares": "least-squares", "Minimax": "minimax"}),
    "points": ("Chebyshev points", {str(count): count for count in range(2, 6)}),
}
_NONE = "(none)"


class Options(QWidget):
    """The form is made anew only when its rows change, so that typing in it and dragging a handle are not disturbed."""

    def __init__(self, session: Session, workings: Workings) -> None:
        super().__init__()
        self._session, self._workings = session, workings
        self._form, self._rows = Form(session.editor.document), object()
        self._fields: dict[str, QuantityField] = {}
        self._layout = column(self._form, on=self)
        workings.asked.connect(self._show)
        workings.answered.connect(self._show)

    def _show(self) -> None:
        method, task = self._workings.method, self._workings.task
        names, grips = method.options(task), self._workings.answer.grips
        choices = [choice for grip in grips for choice in grip.choices]
        listed = [getattr(task, name) for name in names if name in (*_LISTS, *_FLAGS, "point", "body")]
        rows = method, names, listed, task.unit, id(task.mechanism), [choice.name for choice in choices]
        if rows != self._rows:
            self._rows, self._fields, old = rows, {}, self._form
            self._form = Form(self._session.editor.document)
            self._form.refused.connect(self._session.complain)
            if choices:
                self._form.heading("Free choices")
            for choice in choices:
                unit = "deg" if choice.is_angle else task.unit
                self._quantity(choice.name, spoken(choice.name), unit, partial(self._choose, choice.name))
            self._form.heading("Options")
            for name in names:
                self._add(name)
            self._layout.replaceWidget(old, self._form)
            old.hide()
            old.deleteLater()
        for name, field in self._fields.items():
            value = getattr(task, name) if name in names else self._workings.choices.get(name)
            if not field.isModified():
                field.show_value(value and float(f"{value:.6g}"))

    def _add(self, name: str) -> None:
        task, form, change = self._workings.task, self._form, partial(self._set, name)
        value = getattr(task, name)
        if name in _QUANTITIES:
            title, unit = _QUANTITIES[name]
            self._quantity(name, title, task.unit if unit == "length" else unit, change)
        elif name in _RANGES:
            title, unit = _RANGES[name]
            form.pair(title, value, unit, lambda ends: self._entered(change, *(ends or (0, 0))))
        elif name in _FLAGS:
            form.flag(_FLAGS[name], value, change)
        elif name in _LISTS:
            title, entries = _LISTS[name]
            entries = {k: v for k, v in entries.items() if v != "minimax" or self._workings.method.kind == "pairs"}
            self._list(title, entries, value, lambda new: self._workings.change(True, **{name: new}))
        elif name == "formula":
            form.text("y =", value, self._set_formula)
        elif task.mechanism:
            self._add_part(name, value)

    def _add_part(self, name: str, value: Any) -> None:
        workings, document = self._workings, self._workings.task.mechanism
        assert document is not None
        if name == "vary":
            self._form.heading("May change")
            for mark, words in changeable(document).items():
                box = QCheckBox(words.replace("&", "&&"))
                box.setChecked(mark in value)
                box.clicked.connect(partial(self._toggle, mark))
                self._form.rows.addRow(box)
        elif not workings.method.has_table:
            self._list("Coupler point", {p: p for p in coupler_points(document)}, value, partial(self._set, name))
        else:
            parts = Sketch(document).moving_points if name == "point" else document.bodies
            title = "Point to place" if name == "point" else "Body to turn"
            self._list(title, {_NONE: "", **{p: p for p in parts}}, value, lambda new: workings.aim(**{name: new}))

    def _list(self, title: str, entries: Mapping[str, object], value: object, change: Callable[[Any], object]) -> None:
        current = next((text for text, entry in entries.items() if entry == value), "")
        self._form.choice(title, current, entries, lambda text: change(entries[text]))

    def _quantity(self, name: str, title: str, unit: str, change: Callable[[Any], object]) -> None:
        field = self._fields[name] = QuantityField(None, unit, optional=name == "max_length")
        field.setPlaceholderText("automatic" if name == "max_length" else "")
        field.refused.connect(self._session.complain)
        field.entered.connect(lambda value: field.mark_invalid(not self._entered(change, value)))
        self._form.add(title, field)

    def _entered(self, change: Callable[[Any], object], *typed: Value) -> bool:
        try:
            numbers = [None if value is None else self._session.editor.sketch.scope(value) for value in typed]
        except InputError as error:
            self._session.complain(str(error))
            return False
        change(tuple(numbers) if len(numbers) > 1 else numbers[0])
        return True

    def _set(self, name: str, value: Any) -> None:
        self._workings.change(**{name: round(value) if name == "seed" else value})

    def _choose(self, name: str, value: float) -> None:
        self._workings.set_choices({name: value})

    def _set_formula(self, text: str) -> None:
        try:
            self._set("formula", str(from_typing(text)))
        except InputError as error:
            self._workings.refuse("formula", str(error))

    def _toggle(self, mark: str, _checked: bool = False) -> None:
        marked = self._workings.task.vary
        self._set("vary", tuple(name for name in marked if name != mark) if mark in marked else (*marked, mark))
