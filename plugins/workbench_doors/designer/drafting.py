"""A design that the search found, as a document."""

import cmath
import math
from typing import Any

import numpy as np
import shapely

from workbench.arrays import Floats, xy
from workbench.model.document import FORMAT_VERSION, Document, Item
from workbench.model.files import from_data
from workbench.solver.motion import solve
from workbench_doors.data import CLEAR_WIDTH, PLUGIN
from workbench_doors.designer.brief import ARM, ARM_WIDTH, LEAF, STAY, Site
from workbench_doors.designer.estimate import Linkages
from workbench_doors.edits import bent, with_ignored
from workbench_doors.regions import corners, places_of


def _pair(place: complex) -> list[float]:
    return [round(place.real, 2) + 0.0, round(place.imag, 2) + 0.0]


def drafted(site: Site, design: Floats, aim: str) -> Document:
    linkage = Linkages.of(design[None])
    low, high = (complex(corner.item()) for corner in linkage.bracket(site))
    # The bracket's feet come first, so that the leaf's own x axis runs along it and its angle is 0 when closed.
    feet = sorted((site.handed(complex(x, low.imag)) for x in (low.real, high.real)), key=lambda foot: foot.real)
    places = [site.handed(complex(place.item())) for place in linkage[:4]] + feet
    points = {name: complex(*_pair(place)) for name, place in zip("OQABCD", places, strict=True)}

    outline = corners(site.leaf)
    if not site.arms_overhead:  # the bracket must then pass the pillar too
        bracket = shapely.MultiPoint(xy(np.array([points[name] for name in "ABCD"]))).convex_hull
        outline = places_of((shapely.Polygon(xy(np.array(outline))) | bracket).normalize())[:-1].tolist()
    closed = math.degrees(cmath.phase(points["A"] - points["O"]))
    turn = math.degrees(linkage.turn.item()) * (1 if site.opens_right else -1)
    data: dict[str, Any] = {
        "format": "mechanism-workbench",
        "version": FORMAT_VERSION,
        "title": "Plug door",
        "description": f"Designed for a {site.width:g} mm doorway: {aim.lower()}.",
        "points": {"J1": [0, 0], "J2": [site.width, 0], **{name: _pair(place) for name, place in points.items()}},
        "ground": ["J1", "J2", "O", "Q"],
        "bodies": {
            ARM: {"points": ["O", "A"]},
            STAY: {"points": ["Q", "B"]},
            LEAF: {
                "points": ["C", "D", "A", "B"],
                "outline": [_pair(corner - points["C"]) for corner in outline],
                "mass": site.door_mass,
                "inertia": round(site.door_mass * (site.leaf_width**2 + site.leaf_thickness**2) / 12e6, 6),
                "centre": _pair(sum(site.leaf) / 2 - points["C"]),
            },
        },
        "motors": {
            "drive": {
                "type": "rotary",
                "body": ARM,
                "law": {"type": "cycloidal", "from": round(closed, 9), "to": round(closed + turn, 3)},
            }
        },
        "duration": site.opening_time,
        "obstacles": {
            name: [_pair(corner) for corner in corners(wall)]
            for name, wall in zip(("left_wall", "right_wall"), site.walls, strict=True)
        },
        "traces": [],
        "plot": {"y": [CLEAR_WIDTH]},
        "plugins": {PLUGIN: {"leaves": [LEAF], "doorway": ["J1", "J2"]}},
    }
    return from_data(data) if site.arms_overhead else _with_bent_arms(from_data(data))


def _with_bent_arms(document: Document) -> Document:
    """When open, each arm runs square out through the doorway, and then along the wall. They lie at two heights."""
    motion = solve(document, 2)
    opened = motion.pose(-1)
    for arm in (ARM, STAY):
        pivot, pin = (opened.points[name] for name in document.bodies[arm].points)
        elbow = 1j * (pin - pivot).imag * cmath.rect(1, -opened.angles[arm])
        document = bent(document, arm, elbow, ARM_WIDTH)
    return with_ignored(document, (Item("bodies", ARM), Item("bodies", STAY)))
