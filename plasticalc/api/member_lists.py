"""The members of a list, checked or designed, as results."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from heapq import nlargest
from pathlib import PurePath
from typing import TYPE_CHECKING

from plasticalc.api.request import Request
from plasticalc.api.restating.verdicts import Verdicts, premise_fields, severity
from plasticalc.codes.assumptions import Assumption, Premise
from plasticalc.codes.members.list_trials import ListTrials
from plasticalc.codes.members.listed import ListedReport, check_listed, gaps_at_grade, row_premises
from plasticalc.codes.shapes.description import is_on_its_side
from plasticalc.errors import InputError, fault_in
from plasticalc.inputs.lists.headers import ListOptions
from plasticalc.inputs.lists.member_list import MemberList, table_rows
from plasticalc.inputs.lists.member_row import BadRow, Listed, ListRow, UnreadSheet
from plasticalc.notices import Notice, RowNotice
from plasticalc.progress import tracked
from plasticalc.results.base import Failure, header, strengths_of, with_governing
from plasticalc.results.check import CheckResult, MemberCheck
from plasticalc.sections.families import relatives
from plasticalc.sections.section import Published, Section
from plasticalc.sizing.listed import lightest_member
from plasticalc.units import System

if TYPE_CHECKING:  # a check starts sooner without it
    from plasticalc.results.design import MemberDesign, Original

_MODELS, _TABLES = (".yaml", ".yml", ".json"), (".csv", ".tsv", ".xlsx", ".xlsm")
_MOST_REMEDIES = 5
_UNREAD = "this sheet looks like a member list, but its header is not understood; see --column"

ListOutcome = CheckResult | Failure


def listed_table(name: str, data: bytes, options: ListOptions) -> MemberList | None:
    """Return the members of a table, or None for a file that may be a model instead."""
    suffix = PurePath(name).suffix.lower()
    if suffix not in _MODELS and (found := table_rows(name, data, options)):
        if options.settings:
            raise InputError("--set is for a model file, and this is a table")
        return found
    if suffix in _TABLES:
        raise fault_in(
            name,
            "no header row was found; a member list needs the columns name, section, "
            "material or fy, and moment or axial; --column maps other headers to those",
            line=1,
        )
    return None


class ListResults:
    """This makes the results for one file's members."""

    def __init__(self, source: str, request: Request, system: System) -> None:
        if request.code is None:
            raise InputError("a member list is designed to a code: give --code")
        self._source, self._code, self._system = source, request.code, system
        self._policy, self._compression = request.policy, request.lists.compression
        self._verdicts = Verdicts(system, request.with_working)

    def _trials(self, row: Listed, to_test: frozenset[Assumption]) -> ListTrials:
        return ListTrials(self._code, row.name, row.forces, row.lengths, to_test, row.doubts)

    def _result(
        self, row: Listed, section: Section, found: ListedReport, notes: list[str]
    ) -> MemberCheck:
        report, system, code, policy = found.report, self._system, self._code, self._policy
        gaps = [*report.not_checked, *row.gaps]
        gaps += gaps_at_grade(code, row.at_grade, row.forces, row.lengths)
        if report.utilisation > row.share_of_area and not report.fails:
            gaps.append("the area that its workbook gives, on which it might fail")
        trials = self._trials(row, policy.to_test)
        reliances = trials.reliances(section, found)
        warnings: list[str | Notice] = [*notes, *row.warnings]
        warnings += (RowNotice((row.name,), text) for text in report.warnings)
        warnings += (reliance.proviso for reliance in reliances)
        premises = [
            *code.premises(report.checks),
            *row_premises(code, row.forces, row.lengths, row.assumptions, self._compression),
            *map(Premise, dict.fromkeys(report.assumptions)),
        ]
        stresses = strengths_of(section, system)
        return MemberCheck(
            **header(self._source, system, warnings),
            **self._verdicts.fields(report.checks, report.conditions, gaps, reliances, policy),
            **premise_fields(premises),
            _bracing=found.bracing,
            _is_on_its_side=is_on_its_side(section),
            _family=code.family,
            name=row.name,
            code=code.title,
            section=row.section_name,
            fy=stresses[0] if len(stresses) == 1 else None,
            class_=report.class_name,
            moment_capacity=system.maybe("moment", report.moment_capacities.get("x")),
            shear_capacity=system.maybe("force", report.shear_capacity),
            axial_capacity=system.maybe("force", report.axial_capacity),
            moment_capacity_y=system.maybe("moment", report.moment_capacities.get("y")),
            axial_sense=found.point.demand.axial_sense,
            case=found.point.case,
            station=found.point.station,
            kept=row.kept or None,
        )

    def checked(self, row: Listed, notes: list[str]) -> MemberCheck:
        found = check_listed(self._code, row.family[0], row.forces, row.lengths)
        return self._result(row, row.family[0], found, notes)

    def _lightest_relative(self, row: Listed) -> Published | None:
        family = list(relatives(row.family[0], self._code.steel_rules))
        if not family:
            return None
        trials = self._trials(row, self._policy.avoided)
        sizing = lightest_member(self._code, family, row.forces, row.lengths, row.max_depth, trials)
        is_sound = sizing.is_adequate and not sizing.found.report.not_checked
        return sizing.section.published if is_sound else None

    def with_remedies(self, rows: Sequence[ListRow], found: list[ListOutcome]) -> list[ListOutcome]:
        """Return the outcomes, each of the worst few failures with a section that would pass."""
        failing = [
            (result.utilisation or 0.0, k, row, result)
            for k, (row, result) in enumerate(zip(rows, found, strict=True))
            if isinstance(row, Listed)
            and isinstance(result, MemberCheck)
            and result.status == "fail"
        ]
        mended = list(found)
        for _, k, row, result in nlargest(_MOST_REMEDIES, failing, key=lambda entry: entry[0]):
            if stronger := self._lightest_relative(row):
                mended[k] = replace(result, _stronger={row.name: stronger})
        return mended

    def designed(self, row: Listed, notes: list[str], original: "Original") -> "MemberDesign":
        from plasticalc.results.design import Edit, MemberDesign, rejection

        trials = self._trials(row, self._policy.avoided)
        sizing = lightest_member(
            self._code, row.family, row.forces, row.lengths, row.max_depth, trials
        )

        def name(section: Section) -> str:
            is_chosen = row.template is not None or len(row.family) > 1
            if section.published and is_chosen:
                return section.published.designation
            return row.section_name

        def mass(section: Section) -> float:
            return self._system.out("mass", section.mass)

        check, edit = self._result(row, sizing.section, sizing.found, notes), None
        if not sizing.is_adequate:
            check = replace(check, status="fail", section=None)
        elif row.template or len(row.family) > 1:
            chosen = name(sizing.section)
            check = replace(check, section=chosen)
            edit = Edit(row.place, row.template and row.template.replace("{}", chosen, 1))
        return MemberDesign(
            **vars(check),
            family=row.section_name,
            mass=mass(sizing.section) if sizing.is_adequate else None,
            rejected=tuple(
                rejection(name(r.section), mass(r.section), r.reason) for r in sizing.rejected
            ),
            _edit=edit,
            _original=original,
        )

    def outcomes(
        self,
        rows: Sequence[ListRow],
        notes: list[str],
        result: Callable[[Listed, list[str]], MemberCheck],
    ) -> list[ListOutcome]:
        """Return an outcome for each row, with the worst marked as governing."""
        found: list[ListOutcome] = []
        for row in tracked(rows):
            if isinstance(row, BadRow):
                found.append(Failure(self._source, row.error, row.name or None, tuple(notes)))
            elif isinstance(row, UnreadSheet):
                unread = CheckResult(
                    **header(self._source, self._system, notes),
                    **self._verdicts.fields((), (), [_UNREAD], (), self._policy),
                    name=row.title,
                    code=self._code.title,
                    assumptions=(),
                )
                found.append(unread)
            else:
                found.append(result(row, notes))
        return with_governing(found, severity)
