"""The whole collapse mechanism, and the name that a textbook would give it."""

import math
from collections.abc import Hashable, Sequence
from itertools import chain
from typing import NamedTuple

import numpy as np

from plasticalc.frames.limit.yield_condition import YieldCondition
from plasticalc.frames.model.structure import Structure
from plasticalc.frames.model.topology import Chain
from plasticalc.frames.statics.equilibrium import RZ, Y, YieldPlace, end_moment
from plasticalc.frames.statics.motion import Flow, HingePlaces, Motion
from plasticalc.frames.statics.runs import Skeleton
from plasticalc.frames.statics.spans import ForceField, Spans
from plasticalc.numerics import cubics
from plasticalc.numerics.arrays import Floats
from plasticalc.numerics.echelon import Echelon, SparseRow
from plasticalc.numerics.highs import LinearProgram
from plasticalc.numerics.tolerances import (
    AGREEMENT,
    AT_YIELD,
    NEGLIGIBLE,
    NO_MOVEMENT,
    ROUND_OFF,
    SAME_PLACE,
)

_MOST_BALANCED = 200
# A flow below this share of both the greatest work and the greatest movement is round-off.
_SLIGHT = 10 * NEGLIGIBLE
_NO_WORK = 10 * ROUND_OFF  # and so is one that does less work than this, however far it moves
# The flows of one physical hinge, or of one member yielding axially.
Site = list[Flow]
_STRETCH_MARGIN = 1.001
# Hinges are named as axial yield where axial force does more than this share of their work.
_AXIAL_IN_A_BAR, _AXIAL_IN_A_RIGID_TRUSS = 0.5, 0.8


class Hinge(NamedTuple):
    """This is a place that yields. With no rotation, it is a member stretching or squashing."""

    member: int
    at: float
    axial: float
    moment: float
    extension: float
    rotation: float
    place: YieldPlace = YieldPlace.SECTION


def _is_squashed(strength: YieldCondition, field: ForceField, segment: int, t: float) -> bool:
    """Return whether axial force has taken all of an N-M curve there."""
    spans = strength.spans
    if not strength.coupled[spans.member[segment]]:
        return False
    squash = cubics.value(spans.properties.np[segment], t)
    return bool(abs(field.at(segment, t).n) >= AT_YIELD * squash)


def _grouped(
    strength: YieldCondition, places: HingePlaces, field: ForceField, flows: Sequence[Flow]
) -> dict[Hashable, Site]:
    sites: dict[Hashable, Site] = {}
    for flow in flows:
        key: Hashable
        if flow.joint is not None:
            key = flow.joint
        elif not flow.rotation or _is_squashed(strength, field, flow.segment, flow.t):
            is_pulled = field.at(flow.segment, flow.t).n > 0
            key = int(strength.spans.member[flow.segment]), "axial", is_pulled
        else:
            key = places.key(field, flow.segment, flow.t, 1 - AT_YIELD)
        sites.setdefault(key, []).append(flow)
    return sites


def _deformation(spans: Spans, site: Site) -> SparseRow:
    """Return the site's basic deformations, without dimensions."""
    row: SparseRow = {}
    for flow in site:
        scaled = flow._replace(extension=flow.extension / spans.statics.span)
        for column, amount in scaled.shares(spans):
            row[column] = row.get(column, 0.0) + amount
    return row


def _unit(spans: Spans, site: Site) -> Site:
    size = sum(abs(f.rotation) + abs(f.extension) / spans.statics.span for f in site)
    return [flow.times(1 / size) for flow in site]


def motions_at(spans: Spans, sites: Sequence[Site], idle: Sequence[int] = ()) -> list[SparseRow]:
    """Return a basis of the motions that deform only at `sites`, whose columns follow
    the freedoms.
    """
    statics = spans.statics
    first = statics.held.size
    rows = dict(statics.compatibility)
    for column, site in enumerate(sites, first):
        for basic, amount in _deformation(spans, site).items():
            if basic in rows:
                rows[basic] = rows[basic] | {column: -amount}
    columns = {*statics.solved.tolist(), *range(first, first + len(sites))}
    return list(Echelon(rows.values(), columns - {first + k for k in idle}).basis().values())


def _widest(basis: Sequence[SparseRow], first: int, count: int) -> tuple[Floats, Floats]:
    """Return weights that turn as many sites as can turn, each the right way; and which
    sites do.
    """
    rows: list[SparseRow] = [{len(basis) + site: -1.0} for site in range(count)]
    for index, vector in enumerate(basis):
        for column, amount in vector.items():
            if column >= first:
                rows[column - first][index] = amount
    endless = np.full(len(basis), np.inf)
    program = LinearProgram(
        np.r_[np.zeros(len(basis)), -np.ones(count)],
        np.r_[-endless, np.zeros(count)],
        np.r_[endless, np.ones(count)],
        primal_feasibility_tolerance=NEGLIGIBLE,
        dual_feasibility_tolerance=AGREEMENT,
    )
    program.add_rows([0.0] * count, [np.inf] * count, rows)
    program.solve()
    values = program.values
    return values[: len(basis)], values[len(basis) :]


def _whole(
    spans: Spans, found: list[Site], others: list[Site]
) -> tuple[Motion, list[Site], int] | None:
    """Return the blend of all mechanisms that tie with the one found, and how many are
    independent.
    """
    sites = [_unit(spans, site) for site in found + others]
    first = spans.statics.held.size
    basis = motions_at(spans, sites)
    if len(basis) < 2:
        return None
    weights, turning = _widest(basis, first, len(sites))
    idle = np.flatnonzero(turning < 0.5).tolist()
    if min(idle, default=len(sites)) < len(found) or len(idle) == len(others):
        return None
    if idle:
        basis = motions_at(spans, sites, idle)
        weights = _widest(basis, first, len(sites))[0]
    if len(basis) <= _MOST_BALANCED:
        # The blend nearest to equal rotations is unique, so a symmetric frame's is symmetric.
        turns = np.array([[v.get(first + k, 0.0) for v in basis] for k in range(len(sites))])
        balanced = np.linalg.lstsq(turns, (turning > 0.5).astype(float), rcond=None)[0]
        if (turns @ balanced)[turning > 0.5].min() > NO_MOVEMENT:
            weights = balanced
    total: SparseRow = {}
    for weight, vector in zip(weights.tolist(), basis, strict=True):
        for column, amount in vector.items():
            total[column] = total.get(column, 0.0) + weight * amount
    moving = [
        [flow.times(total.get(first + k, 0.0)) for flow in site]
        for k, site in enumerate(sites)
        if turning[k] > 0.5
    ]
    displacements = spans.statics.to_global(spans.statics.displacements_of(total))
    return Motion(spans, displacements, [f for site in moving for f in site]), moving, len(basis)


def _real_flows(strength: YieldCondition, motion: Motion) -> list[Flow]:
    """Return the flows without the solver's round-off, which does little work and moves little."""
    spans, flows = strength.spans, motion.flows
    work = list(map(strength.dissipation, flows))
    lengths = [spans.statics.lengths[spans.member[flow.segment]] for flow in flows]
    moves = [abs(f.extension) + abs(f.rotation) * L for f, L in zip(flows, lengths, strict=True)]
    most_work, farthest = max(work), max(moves)

    def is_real(flow: Flow, done: float, move: float) -> bool:
        if move <= _SLIGHT * farthest:
            return done > _SLIGHT * most_work
        return done > _NO_WORK * most_work or flow.joint is not None  # a slack bar does no work

    return [f for f, done, move in zip(flows, work, moves, strict=True) if is_real(f, done, move)]


def complete_mechanism(
    strength: YieldCondition, places: HingePlaces, field: ForceField, motion: Motion
) -> tuple[Motion, list[Site], int]:
    """Return the mechanism with every tie blended in, its sites, and the number of independent
    ties.
    """
    spans = strength.spans
    found = _grouped(strength, places, field, _real_flows(strength, motion))
    others = [
        [max(site, key=lambda flow: 0 < flow.t < 1)]
        for key, site in _grouped(strength, places, field, strength.at_yield(field)).items()
        if key not in found
    ]
    whole = _whole(spans, list(found.values()), others) if others else None
    return whole or (motion, list(found.values()), 1)


def _joint_hinge(strength: YieldCondition, field: ForceField, flow: Flow) -> Hinge:
    assert flow.joint is not None
    joint = strength.joints[flow.joint]
    return Hinge(
        member=joint.member,
        at=strength.spans.position(flow.segment, flow.t),
        axial=field.at(flow.segment, flow.t).n,
        moment=float(field.basic.flat[flow.joint]) if flow.rotation else 0.0,
        extension=flow.extension,
        rotation=flow.rotation,
        place=joint.place,
    )


def hinge_at(strength: YieldCondition, places: HingePlaces, field: ForceField, site: Site) -> Hinge:
    """Return the one hinge that a site's flows make."""
    spans = strength.spans
    main = max(site, key=lambda flow: abs(flow.rotation))
    if main.joint is not None:
        return _joint_hinge(strength, field, main)
    extension = sum(flow.extension for flow in site)
    segment, t = main.segment, main.t
    if main.rotation and not strength.coupled[spans.member[segment]]:
        (segment, t), _ = places.owner(segment, t)
    member = int(spans.member[segment])
    at = spans.position(segment, t)
    forces = field.at(segment, t)
    if not main.rotation or _is_squashed(strength, field, segment, t):
        is_uniform = spans.statics.structure.members[member].is_uniform
        if is_uniform and not spans.has_axial_load[spans.segments(member)].any():
            at = spans.statics.lengths[member] / 2
        return Hinge(member, at, axial=forces.n, moment=0.0, extension=extension, rotation=0.0)
    near = [flow for flow in site if spans.member[flow.segment] == member]
    positions = [spans.position(flow.segment, flow.t) for flow in near]
    if len(set(positions)) > 1:
        # Rows on both sides of a peak act as one hinge at their centre of rotation.
        at = float(np.average(positions, weights=[abs(flow.rotation) for flow in near]))
    rotation = math.copysign(sum(abs(flow.rotation) for flow in site), forces.m)
    return Hinge(
        member, at, axial=forces.n, moment=forces.m, extension=extension, rotation=rotation
    )


def undetermined_forces(spans: Spans, sites: Sequence[Site]) -> set[int]:
    """Return the basic forces that a self-stress can change without disturbing any site."""
    statics = spans.statics
    if not statics.indeterminacy:
        return set()
    pinned = [_deformation(spans, site) for site in sites]
    for flow in chain.from_iterable(sites):
        if flow.rotation and 0 < flow.t < 1:  # a crest fixes the shear, and so both end moments
            pinned += [{end_moment(int(spans.member[flow.segment]), end): 1.0} for end in (0, 1)]
    return Echelon([*statics.equilibrium.values(), *pinned], statics.compatibility).undetermined()


def _storey_sways(skeleton: Skeleton, turns: Sequence[float]) -> bool:
    """Return whether, at some height, every column turns the same way."""
    heights = skeleton.statics.xy[:, Y]
    columns = [
        (*sorted(heights[list(run.ends)]), turn)
        for run, turn in zip(skeleton.runs, turns, strict=True)
        if skeleton.is_upright(run)
    ]
    low, high, turn = np.array(columns).reshape(-1, 3).T
    for level in np.unique((low + high)[turn != 0] / 2):
        signs = np.sign(turn[(low < level) & (level < high)])
        if abs(signs.sum()) == len(signs):
            return True
    return False


def _chord_turn(run: Chain, moves: Sequence[Sequence[float]], still: float) -> float:
    (x0, y0), (x1, y1) = (moves[node] for node in run.ends)
    cos, sin = run.direction
    drift = (y1 - y0) * cos - (x1 - x0) * sin
    return drift / run.length if abs(drift) > still else 0.0


def _roof_folds(skeleton: Skeleton, turns: Sequence[float], least: float) -> bool:
    return any(
        np.ptp([turns[k] for k in skeleton.runs_at[ridge]]) > least for ridge in skeleton.ridges
    )


def _is_within_a_span(skeleton: Skeleton, hinge: Hinge) -> bool:
    """A hinge at the toe or the underside of a haunch counts as being at the joint."""
    structure = skeleton.statics.structure
    member = structure.members[hinge.member]
    length = structure.length(hinge.member)
    reach = SAME_PLACE * length
    if any(abs(hinge.at - h.end * length) <= h.length + reach for h in member.haunches):
        return False
    if member.under_haunches and hinge.at >= structure.haunch_underside(hinge.member) - reach:
        return False
    return structure.node_at(hinge.member, hinge.at) not in skeleton.runs_at


def _axial_share(hinges: Sequence[Hinge]) -> float:
    """Return the share of the hinges' work that axial force does."""
    axial = sum(abs(hinge.axial * hinge.extension) for hinge in hinges)
    bending = sum(abs(hinge.moment * hinge.rotation) for hinge in hinges)
    return axial / (axial + bending) if axial else 0.0


def _yields_axially(structure: Structure, hinge: Hinge) -> bool:
    """Its own weight puts a hinge in a truss member, just before the member would squash."""
    is_pin_ended = all(structure.members[hinge.member].released)
    return not hinge.rotation or (is_pin_ended and _axial_share([hinge]) > _AXIAL_IN_A_BAR)


def mechanism_kind(skeleton: Skeleton, motion: Motion, hinges: Sequence[Hinge]) -> str:
    """Return one of beam, sway, gable, joint, axial, overturning and combined."""
    if not hinges:
        return "overturning"
    if all(_yields_axially(skeleton.statics.structure, hinge) for hinge in hinges):
        return "axial"
    if not all(hinge.rotation for hinge in hinges):
        return "combined"
    # Under axial force a hinge also stretches, which must not count as the frame's movement.
    stretch = _STRETCH_MARGIN * sum(abs(hinge.extension) for hinge in hinges)
    least_turn = NO_MOVEMENT * max(abs(hinge.rotation) for hinge in hinges)
    still = least_turn * skeleton.statics.span + stretch
    moves = motion.displacements[:, :RZ].tolist()
    shifts = [math.hypot(*move) for move in moves]
    shifts += [abs(motion.local(hinge.member, hinge.at).across) for hinge in hinges]
    if max(shifts) <= still:
        return "joint"
    runs = skeleton.runs
    turns = [_chord_turn(run, moves, still) for run in runs]
    turning = [run for run, amount in zip(runs, turns, strict=True) if amount]
    if not any(skeleton.is_upright(run) for run in turning):
        return "axial" if _axial_share(hinges) > _AXIAL_IN_A_RIGID_TRUSS else "beam"
    inner = [hinge for hinge in hinges if _is_within_a_span(skeleton, hinge)]
    if any(map(skeleton.is_rafter, turning)) and _roof_folds(skeleton, turns, least_turn):
        rafters = {member for run in runs if skeleton.is_rafter(run) for member in run.members}
        is_pure = all(hinge.member in rafters for hinge in inner)
        return "gable" if is_pure and not _storey_sways(skeleton, turns) else "combined"
    return "combined" if inner else "sway"
