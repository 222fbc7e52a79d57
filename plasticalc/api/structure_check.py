"""The check of a structure under one combination, or one set of service loads, as a result."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cache, partial

from plasticalc.api.combinations import over_combinations
from plasticalc.api.request import Request
from plasticalc.codes.assumptions import Assumption, Scrutiny
from plasticalc.codes.base import Code
from plasticalc.codes.checks import Check, Kind, deciding
from plasticalc.codes.combinations import Standard
from plasticalc.codes.members.member_check import MemberClasses
from plasticalc.codes.shapes.description import is_on_its_side
from plasticalc.codes.structure.check import StructureReport, check_structure
from plasticalc.codes.structure.service_limits import ServiceEntry
from plasticalc.codes.structure.trials import has_self_weight, reliances, together_warnings
from plasticalc.errors import InputError
from plasticalc.frames.limit.collapse import Collapse, explain
from plasticalc.frames.model.loads import Action, arranged
from plasticalc.frames.model.structure import Structure
from plasticalc.inputs.models.combination_reader import Combination
from plasticalc.inputs.models.model import ModelFile
from plasticalc.inputs.models.structure_reader import Loaded
from plasticalc.results import check as public
from plasticalc.results.base import Failure, drawing_of, header
from plasticalc.results.check import (
    CheckDrawing,
    CheckLine,
    CheckResult,
    FrameAnalysis,
    FrameCheck,
    HingeRestraint,
    MemberVerdict,
    SectionClasses,
    ServiceCheck,
    StructureCheck,
    StructureLine,
)
from plasticalc.results.frames import HingeMark
from plasticalc.results.repeats import uplift_warning
from plasticalc.results.restating import (
    FrameReport,
    arrangement_of,
    governing_arrangement,
    hinge_mark,
    loaded_frame,
    shape_of,
    strengths_in,
    unproved_warnings,
)
from plasticalc.results.verdicts import Verdicts, premise_fields, severity
from plasticalc.sections.section import section_name
from plasticalc.units import System
from plasticalc.wording import listing

_COLUMN_SLOPE = 2.0  # a steeper member is grouped with the columns
_FLANGES = {1.0: "top", -1.0: "bottom", 0.0: "both"}


class _Lines(Verdicts):
    """This adds to each check its place along its member, and its arrangement."""

    def __init__(self, structure: Structure, actions: Sequence[Action], system: System) -> None:
        super().__init__(system)
        self._structure = structure
        self._offsets: dict[str | None, float] = {m.name: m.offset for m in structure.members}
        self._arrangement = cache(partial(arrangement_of, structure, actions, system=system))

    def line(self, check: Check) -> CheckLine:
        start = end = None
        if check.stretch:
            offset = self._offsets.get(check.member, 0.0)
            start, end = (self._system.maybe("length", at + offset) for at in check.stretch)
        name = self._arrangement(check.arrangement).name if check.arrangement else None
        return StructureLine(**vars(super().line(check)), start=start, end=end, arrangement=name)

    def verdict(
        self, index: int, check: Check | None, use: float, classes: MemberClasses
    ) -> MemberVerdict:
        capacity = self._structure.members[index].capacity
        section = capacity.section
        name = section_name(section, self._system)
        dx, dy = self._structure.chord(index)
        is_column = abs(dy) > _COLUMN_SLOPE * abs(dx)
        return MemberVerdict(
            section=name,
            group=(name, capacity.mp, capacity.np, is_column),
            classes=SectionClasses(
                classes.in_bending,
                classes.in_compression,
                classes.plate and self.line(classes.plate),
                classes.rank,
            ),
            check=check and self.line(check),
            utilisation=float(use),
            is_complete=True,
            is_on_its_side=is_on_its_side(section),
        )


def _analysis(report: StructureReport, lines: _Lines) -> FrameAnalysis:
    deformed = [case.rules for case in report.cases if case.rules and case.settled.is_second_order]
    rules = [case.rules for case in report.cases if case.rules]
    most = max(rules, key=lambda imperfections: imperfections.sway.value, default=None)
    return FrameAnalysis(
        method="second-order" if deformed else "first-order",
        lean=most.sway.value if most else 0.0,
        bow=max((imperfections.bow for imperfections in deformed), default=0.0),
        stiffness=min((imperfections.stiffness for imperfections in deformed), default=1.0),
        clause=most.clause if most else "",
        working=lines.working([most.sway] if most else []),
        modes=max(case.stability.modes for case in report.cases),
    )


def _drawing(report: StructureReport, collapse: Collapse, system: System) -> CheckDrawing:
    case = report.worst_case
    formed = [HingeMark(h.member, h.at, h.axial, h.place.value) for h in report.hinges]
    turning = list(map(hinge_mark, collapse.hinges))
    reactions = FrameReport(report.structure, system).reactions
    actions = report.actions
    if case.arrangement:
        actions = arranged(report.structure, actions, case.arrangement)
    return CheckDrawing(
        frame=loaded_frame(report.structure, actions),
        diagrams=case.settled.state.stages[-1].plain(),
        stages=[
            stage.plain() for c in report.cases for stage in c.settled.demands.checked_stages()
        ],
        reactions=[reactions(c.settled.state.reactions) for c in report.cases],
        marks=formed,
        mechanism=shape_of(collapse.kind, collapse.limit.load_factor, collapse.motion, turning),
        buckled=report.buckled_shape(),
    )


def _formed_hinges(report: StructureReport, system: System) -> Iterator[public.FormedHingeResult]:
    for hinge in report.hinges:
        member = report.structure.members[hinge.member]
        kind = "axial" if hinge.axial else hinge.place.value
        yield public.FormedHingeResult(
            member.whole_name,
            system.out("length", hinge.at + member.offset),
            kind,
            hinge.load_factor,
        )


def _hinge_restraints(
    report: StructureReport, collapse: Collapse, system: System
) -> Iterator[HingeRestraint]:
    for member, at, spacing in report.mechanism_restraints(collapse):
        yield HingeRestraint(
            member=report.structure.members[member].whole_name,
            at=system.out("length", at + report.structure.members[member].offset),
            spacing=system.maybe("length", spacing.value if spacing else None),
            clause=spacing.clause if spacing else "",
        )


def _suggested_restraints(
    report: StructureReport, system: System
) -> Iterator[public.SuggestedRestraintResult]:
    for restraint in report.suggested_restraints():
        member = report.structure.members[restraint.member]
        yield public.SuggestedRestraintResult(
            member=member.whole_name,
            flange=_FLANGES[restraint.sign],
            at=tuple(system.out("length", at + member.offset) for at in restraint.at),
            spacing=system.maybe("length", restraint.spacing),
        )


def code_notes(model: ModelFile, standard: Standard | None, code: Code) -> Iterator[str]:
    """Yield a warning for each part of the model that does not go with a check to this code."""
    if model.spec.imperfections:
        yield "the model's imperfections are left out: a check applies the code's own"
    if standard and not standard.suits(code.title):
        yield f"the combinations are those of {standard.title}, which do not suit {code.title}"


def _utilisations(structure: Structure, verdicts: Mapping[str, MemberVerdict]) -> dict[str, float]:
    """Return each member's utilisation. One that is in parts has the worst of theirs too."""
    found = {name: verdict.utilisation for name, verdict in verdicts.items()}
    for member in structure.members:
        if member.part_of:
            found[member.part_of] = max(found.get(member.part_of, 0.0), found[member.name])
    return found


def scrutiny_in(combinations: Sequence[Combination], asked: Scrutiny) -> Scrutiny:
    """Return the scrutiny without the doubt about self-weight, if any combination has that."""
    has_weight = has_self_weight(combination.actions for combination in combinations)
    return asked._replace(doubted=asked.doubted - {Assumption.SELF_WEIGHT}) if has_weight else asked


def structure_result(
    model: ModelFile,
    report: StructureReport,
    combination: Combination,
    system: System,
    scrutiny: Scrutiny,
    notes: Sequence[str] = (),
) -> StructureCheck:
    """Return the check under one combination, of the model's structure or else of its design."""
    code, structure = report.code, report.structure
    lines = _Lines(structure, combination.actions, system)
    collapse = explain(report.collapse.limit)
    verdicts = {}
    for k, member in enumerate(structure.members):
        found = lines.verdict(k, report.governing_check(k), report.member_use(k), report.classes(k))
        verdicts[member.name] = found._replace(is_complete=not report.members[k].not_checked)
    shakedown = [check.capacity for check in report.frame_checks if check.kind is Kind.SHAKEDOWN]
    relied = list(reliances(report, scrutiny.doubted))
    panels = [check for _, check in report.panels if not check.fails]
    remarks = tuple(report.warnings())
    uplifts = {node: system.out("force", pull) for node, pull in report.uplifts().items()}
    warnings = [
        *notes,
        *map(str, remarks),
        *unproved_warnings(report.collapse),
        *([uplift_warning(uplifts, system.symbols["force"], combination.name)] if uplifts else []),
        *(reliance.text for reliance in relied),
        *together_warnings(report, scrutiny.doubted, relied),
    ]
    return StructureCheck(
        **header(model.label, system, warnings),
        **lines.fields(
            report.checks,
            [*report.conditions, *panels],
            report.not_checked,
            relied,
            scrutiny,
        ),
        **premise_fields(report.premises()),
        hinges=tuple(_formed_hinges(report, system)),
        restraints=tuple(_hinge_restraints(report, collapse, system)),
        mends=tuple(_suggested_restraints(report, system)),
        _drawing=_drawing(report, collapse, system),
        _family=code.family,
        _uplifts=uplifts,
        _remarks=remarks,
        _verdicts=verdicts,
        name=combination.name or "all loads",
        code=code.title,
        title=model.spec.title,
        combination=combination.name,
        load_factor=report.collapse.load_factor,
        mechanism=collapse.kind,
        critical_factor=system.maybe("number", report.critical_factor),
        ultimate_factor=report.ultimate_factor,
        shakedown_factor=min(shakedown, default=None),
        arrangement=governing_arrangement(combination.actions, report.collapse, system),
        analysis=_analysis(report, lines),
        yield_stresses=strengths_in(structure, system),
        members=_utilisations(structure, verdicts),
        reactions=FrameReport(structure, system).reactions(
            report.worst_case.settled.state.reactions
        ),
    )


def service_result(
    model: ModelFile,
    structure: Structure,
    entry: ServiceEntry,
    code: Code | None,
    system: System,
    scrutiny: Scrutiny,
    notes: Sequence[str] = (),
) -> ServiceCheck:
    """Return the check of one entry of `serviceability`."""
    from plasticalc.codes.structure.serviceability import (
        check_service,
        service_premises,
        shear_reliance,
    )  # with SciPy

    report = check_service(structure, entry)
    lines = _Lines(structure, entry.actions, system)
    checks, verdicts = deciding(report.checks, report.conditions), {}
    worst = {check.member: check for check in sorted(checks, key=lambda check: check.utilisation)}
    for k, member in enumerate(structure.members):
        check = worst.get(member.name)
        verdicts[member.name] = lines.verdict(
            k, check, check.utilisation if check else 0.0, MemberClasses()
        )
    field, relied = report.state.diagrams, []
    if Assumption.SHEAR_STRAIN in scrutiny.doubted and (
        found := shear_reliance(structure, entry, report)
    ):
        relied.append(found)
    frame = loaded_frame(structure, report.actions)
    reactions = FrameReport(structure, system).reactions(field.reactions)
    return ServiceCheck(
        **header(model.label, system, [*notes, *(reliance.text for reliance in relied)]),
        **lines.fields(report.checks, report.conditions, (), relied, scrutiny),
        **premise_fields(service_premises(structure, report)),
        _drawing=CheckDrawing(frame, field.plain(), (), [reactions], (), None),
        _family=code.family if code else "",
        _verdicts=verdicts,
        name=entry.name,
        code=code.title if code else "the model's limits",
        title=model.spec.title,
        combination=entry.name,
        members=_utilisations(structure, verdicts),
        reactions=reactions,
    )


def _result(
    model: ModelFile,
    code: Code,
    system: System,
    scrutiny: Scrutiny,
    notes: Sequence[str],
    combination: Combination,
) -> CheckResult:
    loaded = model.loaded()
    for entry in loaded.service:
        if entry.name == combination.name:
            return service_result(model, loaded.structure, entry, code, system, scrutiny, notes)
    report = check_structure(code, loaded.structure, combination.actions)
    return structure_result(model, report, combination, system, scrutiny, notes)


def _with_case_reactions(
    outcome: CheckResult | Failure, loaded: Loaded, system: System
) -> FrameCheck:
    from plasticalc.api.case_reactions import case_reactions  # with SciPy

    assert isinstance(outcome, FrameCheck)
    found = tuple(case_reactions(loaded.structure, loaded.cases, system))
    return replace(outcome, _drawing=drawing_of(outcome)._replace(case_reactions=found))


def structure_outcomes(
    model: ModelFile, request: Request, system: System, unit_notes: Sequence[str]
) -> list[CheckResult | Failure]:
    """Return an outcome for each combination, and for each entry of `serviceability`."""
    loaded, code = model.loaded(), request.code
    assert code
    if lines := loaded.open_stays.lines:
        raise InputError(
            f"the stays of the {listing(lines)} are still to be placed: run `plasticalc design`"
        )
    notes = [*unit_notes, *loaded.warnings, *code_notes(model, loaded.standard, code)]
    scrutiny = scrutiny_in(loaded.combinations, request.scrutiny)
    service = (loaded.combinations[0]._replace(name=entry.name) for entry in loaded.service)
    sets = [*loaded.combinations, *service]
    calculate = partial(_result, model, code, system, scrutiny, notes)
    outcomes = over_combinations(
        model.label,
        sets,
        request.combination,
        calculate,
        severity,
        notes,
        is_slow=len(loaded.structure.members) > 1,
    )
    first = next((k for k, found in enumerate(outcomes) if isinstance(found, FrameCheck)), None)
    if request.for_report and first is not None:
        outcomes[first] = _with_case_reactions(outcomes[first], loaded, system)
    return outcomes
