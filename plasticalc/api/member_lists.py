"""The members of a list, checked or designed, as results."""

from collections.abc import Callable, Mapping, Sequence
from pathlib import PurePath
from typing import Any

from plasticalc.api.verdict import Verdicts, assumptions_of, severity
from plasticalc.codes.assumptions import Assumption, Scrutiny
from plasticalc.codes.base import Code
from plasticalc.codes.members.listed import ListedReport, ListTrials, check_listed
from plasticalc.codes.members.reliance import Reliance
from plasticalc.errors import InputError
from plasticalc.inputs.lists.headers import ListOptions
from plasticalc.inputs.lists.member_list import MemberList, table_rows
from plasticalc.inputs.lists.member_row import BadRow, Listed, ListRow, UnreadSheet
from plasticalc.progress import tracked
from plasticalc.results.base import Failure, header, strengths_of, system_named, with_governing
from plasticalc.results.check import CheckResult, MemberCheck
from plasticalc.results.design import Edit, MemberDesign, Original, Rejected
from plasticalc.sections.materials import SteelRules
from plasticalc.sections.section import Section
from plasticalc.sizing.listed import lightest_member
from plasticalc.units import System
from plasticalc.wording import quoted

_MODELS, _TABLES = (".yaml", ".yml", ".json"), (".csv", ".tsv", ".xlsx", ".xlsm")
_ASSUMPTIONS = ("Without compression, a blank unbraced length is fully braced.",)
_UNREAD = "this sheet looks like a member list, but its header is not understood; see --column"
_ABOVE_GRADE = "the strength of its grade, at which it would fail: fy is above that"

ListOutcome = CheckResult | Failure


def listed_table(name: str, data: bytes, options: ListOptions) -> MemberList | None:
    """None for a file that may be a model instead."""
    suffix = PurePath(name).suffix.lower()
    if suffix not in _MODELS and (found := table_rows(name, data, options)):
        return found
    if suffix in _TABLES:
        raise InputError(
            f"{name}:1: no header row was found; a member list needs the columns name, section, "
            "material or fy, and moment or axial; --column maps other headers to those"
        )
    return None


def list_options(
    code: Code | None,
    units: str | None,
    material: str | None,
    section: str | None,
    compression: str | None,
    columns: Mapping[str, str] | None,
) -> ListOptions:
    """From the keywords of the Python interface."""
    if compression not in (None, "positive", "negative"):
        raise InputError(
            f"compression: {quoted(str(compression))} is neither positive nor negative"
        )
    return ListOptions(
        units=system_named(units),
        material=material,
        section=section,
        compression=compression,
        columns=tuple((columns or {}).items()),
        steel_rules=code.steel_rules if code else SteelRules(),
    )


class ListResults:
    """Of one file's members. `with_working` may be false only where nothing will show it."""

    def __init__(
        self,
        source: str,
        code: Code,
        system: System,
        options: ListOptions,
        with_working: bool,
        scrutiny: Scrutiny,
    ) -> None:
        self._scrutiny = scrutiny
        self._source, self._code, self._system = source, code, system
        self._verdicts = Verdicts(system, with_working)
        level = "at service level, for ASD" if code.is_allowable_strength else "factored"
        tension, compression = (
            ("negative", "positive")
            if options.compression == "positive"
            else ("positive", "negative")
        )
        self._assumptions = (*assumptions_of(code), *_ASSUMPTIONS)
        self._of_a_row = (
            f"Demands are {level}, and the greatest moments, shears and axial force act together.",
            f"Axial force is {tension} in tension, and {compression} in compression.",
        )
        self._of_an_export = (f"The forces of every case are taken to be {level}.",)

    def _trials(self, row: Listed, doubted: frozenset[Assumption]) -> ListTrials:
        return ListTrials(self._code, row.name, row.forces, row.lengths, doubted)

    def _reliances(self, row: Listed, section: Section, found: ListedReport) -> list[Reliance]:
        doubted = self._scrutiny.doubted
        reliances = self._trials(row, doubted).reliances(section, found)
        if row.may_be_unfactored and Assumption.UNFACTORED in doubted:
            reliances.append(Reliance(Assumption.UNFACTORED, [row.name]))
        return reliances

    def _fields(
        self, row: Listed, section: Section, found: ListedReport, notes: list[str]
    ) -> dict[str, Any]:
        report, system, code = found.report, self._system, self._code
        gaps = [*report.not_checked, *row.gaps]
        if row.at_grade and check_listed(code, row.at_grade, row.forces, row.lengths).report.fails:
            gaps.append(_ABOVE_GRADE)
        doubts = [f"{row.name}: {warning}" for warning in report.warnings]
        reliances = self._reliances(row, section, found)
        doubts += [reliance.text for reliance in reliances]
        stresses = strengths_of(section, system)
        axial = found.point.demand.axial
        basis = (*row.assumptions, *self._of_an_export) if row.assumptions else self._of_a_row
        return {
            **header(self._source, system, [*notes, *row.warnings, *doubts]),
            **self._verdicts.fields(
                report.checks, report.conditions, gaps, reliances, self._scrutiny.is_strict
            ),
            "_bracing": found.bracing,
            "name": row.name,
            "code": code.title,
            "assumptions": (*self._assumptions, *basis, *dict.fromkeys(report.assumptions)),
            "section": row.section_name,
            "fy": stresses[0] if len(stresses) == 1 else None,
            "class_": report.section_class,
            "moment_capacity": system.maybe("moment", report.moment_capacities.get("x")),
            "shear_capacity": system.maybe("force", report.shear_capacity),
            "axial_capacity": system.maybe("force", report.axial_capacity),
            "moment_capacity_y": system.maybe("moment", report.moment_capacities.get("y")),
            "axial_sense": "tension" if axial > 0 else "compression" if axial else None,
            "case": found.point.case,
            "station": found.point.station,
        }

    def checked(self, row: Listed, notes: list[str]) -> MemberCheck:
        found = check_listed(self._code, row.family[0], row.forces, row.lengths)
        return MemberCheck(**self._fields(row, row.family[0], found, notes))

    def designed(self, row: Listed, notes: list[str], original: Original) -> MemberDesign:
        trials = self._trials(row, self._scrutiny.avoided)
        sizing = lightest_member(
            self._code, row.family, row.forces, row.lengths, row.max_depth, trials
        )

        def name(section: Section) -> str:
            is_chosen = row.template is not None or len(row.family) > 1
            return (
                section.published.designation
                if section.published and is_chosen
                else row.section_name
            )

        def mass(section: Section) -> float:
            return self._system.out("mass", section.mass)

        fields = self._fields(row, sizing.section, sizing.found, notes)
        edit = None
        if not sizing.is_adequate:
            fields |= {"status": "fail", "section": None}
        elif row.template or len(row.family) > 1:
            fields["section"] = name(sizing.section)
            edit = Edit(
                row.place, row.template and row.template.replace("{}", fields["section"], 1)
            )
        return MemberDesign(
            **fields,
            family=row.section_name,
            mass=mass(sizing.section) if sizing.is_adequate else None,
            rejected=tuple(
                Rejected(name(r.section), mass(r.section), r.reason) for r in sizing.rejected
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
        """One for each row, with the worst marked."""
        found: list[ListOutcome] = []
        for row in tracked(rows):
            if isinstance(row, BadRow):
                found.append(Failure(self._source, row.error, row.name or None, tuple(notes)))
            elif isinstance(row, UnreadSheet):
                fields = header(self._source, self._system, notes) | self._verdicts.fields(
                    (), (), [_UNREAD]
                )
                found.append(
                    CheckResult(**fields, name=row.title, code=self._code.title, assumptions=())
                )
            else:
                found.append(result(row, notes))
        return with_governing(found, severity)
