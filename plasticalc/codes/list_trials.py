"""What the pass of a listed member relies on: each default is tried the other way."""

from collections.abc import Collection, Iterator

from plasticalc.codes.assumptions import Assumption
from plasticalc.codes.code import Code
from plasticalc.codes.listed_member import GivenLengths, ListedReport, bracing_of
from plasticalc.codes.member_check import check_stability
from plasticalc.codes.member_forces import ListedForces
from plasticalc.codes.records import Demand
from plasticalc.codes.reliance import Reliance
from plasticalc.codes.report import MemberReport, merged
from plasticalc.codes.rupture import rupture_if_holed
from plasticalc.sections.section import Section

_NO_LENGTHS = "each beam that has no length"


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
    """The trials of one row, in one section."""

    def __init__(
        self,
        code: Code,
        name: str,
        forces: ListedForces,
        given: GivenLengths,
        doubted: Collection[Assumption],
    ) -> None:
        self._code, self._name, self._forces = code, name, forces
        self._given, self._doubted = given, doubted

    def _of_buckling(self, section: Section, found: ListedReport) -> Iterator[Reliance]:
        reports: dict[Assumption, list[MemberReport]] = {}
        for demand, *_ in self._forces.wholes or self._forces.points:
            for kind, given in _alternatives(self._code, section, demand, self._given):
                if kind in self._doubted:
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
            yield Reliance(Assumption.RESTRAINT, [self._name], subject=_NO_LENGTHS)

    def _of_net_section(self, section: Section) -> Iterator[Reliance]:
        tension = max(point.demand.axial for point in self._forces.points)
        if check := rupture_if_holed(self._code, section, tension):
            yield Reliance(Assumption.NET_SECTION, [self._name], check)

    def reliances(self, section: Section, found: ListedReport) -> list[Reliance]:
        """Return those of a section whose check is `found`. One that fails relies on nothing."""
        if not self._doubted or found.report.fails:
            return []
        every = (
            *self._of_no_lengths(section),
            *self._of_buckling(section, found),
            *self._of_net_section(section),
        )
        return [reliance for reliance in every if reliance.kind in self._doubted]
