"""The check of a structure under one combination, or one set of service loads, as a result."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cache, partial
from typing import TYPE_CHECKING, NamedTuple

from plasticalc.api.restating.frames import (
    FrameRestater,
    arrangement_of,
    governing_arrangement,
    hinge_mark,
    shape_of,
    state_drawing,
    strengths_in,
    unproved_warnings,
)
from plasticalc.api.restating.verdicts import Verdicts, premise_fields
from plasticalc.checking.analysis.design_state import FormedHinge
from plasticalc.checking.assessment import Assessment, MemberAssessment
from plasticalc.checking.cases import CheckedCase
from plasticalc.checking.screen import likeness
from plasticalc.checking.sections.hinges import HingeSpacing
from plasticalc.checking.suggested_restraints import SuggestedRestraint
from plasticalc.codes.assumptions import AssumptionPolicy
from plasticalc.codes.base import Code
from plasticalc.codes.checks import Check, Kind
from plasticalc.codes.shapes.description import is_on_its_side
from plasticalc.frames.model.loads import Action, arranged, loaded_frame
from plasticalc.frames.model.structure import Structure
from plasticalc.notices import Notice, Pull, Uplift
from plasticalc.results import check as public
from plasticalc.results.base import header
from plasticalc.results.check import (
    CheckDrawing,
    CheckLine,
    FrameAnalysis,
    HingeRestraint,
    MemberEnds,
    MemberVerdict,
    SectionClasses,
    ServiceCheck,
    StructureCheck,
    StructureLine,
)
from plasticalc.results.frames import EndForces, HingeMark
from plasticalc.sections.section import section_name
from plasticalc.units import System

if TYPE_CHECKING:  # the module itself needs SciPy
    from plasticalc.checking.serviceability import ServiceReport
    from plasticalc.frames.statics.segments import Diagrams

_FLANGES = {1.0: "top", -1.0: "bottom", 0.0: "both"}


class _Lines(Verdicts):
    """The checks of a structure, each with its place along its member and its arrangement."""

    def __init__(
        self,
        structure: Structure,
        actions: Sequence[Action],
        system: System,
        with_working: bool = True,
    ) -> None:
        super().__init__(system, with_working)
        self._structure = structure
        self._members = {member.name: member for member in structure.members}
        self._arrangement = cache(partial(arrangement_of, structure, actions, system=system))

    def line(self, check: Check) -> CheckLine:
        start = end = None
        if check.stretch:
            along_whole = self._members[str(check.member)].along_whole
            start, end = (self._system.maybe("length", along_whole(at)) for at in check.stretch)
        name = self._arrangement(check.arrangement).name if check.arrangement else None
        return StructureLine(**vars(super().line(check)), start=start, end=end, arrangement=name)

    def verdicts(self, assessed: Sequence[MemberAssessment]) -> dict[str, MemberVerdict]:
        return {name: self._verdict(k, assessed[k]) for k, name in enumerate(self._members)}

    def _verdict(self, index: int, assessed: MemberAssessment) -> MemberVerdict:
        capacity, classes = self._structure.members[index].capacity, assessed.classes
        name = section_name(capacity.section, self._system)
        return MemberVerdict(
            section=name,
            group=(name, likeness(self._structure, index)),
            classes=SectionClasses(
                classes.in_bending,
                classes.in_compression,
                classes.plate and self.line(classes.plate),
                classes.rank,
            ),
            check=assessed.check and self.line(assessed.check),
            utilisation=float(assessed.utilisation),
            is_complete=assessed.is_complete,
            is_on_its_side=is_on_its_side(capacity.section),
        )


def _analysis(cases: Sequence[CheckedCase], lines: _Lines) -> FrameAnalysis:
    rules = [case.loads.rules for case in cases if case.loads.rules]
    deformed = [c.loads.rules for c in cases if c.loads.rules and c.forces.is_second_order]
    most = max(rules, key=lambda imperfections: imperfections.sway.value, default=None)
    return FrameAnalysis(
        method="second-order" if deformed else "first-order",
        lean=most.sway.value if most else 0.0,
        bow=max((imperfections.bow for imperfections in deformed), default=0.0),
        stiffness=min((imperfections.stiffness for imperfections in deformed), default=1.0),
        clause=most.clause if most else "",
        working=lines.working([most.sway] if most else []),
        modes=max(case.loads.stability.modes for case in cases),
    )


def _drawing(assessment: Assessment, restater: FrameRestater) -> CheckDrawing:
    findings, collapse = assessment.findings, assessment.mechanism
    worst, actions = findings.worst_case, findings.actions
    if worst.arrangement:
        actions = arranged(findings.structure, actions, worst.arrangement)
    shape = None
    if collapse:
        turning = list(map(hinge_mark, collapse.hinges))
        shape = shape_of(collapse.kind, collapse.limit.load_factor, collapse.motion, turning)
    stages = (stage for case in findings.cases for stage in case.forces.demands.checked_stages())
    return CheckDrawing(
        frame=loaded_frame(findings.structure, actions),
        diagrams=worst.diagrams.plain(),
        stages=[stage.plain() for stage in stages],
        reactions=[restater.reactions(case.analysis.state.reactions) for case in findings.cases],
        marks=[HingeMark(h.member, h.at, h.axial, h.place.value) for h in findings.hinges],
        mechanism=shape,
        buckled=assessment.advice.buckled,
        at_design_loads=[case.diagrams.plain() for case in findings.cases],
    )


def _end_forces(diagrams: "Diagrams", restater: FrameRestater) -> dict[str, MemberEnds]:
    """Return each member's, and those of each whole member that is in parts."""
    out = restater.system.out

    def at(member: int, end: int) -> EndForces:
        n, v, m = diagrams.at(*diagrams.cuts.end_point(member, end))
        return EndForces(n=out("force", n), v=out("force", v), m=out("moment", m))

    found: dict[str, MemberEnds] = {}
    for index, member in enumerate(restater.structure.members):
        ends = found[member.name] = MemberEnds(at(index, 0), at(index, 1))
        if member.part_of:
            found[member.part_of] = replace(found.get(member.part_of, ends), end=ends.end)
    return found


def _formed_hinge(hinge: FormedHinge, restater: FrameRestater) -> public.FormedHingeResult:
    place = restater.place(hinge.member, hinge.at)
    kind = "axial" if hinge.axial else hinge.place.value
    return public.FormedHingeResult(place.member, place.at, kind, hinge.load_factor)


def _hinge_restraint(needed: HingeSpacing, restater: FrameRestater) -> HingeRestraint:
    place, spacing = restater.place(needed.member, needed.at), needed.spacing
    if spacing is None:
        return HingeRestraint(place.member, place.at, None, "")
    length = restater.system.maybe("length", spacing.value)
    return HingeRestraint(place.member, place.at, length, spacing.clause)


def _suggestion(
    restraint: SuggestedRestraint, restater: FrameRestater
) -> public.SuggestedRestraintResult:
    return public.SuggestedRestraintResult(
        member=restater.structure.members[restraint.member].whole_name,
        flange=_FLANGES[restraint.sign],
        at=tuple(restater.distance(restraint.member, at) for at in restraint.at),
        spacing=restater.system.maybe("length", restraint.spacing),
    )


def _warnings(assessment: Assessment, name: str | None, system: System) -> Iterator[str | Notice]:
    yield from assessment.notices
    if assessment.collapse:
        yield from unproved_warnings(assessment.collapse)
    nodes = assessment.findings.structure.nodes
    in_equilibrium = f"{name} with the dead load for EQU"
    for uplifts, under in (
        (assessment.uplifts, name),
        (assessment.equilibrium_uplifts, in_equilibrium),
    ):
        pulls = [Pull(nodes[k].name, system.out("force", f), under) for k, f in uplifts.items()]
        if pulls:
            yield Uplift(tuple(pulls), system.symbols["force"])
    yield from (reliance.proviso for reliance in assessment.reliances)


def _utilisations(structure: Structure, verdicts: Mapping[str, MemberVerdict]) -> dict[str, float]:
    """Return each member's utilisation. One that is in parts has the worst of theirs too."""
    found = {name: verdict.utilisation for name, verdict in verdicts.items()}
    for member in structure.members:
        if member.part_of:
            found[member.part_of] = max(found.get(member.part_of, 0.0), found[member.name])
    return found


class CheckRestater(NamedTuple):
    """What all the results for one model share.

    Attributes:
        notes: The warnings on the model itself.
    """

    source: str
    title: str
    code: Code | None
    system: System
    policy: AssumptionPolicy
    notes: Sequence[str] = ()
    with_working: bool = True

    def combination(self, assessment: Assessment, name: str | None) -> StructureCheck:
        """Return the check under one combination."""
        assert self.code
        findings, advice, system = assessment.findings, assessment.advice, self.system
        structure, frame, collapse = findings.structure, findings.frame, assessment.collapse
        lines = _Lines(structure, findings.actions, system, self.with_working)
        restater = FrameRestater(structure, system)
        verdicts = lines.verdicts(assessment.members)
        shakedown = [check.capacity for check in frame.checks if check.kind is Kind.SHAKEDOWN]
        return StructureCheck(
            **header(self.source, system, [*self.notes, *_warnings(assessment, name, system)]),
            **lines.fields(
                findings.checks,
                [*findings.conditions, *assessment.panels],
                assessment.not_checked,
                assessment.reliances,
                self.policy,
            ),
            **premise_fields(assessment.premises),
            hinges=tuple(_formed_hinge(hinge, restater) for hinge in findings.hinges),
            restraints=tuple(_hinge_restraint(each, restater) for each in advice.hinge_spacings),
            mends=tuple(_suggestion(each, restater) for each in advice.restraints),
            end_forces=_end_forces(findings.worst_case.diagrams, restater),
            _stronger={
                structure.members[member].name: section.published
                for member, section in advice.sections
                if section.published
            },
            _drawing=_drawing(assessment, restater),
            _family=self.code.family,
            _verdicts=verdicts,
            name=name or "all loads",
            code=self.code.title,
            title=self.title,
            combination=name,
            load_factor=collapse.load_factor if collapse else math.inf,
            mechanism=assessment.mechanism.kind if assessment.mechanism else "",
            critical_factor=system.maybe("number", frame.critical_factor),
            ultimate_factor=frame.ultimate_factor,
            shakedown_factor=min(shakedown, default=None),
            arrangement=collapse and governing_arrangement(findings.actions, collapse, system),
            analysis=_analysis(findings.cases, lines),
            yield_stresses=strengths_in(structure, system),
            members=_utilisations(structure, verdicts),
            reactions=restater.reactions(findings.worst_case.analysis.state.reactions),
        )

    def service(self, report: "ServiceReport") -> ServiceCheck:
        """Return the check of one entry of `serviceability`."""
        structure, entry, system = report.structure, report.entry, self.system
        lines = _Lines(structure, entry.actions, system)
        verdicts = lines.verdicts(report.members)
        field = report.state.diagrams
        frame = loaded_frame(structure, report.actions)
        reactions = FrameRestater(structure, system).reactions(field.reactions)
        provisos = (reliance.proviso for reliance in report.reliances)
        return ServiceCheck(
            **header(self.source, system, [*self.notes, *provisos]),
            **lines.fields(report.checks, report.conditions, (), report.reliances, self.policy),
            **premise_fields(report.premises),
            _drawing=CheckDrawing(
                frame,
                field.plain(),
                (),
                [reactions],
                (),
                None,
                deflected=state_drawing(report.state, frame),
            ),
            _family=self.code.family if self.code else "",
            _verdicts=verdicts,
            name=entry.name,
            code=self.code.title if self.code else "the model's limits",
            title=self.title,
            combination=entry.name,
            members=_utilisations(structure, verdicts),
            reactions=reactions,
        )
