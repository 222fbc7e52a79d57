"""The words and tables that every check shares."""

from collections.abc import Sequence

from plasticalc.api.results.check import (
    CheckLine,
    CheckResult,
    ReliedOn,
    StructureLine,
    worst_of_each_kind,
    worst_status,
)
from plasticalc.api.results.design import DesignResult
from plasticalc.codes.records import Kind
from plasticalc.numerics.tolerances import ADEQUATE
from plasticalc.outputs.blocks import Block, Table, shortened, spread
from plasticalc.wording import figure

_WORDS = {"ok": "ok", "fail": "FAIL", "incomplete": "INCOMPLETE"}
_SHORT_NAMES: dict[str, str] = {
    Kind.LATERAL_TORSIONAL_BUCKLING: "buckling",
    Kind.SECTION_INTERACTION: "axial+bending",
    Kind.MEMBER_INTERACTION: "beam-column",
    Kind.BENDING_WITH_SHEAR: "bending+shear",
    Kind.BENDING_Y_WITH_SHEAR: "bending y+shear",
    Kind.BENDING_Y: "bending y",
    Kind.SHEAR_Y: "shear y",
    Kind.BUCKLING_X: "column x",
    Kind.BUCKLING_Y: "column y",
    Kind.BUCKLING_V: "column v",
    Kind.ONE_LEG: "one-leg strut",
    Kind.TOUGHNESS: "fracture",
    Kind.TORSIONAL_BUCKLING: "column torsion",
    Kind.TENSION: "tension",
    Kind.COMPRESSION: "compression",
    Kind.WEB_BEARING: "web bearing",
    Kind.WEB_BUCKLING: "web buckling",
    Kind.HINGE_STIFFENERS: "stiffeners",
    Kind.HAUNCH: "haunch",
    Kind.HINGE_RESTRAINT: "hinge restraint",
    Kind.SERVICE_HINGE: "service hinge",
}
SHORT_LIST = 20  # rows


def verdict_word(status: str) -> str:
    """In capitals unless all is well."""
    return _WORDS[status]


def verdict_words(status: str, relies_on: Sequence[ReliedOn]) -> str:
    """Return the verdict, with what it relies on."""
    if status == "fail" or not relies_on:
        return verdict_word(status)
    *first, last = (own._proviso for own in relies_on)
    provisos = "".join(f"{proviso}, " for proviso in first) + "and that " * bool(first) + last
    if status == "ok":
        return f"ok, provided that {provisos}"
    return f"{verdict_word(status)}, and it is assumed that {provisos}"


def verdict_line(result: CheckResult) -> str:
    """Return the same for one result, with its utilisation."""
    words = verdict_words(result.status, result.relies_on)
    return f"{words}: utilisation {use_text(result.utilisation)}"


def overall_words(results: Sequence[CheckResult]) -> str:
    """Return the same for all the combinations on a structure."""
    return verdict_words(worst_status(results), worst_of_each_kind(results))


def status_cell(result: CheckResult) -> str:
    """Return the verdict for a row of a table, whose provisos follow in another."""
    return "ok, if" if result.status == "ok" and result.relies_on else verdict_word(result.status)


def kinds_relied_on(result: CheckResult | DesignResult) -> tuple[str, ...]:
    """For a cell of a table."""
    return tuple(own.kind for own in result.relies_on)


def use_text(value: float | None) -> str:
    """A failure never rounds down to 1.000."""
    if value is None:
        return "-"
    if value >= 1e4:
        return figure(value)
    return f"{max(value, 1.001) if value > ADEQUATE else value:.3f}"


def worst_line(result: CheckResult) -> CheckLine | None:
    """The check that governs."""
    return max(result.checks, key=lambda line: line.utilisation, default=None)


def short_name(line: CheckLine | None) -> str:
    """In a few letters."""
    return _SHORT_NAMES.get(line.kind, line.name) if line else "-"


def full_name(line: CheckLine) -> str:
    """With its member, and where along that it is."""
    is_axial = line.kind in (Kind.TENSION, Kind.COMPRESSION)
    name = f"axial {line.kind}" if is_axial else line.name
    place = line.member or ""
    if isinstance(line, StructureLine) and line.start is not None:
        place += f" at {spread((line.start, line.end), 3)}"
    return f"{name}, {place}" if place else name


def line_table(
    title: str,
    lines: Sequence[CheckLine],
    words: tuple[str, str],
    full: bool,
    most: int = SHORT_LIST,
) -> list[Block]:
    """A structure's are sorted, the worst first."""
    if any(line.member for line in lines):
        lines = sorted(lines, key=lambda line: -line.utilisation)
    rows = [
        [
            full_name(c),
            c.clause,
            figure(c.demand),
            figure(c.capacity),
            c.unit,
            use_text(c.utilisation),
        ]
        for c in lines
    ]
    return shortened(
        Table(title, "<<>><>", ["Check", "Clause", *words, "", "Ratio"], rows), full, most
    )
