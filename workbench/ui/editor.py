"""The open document, its history and the selection. Undo is a stack of documents."""

from collections.abc import Iterable
from pathlib import Path

from PySide6.QtCore import QObject, Signal

from workbench.model.check import checked
from workbench.model.document import Document, Item
from workbench.model.sketch import Sketch
from workbench.model.space import View


class Editor(QObject):
    """Every document that it holds is sound: an edit that is not raises `InputError` and changes nothing."""

    changed = Signal()
    applied = Signal()  # a step of undo was added
    opened = Signal()
    rewound = Signal()  # by undo, redo or opening: whatever a tool was in the middle of no longer applies
    turned = Signal()  # the view of a spatial document, which is saved with it but is no edit
    selection_changed = Signal()
    saved = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.sketch: Sketch = checked(Document())
        self.selection: tuple[Item, ...] = ()
        self.path: Path | None = None
        self.view = self.document.view
        self._committed = self._on_disk = self.document
        self._undo: list[tuple[str, Document]] = []
        self._redo: list[tuple[str, Document]] = []

    @property
    def document(self) -> Document:
        return self.sketch.document

    @property
    def document_as_seen(self) -> Document:
        return self.document if self.view == self.document.view else self.document.but(view=self.view)

    def turn_to(self, view: View) -> None:
        self.view = view
        self.turned.emit()

    @property
    def is_modified(self) -> bool:
        return self._committed is not self._on_disk

    @property
    def is_previewing(self) -> bool:
        return self.document is not self._committed

    @property
    def undo_label(self) -> str | None:
        return self._undo[-1][0] if self._undo else None

    @property
    def redo_label(self) -> str | None:
        return self._redo[-1][0] if self._redo else None

    def open(self, sketch: Sketch, path: Path | None, is_saved: bool = True) -> None:
        self._undo, self._redo, self.path = [], [], path
        self._committed, self._on_disk = sketch.document, sketch.document if is_saved else Document()
        self.view = sketch.view
        self.select(())
        self._show(sketch)
        self.rewound.emit()
        self.opened.emit()

    def mark_saved(self, path: Path) -> None:
        self.path, self._on_disk = path, self._committed
        self.saved.emit()

    def apply(self, label: str, document: Document) -> None:
        """One step of undo, together with any previews before it."""
        if document == self._committed:
            self.abandon()
            return
        sketch = self.sketch if document is self.document else checked(document)
        self._undo.append((label, self._committed))
        self._redo, self._committed = [], document
        self._show(sketch)
        self.applied.emit()

    def preview(self, document: Document) -> None:
        """Show a stage of a drag, which `apply` ends or `abandon` takes back."""
        self._show(checked(document, self.document))

    def abandon(self) -> None:
        if self.is_previewing:
            self._show(Sketch(self._committed))

    def undo(self) -> None:
        self._step(self._undo, self._redo)

    def redo(self) -> None:
        self._step(self._redo, self._undo)

    def _step(self, source: list[tuple[str, Document]], sink: list[tuple[str, Document]]) -> None:
        in_drag = self.is_previewing
        self.rewound.emit()
        if in_drag:
            self.abandon()
        elif source:
            label, document = source.pop()
            sink.append((label, self._committed))
            self._committed = document
            self._show(Sketch(document))

    def select(self, items: Iterable[Item]) -> None:
        selection = tuple(item for item in dict.fromkeys(items) if self.document.has(item))
        if selection != self.selection:
            self.selection = selection
            self.selection_changed.emit()

    def _show(self, sketch: Sketch) -> None:
        self.sketch = sketch
        self.select(self.selection)
        self.changed.emit()
