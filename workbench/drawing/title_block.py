"""A sheet's frame, its title block and its table of links. All are laid out in millimetres from the paper's corner."""

import datetime
from collections.abc import Sequence
from dataclasses import replace
from itertools import accumulate

from workbench.drawing.dimensions import decimals_for, spans
from workbench.drawing.paper import MARGIN, scale_in_words
from workbench.drawing.shapes import Path, Shape, Style, Text
from workbench.model.fields import GROUND
from workbench.model.sketch import Sketch

WIDTH, TITLE_HEIGHT, ROW_HEIGHT, TEXT_HEIGHT = 96.0, 32.0, 5.5, 2.2

Row = tuple[str, str, str]

_FRAME = Style("FRAME", weight=2.2)
_TITLE = Style("TITLE")
_CAPTION = Style("TITLE", "faint")
_TABLE = Style("TABLE", weight=0.7)
_COLUMNS = (40.0, 28.0, 28.0)
_PADDING = 1.6
_LEAST_TEXT = 1.6


def link_rows(sketch: Sketch) -> list[Row]:
    """A link's name, two of its points and their distance. A plate takes several rows."""
    rows: list[Row] = []
    for body in (*sketch.document.bodies, GROUND):
        shape, own = sketch.shapes[body], list[Row]()
        for first, second in spans(sketch, body):
            length = round(sketch.span(body, first, second), decimals_for(sketch))
            own.append(("" if own else body, f"{first}-{second}", f"{length:.12g}"))
        rows += own or ([] if body == GROUND else [(body, next(iter(shape)), "")])
    return rows


def frame(paper: complex) -> list[Shape]:
    return [_rectangle(MARGIN * (1 + 1j), paper - MARGIN * (1 + 1j), _FRAME)]


def title_block(corner: complex, sketch: Sketch, paper: str, scale: float, poses: str) -> list[Shape]:
    """`corner` is its lower left."""
    document, third = sketch.document, WIDTH / 3
    shapes: list[Shape] = [_rectangle(corner, corner + complex(WIDTH, TITLE_HEIGHT), _FRAME)]
    cells = (
        (18j, WIDTH + 14j, "Title", document.title or "Untitled", 4.0),
        (9j, 2 * third + 9j, "Pose", poses, TEXT_HEIGHT),
        (2 * third + 9j, third + 9j, "Date", datetime.date.today().isoformat(), TEXT_HEIGHT),
        (0j, third + 9j, "Scale", scale_in_words(scale), TEXT_HEIGHT),
        (third + 0j, third + 9j, "Lengths in", document.length_unit, TEXT_HEIGHT),
        (2 * third + 0j, third + 9j, "Paper", paper, TEXT_HEIGHT),
    )
    for offset, size, caption, value, height in cells:
        low = corner + offset
        shapes.append(_rectangle(low, low + size, _TITLE))
        shapes.append(_fitted(low + 1j * (size.imag - 2), size.real, caption, _LEAST_TEXT, _CAPTION))
        shapes.append(_fitted(low + 1j * (size.imag - 3) / 2, size.real, value, height, _TITLE))
    return shapes


def table(corner: complex, rows: Sequence[Row], length_unit: str) -> list[Shape]:
    """`corner` is its lower left."""
    rows = [("Link", "Points", f"Length [{length_unit}]"), *rows]
    top, lefts = corner + 1j * ROW_HEIGHT * len(rows), [0.0, *accumulate(_COLUMNS)]
    shapes: list[Shape] = [_rectangle(corner, top + WIDTH, _TABLE._replace(weight=1.0))]
    shapes += [Path([corner + left, top + left], _TABLE) for left in lefts[1:-1]]
    for number, row in enumerate(rows):
        edge = top - 1j * ROW_HEIGHT * number
        if number:
            shapes.append(Path([edge + (0 if row[0] else lefts[1]), edge + WIDTH], _TABLE))
        style = _TABLE if number else _TABLE._replace(stroke="faint")
        cells = zip(lefts, _COLUMNS, row, strict=False)
        middle = edge - 0.5j * ROW_HEIGHT
        shapes += [_fitted(middle + left, width, text, TEXT_HEIGHT, style) for left, width, text in cells if text]
    return shapes


def _rectangle(low: complex, high: complex, style: Style) -> Path:
    return Path([low, complex(high.real, low.imag), high, complex(low.real, high.imag)], style, closed=True)


def _fitted(left: complex, width: float, words: str, height: float, style: Style) -> Text:
    """Smaller if need be, and then cut short."""
    text, room = Text(left + _PADDING, words, height, style, "left"), width - 2 * _PADDING
    text = replace(text, height=max(_LEAST_TEXT, min(height, height * room / text.width)))
    return (
        text
        if text.width <= room * 1.001
        else replace(text, text=words[: int(len(words) * room / text.width) - 1] + "…")
    )
