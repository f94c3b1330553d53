"""What the user asks of a plug door. Lengths are in millimetres."""

from dataclasses import dataclass
from typing import Annotated, Literal

from workbench.errors import InputError
from workbench.model.fields import Duration, Millimetres, Number, Part, Quantity
from workbench_doors.inputs import numbers_of
from workbench_doors.regions import Box

Offset = Annotated[Number, Quantity("mm")]
Allowance = Annotated[Number, Quantity("mm", "not negative")]
Degrees = Annotated[Number, Quantity("deg", "positive")]

ARM, STAY, LEAF = "arm", "stay", "leaf"
ARM_WIDTH = 24.0
_SIZES = (100, 10_000)


class Brief(Part):
    """Pivots are placed from the left jamb and the wall's inner face. By default their zone spans the doorway."""

    width: Millimetres = 680
    wall_thickness: Millimetres = 60
    wall_length: Millimetres = 1000
    leaf_width: Millimetres = 660
    leaf_thickness: Millimetres = 60
    opens: Literal["left", "right"] = "left"
    pivots_from: Offset | None = None
    pivots_to: Offset | None = None
    least_depth: Allowance = 10
    most_depth: Allowance = 270
    pivot_spacing: Millimetres = 150
    bracket_depth: Allowance = 150
    arms_overhead: bool = True
    clear_width: Millimetres = 640
    reach_outside: Millimetres = 400
    open_angle: Degrees = 2
    transmission: Degrees = 10
    clearance: Millimetres = 3
    door_mass: Annotated[Number, Quantity("kg", "positive")] = 62
    opening_time: Duration = 3

    def site(self) -> "Site":
        """Raises `InputError` where it contradicts itself."""
        numbers = numbers_of(self)
        numbers = {"pivots_from": 0.0, "pivots_to": numbers["width"], **numbers}
        site = Site(opens_right=self.opens == "right", arms_overhead=self.arms_overhead, **numbers)
        faults = {
            f"the doorway's width must be from {_SIZES[0]} to {_SIZES[1]:,} mm": not (
                _SIZES[0] <= site.width <= _SIZES[1]
            ),
            f"a {site.leaf_width:g} mm leaf leaves less than the clearance of {site.clearance:g} mm "
            f"at each side of a {site.width:g} mm doorway": site.gap < site.clearance,
            "the leaf must be wider than it is thick": site.leaf_width <= site.leaf_thickness,
            "the clear width cannot be more than the doorway's width": site.clear_width > site.width,
            "the reach outside must be more than the leaf's thickness": site.reach_outside <= site.leaf_thickness,
            "the pivots' zone ends before it starts": site.pivots_to < site.pivots_from,
            "the pivots' greatest depth is less than their least": site.most_depth < site.least_depth,
            "the pivots' zone is too small for their spacing": abs(site.zone[1] - site.zone[0]) < site.pivot_spacing,
            "the transmission angle must be less than 90°": site.transmission >= 90,
        }
        for message, applies in faults.items():
            if applies:
                raise InputError(message)
        return site


@dataclass(frozen=True)
class Site:
    """A brief as numbers. x runs from the left jamb, and y inwards from the wall's outer face."""

    width: float
    wall_thickness: float
    wall_length: float
    leaf_width: float
    leaf_thickness: float
    opens_right: bool
    pivots_from: float
    pivots_to: float
    least_depth: float
    most_depth: float
    pivot_spacing: float
    bracket_depth: float
    arms_overhead: bool
    clear_width: float
    reach_outside: float
    open_angle: float
    transmission: float
    clearance: float
    door_mass: float
    opening_time: float

    @property
    def gap(self) -> float:
        return (self.width - self.leaf_width) / 2

    @property
    def leaf(self) -> Box:
        """Closed: midway between the jambs, and flush with the outer face."""
        return complex(self.gap, 0), complex(self.width - self.gap, self.leaf_thickness)

    @property
    def walls(self) -> tuple[Box, Box]:
        inner = 1j * self.wall_thickness
        return (complex(-self.wall_length), inner), (complex(self.width), self.width + self.wall_length + inner)

    @property
    def zone(self) -> Box:
        """Where the pivots may go."""
        inner = 1j * self.wall_thickness
        return complex(self.pivots_from, self.least_depth) + inner, complex(self.pivots_to, self.most_depth) + inner

    def handed(self, place: complex) -> complex:
        """The search is for a door that opens to the left. This turns its places into the user's, and back."""
        return self.width - place.conjugate() if self.opens_right else place
