"""Example values for a mechanism that has none yet, so that its first check shows something."""

from workbench.model.document import Document, Item
from workbench.model.edits.values import put
from workbench.model.masses import is_loaded, mass_of
from workbench.model.sections import CrossSection, Round, Tube
from workbench.model.sketch import Sketch
from workbench_strength.bars import NotABar, bar_of
from workbench_strength.data import Bolts, HangingArm, Piece, from_millimetres, settings_of, with_settings
from workbench_strength.stock import stock

_SLENDERNESS = 25
_BUS_DOOR = (Piece(name="frame", each=14.818), Piece(name="glass", each=45.9), Piece(name="fittings", each=1.2))


def example_section(sketch: Sketch) -> CrossSection:
    """A round bar from stock that suits the mechanism's size."""
    rounds = (section for section in stock(sketch.document, "round") if isinstance(section, Round))
    return min(rounds, key=lambda section: abs(sketch.scope(section.diameter) - sketch.size / _SLENDERNESS))


def with_example_bars(sketch: Sketch) -> Document | None:
    """Round steel bars, under their own weight if nothing else loads them. None where it has no bar."""
    document, section, bars = sketch.document, example_section(sketch), {}
    for name, body in document.bodies.items():
        try:
            bar_of(sketch, name)
        except NotABar:
            continue
        bars[name] = body.but(section=section, material=body.material or "steel")
    gravity = document.gravity or (None if is_loaded(sketch) else (0, -9.81))
    return document.but(bodies={**document.bodies, **bars}, gravity=gravity) if bars else None


def with_example_arm(sketch: Sketch, arm: str, leaf: str) -> Document:
    """What the document lacks is taken from a glazed bus door on a welded and bolted aluminium tube."""
    document, body = sketch.document, sketch.document.bodies[arm]
    diameter, wall, throat, radius = (from_millimetres(size, document) for size in (52, 6, 4, 60))
    if not (body.section and body.material):
        body = body.but(section=body.section or Tube(diameter=diameter, thickness=wall))
        document = put(document, Item("bodies", arm), body.but(material=body.material or "6082-T6"))
    arms = settings_of(document).arms
    if any(each.body == arm for each in arms):
        return document
    mass = mass_of(sketch, leaf).mass
    pieces = (Piece(name=leaf, each=float(f"{mass:.6g}")),) if mass else _BUS_DOOR
    added = HangingArm(body=arm, pieces=pieces, throat=throat, bolts=Bolts(radius=radius))
    return with_settings(document, arms=(*arms, added))
