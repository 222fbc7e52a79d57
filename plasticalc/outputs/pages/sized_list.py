"""The summary of a list that has been designed."""

from collections.abc import Iterator, Sequence
from typing import Any

from plasticalc.api.results.base import Failure
from plasticalc.api.results.check import CheckResult
from plasticalc.api.results.design import MemberDesign
from plasticalc.outputs.blocks import Block, Cells, Table, labelled
from plasticalc.outputs.pages.check import closing_lines
from plasticalc.outputs.pages.check_lines import (
    short_name,
    status_cell,
    use_text,
    verdict_word,
    worst_line,
)
from plasticalc.wording import figure


def _row(outcome: CheckResult | Failure) -> Cells:
    if not isinstance(outcome, MemberDesign):
        word = "ERROR" if isinstance(outcome, Failure) else verdict_word(outcome.status)
        return [outcome.name or outcome.source, *["-"] * 5, word]
    return [
        outcome.name,
        outcome.family,
        outcome.section or "none",
        figure(outcome.mass),
        short_name(worst_line(outcome)),
        use_text(outcome.utilisation),
        status_cell(outcome),
    ]


def summary(outcomes: Sequence[Any]) -> Iterator[Block]:
    """Nothing, unless there are members of a list among them."""
    listed = [own for own in outcomes if isinstance(own, CheckResult | Failure)]
    if not (members := [own for own in listed if isinstance(own, MemberDesign)]):
        return
    mass = labelled("Mass", members[0].units["mass"])
    header = ["Member", "Family", "Section", mass, "Governs", "Ratio", "Status"]
    yield Table(
        f"Lightest sections to {members[0].code}", "<<<><><", header, list(map(_row, listed))
    )
    rejected = [
        [member.name, own.section, figure(own.mass), own.reason]
        for member in members
        for own in member.rejected[:1]
    ]
    if rejected:
        yield Table("Nearest rejected", "<<><", ["Member", "Section", mass, "Reason"], rejected)
    yield from closing_lines(listed, is_list=True)
