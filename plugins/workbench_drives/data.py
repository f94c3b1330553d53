"""What a document keeps under `plugins.drives`. The defaults of each part are its worked example."""

from typing import Annotated, Literal

from workbench.errors import InputError
from workbench.model.document import Document
from workbench.model.fields import Angle, BodyName, Millimetres, MotorName, Number, Part, Quantity, Reference
from workbench.model.plugin_data import read_data
from workbench.model.scope import Scope

PLUGIN = "drives"

Positive = Annotated[Number, Quantity("", "positive")]
Inertia = Annotated[Number, Quantity("kg·m²", "not negative")]
Rows = Annotated[tuple[tuple[Number, Number], ...], Quantity("")]
Constant = Literal["friction", "viscous", "load_factor", "inertia"]

_STEPPER = (
    (0, 2.5),
    (50, 2.4),
    (75, 2.3),
    (100, 1.9),
    (150, 1.5),
    (200, 1.25),
    (225, 1.05),
    (240, 1.0),
    (300, 0.7),
)


class Sizing(Part):
    """A motor and gearbox for the duty of one of the document's motors. `curve` holds rpm and N·m."""

    motor: MotorName | None = None
    curve: Rows = _STEPPER
    motors: Positive = 2
    rated_torque: Annotated[Number, Quantity("N·m", "positive")] | None = None
    rotor_inertia: Inertia = 0
    motor_efficiency: Positive = 0.85
    lowest_ratio: Positive = 6
    highest_ratio: Positive = 13
    ratio_step: Positive = 1
    ratio: Positive | None = None
    least_margin: Positive = 1
    mesh_efficiency: Positive = 0.98
    gearbox_inertia: Inertia = 0
    stage_ratio: Positive = 4
    least_teeth: Positive = 18
    pinion_teeth: Positive = 18
    pinion_module: Millimetres = 2
    steps: Positive | None = 200
    microsteps: Positive = 1
    wheel_turns: Positive = 3
    wheel_pulses: Positive = 1024


class Strength(Part):
    """A spur gear. Forces, widths and stresses are in N, mm and MPa, or with `units` "inch", in lbf, in and psi."""

    units: Literal["SI", "inch"] = "SI"
    joint: Annotated[str, Reference("joints")] | None = None
    force: Positive | None = None
    module: Millimetres | None = None
    diametral_pitch: Annotated[Number, Quantity("/in", "positive")] | None = None
    teeth: Positive = 18
    mate_teeth: Positive | None = 54
    pressure_angle: Angle = 20
    face_width: Positive | None = None
    safety: Positive = 1
    hardness: Annotated[Number, Quantity("HB", "positive")] = 632
    reliability: Annotated[Number, Quantity("%", "positive")] = 99.99
    J: Positive = 0.24
    I: Positive | None = 0.118  # noqa: E741
    Kv: Positive = 1
    Ko: Positive = 1.5
    Km: Positive = 1.4
    CL: Positive = 1
    CG: Positive = 1
    Cs: Positive = 0.5
    kr: Positive | None = None
    kt: Positive = 1
    kms: Positive = 1
    Cp: Positive | None = None
    CLi: Positive = 0.9
    CR: Positive = 1


class Noncircular(Part):
    """A pair of non-circular gears. `table` holds the two angles in degrees."""

    source: Literal["formula", "table", "linkage"] = "formula"
    law: str = "theta + 0.25*sin(theta)"
    table: Rows = ((0, 0), (60, 72), (120, 132), (180, 180), (240, 228), (300, 288), (360, 360))
    output: BodyName | None = None
    centre_distance: Millimetres = 120
    teeth: Positive = 40
    pressure_angle: Angle = 20
    backlash: Annotated[Number, Quantity("mm", "not negative")] = 0
    bore: Annotated[Number, Quantity("mm", "not negative")] = 8
    thickness: Millimetres = 10
    density: Annotated[Number, Quantity("kg/m³", "not negative")] = 2700


class Log(Part):
    """A recording, kept as plain CSV. `load` is the torque at the output, where it has no column for that."""

    name: str
    table: str
    load: Annotated[Number, Quantity("N·m")] = 0
    drives_mechanism: bool = False


class Gearmotor(Part):
    """A DC gearmotor, a like machine as its brake, and the logs of its tests."""

    motor: MotorName | None = None
    torque_constant: Annotated[Number, Quantity("N·m/A", "positive")] = 0.064
    ratio: Positive = 20.25
    friction: Annotated[Number, Quantity("N·m", "not negative")] = 0.01137
    viscous: Annotated[Number, Quantity("N·m·s", "not negative")] = 0.00078
    load_factor: Annotated[Number, Quantity("/(N·m)", "not negative")] = 13.1
    inertia: Inertia = 944.5e-7
    brake: BodyName | None = None
    brake_current: Annotated[Number, Quantity("A", "not negative")] = 0
    counts_a_turn: Positive = 500
    wraps_at: Positive | None = None
    held: tuple[Constant, ...] = ()
    logs: tuple[Log, ...] = ()


class Drives(Part):
    """Each part that is present has its place in the report."""

    sizing: Sizing | None = None
    strength: Strength | None = None
    noncircular: Noncircular | None = None
    gearmotor: Gearmotor | None = None


def drives_of(document: Document) -> Drives:
    return read_data(document, PLUGIN, Drives) or Drives()


def whole(scope: Scope, number: float | str, what: str, most: int = 1_000_000) -> int:
    value = scope(number)
    if abs(value - round(value)) > 1e-9 or not 1 <= value <= most:
        raise InputError(f"{what} must be a whole number from 1 to {most:,}, not {value:g}")
    return round(value)
