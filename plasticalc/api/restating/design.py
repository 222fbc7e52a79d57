"""The design of a structure, as a result."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

from plasticalc.api.restating.check import CheckRestater
from plasticalc.api.restating.collapse import collapse_result, seismic_of
from plasticalc.api.restating.frames import FrameRestater
from plasticalc.api.restating.sized_model import sized_text
from plasticalc.codes.cautions import slenderness_warnings
from plasticalc.codes.checks import Status, worst_status
from plasticalc.frames.limit.collapse import LimitSolution, explain
from plasticalc.frames.model.geometry_warnings import skew_warnings
from plasticalc.inputs.models.combination_reader import Combination
from plasticalc.inputs.models.model import ModelFile
from plasticalc.notices import Notice
from plasticalc.numerics.tolerances import NEGLIGIBLE
from plasticalc.options import CollapseOptions
from plasticalc.results.base import header, notices_of, strengths_of
from plasticalc.results.check import FrameCheck, StructureCheck, joint_reliances
from plasticalc.results.collapse import CollapseResult
from plasticalc.results.design import (
    AddedStay,
    Chosen,
    DesignDrawing,
    DesignResult,
    ElasticDesign,
    Rejected,
    StaySavingResult,
    designations,
    rejection,
)
from plasticalc.results.frames import CaseReactions, Seismic
from plasticalc.sizing.design import Design, GroupDesign, NoDesign, loads_to_collapse
from plasticalc.sizing.problem import DesignProblem
from plasticalc.sizing.stays import StaySaving
from plasticalc.units import System
from plasticalc.wording import listing

_IDLE = 10 * NEGLIGIBLE  # of the greatest Mp; an ideal group that needs less needs nothing


def _failure_notes(problem: DesignProblem, timed_out: bool) -> Iterator[str]:
    names = listing(group.name for group in problem.groups)
    if timed_out:
        yield f"no section was found within the time limit for {names}"
        yield "give a longer --time-limit, or 0 to stop at the first adequate design"
        return
    yield f"no section is adequate for {names}"
    if problem.code and any(member.restraints for member in problem.structure.members):
        yield "more restraints may help: `check` with trial sections says where"


def _search_notes(problem: DesignProblem, design: Design) -> Iterator[str]:
    if design.timed_out:
        yield "the time limit stopped the search: this design is adequate, but may not be lightest"
    if problem.ideal:
        pairs = zip(problem.groups, design.choice, strict=True)
        if idle := [group.name for group, mp in pairs if mp < _IDLE * max(design.choice)]:
            yield f"{listing(idle)} needs no bending strength for these loads"
    if design.has_spare_stays:
        yield "the time limit left a stay at every place: fewer may be enough"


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


@dataclass(frozen=True)
class DesignRestater:
    """What the result of a design is made from, besides the design.

    Attributes:
        combinations: Those of the problem, with their names.
        notes: The warnings on the model itself.
    """

    model: ModelFile
    problem: DesignProblem
    combinations: Sequence[Combination]
    system: System
    notes: Sequence[str]

    def _rejected(self, group: GroupDesign) -> tuple[Rejected, ...]:
        return tuple(
            rejection(option.name, self.system.out("mass", option.mass), reason)
            for option, reason in group.rejected
        )

    def _chosen(self, design: Design, number: int) -> Chosen:
        problem, system = self.problem, self.system
        group = problem.groups[number]
        nominal = design.structure.members[group.members[0]].capacity
        mp = system.out("moment", nominal.mp)
        design_moment = system.out("moment", problem.strength(nominal).mp)
        if nominal.section is None:
            return Chosen(
                "ideal", mp=mp, design_moment=design_moment, required_moment=design_moment
            )
        option = group.options[int(design.choice[number])]
        zp, needed = nominal.section.x.moduli.zp, design.groups[number].required_moment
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
            rejected=self._rejected(design.groups[number]),
        )

    def _elastic(self, design: Design) -> ElasticDesign | None:
        if design.elastic is None:
            return None
        problem, (choice, collapse) = self.problem, design.elastic
        whole = problem.mass(choice) or problem.cost(choice)
        pairs = zip(problem.groups, choice, strict=True)
        return ElasticDesign(
            sections={group.name: group.options[int(k)].name for group, k in pairs},
            mass=self.system.maybe("total_mass", problem.mass(choice)),
            saving=(problem.cost(choice) - problem.cost(design.choice)) / whole,
            load_factor=collapse.load_factor,
            mechanism=explain(collapse.limit).kind,
        )

    def _seismic(self, design: Design) -> Seismic | None:
        """Return the seismic results of the lowest collapse under the earthquake's forces."""
        loaded = self.model.loaded(designing=True)
        for number, worst in design.collapses.items():
            if quake := loaded.earthquake_in(self.combinations[number].name):
                restater = FrameRestater(worst.limit.structure, self.system)
                return seismic_of(quake, explain(worst.limit), restater)
        return None

    def _saving(self, design: Design, saving: StaySaving) -> StaySavingResult:
        problem, group = self.problem, self.problem.groups[saving.group]
        restater = FrameRestater(problem.structure, self.system)
        places = (restater.place(stay.member, stay.at[0]) for stay in saving.stays)
        saved = problem.cost(design.choice) - problem.cost(saving.choice)
        return StaySavingResult(
            group=group.name,
            section=group.options[int(saving.choice[saving.group])].name,
            mass=self.system.out("total_mass", saved),
            stays=tuple(AddedStay(place.member, place.at) for place in places),
        )

    def _proof(self, design: Design) -> CollapseResult:
        number, worst = next(iter(design.collapses.items()))
        combination = self.combinations[number]
        grown = combination._replace(actions=tuple(loads_to_collapse(combination.actions)))
        asked = CollapseOptions(units=self.system.name, axial=self.problem.axial)
        loaded = self.model.loaded(designing=True)
        proof = collapse_result(self.model, loaded, grown, worst, asked, for_report=True)
        return replace(proof, governing=True)

    def _checks(self, design: Design) -> list[FrameCheck]:
        model, problem = self.model, self.problem
        restater = CheckRestater(
            model.label, model.spec.title, problem.code, self.system, problem.policy
        )
        return [
            *(
                restater.combination(assessment, self.combinations[number].name)
                for number, assessment in design.assessments.items()
            ),
            *map(restater.service, design.service),
        ]

    def _result(
        self, status: Status, choices: Iterable[Chosen], warnings: Iterable[str | Notice]
    ) -> DesignResult:
        names = (group.name for group in self.problem.groups)
        return DesignResult(
            **header(self.model.label, self.system, [*self.notes, *warnings]),
            status=status,
            choices=dict(zip(names, choices, strict=True)),
            title=self.model.spec.title,
            code=self.problem.code.title if self.problem.code else None,
        )

    def failed(self, outcome: NoDesign) -> DesignResult:
        """Return the result where nothing is adequate."""
        choices = (Chosen(rejected=self._rejected(group)) for group in outcome.groups)
        result = self._result("fail", choices, _failure_notes(self.problem, outcome.timed_out))
        return replace(result, _timed_out=outcome.timed_out)

    def designed(self, design: Design, case_reactions: Sequence[CaseReactions]) -> DesignResult:
        """Return the result for an adequate design."""
        problem, system = self.problem, self.system
        proof, checks = self._proof(design), self._checks(design)
        gaps = tuple(dict.fromkeys(gap for check in checks for gap in check.not_checked))
        warnings: list[str | Notice] = [*_search_notes(problem, design)]
        warnings += skew_warnings(design.structure)
        if not problem.code:
            warnings += slenderness_warnings(design.structure, self.model.system)
        warnings += (notice for result in (proof, *checks) for notice in notices_of(result))
        warnings += (f"not checked: {gap}" for gap in gaps)
        status = worst_status({check.status for check in checks})
        choices = (self._chosen(design, number) for number in range(len(problem.groups)))
        stays = {
            line: sorted(stay.distance for stay in design.stays if stay.line == line)
            for line in problem.open_stays.lines
        }
        distances = {line: tuple(system.out("length", x) for x in at) for line, at in stays.items()}
        uses = _member_use(proof, checks, next(iter(design.collapses.values())).limit)
        return replace(
            self._result(status, choices, warnings),
            _drawing=DesignDrawing(proof, checks, uses, case_reactions),
            _rewritten=sized_text(self.model, problem, design.choice, stays),
            _designations=designations(design.structure.members),
            _timed_out=design.timed_out,
            stays=distances or None,
            one_more_stay=tuple(self._saving(design, saving) for saving in design.savings),
            relies_on=joint_reliances(checks),
            mass=system.maybe("total_mass", problem.mass(design.choice)),
            load_factor=proof.load_factor,
            lower_bound=proof.lower_bound,
            upper_bound=proof.upper_bound,
            combination=proof.combination,
            mechanism=proof.mechanism.kind,
            gap=design.gap,
            preselected_mechanism_governs=True if problem.hierarchy else None,
            not_checked=gaps,
            utilisation=max((check.utilisation or 0.0 for check in checks), default=None),
            elastic=self._elastic(design),
            seismic=self._seismic(design),
        )
