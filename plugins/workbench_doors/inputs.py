"""The numbers that a user gives the templates and the designer."""

from workbench.model.check import check_values
from workbench.model.document import Document
from workbench.model.fields import Part, leaves
from workbench.model.scope import Scope


def numbers_of(part: Part) -> dict[str, float]:
    """Its quantities, with their formulas worked out and their bounds checked."""
    scope, found = Scope({}), {}
    for name, mark, value in leaves(part):
        check_values(Document(), scope, name.replace("_", " "), value, mark)
        found[name] = scope(value)
    return found
