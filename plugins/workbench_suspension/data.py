"""What a document says about its suspension, under `plugins.suspension`.

The drawing shows the left wheel from the front: x outboard, y up and z forward, which are Y, Z and X of ISO 8855.
"""

from typing import Annotated, Literal

from pydantic import Field

from workbench.errors import InputError, listed
from workbench.model.document import Document
from workbench.model.fields import (
    BodyName,
    Length,
    MotorName,
    Number,
    Part,
    PointPair,
    Position,
    Quantity,
    Reference,
    Size,
)
from workbench.model.plugin_data import read_data

PLUGIN = "suspension"

Roles = Annotated[dict[str, str], Reference("points")]
Reach = Annotated[Number, Quantity("length", "not negative")]

_EVERYWHERE = ("lower_ball", "damper_upper", "damper_lower", "spindle", "wheel_centre")
_IN_SPACE = (*_EVERYWHERE, "tie_inner", "tie_outer")
_IN_THE_PLANE = (*_EVERYWHERE, "upper_inner", "upper_ball", "lower_inner")


class Axle(Part):
    """The right wheel, and the chassis: its centre and a point to the left, and the upright line that it heaves on."""

    points: Roles
    road: MotorName
    chassis: PointPair
    guide: PointPair


class SuspensionData(Part):
    """`points` names the point that plays each role. `road` is the motor that lifts the wheel.

    A planar sketch follows the pose on show, so `design` keeps its hard points as they are at design height.
    """

    points: Roles
    road: MotorName
    rack: MotorName | None = None
    drive: MotorName | None = None
    wheel: BodyName | None = None
    axle: Axle | None = None
    design: dict[str, Position] = Field(default_factory=dict)
    plays: Literal["travel", "rack", "road"] = "travel"
    tyre_radius: Size
    tyre_width: Size
    centre_plane: Length = 0
    droop: Reach
    bump: Reach
    rack_travel: Reach = 0
    travel_held: Length = 0
    rack_held: Length = 0

    @property
    def kingpin_top(self) -> str:
        """A MacPherson strut steers about the line to its top mount."""
        return "upper_ball" if "upper_ball" in self.points else "damper_upper"


def suspension_data(document: Document) -> SuspensionData:
    """Raises `InputError` where the document has no suspension, or has lost a part of it."""
    data = read_data(document, PLUGIN, SuspensionData)
    if data is None:
        raise InputError("it holds no suspension; start from a template, or from a table of hard points")
    if document.is_spatial and (data.axle or data.design):
        raise InputError(f"plugins.{PLUGIN}: 'axle' and 'design' are for planar mechanisms only")
    tables = {"points": set(data.points)}
    tables |= {} if document.is_spatial else {"design": set(data.design)}
    tables |= {"axle.points": set(data.axle.points)} if data.axle else {}
    for key, roles in tables.items():
        needed = [*(_IN_SPACE if document.is_spatial else _IN_THE_PLANE)]
        needed += ["shaft_inner"] * ("shaft_inner" in data.points) + ["chassis"] * (key == "design" and bool(data.axle))
        if missing := [role for role in needed if role not in roles]:
            raise InputError(f"plugins.{PLUGIN}: '{key}' has no {listed(missing)}")
    return data
