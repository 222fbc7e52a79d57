"""A user's own table of sections: in our columns, in the AISC database's, or by dimensions."""

import math
import re
from collections.abc import Iterator, Mapping

from plasticalc.errors import BadValueError, fault_in
from plasticalc.inputs.lists.grid import HEADER_WITHIN, Cells, Sheet, cell_at
from plasticalc.inputs.lists.headers import parsed, read_headers, with_unit_rows
from plasticalc.inputs.lists.table_files import read_grids
from plasticalc.inputs.text.files import read_bytes
from plasticalc.inputs.text.located import Problems, text_at
from plasticalc.inputs.text.numbers import is_us_unit, read_quantity
from plasticalc.inputs.text.values import canonical
from plasticalc.sections.catalog import (
    COLUMN_POWERS,
    LOOSELY,
    SHAPES,
    Row,
    check_against_dimensions,
    spelling,
)
from plasticalc.sections.materials import DENSITY, Steel
from plasticalc.sections.section import standard_section
from plasticalc.units import NONE, SI, US
from plasticalc.wording import listing, quoted, suggestion

_KINDS = {1: "size", 2: "area", 3: "modulus", 4: "inertia", 6: "warping"}
_QUANTITIES = {key: _KINDS[power] for key, power in COLUMN_POWERS.items()} | {"mass": "mass"}
_NUMBERS = (*_QUANTITIES, "slope_deg")
_COLUMNS = ("designation", "family", "shape", *_NUMBERS)
_SYNONYMS = {"name": "designation", "section": "designation", "h": "d", "bf": "b", "a": "area"}
_SHAPE_NAMES = {"box": "rhs", "shs": "rhs", "tube": "chs"}
_THINNEST = 1.5  # mm; a thinner plate in a table with no units is in inches

# The AISC Shapes Database tells some columns apart by their case alone.
_AISC = {"AISC_Manual_Label": "designation", "Type": "family", "W": "mass", "A": "area"}
_AISC |= {"Ix": "ix", "Zx": "zpx", "Sx": "zex", "Iy": "iy", "Zy": "zpy", "Sy": "zey"}
_AISC |= {"J": "j", "Cw": "cw", "d": "d", "bf": "b", "tw": "tw", "tf": "tf"}
_AISC_SHAPES = dict.fromkeys(("W", "M", "S", "HP"), "i") | dict.fromkeys(("C", "MC"), "channel")
_AISC_SHAPES |= dict.fromkeys(("WT", "MT", "ST"), "tee") | {"L": "angle", "PIPE": "chs"}
_FAMILIES = _AISC_SHAPES | dict.fromkeys(("RHS", "SHS", "HSS"), "rhs")
_FAMILIES |= dict.fromkeys(("IPE", "IPN", "HE", "HEA", "HEB", "HEM", "HD", "UB", "UC", "ISMB"), "i")
_FAMILIES |= dict.fromkeys(("PFC", "UPE", "UPN", "ISMC"), "channel")
_FITS = 0.12  # the share by which fillets and rounding can move a property


def _key(cell: str) -> str:
    word = canonical(cell if canonical(cell) in _COLUMNS else parsed(cell).word)
    return _SYNONYMS.get(word, word)


def _is_header(cells: Cells) -> bool:
    keys = set(map(_key, cells))
    has_sizes = "d" in keys and not keys.isdisjoint(("t", "tw"))
    return "AISC_Manual_Label" in cells or (
        "designation" in keys and ("shape" in keys or has_sizes)
    )


def _from_aisc(listed: Mapping[str, str]) -> dict[str, str]:
    # Some copies of the database have 0 where it has a dash.
    listed = {
        title: cell for title, cell in listed.items() if not re.fullmatch(r"0(?:\.0*)?", cell)
    }
    cells = {key: listed.get(title, "") for title, key in _AISC.items()}
    cells["shape"] = _AISC_SHAPES.get(cells["family"].upper(), "chs" if listed.get("OD") else "rhs")
    if cells["shape"] in ("chs", "rhs"):
        depth, width = (listed.get(title) or listed.get("OD", "") for title in ("Ht", "B"))
        cells |= {"d": depth, "b": width, "t": listed.get("tdes", "")}
    elif cells["shape"] == "angle":
        cells |= {"d": listed.get("b", ""), "b": listed.get("d", ""), "t": listed.get("t", "")}
    if (k := listed.get("kdes")) and (flange := cells["tf"] or cells.get("t")):
        root = read_quantity(k, "number", NONE) - read_quantity(flange, "number", NONE)
        cells["r"] = repr(max(root, 0.0))
    return cells


def _in_system(cells: Mapping[str, str], units: Mapping[str, str], inches: bool) -> dict[str, str]:
    """Return the cells with each number in plain powers of mm or of inches. A bare number is taken
    to be so already.
    """
    system, found = US if inches else SI, dict(cells)
    for key in _NUMBERS:
        if cells.get(key):
            kind = _QUANTITIES.get(key, "angle")
            value = system.out(kind, read_quantity(cells[key], kind, system, units.get(key, "")))
            if value < 0:
                raise BadValueError(f"{key} must not be negative")
            found[key] = repr(value) if value else ""
    return found


def _completed(cells: dict[str, str], inches: bool) -> Row:
    """Return what the row leaves out comes from its dimensions."""
    drawn = standard_section(Row(cells, inches).form, Steel())
    system = US if inches else SI
    computed = {"mass": drawn.mass, "area": drawn.x.area}
    for axis, bending in (("x", drawn.x), ("y", drawn.y)):
        computed |= {name + axis: value for name, value in bending.moduli._asdict().items()}
    for key, value in computed.items():
        cells[key] = cells.get(key) or repr(system.out(_QUANTITIES[key], value))
    return Row(cells, inches)


def _is_in_inches(cells: Mapping[str, str], units: Mapping[str, str], is_aisc: bool) -> bool:
    if is_aisc or units.get("d"):
        return is_aisc or is_us_unit(units["d"])
    # Mass over area differs 400-fold between the two systems, so it tells which one a row is in.
    for inches in (False, True) if cells.get("mass") else ():
        row = _completed(_in_system(cells, units, inches), inches).published
        if 1 / LOOSELY < row.mass / (row.area * DENSITY) < LOOSELY:
            return inches
    if cells.get("mass"):
        raise BadValueError("mass and area agree neither in kg/m and mm² nor in lb/ft and in²")
    if float(_in_system(cells, units, inches=False)["tw"] or 0) < _THINNEST:
        raise BadValueError("the sizes do not look like mm; give their unit, as in d [in]")
    return False


def _row(cells: dict[str, str], units: Mapping[str, str], is_aisc: bool) -> Row:
    shape = cells.get("shape", "").lower()
    cells["shape"] = shape = _SHAPE_NAMES.get(shape, shape)
    if shape not in SHAPES:
        raise BadValueError(f"the shape {quoted(shape)} is not known{suggestion(shape, SHAPES)}")
    for key, other in (("tw", "t"), ("tf", "t"), *([("b", "d")] if shape == "chs" else [])):
        if re.fullmatch(r"0?(?:\.0*)?", cells.get(key, "")) and (
            other in cells or not cells.get(key)
        ):
            cells[key], units = cells.get(other, ""), {**units, key: units.get(other, "")}
    if blank := [key for key in ("designation", "d", "b", "tw", "tf") if not cells.get(key)]:
        raise BadValueError(f"{listing(blank)} must be given")
    cells["family"] = cells.get("family") or re.split(r"[\s\d]", cells["designation"])[0]
    if zero := [
        k
        for k, v in _in_system(cells, units, False).items()
        if k in ("d", "b", "tw", "tf") and not v
    ]:
        raise BadValueError(f"{listing(zero)} must be greater than zero")
    inches = _is_in_inches(cells, units, is_aisc)
    row = _completed(_in_system(cells, units, inches), inches)
    check_against_dimensions(row)
    return row


def _misfit(cells: Mapping[str, str], units: Mapping[str, str], shape: str) -> float:
    """Return how far a row's own properties are from those that this shape would have."""
    try:
        given = _row({**cells, "shape": shape}, units, is_aisc=False)
    except BadValueError:
        return math.inf
    listed, drawn = given.published, standard_section(given.form, Steel())
    pairs = (listed.mass, drawn.mass), (listed.area, drawn.x.area), (listed.y.i, drawn.y.moduli.i)
    return max(abs(math.log(one / other)) for one, other in pairs)


def _plain_shape(cells: Mapping[str, str], units: Mapping[str, str]) -> str:
    """Return the one shape that a row's columns, its family and its properties allow."""
    shapes = ["i", "channel", "tee"] if cells.get("tf") else ["rhs", "angle"]
    if not cells.get("b"):
        return "chs"
    family = re.split(r"[\s\d]", cells.get("family") or cells.get("designation", ""))[0].upper()
    if _FAMILIES.get(family) in shapes:
        return _FAMILIES[family]
    fitting = [shape for shape in shapes if _misfit(cells, units, shape) < _FITS]
    if len(fitting) != 1:
        choices = listing(fitting or shapes, last="or")
        raise BadValueError(f"the sizes could be those of {choices}; add a column shape")
    return fitting[0]


def _sheet_rows(sheet: Sheet, problems: Problems) -> Iterator[tuple[int, Row]]:
    is_aisc = "AISC_Manual_Label" in sheet.header
    headers = read_headers(sheet.header, {})
    sheet = with_unit_rows(sheet, headers, problems)
    keys = {k: header.text if is_aisc else _key(header.text) for k, header in headers.items()}
    if is_aisc:
        units = {}
    else:
        units = {keys[k]: header.unit for k, header in headers.items() if keys[k] != "slope_deg"}
    for key in () if is_aisc else sorted(set(keys.values()) - {*_COLUMNS, "t"}):
        if "did you mean" in (hint := suggestion(key, set(_COLUMNS) - set(keys.values()))):
            problems.add(text_at("", sheet.header_line), f"unknown column {quoted(key)}{hint}")
    for line, cells in sheet.rows:
        # The first of two like headers wins: the AISC database repeats its columns in metric.
        by_key = {keys[k]: cell_at(cells, k) for k in sorted(keys, reverse=True)}
        if is_aisc and by_key.get("Type") == "2L":
            continue  # pairs are made from the single angles
        try:
            if not is_aisc and "shape" not in by_key:
                by_key["shape"] = _plain_shape(by_key, units)
            yield line, _row(_from_aisc(by_key) if is_aisc else by_key, units, is_aisc)
        except BadValueError as fault:
            problems.add(text_at("", line), str(fault))


def read_catalog(name: str) -> list[Row]:
    """Return the rows of one file. Any fault in it stops them all."""
    grids = read_grids(
        name,
        read_bytes(name),
        lambda cells: _is_header(cells) or len(set(map(_key, cells)) & set(_COLUMNS)) > 1,
    )
    if not (sheets := list(filter(None, (grid.table(_is_header) for grid in grids)))):
        needed = "designation", "shape", "d", "b", "tw", "tf"
        rows_above = (cells for grid in grids for _, cells in grid.rows[:HEADER_WITHIN])
        lacks = ([key for key in needed if key not in map(_key, cells)] for cells in rows_above)
        missing: list[str] = min([*lacks, list(needed)], key=len)
        raise fault_in(
            name,
            f"a section table needs at least the columns {listing(needed, 6)}, and this "
            f"has no {listing(missing, 6, last='or')}",
        )
    rows: dict[str, Row] = {}
    for sheet in sheets:
        problems = Problems(sheet.source)
        for line, row in _sheet_rows(sheet, problems):
            if rows.setdefault(spelling(row.designation), row) is not row:
                problems.add(text_at("", line), f"{row.designation} is listed twice")
        problems.check()
    return list(rows.values())
