"""Labels that show text as it is, and fields that take a number or a formula."""

from PySide6.QtCore import QMargins, Qt, Signal
from PySide6.QtGui import QFocusEvent, QKeyEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QLabel, QLineEdit, QWidget

from workbench.errors import InputError
from workbench.model.formula import from_typing

Value = float | str | None


def label(text: str = "", role: str = "", wraps: bool = False) -> QLabel:
    """Qt would otherwise guess whether a part's name is HTML."""
    made = QLabel(textFormat=Qt.TextFormat.PlainText, wordWrap=wraps)
    made.setText(text)
    made.setProperty("role", role)
    return made


def restyle(widget: QWidget, name: str, value: object) -> None:
    """Set a property that the style sheet selects on."""
    if widget.property(name) != value:
        widget.setProperty(name, value)
        widget.style().unpolish(widget)
        widget.style().polish(widget)


def shown(value: Value, digits: int = 8) -> str:
    return "" if value is None else value if isinstance(value, str) else f"{value + 0.0:.{digits}g}"


class QuantityField(QLineEdit):
    """Takes a formula and a decimal comma, and shows its unit. Empty gives None, where that is allowed."""

    entered = Signal(object)
    refused = Signal(str)

    def __init__(self, value: Value, unit: str, optional: bool = False, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._unit, self._optional = "°" if unit == "deg" else unit, optional
        self.setTextMargins(QMargins(0, 0, self.fontMetrics().horizontalAdvance(self._unit) + 3, 0))
        self.setMinimumWidth(60)
        self.show_value(value)
        self.editingFinished.connect(self._enter)

    def show_value(self, value: Value) -> None:
        self.setText(shown(value))
        self.setCursorPosition(0)
        self.mark_invalid(False)

    def mark_invalid(self, invalid: bool) -> None:
        if invalid or self.property("invalid"):
            restyle(self, "invalid", invalid)

    def _enter(self) -> None:
        if not self.isModified():  # the text is rounded, so untouched it must not replace the value
            return
        self.setModified(False)
        text = self.text().strip()
        if self._unit and text.removesuffix(self._unit).rstrip()[-1:].isdigit():
            text = text.removesuffix(self._unit)
        try:
            value = None if self._optional and not text else from_typing(text)
        except InputError as error:
            self.mark_invalid(True)
            self.refused.emit(str(error) if text else "this field needs a value")
        else:
            self.mark_invalid(False)
            self.entered.emit(value)

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        with QPainter(self) as painter:
            painter.setPen(self.palette().placeholderText().color())
            painter.drawText(
                self.rect().adjusted(0, 0, -6, 0),
                Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter,
                self._unit,
            )


class PopUpField(QuantityField):
    """A field over the canvas, which goes away on Enter, on Escape, or when it loses the focus."""

    def __init__(self, parent: QWidget, value: Value, unit: str) -> None:
        super().__init__(value, unit, parent=parent)
        self.resize(130, self.sizeHint().height())
        self.entered.connect(self._go)
        self.show()
        self.selectAll()
        self.setFocus()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.setModified(True)  # accepting the length as it is still makes it a dimension
            self._enter()
        elif event.key() == Qt.Key.Key_Escape:
            self.setModified(False)
            self._go()
        else:
            super().keyPressEvent(event)

    def focusOutEvent(self, event: QFocusEvent) -> None:
        super().focusOutEvent(event)
        self.deleteLater()

    def _go(self) -> None:
        if parent := self.parentWidget():
            parent.setFocus()
        self.hide()
        self.deleteLater()
