"""The governing checks of each member, written out."""

from collections.abc import Iterable, Iterator, Sequence

from plasticalc.api.results.check import (
    CheckLine,
    CheckResult,
    FrameCheck,
    MemberCheck,
    worst_of_each_kind,
)
from plasticalc.numerics.tolerances import ADEQUATE
from plasticalc.outputs.blocks import Block, Heading, Working, amount
from plasticalc.outputs.formulas import DIGITS
from plasticalc.outputs.pages.check_lines import full_name, use_text
from plasticalc.outputs.pages.frame_check import (
    ONE_BY_ONE,
    governed_members,
    structures_in,
    worst_of_each_section,
)
from plasticalc.outputs.presenter import FULL

_SHOWN = 2  # checks for each member
_LONG_LIST = 50


def check_working(line: CheckLine, under: str = "") -> Working:
    """With its clause, and its result against the limit."""
    title = f"{full_name(line)} ({line.clause})"
    situation = ": ".join(filter(None, (under, getattr(line, "arrangement", None))))
    demand, limit = (amount(value, line.unit, DIGITS) for value in (line.demand, line.capacity))
    verdict = "above 1: FAIL" if line.utilisation > ADEQUATE else "at most 1: ok"
    return Working(
        title[0].upper() + title[1:] + f", under {situation}" * bool(situation),
        line.working,
        f"{demand} / {limit} = {use_text(line.utilisation)}, {verdict}",
    )


def _governing(lines: Iterable[tuple[CheckLine, str]], count: int) -> Iterator[Working]:
    """The worst few kinds of check, and every kind that fails."""
    worst: dict[str, tuple[CheckLine, str]] = {}
    for line, under in sorted(lines, key=lambda own: -own[0].utilisation):
        worst.setdefault(line.kind, (line, under))
    for place, (line, under) in enumerate(worst.values()):
        if (place < count and line.demand) or line.utilisation > ADEQUATE:
            yield check_working(line, under)


def _trial_working(results: Sequence[CheckResult]) -> Iterator[Block]:
    """Yield the check that would fail without each assumption."""
    for reliance in worst_of_each_kind(results):
        if reliance.check:
            yield Heading(f"Unless {reliance._proviso}")
            yield check_working(reliance.check)


def member_working(result: MemberCheck, among: int = 1) -> Iterator[Block]:
    """Of one row of a list that has so many."""
    yield from _governing(
        ((line, "") for line in result.checks), _SHOWN if among <= _LONG_LIST else 1
    )
    yield from _trial_working([result] if among <= _LONG_LIST else [])


def structure_working(results: Sequence[FrameCheck], full: bool = False) -> Iterator[Block]:
    """Of each member; in a large frame, of those that fail and the worst with each section."""
    members = governed_members(results)
    if len(members) > ONE_BY_ONE and not full:
        worst = {own.member for own, _ in worst_of_each_section(members)}
        members = [m for m in members if m.member in worst or m.verdict.utilisation > ADEQUATE]
    lines: dict[str | None, list[tuple[CheckLine, str]]] = {}
    for result in results:
        for line in result.checks:
            lines.setdefault(line.member, []).append((line, result.name))
    for name, verdict, _ in members:
        if name in lines:
            yield Heading(f"{name}: {verdict.section}")
            yield from _governing(lines[name], _SHOWN)
    yield from _trial_working(results)


def working_blocks(outcomes: Sequence[object], depth: int) -> Iterator[Block]:
    """For `--working`."""
    for results in structures_in(outcomes):
        yield from structure_working(results, depth >= FULL)
    for outcome in outcomes:
        if isinstance(outcome, MemberCheck):
            yield Heading(f"{outcome.name}: {outcome.section}")
            yield from member_working(outcome, len(outcomes))
