"""What `--find` found, and the table of a `--vary`."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple

from plasticalc.outputs.document.blocks import Block, Line, Table, heading, labelled
from plasticalc.results.base import Failure, Found
from plasticalc.wording import figure


class Measure(NamedTuple):
    """The one number that tells of a model at one value.

    Attributes:
        sense: 1 if more is better, and -1 if less is.
    """

    title: str
    value: float
    sense: int
    governs: str = ""
    unit: str = ""


class VariedPoint(NamedTuple):
    """`measure` is None where there is no answer."""

    value: float
    measure: Measure | None
    status: str


def found_lines(outcomes: Iterable[object]) -> Iterator[Line]:
    """Yield what was found for each model."""
    every: Iterable[Found | None] = (getattr(outcome, "found", None) for outcome in outcomes)
    for found in filter(None, dict.fromkeys(every)):
        value = f"{figure(found.value, 7)} {found.unit}".strip()
        yield Line(f"The {found.limit} {found.name} that passes is {value}.", "lead")
        yield Line(f"Beyond that, {found.governs} governs.")


def _of_strength(result: Any) -> Measure | None:
    for field in ("shakedown_factor", "ultimate_factor", "load_factor"):
        if (factor := getattr(result, field, None)) is not None:
            kind = getattr(getattr(result, "mechanism", None), "kind", "")
            return Measure(field.replace("_", " ").capitalize(), factor, 1, kind)
    return None


def _measure(command: str, result: Any) -> Measure | None:
    units = result.units
    if found := result.found:
        sense = 1 if found.limit == "greatest" else -1
        return Measure(
            f"{found.limit.capitalize()} {found.name}",
            found.value,
            sense,
            found.governs,
            found.unit,
        )
    if command == "design":
        choices = getattr(result, "choices", {})
        names = ", ".join(choice.section or "" for choice in choices.values() or [result])
        unit = units["total_mass" if choices else "mass"]
        return Measure("Mass", result.mass, -1, names, unit) if result.mass else None
    if command == "check":
        return Measure("Ratio", result.utilisation or 0.0, -1, result.governs or "")
    if command == "section":
        return Measure("Zp", result.x.zp, 1, result.name, units["modulus"])
    if command == "state":
        deflection = max(abs(member.deflection.value) for member in result.members.values())
        return Measure("Deflection", deflection, -1, "", units["length"])
    if command == "yield-region":
        return Measure(
            "Yielded length", sum(z.length for z in result.zones), -1, "", units["length"]
        )
    return _of_strength(result)


def varied_points(command: str, outcomes: Sequence[Any]) -> list[VariedPoint]:
    """Return the worst result at each value."""
    by_value: dict[float, list[Any]] = {}
    for outcome in outcomes:
        for value in (outcome.parameters or {}).values():
            by_value.setdefault(value, []).append(outcome)
    points = []
    for value, found in by_value.items():
        if any(isinstance(outcome, Failure) for outcome in found):
            points.append(VariedPoint(value, None, "no answer"))
            continue
        measures = filter(None, (_measure(command, result) for result in found))
        worst = min(measures, key=lambda measure: measure.sense * measure.value, default=None)
        statuses = {result.status for result in found}
        status = next(word for word in ("fail", "incomplete", "ok") if word in statuses)
        if status == "ok" and any(getattr(result, "relies_on", ()) for result in found):
            status = "ok, if"
        points.append(VariedPoint(value, worst, status if status[:2] == "ok" else status.upper()))
    return points


def by_source(outcomes: Sequence[Any]) -> dict[str, list[Any]]:
    """Return the outcomes of each model that was varied."""
    found: dict[str, list[Any]] = {}
    for outcome in outcomes:
        if outcome.parameters:
            found.setdefault(outcome.source, []).append(outcome)
    return found


def variation_blocks(command: str, outcomes: Sequence[Any]) -> Iterator[Block]:
    """Yield a table for each model, with a row for each value and the best marked."""
    for source, found in by_source(outcomes).items():
        points, (name,) = varied_points(command, found), found[0].parameters
        measures = [point.measure for point in points if point.measure]
        if not measures:
            continue
        passing = (p.measure for p in points if p.measure and p.status.startswith("ok"))
        best = max(passing, key=lambda measure: measure.sense * measure.value, default=None)
        rows = [
            [
                figure(value, 6),
                figure(measure.value, 5) if measure else "-",
                measure.governs if measure else "",
                status,
                "best" if measure and measure is best else "",
            ]
            for value, measure, status in points
        ]
        header = [name, labelled(measures[0].title, measures[0].unit), "Governs", "Status", ""]
        table = Table("", ">><<<", header, rows)
        yield heading(source)
        yield table if any(measure.governs for measure in measures) else table.without("Governs")
