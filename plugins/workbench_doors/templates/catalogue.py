"""Whole doors: a doorway in its wall, with one type of linkage on one side or on each."""

from collections.abc import Callable
from typing import Annotated, Any, NamedTuple

from workbench.errors import InputError, did_you_mean
from workbench.model.document import FORMAT_VERSION, Document
from workbench.model.fields import Duration, Millimetres, Number, Part, Quantity
from workbench.model.files import from_data
from workbench_doors.data import CLEAR_WIDTH, PLUGIN
from workbench_doors.inputs import numbers_of
from workbench_doors.templates import linkages
from workbench_doors.templates.side import Side

WIDTHS, THICKNESSES = (500, 1400), (10, 80)


class Kind(NamedTuple):
    build: Callable[[Side], None]
    description: str


KINDS = {
    "swing": Kind(linkages.swing, "A leaf on a hinge: the fewest parts, and the most kerb swept."),
    "slide-glide": Kind(linkages.slide_glide, "Change guide_share to trade floor swept inside for kerb outside."),
    "bifold": Kind(linkages.bifold, "Two leaves fold inwards, with the far end running in a guide."),
    "accordion": Kind(linkages.accordion, "Four leaves fold inwards, kept in step by a geared hinge."),
    "plug": Kind(
        linkages.plug, "A parallelogram takes the leaf out and along the wall; its bent arm clears the pillar."
    ),
}


class Opening(Part):
    """The doorway to fill, and how the door is driven."""

    width: Millimetres = 680
    thickness: Millimetres = 60
    door_mass: Annotated[Number, Quantity("kg", "positive")] = 62
    opening_time: Duration = 3

    def numbers(self) -> dict[str, float]:
        values = numbers_of(self)
        for name, (low, high) in (("width", WIDTHS), ("thickness", THICKNESSES)):
            if not low <= values[name] <= high:
                raise InputError(f"the {name} must be from {low} to {high} mm, but is {values[name]:g} mm")
        return values


def title_of(left: str, right: str | None) -> str:
    return (
        f"Single {left}" if right is None else f"Double {left}" if left == right else f"{left.capitalize()} + {right}"
    )


def template(
    left: str,
    right: str | None = None,
    *,
    width: float = 680,
    thickness: float = 60,
    door_mass: float = 62,
    opening_time: float = 3,
) -> Document:
    """A parametric door, in millimetres: a single one, or with `right`, a double or a mixed one."""
    sides = {"": left} if right is None else {"left": left, "right": right}
    for kind in sides.values():
        if kind not in KINDS:
            raise InputError(f"there is no type of door '{kind}'{did_you_mean(kind, KINDS)}")
    given = Opening(width=width, thickness=thickness, door_mass=door_mass, opening_time=opening_time).numbers()
    data: dict[str, Any] = {
        "format": "mechanism-workbench",
        "version": FORMAT_VERSION,
        "title": f"{title_of(left, right)} door",
        "description": KINDS[left].description if right in (None, left) else "A different linkage on each side.",
        "parameters": {**given, "gap": 5, "span": "width" if right is None else "width/2"},
        "points": {"J1": [0, 0], "J2": ["width", 0]},
        "ground": ["J1", "J2"],
        "bodies": {},
        "joints": {},
        "motors": {},
        "duration": "opening_time",
        "obstacles": {"left_wall": _wall("-span", 0), "right_wall": _wall("width", "width + span")},
        "traces": [],
        "plot": {"y": [CLEAR_WIDTH]},
    }
    leaves = []
    for hand, kind in sides.items():
        side = Side(data, hand)
        KINDS[kind].build(side)
        leaves += side.leaves
    data["plugins"] = {PLUGIN: {"leaves": leaves, "doorway": ["J1", "J2"]}}
    return from_data(data)


def _wall(left: str, right: str | float) -> list[list[str | float]]:
    return [[left, 0], [right, 0], [right, "thickness"], [left, "thickness"]]
