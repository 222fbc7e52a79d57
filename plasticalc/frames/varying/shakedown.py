"""The greatest factor at which a structure settles down, under its loads in any order.

The lower bound is Melan's: a residual field that keeps every elastic state safe. The upper bound
is Koiter's: a cycle of plastic flows that add up to a mechanism. For that one, each arrangement in
the cycle is analysed afresh, without the influence lines and envelopes that the program used.
"""

from collections.abc import Hashable, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cache, cached_property, partial
from itertools import product
from typing import NamedTuple

import numpy as np

from plasticalc.errors import InputError, NoAnswerError
from plasticalc.frames.elastic.response import ElasticFrame
from plasticalc.frames.limit.proof import check_fit
from plasticalc.frames.limit.yield_condition import YieldCondition
from plasticalc.frames.model.loads import Action, Arrangement, all_present, arranged
from plasticalc.frames.model.structure import Structure
from plasticalc.frames.statics.equilibrium import statics_of
from plasticalc.frames.statics.motion import Flow, HingePlaces, Motion
from plasticalc.frames.statics.spans import ForceField, Spans
from plasticalc.frames.varying.domain import LoadDomain, WorstEffects
from plasticalc.frames.varying.melan import MARGIN, EnvelopePeak, MelanProgram, YieldFaces
from plasticalc.frames.varying.peaks import highest_peak
from plasticalc.frames.varying.probes import at_sections, elastic_forces
from plasticalc.numerics import cubics
from plasticalc.numerics.arrays import Floats, Ints
from plasticalc.numerics.highs import SolverError
from plasticalc.numerics.tolerances import NEGLIGIBLE, NO_MOVEMENT, TRACE_OF_FORCE
from plasticalc.wording import listing

_MOST_ROUNDS = 60
_AGREEMENT = TRACE_OF_FORCE
_NEAR_ENOUGH = 1e-4  # bounds that miss that, but are this close, give the lower one
_BESIDE = 10 * NEGLIGIBLE  # of a member, to read the forces on either side of a load
_AT_THE_LIMIT = 0.1 * NEGLIGIBLE  # an envelope that passes its limit by less has reached it
_ALTERNATES = 0.1 * _AGREEMENT  # a factor this near to that of alternation is set by it
_GROWTH = 100 * NO_MOVEMENT  # of a cycle's flows; with less left over, they cancel


class Extreme(NamedTuple):
    """This is the arrangement of one of the domains in which a point's moment is
    greatest or least.
    """

    domain: int
    arrangement: Arrangement


class Alternation(NamedTuple):
    factor: float
    segment: int
    t: float
    strength: float  # the range of moment that stays elastic
    sagging: Extreme
    hogging: Extreme


def elastic_range(spans: Spans, segment: Ints, t: Floats) -> Floats:
    """Return the range of moment that stays elastic: 2 My, or 2 Mp where My is not known."""
    properties = spans.properties
    limits = [
        cubics.value(limit[segment], t)
        for limit in (properties.my_top, properties.my_bottom, properties.mp)
    ]
    return np.asarray(2 * np.min(limits, axis=0))


def _worst_effects(
    domains: Sequence[LoadDomain], factor: float, rows: Ints, t: Floats
) -> list[list[WorstEffects]]:
    """Return the worst sagging and hogging in each domain, as shares of the elastic range."""
    spans = domains[0].spans
    share = 1 / elastic_range(spans, rows, t)
    probes = [at_sections(spans, rows, t, m=sign * share) for sign in (1.0, -1.0)]
    return [[domain.worst(probe, factor) for domain in domains] for probe in probes]


def _range(domains: Sequence[LoadDomain], factor: float, rows: Ints, t: Floats) -> Floats:
    totals = [
        [effect.total(factor) for effect in side]
        for side in _worst_effects(domains, factor, rows, t)
    ]
    return np.asarray(np.max(totals, axis=1).sum(axis=0))


def find_alternation(domains: Sequence[LoadDomain], most: float) -> Alternation | None:
    """Return the first alternating plasticity, or None if there is none up to the factor `most`."""
    spans = domains[0].spans
    steps = np.max([domain.scan_steps for domain in domains], axis=0)
    factor, found = most, None
    for _ in range(_MOST_ROUNDS):
        rows, t, (height,) = highest_peak(partial(_range, domains, factor), steps)
        if height <= 1 + _AT_THE_LIMIT:
            return found
        constant = scaled = 0.0
        extremes = []
        for effects in _worst_effects(domains, factor, rows, t):
            worst = int(np.argmax([effect.total(factor)[0] for effect in effects]))
            constant += float(effects[worst].constant[0])
            scaled += float(effects[worst].scaled[0])
            extremes.append(Extreme(worst, effects[worst].arrangement(0)))
        if constant >= 1:
            raise NoAnswerError("the constant loads alone yield a section back and forth")
        factor = (1 - constant) / scaled
        strength = float(elastic_range(spans, rows, t)[0])
        found = Alternation(factor, int(rows[0]), float(t[0]), strength, *extremes)
    raise SolverError("the search for alternating plasticity did not converge")


class KoiterStep(NamedTuple):
    """A step of Koiter's cycle is a flow, under one arrangement of one combination."""

    flow: Flow
    combination: int
    arrangement: Arrangement

    @property
    def amount(self) -> float:
        return self.flow.rotation or self.flow.extension


@dataclass(frozen=True)
class Shakedown:
    """The residual field and the first hinge are found on request, since a check needs neither."""

    factor: float
    lower_bound: float
    upper_bound: float
    is_alternating: bool
    cycle: list[KoiterStep]
    motion: Motion  # in one cycle
    domains: list[LoadDomain]
    limits: YieldFaces
    program: MelanProgram
    ceiling: float  # of the search

    @cached_property
    def residual(self) -> ForceField:
        stresses = _least_residual(self.limits, self.domains, self.program)
        return ForceField(self.limits.spans, stresses.reshape(-1, 3))

    @cached_property
    def first_hinge(self) -> float:
        return first_hinge_factor(self.limits, self.domains, self.ceiling)


def _refuse_ties(structure: Structure) -> None:
    ties = [member.name for member in structure.members if member.tension_only]
    lifting = [
        structure.nodes[k].name for k, held in structure.supports.items() if held.compression_only
    ]
    for key, names in (("tension_only", ties), ("compression_only", lifting)):
        if names:
            raise InputError(
                f"{key} ({listing(names)}) makes the elastic frame nonlinear, so it has no "
                "shakedown factor"
            )


def elastic_domains(
    structure: Structure, combinations: Sequence[Sequence[Action]]
) -> list[LoadDomain]:
    """Return a load domain for each combination, all on the same spans."""
    _refuse_ties(structure)
    spans = Spans(
        statics_of(structure), [a for combination in combinations for a in all_present(combination)]
    )
    analyser = cache(elastic_forces)
    return [LoadDomain(spans, actions, analyser) for actions in combinations]


def first_hinge_factor(limits: YieldFaces, domains: Sequence[LoadDomain], most: float) -> float:
    """Return the least factor at which a hinge forms, which is 0 if the constant loads form one."""
    if MelanProgram(limits, domains, 0.0).survey():
        return 0.0
    for _ in range(_MOST_ROUNDS):
        if not (peaks := MelanProgram(limits, domains, most).survey(_AT_THE_LIMIT)):
            break
        most = min((1 - peak.constant) / peak.scaled for peak in peaks)
    return most


def _work(domain: LoadDomain, step: KoiterStep, factor: float) -> Floats:
    """Return the work on a flow of the elastic forces from the constant loads, and the
    scaled ones.
    """
    cut, flow = domain.spans, step.flow
    spans = Spans(cut.statics, arranged(cut.statics.structure, domain.actions, step.arrangement))
    elastic = ElasticFrame(spans)
    fields = [
        ForceField(spans, elastic.respond(effect).basic, shares.tolist())
        for effect, shares in zip(spans.effects, np.eye(2), strict=True)
    ]
    if flow.joint is not None:
        return np.array([field.basic.flat[flow.joint] for field in fields]) * flow.rotation
    member = int(cut.member[flow.segment])
    at = cut.position(flow.segment, flow.t)
    tolerance = _BESIDE * cut.statics.lengths[member]
    first = cut.start[flow.segment] + tolerance
    last = cut.end[flow.segment] - tolerance
    sides = []
    for near in (at - tolerance, at + tolerance):
        segment, _ = spans.locate(member, min(max(near, first), last))
        t = float((at - spans.start[segment]) / spans.size[segment])
        forces = [field.at(segment, t) for field in fields]
        sides.append(np.array([n * flow.extension + m * flow.rotation for n, _, m in forces]))
    return max(sides, key=lambda work: float(work @ (1.0, factor)))


def _koiter(
    domains: Sequence[LoadDomain], cycle: Sequence[KoiterStep], dissipated: float, near: float
) -> float:
    constant, scaled = np.sum([_work(domains[s.combination], s, near) for s in cycle], axis=0)
    return float((dissipated - constant) / scaled)


def _least_residual(
    limits: YieldFaces, domains: Sequence[LoadDomain], found: MelanProgram
) -> Floats:
    """Return the smallest residual field, where the factor leaves a choice."""
    program = MelanProgram(limits, domains, found.factor * (1 - MARGIN), least_residual=True)
    with suppress(SolverError):
        if program.solve():
            return np.asarray(program.stresses[0])
    return np.asarray(found.stresses[0])


def find_shakedown(
    structure: Structure,
    combinations: Sequence[Sequence[Action]],
    collapse_factor: float,
    axial: bool = False,
) -> Shakedown:
    """Return the shakedown factor. `collapse_factor` only caps the search. With `axial`, the N-M
    curves must be polygons.
    """
    domains = elastic_domains(structure, combinations)
    spans, most = domains[0].spans, 1.01 * collapse_factor
    strength = YieldCondition(spans, axial)
    limits = YieldFaces(strength, 1.0)
    alternation = find_alternation(domains, most)
    program = MelanProgram(limits, domains, alternation.factor if alternation else most)
    if not program.solve() or program.factor <= 0:
        raise NoAnswerError("the structure does not shake down under its constant loads alone")
    if alternation and program.factor >= alternation.factor * (1 - _ALTERNATES):
        flow = Flow(alternation.segment, alternation.t, extension=0.0, rotation=1.0)
        cycle = [
            KoiterStep(flow, *alternation.sagging),
            KoiterStep(flow.times(-1.0), *alternation.hogging),
        ]
        moves = np.zeros(spans.statics.held.shape)
        dissipated = alternation.strength
    else:
        cuts = [(program.cuts[k], size) for k, size in program.multipliers().items()]
        cycle = [
            KoiterStep(limits.flow(c.row, c.t).times(size), c.domain, c.arrangement)
            for c, size in cuts
        ]
        moves = program.displacements()
        dissipated = sum(strength.dissipation(step.flow) for step in cycle)
    if not cycle:
        raise SolverError("the shakedown factor came out above the collapse factor")
    motion = Motion(spans, moves, [step.flow for step in cycle])
    check_fit(motion)
    lower = program.factor * (1 - MARGIN)
    upper = _koiter(domains, cycle, dissipated, program.factor)
    if not abs(upper - lower) <= _NEAR_ENOUGH * lower:
        raise SolverError(f"no answer is given: the bounds {lower:.9g} and {upper:.9g} do not meet")
    factor = max(min(upper, alternation.factor if alternation else upper, collapse_factor), lower)
    if abs(upper - lower) > _AGREEMENT * lower:
        factor = min(lower, upper)
    return Shakedown(
        factor=factor,
        lower_bound=min(lower, upper),
        upper_bound=max(upper, factor),
        is_alternating=not any(map(_grows, cycle_sites(spans, cycle))),
        cycle=cycle,
        motion=motion,
        domains=domains,
        limits=limits,
        program=program,
        ceiling=most,
    )


def cycle_sites(spans: Spans, cycle: Iterable[KoiterStep]) -> list[list[KoiterStep]]:
    """Return the steps at each physical hinge. Those at a joint of two members are put in one of
    them.
    """
    places = HingePlaces(spans)
    sites: dict[Hashable, list[KoiterStep]] = {}
    for step in cycle:
        flow = step.flow
        key: Hashable = flow.joint
        if flow.joint is None and flow.rotation and flow.t in (0, 1):
            key, sign = places.owner(flow.segment, flow.t)
            flow = Flow(*key, flow.extension, sign * flow.rotation)
        elif flow.joint is None:
            key = flow.segment, "bending" if flow.rotation else "axial"
        sites.setdefault(key, []).append(step._replace(flow=flow))
    return list(sites.values())


def _grows(site: Sequence[KoiterStep]) -> bool:
    """Return whether a cycle leaves it more deformed than it was."""
    amounts = [step.amount for step in site]
    return abs(sum(amounts)) > _GROWTH * sum(map(abs, amounts))


def cycle_hinges(shakedown: Shakedown) -> list[KoiterStep]:
    """Return one step for each hinge and sense, with the greatest flow scaled to 1."""
    spans, merged = shakedown.motion.spans, []
    for site, sign in product(cycle_sites(spans, shakedown.cycle), (1, -1)):
        if alike := [step for step in site if sign * step.amount > 0]:
            main = max(alike, key=lambda step: abs(step.amount))
            whole = main.flow.times(sum(step.amount for step in alike) / main.amount)
            merged.append(main._replace(flow=whole))

    def size(step: KoiterStep) -> float:
        return abs(step.flow.rotation) or abs(step.flow.extension) / spans.statics.span

    greatest = max(map(size, merged))
    merged.sort(key=lambda step: (step.flow.segment, step.flow.t))
    real = (step for step in merged if size(step) > NO_MOVEMENT * greatest)
    return [step._replace(flow=step.flow.times(1 / greatest)) for step in real]


def elastic_peak(domain: LoadDomain, factor: float) -> EnvelopePeak | None:
    """Return where the elastic envelope comes nearest to the plastic strength, or
    passes it most.
    """
    limits = YieldFaces(YieldCondition(domain.spans, axial=False), 1.0)
    return next(iter(MelanProgram(limits, [domain], factor).survey(-np.inf)), None)
