"""The restraints that would make a member pass, found by trying them."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from plasticalc.codes.checks import NotCoveredError
from plasticalc.codes.structure.bay_checks import BayChecks
from plasticalc.codes.structure.bays import SIDES, Bay
from plasticalc.codes.structure.out_of_plane import LateralAnalysis
from plasticalc.frames.model.members import FlangeRestraints, Member, Restraints
from plasticalc.frames.model.structure import Structure
from plasticalc.numerics.tolerances import STILL

_SINGLE_PLACES = (1 / 2, 2 / 5, 3 / 5, 1 / 3, 2 / 3, 1 / 4, 3 / 4, 1 / 6, 5 / 6, 1 / 10, 9 / 10)
_MOST_ADDED = 8  # to one bay
_MOST_BAYS = 40  # that are given restraints in one member
_BOTH = 0.0


class SuggestedRestraint(NamedTuple):
    """These restraints hold the flange that moments of `sign` compress. 0 stands for both."""

    member: int
    sign: float
    at: tuple[float, ...]
    spacing: float | None = None  # in place of `at`, where only a spacing was given


def _with_restraint(member: Member, restraint: SuggestedRestraint) -> Member:
    if restraint.spacing:
        return member._replace(unbraced_length=restraint.spacing, cb=1.0)
    top, bottom = member.restraints or Restraints()
    added = FlangeRestraints(restraint.at)
    top = top.plus(added) if restraint.sign >= 0 else top
    bottom = bottom.plus(added) if restraint.sign <= 0 else bottom
    return member._replace(restraints=Restraints(top, bottom), cb=1.0)


def restrained(structure: Structure, added: Iterable[SuggestedRestraint]) -> Structure:
    """Return a structure with these restraints added."""
    members = list(structure.members)
    for restraint in added:
        members[restraint.member] = _with_restraint(members[restraint.member], restraint)
    return structure._replace(members=tuple(members))


def _with_added(checks: BayChecks, added: Iterable[SuggestedRestraint]) -> BayChecks:
    setting = checks.setting
    lateral = LateralAnalysis(restrained(setting.structure, added), setting.lateral.actions)
    return checks.changed(setting._replace(lateral=lateral))


def _fails(checks: BayChecks, bay: Bay) -> bool:
    return any(report.fails for report in checks.bay_reports(bay))


def _on_members(
    checks: BayChecks, bay: Bay, side: float, places: Sequence[float]
) -> list[SuggestedRestraint]:
    """Return restraints along a line as those of its members, where they can take any."""
    structure, line, added = checks.setting.structure, bay.line, []
    for placed, (low, high) in zip(line.members, pairwise(line.stations), strict=True):
        here = [at for at in places if low < at <= high or at == low == 0]
        if here and structure.members[placed.member].unbraced_length is None:
            length = structure.length(placed.member)
            at = sorted(min(max(placed.on_member(along), 0.0), length) for along in here)
            added.append(SuggestedRestraint(placed.member, side * placed.sense + 0.0, tuple(at)))
    return added


def _trials(checks: BayChecks, bay: Bay) -> list[list[float]]:
    """Return sets of places, the fewest first. A free end is the first place to hold."""
    lateral, line = checks.setting.lateral, bay.line
    free = [at for at in (bay.start, bay.end) if not lateral.layout.is_held(line, bay.side, at)]
    shares = [[share] for share in _SINGLE_PLACES]
    for count in range(2, _MOST_ADDED + 1):
        shares.append([k / (count + 1) for k in range(1, count + 1)])
    trials = [[*free, *(bay.start + share * bay.length for share in row)] for row in shares]
    return [free, *trials] if free else trials


def _for_a_bay(checks: BayChecks, bay: Bay) -> list[SuggestedRestraint]:
    """Return nothing if restraints alone would not do."""

    def cure(side: float, places: Sequence[float]) -> list[SuggestedRestraint]:
        added = _on_members(checks, bay, side, places)
        after, hair = _with_added(checks, added), STILL * bay.length
        within = (b for b in after.bays() if b.start > bay.start - hair and b.end < bay.end + hair)
        held = (b for b in within if side in (_BOTH, b.side))
        return [] if any(_fails(after, b) for b in held) else added

    trials = _trials(checks, bay)
    twin = bay._replace(side=-bay.side)
    is_strut = twin in checks.bays() and _fails(checks, twin)  # both flanges buckle together
    for side in (_BOTH, bay.side) if is_strut else (bay.side, _BOTH):
        if cure(side, trials[-1]):
            return next(filter(None, (cure(side, places) for places in trials)))
    return []


def _leads(checks: BayChecks, bay: Bay) -> bool:
    """Return whether a bay is on the longest line of those that buckle with it."""
    lateral = checks.setting.lateral
    lines = (lateral.lines.line_of(piece.member) for piece in lateral.layout.part_of(bay).pieces)
    return bay.line.length >= max(line.length for line in lines) * (1 - STILL)


def _at_places(checks: BayChecks) -> list[SuggestedRestraint]:
    setting, added = checks.setting, []
    for hinge in checks.restraints.hinges:
        check = checks.restraints.at_hinge(hinge) if hinge.member == setting.number else None
        if check and check.fails:
            added.append(
                SuggestedRestraint(setting.number, _BOTH, (setting.placed.on_member(hinge.at),))
            )
    tried: set[Bay] = set()
    for _ in range(_MOST_BAYS):
        now = _with_added(checks, added) if added else checks
        waiting = (bay for bay in now.analysed_bays() if bay not in tried and _leads(now, bay))
        if (bay := next((bay for bay in waiting if _fails(now, bay)), None)) is None:
            break
        tried.add(bay)
        added += _for_a_bay(now, bay)
    return added


def _paired(added: Sequence[SuggestedRestraint]) -> Iterator[SuggestedRestraint]:
    """Yield them with each pair at the same places as one, on both flanges."""
    for restraint in added:
        is_paired = all(restraint._replace(sign=side) in added for side in SIDES)
        yield restraint._replace(sign=_BOTH) if is_paired else restraint


def _at_a_spacing(checks: BayChecks, spacing: float) -> list[SuggestedRestraint]:
    def passes(trial: BayChecks) -> bool:
        return not any(report.fails for report in trial.reports())

    for count in () if passes(checks) else range(2, _MOST_ADDED + 2):
        added = [SuggestedRestraint(checks.setting.number, _BOTH, (), spacing / count)]
        if passes(_with_added(checks, added)):
            return added
    return []


def suggest_restraints(
    checks: BayChecks, earlier: Sequence[SuggestedRestraint]
) -> list[SuggestedRestraint]:
    """Return what each bay that fails needs beyond the `earlier` restraints, if restraints would
    do.
    """
    checks = _with_added(checks, earlier) if earlier else checks
    try:
        if checks.spacing:
            return _at_a_spacing(checks, checks.spacing)
        return list(dict.fromkeys(_paired(_at_places(checks))))
    except NotCoveredError:
        return []
