"""Sums of load cases as people write them, such as `1.2(D + L) ± W` or `1,35 G + 1.5(S or W)`."""

import re
from collections.abc import Collection, Mapping
from itertools import product
from typing import NamedTuple

from plasticalc.errors import BadValueError
from plasticalc.inputs.text.arithmetic import NAME, Names
from plasticalc.wording import quoted, suggestion

Factors = dict[str, float]
_MOST_READINGS, _LONGEST, _DEEPEST = 256, 2000, 30
_DASHES = str.maketrans("−–—‐‑﹣－[]", "-------()")
_NUMBER = r"[0-9]*[.,]?[0-9]+"
_OR = r"(?i)or(?!\w)|\|"
_MINUS = r"\s*(?:(?<![a-z]{2})-|-(?![a-z]{2}))\s*"  # a hyphen within a word is no minus sign
_EXPECTED = "expected a sum such as 1.2D + 1.6L, or {D: 1.2, L: 1.6}"
_FIGURES = 10  # so that 1.5 × 0.7 is 1.05


class UnknownCaseError(BadValueError):
    pass


class _Term(NamedTuple):
    readings: list[Factors]
    has_factor: bool


def sum_text(factors: Mapping[str, float]) -> str:
    """Return a combination as its sum, such as `1.35G + 1.5 snow - W`."""
    text = ""
    for case, factor in factors.items():
        size = "" if abs(factor) == 1 else f"{abs(factor):.6g}"
        gap = " " if size and not re.fullmatch(r"[A-Z]\w{0,3}", case) else ""
        text += f" {'-' if factor < 0 else '+'} {size}{gap}{case}"
    return text.removeprefix(" + ").strip()


def _times(readings: list[Factors], factor: float) -> list[Factors]:
    return [{case: factor * size for case, size in reading.items()} for reading in readings]


def _added(terms: list[list[Factors]]) -> list[Factors]:
    totals: list[Factors] = [{}]
    for term in terms:
        if len(totals) * len(term) > _MOST_READINGS:
            raise BadValueError(f"this sum has more than the limit of {_MOST_READINGS} readings")
        totals = [
            {case: total.get(case, 0.0) + more.get(case, 0.0) for case in total | more}
            for total, more in product(totals, term)
        ]
    return totals


def _cases_in(term: _Term) -> set[str]:
    return {case for reading in term.readings for case in reading}


class _SumParser:
    def __init__(self, text: str, cases: Collection[str], names: Names | None) -> None:
        self._rest, self._cases, self._names = text.translate(_DASHES), cases, names
        spelt = {case.translate(_DASHES): case for case in cases if case and not case[0].isdigit()}
        self._by_spelling = {
            spelling: spelt[spelling]
            for spelling in sorted(spelt, key=len, reverse=True)
            if not self._is_a_sum(spelling)
        }

    def _is_a_sum(self, spelling: str) -> bool:
        parts = re.split(rf"{_MINUS}|\s*\+\s*", spelling)
        return len(parts) > 1 and all(part in self._cases for part in parts)

    def _take(self, pattern: str | re.Pattern[str]) -> str:
        self._rest = self._rest.lstrip()
        found = re.match(pattern, self._rest)
        self._rest = self._rest[found.end() :] if found else self._rest
        return found[0] if found else ""

    def whole(self) -> list[Factors]:
        if len(self._rest) > _LONGEST or self._rest.count("(") > _DEEPEST:
            raise BadValueError(_EXPECTED)
        readings = self._sum()
        if self._rest.strip():
            raise BadValueError(_EXPECTED)
        return readings

    def _sum(self, is_bracketed: bool = False) -> list[Factors]:
        """`or` joins whole sums that all have the first case, or else the two terms beside it."""
        sides = [self._terms()]
        while self._take(_OR):
            sides.append(self._terms())
        if all(any(_cases_in(sides[0][0]) & _cases_in(term) for term in side) for side in sides):
            return [reading for side in sides for reading in _added([t.readings for t in side])]
        terms = sides[0]
        for first, *others in sides[1:]:
            if terms[-1].has_factor and not (first.has_factor or is_bracketed):
                raise BadValueError("put the alternatives in brackets, as in 1.5(S or W)")
            terms[-1] = _Term(terms[-1].readings + first.readings, first.has_factor)
            terms += others
        return _added([term.readings for term in terms])

    def _terms(self) -> list[_Term]:
        terms: list[_Term] = []
        seen: set[str] = set()
        while (sign := self._take(r"±|\+/?-|[+-]")) or not terms:
            is_bracketed = re.match(r"[^+±-]*\(", self._rest)
            term = self._product()
            if not is_bracketed and (twice := seen & _cases_in(term)):
                raise BadValueError(f"the case {quoted(min(twice))} is in this sum twice")
            seen |= set() if is_bracketed else _cases_in(term)
            ways = {"": (1,), "+": (1,), "-": (-1,)}.get(sign, (1, -1))
            terms.append(
                term._replace(readings=[r for k in ways for r in _times(term.readings, k)])
            )
        return terms

    def _case(self) -> str | None:
        self._rest = self._rest.lstrip()
        for spelling, case in self._by_spelling.items():
            if self._rest.startswith(spelling) and not re.match(r"\w", self._rest[len(spelling) :]):
                self._rest = self._rest[len(spelling) :]
                return case
        return None

    def _factor(self) -> float | None:
        if number := self._take(_NUMBER):
            return float(number.replace(",", "."))
        name = NAME.match(self._rest)
        if self._names and name and name[0] in self._names.texts:
            return self._names.quantity(self._take(NAME), "number")
        return None

    def _product(self) -> _Term:
        """Read factors, and one case or bracket among them."""
        factor, has_factor, readings = 1.0, False, None
        while True:
            if readings is None and (case := self._case()):
                readings = [{case: 1.0}]
            elif readings is None and self._take(r"\("):
                readings = self._sum(is_bracketed=True)
                if not self._take(r"\)"):
                    raise BadValueError("a bracket is not closed")
            elif (number := self._factor()) is not None:
                factor, has_factor = factor * number, True
            elif not (has_factor and self._take("x")):
                raise self._stray()
            while self._take("/"):
                if not (divisor := self._factor()):
                    raise BadValueError(_EXPECTED)
                factor, has_factor = factor / divisor, True
            if not self._take(r"[*×·⋅]|[xX](?=\s)") and readings is not None:
                return _Term(_times(readings, factor), has_factor)

    def _stray(self) -> BadValueError:
        found = re.match(r"[^\W\d][\w ]*?(?:-[a-z]{2}\w*)*(?=\s*(?:[^\w ]|$| or ))", self._rest)
        if not found:
            return BadValueError(_EXPECTED)
        hint = suggestion(found[0], filter(None, self._cases))
        return UnknownCaseError(f"no load has the case {quoted(found[0])}{hint}")


def read_sum(text: str, cases: Collection[str], names: Names | None = None) -> list[Factors]:
    """Return the factor on each case, for each distinct reading of a sum."""
    if re.search(r"(?<![\w.,])[0-9.,]+\s+[0-9]|[.,][0-9]+[.,]", text):
        raise BadValueError(_EXPECTED)
    readings = (
        {case: round(factor, _FIGURES) for case, factor in reading.items()}
        for reading in _SumParser(text, cases, names).whole()
    )
    return list({frozenset(reading.items()): reading for reading in readings}.values())
