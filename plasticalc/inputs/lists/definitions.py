"""What a workbook's own tables say about each member: its section, its steel and its length."""

import math
import re
from collections.abc import Container, Iterable, Iterator, Mapping
from contextlib import suppress
from functools import cache
from typing import NamedTuple

from plasticalc.errors import BadValueError
from plasticalc.inputs.lists.columns import could_weaken
from plasticalc.inputs.lists.grid import CellPlace, Cells, Sheet, cell_at, starts_as_number
from plasticalc.inputs.lists.headers import (
    DEMANDS,
    QUANTITIES,
    Header,
    ListOptions,
    parsed,
    read_headers,
    squeezed,
    with_unit_rows,
)
from plasticalc.inputs.lists.programs import program_of
from plasticalc.inputs.lists.saf import (
    design_strengths,
    is_beyond_its_profile,
    is_cold_formed_tube,
    parametric_section,
)
from plasticalc.inputs.text.located import Problems
from plasticalc.inputs.text.numbers import kinds_of, read_quantity, written
from plasticalc.inputs.text.values import is_grade
from plasticalc.sections.catalog import Catalog
from plasticalc.units import SI
from plasticalc.wording import quoted

_SECTIONS = (
    *("designsection", "designsect", "analysissection", "analsect"),
    *("sectionproperty", "section", "crosssection"),
)
_OVERWRITES = ("matprop", "materialoverwrite")  # a member's own material, before its section's
# What a member's definition says of where it is and how it was modelled, which no check needs.
_MODELLING = (
    r"story|label|uniquename|frame|name|guid|id|parentid|colou?r|layer|shape|sectiontype|type"
    r"|designtype|autoselect(?:list)?|(?:beam|column|brace)bay|uniquept[ij]|joint[ij]|centroid[xyz]"
    r"|(?:begin|end|internal)?nodes?|segments|geometricalshape|lcs.*|coordinate[xyz]|systemline"
    r"|.*eccentricity.*|behaviourinanalysis|arbitrarydefinition|iscurved|releases|.*station.*"
    r"|length|(?:axis)?angle|modifiers|useroffsets|npsect\w*"
)
# The fields that a check takes from a definition. Two tables must not differ in one.
_USED = {
    *(*_SECTIONS, *_OVERWRITES, "material", "length", "fy", "fu", "quality", "profile"),
    *("parameters", "designproperties", "descriptionidoftheprofile"),
}
# The headers that each dimension of a shape has in ETABS and in SAP2000.
_DIMENSIONS = {
    "d": ("totaldepth", "outsidediameter", "t3"),
    "b": ("topflangewidth", "totalwidth", "flangewidth", "t2"),
    "tw": ("webthickness", "tw"),
    "tf": ("topflangethickness", "flangethickness", "tf"),
    "t": ("wallthickness", "tw"),
    "r": ("filletradius", "cornerradius"),
    "b_bottom": ("bottomflangewidth", "t2b"),
    "tf_bottom": ("bottomflangethickness", "tfb"),
}


class _ExportedShape(NamedTuple):
    pattern: str  # of the programs' name for it, or of the title of its table
    needed: tuple[str, ...]
    optional: tuple[str, ...] = ()


_PLATES = ("d", "b", "tw", "tf")
_SHAPES = {
    "i": _ExportedShape(r"(?:Steel )?I(?:/Wide Flange)?", _PLATES, ("r", "b_bottom", "tf_bottom")),
    "channel": _ExportedShape(r"(?:Steel )?Channel", _PLATES, ("r",)),
    "tee": _ExportedShape(r"(?:Steel )?Tee", _PLATES, ("r",)),
    "box": _ExportedShape(r"Box/Tube|Steel Tube", _PLATES, ("r",)),
    "tube": _ExportedShape(r"(?:Steel )?Pipe", ("d", "t")),
}
_NOT_STEEL = r"(?i)concrete|timber|wood|masonry|alumin|rebar|tendon"
_NEVER_ZERO = ("fy", "fu", "cb", "cm")  # a program writes 0 where it is left to decide
_UNSET = {"0", "na", "default", "none", "programdetermined"}
_SAME_SIZE = 0.02  # a workbook's dimensions may be rounded


class _Record(NamedTuple):
    """This is one row. `cells` are by the letters of their headers, each with its unit."""

    cells: dict[str, str]
    added: dict[str, str]  # by the keys of a member list
    place: CellPlace
    unknown: list[tuple[Header, str]]  # the cells that would mean nothing beside a member


class Assignment(NamedTuple):
    cells: Mapping[str, str]  # by the keys of a member list, each with its unit
    place: CellPlace | None = None  # of its section
    section_name: str = ""  # where the section is given by its dimensions
    length: str = ""
    is_steel: bool = True
    gaps: tuple[str, ...] = ()
    area: float = 0.0  # that the workbook gives its section, if it gives one


def _letters(header: Cells) -> list[str]:
    return [parsed(cell).letters for cell in header]


def _kind_of(header: Cells) -> tuple[str, str] | None:
    """Return what a table defines, and the header that names each row."""
    letters = set(_letters(header))
    if program_of(header) or any(parsed(cell).key in DEMANDS for cell in header):
        return None
    member = next((name for name in ("uniquename", "frame") if name in letters), None)
    if member and not letters.isdisjoint((*_SECTIONS, *_OVERWRITES, "material")):
        return "members", member
    if {"uniquename", "uniquepti", "length"} <= letters or {"frame", "jointi", "length"} <= letters:
        return "members", str(member)
    if {"name", "crosssection", "nodes"} <= letters:
        return "members", "name"
    if "material" in letters and (named := letters & {"name", "sectionname"}):
        return "sections", max(named)
    if "material" in letters and not letters.isdisjoint(("fy", "type")):
        return "steels", "material"
    return ("steels", "name") if {"name", "type", "quality"} <= letters else None


def is_definition_header(cells: Cells) -> bool:
    """Return whether it is the header of members' sections, of sections, or of materials."""
    return _kind_of(cells) is not None


def _is_zero(cell: str) -> bool:
    return re.fullmatch(r"0*[.,]?0*", cell) is not None


def _differ(one: str, other: str) -> bool:
    """Return whether two cells say different things. A size may be rounded, or in another unit."""
    with suppress(BadValueError, IndexError):
        kind = [*kinds_of(written(one)[1]), "number"][0]
        sizes = [read_quantity(cell, kind, SI) for cell in (one, other)]
        return not math.isclose(*sizes, rel_tol=_SAME_SIZE)
    return squeezed(one) != squeezed(other)


def _joined(name: str, records: Iterable[_Record]) -> dict[str, str]:
    """Return all that some records say of one name. They must agree in what a check uses."""
    fields = _USED.union(*_DIMENSIONS.values())
    said: dict[str, tuple[str, _Record]] = {}
    cells: dict[str, str] = {}
    for record in records:
        cells |= record.cells
        used = {key: cell for key, cell in record.cells.items() if key in fields}
        for key, cell in (used | {f" {key}": cell for key, cell in record.added.items()}).items():
            if cell == name:  # it only says what the row is about
                continue
            first, where = said.setdefault(key, (cell, record))
            if _differ(first, cell) and not {squeezed(first), squeezed(cell)} & _UNSET:
                raise BadValueError(
                    f"{quoted(name)} is defined twice: its {key.strip()} is {first} in "
                    f"{_place(where)}, and {cell} in {_place(record)}; delete one"
                )
    return cells


def _place(record: _Record) -> str:
    sheet = f" of {quoted(record.place.title)}" if record.place.title else ""
    return f"row {record.place.line}{sheet}"


def _is_curved(assigned: Mapping[str, str]) -> bool:
    segments = {squeezed(kind) for kind in assigned.get("segments", "line").split(";")}
    return segments != {"line"} or assigned.get("iscurved", "").lower() == "yes"


def _records(sheet: Sheet) -> Iterator[_Record]:
    headers = read_headers(sheet.header, {})
    problems = Problems(sheet.source)
    sheet = with_unit_rows(sheet, headers, problems)
    problems.check()
    letters = _letters(sheet.header)
    sections = [letters.index(name) for name in _SECTIONS if name in letters]
    own = (*_SECTIONS, *_OVERWRITES)
    others = [k for k in headers if not (re.fullmatch(_MODELLING, letters[k]) or letters[k] in own)]
    keys = {k: key for k in others if (key := headers[k].key) and key not in ("name", "section")}
    for line, cells in sheet.rows:
        typed = {
            k: f"{cell} {header.unit}".strip() if header.key != "material" else cell
            for k, header in headers.items()
            if (cell := cell_at(cells, k))
        }
        column = next((k for k in sections if k in typed), sections[0] if sections else 0)
        yield _Record(
            {letters[k]: cell for k, cell in typed.items()},
            {
                key: typed[k] if key in QUANTITIES else cells[k]
                for k, key in keys.items()
                if k in typed and not (key in _NEVER_ZERO and _is_zero(cells[k]))
            },
            CellPlace(sheet.title, sheet.delimiter, line, column),
            [(headers[k], cells[k]) for k in others if k in typed and k not in keys],
        )


def _first(cells: Mapping[str, str], headers: Iterable[str]) -> str:
    return next((cells[header] for header in headers if header in cells), "")


class Definitions:
    """This joins the tables of members, sections and materials. `notes` gathers what it assumes."""

    def __init__(
        self,
        sheets: Iterable[Sheet],
        options: ListOptions,
        notes: list[str],
        service_combinations: Container[str] = (),
    ) -> None:
        self._options, self._notes = options, notes
        self.service_combinations = service_combinations
        self._catalog = Catalog(options.own_rows)
        self._records: dict[tuple[str, str], list[_Record]] = {}  # by kind and name
        self._defined = cache(self._definition)
        for sheet in sheets:
            kind, named_by = _kind_of(sheet.header) or ("", "")
            title = sheet.above[0][1][0] if sheet.above else sheet.title
            if re.search(r"Slab|Wall|Deck|Area|Shell|Surface|Tendon|Link", title):
                continue  # their names are apart from those of members, and may be the same
            for record in _records(sheet):
                records = self._records.setdefault((kind, record.cells.get(named_by, "")), [])
                if kind != "members" and not records:
                    record.cells.setdefault("shape", title.rpartition(" - ")[2])
                records.append(record)

    def _definition(self, kind: str, name: str) -> dict[str, str]:
        return _joined(name, self._records.get((kind, name), ()))

    def _unknown_fields(self, record: _Record) -> Iterator[str]:
        """Yield each field beside a member that could matter, and note the others as not used."""
        for header, cell in record.unknown:
            is_a_size = starts_as_number(cell) and not _is_zero(cell)
            if is_a_size and could_weaken(header):
                yield f"the value under {quoted(header.text)} in {_place(record)}"
            self._note(f"the column {quoted(header.text)} beside the members' sections is not used")

    def _dimensions(self, section: Mapping[str, str]) -> tuple[str, dict[str, float]] | None:
        """Return a section's shape and its dimensions in mm, if the workbook gives them all."""
        system = self._options.units or SI
        for name, shape in _SHAPES.items():
            typed = {k: _first(section, _DIMENSIONS[k]) for k in (*shape.needed, *shape.optional)}
            is_whole = all(typed[key] for key in shape.needed)
            if is_whole and re.fullmatch(shape.pattern, section["shape"]):
                sizes = {
                    k: read_quantity(cell, "size", system) for k, cell in typed.items() if cell
                }
                return name, {key: size for key, size in sizes.items() if size}
        return None

    def _by_dimensions(self, name: str, section: Mapping[str, str]) -> str | None:
        """Return a section on one line, unless the table's section of that name is no larger."""
        if not (found := self._dimensions(section)):
            return None
        shape, sizes = found
        if listed := self._catalog.get(name):
            form = listed.form
            plates = *_PLATES, "b_bottom", "tf_bottom"
            pairs = [(sizes[k], getattr(form, k)) for k in plates if k in sizes]
            pairs += [(sizes["t"], form.tw)] if "t" in sizes else []
            if all(size >= (1 - _SAME_SIZE) * standard for size, standard in pairs):
                return None
            self._note(
                f"{quoted(name)} is smaller in the workbook than in the section table, so "
                "the workbook's dimensions are used"
            )
        return " ".join([shape, *(f"{key}={size:.7g}mm" for key, size in sizes.items())])

    def _note(self, text: str) -> None:
        if text not in self._notes:
            self._notes.append(text)

    def _steel(self, name: str) -> dict[str, str]:
        """Return the cells of a member list that describe a material of the workbook."""
        steel = self._defined("steels", name)
        name = steel.get("quality", name)
        steel = steel | design_strengths(steel.get("designproperties", ""))
        if "fy" in steel:
            strengths = {key: steel[key] for key in ("fy", "fu") if key in steel}
            return strengths | ({"material": name} if is_grade(name) else {})
        # A number in its name may be a strength, which --material must not overrule.
        if name and self._options.material and not (is_grade(name) or re.search(r"\d\d", name)):
            self._note(f"the material {quoted(name)} has no grade, so --material is taken for it")
            return {}
        return ({"material": name} if name else {}) | ({"fu": steel["fu"]} if "fu" in steel else {})

    def assignment(self, member: str) -> Assignment:
        """Return what the workbook says about a member."""
        assigned, records = (
            self._defined("members", member),
            self._records.get(("members", member), []),
        )
        added: dict[str, str] = {}
        place, name = None, ""
        for record in records:
            added |= record.added
            if (given := _first(record.cells, _SECTIONS)) and given == _first(assigned, _SECTIONS):
                place, name = record.place, given
        section = self._defined("sections", name)
        named = added.pop("material", ""), *(assigned.get(header, "") for header in _OVERWRITES)
        overwrites = (name for name in named if squeezed(name) not in ("", "default", "none"))
        material = next(overwrites, section.get("material", ""))
        kind = self._defined("steels", material).get("type")
        if re.match(_NOT_STEEL, kind or assigned.get("shape") or section.get("shape", "")):
            return Assignment({}, is_steel=False)
        steel = self._steel(material)
        if "fy" in added:
            steel.pop("fu", None)
        name = section.get("profile", name)
        try:
            drawn = parametric_section(section) or self._by_dimensions(name, section)
            area = _first(section, ("a", "area"))
            size = read_quantity(area, "area", self._options.units or SI) if area else 0.0
        except BadValueError as fault:
            raise BadValueError(f"the dimensions of {quoted(name)}: {fault}") from None
        cells = steel | added | ({"section": drawn or name} if name else {})
        if is_cold_formed_tube(section):
            cells.setdefault("finish", "cold")
        unusual = {
            "its varying section": "arbitrarydefinition" in assigned
            or squeezed(section.get("shape", "")) == "nonprismatic",
            "its curved or cranked shape": _is_curved(assigned),
            "its compound or thin-gauge section": is_beyond_its_profile(section),
        }
        gaps = (
            *(gap for gap, is_so in unusual.items() if is_so),
            *(gap for record in records for gap in self._unknown_fields(record)),
        )
        return Assignment(
            cells, place, name if drawn else "", assigned.get("length", ""), gaps=gaps, area=size
        )
