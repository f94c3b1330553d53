"""Edits to a door: its doorway, its leaves, its bent arms, and what may pass what."""

from collections.abc import Sequence

import numpy as np
import shapely

from workbench.arrays import xy
from workbench.errors import InputError
from workbench.model.document import Document, Item
from workbench.model.edits.building import Place, points_at, set_ground
from workbench.model.edits.geometry import position
from workbench.model.edits.values import put
from workbench.model.plugin_data import with_data
from workbench.model.sketch import Sketch
from workbench_doors.data import PLUGIN, Doorway, Ignored, Pair, door_data
from workbench_doors.regions import places_of, region

_ARM_SLENDERNESS = 14


def _changed(document: Document, **changes: object) -> Document:
    return with_data(document, PLUGIN, door_data(document).but(**changes))


def with_doorway(document: Document, jambs: Sequence[Place]) -> Document:
    """The first doorway takes every body with an outline as a leaf."""
    document, (start, end) = points_at(document, jambs)
    for point in (start, end):
        if not Sketch(document).owners[point]:
            document = set_ground(document, point, True)
    sketch = Sketch(document)
    try:
        Doorway.between(sketch, (start, end))
    except InputError:
        raise InputError("a doorway runs between two different places that do not move") from None
    leaves = door_data(document).leaves or tuple(filter(sketch.outline, document.bodies))
    return _changed(document, doorway=(start, end), leaves=leaves)


def with_sides_swapped(document: Document) -> Document:
    if not (doorway := door_data(document).doorway):
        raise InputError("there is no doorway yet")
    return _changed(document, doorway=doorway[::-1])


def with_leaf(document: Document, body: str, is_leaf: bool = True) -> Document:
    if is_leaf and not Sketch(document).outline(body):
        raise InputError(f"'{body}' has no outline; give it a thickness or an outline in the inspector")
    others = tuple(leaf for leaf in door_data(document).leaves if leaf != body)
    return _changed(document, leaves=(*others, body) if is_leaf else others)


def with_ignored(document: Document, pair: Pair, is_ignored: bool = True) -> Document:
    others = tuple(ignored for ignored in door_data(document).ignore if ignored.items != set(pair))
    body, (section, name) = pair[0].name, pair[1]
    new = Ignored(body=body, other=name) if section == "bodies" else Ignored(body=body, obstacle=name)
    return _changed(document, ignore=(*others, new) if is_ignored else others)


def arm_width(sketch: Sketch, arm: str) -> float:
    """As it is drawn, or else in proportion to its length."""
    if outline := sketch.outline(arm):
        body = sketch.document.bodies[arm]
        if body.thickness is not None:
            return sketch.scope(body.thickness)
        shape = region(np.array(outline))
        if shape.geom_type == "Polygon" and shape.contains(shapely.Point(0, 0)):
            return float(f"{2 * shape.boundary.distance(shapely.Point(0, 0)):.2g}")
    return float(f"{max(map(abs, sketch.shapes[arm].values())) / _ARM_SLENDERNESS:.2g}")


def bent(document: Document, arm: str, elbow: complex, width: float | None = None) -> Document:
    """Give a bar an outline that runs through `elbow`, a place in its own frame. The motion does not change."""
    sketch, body = Sketch(document), document.bodies[arm]
    if len(body.points) != 2 or arm in door_data(document).leaves:
        raise InputError(f"'{arm}' is not an arm: only a bar between two points, and no leaf, can be bent")
    tip, half = sketch.shapes[arm][body.points[1]], (width or arm_width(sketch, arm)) / 2
    shape = shapely.LineString(xy(np.array([0, elbow, tip]))).buffer(half, quad_segs=4)
    outline = tuple(position(corner, 1e8 * half) for corner in places_of(shape.exterior)[:-1].tolist())
    # With a length, dragging a pivot cannot leave the outline short of a pin.
    length = body.length if body.length is not None or body.shape or body.distances else abs(tip)
    return put(document, Item("bodies", arm), body.but(outline=outline, thickness=None, length=length))
