"""The results of `check`."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, NamedTuple

from plasticalc.codes.assumptions import Assumption, Premise
from plasticalc.codes.checks import Bracing
from plasticalc.codes.members.reliance import Proviso
from plasticalc.results.base import Drawn, Result, WorkingStep, on_request, private
from plasticalc.results.frames import (
    ArrangementResult,
    CaseReactions,
    EndForces,
    HingeMark,
    Reaction,
)
from plasticalc.sections.section import Published

if TYPE_CHECKING:
    from plasticalc.checking.lateral.out_of_plane import BuckledShape
    from plasticalc.frames.model.loads import LoadedFrame
    from plasticalc.frames.statics.segments import Diagrams
    from plasticalc.results.collapse import MechanismShape
    from plasticalc.results.state import StateDrawing


@dataclass  # not frozen, which would cost a long list a fifth of its time
class CheckLine:
    name: str
    clause: str
    demand: float
    capacity: float
    utilisation: float
    unit: str
    member: str | None
    kind: str
    working: tuple[WorkingStep, ...]


@dataclass
class StructureLine(CheckLine):
    """`start` and `end` are of the segment or point that was checked, where there is one."""

    start: float | None
    end: float | None
    arrangement: str | None


@dataclass(frozen=True)
class ReliedOn:
    """An assumption without which a pass would be a failure.

    Attributes:
        check: The one that would fail.
        together: The other kinds without which, too, it fails. Each has its own entry.
    """

    kind: str
    members: tuple[str, ...]
    nodes: tuple[str, ...]
    utilisation: float | None
    text: str
    check: CheckLine | None
    together: tuple[str, ...] = ()
    _proviso: Proviso = private(kw_only=True)


@dataclass(frozen=True)
class SuggestedRestraintResult:
    """This holds restraints that would make a member pass: `at` these distances, or at this
    `spacing`.
    """

    member: str
    flange: str
    at: tuple[float, ...]
    spacing: float | None


@dataclass(frozen=True)
class FrameAnalysis:
    """This holds what the code asked for. `lean` is the sway imperfection, which is applied each
    way. `stiffness` is the share kept.

    `modes` is how many buckling modes were applied in turn as imperfections, beside the sway.
    """

    method: str
    lean: float
    bow: float
    stiffness: float
    clause: str
    working: tuple[WorkingStep, ...]
    modes: int = 0


class SectionClasses(NamedTuple):
    """Each is None where the member has no such force. `plate` decides the first that it has."""

    in_bending: str | None = None
    in_compression: str | None = None
    plate: CheckLine | None = None
    rank: int = 0  # of that class: the greater, the more slender


class MemberVerdict(NamedTuple):
    """`check` is None for a member that has none of its own. Like members share a `group`."""

    section: str
    group: tuple[object, ...]
    classes: SectionClasses
    check: CheckLine | None
    utilisation: float
    is_complete: bool
    is_on_its_side: bool


class CheckDrawing(NamedTuple):
    """`diagrams` are those of the case in which some member is worst. `stages` are all that were
    checked, and `reactions` has a set for each arrangement and imperfection.
    """

    frame: "LoadedFrame"
    diagrams: "Diagrams"
    stages: Sequence["Diagrams"]
    reactions: Sequence[Mapping[str, Reaction]]
    marks: Sequence[HingeMark]
    mechanism: "MechanismShape | None"
    buckled: "BuckledShape | None" = None  # of the worst member that fails out of the plane
    case_reactions: Sequence[CaseReactions] = ()  # in the first result, and only for a report
    at_design_loads: Sequence["Diagrams"] = ()  # for each arrangement and imperfection
    deflected: "StateDrawing | None" = None  # under service loads


@dataclass(frozen=True)
class HingeRestraint:
    """`spacing` is None where the section cannot buckle sideways."""

    member: str
    at: float
    spacing: float | None
    clause: str


@dataclass(frozen=True)
class FormedHingeResult:
    """This is a place that yields under the design loads. `kind` is as for a hinge, or else
    `axial`.
    """

    member: str
    at: float
    kind: str
    load_factor: float


@dataclass(frozen=True)
class MemberEnds:
    """The forces that act together at each end of a member."""

    start: EndForces
    end: EndForces


@dataclass(frozen=True, kw_only=True)
class CheckResult(Result):
    """`conditions` are limits to be met, not strengths; one that is not met joins `checks` too."""

    name: str
    code: str
    utilisation: float | None
    governs: str | None
    governing: bool = False
    checks: tuple[CheckLine, ...]
    conditions: tuple[CheckLine, ...]
    not_checked: tuple[str, ...]
    assumptions: tuple[str, ...]
    relies_on: tuple[ReliedOn, ...] = ()
    _applicable: tuple[Premise, ...] = private(default=())  # of the assumptions
    _accepted: tuple[Assumption, ...] = private(default=())  # by `assume`, and so not tried
    _stronger: Mapping[str, Published] = private(default_factory=dict)  # a section that would pass
    _family: str = private(default="")  # of the code, whose symbols the working is printed in


@dataclass(frozen=True)
class Resistances:
    """What a member can carry of each force alone. One that needs a missing length is None."""

    moment: float | None
    moment_y: float | None
    shear: float | None
    compression: float | None
    tension: float | None


@dataclass(frozen=True, kw_only=True)
class MemberCheck(CheckResult):
    """This is one member of a list. `axial_sense` is `tension` or `compression`, if it has axial
    force.
    """

    section: str | None
    fy: float | None
    class_: str | None
    moment_capacity: float | None
    shear_capacity: float | None
    axial_capacity: float | None
    moment_capacity_y: float | None
    axial_sense: str | None
    case: str | None = None
    station: str | None = None
    resistances: Resistances | None = on_request()
    kept: Mapping[str, str] | None = on_request()  # the user's own cells, by their headers
    _needs: Mapping[str, str] = private(default_factory=dict)  # for each missing resistance
    _bracing: Bracing = private()
    _is_on_its_side: bool = private()


@dataclass(frozen=True, kw_only=True)
class FrameCheck(CheckResult, Drawn[CheckDrawing]):
    """This is one set of loads on a structure. `members` gives each one's utilisation."""

    title: str
    combination: str | None
    members: Mapping[str, float]
    reactions: Mapping[str, Reaction]
    _verdicts: Mapping[str, MemberVerdict] = private()


@dataclass(frozen=True, kw_only=True)
class ServiceCheck(FrameCheck):
    """This is the check of one entry of `serviceability`."""

    serviceability: bool = True


@dataclass(frozen=True, kw_only=True)
class StructureCheck(FrameCheck):
    """This is the check of a structure under one combination."""

    load_factor: float
    mechanism: str
    critical_factor: float | None
    ultimate_factor: float | None
    analysis: FrameAnalysis
    yield_stresses: tuple[float, ...]
    hinges: tuple[FormedHingeResult, ...]
    restraints: tuple[HingeRestraint, ...]
    mends: tuple[SuggestedRestraintResult, ...]
    end_forces: Mapping[str, MemberEnds]
    arrangement: ArrangementResult | None = on_request()
    shakedown_factor: float | None = on_request()


def needs_of(result: MemberCheck) -> Mapping[str, str]:
    """Return why each resistance that is missing is so."""
    return result._needs


def sections_that_pass(results: Iterable[CheckResult]) -> dict[str, str]:
    """Return, by member, the lightest of its family that would pass under the worst forces."""
    found = (entry for result in results for entry in result._stronger.items())
    return {name: row.designation for name, row in sorted(found, key=lambda entry: entry[1].mass)}


def lengths_of(result: MemberCheck) -> Bracing:
    """Return the lengths that a listed member was checked with."""
    return result._bracing


def applicable_assumptions(results: Iterable[CheckResult]) -> list[Premise]:
    """Return each assumption that applies to any of these results."""
    return list(dict.fromkeys(line for result in results for line in result._applicable))


def accepted_assumptions(results: Iterable[CheckResult]) -> list[Assumption]:
    """Return each kind of assumption that the user vouched for in any of these results."""
    return list(dict.fromkeys(kind for result in results for kind in result._accepted))


def family_of(result: CheckResult) -> str:
    """Return the family of the code, such as `en1993`."""
    return result._family


def lies_on_its_side(result: CheckResult, member: str | None) -> bool:
    """Return whether the model's y is the major axis of a listed member, or of the one named."""
    if isinstance(result, FrameCheck):
        return member in result._verdicts and result._verdicts[str(member)].is_on_its_side
    return isinstance(result, MemberCheck) and result._is_on_its_side


def verdicts_of(result: FrameCheck) -> Mapping[str, MemberVerdict]:
    """Return the verdict on each member of a structure."""
    return result._verdicts


def proviso_of(reliance: ReliedOn) -> Proviso:
    """Return the warning on what is relied on."""
    return reliance._proviso


def joint_reliances(results: Iterable[CheckResult]) -> tuple[ReliedOn, ...]:
    """Return the worst reliance of each kind, naming the members and nodes of all the results."""
    by_topic: dict[Hashable, list[ReliedOn]] = {}
    for result in results:
        for relied_on in result.relies_on:
            by_topic.setdefault(relied_on._proviso.topic, []).append(relied_on)
    found = []
    for alike in by_topic.values():
        worst = max(alike, key=lambda relied_on: relied_on._proviso.severity)
        joint = Proviso.joined([relied_on._proviso for relied_on in alike])
        found.append(
            replace(
                worst, members=joint.members, nodes=joint.nodes, text=joint.text(), _proviso=joint
            )
        )
    return tuple(found)
