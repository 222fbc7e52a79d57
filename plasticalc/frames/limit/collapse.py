"""Limit analysis: the collapse factor, its proof, and the mechanism."""

import math
from collections.abc import Iterable, Sequence, Set
from contextlib import suppress
from typing import NamedTuple

from plasticalc.errors import NeverCollapsesError, NoAnswerError
from plasticalc.frames.limit import proof
from plasticalc.frames.limit.mechanism import (
    Hinge,
    complete_mechanism,
    hinge_at,
    mechanism_kind,
    undetermined_forces,
)
from plasticalc.frames.limit.program import LimitProgram
from plasticalc.frames.limit.yield_condition import YieldCondition
from plasticalc.frames.model.loads import Action
from plasticalc.frames.model.structure import Structure
from plasticalc.frames.model.taper import FIT
from plasticalc.frames.statics.equilibrium import (
    AXIAL,
    SlackParts,
    YieldPlace,
    row_and_kind,
    statics_of,
)
from plasticalc.frames.statics.motion import HingePlaces, Motion, check_free_motions
from plasticalc.frames.statics.runs import Skeleton
from plasticalc.frames.statics.spans import ForceField, Spans
from plasticalc.numerics.highs import SolverError
from plasticalc.numerics.tolerances import AGREEMENT, AT_YIELD, NEGLIGIBLE
from plasticalc.wording import listing

_MOST_MEMBERS_FOR_MINIMUM_FORCE = 600  # the second program would double a large frame's time
_LARGE_WITH_CURVES = 12  # members; beyond this, the first program keeps the forces small itself
_SAME_FACTOR = 1 - 2 * NEGLIGIBLE


class LimitSolution(NamedTuple):
    """This is the proved answer."""

    strength: YieldCondition
    field: ForceField
    motion: Motion
    load_factor: float
    lower_bound: float
    upper_bound: float
    resting: ForceField | None  # safe under the constant loads alone
    reference: float  # the moment that the program was scaled by
    warnings: list[str]

    @property
    def spans(self) -> Spans:
        return self.field.spans

    @property
    def structure(self) -> Structure:
        return self.field.spans.statics.structure


class Collapse(NamedTuple):
    """A collapse is the proved answer with its mechanism. The largest rotation of `motion` and
    `hinges` is 1.
    """

    limit: LimitSolution
    motion: Motion
    hinges: Sequence[Hinge]
    slack: SlackParts  # the tension-only members that shorten, and the supports that lift
    kind: str
    extent: str
    ties: int  # independent mechanisms at this factor
    undetermined: Set[int]  # basic forces, by number
    skeleton: Skeleton


def _refuse_slack(strength: YieldCondition, field: ForceField, factor: float) -> None:
    """A factor of nothing means that the loads would have to push on a tension-only bar, or pull
    on a support that lifts off.
    """
    if factor > 0:
        return
    statics = strength.spans.statics
    joints = strength.joints.items()
    bars, supports = statics.one_way_parts(
        k for k, joint in joints if joint.place is YieldPlace.SLACK
    )
    needs = []
    if bars:
        names = listing(statics.structure.members[bar].name for bar in bars)
        needs.append(f"compression in a tension-only bar ({names}), which goes slack")
    if supports:
        names = listing(statics.structure.nodes[node].name for node in supports)
        needs.append(f"tension in a support that lifts off ({names}): an overturning mechanism")
    if needs:
        raise NoAnswerError(f"the structure is unstable: these loads need {', or '.join(needs)}")


def _needs_an_approach(strength: YieldCondition) -> bool:
    return int(strength.coupled.sum()) > _LARGE_WITH_CURVES


def _program(
    strength: YieldCondition, reference: float, constant_only: bool = False
) -> LimitProgram:
    if not _needs_an_approach(strength):
        return LimitProgram(strength, reference, constant_only)
    program = LimitProgram(strength, reference, constant_only, minimum_force=True)
    program.approach()
    return program


def _resting_field(strength: YieldCondition, reference: float) -> ForceField | None:
    if strength.spans.constant.is_empty:
        return None
    field = _program(strength, reference, constant_only=True).solve()
    if field is None:
        raise SolverError("the constant loads are too small beside the capacities to be resolved")
    _refuse_slack(strength, field, field.constant)
    if field.constant <= 1 + NEGLIGIBLE:
        raise NoAnswerError(
            "the constant loads alone collapse the structure, "
            f"at {field.constant:.6g} times their value"
        )
    return field.times(1 / field.constant)


def _attempt(strength: YieldCondition, reference: float, warnings: list[str]) -> LimitSolution:
    resting = _resting_field(strength, reference)
    if strength.spans.scaled.is_empty:
        raise NeverCollapsesError(
            "the structure can never collapse: the load factor multiplies no load"
        )
    program = _program(strength, reference)
    if (field := program.solve()) is None:
        raise NeverCollapsesError(
            "the structure can never collapse: the loads go into the supports directly, or by "
            "axial force in members with no limit on it (np)"
        )
    _refuse_slack(strength, field, field.factor)
    duals = program.duals()
    if sharper := program.sharpened(field, duals):
        field, duals = sharper, program.duals()
    motion = program.mechanism(duals)
    lower = proof.lower_bound(strength, field, resting)
    upper = proof.upper_bound(strength, motion)
    if not (lower > 0 and abs(upper - lower) <= AGREEMENT * lower):
        raise SolverError(f"the bounds {lower:.9g} and {upper:.9g} do not meet")
    factor = min(max(field.factor, lower), upper)
    # Where the section varies, both bounds must also allow for the fit of its strength.
    fit = FIT * proof.sensitivity(motion, factor) if strength.spans.properties.varies.any() else 0
    return LimitSolution(
        strength=strength,
        field=field,
        motion=motion,
        load_factor=factor,
        lower_bound=min(lower, upper) * (1 - fit),
        upper_bound=upper * (1 + fit),
        resting=resting,
        reference=reference,
        warnings=warnings,
    )


def reference_moments(strength: YieldCondition) -> list[float]:
    """Return moments to scale by, likeliest first. Capacities may differ by many powers of ten."""
    spans, statics = strength.spans, strength.spans.statics
    moments = [joint.high for joint in strength.joints.values()]
    for member, is_bar in zip(statics.structure.members, spans.bars.tolist(), strict=True):
        squash = member.capacity.np * statics.span
        moments.append(squash if is_bar else min(member.capacity.mp, squash))
    if not (sizes := sorted(filter(math.isfinite, moments))):
        return [1.0]
    middle = min(sizes[(len(sizes) - 1) // 2], 1e3 * sizes[0])
    choices = middle, sizes[0], math.sqrt(sizes[0] * sizes[-1]), sizes[-1], 30 * middle
    return list(dict.fromkeys(choices))


def find_limit(
    structure: Structure, actions: Iterable[Action], axial: bool = False
) -> LimitSolution:
    """Return the collapse factor with both its bounds. With `axial`, hinges follow their N-M
    curves.
    """
    spans = Spans(statics_of(structure), actions)
    warnings = check_free_motions(spans)
    strength = YieldCondition(spans, axial)
    failures = []
    for reference in reference_moments(strength):
        try:
            return _attempt(strength, reference, warnings)
        except SolverError as failure:
            failures.append(failure)
    raise SolverError(
        f"no answer is given, because it could not be proved: {failures[0]}. Look for lengths, "
        "capacities or loads that differ by many powers of ten"
    )


def _with_minimum_force(limit: LimitSolution, undetermined: set[int]) -> LimitSolution:
    """The same answer with small forces wherever collapse does not fix them."""
    strength = limit.strength
    least = limit.load_factor * _SAME_FACTOR
    open_members = {row for row, kind in map(row_and_kind, undetermined) if kind != AXIAL}
    crests = [cut for cut in strength.survey(limit.field, AT_YIELD).cuts if 0 < cut.t < 1]
    for roomy in (open_members, set()) if open_members else (open_members,):
        with suppress(SolverError):
            program = LimitProgram(strength, limit.reference, minimum_force=True)
            program.add(crests)
            field = program.solve(roomy)
            if field and (lower := proof.lower_bound(strength, field, limit.resting)) >= least:
                return limit._replace(field=field, lower_bound=min(lower, limit.lower_bound))
    return limit


def _extent(spans: Spans, undetermined: Iterable[int], ties: int) -> str:
    for row, kind in map(row_and_kind, undetermined):
        if row < spans.statics.count and (kind != AXIAL or spans.bars[row]):
            return "partial"
    return "overcomplete" if ties > 1 else "complete"


def explain(limit: LimitSolution, with_small_forces: bool = True) -> Collapse:
    """Return every hinge of the mechanism, its name, and the forces that it leaves unfixed.

    `with_small_forces` picks natural values for those forces, which takes a second program.
    """
    strength, spans, statics = limit.strength, limit.spans, limit.spans.statics
    places = HingePlaces(spans)
    motion, sites, ties = complete_mechanism(strength, places, limit.field, limit.motion)
    undetermined = undetermined_forces(spans, sites)
    is_small = statics.count <= _MOST_MEMBERS_FOR_MINIMUM_FORCE and not _needs_an_approach(strength)
    if undetermined and is_small and with_small_forces:
        limit = _with_minimum_force(limit, undetermined)
    giving_way = sorted(hinge_at(strength, places, limit.field, site) for site in sites)
    hinges = [hinge for hinge in giving_way if hinge.place is not YieldPlace.SLACK]
    joints = (site[0].joint for site in sites if site[0].joint is not None)
    slack = statics.one_way_parts(k for k in joints if strength.joints[k].place is YieldPlace.SLACK)
    size = max((abs(hinge.rotation) for hinge in hinges), default=0.0)
    size = size or max((abs(hinge.extension) for hinge in hinges), default=0.0) / statics.span
    if slack.supports and not hinges:
        size = max(abs(hinge.extension) for hinge in giving_way) / statics.span
    if not size:
        raise SolverError("the mechanism is lost in round-off; look for a member of extreme length")
    hinges = [h._replace(extension=h.extension / size, rotation=h.rotation / size) for h in hinges]
    motion = motion.times(1 / size)
    skeleton = Skeleton(statics)
    return Collapse(
        limit=limit,
        motion=motion,
        hinges=hinges,
        slack=slack,
        kind=mechanism_kind(skeleton, motion, hinges),
        extent=_extent(spans, undetermined, ties),
        ties=ties,
        undetermined=undetermined,
        skeleton=skeleton,
    )
