"""The working of the checks that govern, as it would be written by hand."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from plasticalc.codes.checks import Kind
from plasticalc.numerics.tolerances import ADEQUATE
from plasticalc.outputs.checks.check_notation import legend_of, notation_of
from plasticalc.outputs.checks.check_tables import (
    MemberGroup,
    full_name,
    member_groups,
    structures_in,
    use_text,
)
from plasticalc.outputs.document.blocks import FULL, Block, Heading, Line, Working, amount
from plasticalc.outputs.document.formulas import DIGITS
from plasticalc.results.check import (
    CheckLine,
    CheckResult,
    FrameCheck,
    MemberCheck,
    ServiceCheck,
    StructureLine,
    joint_reliances,
    proviso_of,
)
from plasticalc.wording import sentence

_OF_THE_SECTION = (Kind.BENDING, Kind.TENSION, Kind.COMPRESSION)


class Checked(NamedTuple):
    """This is a check, with the result that it is part of."""

    line: CheckLine
    result: CheckResult


def check_working(checked: Checked) -> Working:
    """Return a check's working, with its clause and its result against the limit."""
    line, result = checked
    notation = notation_of(result, line.member)
    title = sentence(f"{full_name(line, notation)} ({line.clause})")[:-1]
    combination = result.combination if isinstance(result, FrameCheck) else None
    arrangement = line.arrangement if isinstance(line, StructureLine) else None
    if situation := ": ".join(filter(None, (combination, arrangement))):
        title += f", under {situation}"
    demand, limit = (amount(value, line.unit, DIGITS) for value in (line.demand, line.capacity))
    ratio = f"{demand} / {limit} = " if line.unit or line.capacity != 1 else ""
    verdict = "above 1: FAIL" if line.utilisation > ADEQUATE else "at most 1: ok"
    return Working(
        title,
        line.working,
        f"Utilisation {ratio}{use_text(line.utilisation)}, which is {verdict}",
        notation.symbols(step.symbol for step in line.working),
    )


def worst_of_each_kind(checks: Iterable[Checked]) -> list[Checked]:
    """Return the worst check of each kind, the worst first."""
    worst: dict[str, Checked] = {}
    for checked in sorted(checks, key=lambda checked: -checked.line.utilisation):
        worst.setdefault(checked.line.kind, checked)
    return list(worst.values())


def worth_writing_out(checks: Iterable[Checked], full: bool) -> list[Checked]:
    """Return the check that governs, the worst check of strength, and the worst plain check of the
    cross-section. With `full`, every kind of check that fails is there too.
    """
    ranked = [checked for checked in worst_of_each_kind(checks) if checked.line.demand]
    strength = [checked for checked in ranked if not isinstance(checked.result, ServiceCheck)]
    plain = [checked for checked in strength if checked.line.kind in _OF_THE_SECTION]
    failing = [checked for checked in ranked if full and checked.line.utilisation > ADEQUATE]
    chosen = set(map(id, [*ranked[:1], *strength[:1], *plain[:1], *failing]))
    return [checked for checked in ranked if id(checked) in chosen]


def trial_working(results: Sequence[CheckResult]) -> Iterator[Block]:
    """Yield the check that would fail without each assumption."""
    for reliance in joint_reliances(results):
        if check := reliance.check:
            result = next(r for r in results if any(k.check is check for k in r.relies_on))
            yield Heading(f"Unless {proviso_of(reliance).condition()}", level=2)
            yield check_working(Checked(check, result))


def member_working(result: MemberCheck, full: bool) -> Iterator[Block]:
    """Yield the working for one row of a list."""
    checks = (Checked(line, result) for line in result.checks)
    yield from map(check_working, worth_writing_out(checks, full))
    yield from trial_working([result])


def checks_of(group: MemberGroup, results: Sequence[FrameCheck]) -> list[Checked]:
    """Return every check of a group's members, in every combination."""
    names = set(group.names)
    return [Checked(line, r) for r in results for line in r.checks if line.member in names]


def working_blocks(outcomes: Sequence[object], depth: int) -> Iterator[Block]:
    """Yield what `--working` adds to the page."""
    full = depth >= FULL
    if first := next((outcome for outcome in outcomes if isinstance(outcome, CheckResult)), None):
        yield from (Line(""), Line(legend_of(first), "note"))
    for results in structures_in(outcomes):
        for group in member_groups(results, one_by_one=full):
            yield Heading(group.title)
            yield from map(check_working, worth_writing_out(checks_of(group, results), full))
        yield from trial_working(results)
    for outcome in outcomes:
        if isinstance(outcome, MemberCheck):
            yield Heading(f"{outcome.name}: {outcome.section}")
            yield from member_working(outcome, full)
