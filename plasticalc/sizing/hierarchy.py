"""Whether the preselected mechanism governs, and the cut that would make it do so."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from plasticalc.errors import NoAnswerError
from plasticalc.frames.limit.collapse import Collapse, explain, find_limit
from plasticalc.frames.model.loads import Action
from plasticalc.frames.model.structure import MemberEnd, Structure
from plasticalc.frames.statics.equilibrium import YieldPlace
from plasticalc.frames.statics.motion import Motion
from plasticalc.frames.varying.governing import governing_limit
from plasticalc.sizing.problem import Choice, DesignProblem, Flows, Linear, Yielding

_MARGIN = 1e-5  # a rival mechanism must be above the chosen one, not level with it


class StrayHinge(NamedTuple):
    """An elastic member that yields, and the cut that would keep it elastic."""

    member: int
    cut: Linear


def _bases(structure: Structure, elastic: frozenset[int]) -> dict[int, MemberEnd]:
    """Return each fixed support under one elastic member, and that member's end."""
    ends = structure.rigid_ends()
    return {
        node: ends[node][0]
        for node, support in structure.supports.items()
        if support.rz and len(ends[node]) == 1 and ends[node][0][0] in elastic
    }


def stray_hinges(collapse: Collapse, elastic: frozenset[int]) -> list[int]:
    """Return the elastic members that yield other than at a fixed base."""
    structure = collapse.limit.structure
    bases = _bases(structure, elastic)
    return [
        hinge.member
        for hinge in collapse.hinges
        if hinge.member in elastic
        and hinge.place is YieldPlace.SECTION
        and not (hinge.rotation and structure.node_at(hinge.member, hinge.at) in bases)
    ]


def _preselected(
    structure: Structure, actions: Sequence[Action], elastic: frozenset[int], axial: bool
) -> tuple[Motion, Flows]:
    """Return the mechanism when elastic members cannot yield. A base yields in their stead."""
    supports, stand_ins = dict(structure.supports), {}
    for node, (member, end) in _bases(structure, elastic).items():
        at = end * structure.length(member)
        if (mp := structure.capacity_at(member, at).mp) < supports[node].mp:
            supports[node], stand_ins[node] = supports[node]._replace(mp=mp), (member, at)
    kept = structure.never_yielding(elastic)
    try:
        motion = find_limit(kept._replace(supports=supports), actions, axial).motion
    except NoAnswerError as fault:
        raise NoAnswerError(f"with the elastic members kept elastic, {fault}") from None
    links = motion.spans.statics.link_forces
    at_bases = {
        f: links[f.joint].node
        for f in motion.flows
        if f.joint in links and links[f.joint].node in stand_ins
    }
    others = Flows.of(
        Motion(motion.spans, motion.displacements, [f for f in motion.flows if f not in at_bases])
    )
    in_members = [Yielding(*stand_ins[node], 0.0, flow.rotation) for flow, node in at_bases.items()]
    return motion, others._replace(sections=[*others.sections, *in_members])


def _factor(
    problem: DesignProblem,
    choice: Choice,
    mechanism: tuple[Motion, Flows],
    actions: Sequence[Action],
    overstrong: bool,
) -> Linear:
    """Return the mechanism's load factor, with the scaled self-weight held as it is."""
    motion, flows = mechanism
    constant = problem.work(motion, [action for action in actions if action.constant])
    scaled = problem.work(motion, [action for action in actions if not action.constant])
    net = problem.dissipation(flows, overstrong).plus(constant, -1.0)
    return net.over(scaled.at(problem.vector(choice)))


def _stronger(structure: Structure, times: Mapping[int, float]) -> Structure:
    return structure.with_capacities(
        member.capacity.stronger(times.get(index, 1.0))
        for index, member in enumerate(structure.members)
    )


def hierarchy_faults(
    problem: DesignProblem, choice: Choice, combinations: Iterable[int]
) -> Iterator[StrayHinge]:
    """Yield a fault for each combination whose mechanism is not the chosen one.

    It must hold both at overstrength and at plain strength.
    """
    assert problem.hierarchy
    elastic, overstrengths = problem.hierarchy
    # Where an elastic member ties with its neighbour, the hinge must show in the elastic one.
    plain = _stronger(problem.factored(choice), dict.fromkeys(elastic, 1 - _MARGIN / 10))
    strong = _stronger(plain, overstrengths)
    structures = (strong, plain) if overstrengths else (plain,)
    for number in combinations:
        for structure in structures:
            limit, actions, _, _ = governing_limit(
                structure, problem.combinations[number], problem.axial
            )
            if strays := stray_hinges(rival := explain(limit), elastic):
                mechanisms = (
                    (rival.motion, Flows.of(rival.motion)),
                    _preselected(structure, actions, elastic, problem.axial),
                )
                of_rival, of_chosen = (
                    _factor(problem, choice, mechanism, actions, structure is strong)
                    for mechanism in mechanisms
                )
                yield StrayHinge(strays[0], of_rival.plus(of_chosen, -1 - _MARGIN))
                break
