"""What a document says about its door, under `plugins.doors`."""

from typing import Annotated, NamedTuple, Self

from pydantic import model_validator

from workbench.arrays import Vectors
from workbench.errors import InputError
from workbench.model.document import Document, Item
from workbench.model.fields import GROUND, BodyName, Part, PointPair, Reference
from workbench.model.plugin_data import read_data
from workbench.model.sketch import Sketch

PLUGIN = "doors"
CLEAR_WIDTH = "doorway.clear_width"  # the channel

Pair = tuple[Item, Item]
"""A body, and another body or an obstacle."""


class Ignored(Part):
    """A body that passes above or below an `other` body, or an `obstacle`."""

    body: BodyName
    other: BodyName | None = None
    obstacle: Annotated[str, Reference("obstacles")] | None = None

    @model_validator(mode="after")
    def _names_one(self) -> Self:
        if (self.other is None) == (self.obstacle is None):
            raise ValueError("should name either an 'other' body or an 'obstacle'")
        return self

    @property
    def items(self) -> frozenset[Item]:
        second = Item("obstacles", str(self.obstacle)) if self.other is None else Item("bodies", self.other)
        return frozenset((Item("bodies", self.body), second))


class DoorData(Part):
    """The outside lies on the right of the doorway, seen from its first point."""

    leaves: Annotated[tuple[str, ...], Reference("bodies")] = ()
    doorway: PointPair | None = None
    ignore: tuple[Ignored, ...] = ()


def door_data(document: Document) -> DoorData:
    return read_data(document, PLUGIN, DoorData) or DoorData()


class Doorway(NamedTuple):
    """Its own frame has x along it from `start`, and y towards the inside."""

    start: complex
    along: complex
    width: float

    @classmethod
    def between(cls, sketch: Sketch, jambs: tuple[str, str]) -> "Doorway":
        for point in jambs:
            if sketch.owners[point] and GROUND not in sketch.owners[point]:
                raise InputError(f"plugins.doors: the doorway's point '{point}' moves; it must be on the ground")
        start, end = (sketch.points[point] for point in jambs)
        if start == end:
            raise InputError(f"plugins.doors: the doorway has no width, as {' and '.join(jambs)} are at one place")
        return cls(start, (end - start) / abs(end - start), abs(end - start))

    def local(self, places: Vectors) -> Vectors:
        return (places - self.start) / self.along

    def world(self, x: float, y: float = 0.0) -> complex:
        return self.start + complex(x, y) * self.along
