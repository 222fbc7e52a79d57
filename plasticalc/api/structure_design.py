"""The lightest adequate sections for a structure, as a result."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial

from plasticalc.api.collapse_result import collapse_result, seismic_of
from plasticalc.api.combinations import attempted, chosen, collapsing
from plasticalc.api.request import Request
from plasticalc.api.structure_check import (
    code_notes,
    scrutiny_in,
    service_result,
    structure_result,
)
from plasticalc.codes.assumptions import Scrutiny
from plasticalc.codes.base import Code
from plasticalc.codes.cautions import slenderness_warnings
from plasticalc.codes.checks import Status, worst_status
from plasticalc.codes.structure.check import StructureReport, check_structure, completed
from plasticalc.errors import InputError
from plasticalc.frames.limit.collapse import LimitSolution, explain
from plasticalc.frames.model.geometry_warnings import skew_warnings
from plasticalc.frames.model.loads import Action, growing
from plasticalc.frames.model.stays import Stay, with_stays
from plasticalc.frames.model.structure import Structure
from plasticalc.frames.varying.governing import Governing
from plasticalc.inputs.models.combination_reader import Combination
from plasticalc.inputs.models.model import ModelFile
from plasticalc.inputs.models.rewriting import LineAndColumn, with_choices, without_aliases
from plasticalc.numerics.tolerances import NEGLIGIBLE
from plasticalc.options import CollapseOptions, DesignOptions
from plasticalc.progress import stage, tracked
from plasticalc.results.base import Failure, header, strengths_of
from plasticalc.results.check import FrameCheck, StructureCheck
from plasticalc.results.collapse import CollapseResult
from plasticalc.results.design import (
    AddedStay,
    Chosen,
    DesignDrawing,
    DesignResult,
    ElasticDesign,
    Rejected,
    StaySavingResult,
)
from plasticalc.results.frames import CaseReactions, Seismic
from plasticalc.results.repeats import joint_reliances, warning_summaries
from plasticalc.results.restating import FrameReport
from plasticalc.sections.section import section_name
from plasticalc.sizing.groups import Group, SectionOption
from plasticalc.sizing.judging import Clock, Judge, OutOfTimeError, Verdict, unfit_reason
from plasticalc.sizing.problem import Choice, DesignProblem
from plasticalc.sizing.resizing import with_option
from plasticalc.sizing.search import SearchResult, lightest, rejections, required_moment
from plasticalc.sizing.stays import fewest_stays, with_one_more_stay
from plasticalc.units import System
from plasticalc.wording import listing
from plasticalc.workers import in_order

_IDLE = 10 * NEGLIGIBLE  # of the greatest Mp; an ideal group that needs less needs nothing


def _search_notes(problem: DesignProblem, found: SearchResult) -> Iterator[str]:
    if found.choice is None:
        names = listing(group.name for group in problem.groups)
        reason = "was found within the time limit" if found.timed_out else "is adequate"
        yield f"no section {reason} for {names}"
        if found.timed_out:
            yield "give a longer --time-limit, or 0 to stop at the first adequate design"
        elif problem.code and any(member.restraints for member in problem.structure.members):
            yield "more restraints may help: `check` with trial sections says where"
    elif found.timed_out:
        yield "the time limit stopped the search: this design is adequate, but may not be lightest"
    if found.choice and problem.ideal:
        pairs = zip(problem.groups, found.choice, strict=True)
        if idle := [group.name for group, mp in pairs if mp < _IDLE * max(found.choice)]:
            yield f"{listing(idle)} needs no bending strength for these loads"


def _rewritten(
    model: ModelFile, problem: DesignProblem, choice: Choice, stays: Mapping[str, Sequence[float]]
) -> str:
    """Return the model's text with its sections chosen and its stays placed."""
    entries: dict[str, tuple[str, str | float]] = {}
    for group, picked in zip(problem.groups, choice, strict=True):
        entries[group.name] = "mp", model.system.out("moment", picked)
        if not group.ideal:
            entries[group.name] = "catalog", group.options[int(picked)].name
    places = _places(model)
    if len(set(places.values())) < len(places):  # groups share an anchor, and may now differ
        model = model.with_text(without_aliases(model.text.text, places.values()))
        places = _places(model)
    frame = model.spec.frame
    lists = {}
    for line, distances in stays.items():
        auto = getattr(frame, line).source["stays"]
        lists[auto.line, auto.column] = [
            float(f"{model.system.out('length', at):.10g}") for at in distances
        ]
    return with_choices(
        model.text.text,
        {place: entries[name] for name, place in places.items() if name in entries},
        lists,
    )


def _places(model: ModelFile) -> dict[str, LineAndColumn]:
    """Return where each thing that is left to `design` was typed."""
    loaded = model.loaded(designing=True)
    typed = dict(loaded.choice_places)
    for line in loaded.open_stays.lines:
        typed[f"<{line}>"] = getattr(model.spec.frame, line).source["stays"]
    return {name: (value.line, value.column) for name, value in typed.items()}


def _given_sections(structure: Structure, system: System) -> list[Group]:
    """Return a group with one option for each section, for a model that leaves only its stays."""
    members: dict[str, list[int]] = {}
    for k, member in enumerate(structure.members):
        if member.capacity.section:
            members.setdefault(section_name(member.capacity.section, system), []).append(k)
    groups = []
    for name, numbers in members.items():
        capacities = tuple(structure.members[k].capacity for k in numbers)
        groups.append(
            Group(
                name, tuple(numbers), (SectionOption(name, capacities[0].mass or 0.0, capacities),)
            )
        )
    return groups


def _member_use(
    proof: CollapseResult, checks: Sequence[FrameCheck], limit: LimitSolution
) -> dict[str, float]:
    use = limit.spans.greatest(limit.strength.survey(limit.field).ceilings) / limit.load_factor
    if any(isinstance(check, StructureCheck) for check in checks):
        use[:] = 0.0
    return {
        name: max([use_in_collapse, *(check.members[name] for check in checks)])
        for name, use_in_collapse in zip(proof.members, use.tolist(), strict=True)
    }


def _checked(
    model: ModelFile,
    code: Code,
    structure: Structure,
    system: System,
    scrutiny: Scrutiny,
    combination: Combination,
) -> StructureCheck:
    report = check_structure(code, structure, combination.actions)
    return structure_result(model, report, combination, system, scrutiny)


class _Design:
    def __init__(self, model: ModelFile, request: Request, options: DesignOptions) -> None:
        self._model, self._clock = model, Clock(options.time_limit)
        self._options, self._code = options, request.code
        self._is_for_report = request.for_report
        loaded = model.loaded(designing=True)
        self._system, self._notes = model.output_units(options.system)
        self._combinations = chosen(loaded.combinations, options.combination)
        actions = [combination.actions for combination in self._combinations]
        self._problem = problem = DesignProblem(
            loaded.structure,
            actions,
            loaded.groups or _given_sections(loaded.structure, model.system),
            request.code,
            options.axial,
            loaded.hierarchy,
            loaded.service,
            loaded.open_stays if request.code else None,
        )
        self._scrutiny = scrutiny_in(loaded.combinations, request.scrutiny)
        self._judge = Judge(problem, self._scrutiny.avoided, self._clock)
        self._passed: dict[int, StructureReport] = {}  # with every stay, by the id of its loads
        self._checked: dict[Structure, list[StructureCheck]] = {}  # with fewer
        self._notes += loaded.warnings
        self._notes += (
            code_notes(model, loaded.standard, request.code)
            if request.code
            else model.first_order_notes
        )
        if loaded.open_stays.lines and not request.code:
            self._notes.append(
                "the stays are not placed, since only a check to a --code needs them"
            )
        if loaded.hierarchy.overstrengths and not problem.hierarchy:
            self._notes.append(
                "overstrength has no effect, since no section is marked `elastic: true`"
            )

    def _rejected(self, choice: Choice, number: int, upto: int) -> tuple[Rejected, ...]:
        return tuple(
            Rejected(option.name, self._system.out("mass", option.mass), reason)
            for option, reason in rejections(self._problem, self._judge, choice, number, upto)
        )

    def _chosen(self, choice: Choice, number: int) -> Chosen:
        problem, system = self._problem, self._system
        group = problem.groups[number]
        nominal = problem.built(choice).members[group.members[0]].capacity
        mp, design_moment = (
            system.out("moment", c.mp) for c in (nominal, problem.strength(nominal))
        )
        if nominal.section is None:
            return Chosen(
                "ideal", mp=mp, design_moment=design_moment, required_moment=design_moment
            )
        option = group.options[int(choice[number])]
        zp = nominal.section.x.moduli.zp
        needed = None if self._clock.must_stop else required_moment(problem, choice, number)
        stress = nominal.mp / zp * (problem.code.bending_factor if problem.code else 1.0)
        return Chosen(
            section=option.name,
            mp=mp,
            design_moment=design_moment,
            zp=system.out("modulus", zp),
            required_zp=system.maybe("modulus", None if needed is None else needed / stress),
            required_moment=system.maybe("moment", needed),
            fy=strengths_of(nominal.section, system)[0],
            mass=system.out("mass", option.mass),
            rejected=self._rejected(choice, number, int(choice[number])),
        )

    def _nothing_adequate(self) -> dict[str, Chosen]:
        groups = self._problem.groups
        if self._problem.ideal:
            return {group.name: Chosen() for group in groups}
        top = tuple(group.strongest(range(len(group.options))) for group in groups)
        return {
            g.name: Chosen(rejected=self._rejected(top, k, top[k] + 1)[:1])
            for k, g in enumerate(groups)
        }

    def _limits(self, choice: Choice) -> list[tuple[Governing, Combination]]:
        """Return the collapse under each combination. One with only constant loads has
        them grow.
        """
        combinations = (
            combination._replace(actions=tuple(growing(combination.actions)))
            if all(action.constant for action in combination.actions)
            else combination
            for combination in self._combinations
        )
        return collapsing(self._problem.factored(choice), combinations, self._problem.axial)

    def _elastic(self, found: SearchResult, proof: CollapseResult) -> ElasticDesign | None:
        problem, choice = self._problem, found.elastic
        if choice is None or found.choice is None:
            return None
        factor, kind = proof.load_factor, proof.mechanism.kind
        if choice != found.choice:
            worst = self._limits(choice)[0][0]
            factor = worst.load_factor
            kind = explain(worst.limit).kind
        whole = problem.mass(choice) or problem.cost(choice)
        return ElasticDesign(
            sections={
                g.name: g.options[int(k)].name for g, k in zip(problem.groups, choice, strict=True)
            },
            mass=self._system.maybe("total_mass", problem.mass(choice)),
            saving=(problem.cost(choice) - problem.cost(found.choice)) / whole,
            load_factor=factor,
            mechanism=kind,
        )

    def _seismic(self, limits: Sequence[tuple[Governing, Combination]]) -> Seismic | None:
        """Return the seismic results of the lowest collapse under the earthquake's forces."""
        for worst, combination in limits:
            if quake := self._model.earthquake(combination.name):
                report = FrameReport(worst.limit.structure, self._system)
                return seismic_of(quake, explain(worst.limit), report)
        return None

    def _stay_savings(self, choice: Choice) -> Iterator[StaySavingResult]:
        """Yield what one more stay would save, for each group that restraint governs."""
        problem, out = self._problem, self._system.out
        for number, group in enumerate(problem.groups if problem.code else ()):
            now = group.options[int(choice[number])].mass
            lighter = [k for k, option in enumerate(group.options) if option.mass < now]
            is_restrained = any(problem.structure.members[k].restraints for k in group.members)
            if not (lighter and is_restrained) or unfit_reason(problem, number, lighter[-1]):
                continue
            with suppress(OutOfTimeError):
                trial = with_option(choice, number, lighter[-1])
                if saving := with_one_more_stay(problem, self._judge, trial):
                    report = FrameReport(problem.structure, self._system)
                    places = (report.place(stay.member, stay.at[0]) for stay in saving.stays)
                    yield StaySavingResult(
                        group=group.name,
                        section=group.options[lighter[-1]].name,
                        mass=out("total_mass", problem.cost(choice) - problem.cost(trial)),
                        stays=tuple(AddedStay(place.member, place.at) for place in places),
                    )

    def _failing_under(
        self, combinations: Sequence[Combination], structure: Structure
    ) -> list[Sequence[Action]]:
        """Check the design with fewer stays, and return the loads that it then fails under."""
        assert self._code
        calculate = partial(
            _checked, self._model, self._code, structure, self._system, self._scrutiny
        )
        attempt = partial(attempted, self._model.label, calculate, ())
        outcomes = list(in_order(attempt, combinations, is_slow=True))
        checks = [outcome for outcome in outcomes if isinstance(outcome, StructureCheck)]
        self._checked[structure] = checks
        return [
            combination.actions
            for combination, outcome in zip(combinations, outcomes, strict=True)
            if isinstance(outcome, Failure) or self._is_worse(outcome, combination)
        ]

    def _is_worse(self, check: StructureCheck, combination: Combination) -> bool:
        """Return whether a check with fewer stays falls short of the one with them all."""
        passed = self._passed.get(id(combination.actions))
        has_new_gap = not set(check.not_checked) <= set(passed.not_checked if passed else ())
        is_reliant = self._scrutiny.is_strict and any(r.utilisation for r in check.relies_on)
        return check.status == "fail" or has_new_gap or is_reliant

    def _stays(self, choice: Choice, combinations: Sequence[Combination]) -> list[Stay]:
        bare = self._problem.without_stays(choice)
        every, reports = self._problem.open_stays.every(bare), list(self._passed.values())
        if every and reports:
            with suppress(OutOfTimeError):
                failing_under = partial(self._failing_under, combinations)
                return fewest_stays(bare, every, reports, failing_under, self._clock)
        if every:
            self._notes.append("the time limit left a stay at every place: fewer may be enough")
        return every

    def _checks(
        self, built: Structure, combinations: Sequence[Combination]
    ) -> Iterator[FrameCheck]:
        model, code, system = self._model, self._code, self._system
        if built in self._checked:
            yield from self._checked[built]
        elif code:
            for combination in tracked(combinations):
                if known := self._passed.get(id(combination.actions)):
                    report = completed(known)
                else:
                    report = check_structure(code, built, combination.actions)
                yield structure_result(model, report, combination, system, self._scrutiny)
        for entry in self._problem.service:
            yield service_result(model, built, entry, code, system, self._scrutiny)

    def _case_reactions(self, built: Structure) -> list[CaseReactions]:
        if not self._is_for_report:
            return []
        from plasticalc.api.case_reactions import case_reactions  # with SciPy

        return list(case_reactions(built, self._model.load_cases, self._system))

    def _result(self, status: Status, choices: Mapping[str, Chosen]) -> DesignResult:
        return DesignResult(
            **header(self._model.label, self._system, self._notes),
            status=status,
            choices=choices,
            title=self._model.spec.title,
            code=self._code.title if self._code else None,
        )

    def _designed(self, found: SearchResult, choice: Choice) -> DesignResult:
        model, problem, system = self._model, self._problem, self._system
        built, limits = problem.built(choice), self._limits(choice)
        worst, governing = limits[0]
        asked = CollapseOptions(units=self._options.units, axial=problem.axial)
        proof = replace(
            collapse_result(model, governing, worst, asked, for_report=True), governing=True
        )
        confirmed = self._judge.confirmed.get(choice, Verdict())
        self._passed = {id(report.actions): report for report in confirmed.reports}
        names = {combination.name for _, combination in limits}
        combinations = [c for c in self._combinations if c.name in names]
        placed = self._stays(choice, combinations)
        stays = {
            line: sorted(stay.distance for stay in placed if stay.line == line)
            for line in problem.open_stays.lines
        }
        checks = list(self._checks(with_stays(problem.without_stays(choice), placed), combinations))
        gaps = tuple(dict.fromkeys(gap for check in checks for gap in check.not_checked))
        self._notes += [
            *skew_warnings(built),
            *(() if problem.code else slenderness_warnings(built, model.system)),
            *proof.warnings,
            *(warning for check in checks for warning in check.warnings),
            *(f"not checked: {gap}" for gap in gaps),
        ]
        return replace(
            self._result(
                worst_status({check.status for check in checks}),
                {g.name: self._chosen(choice, k) for k, g in enumerate(problem.groups)},
            ),
            _drawing=DesignDrawing(
                proof, checks, _member_use(proof, checks, worst.limit), self._case_reactions(built)
            ),
            _rewritten=_rewritten(model, problem, choice, stays),
            stays={
                line: tuple(system.out("length", at) for at in places)
                for line, places in stays.items()
            }
            or None,
            one_more_stay=tuple(self._stay_savings(choice)),
            relies_on=joint_reliances(checks),
            _summaries=warning_summaries(checks),
            mass=system.maybe("total_mass", problem.mass(choice)),
            load_factor=proof.load_factor,
            lower_bound=proof.lower_bound,
            upper_bound=proof.upper_bound,
            combination=governing.name,
            mechanism=proof.mechanism.kind,
            gap=found.gap,
            preselected_mechanism_governs=True if problem.hierarchy else None,
            not_checked=gaps,
            utilisation=max((check.utilisation or 0.0 for check in checks), default=None),
            elastic=self._elastic(found, proof),
            seismic=self._seismic(limits),
        )

    def result(self) -> DesignResult:
        with stage(0, 2):
            found = lightest(self._problem, self._judge)
        notes = list(self._notes)
        with stage(1, 2):
            if found.choice is not None:
                self._notes += _search_notes(self._problem, found)
                result = self._designed(found, found.choice)
                if found.is_checked or result.status == "ok":
                    return result
            self._notes = [*notes, *_search_notes(self._problem, found._replace(choice=None))]
            return self._result("fail", self._nothing_adequate())


def structure_design(model: ModelFile, request: Request, options: DesignOptions) -> DesignResult:
    """Return the one result for a model."""
    loaded = model.loaded(designing=True)
    has_sections = any(member.capacity.section for member in loaded.structure.members)
    if not (loaded.groups or (loaded.open_stays.lines and has_sections)):
        raise InputError(
            "there is nothing to design: give a member a section such as {choose: IPE}"
        )
    return _Design(model, request, options).result()
