"""The analysis programs whose tables are read, and the sections that they assign to members."""

import re
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from plasticalc.inputs.lists.grid import Cells, Sheet, cell_at
from plasticalc.inputs.lists.headers import (
    DEMANDS,
    IGNORE,
    QUANTITIES,
    parsed,
    read_headers,
    with_unit_rows,
)
from plasticalc.inputs.lists.table_files import CellPlace
from plasticalc.inputs.text.located import Problems

TORSION, MEMBER, CASE, STATION = "torsion", "member", "case", "station"
_ROBOT_PLACE = r"(?:member|bar)(node|point\w*?)case(?:mode)?"
_MEMBERS = ("uniquename", "frame")
_SECTIONS = (
    "designsection",
    "designsect",
    "analysissection",
    "analsect",
    "sectionproperty",
    "section",
)
_DEFINITIONS = ("name", "sectionname")
_ALSO_READ = ("material", "fy", "unbraced_length", "length_x", "length_y", "cb", "cm", "max_depth")


class Program(NamedTuple):
    """`forces` and `labels` are by the letters of a header."""

    name: str
    forces: Mapping[str, str]
    labels: Mapping[str, str]
    compression: str  # its sign
    has_end_forces: bool = False  # they act on the member, so the far end has the other sign
    has_principal_axes: bool = True  # for a single angle

    def description(self, compression: str) -> str:
        symbols = {key: letters.upper() for letters, key in self.forces.items()}
        where = " at the start node" if self.has_end_forces else ""
        return (
            f"The table was read as {self.name}'s: {symbols['moment']} is the major-axis moment, "
            f"with the shear {symbols['shear']}; {symbols['moment_y']} is the minor, with "
            f"{symbols['shear_y']}; {symbols['axial']} is {compression} in compression{where}. "
            "Moments are taken to act either way."
        )


def _forces(*letters: str) -> dict[str, str]:
    keys = "axial", "shear", "shear_y", TORSION, "moment_y", "moment"
    return dict(zip(letters, keys, strict=True))


_CSI = Program(
    name="ETABS",
    forces=_forces("p", "v2", "v3", "t", "m2", "m3"),
    labels={
        **dict.fromkeys(("uniquename", "frame"), MEMBER),
        **dict.fromkeys(("beam", "column", "brace", "label"), "label"),
        **dict.fromkeys(("outputcase", "loadcasecombo", "load"), CASE),
        **dict.fromkeys(("station", "loc"), STATION),
        **{"story": "story", "casetype": "case_type", "steptype": "step_type"},
        **dict.fromkeys(("stepnumber", "stepnum", "steplabel", "element", "location"), IGNORE),
        **dict.fromkeys(("elemstation", "frameelem"), IGNORE),
    },
    compression="negative",
    has_principal_axes=False,
)
_STAAD = Program(
    name="STAAD",
    forces=_forces("fx", "fy", "fz", "mx", "my", "mz"),
    labels={"beam": MEMBER, "lc": CASE, "node": "node", "dist": STATION, "distance": STATION},
    compression="positive",
)
_ROBOT = Program(
    name="Robot",
    forces=_forces("fx", "fz", "fy", "mx", "mz", "my"),
    labels={},
    compression="positive",
)


def program_of(cells: Cells) -> Program | None:
    """Return the program whose header this is, if any."""
    letters = {parsed(cell).letters for cell in cells[:200] if cell}

    def has(program: Program, *roles: str) -> bool:
        found = {(program.forces | dict(program.labels)).get(letter) for letter in letters}  # type: ignore[operator]
        return found.issuperset(roles) and not found.isdisjoint(("moment", "axial"))

    if has(_CSI, CASE, "moment") and not letters.isdisjoint(("uniquename", "frame", "story")):
        return _CSI._replace(name="SAP2000") if "frame" in letters else _CSI
    if has(_STAAD, MEMBER, CASE) and not letters.isdisjoint(("node", "dist", "distance")):
        return _STAAD._replace(has_end_forces="node" in letters)
    places = [found for letter in letters if (found := re.fullmatch(_ROBOT_PLACE, letter))]
    if places and has(_ROBOT):
        role = "node_place" if places[0][1] == "node" else "point_place"
        return _ROBOT._replace(labels={places[0][0]: role})
    return None


class Assignment(NamedTuple):
    cells: Mapping[str, str]  # by key, each with its unit
    place: CellPlace


def _columns(header: Cells, names: Iterable[str]) -> list[int]:
    letters = [parsed(cell).letters for cell in header]
    return [letters.index(name) for name in names if name in letters]


def is_assignment_header(cells: Cells) -> bool:
    """Return whether it has a column of members and one of their sections."""
    return bool(_columns(cells, _MEMBERS) and _columns(cells, _SECTIONS)) and not program_of(cells)


def is_definition_header(cells: Cells) -> bool:
    """Return whether it gives each section's material, and no forces."""
    has_demand = any(parsed(cell).key in DEMANDS for cell in cells)
    return bool(_columns(cells, _DEFINITIONS) and _columns(cells, ["material"])) and not has_demand


def _materials(sheets: Iterable[Sheet]) -> dict[str, str]:
    found: dict[str, str] = {}
    for sheet in sheets:
        name, material = (
            _columns(sheet.header, names)[0] for names in (_DEFINITIONS, ["material"])
        )
        found |= {cell_at(cells, name): cell_at(cells, material) for _, cells in sheet.rows}
    return found


def read_assignments(
    sheets: Iterable[Sheet], definitions: Iterable[Sheet]
) -> dict[str, Assignment]:
    """Return the section of each member. Columns of lengths that the user has added are
    read too.
    """
    materials = _materials(definitions)
    found: dict[str, Assignment] = {}
    for sheet in sheets:
        headers = read_headers(sheet.header, {})
        problems = Problems(sheet.source)
        sheet = with_unit_rows(sheet, headers, problems)
        problems.check()
        member = _columns(sheet.header, _MEMBERS)[0]
        sections = _columns(sheet.header, _SECTIONS)
        for line, cells in sheet.rows:
            column = next((k for k in sections if cell_at(cells, k)), sections[0])
            section = cell_at(cells, column)
            stated = {"section": section, "material": materials.get(section, "")}
            for index, header in headers.items():
                if header.key in _ALSO_READ and (cell := cell_at(cells, index)):
                    stated[header.key] = f"{cell} {header.unit if header.key in QUANTITIES else ''}"
            place = CellPlace(sheet.title, sheet.delimiter, line, column)
            given = {key: cell.strip() for key, cell in stated.items() if cell}
            found[cell_at(cells, member)] = Assignment(given, place)
    return found
