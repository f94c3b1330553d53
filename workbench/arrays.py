"""Names for the array types used throughout, and what numpy lacks for positions."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Flags = NDArray[np.bool_]
Records = NDArray[np.void]
Vectors = NDArray[np.complex128]


def directions(vectors: Vectors) -> Vectors:
    """Of unit length; 0 for one that has no length. An undetermined one stays so, with no warning."""
    lengths = np.abs(vectors)
    return np.asarray(vectors * (1 / np.where(lengths == 0, np.inf, lengths)))


def dot(u: Any, v: Any) -> Any:
    """Of two complex numbers as vectors, or of arrays of them."""
    return (u.conjugate() * v).real


def cross(u: Any, v: Any) -> Any:
    return (u.conjugate() * v).imag


def xy(places: Vectors) -> Floats:
    """With x and y along a last axis, as shapely takes them."""
    return np.stack([places.real, places.imag], axis=-1)
