"""The restraints that would make a member pass, found by trying them."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from plasticalc.checking.cases import CheckedCases, failing_members
from plasticalc.checking.lateral.bays import SIDES, Bay
from plasticalc.checking.lateral.buckling import check_buckling
from plasticalc.checking.lateral.by_analysis import analysed_bays
from plasticalc.checking.lateral.hinge_restraint import HingeRestraints
from plasticalc.checking.lateral.setting import MemberSetting
from plasticalc.checking.run import CheckRun
from plasticalc.codes.checks import NotCoveredError
from plasticalc.frames.model.members import FlangeRestraints, Member, Restraints
from plasticalc.frames.model.structure import Structure
from plasticalc.numerics.tolerances import SAME_PLACE

_SINGLE_PLACES = (1 / 2, 2 / 5, 3 / 5, 1 / 3, 2 / 3, 1 / 4, 3 / 4, 1 / 6, 5 / 6, 1 / 10, 9 / 10)
_MOST_ADDED = 8  # to one bay
_MOST_BAYS = 40  # that are given restraints in one member
_BOTH = 0.0


class SuggestedRestraint(NamedTuple):
    """Restraints to add to a member.

    Attributes:
        sign: They hold the flange that moments of this sign compress. 0 stands for both.
        spacing: This takes the place of `at`, where only a spacing was given.
    """

    member: int
    sign: float
    at: tuple[float, ...]
    spacing: float | None = None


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


def _with_added(
    run: CheckRun, setting: MemberSetting, added: Sequence[SuggestedRestraint]
) -> MemberSetting:
    """Return the same member under the same forces, with these restraints added to its frame."""
    if not added:
        return setting
    lateral = run.lateral(restrained(setting.structure, added), setting.lateral.actions)
    return replace(setting, lateral=lateral)


def _fails(setting: MemberSetting, bay: Bay | None = None) -> bool:
    return check_buckling(setting.code, setting.lateral, setting.forces, setting.number, bay).fails


def _on_members(
    setting: MemberSetting, bay: Bay, side: float, places: Sequence[float]
) -> list[SuggestedRestraint]:
    """Return restraints along a line as those of its members, where they can take any."""
    structure, line, added = setting.structure, bay.line, []
    for placed, (low, high) in zip(line.placed, pairwise(line.stations), strict=True):
        here = [at for at in places if low < at <= high or at == low == 0]
        if here and structure.members[placed.member].unbraced_length is None:
            length = structure.length(placed.member)
            at = sorted(min(max(placed.on_member(along), 0.0), length) for along in here)
            added.append(SuggestedRestraint(placed.member, side * placed.sense + 0.0, tuple(at)))
    return added


def _trials(setting: MemberSetting, bay: Bay) -> list[list[float]]:
    """Return sets of places, the fewest first. A free end is the first place to hold."""
    lateral, line = setting.lateral, bay.line
    free = [at for at in (bay.start, bay.end) if not lateral.layout.is_held(line, bay.side, at)]
    shares = [[share] for share in _SINGLE_PLACES]
    for count in range(2, _MOST_ADDED + 1):
        shares.append([k / (count + 1) for k in range(1, count + 1)])
    trials = [[*free, *(bay.start + share * bay.length for share in row)] for row in shares]
    return [free, *trials] if free else trials


def _for_a_bay(run: CheckRun, setting: MemberSetting, bay: Bay) -> list[SuggestedRestraint]:
    """Return the fewest restraints that make a bay pass, or none if restraints would not do."""
    tolerance = SAME_PLACE * bay.length
    low, high = bay.start - tolerance, bay.end + tolerance

    def cure(side: float, places: Sequence[float]) -> list[SuggestedRestraint]:
        added = _on_members(setting, bay, side, places)
        after = _with_added(run, setting, added)
        held = (b for b in after.bays if low < b.start and b.end < high and side in (_BOTH, b.side))
        return [] if any(_fails(after, b) for b in held) else added

    trials = _trials(setting, bay)
    twin = bay._replace(side=-bay.side)
    sides = [bay.side, _BOTH]
    if twin in setting.bays and _fails(setting, twin):  # both flanges buckle together
        sides.reverse()
    for side in sides:
        if cure(side, trials[-1]):
            return next(filter(None, (cure(side, places) for places in trials)))
    return []


def _leads(setting: MemberSetting, bay: Bay) -> bool:
    """Return whether a bay is on the longest line of those that buckle with it."""
    lateral = setting.lateral
    lines = (lateral.lines.line_of(piece.member) for piece in lateral.layout.part_of(bay).pieces)
    return bay.line.length >= max(line.length for line in lines) * (1 - SAME_PLACE)


def _at_places(run: CheckRun, setting: MemberSetting) -> list[SuggestedRestraint]:
    hinged, added = HingeRestraints(setting), []
    for hinge in hinged.own:
        check = hinged.at_hinge(hinge)
        if check and check.fails:
            at = setting.placed.on_member(hinge.at)
            added.append(SuggestedRestraint(setting.number, _BOTH, (at,)))
    tried: set[Bay] = set()
    for _ in range(_MOST_BAYS):
        now = _with_added(run, setting, added)
        waiting = (bay for bay in analysed_bays(now) if bay not in tried and _leads(now, bay))
        bay = next((bay for bay in waiting if _fails(now, bay)), None)
        if bay is None:
            break
        tried.add(bay)
        added += _for_a_bay(run, now, bay)
    return added


def _paired(added: Sequence[SuggestedRestraint]) -> Iterator[SuggestedRestraint]:
    """Yield them with each pair at the same places as one, on both flanges."""
    for restraint in added:
        is_paired = all(restraint._replace(sign=side) in added for side in SIDES)
        yield restraint._replace(sign=_BOTH) if is_paired else restraint


def _at_a_spacing(
    run: CheckRun, setting: MemberSetting, spacing: float
) -> list[SuggestedRestraint]:
    if not _fails(setting):
        return []
    for count in range(2, _MOST_ADDED + 2):
        added = [SuggestedRestraint(setting.number, _BOTH, (), spacing / count)]
        if not _fails(_with_added(run, setting, added)):
            return added
    return []


def suggest_restraints(run: CheckRun, checked: CheckedCases) -> list[SuggestedRestraint]:
    """Return the restraints that would make the failing members pass, where restraints would do."""
    suggested: list[SuggestedRestraint] = []
    for failing in failing_members(run.code, checked):
        setting = _with_added(run, failing, suggested)
        with suppress(NotCoveredError):
            if setting.spacing:
                suggested += _at_a_spacing(run, setting, setting.spacing)
            else:
                suggested += dict.fromkeys(_paired(_at_places(run, setting)))
    return suggested
