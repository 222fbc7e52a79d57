"""One member with no file, as a list of one row: its check, its resistances or its section."""

from collections.abc import Iterator, Sequence
from dataclasses import fields, replace

from plasticalc.api.member_lists import ListOutcome, ListResults
from plasticalc.api.request import Request
from plasticalc.codes.members.resistances import resistances_of
from plasticalc.errors import InputError
from plasticalc.inputs.lists.headers import DEMANDS
from plasticalc.inputs.lists.member_row import BadRow, Listed, RowReader
from plasticalc.inputs.sections.one_line import natural_units
from plasticalc.inputs.sections.section_reader import SectionReader
from plasticalc.inputs.text.files import plain_spaces
from plasticalc.inputs.text.located import Map, Problems, Source, map_at, text_at
from plasticalc.inputs.text.values import Context, Material, quantity_option
from plasticalc.options import CheckOptions, MemberOptions, OneOffOptions, RowOptions, with_keywords
from plasticalc.results.base import results_of
from plasticalc.results.check import CheckResult, Resistances
from plasticalc.results.design import Original
from plasticalc.sections.catalog import Catalog, Row
from plasticalc.units import System

_SOURCE = "member"


def is_a_family(typed: str, own_rows: Sequence[Row] = ()) -> bool:
    """Return whether a section is still to be chosen, as `IPE` and `W18` are."""
    catalog = Catalog(own_rows)
    return not catalog.get(typed) and catalog.has_family(typed)


def _row(typed: str, options: MemberOptions, system: System) -> Map:
    cells = {declared.name: getattr(options, declared.name) for declared in fields(RowOptions)}
    cells = {key: value for key, value in cells.items() if value is not None and value is not False}
    if "compression" in cells and "tension" in cells:
        raise InputError("give --compression or --tension, and not both")
    for key, sign in (("compression", "-"), ("tension", "")):
        if key in cells:
            size = quantity_option(f"--{key}", cells.pop(key), "force", system, "zero")
            cells["axial"] = f"{sign}{size!r} N"
    row = map_at()
    for key, value in {"name": typed, "section": typed, **cells}.items():
        row[key] = text_at(plain_spaces(str(value)).strip())
    return row


def _read(row: Map, request: Request, system: System) -> Listed:
    problems = Problems(Source(_SOURCE))
    context = Context(problems, system, steel_rules=request.lists.steel_rules)
    sections = SectionReader(context, {}, Catalog(request.lists.own_rows), "")
    found = RowReader(sections, Material(), request.lists).read(row, problems)
    if isinstance(found, BadRow):
        raise found.error
    return found


def _with_resistances(
    results: ListResults, row: Listed, request: Request, system: System
) -> CheckResult:
    assert request.code
    found = resistances_of(request.code, row.family[0], row.lengths)
    resistances = Resistances(
        moment=system.maybe("moment", found.moment),
        moment_y=system.maybe("moment", found.moment_y),
        shear=system.maybe("force", found.shear),
        compression=system.maybe("force", found.compression),
        tension=system.maybe("force", found.tension),
    )
    unloaded = results.checked(row, [*found.warnings])
    return replace(unloaded, resistances=resistances, governing=True, _needs=found.needs)


def member_outcomes(
    typed: str, options: MemberOptions, own_rows: Sequence[Row] = (), with_working: bool = True
) -> Iterator[ListOutcome]:
    """Yield the one outcome."""
    system = options.system or natural_units(typed, Catalog(own_rows))
    asked = {declared.name: getattr(options, declared.name) for declared in fields(OneOffOptions)}
    request = Request.of(CheckOptions(**asked, units=system.name), own_rows, with_working).settled()
    row, is_sized = _row(typed, options, system), is_a_family(typed, own_rows)
    request = request._replace(lists=request.lists._replace(designing=is_sized))
    results = ListResults(_SOURCE, request, system)
    if row.keys().isdisjoint(DEMANDS) and not is_sized:
        row["moment"] = text_at("0")
        yield _with_resistances(results, _read(row, request, system), request, system)
        return
    rows = [_read(row, request, system)]
    if is_sized:
        yield from results.outcomes(
            rows, [], lambda row, notes: results.designed(row, notes, Original("", {}))
        )
    else:
        yield from results.with_remedies(rows, results.outcomes(rows, [], results.checked))


@with_keywords(MemberOptions)
def member(section: str, options: MemberOptions) -> tuple[CheckResult, ...]:
    """Return the check of one member, or its resistances if it has no forces.

    A family, such as `IPE`, gives its lightest adequate section.
    """
    return results_of(member_outcomes(section, options))
