"""A member of a list: what its lengths mean, given or not."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

from plasticalc.codes.code import Code
from plasticalc.codes.member_check import check_member, check_section, check_stability
from plasticalc.codes.member_forces import ListedForces, Point
from plasticalc.codes.records import Bracing, Demand
from plasticalc.codes.report import MemberReport, merged
from plasticalc.codes.shared_rules import LIGHT_COMPRESSION
from plasticalc.codes.wall_constants import thin_walled
from plasticalc.sections.section import Section
from plasticalc.sections.thin_walled import Height

NO_LENGTH = "column buckling: compression is above 5% of the squash load, and no length is given"


class GivenLengths(NamedTuple):
    """None where the row is silent."""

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
    """What holds a member about its minor axis may not hold its twist, so the longer serves."""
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
        if is_bent and given.unbraced_length is None and (given.about_x or given.about_y):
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
    point: Point  # that governs


def _held(
    check: Callable[[Demand, Bracing], MemberReport],
    section: Section,
    point: Point,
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
    """With many sets of forces, each check is the worst of its kind."""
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
    worst = max(found, key=lambda own: own.report.utilisation)
    return worst._replace(report=merged([worst.report, *(own.report for own in found)]))
