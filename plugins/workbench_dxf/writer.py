"""A drawing as DXF: named layers, true circles, arcs and dimensions, and the document's own unit."""

import logging
import math
from collections.abc import Iterator
from pathlib import Path as FilePath
from typing import Any

from ezdxf import zoom
from ezdxf.entities import DXFGraphic
from ezdxf.enums import TextEntityAlignment
from ezdxf.filemanagement import new

from workbench.drawing.shapes import Circle, Dimension, Drawing, Path, Region, Shape, Text, arc_of, bounds_of
from workbench.progress import checkpoint
from workbench_dxf import units
from workbench_dxf.record import APPLICATION, Owner, Record, mark, write_record

# AutoCAD colour numbers that show on white and on black; 7 swaps by itself. Cutters expect pure red and blue.
_LAYER_COLOURS = {
    "LINKS": 150,
    "OUTLINES": 150,
    "POSES": 8,
    "GROUND": 8,
    "GUIDES": 8,
    "OBSTACLES": 8,
    "TRACES": 1,
    "PATHS": 3,
    "MOTORS": 6,
    "LOADS": 30,
    "CUT": 1,
    "HOLES": 1,
    "ENGRAVE": 5,
}
_DIMENSION_STYLE = "WORKBENCH"

logging.getLogger("ezdxf").addHandler(logging.NullHandler())  # or it would print that R12 has no units


def write(drawing: Drawing, path: FilePath) -> None:
    writer = _Writer(drawing)
    for number, shape in enumerate(drawing.shapes):
        if number % 500 == 0:
            checkpoint()
        writer.add(shape)
    for dimension in drawing.dimensions:
        writer.add_dimension(dimension)
    writer.save(path)


class _Writer:
    def __init__(self, drawing: Drawing) -> None:
        self._drawing = drawing
        self._dxf = dxf = new("R12", units=0) if drawing.legacy else new("R2010")
        self._space = dxf.modelspace()
        if not drawing.legacy:  # R12 cannot say its unit
            dxf.units = units.named(drawing.length_unit).code
            dxf.header["$MEASUREMENT"] = int(drawing.length_unit != "in")
            dxf.styles.get("Standard").dxf.font = "arial.ttf"  # the default stroke font has few letters beyond ASCII
        shapes = drawing.plain_shapes()
        self._low, self._high = bounds_of(shapes)
        dash = (abs(self._high - self._low) or 1) / 150
        dxf.linetypes.add("DASHED", [1.5 * dash, dash, -dash / 2], description="Dashed")
        dxf.appids.add(APPLICATION)
        for layer in dict.fromkeys(shape.style.layer for shape in shapes):
            if layer and layer not in dxf.layers:
                dxf.layers.add(layer, color=_LAYER_COLOURS.get(layer, 7))
        self._owners: dict[Owner, int] = {(): 0}
        self._layers: dict[str, list[int]] = {}

    def add(self, shape: Shape) -> None:
        layer, owner = shape.style.layer or "0", shape.style.owner
        attributes = {"layer": layer} | ({"linetype": "DASHED"} if shape.style.dashed else {})
        for entity in self._entities(shape, attributes):
            if self._drawing.document and isinstance(shape, Text):
                mark(entity, (), 0)
            elif self._drawing.document:
                index = self._owners.setdefault(owner, len(self._owners))
                self._layers.setdefault(layer, []).append(index)
                mark(entity, owner, index)

    def _entities(self, shape: Shape, attributes: dict[str, Any]) -> Iterator[DXFGraphic]:
        space = self._space
        match shape:
            case Circle():
                yield space.add_circle(_xy(shape.centre), shape.radius, dxfattribs=attributes)
            case Region():
                for ring in shape.rings:
                    yield from self._entities(Path(ring, shape.style, closed=True), attributes)
            case Text():
                centred = shape.align == "centre"
                align = TextEntityAlignment.MIDDLE_CENTER if centred else TextEntityAlignment.MIDDLE_LEFT
                words, degrees = _literal(shape.text), math.degrees(shape.angle)
                text = space.add_text(words, height=shape.height, rotation=degrees, dxfattribs=attributes)
                yield text.set_placement(_xy(shape.at), align=align)
            case Path(vertices=[start, end], closed=False) if not any(shape.bulges):
                yield space.add_line(_xy(start), _xy(end), dxfattribs=attributes)
            case Path(vertices=[start, end], closed=False):
                centre, radius, first, sweep = arc_of(start, end, shape.bulges[0])
                angles = sorted(map(math.degrees, (first, first + sweep)))
                yield space.add_arc(_xy(centre), radius, angles[0], angles[1], dxfattribs=attributes)
            case Path() if len(shape.vertices) > 1:
                bulges = shape.bulges or [0.0] * len(shape.vertices)
                points = [(*_xy(vertex), bulge) for vertex, bulge in zip(shape.vertices, bulges, strict=True)]
                add = space.add_polyline2d if self._drawing.legacy else space.add_lwpolyline
                yield add(points, format="xyb", close=shape.closed, dxfattribs=attributes)

    def add_dimension(self, dimension: Dimension) -> None:
        height = dimension.height
        if _DIMENSION_STYLE not in self._dxf.dimstyles:
            sizes = {"dimtxt": height, "dimasz": height, "dimexo": height / 2, "dimexe": height / 2}
            manner = {"dimgap": 0.4 * height, "dimtad": 1, "dimzin": 8, "dimtih": 0, "dimtoh": 0, "dimtsz": 0}
            digits = {"dimdec": dimension.decimals, "dimdsep": ord(".")}
            rounding = {"dimrnd": 10.0**-dimension.decimals, "dimlfac": 1}
            self._dxf.dimstyles.add(_DIMENSION_STYLE, dxfattribs=sizes | manner | digits | rounding)
        # Its text turns with it, so it is given in the direction of reading.
        start, end, offset = dimension.start, dimension.end, dimension.offset
        if math.cos(dimension.label.angle - math.atan2((end - start).imag, (end - start).real)) < 0:
            start, end, offset = end, start, -offset
        attributes = {"layer": dimension.style.layer}
        made = self._space.add_aligned_dim(
            _xy(start), _xy(end), offset, dimstyle=_DIMENSION_STYLE, dxfattribs=attributes
        )
        made.render()
        mark(made.dimension, (), 0)

    def save(self, path: FilePath) -> None:
        drawing, dxf, low, high = self._drawing, self._dxf, self._low, self._high
        if drawing.document:
            record = Record(drawing.document, drawing.pose, list(self._owners), self._layers, not drawing.legacy)
            write_record(dxf, record)
        # So that a CAD program opens with the whole drawing in view.
        self._space.reset_extents((*_xy(low), 0), (*_xy(high), 0))
        dxf.header["$EXTMIN"], dxf.header["$EXTMAX"] = (*_xy(low), 0), (*_xy(high), 0)
        margin = (abs(high - low) or 1) * (0.05 + 0.05j)
        zoom.window(self._space, _xy(low - margin), _xy(high + margin))
        dxf.saveas(path)


def _xy(place: complex) -> tuple[float, float]:
    return place.real, place.imag


def _literal(text: str) -> str:
    """Escape what CAD programs would read as a symbol (%%d, ^J, \\U+0041) or a field (%<)."""
    text = "".join(letter if letter.isprintable() else " " for letter in text)
    text = text.replace("\\", "\\U+005C").replace("^", "^ ")
    return text.replace("%", "%%%") if "%%" in text or "%<" in text else text
