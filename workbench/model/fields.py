"""The kinds of value in a document.

A field's annotation says what it holds: a quantity, or the name of another part. Checking, renaming, converting
units and the inspector's forms all read those marks, so a new part needs no code in any of them.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cache
from typing import Annotated, Any, Literal, Self, get_args

from pydantic import BaseModel, ConfigDict, Field, PlainValidator

GROUND = "ground"

Section = Literal["parameters", "points", "bodies", "joints", "motors", "loads", "obstacles", "measures"]
NOUNS: dict[Section, str] = {
    "parameters": "parameter",
    "points": "point",
    "bodies": "body",
    "joints": "joint",
    "motors": "motor",
    "loads": "load",
    "obstacles": "obstacle",
    "measures": "measure",
}


@dataclass(frozen=True)
class Quantity:
    """Marks a number. `unit` is a fixed unit, "length" for the document's, or "travel" for its motor's."""

    unit: str
    bound: Literal["", "positive", "not negative"] = ""


@dataclass(frozen=True)
class Reference:
    """Marks the name of a point or a body."""

    section: Section
    ground_allowed: bool = False


@dataclass(frozen=True)
class TimeFormula:
    """Marks a formula that may also read the time, `t`."""


@dataclass(frozen=True)
class ChannelFormula:
    """Marks a formula that may also read the time and channels. A load's reads few of them, and a measure's any."""

    unit: str = ""
    is_measure: bool = False


Mark = Quantity | Reference | TimeFormula | ChannelFormula


def _number_or_formula(value: object) -> object:
    if isinstance(value, bool) or not isinstance(value, int | float | str):
        raise ValueError("should be a number or a formula")
    return value


Number = Annotated[float | str, PlainValidator(_number_or_formula, json_schema_input_type=float | str)]
Ratio = Annotated[Number, Quantity("")]
Angle = Annotated[Number, Quantity("deg")]
Length = Annotated[Number, Quantity("length")]
Size = Annotated[Number, Quantity("length", "positive")]
Millimetres = Annotated[Number, Quantity("mm", "positive")]
Travel = Annotated[Number, Quantity("travel")]
Duration = Annotated[Number, Quantity("s", "positive")]
Position = Annotated[tuple[Number, Number], Quantity("length")]
Coordinates = Annotated[tuple[Number, ...], Field(min_length=2, max_length=3)]
Positions = Annotated[tuple[tuple[Number, Number], ...], Quantity("length")]
PointName = Annotated[str, Reference("points")]
PointPair = Annotated[tuple[str, str], Reference("points")]
PointNames = Annotated[tuple[str, ...], Reference("points")]
BodyName = Annotated[str, Reference("bodies")]
MotorName = Annotated[str, Reference("motors")]
BodyOrGround = Annotated[str, Reference("bodies", ground_allowed=True)]


class Part(BaseModel):
    """Anything in a document. Parts never change; an edit makes a new one."""

    model_config = ConfigDict(frozen=True, extra="forbid", populate_by_name=True, defer_build=True)

    def but(self, **changes: object) -> Self:
        """A copy with some fields replaced."""
        return self.model_copy(update=changes)


@cache
def marks_of(kind: type[Part]) -> dict[str, Mark | None]:
    """Each field's mark; None where the field is plain text or holds other parts."""

    def search(annotations: list[Any]) -> Mark | None:
        for annotation in annotations:
            if mark := annotation if isinstance(annotation, Mark) else search(list(get_args(annotation))):
                return mark
        return None

    return {name: search([*field.metadata, field.annotation]) for name, field in kind.model_fields.items()}


def key_of(part: Part, field: str) -> str:
    """A field's name as the file spells it."""
    return type(part).model_fields[field].alias or field


def leaves(value: object, mark: Mark | None = None, field: str = "") -> Iterator[tuple[str, Mark, Any]]:
    """Every marked number and name within a value, with the field that holds it."""
    if isinstance(value, tuple):
        for item in value:
            yield from leaves(item, mark, field)
    elif isinstance(value, dict):
        for item in value.values():
            yield from leaves(item, mark, field)
    elif mark and value is not None:
        yield field, mark, value
    elif isinstance(value, Part):
        for name, inner_mark in marks_of(type(value)).items():
            if (inner := getattr(value, name)) is not None:
                yield from leaves(inner, inner_mark, name)


def mapped(value: Any, change: Callable[[Mark, Any], object], mark: Mark | None = None) -> Any:
    """A copy of a value with `change` applied to every marked number and name within it."""
    if isinstance(value, Part):
        marks = marks_of(type(value))
        return value.but(**{name: mapped(getattr(value, name), change, marks[name]) for name in marks})
    if isinstance(value, tuple):
        return tuple(mapped(item, change, mark) for item in value)
    if isinstance(value, dict):
        return {key: mapped(item, change, mark) for key, item in value.items()}
    return change(mark, value) if mark and value is not None else value


def references(part: Part, section: Section) -> list[str]:
    """The points or the bodies that a part names."""
    return [name for _, mark, name in leaves(part) if isinstance(mark, Reference) and mark.section == section]
