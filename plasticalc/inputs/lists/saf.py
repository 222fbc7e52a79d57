"""What a workbook in the Structural Analysis Format (SAF) says in its own codes.

The numbers and the orders of the parameters are those of the annexes to its specification.
"""

import re
from collections.abc import Iterable, Mapping, Sequence

from plasticalc.errors import BadValueError
from plasticalc.inputs.lists.grid import Grid, cell_at
from plasticalc.inputs.lists.headers import parsed
from plasticalc.wording import quoted

_COLD_FORMED_TUBES = {21, 27, 74, 84, 87, 90, 93, 94, 95}
_COLD_FORMED_OPEN = {*range(15, 20), 56, 57, 58, *range(104, 109), 113, 114, 115, 118}
_STRENGTHS = {"1": "fy", "2": "fu", "3": "fu"}  # in MPa, whatever the system of units
# The metric and the imperial unit of each header.
_UNITS = {
    **dict.fromkeys(("n", "vy", "vz"), ("kN", "kip")),
    **dict.fromkeys(("mx", "my", "mz"), ("kNm", "kipft")),
    **dict.fromkeys(("length", "sectionat"), ("m", "ft")),
    "parameters": ("mm", "in"),
    "a": ("m2", "ft2"),
}
# Each parametric shape as one of ours, with the key of each parameter. A dash is not needed.
_SHAPES = {
    "circle": "circle d",
    "rectangle": "rectangle d b",
    "pipe": "tube d t",
    "tube": "box d b t r -",
    "i rolled": "i d b tf tw r",
    "i rolled asymmetric": "i d tw b b_bottom tf tf_bottom r",
    "i section": "i d b b_bottom tf_bottom tf tw",
    "channel": "channel d b tf tw r",
    "t tee": "tee d b tf tw r",
    "angle": "angle d b t r -",
}


def _stated(grids: Iterable[Grid], setting: str) -> str:
    rows = (cells for grid in grids if grid.title == "Model" for _, cells in grid.rows)
    return next((cell_at(cells, 1) for cells in rows if cells[0].lower() == setting.lower()), "")


def turned_axes(grids: Iterable[Grid]) -> str | None:
    """Return the axes of its cross-sections, if z is not the upright one."""
    axes = _stated(grids, "LCS of cross-section")
    return axes if axes and not re.match(r"(?:Minus)?Z", axes) else None


def with_saf_units(grids: Sequence[Grid]) -> list[Grid]:
    """Return the sheets, with the Model sheet's unit in each header that has none."""
    system = _stated(grids, "System of units").lower()

    def with_unit(cell: str) -> str:
        header = parsed(cell)
        units = None if header.unit else _UNITS.get(header.letters)
        return f"{cell} [{units[system == 'imperial']}]" if units else cell

    def of_sheet(grid: Grid) -> Grid:
        (line, header), *rows = grid.rows
        return grid._replace(rows=[(line, list(map(with_unit, header))), *rows])

    return [of_sheet(g) if system and re.match("Structural|Result", g.title) else g for g in grids]


def service_combinations(grids: Iterable[Grid]) -> set[str]:
    """Return the names of the combinations whose category is a serviceability limit state."""
    found = set()
    for grid in (grid for grid in grids if grid.title == "StructuralLoadCombination"):
        columns = {parsed(cell).letters: k for k, cell in enumerate(grid.rows[0][1])}
        for _, cells in grid.rows[1:]:
            kind = " ".join(
                cell_at(cells, columns.get(k)) for k in ("category", "nationalstandard")
            )
            if "SLS" in kind:
                found.add(cell_at(cells, columns.get("name")))
    return found


def design_strengths(properties: str) -> dict[str, str]:
    """Return fy and fu from a material's design properties, such as `1|275; 2|410`."""
    pairs = (entry.partition("|") for entry in properties.split(";"))
    named = ((_STRENGTHS.get(index.strip()), value.strip()) for index, _, value in pairs)
    return {key: f"{value} MPa" for key, value in named if key and value}


def parametric_section(section: Mapping[str, str]) -> str | None:
    """Return a section that is given by its sizes, on one line."""
    if section.get("crosssectiontype", "").lower() != "parametric":
        return None
    sizes, _, unit = section.get("parameters", "").rpartition(" ")
    if not unit.isalpha():
        sizes, unit = section.get("parameters", ""), "mm"
    shape, *keys = _SHAPES.get(section["shape"].lower(), "-").split()
    values = [size.strip() for size in sizes.split(";") if size.strip()]
    if len(values) != len(keys):
        raise BadValueError(f"the parametric shape {quoted(section['shape'])} cannot be read")
    pairs = zip(keys, values, strict=True)
    return " ".join([shape, *(f"{key}={value}{unit}" for key, value in pairs if key != "-")])


def _description(section: Mapping[str, str]) -> int:
    number = section.get("descriptionidoftheprofile", "")
    return int(number) if number.isdecimal() else 0


def is_cold_formed_tube(section: Mapping[str, str]) -> bool:
    """Return whether a section's description is that of a cold-formed hollow section."""
    return _description(section) in _COLD_FORMED_TUBES


def is_beyond_its_profile(section: Mapping[str, str]) -> bool:
    """Return whether a section is thin-gauge or compound, which the name of a profile hides."""
    is_compound = section.get("crosssectiontype", "").lower() == "compound"
    return is_compound or _description(section) in _COLD_FORMED_OPEN
