"""Whether a document makes sense: its names exist, its formulas have values, its parts fit their roles."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import pairwise

import numpy as np

from workbench import limits
from workbench.errors import InputError, did_you_mean, listed
from workbench.model import parts
from workbench.model.channel_names import LOAD_INPUTS, channel_owners
from workbench.model.check_space import check_dimensions, check_spatial_part
from workbench.model.document import Document, Item
from workbench.model.fields import (
    GROUND,
    NOUNS,
    ChannelFormula,
    Mark,
    Part,
    Quantity,
    Reference,
    Section,
    leaves,
    marks_of,
)
from workbench.model.formula import parse, quoted
from workbench.model.scope import Scope
from workbench.model.sections import material_named
from workbench.model.series import evaluate_series
from workbench.model.sketch import Sketch

_FILE_KEYS = {"start": "from", "end": "to"}


def checked(document: Document, sound: Document | None = None) -> Sketch:
    """The document's geometry, or an `InputError` that names the first fault's place and cause.

    `sound` is one that has passed already: the values of the parts that the two share are not read again.
    """
    check_size(len(document.bodies), len(document.points))
    scope = Scope(document.parameters)
    sound = sound if sound and _gives_same_meanings(document, sound) else Document()
    for section in NOUNS:
        for name in document.section(section):
            check_name(section, name)
    for field, mark in marks_of(Document).items():
        value = getattr(document, field)
        if field in NOUNS:
            passed = getattr(sound, field)
            for name, entry in value.items():
                if entry is not passed.get(name):
                    check_values(document, scope, f"{NOUNS[field]} '{name}'", entry, mark)
        elif mark or field == "materials":
            check_values(document, scope, f"'{field}'", value, mark)
    for name, body in document.bodies.items():
        _check_body(name, body)
        with blaming(Item("bodies", name)):
            if body.section:
                body.section.properties(scope)
            if body.material is not None:
                material_named(body.material, document.materials)
    for channel in document.initial:
        _check_channel(document, "'initial'", channel, ("omega", "vx", "vy"))
    check_dimensions(document)
    sketch = Sketch(document, scope)
    for name, body in document.bodies.items():
        if len(body.points) > 1 and sketch.span(name, *body.points[:2]) == 0:
            raise InputError(f"body '{name}': its first two points, {listed(body.points[:2])}, are at the same place")
    for item, part in document.attachments():
        with blaming(item):
            check_attachment(sketch, part)
    return sketch


def _gives_same_meanings(document: Document, other: Document) -> bool:
    """Whether every name and formula stands for the same thing in both."""
    same_names = all(document.section(section).keys() == other.section(section).keys() for section in NOUNS)
    return same_names and document.parameters == other.parameters


@contextmanager
def blaming(item: Item) -> Iterator[None]:
    """Put a part's name before any `InputError` raised within."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{NOUNS[item.section]} '{item.name}': {error}") from None


def check_size(bodies: int, points: int) -> None:
    for count, limit, noun in ((bodies, limits.BODIES, "bodies"), (points, limits.POINTS, "points")):
        if count > limit:
            raise InputError(f"the mechanism has {count:,} {noun}, and the limit is {limit:,}")


def check_name(section: Section, name: str) -> None:
    if not name.strip():
        raise InputError(f"a {NOUNS[section]} needs a name")
    if "." in name:
        raise InputError(f"{NOUNS[section]} '{name}': a name cannot hold a dot, which separates a channel's parts")
    if name == GROUND and section in ("points", "bodies"):
        raise InputError(f"a {NOUNS[section]} cannot be called '{GROUND}': that name is reserved")


def check_values(document: Document, scope: Scope, place: str, value: object, outer_mark: Mark | None = None) -> None:
    for field, mark, leaf in leaves(value, outer_mark):
        if isinstance(mark, Reference):
            known = document.section(mark.section)
            if leaf not in known and not (mark.ground_allowed and leaf == GROUND):
                noun = NOUNS[mark.section]
                raise InputError(f"{place} names {noun} '{leaf}', which does not exist{did_you_mean(leaf, known)}")
        elif isinstance(mark, Quantity | ChannelFormula):
            try:
                if isinstance(mark, Quantity):
                    _check_bound(scope(leaf), mark)
                elif mark.is_measure:
                    parse(str(leaf))  # its names are known only once there is a motion
                else:
                    _check_load_formula(document, scope, leaf)
            except InputError as error:
                where = f"{place}, {_FILE_KEYS.get(field, field)}" if field else place
                raise InputError(f"{where}: {error}") from None


def _check_channel(document: Document, place: str, channel: str, quantities: Sequence[str]) -> None:
    if channel.count(".") != 1 or channel.rpartition(".")[2] not in quantities:
        raise InputError(f"{place} can take {listed(f'.{q}' for q in quantities)}, but not '{channel}'")
    ((section, name),) = channel_owners(channel)
    if name not in (known := document.section(section)):
        raise InputError(f"{place} names {NOUNS[section]} '{name}', which does not exist{did_you_mean(name, known)}")


def _check_load_formula(document: Document, scope: Scope, number: float | str) -> None:
    def read(name: str) -> float:
        if "." in name:
            _check_channel(document, "the formula", name, LOAD_INPUTS)
        return 1.0 if "." in name or name == "t" else scope(quoted(name))

    if scope.is_constant(number):
        scope(number)
    else:
        evaluate_series(parse(str(number)), scope.values, read, reduces=False)


def _check_bound(value: float, quantity: Quantity) -> None:
    if quantity.bound == "positive" and value <= 0:
        raise InputError(f"must be more than 0, but is {value:g}")
    if quantity.bound == "positive" and value < 1 / limits.MAGNITUDE:
        raise InputError(f"{value:g} is below the limit of {1 / limits.MAGNITUDE:g}")
    if quantity.bound == "not negative" and value < 0:
        raise InputError(f"cannot be negative, but is {value:g}")


def _check_body(name: str, body: parts.Body) -> None:
    count = len(body.points)
    if len(set(body.points)) < count:
        raise InputError(f"body '{name}' names the same point twice")
    if body.length is not None and body.shape is not None:
        raise InputError(f"body '{name}' has both a length and a shape; keep one")
    if body.length is not None and count != 2:
        raise InputError(f"body '{name}' has a length, which needs two points and not {count}; give it a shape")
    pairs = {frozenset(distance.between) for distance in body.distances}
    if len(pairs) < len(body.distances) or not all(len(pair) == 2 and pair <= set(body.points) for pair in pairs):
        raise InputError(f"body '{name}': each distance needs its own pair of the body's points")
    if not {*body.path} <= {*body.points} or len(body.path) == 1:
        raise InputError(f"body '{name}': its path needs two or more of its own points")
    if body.angle is not None and count > 1:
        raise InputError(f"body '{name}' has an angle, which its first two points already give")
    if body.length is not None and body.distances:
        raise InputError(f"body '{name}' has both a length and distances; keep one")
    if body.thickness is not None and (body.outline or count < 2):
        raise InputError(f"body '{name}' has a thickness, which is for a bar that has no outline")
    if body.shape is not None and len(body.shape) != count:
        raise InputError(f"body '{name}' has {count} points, but {len(body.shape)} positions in its shape")


def check_attachment(sketch: Sketch, part: Part) -> None:
    check_spatial_part(sketch, part)
    match part:
        case parts.PointOnLine() | parts.LinearMotor() | parts.TravelLimit():
            _check_guide(sketch, part.point, part.line)
        case parts.Slider() | parts.Cylindrical():
            _check_guide(sketch, sketch.document.bodies[part.body].points[0], part.line)
        case parts.Rack():
            axle = sketch.document.bodies[part.pinion].points[0]
            _check_guide(sketch, axle, part.line)
            start, end = (sketch.points[point] for point in part.line)
            if start == end or ((sketch.points[axle] - start) / (end - start)).imag == 0:
                raise InputError(f"the pinion's first point, {axle}, must lie off the line, by its pitch radius")
        case parts.PointOnSpline():
            _check_guide(sketch, part.point, part.through + part.through[:1] * part.closed)
        case parts.PointOnCircle():
            _check_span(sketch, (part.point, part.centre))
        case parts.Cylinder() | parts.Spring():
            _check_span(sketch, part.points)
        case parts.Gear() | parts.Belt():
            if len({*part.bodies, part.carrier}) < 3:
                raise InputError("it needs two different bodies, and a carrier that is neither of them")
            if sketch.scope(part.ratio) == 0:
                raise InputError("the ratio cannot be 0")
        case parts.RotaryMotor() | parts.AngleLimit() if part.body == part.relative_to:
            raise InputError(f"body '{part.body}' cannot turn relative to itself")
        case parts.Force() if part.point not in sketch.shapes[part.body]:
            raise InputError(f"point '{part.point}' is not on body '{part.body}'")
    if isinstance(part, parts.Gear | parts.Rack) and not 0 <= sketch.scope(part.pressure_angle) <= 45:
        raise InputError("the pressure angle must lie between 0 and 45°")
    table = getattr(part, "times", None)
    if table and (len(table.at) != len(table.factors) or (np.diff([*map(sketch.scope, table.at)]) <= 0).any()):
        raise InputError("its table needs a factor for each row, and rows that rise")
    if isinstance(part, parts.AngleLimit | parts.TravelLimit) and sketch.scope(part.min) >= sketch.scope(part.max):
        raise InputError("min must be less than max")
    if isinstance(part, parts.RotaryMotor | parts.LinearMotor | parts.Cylinder):
        duration = sketch.scope(sketch.document.duration)
        part.law.at(np.array([0, duration]), sketch.scope, duration)


def _check_guide(sketch: Sketch, point: str, guide: tuple[str, ...]) -> None:
    _check_attached(sketch, point)
    carrier = sketch.carrier(guide)
    if carrier is None:
        raise InputError(f"points {listed(dict.fromkeys(guide))} must all be on one body, or all on the ground")
    for first, second in pairwise(guide):
        if sketch.span(carrier, first, second) == 0:
            raise InputError(f"points {first} and {second} are at the same place, so they give no direction")
    if sketch.owners[point] == [carrier]:
        raise InputError(f"point '{point}' is part of '{carrier}', so it cannot move along it")


def _check_span(sketch: Sketch, ends: tuple[str, str]) -> None:
    if ends[0] == ends[1]:
        raise InputError(f"it names point '{ends[0]}' twice")
    for point in ends:
        _check_attached(sketch, point)


def _check_attached(sketch: Sketch, point: str) -> None:
    if not sketch.owners[point]:
        raise InputError(f"point '{point}' is on no body, and not on the ground")
