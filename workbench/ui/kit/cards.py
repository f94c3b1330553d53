"""Cards with a small picture of a mechanism, and a grid of them that wraps."""

from collections.abc import Sequence

from PySide6.QtCore import QRectF, QSize, Qt
from PySide6.QtGui import QFont, QPainter, QPaintEvent, QPen, QResizeEvent
from PySide6.QtWidgets import QAbstractButton, QGridLayout, QWidget

from workbench.drawing.overlays import from_plugins
from workbench.drawing.shapes import Shape, bounds, extremes
from workbench.model.sketch import Pose, Sketch
from workbench.ui.canvas.painting import ShapePainter
from workbench.ui.canvas.scene import Scene
from workbench.ui.canvas.viewport import Viewport
from workbench.ui.kit.layouts import having
from workbench.ui.kit.scroller import Scroller
from workbench.ui.theme import Theme

_WIDTH, _PICTURE_HEIGHT, _GAP = 232, 140, 14


class Card(QAbstractButton):
    def __init__(self, theme: Theme, title: str, caption: str, sketch: Sketch, pose: Pose) -> None:
        super().__init__()
        self.setAccessibleName(title)
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self._theme, self._title, self._caption, self._sketch = theme, title, caption, sketch
        self.setAttribute(Qt.WidgetAttribute.WA_Hover)
        self.show_pose(pose, [])

    def show_pose(self, pose: Pose, traces: list[Shape]) -> None:
        self._pose, self._traces = pose, traces
        self._picture: tuple[Viewport, Scene] | None = None
        self.update()

    def sizeHint(self) -> QSize:
        lines = 5.2 if self._caption else 1.2
        return QSize(_WIDTH, _PICTURE_HEIGHT + round(lines * self.fontMetrics().height()) + 12)

    def minimumSizeHint(self) -> QSize:
        return self.sizeHint()

    def _fitted(self) -> tuple[Viewport, Scene]:
        if self._picture is None or self._picture[0].width != self.width():
            places = Scene(self._sketch, 1e4 / self._sketch.size).extent(self._pose)
            places += [place for trace in self._traces for place in extremes(trace)]
            view = Viewport(width=self.width(), height=_PICTURE_HEIGHT).fitted(*bounds(places), 20)
            self._picture = view, Scene(self._sketch, view.scale, widest=3.6)
        return self._picture

    def paintEvent(self, event: QPaintEvent) -> None:
        theme, (view, scene) = self._theme, self._fitted()
        is_lit = self.underMouse() or self.hasFocus() or self.isChecked()
        with QPainter(self) as painter:
            shapes = ShapePainter(painter, view, theme.palette)
            painter.setPen(QPen(theme.colour("accent" if is_lit else "edge"), 1))
            painter.setBrush(theme.colour("paper"))
            painter.drawRoundedRect(QRectF(self.rect()).adjusted(0.5, 0.5, -0.5, -0.5), 9, 9)
            words = QRectF(12, _PICTURE_HEIGHT + 2, self.width() - 24, self.height() - _PICTURE_HEIGHT - 6)
            painter.setPen(theme.colour("faint"))
            painter.drawText(
                words.adjusted(0, self.fontMetrics().height() + 2, 0, 0), Qt.TextFlag.TextWordWrap, self._caption
            )
            bold = QFont(self.font())
            bold.setWeight(QFont.Weight.DemiBold)
            painter.setFont(bold)
            painter.setPen(theme.colour("ink"))
            painter.drawText(words, Qt.AlignmentFlag.AlignLeft, self._title)
            painter.setClipRect(1, 1, self.width() - 2, _PICTURE_HEIGHT)  # a plugin may draw beyond the links
            scene.paint_backdrop(shapes)
            shapes.shapes(from_plugins(self._sketch, self._pose, scene.unit) + self._traces)
            scene.paint(shapes, self._pose)


class CardGrid(Scroller):
    def __init__(self, cards: Sequence[Card]) -> None:
        super().__init__()
        self.cards, self._columns = list(cards), 0
        page = QWidget()
        self._grid = having(QGridLayout(page), spacing=_GAP)
        self._grid.setContentsMargins(0, 0, 4, 0)
        self._grid.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.setWidget(page)

    def resizeEvent(self, event: QResizeEvent) -> None:
        columns = max(1, self.width() // (_WIDTH + _GAP))
        if columns != self._columns:
            self._columns = columns
            for index, card in enumerate(self.cards):
                self._grid.removeWidget(card)
                self._grid.addWidget(card, *divmod(index, columns))
        super().resizeEvent(event)
