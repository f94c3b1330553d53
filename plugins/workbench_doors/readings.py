"""A door's measures with their titles and units, for the terminal, the panel, the drawing and the report."""

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

from workbench.errors import counted
from workbench.model.units import METRES, LengthUnit, with_unit
from workbench.tables.report import Table
from workbench.tables.writing import Cell, heading
from workbench_doors.data import Pair

if TYPE_CHECKING:
    from workbench_doors.door import Door


class Measure(NamedTuple):
    """`name` is both its public name and the attribute of `Door` that gives it. In `unit`, {} is the length unit."""

    name: str
    title: str
    unit: str = "{}"
    needs_doorway: bool = True


MEASURES = (
    Measure("clear_width", "Clear width"),
    Measure("closed_gap", "Gap when closed"),
    Measure("reach_inside", "Reach inside"),
    Measure("reach_outside", "Reach outside"),
    Measure("swept_area", "Swept area", "{}²", needs_doorway=False),
    Measure("area_inside", "Area inside", "{}²"),
    Measure("area_outside", "Area outside", "{}²"),
    Measure("least_clearance", "Least clearance", needs_doorway=False),
)
_PEAK_TORQUE = Measure("peak_torque", "Peak torque", "N·m", needs_doorway=False)


def rounded(length: float, unit: LengthUnit) -> float:
    """To about a tenth of a millimetre, but never to nothing."""
    return round(length, 4 + round(math.log10(METRES[unit]))) or float(f"{length:.1g}") + 0.0


def square_metres(area: float, unit: LengthUnit) -> float:
    return float(f"{area * METRES[unit] ** 2:.4g}")


def length_in_words(length: float, unit: LengthUnit) -> str:
    return with_unit(rounded(length, unit), unit, 8)


def readings(door: "Door") -> list[tuple[str, str]]:
    """The title and the value of each measure that applies."""
    unit, found = door.document.length_unit, []
    for measure in MEASURES:
        if (measure.needs_doorway and not door.doorway) or (
            measure.name == "least_clearance" and not (door.approaches or door.unchecked)
        ):
            continue
        value = getattr(door, measure.name)
        words = length_in_words(value, unit) if measure.unit == "{}" else with_unit(square_metres(value, unit), "m²")
        found.append((measure.title, words if math.isfinite(value) else "undetermined"))
    if door.peak_torque > 0:
        found.append((_PEAK_TORQUE.title, with_unit(door.peak_torque, _PEAK_TORQUE.unit, 3)))
    return found


def columns(doors: Sequence["Door"], *names: str) -> tuple[list[str], list[list[Cell]]]:
    """The headings of some measures, and their values for each of some doors drawn in millimetres."""
    measures = {measure.name: measure for measure in (*MEASURES, _PEAK_TORQUE)}
    units = {"{}": "mm", "{}²": "m²"}

    def cell(door: "Door", name: str) -> float:
        value, unit = getattr(door, name), measures[name].unit
        return (
            rounded(value, "mm") if unit == "{}" else square_metres(value, "mm") if unit == "{}²" else round(value, 2)
        )

    headings = [heading(measures[name].title, units.get(measures[name].unit, measures[name].unit)) for name in names]
    return headings, [[cell(door, name) for name in names] for door in doors]


def verdict(door: "Door") -> str:
    if door.collisions:
        first, more = door.collisions[0], len(door.collisions) - 1
        later = f", and {counted(more, 'more follows', 'more follow')}" if more else ""
        return f"{' hits '.join(first.names)} at {with_unit(first.t, 's', 4)}{later}"
    if door.unchecked:
        return "Collisions are undetermined"
    return "Nothing collides" if door.approaches else "There is nothing to collide with"


def leaf_table(door: "Door") -> Table:
    unit = door.document.length_unit
    return Table(
        "Leaves",
        ["Leaf", heading("Closed", "deg"), heading("Open", "deg"), heading("Stands out", unit)],
        [
            [leaf, round(closed, 2) + 0.0, round(opened, 2) + 0.0, rounded(offset, unit)]
            for leaf, closed, opened, offset in door.seatings
        ],
    )


def listed_pairs(door: "Door") -> list[Pair]:
    """In the order of the rows of `clearance_table`."""
    return [*(found.between for found in door.approaches), *door.unchecked, *filter(door.ignores, door.pairs)]


def clearance_table(door: "Door") -> Table:
    unit = door.document.length_unit
    rows: list[list[Cell]] = [
        [*found.names, "hits" if found.collides else rounded(found.clearance, unit), float(f"{found.t:.4g}")]
        for found in door.approaches
    ]
    rows += [[first.name, second.name, math.nan, None] for first, second in door.unchecked]
    rows += [[first.name, second.name, "ignored", None] for first, second in filter(door.ignores, door.pairs)]
    return Table("Clearances", ["Body", "Against", heading("Least", unit), heading("At", "s")], rows)
