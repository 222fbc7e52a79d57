"""Sums of load cases as people write them, such as `1.2(D + L) ± W` or `1,35 G + 1.5(S or W)`."""

import re
from collections.abc import Collection, Mapping
from itertools import product
from typing import NamedTuple

from plasticalc.errors import BadValueError
from plasticalc.inputs import limits
from plasticalc.inputs.text.arithmetic import Names
from plasticalc.inputs.text.expression import NAME
from plasticalc.units import NONE
from plasticalc.wording import quoted, suggestion

Factors = dict[str, float]
Sums = Mapping[str, list[Factors]]  # the readings of each, by its name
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
    is_a_sum: bool = False  # in brackets, or by its name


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
        if len(totals) * len(term) > limits.READINGS_OF_A_SUM:
            raise BadValueError(
                f"this sum has more than the limit of {limits.READINGS_OF_A_SUM} readings"
            )
        totals = [
            {case: total.get(case, 0.0) + more.get(case, 0.0) for case in total | more}
            for total, more in product(totals, term)
        ]
    return totals


def _cases_in(term: _Term) -> set[str]:
    return {case for reading in term.readings for case in reading}


def _refuse_repeats(terms: list[_Term]) -> None:
    seen: set[str] = set()
    for term in (term for term in terms if not term.is_a_sum):
        if twice := seen & _cases_in(term):
            raise BadValueError(f"the case {quoted(min(twice))} is in this sum twice")
        seen |= _cases_in(term)


class _SumParser:
    def __init__(
        self, text: str, cases: Collection[str], names: Names | None, earlier: Sums
    ) -> None:
        self._earlier = {
            name: readings
            for name, readings in earlier.items()
            if name not in cases and name in text
        }
        cases = [*cases, *self._earlier]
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
        if len(self._rest) > limits.SUM_LENGTH or self._rest.count("(") > limits.BRACKETS:
            raise BadValueError(_EXPECTED)
        readings = self._sum()
        if self._rest.strip():
            raise BadValueError(_EXPECTED)
        return readings

    def _sum(self, is_bracketed: bool = False) -> list[Factors]:
        """`or` joins whole sums that all have some case, or else the two terms beside it."""
        sides = [self._terms()]
        while self._take(_OR):
            sides.append(self._terms())
        in_each = [set().union(*map(_cases_in, side)) for side in sides]
        if set.intersection(*in_each):
            return [reading for side in sides for reading in _added([t.readings for t in side])]
        terms = sides[0]
        for first, *others in sides[1:]:
            if terms[-1].has_factor and not (first.has_factor or is_bracketed):
                raise BadValueError("put the alternatives in brackets, as in 1.5(S or W)")
            terms[-1] = _Term(
                terms[-1].readings + first.readings,
                first.has_factor,
                first.is_a_sum and terms[-1].is_a_sum,
            )
            terms += others
        _refuse_repeats(terms)
        return _added([term.readings for term in terms])

    def _terms(self) -> list[_Term]:
        terms: list[_Term] = []
        while (sign := self._take(r"±|\+/?-|[+-]")) or not terms:
            term = self._product()
            ways = {"": (1,), "+": (1,), "-": (-1,)}.get(sign, (1, -1))
            terms.append(
                term._replace(readings=[r for k in ways for r in _times(term.readings, k)])
            )
        _refuse_repeats(terms)
        return terms

    def _case(self) -> str | None:
        self._rest = self._rest.lstrip()
        for spelling, case in self._by_spelling.items():
            if self._rest.startswith(spelling) and not re.match(r"\w", self._rest[len(spelling) :]):
                self._rest = self._rest[len(spelling) :]
                return case
        return None

    def _bracketed_factor(self) -> float | None:
        """Return the value of a bracket that holds arithmetic and no case."""
        found = re.match(r"\((?:[^()]|\([^()]*\))*\)", self._rest.lstrip())
        if not found or any(name in self._cases for name in NAME.findall(found[0])):
            return None
        try:
            text = re.sub(r"(?<=\d)\s*x\s*(?=\d)", "*", found[0].replace(",", "."))
            value = (self._names or Names({}, NONE)).quantity(text, "number")
        except BadValueError:
            return None
        self._rest = self._rest.lstrip()[found.end() :]
        return value

    def _factor(self) -> float | None:
        if number := self._take(_NUMBER):
            return float(number.replace(",", "."))
        name = NAME.match(self._rest)
        if self._names and name and name[0] in self._names.texts:
            return self._names.quantity(self._take(NAME), "number")
        return self._bracketed_factor()

    def _product(self) -> _Term:
        """Read factors, and one case or bracket among them."""
        factor, has_factor, is_a_sum, readings = 1.0, False, False, None
        while True:
            if readings is None and (case := self._case()):
                readings, is_a_sum = self._earlier.get(case, [{case: 1.0}]), case in self._earlier
            elif (number := self._factor()) is not None:
                factor, has_factor = factor * number, True
            elif readings is None and self._take(r"\("):
                readings, is_a_sum = self._sum(is_bracketed=True), True
                if not self._take(r"\)"):
                    raise BadValueError("a bracket is not closed")
            elif not (has_factor and self._take("x")):
                raise self._stray()
            while self._take("/"):
                if not (divisor := self._factor()):
                    raise BadValueError(_EXPECTED)
                factor, has_factor = factor / divisor, True
            if not self._take(r"[*×·⋅]|[xX](?=\s)") and readings is not None:
                return _Term(_times(readings, factor), has_factor, is_a_sum)

    def _stray(self) -> BadValueError:
        found = re.match(r"[^\W\d][\w ]*?(?:-[a-z]{2}\w*)*(?=\s*(?:[^\w ]|$| or ))", self._rest)
        if not found:
            return BadValueError(_EXPECTED)
        hint = suggestion(found[0], filter(None, self._cases))
        return UnknownCaseError(f"no load has the case {quoted(found[0])}{hint}")


def read_sum(
    text: str, cases: Collection[str], names: Names | None = None, earlier: Sums | None = None
) -> list[Factors]:
    """Return the factors for each distinct reading of a sum, which may name an `earlier` one."""
    if re.search(r"(?<![\w.,])[0-9.,]+\s+[0-9]|[.,][0-9]+[.,]", text):
        raise BadValueError(_EXPECTED)
    readings = (
        {case: round(factor, _FIGURES) for case, factor in reading.items()}
        for reading in _SumParser(text, cases, names, earlier or {}).whole()
    )
    return list({frozenset(reading.items()): reading for reading in readings}.values())
