"""The notation in which a check's result is printed."""

from plasticalc.outputs.document.notation import NOTATIONS, Notation
from plasticalc.results.check import CheckResult, family_of, lies_on_its_side


def notation_of(result: CheckResult, member: str | None = None) -> Notation:
    """Return the notation for a listed member, or for a member of a structure."""
    notation = NOTATIONS.get(family_of(result), Notation())
    if lies_on_its_side(result, member):
        return notation._replace(x=notation.y, y=notation.x)
    return notation


def legend_of(result: CheckResult) -> str:
    """Return the line that relates the axes of a result's code to the model's."""
    return NOTATIONS.get(family_of(result), Notation()).legend
