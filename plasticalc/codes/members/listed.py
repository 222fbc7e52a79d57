"""A member of a list: its forces and lengths, its check, and what a pass relies on."""

import math
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from functools import partial
from itertools import chain, product
from typing import NamedTuple

from plasticalc.codes.assumptions import Assumption, Premise
from plasticalc.codes.base import Code
from plasticalc.codes.checks import Bracing, Check, Demand, MemberReport, merged
from plasticalc.codes.members.member_check import (
    check_member,
    check_section,
    check_stability,
    rupture_if_holed,
)
from plasticalc.codes.members.reliance import LAST_STATION, NO_LENGTHS, Reliance, together_warning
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
_LONGER = 2.0  # times a length that comes from stations alone, for the trial of it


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


def _can_buckle_sideways(section: Section, demand: Demand) -> bool:
    is_upright = section.x.moduli.i > section.y.moduli.i
    is_closed = section.form and section.form.shape in ("tube", "circle")
    is_square = section.form and section.form.shape == "box" and section.form.b == section.form.d
    return bool(demand.moment if is_upright else demand.moment_y) and not (is_closed or is_square)


def _alternatives(
    code: Code, section: Section, demand: Demand, given: GivenLengths
) -> Iterator[tuple[Assumption, GivenLengths]]:
    """Yield what the row might have said instead, for each default that these forces use."""
    bracing = bracing_of(given, section, demand)
    longest = max(bracing.length_x, bracing.length_y, bracing.unbraced_length, given.length or 0.0)
    is_bent = demand.moment or demand.moment_y
    if given.unbraced_length is None and is_bent and longest and not demand.compression:
        yield Assumption.RESTRAINT, given._replace(unbraced_length=longest)
    if given.load_height is None and demand.moment and bracing.unbraced_length:
        yield Assumption.LOAD_HEIGHT, given._replace(load_height="top")
    if not demand.compression:
        return
    lengthened = given._replace(
        length_y=longest if given.length_y is None else given.length_y,
        unbraced_length=longest if given.unbraced_length is None else given.unbraced_length,
    )
    if lengthened != given and bracing_of(lengthened, section, demand) != bracing:
        yield Assumption.LENGTH, lengthened
    if given.cm and given.cm < 1 and demand.moment:
        is_one_diagram = bracing.unbraced_length == bracing.length_x
        uniform = given._replace(
            cm_y=given.cm_y or (1.0 if demand.moment_y else None),
            cm_lt=given.cm_lt or (None if is_one_diagram else 1.0),
        )
        if uniform != given:
            yield Assumption.MOMENT_SHAPE, uniform
    if code.amplifies_moments and is_bent and given.cm is None:
        yield Assumption.SECOND_ORDER, given._replace(cm=1.0)


class ListTrials:
    """This tries one row without each assumption that its check makes."""

    def __init__(
        self,
        code: Code,
        name: str,
        forces: ListedForces,
        given: GivenLengths,
        to_test: Collection[Assumption],
        may_be_unfactored: bool = False,
    ) -> None:
        self._code, self._name, self._forces = code, name, forces
        self._given, self._to_test, self._may_be_unfactored = given, to_test, may_be_unfactored

    def _of_buckling(self, section: Section, found: ListedReport) -> Iterator[Reliance]:
        reports: dict[Assumption, list[MemberReport]] = {}
        for demand, *_ in self._forces.wholes or self._forces.points:
            for kind, given in _alternatives(self._code, section, demand, self._given):
                if kind in self._to_test:
                    bracing = bracing_of(given, section, demand)
                    report = check_stability(self._code, section, demand, bracing)
                    reports.setdefault(kind, []).append(report)
        for kind, tried in reports.items():
            report = merged(tried) if tried[1:] else tried[0]
            if report.fails:
                yield Reliance(kind, [self._name], report.worst)
            elif not set(report.not_checked) <= set(found.report.not_checked):
                yield Reliance(kind, [self._name])

    def _of_no_lengths(self, section: Section) -> Iterator[Reliance]:
        """With no length there is nothing to try, and some length would make it fail."""
        given, demands = self._given, [point.demand for point in self._forces.points]
        has_none = given.unbraced_length is None and given.about_y is None
        if has_none and any(_can_buckle_sideways(section, demand) for demand in demands):
            yield Reliance(Assumption.RESTRAINT, [self._name], wording=NO_LENGTHS)

    def _fails_with(self, section: Section, given: GivenLengths) -> Check | None:
        """Return the worst check of buckling with other lengths, if it fails."""
        demands = (point.demand for point in self._forces.wholes or self._forces.points)
        report = merged(
            check_stability(self._code, section, demand, bracing_of(given, section, demand))
            for demand in demands
        )
        return report.worst if report.fails else None

    def _of_last_station(self, section: Section) -> Iterator[Reliance]:
        """The table may have been cut short, or hold only one piece of a longer member."""
        given = self._given
        if given.is_last_station and given.length:
            longer = given._replace(length=_LONGER * given.length)
            if check := self._fails_with(section, longer):
                yield Reliance(Assumption.LENGTH, [self._name], check, wording=LAST_STATION)

    def warnings(self, section: Section, relied: Sequence[Reliance]) -> Iterator[str]:
        """Yield a warning if a beam that relies on neither its restraint nor the height of its
        load would fail without both.
        """
        given, both = self._given, {Assumption.RESTRAINT, Assumption.LOAD_HEIGHT}
        is_silent = given.unbraced_length is None and given.load_height is None
        is_named = any(reliance.kind in both for reliance in relied)
        longest = max(given.about_x or 0.0, given.about_y or 0.0)
        if is_silent and longest and both <= set(self._to_test) and not is_named:
            bare = given._replace(unbraced_length=longest, load_height="top")
            is_a_beam = not any(point.demand.compression for point in self._forces.points)
            if is_a_beam and (check := self._fails_with(section, bare)):
                yield together_warning(self._name, check)

    def _of_net_section(self, section: Section) -> Iterator[Reliance]:
        tension = max(point.demand.axial for point in self._forces.points)
        if check := rupture_if_holed(self._code, section, tension):
            yield Reliance(Assumption.NET_SECTION, [self._name], check)

    def reliances(self, section: Section, found: ListedReport) -> list[Reliance]:
        """Return what a section's check relies on. One that fails relies only on its loads."""
        every: list[Reliance] = []
        if self._to_test and not found.report.fails:
            every += self._of_no_lengths(section)
            every += self._of_buckling(section, found)
            every += self._of_last_station(section)
            every += self._of_net_section(section)
        if self._may_be_unfactored:
            every.append(Reliance(Assumption.UNFACTORED, [self._name]))
        return [reliance for reliance in every if reliance.kind in self._to_test]
