"""The rolled-section tables, in mm and kg, and look-up by designation."""

import csv
import math
import re
from collections.abc import Iterable, Iterator, Mapping
from functools import cache, cached_property, lru_cache
from pathlib import Path

from plasticalc.errors import BadValueError
from plasticalc.sections.bending import Moduli
from plasticalc.sections.materials import DENSITY, Steel
from plasticalc.sections.section import Published, standard_section
from plasticalc.sections.shapes import Form
from plasticalc.sections.thin_walled import torsion_constant, warping_constant
from plasticalc.units import INCH, SI, US
from plasticalc.wording import listing, quoted

COLUMN_POWERS = {
    **dict.fromkeys(("d", "b", "tw", "tf", "r", "r2"), 1),
    **{"area": 2, "ix": 4, "iy": 4, "zex": 3, "zey": 3, "zpx": 3, "zpy": 3, "j": 4, "cw": 6},
}
SHAPES = {"rhs": "box", "chs": "tube"} | {s: s for s in ("i", "channel", "tee", "angle")}
_MOST_MISSES = 200  # a long list of wrong names must not wait on a search for each
_TABLES = {"en": False, "uk": False, "is808": False, "aisc": True}
_SPELLINGS = {"UKB": "UB", "UKC": "UC", "UKPFC": "PFC", "UNP": "UPN", "IPB": "HEB", "IPBL": "HEA"}
_SPELLINGS |= {"IPBV": "HEM", "MB": "ISMB", "LB": "ISLB", "WB": "ISWB", "HB": "ISHB"}
_SPELLINGS |= {"INP": "IPN"}
_ANGLE_FAMILIES = ("EA", "UA")  # the European ones, whose designations start with L
_SIZE = r"\d+(?:\.\d+)?"
_PAIR = re.compile(rf"2((?:L|ISA){_SIZE}X{_SIZE}X{_SIZE})(?:X({_SIZE}))?(LLBB|SLBB)?")
LOOSELY = 1.5  # wide enough for any real table, narrow enough to catch cm³ for mm³
# How far above the outline's a value may be. These are strengths, so a slip there is unsafe.
# Fillets that the table leaves out add most to J, and some tables overstate Cw by 44%.
_MOST = {"area": 1.15, "zex": 1.15, "zpx": 1.15, "zey": 1.3, "zpy": 1.3, "j": 2.2}
_LEAST = {"j": 0.4, "cw": 0.4}


class Row:
    """This is one section of a table. Its cells stay text until they are needed."""

    def __init__(self, cells: Mapping[str, str], inches: bool) -> None:
        self._cells = cells
        self.inches = inches
        self.designation = cells["designation"]
        self.family = cells["family"]

    def _value(self, column: str) -> float:
        scale = INCH if self.inches else 1.0
        return float(self._cells.get(column) or 0) * scale ** COLUMN_POWERS.get(column, 0)

    @cached_property
    def form(self) -> Form:
        d, b, tw, tf, r, r2 = map(self._value, ("d", "b", "tw", "tf", "r", "r2"))
        gauge = {"UPN": b / 2 if d <= 300 else None, "IPN": b / 4}.get(self.family)
        shape = SHAPES[self._cells["shape"]]
        slope = self._value("slope_deg")
        return Form(shape, d, b, tw, tf, r, r2, b, tf, slope, gauge, rolled=True)

    @cached_property
    def published(self) -> Published:
        x, y = (Moduli(*(self._value(name + axis) for name in Moduli._fields)) for axis in "xy")
        mass = self._value("mass") * (US if self.inches else SI).scales["mass"]
        j, cw = self._value("j") or None, self._value("cw") or None
        return Published(self.designation, self.family, mass, self._value("area"), x, y, j, cw)


class PairedRow(Row):
    """This is two angles of a table, back to back. `ending` is what their designation adds."""

    def __init__(self, single: Row, gap: float = 0.0, ending: str = "") -> None:
        names = {"designation": f"2{single.designation}{ending}", "family": f"2{single.family}"}
        super().__init__(names, single.inches)
        self._single = single
        self._gap = gap
        self._short_backs = ending.endswith("SLBB")

    @cached_property
    def form(self) -> Form:
        one = self._single.form
        d, b = (one.b, one.d) if self._short_backs else (one.d, one.b)
        return one._replace(shape="double-angle", d=d, b=b, b_bottom=b, gap=self._gap)

    @cached_property
    def published(self) -> Published:
        one = self._single.published
        x, y = (one.y, one.x) if self._short_backs else (one.x, one.y)
        d, b, t = self.form.d, self.form.b, self.form.tw
        without_fillets = (b * b + (d - t) * t) / (2 * (b + d - t))
        # From the middle to each centroid. The table gives it only through rounded values.
        lever = min(max(b - y.i / y.ze, t / 2), without_fillets) + self._gap / 2
        iy = 2 * (y.i + one.area * lever**2)
        return Published(
            designation=self.designation,
            family=self.family,
            mass=2 * one.mass,
            area=2 * one.area,
            x=Moduli(*(2 * value for value in x)),
            y=Moduli(i=iy, ze=iy / (self.form.b + self._gap / 2), zp=2 * one.area * lever),
            j=one.j and 2 * one.j,
            cw=one.cw and 2 * one.cw,
        )


def _decimal(match: re.Match[str]) -> str:
    whole, top, bottom = match.groups()
    return f"{int(whole or 0) + int(top) / max(int(bottom), 1):g}"


@lru_cache(maxsize=4096)
def spelling(text: str) -> str:
    """Return the form in which designations are compared: `457 x 191 x 67 ub` is `UB457X191X67`."""
    key = re.sub("[×*✕]", "X", text.upper()).replace(",", ".")
    if re.match(r"\s*(?:[SRC]HS|L\s*\d{2,3}/\d+/)", key):  # metric sizes have no fractions
        key = key.replace("/", "X")
    if "/" in key:
        key = re.sub(r"(?:(\d{1,4})[- ])?(\d{1,4})/(\d{1,4})", _decimal, key)
    key = re.sub(r"(?<=\d)[\s_-]+(?=\d)", "~", key)  # never let two numbers run together
    key = re.sub(r"[\s_-]+", "", key)
    if "." in key:
        key = re.sub(r"(?<!\d)\.", "0.", re.sub(r"(\.\d*?)0+(?!\d)", r"\1", key))
        key = re.sub(r"\.(?!\d)", "", key)
    if found := re.fullmatch(r"(HE)(\d+)([ABM])|(IPE)(\d+)(A)", key):
        family, size, series = filter(None, found.groups())
        return f"{family}{series}{size}"
    if re.fullmatch(r"2(?:L|ISA)[\d.]*", key):  # double angles, and no size before its family
        return key
    if found := re.fullmatch(r"(\d[\d.X]*)([A-WYZ]+)(?:X?([\d.]+))?", key):
        key = found[2] + found[1] + (f"X{found[3]}" if found[3] else "")
    family = _letters(key)
    return _SPELLINGS.get(family, family) + key[len(family) :]


def _letters(key: str) -> str:
    return key[: len(key) - len(key.lstrip("ABCDEFGHIJKLMNOPQRSTUVWXYZ"))]


@cache
def _lines(table: str) -> list[str]:
    return (Path(__file__).parent / "data" / f"{table}.csv").read_text("utf-8").splitlines()


@cache
def _starting(letters: str) -> dict[str, Row]:
    """Return the built-in rows that start so. Parsing only these keeps a look-up quick."""
    letters = "L" if letters in _ANGLE_FAMILIES else letters
    rows = (
        Row(cells, inches)
        for table, inches in _TABLES.items()
        for cells in csv.DictReader(
            _lines(table)[:1]
            + [line for line in _lines(table)[1:] if line[: len(letters)].upper() == letters]
        )
    )
    return {spelling(row.designation): row for row in rows}


@cache
def _other_names() -> dict[str, dict[str, str]]:
    """Return AISC's metric and EDI names, by their spellings."""
    return {row["name"]: row for row in csv.DictReader(_lines("aisc_names"))}


class Catalog:
    """This holds the built-in tables, with a user's own rows in front of them."""

    def __init__(self, own_rows: Iterable[Row] = ()) -> None:

        self._misses: dict[str, str] = {}
        self._own = {spelling(row.designation): row for row in own_rows}

    def _rows(self, key: str) -> dict[str, Row]:
        built_in = _starting(_letters(key)[:8])
        return built_in | self._own if self._own else built_in

    def __iter__(self) -> Iterator[Row]:
        return iter(self._rows("").values())

    def get(self, designation: str) -> Row | None:
        key = spelling(designation[:80])
        if key not in self._own and (pair := _PAIR.fullmatch(key)):
            return self._pair(*pair.groups(""))
        if key in self._own or not _letters(key):
            return self._own.get(key)
        key = re.sub(r"^SHS([\d.]+)(X[\d.]+)$", r"SHS\1X\1\2", key)
        key = re.sub(r"^MC(?=75|\d{3})", "ISMC", key)  # AISC's MC shapes stop at 18 in
        key = re.sub(r"^RHS(([\d.]+)X\2X)", r"SHS\1", key)
        if (row := _starting(_letters(key)[:8]).get(key)) or key not in _other_names():
            return row
        return self.get(_other_names()[key]["designation"])

    def is_in_inches(self, designation: str) -> bool:
        """Return whether it is a name in inches, and not the metric name of such a section."""
        if not ((row := self.get(designation)) and row.inches):
            return False
        key = spelling(designation[:80])
        name = pair[1] if (pair := _PAIR.fullmatch(key)) else key
        return key == spelling(row.designation) or _other_names().get(name, {}).get("units") != "si"

    def _pair(self, angle: str, gap: str, backs: str) -> Row | None:
        """Return a double angle as AISC names it: 2L6X4X1/2X3/8LLBB. The long legs are the backs by
        default.
        """
        if (single := self.get(angle)) is None or single.form.shape != "angle":
            return None
        size = float(gap or 0) * (INCH if self.is_in_inches(angle) else 1.0)
        return PairedRow(single, size, (f"x{gap}" if gap else "") + backs)

    def find(self, designation: str) -> Row:
        if row := self.get(designation):
            return row
        if designation not in self._misses and len(self._misses) < _MOST_MISSES:
            self._misses[designation] = listing(self.neighbours(designation), last="or")
        near = self._misses.get(designation)
        hint = f"; did you mean {near}?" if near else "; `plasticalc catalog` lists the sections"
        raise BadValueError(f"there is no section {quoted(designation)}{hint}")

    def neighbours(self, designation: str) -> list[str]:
        """Return the nearest sizes of the same family, or else the nearest spellings."""
        from difflib import get_close_matches

        key = spelling(designation[:80])
        rows = {k: row for k, row in self._rows(key).items() if _letters(k) == _letters(key)}
        if not rows:
            rows = self._rows("")
            return [rows[k].designation for k in get_close_matches(key, rows, 3, 0.7)]

        def sizes(text: str) -> list[float]:
            return [math.log(float(n) + 0.01) for n in re.findall(r"\d+(?:\.\d+)?", text)]

        def distance(other: str) -> float:
            pairs = zip(sizes(key), sizes(other), strict=False)
            return sum(abs(a - b) / 3**k for k, (a, b) in enumerate(pairs))

        return [rows[k].designation for k in sorted(rows, key=distance)[:3]]

    def has_family(self, pattern: str) -> bool:
        """Return whether it is the whole start of some designations, as W18 is and IPE
        30 is not.
        """
        key = spelling(pattern[:80])
        return any(
            row.family == key or not spelling(row.designation)[len(key) :][:1].isdigit()
            for row in self.matching(pattern)
        )

    def matching(self, pattern: str) -> list[Row]:
        """Return a family, or the designations that start so. `W4` does not reach W40,
        nor `W` WT.
        """
        key = spelling(pattern[:80])
        if key.startswith(("2L", "2ISA")) and not any(name.startswith(key) for name in self._own):
            return [PairedRow(row) for row in self.matching(key[1:]) if row.form.shape == "angle"]
        starting = {
            row: name[len(key) :]
            for name, row in self._rows(key).items()
            if name.startswith(key) or spelling(row.family) == key
        }
        whole = [
            row
            for row, rest in starting.items()
            if spelling(row.family) == key or (not key.isalpha() and (rest or "X")[0].isalpha())
        ]
        return whole or list(starting)


def _pairs(row: Row) -> Iterator[tuple[str, float | None, float]]:
    drawn = standard_section(row.form, Steel())
    listed = row.published
    yield "mass", listed.mass, listed.area * DENSITY
    yield "area", listed.area, drawn.x.area
    for axis, moduli, bending in (("x", listed.x, drawn.x), ("y", listed.y, drawn.y)):
        yield from zip(
            (name + axis for name in moduli._fields), moduli, bending.moduli, strict=True
        )
        if moduli.ze >= moduli.zp:
            raise BadValueError(f"ze{axis} must be less than zp{axis}")
    yield "j", listed.j, torsion_constant(row.form, drawn.y.moduli.i)
    if warping := warping_constant(row.form, drawn.y.moduli.i):
        yield "cw", listed.cw, warping
    elif row.form.shape in ("tee", "angle") and (listed.cw or 0.0) > listed.area**3 / 10:
        yield "cw", listed.cw, listed.area**3 / 144  # thin walls that meet at a point hardly warp


def check_against_dimensions(row: Row) -> None:
    """Raise `BadValueError` for the first value that is too far from what the dimensions give."""
    for column, value, computed in _pairs(row):
        low = _LEAST.get(column, 1 / LOOSELY)
        high = _MOST.get(column, LOOSELY)
        if value and not low < value / computed < high:
            raise BadValueError(
                f"{column} is {value / computed:.3g} times what the dimensions give; "
                "without a unit in the header, values are in plain powers of mm or in"
            )
