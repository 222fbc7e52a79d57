"""What one member can carry, of each force alone."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from plasticalc.codes.base import Code
from plasticalc.codes.checks import Demand, Kind, MemberReport
from plasticalc.codes.members.list_trials import can_buckle_sideways
from plasticalc.codes.members.listed import ForcePoint, GivenLengths, ListedForces, check_listed
from plasticalc.sections.section import Section

_SMALL = 1e-3  # of its plastic strength: enough to bring in every clause for that force


class MemberResistances(NamedTuple):
    """Each is None if it needs a length, or if the code does not cover it.

    Attributes:
        needs: Why each that is None is so.
    """

    moment: float | None
    moment_y: float | None
    shear: float | None
    compression: float | None
    tension: float | None
    needs: Mapping[str, str]
    warnings: Sequence[str]


def _lacking(report: MemberReport) -> str | None:
    broken = (
        f"it fails the limit on {check.name}"
        for check in report.conditions
        if check.fails and check.kind is not Kind.CLASS
    )
    return next(iter([*(f"not checked: {gap}" for gap in report.not_checked), *broken]), None)


def resistances_of(code: Code, section: Section, lengths: GivenLengths) -> MemberResistances:
    """Return the force of each kind at which the member's worst ratio is 1."""
    x, y = section.x, section.y
    demands = {
        "moment": Demand(moment=_SMALL * x.mp),
        "moment_y": Demand(moment_y=_SMALL * y.mp),
        "shear": Demand(shear=_SMALL * x.np),
        "compression": Demand(axial=-_SMALL * x.np),
        "tension": Demand(axial=_SMALL * x.np),
    }
    found: dict[str, float | None] = dict.fromkeys(demands)
    needs: dict[str, str] = {}
    warnings: list[str] = []
    for key, demand in demands.items():
        report = check_listed(code, section, ListedForces([ForcePoint(demand)]), lengths).report
        ratios = [check.utilisation for check in report.checks if check.kind is not Kind.TOUGHNESS]
        if lengths.unbraced_length is None and can_buckle_sideways(section, demand):
            needs[key] = "give --unbraced-length, or 0 if it is fully braced"
        elif lengths.about_x is None and demand.compression:
            needs[key] = "give --length"
        elif lacking := _lacking(report):
            needs[key] = lacking
        else:
            found[key] = max(map(abs, demand)) / max(ratios)
            # A doubt about lateral restraint is already among the needs of the moment about x.
            warnings += () if demand.moment_y and needs else report.warnings
    return MemberResistances(**found, needs=needs, warnings=warnings)
