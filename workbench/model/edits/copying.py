"""Copying, pasting and mirroring. What is copied is itself a sound document."""

from collections.abc import Collection
from typing import Any

from workbench.errors import InputError
from workbench.model import parts
from workbench.model.document import Document, Item
from workbench.model.edits.building import fresh_point_name
from workbench.model.edits.deleting import delete
from workbench.model.edits.geometry import move_obstacles, move_points, shifted
from workbench.model.edits.values import convert_units, fresh_name, rename, scaled
from workbench.model.fields import GROUND, NOUNS, Mark, Quantity, Reference, TimeFormula, leaves, mapped, references
from workbench.model.formula import names_in, parse
from workbench.model.laws import Sine
from workbench.model.sketch import Sketch


def points_of(document: Document, items: Collection[Item]) -> list[str]:
    """The chosen points, and those of the chosen bodies."""
    groups = (document.bodies[n].points if s == "bodies" else [n] for s, n in items if s in ("points", "bodies"))
    return list(dict.fromkeys(point for group in groups for point in group))


def extract(document: Document, items: Collection[Item]) -> Document:
    """The chosen parts, with the joints, motors and loads among them, and the parameters that they use."""
    points = {*points_of(document, items)}
    points |= {p for item, part in document.attachments() if item in items for p in references(part, "points")}
    unwanted = [Item("bodies", name) for name in document.bodies if ("bodies", name) not in items]
    unwanted += [Item("points", name) for name in document.points if name not in points]
    unwanted += [Item("obstacles", name) for name in document.obstacles if ("obstacles", name) not in items]
    piece = delete(document, unwanted).but(
        title="",
        description="",
        plot=None,
        initial={},
        plugins={},
        parameters={},
        measures={},
        backgrounds={},
        paths={},
    )
    needed, pending = set[str](), [leaf for _, mark, leaf in leaves(piece) if not isinstance(mark, Reference)]
    while pending:
        if isinstance(number := pending.pop(), str):
            new = (names_in(parse(number)) & document.parameters.keys()) - needed
            needed |= new
            pending += [document.parameters[name] for name in new]
    return piece.but(parameters={name: value for name, value in document.parameters.items() if name in needed})


def paste(document: Document, piece: Document, offset: complex) -> tuple[Document, list[Item]]:
    """Add a copied piece, under new names where its own are taken. A parameter that is the same is shared."""
    if document.points and piece.points and document.is_spatial != piece.is_spatial:
        raise InputError("planar and spatial parts cannot be in one mechanism")
    piece = convert_units(piece, document.length_unit).but(view=document.view)
    copied = Sketch(piece)
    piece = move_points(copied, {name: place + offset for name, place in copied.points.items()})
    piece = move_obstacles(piece, piece.obstacles, offset)
    for section in NOUNS:
        for name, value in list(piece.section(section).items()):
            taken = document.section(section)
            if name in taken and not (section == "parameters" and taken[name] == value):
                both = document.but(**{section: {**taken, **piece.section(section)}})
                new = fresh_point_name(both) if section == "points" else fresh_name(both, section, name)
                piece = rename(piece, Item(section, name), new)
    traces = None if document.traces is piece.traces is None else Sketch(document).traces + Sketch(piece).traces
    sections = {section: {**document.section(section), **piece.section(section)} for section in NOUNS}
    added = [Item(section, name) for section in NOUNS if section != "parameters" for name in piece.section(section)]
    return document.but(
        **sections,
        materials={**piece.materials, **document.materials},
        ground=document.ground + piece.ground,
        traces=traces,
    ), added


def mirrored(piece: Document, axis: float, vertical: bool = True) -> Document:
    """The mirror image in the line x = `axis`, or y = `axis`. It moves as the original's reflection would."""

    def reflected(place: tuple[Any, ...], about: float) -> tuple[Any, ...]:
        return tuple(
            shifted(scaled(value, -1), 2 * about) if k == int(not vertical) else value for k, value in enumerate(place)
        )

    def straight(body: str, base: str) -> float:
        """A mirrored angle is this less the angle. A body with one point starts at 0 on either side."""
        halves = sum(name != GROUND and len(piece.bodies[name].points) > 1 for name in (body, base))
        return 180.0 * (vertical and halves == 1 and not piece.is_spatial)

    def body_image(body: parts.Body) -> parts.Body:
        def local(pair: tuple[Any, ...]) -> tuple[Any, ...]:
            return reflected(pair, 0) if len(body.points) == 1 else (pair[0], scaled(pair[1], -1), *pair[2:])

        shape, outline = (places and tuple(map(local, places)) for places in (body.shape, body.outline))
        return body.but(
            shape=shape,
            outline=outline,
            angle=body.angle and scaled(body.angle, -1),
            centre=body.centre and local(body.centre),
        )

    def image(part: Any) -> Any:
        match part:
            case parts.RotaryMotor():
                return part.but(law=_law_image(part.law, straight(part.body, part.relative_to)))
            case parts.AngleLimit():
                low, high = (
                    shifted(scaled(a, -1), straight(part.body, part.relative_to)) for a in (part.max, part.min)
                )
                return part.but(min=low, max=high)
            case parts.Force():
                return part.but(force=reflected(part.force, 0))
            case parts.Torque():
                return part.but(torque=scaled(part.torque, -1))
        return part

    return piece.but(
        points={name: reflected(place, axis) for name, place in piece.points.items()},
        obstacles={name: tuple(reflected(c, axis) for c in corners) for name, corners in piece.obstacles.items()},
        bodies={name: body_image(body) for name, body in piece.bodies.items()},
        joints={name: image(joint) for name, joint in piece.joints.items()},
        motors={name: image(motor) for name, motor in piece.motors.items()},
        loads={name: image(load) for name, load in piece.loads.items()},
    )


def _law_image(law: Any, straight: float) -> Any:
    def change(mark: Mark, leaf: Any) -> object:
        is_angle = isinstance(mark, TimeFormula) or (isinstance(mark, Quantity) and mark.unit == "travel")
        return shifted(scaled(leaf, -1), straight) if is_angle else leaf

    image = mapped(law, change)
    return image.but(amplitude=scaled(law.amplitude, -1)) if isinstance(law, Sine) else image
