"""The analysis programs whose tables of member forces are read, each described as data."""

import re
from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

from plasticalc.inputs.lists.grid import Cells
from plasticalc.inputs.lists.headers import parsed, squeezed

TORSION, MEMBER, CASE, STATION = "torsion", "member", "case", "station"


class Program(NamedTuple):
    """Headers are named by their letters and digits alone, in lower case."""

    name: str
    forces: Mapping[str, str]  # the force under each header
    labels: Mapping[str, str]  # what each other header says about its row
    known_by: Sequence[Collection[str]]  # a table has one header from each of these
    compression: str  # its sign
    never_has: Collection[str] = ()  # these mark its tables of other things, such as walls
    other_tables: str = ""  # a pattern for the titles of its sheets that hold no member forces
    shear_sign: float = 1.0  # of a shear under which the moment rises along the member
    has_end_forces: bool = False  # they act on the member, so the far end has the other sign
    has_principal_axes: bool = True  # for a single angle
    has_distances: bool = False  # its stations are distances from the start
    fills_down: bool = True  # a blank label is that of the row above
    has_group_header: bool = False  # the row above the header names groups, with their units
    has_summary_rows: bool = False  # each member ends with rows that are at no station
    caution: str = ""  # on its axes

    def description(self, compression: str, symbols: Mapping[str, str]) -> str:
        """Return how a table was read. `symbols` are the headers that the user has mapped."""
        own = {key: letters.upper() for letters, key in reversed(list(self.forces.items()))}
        moment, shear, moment_y, shear_y, axial = (
            symbols.get(key) or own.get(key, key)
            for key in ("moment", "shear", "moment_y", "shear_y", "axial")
        )
        where = " at the start node" if self.has_end_forces else ""
        return (
            f"The table was read as {self.name}'s: {moment} is the major-axis moment, with the "
            f"shear {shear}; {moment_y} is the minor, with {shear_y}; {axial} is {compression} in "
            f"compression{where}. Moments are taken to act either way.{self.caution}"
        )


def _by_header(**headers: str) -> dict[str, str]:
    """Return the meaning of each header, from the headers that have each meaning."""
    return {header: meaning for meaning, names in headers.items() for header in names.split()}


def _each_of(*choices: str) -> list[list[str]]:
    return [choice.split() for choice in choices]


_ETABS = Program(
    name="ETABS",
    forces=_by_header(axial="p", shear="v2", shear_y="v3", torsion="t", moment_y="m2", moment="m3"),
    labels=_by_header(
        member="uniquename frame",
        label="beam column brace label",
        case="outputcase loadcasecombo load combo",
        station="station loc",
        story="story",
        case_type="casetype",
        step_type="steptype",
        ignore="stepnumber stepnum steplabel element location elemstation frameelem",
    ),
    known_by=_each_of("uniquename story", "outputcase loadcasecombo load combo", "m3"),
    never_has=("f1", "m1", "joint", "pier", "spandrel", "link", "strip"),
    other_tables=r"TABLE:(?!.*(?<!Joint )Forces - (?:Beam|Column|Brace|Frame))",
    compression="negative",
    shear_sign=-1.0,
    has_principal_axes=False,
    has_distances=True,
)
_STAAD = Program(
    name="STAAD",
    forces=_by_header(
        axial="fx", shear="fy", shear_y="fz", torsion="mx", moment_y="my", moment="mz"
    ),
    labels=_by_header(member="beam", case="lc", node="node", station="dist distance"),
    known_by=_each_of("beam", "lc", "node", "fx mz"),
    compression="positive",
    has_end_forces=True,
    caution=" SET Z UP swaps STAAD's axes, which no table shows; --column maps them.",
)
_ROBOT_PLACES = {
    f"{member}{place}{case}{mode}": "point_place" if place.startswith("point") else "node_place"
    for member, case in (("member", "case"), ("bar", "case"), ("barre", "cas"))
    for place in (
        "node",
        "noeud",
        "nœud",
        *(f"point{unit}" for unit in ("", "m", "ft", "in", "mm", "cm")),
    )
    for mode in ("", "mode")
}
# A table whose columns the user has named.
SCRIPT = Program(
    name="a script",
    forces={},
    labels={},
    known_by=[],
    compression="negative",
    has_principal_axes=False,
    fills_down=False,
)
PROGRAMS = (
    _ETABS._replace(name="SAP2000", known_by=[["frame"], *_ETABS.known_by[1:]]),
    _ETABS,
    _STAAD,
    _STAAD._replace(
        known_by=_each_of("beam", "lc", "dist distance", "fx mz"),
        has_end_forces=False,
        has_distances=True,
    ),
    Program(
        name="Robot",
        forces=_by_header(
            axial="fx", shear="fz", shear_y="fy", torsion="mx", moment_y="mz", moment="my"
        ),
        labels=_ROBOT_PLACES,
        known_by=[_ROBOT_PLACES, ["fx", "my"]],
        compression="positive",
    ),
    Program(
        name="Midas",
        forces=_by_header(
            axial="axial",
            shear="shearz",
            shear_y="sheary",
            torsion="torsion",
            moment_y="momentz",
            moment="momenty",
        ),
        labels=_by_header(member="elem", case="load", part="part", ignore="component"),
        known_by=_each_of("elem", "load", "part", "momenty", "momentz"),
        compression="negative",
        shear_sign=-1.0,
    ),
    Program(
        name="RFEM",
        forces=_by_header(
            axial="n",
            shear="vz vzvv",
            shear_y="vy vyvu",
            torsion="mt",
            moment_y="mz mzmv",
            moment="my mymu",
        ),
        labels=_by_header(
            member="memberno",
            station="x locationx",
            case="correspondingloading loadingno loadcaseno",
            comment="sectionmaterialmembercomment crosssection",
            ignore="no nodeno extreme pointno situation ratio type description",
        ),
        known_by=_each_of("x locationx", "n", "mt", "my mymu", "mz mzmv"),
        compression="negative",
        has_distances=True,
        has_group_header=True,
        has_summary_rows=True,
    ),
    Program(
        name="SAF",
        forces=_by_header(
            axial="n", shear="vz", shear_y="vy", torsion="mx", moment_y="mz", moment="my"
        ),
        labels=_by_header(
            member="member",
            label="memberrib",
            case="loadcase",
            combination="loadcombination",
            case_type="resultfor",
            station="sectionat",
            ignore="resulton combinationkey index id",
        ),
        known_by=_each_of("resulton", "member", "sectionat", "my"),
        other_tables=r"(?:Structural|Rel|Result|Composite|NonLinear)[A-Z]\w+$|Model$|Project$",
        compression="negative",
        has_distances=True,
        fills_down=False,
    ),
)


def spellings(cell: str) -> tuple[str, str]:
    """Return a header's letters with and without what may be its unit, as in M_T and N [kN]."""
    return squeezed(cell), parsed(cell).letters


def program_of(cells: Cells) -> Program | None:
    """Return the program whose header this is, if any."""
    letters = {spelling for cell in cells[:200] if cell for spelling in spellings(cell)}
    for program in PROGRAMS:
        has_each = all(not letters.isdisjoint(choice) for choice in program.known_by)
        if has_each and letters.isdisjoint(program.never_has):
            return program
    return None


def is_other_table(programs: Collection[Program], *titles: str) -> bool:
    """Return whether one of these programs gives such a title to a sheet with no member forces."""
    patterns = [program.other_tables for program in programs if program.other_tables]
    return any(re.match(pattern, title) for pattern in patterns for title in titles)
