"""What the pass of a listed member relies on. Each default of its row is tried the other way."""

from collections.abc import Callable, Collection, Iterator, Mapping
from types import MappingProxyType
from typing import NamedTuple

from plasticalc.codes.assumptions import Assumption, deciding_sets
from plasticalc.codes.base import Code
from plasticalc.codes.checks import Demand, MemberReport, merged
from plasticalc.codes.members.listed import (
    GivenLengths,
    ListedForces,
    ListedReport,
    bracing_of,
    check_listed,
)
from plasticalc.codes.members.member_check import check_stability
from plasticalc.codes.members.net_section import rupture_if_holed
from plasticalc.codes.members.reliance import ENDS_ONLY, LAST_STATION, NO_LENGTHS, Reliance
from plasticalc.sections.section import Section

_LONGER = 2.0  # times a length that comes from stations alone, for the trial of it


def can_buckle_sideways(section: Section, demand: Demand) -> bool:
    """Return whether a demand bends a section about an axis that lets it buckle sideways."""
    is_upright = section.x.moduli.i > section.y.moduli.i
    is_closed = section.form and section.form.shape in ("tube", "circle")
    is_square = section.form and section.form.shape == "box" and section.form.b == section.form.d
    return bool(demand.moment if is_upright else demand.moment_y) and not (is_closed or is_square)


def _longest(given: GivenLengths, section: Section, demand: Demand) -> float:
    bracing = bracing_of(given, section, demand)
    return max(bracing.length_x, bracing.length_y, bracing.unbraced_length, given.length or 0.0)


# Each of these returns what a row might have said instead, where its forces use the default.


def _past_the_last_station(given: GivenLengths, section: Section, demand: Demand) -> GivenLengths:
    """The table may have been cut short, or hold only one piece of a longer member."""
    if given.is_last_station and given.length:
        return given._replace(length=_LONGER * given.length)
    return given


def _held_only_at_its_ends(given: GivenLengths, section: Section, demand: Demand) -> GivenLengths:
    is_a_beam = (demand.moment or demand.moment_y) and not demand.compression
    if given.unbraced_length is None and is_a_beam:
        return given._replace(unbraced_length=_longest(given, section, demand) or None)
    return given


def _at_its_longest(given: GivenLengths, section: Section, demand: Demand) -> GivenLengths:
    if not demand.compression:
        return given
    longest = _longest(given, section, demand)
    lengthened = given._replace(
        length_y=longest if given.length_y is None else given.length_y,
        unbraced_length=longest if given.unbraced_length is None else given.unbraced_length,
    )
    is_same = bracing_of(lengthened, section, demand) == bracing_of(given, section, demand)
    return given if is_same else lengthened


def _loaded_on_top(given: GivenLengths, section: Section, demand: Demand) -> GivenLengths:
    if given.load_height is None and demand.moment:
        is_free = bracing_of(given, section, demand).unbraced_length
        return given._replace(load_height="top") if is_free else given
    return given


def _with_uniform_moments(given: GivenLengths, section: Section, demand: Demand) -> GivenLengths:
    if not (demand.compression and demand.moment and given.cm and given.cm < 1):
        return given
    bracing = bracing_of(given, section, demand)
    is_one_diagram = bracing.unbraced_length == bracing.length_x
    return given._replace(
        cm_y=given.cm_y or (1.0 if demand.moment_y else None),
        cm_lt=given.cm_lt or (None if is_one_diagram else 1.0),
    )


def _amplified(given: GivenLengths, section: Section, demand: Demand) -> GivenLengths:
    is_bent = demand.moment or demand.moment_y
    return given._replace(cm=1.0) if demand.compression and is_bent and given.cm is None else given


def _as_given(given: GivenLengths, section: Section, demand: Demand) -> GivenLengths:
    return given


class OtherReading(NamedTuple):
    """A row as it would be with another sign, or in other units."""

    forces: ListedForces
    lengths: GivenLengths


class Doubts(NamedTuple):
    """What the reader of a row could not be sure of.

    Attributes:
        readings: The row without each set of assumptions about how to read it.
        may_be_unfactored: Whether it is from an export that has no combination for strength.
        may_peak_within: Whether it has only end forces, between which its moment may be greater.
    """

    readings: Mapping[frozenset[Assumption], OtherReading] = MappingProxyType({})
    may_be_unfactored: bool = False
    may_peak_within: bool = False


NO_DOUBTS = Doubts()


class _Default(NamedTuple):
    kind: Assumption
    instead: Callable[[GivenLengths, Section, Demand], GivenLengths]
    wording: str = ""


# In this order, each is tried on the lengths that those before it leave.
_DEFAULTS = (
    _Default(Assumption.SIGN, _as_given),
    _Default(Assumption.UNITS, _as_given),
    _Default(Assumption.LENGTH, _past_the_last_station, LAST_STATION),
    _Default(Assumption.RESTRAINT, _held_only_at_its_ends),
    _Default(Assumption.LENGTH, _at_its_longest),
    _Default(Assumption.LOAD_HEIGHT, _loaded_on_top),
    _Default(Assumption.MOMENT_SHAPE, _with_uniform_moments),
    _Default(Assumption.SECOND_ORDER, _amplified),
)


class ListTrials:
    """One row, tried without the assumptions that its check makes."""

    def __init__(
        self,
        code: Code,
        name: str,
        forces: ListedForces,
        given: GivenLengths,
        to_test: Collection[Assumption],
        doubts: Doubts = NO_DOUBTS,
    ) -> None:
        self._code, self._name, self._forces = code, name, forces
        self._given, self._to_test, self._doubts = given, to_test, doubts
        self._defaults = [
            default
            for default in _DEFAULTS
            if default.kind in to_test
            and (default.kind is not Assumption.SECOND_ORDER or code.amplifies_moments)
            and (default.instead is not _as_given or frozenset([default.kind]) in doubts.readings)
        ]

    def _without(self, section: Section, defaults: Collection[_Default]) -> MemberReport:
        """Return the checks that change without these defaults."""
        reports, forces, lengths = [], self._forces, self._given
        misread = frozenset(default.kind for default in defaults if default.instead is _as_given)
        if misread in self._doubts.readings:
            forces, lengths = self._doubts.readings[misread]
            reports.append(check_listed(self._code, section, forces, lengths).report)
        for demand, *_ in forces.wholes or forces.points:
            given = lengths
            for default in self._defaults:
                if default in defaults:
                    given = default.instead(given, section, demand)
            if given != lengths:
                bracing = bracing_of(given, section, demand)
                reports.append(check_stability(self._code, section, demand, bracing))
        return reports[0] if len(reports) == 1 else merged(reports)

    def _of_buckling(self, section: Section, found: ListedReport) -> Iterator[Reliance]:
        tried: dict[frozenset[_Default], MemberReport] = {}

        def fails(defaults: frozenset[_Default]) -> bool:
            report = tried[defaults] = tried.get(defaults) or self._without(section, defaults)
            return report.fails or not set(report.not_checked) <= set(found.report.not_checked)

        for some in deciding_sets(self._defaults, fails):
            check = tried[some].worst if tried[some].fails else None
            named = [default for default in self._defaults if default in some]
            for kind, _, wording in named:
                others = [other.kind for other in named if other.kind is not kind]
                yield Reliance(kind, [self._name], check, wording=wording, together=others)

    def _of_no_lengths(self, section: Section) -> Iterator[Reliance]:
        """With no length there is nothing to try, and some length would make it fail."""
        given, demands = self._given, [point.demand for point in self._forces.points]
        has_none = given.unbraced_length is None and given.about_y is None
        if has_none and any(can_buckle_sideways(section, demand) for demand in demands):
            yield Reliance(Assumption.RESTRAINT, [self._name], wording=NO_LENGTHS)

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
            every += self._of_net_section(section)
            if self._doubts.may_peak_within:
                every.append(Reliance(Assumption.MOMENT_SHAPE, [self._name], wording=ENDS_ONLY))
        if self._doubts.may_be_unfactored:
            every.append(Reliance(Assumption.UNFACTORED, [self._name]))
        return [reliance for reliance in every if reliance.kind in self._to_test]
