"""A member of a list: its forces and lengths, its check, and what a pass relies on."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from itertools import chain, product
from typing import NamedTuple

from plasticalc.codes.assumptions import Premise
from plasticalc.codes.base import Code
from plasticalc.codes.checks import Bracing, Demand, MemberReport, merged
from plasticalc.codes.members.member_check import (
    check_member,
    check_section,
    check_stability,
)
from plasticalc.codes.shapes.description import thin_walled
from plasticalc.codes.shapes.girder import SHAPES
from plasticalc.codes.shared_rules import LIGHT_COMPRESSION
from plasticalc.sections.section import Section
from plasticalc.sections.thin_walled import Height

NO_LENGTH = "column buckling: compression is above 5% of the squash load, and no length is given"
_ABOVE_GRADE = (
    "its fy, which is above the strength of its grade; it would fail at the grade's strength"
)
_TRACE_OF_TORSION = 0.02
_SHEAR_MODULUS = 81e3  # MPa; the greatest of the codes', so that J is not overstated


class ForcePoint(NamedTuple):
    demand: Demand
    case: str | None = None
    station: str | None = None


def _covers(one: Demand, other: Demand) -> bool:
    pairs = (one.moment, other.moment), (one.axial, other.axial)
    if not all(a * b >= 0 and abs(a) >= abs(b) for a, b in pairs):
        return False
    sizes = (one.shear, other.shear), (one.moment_y, other.moment_y), (one.shear_y, other.shear_y)
    return all(abs(a) >= abs(b) for a, b in sizes)


def outermost(demands: Iterable[Demand]) -> list[Demand]:
    """Return the demands that no other of the same signs exceeds in every force."""
    kept: list[Demand] = []
    for demand in sorted(demands, key=lambda d: (*(-abs(force) for force in d), d)):
        if not any(_covers(one, demand) for one in kept):
            kept.append(demand)
    return kept


def envelope(demands: Sequence[Demand]) -> list[Demand]:
    """Return the greatest size of each force together: with the most tension, and the most
    compression.
    """
    greatest = Demand(*(max(map(abs, forces)) for forces in zip(*demands, strict=True)))
    axial = min(demand.axial for demand in demands), max(demand.axial for demand in demands)
    extremes = [n for n, sign in zip(axial, (-1, 1), strict=True) if n * sign > 0]
    return [greatest._replace(axial=n) for n in extremes or [0.0]]


def _either_way(points: Iterable[ForcePoint], signs: Sequence[float]) -> list[ForcePoint]:
    by_demand: dict[Demand, ForcePoint] = {}
    for point, sign in product(points, signs):
        demand = point.demand._replace(moment=sign * abs(point.demand.moment))
        by_demand.setdefault(demand, point._replace(demand=demand))
    return [by_demand[demand] for demand in outermost(by_demand)]


class ListedForces(NamedTuple):
    """Cross-sections are checked at `points`, and buckling under `wholes`, if those differ."""

    points: Sequence[ForcePoint]
    wholes: Sequence[ForcePoint] = ()

    @classmethod
    def of_cases(cls, cases: Sequence[Sequence[ForcePoint]], section: Section) -> "ListedForces":
        """Buckling takes each case's greatest forces together, wherever along it they are."""
        form = section.form
        is_symmetric = (
            form and form.shape in SHAPES and form.b == form.b_bottom and form.tf == form.tf_bottom
        )
        signs = (1.0,) if is_symmetric else (1.0, -1.0)
        wholes = [
            max(points, key=lambda point: abs(point.demand.moment))._replace(demand=demand)
            for points in cases
            for demand in envelope([point.demand for point in points])
        ]
        return cls(_either_way(chain(*cases), signs), _either_way(wholes, signs))


class GivenLengths(NamedTuple):
    """A row gives these lengths and factors. Each is None where the row is silent."""

    length: float | None = None
    length_x: float | None = None
    length_y: float | None = None
    unbraced_length: float | None = None
    cb: float = 1.0
    cm: float | None = None
    load_height: Height | None = None
    length_z: float | None = None
    cm_y: float | None = None
    cm_lt: float | None = None
    is_own_length: bool = False  # `length` is that of an export's member, and the row gave none
    is_last_station: bool = False  # and the export does not state it, but has forces that far along

    @property
    def about_x(self) -> float | None:
        return self.length if self.length_x is None else self.length_x

    @property
    def about_y(self) -> float | None:
        choices = self.length_y, self.unbraced_length or None, self.length, self.length_x
        return next((length for length in choices if length is not None), None)


def _load_height(height: Height | None, section: Section, demand: Demand) -> float:
    """A hogging moment may come from uplift or from a support, so any height then harms."""
    if not height or not (walls := thin_walled(section)):
        return 0.0
    above = walls.height_of(height)
    return above if demand.moment >= 0 else abs(above)


def _twist_length(given: GivenLengths, section: Section, length_x: float, length_y: float) -> float:
    """Return what holds a member about its minor axis may not hold its twist, so the
    longer serves.
    """
    if given.length_z is not None:
        return given.length_z
    return max(length_x if section.sideways else length_y, given.unbraced_length or 0.0)


def bracing_of(given: GivenLengths, section: Section, demand: Demand) -> Bracing:
    """Compression is never exempt: with no length about x, the longest that is known serves."""
    length_y = given.about_y or 0.0
    length_x = given.about_x
    if length_x is None:
        length_x = max(length_y, given.unbraced_length or 0.0)
    unbraced = given.unbraced_length
    if unbraced is None and demand.compression:
        # On its side, a section buckles sideways about x.
        unbraced = max(length_x, length_y) if section.y.moduli.i > section.x.moduli.i else length_y
    return Bracing(
        length_x,
        length_y,
        unbraced or 0.0,
        given.cb,
        given.cm,
        cm_lateral=given.cm_lt or given.cm or 1.0,
        load_height=_load_height(given.load_height, section, demand),
        length_z=_twist_length(given, section, length_x, length_y),
        cm_y=given.cm_y,
    )


def _length_warnings(given: GivenLengths, bracing: Bracing, demand: Demand) -> Iterator[str]:
    if not demand.compression:
        is_bent = demand.moment or demand.moment_y
        is_given = (given.about_x or given.about_y) and not given.is_own_length
        if is_bent and given.unbraced_length is None and is_given:
            yield (
                "without compression, length does not set unbraced_length, so the member is "
                "taken as fully braced against lateral-torsional buckling"
            )
    elif given.about_x is not None:
        if not given.about_x:
            yield "a length of 0 is taken as fully braced against buckling"
    elif bracing.length_x:
        source = "unbraced_length" if bracing.length_x == given.unbraced_length else "length_y"
        yield f"no length is given for the compression, so it buckles over {source} about both axes"
    else:
        yield "no length is given for the compression, so the member is taken as fully braced"


class ListedReport(NamedTuple):
    report: MemberReport
    bracing: Bracing  # the lengths that it was made with
    point: ForcePoint  # that governs


def _held(
    check: Callable[[Demand, Bracing], MemberReport],
    section: Section,
    point: ForcePoint,
    given: GivenLengths,
) -> ListedReport:
    demand = point.demand
    bracing = bracing_of(given, section, demand)
    report = check(demand, bracing)
    report.warnings += _length_warnings(given, bracing, demand)
    if given.about_x is None and demand.compression > LIGHT_COMPRESSION * section.x.np:
        report.not_checked.append(NO_LENGTH)
    return ListedReport(report, bracing, point)


def check_listed(
    code: Code, section: Section, forces: ListedForces, given: GivenLengths
) -> ListedReport:
    """Check one member of a list. With many sets of forces, each check is the worst of its kind."""
    if not forces.wholes:
        return _held(partial(check_member, code, section), section, forces.points[0], given)
    found = [
        ListedReport(
            check_section(code, section, p.demand), bracing_of(given, section, p.demand), p
        )
        for p in forces.points
    ]
    found += [
        _held(partial(check_stability, code, section), section, p, given) for p in forces.wholes
    ]
    worst = max(found, key=lambda report: report.report.utilisation)
    return worst._replace(report=merged([worst.report, *(report.report for report in found)]))


def negligible_torsion(section: Section) -> float:
    """Return the torque that is a trace: 2% of that at which St Venant shear first yields.

    That is tau J / t for an open section and 2 tau Am t for a hollow one, with tau = fy / sqrt(3).
    """
    if not (form := section.form):
        return 0.0
    if form.shape == "tube":
        modulus = math.pi / 2 * (form.d - form.tw) ** 2 * form.tw
    elif form.shape == "box":
        modulus = 2 * (form.d - form.tf) * (form.b - form.tw) * min(form.tw, form.tf)
    elif walls := thin_walled(section):
        modulus = walls.gj / _SHEAR_MODULUS / form.thickness
    else:
        return 0.0
    fy = min(layer.fy for layer in section.x.layers)
    return _TRACE_OF_TORSION * modulus * fy / math.sqrt(3)


def gaps_at_grade(
    code: Code, at_grade: Section | None, forces: ListedForces, given: GivenLengths
) -> list[str]:
    """Return what is not checked, if a member passes only on an fy above that of its grade."""
    fails = at_grade and check_listed(code, at_grade, forces, given).report.fails
    return [_ABOVE_GRADE] if fails else []


def row_premises(
    code: Code,
    forces: ListedForces,
    given: GivenLengths,
    of_export: Sequence[str],
    compression: str | None,
) -> list[Premise]:
    """Return what a check takes for granted about a row. `compression` is its sign in the list."""
    demands = [point.demand for point in forces.points]
    level = "at service level, for ASD" if code.is_allowable_strength else "factored"
    is_a_beam = any((d.moment or d.moment_y) and not d.compression for d in demands)
    braced = Premise(
        "A beam with no unbraced length and no compression is assumed to be fully braced.",
        applies=is_a_beam and given.unbraced_length is None,
    )
    if of_export:
        factored = f"The forces of every case are taken to be {level}."
        return [braced, *map(Premise, of_export), Premise(factored)]
    tension = "negative" if compression == "positive" else "positive"
    return [
        braced,
        Premise(f"The forces are {level}, and their greatest values act together."),
        Premise(
            f"Axial force is {tension} in tension, and {compression or 'negative'} in compression.",
            applies=any(demand.axial for demand in demands),
        ),
    ]
