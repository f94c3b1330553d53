"""Which bodies are bars, and the line that each runs along. Places are in the body's own frame, in millimetres."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from workbench.arrays import Floats, Vectors
from workbench.drawing.paper import millimetres
from workbench.model.elbows import with_elbow
from workbench.model.masses import centre_line
from workbench.model.sketch import Sketch

_ROUNDING = 1e-9


class NotABar(Exception):
    """Says why beam theory has no figure for a body."""


class Bar:
    """Straight legs from corner to corner. A station is a distance along them from the first corner."""

    def __init__(self, corners: Sequence[complex]) -> None:
        places = np.array(corners, dtype=complex)
        steps = np.abs(np.diff(places))
        self.corners: Vectors = places[np.append(True, steps > _ROUNDING * steps.sum())]
        legs = np.diff(self.corners)
        self.lengths: Floats = np.abs(legs)
        self.directions: Vectors = legs / self.lengths
        self.stations: Floats = np.append(0.0, np.cumsum(self.lengths))
        self.length = float(self.stations[-1])

    @property
    def is_straight(self) -> bool:
        return bool(abs(self.corners[-1] - self.corners[0]) >= self.length * (1 - 1e-8))

    def leg_at(self, stations: Floats) -> NDArray[np.intp]:
        return np.searchsorted(self.stations[1:-1], stations)

    def place_at(self, stations: Floats) -> Vectors:
        leg = self.leg_at(stations)
        return np.asarray(self.corners[leg] + self.directions[leg] * (stations - self.stations[leg]))

    def nearest_station(self, places: Vectors) -> Floats:
        seen = (places[:, None] - self.corners[:-1]) * self.directions.conj()
        along = seen.real.clip(0, self.lengths)
        leg = np.abs(seen - along).argmin(axis=1)
        return np.asarray(self.stations[leg] + along[np.arange(len(places)), leg])


def bar_of(sketch: Sketch, name: str) -> Bar:
    """Raises `NotABar`. Unless its points are in line, it takes a section or a path to tell a bar from a plate."""
    body, shape = sketch.document.bodies[name], sketch.shapes[name]
    if len(shape) < 2:
        raise NotABar("A block or a wheel is not a beam")
    path = centre_line(sketch, name)
    if len(set(path)) < len(path):
        raise NotABar("A closed frame is not a beam: statics alone does not give its stresses")
    corners = through_outline([shape[point] for point in path], sketch.outline(name))
    if len(set(corners)) < 2:
        raise NotABar("Its path has no length")
    bar = Bar([corner * millimetres(sketch.document.length_unit) for corner in corners])
    is_plate = (body.outline and body.depth is not None) or (len(shape) > 2 and not bar.is_straight)
    if is_plate and not (body.section or body.path):
        raise NotABar("A plate is not a beam")
    return bar


def through_outline(corners: list[complex], outline: Sequence[complex]) -> list[complex]:
    if (found := with_elbow(corners, outline)) is None:
        raise NotABar("Its outline is neither a straight bar nor an elbow: give it points along its middle, and a path")
    return found
