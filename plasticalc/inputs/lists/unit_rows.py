"""The units of a table's columns: in its header, in a row beside that, or in its title."""

import re
from collections.abc import Iterable, Iterator, Mapping

from plasticalc.errors import BadValueError
from plasticalc.inputs.lists.headers import QUANTITIES, Header, squeezed
from plasticalc.inputs.tables.grid import (
    Cells,
    Sheet,
    Uncalculated,
    cell_at,
    is_blank,
    starts_as_number,
)
from plasticalc.inputs.text.located import Problems, Text, text_at
from plasticalc.inputs.text.numbers import is_us_unit, kinds_of, unit_size
from plasticalc.units import US, System
from plasticalc.wording import listing, quoted

_NO_UNIT = frozenset(("", "text", "unit", "units", "unitless", "none", "yesno"))
_LIKE_A_UNIT = r"(?i)[\[(].*[\])]|(?:k|kn|kip|t|ton|tonne|lb|kg|kp)s?f?[-·.*/ ]?(?:[cm]?m|ft|in)?"


def _unit_in(cell: str) -> str:
    unit = re.sub(r"(?i)^units?\s*:\s*", "", cell).strip("[]() ")
    return "" if is_blank(unit) or squeezed(unit) in _NO_UNIT else unit


def _units_in(cells: Cells, headers: Mapping[int, Header], is_below: bool) -> dict[int, str] | None:
    """By column; None if this is no row of units. Above a header, it could be a title instead."""
    typed = {
        k: cell_at(cells, k) for k, header in headers.items() if cell_at(cells, k) != header.text
    }
    units = {k: unit for k, cell in typed.items() if (unit := _unit_in(cell))}
    if any(
        starts_as_number(unit) or isinstance(typed[k], Uncalculated) for k, unit in units.items()
    ):
        return None
    if any(headers[k].key in ("name", "section", "material") for k in units):
        return None
    is_labelled = any(squeezed(cell) in _NO_UNIT for cell in cells if squeezed(cell))
    has_a_unit = any(kinds_of(u) or re.fullmatch(_LIKE_A_UNIT, typed[k]) for k, u in units.items())
    is_under_a_quantity = is_below and any(headers[k].key in QUANTITIES for k in units)
    return units if is_labelled or has_a_unit or is_under_a_quantity else None


def with_unit_rows(sheet: Sheet, headers: dict[int, Header], problems: Problems) -> Sheet:
    """Gives `headers` the units of a row above or below them. Returns the rows left."""
    beside = [(row, False) for row in sheet.above[-1:]] + [(row, True) for row in sheet.rows[:1]]
    for (line, cells), is_below in beside:
        if (units := _units_in(cells, headers, is_below)) is None:
            continue
        for index, unit in units.items():
            header = headers[index]
            if header.unit and squeezed(header.unit) != squeezed(unit) and header.key in QUANTITIES:
                message = f"{quoted(header.text)} is given the unit {quoted(unit)} as well"
                problems.add(text_at("", line), message)
            headers[index] = header._replace(unit=unit)
        if is_below:
            sheet = sheet._replace(rows=sheet.rows[1:])
    return sheet


def column_units(headers: Iterable[Header], at: Text, problems: Problems) -> dict[str, str]:
    """By key. One that is not understood stops the table."""
    units = {}
    for header in headers:
        is_share = header.key == "net_area" and header.unit == "%"
        if header.unit and header.key in QUANTITIES and not is_share:
            try:
                unit_size(header.unit, QUANTITIES[header.key])
                units[header.key] = header.unit
            except BadValueError as fault:
                problems.add(at, f"column {quoted(header.text)}: {fault}")
    return units


def unit_doubts(sheet: Sheet, headers: Iterable[Header], system: System) -> Iterator[str]:
    """Where the columns with no unit may not be in `system`, or the stated ones are mixed."""
    measured = [header for header in headers if header.key in QUANTITIES]
    bare = [quoted(header.text) for header in measured if not header.unit]
    us = [quoted(own.text) for own in measured if own.unit and is_us_unit(own.unit)]
    metric = [quoted(own.text) for own in measured if own.unit and not is_us_unit(own.unit)]
    if us and metric:
        yield (
            f"the units are mixed: {listing(us)} in US units, and {listing(metric)} in metric ones"
        )
    title = " ".join(cell for _, cells in sheet.above for cell in cells)
    named = re.search(r"(?i)\bkn-?m?\b" if system is US else r"(?i)\b(kips?|k-ft|tonf)\b", title)
    others = (metric if system is US else us) or ([f"the title, with {named[0]},"] if named else [])
    if bare and others:
        yield (
            f"no unit is given for {listing(bare)}, so the units are {system.name}, although "
            f"{others[0]} has another system; give each header its unit"
        )
