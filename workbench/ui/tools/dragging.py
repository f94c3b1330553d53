"""The two kinds of drag: one edits the geometry, and the other moves the mechanism as it is."""

from contextlib import suppress
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt

from workbench.arrays import Floats
from workbench.drawing.shapes import Path, Shape, Style, bounds
from workbench.errors import InputError
from workbench.model.document import Document, Item
from workbench.model.edits.building import merge_points
from workbench.model.edits.copying import points_of
from workbench.model.edits.geometry import move_obstacles, move_points
from workbench.model.sketch import Sketch
from workbench.model.units import with_unit
from workbench.ui.tools.tool import DRAG_PIXELS, GHOST, Tool

if TYPE_CHECKING:
    from workbench.solver.hand import Hand
    from workbench.ui.canvas.canvas import Canvas


class Select(Tool):
    title, icon, shortcut = "Edit", "select", "V"
    summary = "Edit: click or box to select, and drag to change the geometry. Drop a point on another to pin them"
    cursor = Qt.CursorShape.ArrowCursor

    _pressed_at: complex | None = None
    _grabbed: Item | None = None
    _start: Sketch | None = None  # set once a press has become a drag of parts
    _is_boxing = False
    _dragged: tuple[Item, ...] = ()

    def __init__(self, canvas: "Canvas") -> None:
        super().__init__(canvas)
        self.editor.applied.connect(self.reset)  # after a paste, say, the drag's start is out of date

    @property
    def is_under_way(self) -> bool:
        return self._pressed_at is not None

    def press(self) -> None:
        self._pressed_at, self._grabbed = self.pointer, self.item_here()
        selection, item = self.editor.selection, self._grabbed
        if self._adds():
            if item:
                self.editor.select([other for other in selection if other != item] + [item] * (item not in selection))
        elif item not in selection:
            self.editor.select([item] if item else [])

    def _adds(self) -> bool:
        return bool(self.modifiers & (Qt.KeyboardModifier.ShiftModifier | Qt.KeyboardModifier.ControlModifier))

    def move(self) -> None:
        if self._pressed_at is None:
            self.canvas.hovered = self.item_here()
        elif self._start:
            self.stage.pace(self._preview)
        elif self.pixels_from(self._pressed_at) > DRAG_PIXELS:
            self._is_boxing = self._grabbed is None
            if self._grabbed in self.editor.selection and self._grabbed.section in ("points", "bodies", "obstacles"):
                if self.stage.pose.space and not self.stage.view.is_flat:
                    self.session.complain("To move points, choose the front, side or top view")
                    self.reset()
                    return
                self.session.playback.pause()
                self._start, self._dragged = Sketch(self.stage.document_as_shown()), self.editor.selection
                self.stage.hold_sketch()
                self._preview()

    def _preview(self) -> None:
        if self._start:
            with suppress(InputError):  # passing over a place where it would be unsound, it waits at the last good one
                self.editor.preview(self._moved(self._start))

    def _drop_target(self) -> str | None:
        """The point of another body that a lone dragged point is over."""
        if self.stage.pose.space or len(self._dragged) != 1 or self._dragged[0].section != "points":
            return None
        sketch, dragged = self.editor.sketch, self._dragged[0].name
        own = {
            dragged,
            *(p for body in sketch.owners[dragged] if body in sketch.document.bodies for p in sketch.shapes[body]),
        }
        place = self.place_here(ignoring=own)
        return place if isinstance(place, str) else None

    def _moved(self, start: Sketch) -> Document:
        assert self._grabbed and self._pressed_at is not None
        places, selection = start.points, self._dragged
        if self._grabbed.section == "points":
            target = self._drop_target()
            goal = self.where(self.place_here(ignoring=places)) if target is None else places[target]
            shift = goal - places[self._grabbed.name]
        else:
            shift = self.on_grid(self.pointer - self._pressed_at)
        moved = move_points(start, {name: places[name] + shift for name in points_of(start.document, selection)})
        return move_obstacles(moved, [name for section, name in selection if section == "obstacles"], shift)

    def release(self) -> None:
        self.stage.drop_paced()
        if (start := self._start) and self._grabbed:
            if target := self._drop_target():
                self.session.edit("Pin", partial(merge_points, kept=target, dropped=self._grabbed.name), start.document)
            else:
                self.session.edit("Move", lambda _: self._moved(start))
        elif self._is_boxing and self._pressed_at is not None:
            low, high = bounds([self._pressed_at, self.pointer])
            boxed = self.canvas.scene.items_within(
                lambda at: low.real <= at.real <= high.real and low.imag <= at.imag <= high.imag, self.stage.pose
            )
            self.editor.select([*self.editor.selection, *boxed])
        elif self._grabbed and not self._adds():
            self.editor.select([self._grabbed])
        self.reset()

    def reset(self) -> None:
        was_dragging = self._start is not None
        self._pressed_at, self._grabbed, self._start, self._is_boxing = None, None, None, False
        if was_dragging:
            self.editor.abandon()

    def shapes(self) -> list[Shape]:
        if self._is_boxing and self._pressed_at is not None:
            a, b = self._pressed_at, self.pointer
            return [Path([a, complex(b.real, a.imag), b, complex(a.real, b.imag)], GHOST, closed=True)]
        return [self.marker(target)] if self._start and (target := self._drop_target()) else []

    def note(self) -> tuple[complex, str] | None:
        if not (self._start and self._grabbed and self._grabbed.section == "points"):
            return None
        place, unit = self.where(self._grabbed.name), self._start.document.length_unit
        is_held_back = (
            abs(place - self.editor.sketch.points[self._grabbed.name]) * self.canvas.viewport.scale > DRAG_PIXELS
        )
        return (
            self.pointer,
            f"{place.real:.5g}, {with_unit(place.imag, unit)}" + " (held by a dimension or a joint)" * is_held_back,
        )


class Pull(Tool):
    title, icon, shortcut = "Pull", "pull", "H"
    summary = "Pull: drag any point or body to move the mechanism by hand. Its geometry stays as it is"
    cursor = Qt.CursorShape.OpenHandCursor

    _held: str | tuple[str, complex] | None = None
    _hand: "Hand | None" = None
    _pulled_to: complex | None = None
    _grip: complex | None = None

    @property
    def is_under_way(self) -> bool:
        return self._held is not None

    def press(self) -> None:
        item, mechanism, state = self.item_here("points", "bodies"), self.stage.mechanism, self.stage.state
        if item is None or not self.stage.is_current:
            return
        if mechanism is None or state is None:
            self.session.complain("It cannot be pulled until it assembles")
        elif item.section == "points" and self.stage.sketch.owners[item.name][:1] in ([], ["ground"]):
            self.session.complain(f"{item.name} is fixed. To move it, use the Edit tool")
        else:
            from workbench.solver.hand import Hand  # loaded by now, with the rest of the solver

            self.session.playback.pause()
            self.canvas.setCursor(Qt.CursorShape.ClosedHandCursor)
            self._held = item.name if item.section == "points" else (item.name, self.pointer)
            self.stage.worker.submit(
                partial(Hand, mechanism, state, self._held, self.stage.view), self._take_hold, self.session.complain
            )

    def _take_hold(self, hand: "Hand") -> None:
        self._hand = hand
        self._pull()

    def move(self) -> None:
        if self._held is None:
            self.canvas.hovered = self.item_here("points", "bodies")
        else:
            self._pulled_to = self.pointer
            self._pull()

    def _pull(self) -> None:
        """One pull at a time, always to the newest place."""
        hand, target = self._hand, self._pulled_to
        if hand and target is not None and hand.mechanism is self.stage.mechanism and not self.stage.worker.is_busy:
            self._pulled_to = None
            self.stage.worker.submit(partial(hand.pull, target), self._show, self.session.complain)

    def _show(self, state: Floats) -> None:
        self._grip = self._hand.grip if self._hand else None
        self.stage.hold(state)
        self._pull()

    def release(self) -> None:
        self._held = self._grip = None
        self.canvas.setCursor(self.cursor)

    def reset(self) -> None:
        self._hand = self._pulled_to = None
        self.release()

    def shapes(self) -> list[Shape]:
        if self._held is None or self._grip is None:
            return []
        return [Path([self._grip, self.pointer], Style("", "motor", dashed=True, weight=1.5))]
