"""Between complex places and shapely's geometry."""

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from workbench.arrays import Vectors, xy

Box = tuple[complex, complex]
"""Its lower left and upper right corners."""


def corners(box: Box) -> list[complex]:
    low, high = box
    return [low, complex(high.real, low.imag), high, complex(low.real, high.imag)]


def places_of(geometry: BaseGeometry) -> Vectors:
    return np.asarray(shapely.get_coordinates(geometry) @ np.array([1, 1j]))


def region(outline: Vectors) -> BaseGeometry:
    """An outline may cross itself, or have no area."""
    polygon = shapely.Polygon(xy(outline))
    return polygon if polygon.is_valid else shapely.make_valid(polygon)


def rings(geometry: BaseGeometry) -> list[list[complex]]:
    """The outer and inner boundaries of all its areas."""
    return [places_of(ring)[:-1].tolist() for ring in shapely.get_rings(shapely.get_parts(geometry))]
