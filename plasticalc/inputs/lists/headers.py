"""The header of a member list: what each column is called, and the units that it is in."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

from plasticalc.errors import BadValueError, InputError
from plasticalc.inputs.lists.grid import (
    Cells,
    Sheet,
    Uncalculated,
    cell_at,
    is_blank,
    starts_as_number,
)
from plasticalc.inputs.schema.members import CheckSpec
from plasticalc.inputs.text.located import Problems, Text, text_at
from plasticalc.inputs.text.numbers import is_us_unit, kinds_of, unit_size
from plasticalc.inputs.text.values import canonical
from plasticalc.sections.catalog import Row
from plasticalc.sections.materials import SteelRules
from plasticalc.units import US, System
from plasticalc.wording import listing, quoted, suggestion

DEMANDS = ("moment", "moment_y", "shear", "shear_y", "axial")
LENGTHS = ("unbraced_length", "length", "length_x", "length_y", "length_z")
QUANTITIES = {
    **dict.fromkeys(("moment", "moment_y", "torsion"), "moment"),
    **dict.fromkeys(("shear", "shear_y", "axial"), "force"),
    **dict.fromkeys((*LENGTHS, "stiffener_spacing", "connector_spacing"), "length"),
    **dict.fromkeys(("max_depth", "load_height"), "size"),
    **dict.fromkeys(("fy", "fu"), "stress"),
    "net_area": "area",
}
IGNORE = "ignore"
LABELS = ("case", "station")  # of a row in a table of forces, which only --column gives
# These name the axis that their own code makes the major one, so they leave no doubt.
EUROCODE = {"myed": "moment", "mzed": "moment_y", "vzed": "shear", "vyed": "shear_y"}
EUROCODE |= {"lcry": "length_x", "lcrz": "length_y"}
_BY_CONVENTION = EUROCODE | {"mux": "moment", "muy": "moment_y"}
_LONGEST = 100
_NO_UNIT = frozenset(("", "text", "unit", "units", "unitless", "none", "yesno"))
_LIKE_A_UNIT = r"(?i)[\[(].*[\])]|(?:k|kn|kip|t|ton|tonne|lb|kg|kp)s?f?[-·.*/ ]?(?:[cm]?m|ft|in)?"


class Header(NamedTuple):
    text: str  # as typed
    word: str  # without its unit
    key: str | None = None
    unit: str = ""
    is_mapped: bool = False  # by the user

    @property
    def letters(self) -> str:
        return squeezed(self.word)

    @property
    def is_by_convention(self) -> bool:
        return not self.is_mapped and self.letters in _BY_CONVENTION


def squeezed(text: str) -> str:
    """Return its letters and digits alone, in lower case."""
    return re.sub(r"[\W_]+", "", text.lower())


def _known(word: str) -> str | None:
    key = CheckSpec.proper_key(canonical(word.replace(",", "_")).strip("_:*"))
    return key if key in CheckSpec.known_keys() else _BY_CONVENTION.get(squeezed(word))


@lru_cache(maxsize=4096)
def parsed(text: str) -> Header:
    """A unit stands in brackets, or after the word."""
    if len(text) > _LONGEST:
        return Header(text, text[:_LONGEST])
    if found := re.fullmatch(r"(.*?)\s*[\[(](.*)[\])]", text):
        unit = found[2].strip()
        return Header(text, found[1], _known(found[1]), "" if unit in ("-", "–") else unit)
    if key := _known(text):
        return Header(text, text, key)
    for gap in re.finditer(r"[\s_,/]+(?:in )?", text):
        word, unit = text[: gap.start()], text[gap.end() :]
        if word and (kinds := kinds_of(unit)):
            key = _known(word)
            kind = QUANTITIES.get(key or "", "").replace("size", "length")
            return Header(text, word, key if kind in kinds else None, unit)
    return Header(text, text)


def mapped_keys(columns: Iterable[tuple[str, str]]) -> dict[str, str]:
    """Return the key of each header, from the user's pairs of header and key."""
    known, keys = [*CheckSpec.known_keys(), *LABELS, IGNORE], {}
    for header, typed in columns:
        if (key := CheckSpec.proper_key(typed)) not in known:
            raise InputError(f"--column {header}={typed}: that is no key{suggestion(typed, known)}")
        keys[" ".join(header.split())] = key
    return keys


def read_headers(cells: Cells, mapped: Mapping[str, str]) -> dict[int, Header]:
    """Return the header of each column. The user may name one with or without its unit, and in any
    case that is clear.
    """
    headers = {index: parsed(cell) for index, cell in enumerate(cells[:500]) if cell}
    for name, key in mapped.items():
        exact = [k for k, header in headers.items() if name in (header.text, header.word)]
        alike = (
            k
            for k, header in headers.items()
            if squeezed(name) in (header.letters, squeezed(header.text))
        )
        for index in exact or list(alike):
            header = headers[index]._replace(key=key, is_mapped=True)
            is_an_axis = key in DEMANDS and re.fullmatch(r"M[23]", header.unit)  # not a unit of m³
            headers[index] = header._replace(unit="") if is_an_axis else header
    return headers


def _unit_in(cell: str) -> str:
    unit = re.sub(r"(?i)^units?\s*:\s*", "", cell).strip("[]() ")
    return "" if is_blank(unit) or squeezed(unit) in _NO_UNIT else unit


def _units_in(cells: Cells, headers: Mapping[int, Header], is_below: bool) -> dict[int, str] | None:
    """Return the unit of each column, or None if this is no row of units. Above a header, it could
    be a title instead.
    """
    typed = {
        k: cell_at(cells, k) for k, header in headers.items() if cell_at(cells, k) != header.text
    }
    units = {k: unit for k, cell in typed.items() if (unit := _unit_in(cell))}
    if sum(bool(kinds_of(unit)) for unit in units.values()) > 1:  # a stray number changes nothing
        units = {k: u for k, u in units.items() if headers[k].key or not starts_as_number(u)}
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
    """Give `headers` the units of a row above or below them, and return the sheet
    without that row.
    """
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
    """Return the unit of each key. A unit that is not understood stops the table."""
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
    """Warn where the columns with no unit may not be in `system`, or the stated units are mixed."""
    measured = [header for header in headers if header.key in QUANTITIES]
    bare = [quoted(header.text) for header in measured if not header.unit]
    us = [quoted(header.text) for header in measured if header.unit and is_us_unit(header.unit)]
    metric = [
        quoted(header.text) for header in measured if header.unit and not is_us_unit(header.unit)
    ]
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


class ListOptions(NamedTuple):
    """`material` and `section` are for rows that give none. `columns` maps headers to keys."""

    units: System | None = None
    own_rows: Sequence[Row] = ()
    material: str | None = None
    section: str | None = None
    compression: str | None = None  # its sign: positive or negative
    columns: tuple[tuple[str, str], ...] = ()
    steel_rules: SteelRules = SteelRules()
    designing: bool = False
    settings: Mapping[str, str] | None = None  # of `--set`, for a model
    combination: str | None = None  # a case of an export, or a sum of its cases
    length: str | None = None  # a distance or `full`, for rows that give none
    unbraced_length: str | None = None
    keep: Sequence[str] = ()  # the headers of the user's own columns, to copy to the output

    @property
    def given(self) -> list[str]:
        """Return the names of the options given that only a list can honour."""
        names = {"material": self.material, "section": self.section}
        names |= {"compression": self.compression, "column": "given" if self.columns else None}
        names |= {
            "keep": "given" if self.keep else None,
            "length": self.length,
            "unbraced-length": self.unbraced_length,
        }
        return [name for name, value in names.items() if value]
