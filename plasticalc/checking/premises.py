"""What the check of a structure takes for granted, and whether each premise applies to it."""

from collections.abc import Collection, Iterator, Sequence

from plasticalc.checking.findings import Findings
from plasticalc.codes.assumptions import SAMPLED, Premise
from plasticalc.codes.base import Code
from plasticalc.frames.elastic.lateral_supports import (
    GENTLE_KINK,
    IN_LINE,
    MemberLines,
    assumed_joints,
)
from plasticalc.frames.model.loads import Action, PointLoad
from plasticalc.frames.model.structure import Structure
from plasticalc.frames.model.topology import kink
from plasticalc.wording import listing

_ANALYSED = (
    "Critical loads out of the plane (subscript op) come from an elastic buckling analysis between "
    "the restraints. They set the buckling length and the critical moment that each clause uses."
)
_CUT_SHORT = Premise(
    "The deformed frame fails in one arrangement of the loads, so only a few more are checked, on "
    "first-order forces. The members' utilisations may be low.",
    is_essential=True,
)
_WARPING = (
    "Warping passes through a kink of up to 45°, as it does where the flanges are continuous."
)


def _structure_premises(
    structure: Structure, actions: Sequence[Action], hinged: Collection[int]
) -> Iterator[Premise]:
    """Yield each premise. `hinged` are the members that yield under the design loads."""
    members = structure.members
    silent = {k for k, member in enumerate(members) if member.is_silent_on_restraint}
    bars = {k for k, member in enumerate(members) if all(member.released)}
    yield Premise("Members are checked on their forces at the design loads.")
    yield Premise(
        "The constant loads are applied first. For the collapse, critical and ultimate factors, "
        "all the loads are factored together.",
        applies=any(action.constant for action in actions),
    )
    yield Premise(
        "A nominal pin carries no moment at the design loads. In the critical factors, which "
        "decide the order of the analysis, it has 10% of its column's stiffness.",
        applies=any(support.nominal_pin for support in structure.supports.values()),
    )
    if structure.unheld:
        names = listing(structure.nodes[node].name for node in sorted(structure.unheld))
        yield Premise(f"Only the members' own restraints hold {names} out of the plane.")
    yield Premise("Supports are held sideways and against twist.", applies=not structure.unheld)
    yield Premise(
        "Joints are assumed to be held sideways and against twist, unless held lists the nodes.",
        applies=bool(assumed_joints(structure)),
    )
    yield Premise(
        "A member with no restraints or unbraced_length is assumed to be fully braced, unless its "
        "compression is above 5% of its squash load.",
        applies=bool(silent),
    )
    yield Premise(
        "A plastic hinge in a member with no restraints is assumed to be held.",
        applies=not silent.isdisjoint(hinged),
    )
    yield Premise(
        "A pin-ended strut with no restraints is held only at its ends.",
        applies=bool(silent & bars),
    )
    yield Premise(
        "Rigid joints are full strength, unless they are given as connections.",
        applies=any(len(ends) > 1 for ends in structure.rigid_ends()),
    )
    yield Premise(
        "Webs are stiffened at point loads and supports, unless a bearing is given.",
        applies=len(bars) < len(members) or any(isinstance(a, PointLoad) for a in actions),
    )


def _has_free_kink(lines: MemberLines) -> bool:
    free = (pair for pair in lines.partners.items() if lines.node_of(pair[0]) not in lines.held)
    return any(IN_LINE < kink(lines.structure, *pair) <= GENTLE_KINK for pair in free)


def premises_of(code: Code, findings: Findings) -> list[Premise]:
    """Return all that the check of one combination takes for granted."""
    of_members = dict.fromkeys(line for report in findings.members for line in report.assumptions)
    hinged = {hinge.member for hinge in findings.hinges}
    premises = [
        *code.premises(findings.checks),
        *map(Premise, of_members),
        Premise(_ANALYSED, applies=any(check.basis for check in findings.checks)),
        *_structure_premises(findings.structure, findings.actions, hinged),
    ]
    if _has_free_kink(findings.cases[0].lateral.lines):
        premises.append(Premise(_WARPING))
    coverage = findings.plan.arrangements.coverage
    if coverage and any(case.falls for case in findings.cases):
        premises.append(_CUT_SHORT)
    elif coverage and not coverage.is_whole:
        premises.append(SAMPLED)
    return premises
