"""A result restated in symbols, from the same result at other values of them."""

import math
from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import fields, is_dataclass, replace
from operator import itemgetter
from typing import Any, NamedTuple

from plasticalc.notices import figures_of, parts_of, words_of
from plasticalc.numerics.tolerances import AGREEMENT, NEGLIGIBLE
from plasticalc.results.base import drawing_of, system_of
from plasticalc.results.legend import InSymbols, legend_of
from plasticalc.results.symbolic import Multiple, Powers

Values = Mapping[str, float]
_LEFT_AS_THEY_ARE = ("title", "source", "warnings")
_SAME = 10 * AGREEMENT
_PLACE_TOLERANCE = 3e-4  # a distance in a name has four figures


class Trial(NamedTuple):
    """This is a part of a result, with these values for the symbols and 1 for the others."""

    values: Values
    found: Any


def _predicted(value: float, powers: Powers, values: Values) -> float:
    return value * math.prod(size ** powers.get(name, 0) for name, size in values.items())


def multiple_of(value: float, trials: Sequence[Trial], tolerance: float = _SAME) -> Multiple:
    """Return a number with its powers, if one product of the symbols fits every trial."""
    if not all(isinstance(found, float | int) for _, found in trials):
        return Multiple.of(value, None)
    powers: dict[str, int] = {}
    for values, found in trials:
        if len(values) == 1 and found * value > 0 and math.isfinite(found * value):
            ((name, size),) = values.items()
            powers.setdefault(name, round(math.log(found / value, size)))
    if all(
        math.isclose(t.found, _predicted(value, powers, t.values), rel_tol=tolerance)
        for t in trials
    ):
        return Multiple.of(value, powers)
    is_round_off = all(abs(found) < NEGLIGIBLE for found in (value, *(t.found for t in trials)))
    return Multiple.of(0.0, {}) if is_round_off else Multiple.of(value, None)


def _name_in_symbols(name: str, trials: Sequence[Trial]) -> str:
    """Return a name such as `AB at 0.3333`, with each distance in symbols."""
    places = [figures_of(found or "") for _, found in trials]
    words, k = [], 0
    for part in parts_of(name):
        if isinstance(part, str):
            words.append(part)
            continue
        others = [
            Trial(trial.values, float(found[k].value) if k < len(found) else None)
            for trial, found in zip(trials, places, strict=True)
        ]
        powers = multiple_of(part.value, others, 10 * _PLACE_TOLERANCE).powers
        multiple = Multiple.of(part.value, powers, _PLACE_TOLERANCE)
        words.append(multiple.written(4) if part.value else "0")
        k += 1
    return "".join(words)


def _by_identity(items: Sequence[Any]) -> dict[Hashable, Any]:
    """Return the entries of a list by what they are, since other values may change their order."""
    seen: Counter[Hashable] = Counter()
    found: dict[Hashable, Any] = {}
    for item in items:
        parts = vars(item).values() if is_dataclass(item) else [item]
        words = tuple(words_of(part) for part in parts if isinstance(part, str))
        seen[words] += 1
        found[words, seen[words]] = item
    return found


def in_symbols(item: Any, trials: Sequence[Trial]) -> Any:
    """Return any part of a result, with a Multiple in place of each number."""

    def within(pick: Callable[[Any], Any]) -> list[Trial]:
        return [Trial(t.values, None if t.found is None else pick(t.found)) for t in trials]

    if isinstance(item, float):
        return multiple_of(item, trials) if math.isfinite(item) else item
    if isinstance(item, str):
        return _name_in_symbols(item, trials) if figures_of(item) else item
    if isinstance(item, tuple) and hasattr(item, "_fields"):
        return type(item)(*(in_symbols(part, within(itemgetter(k))) for k, part in enumerate(item)))
    if isinstance(item, tuple):
        return tuple(in_symbols(_by_identity(item), within(_by_identity)).values())
    if isinstance(item, dict):
        return {
            key: in_symbols(part, within(lambda found: found.get(key)))  # noqa: B023
            for key, part in item.items()
        }
    if is_dataclass(item) and not isinstance(item, type):
        names = [f.name for f in fields(item) if f.compare and f.name not in _LEFT_AS_THEY_ARE]
        parts = {name: getattr(item, name) for name in names}
        return replace(item, **in_symbols(parts, within(vars)))
    return item


def _shared(values: Iterable[float]) -> Powers | None:
    """Return the powers that some values all have."""
    found = [getattr(value, "powers", None) for value in values if value]
    return found[0] if found and found.count(found[0]) == len(found) else None


def _system(result: Any, page: Any, trials: Sequence[Trial]) -> InSymbols:
    """Return what labels a figure in symbols."""
    frames = [Trial(values, found and drawing_of(found).frame) for values, found in trials]
    legend = in_symbols(
        legend_of(drawing_of(result).frame), [Trial(v, f and legend_of(f)) for v, f in frames]
    )
    members = getattr(page, "members", {}).values()
    ends = [end for member in members for end in (member.start, member.end)]
    moments = [member.peak.m for member in members] + [end.m for end in ends]
    kinds = {
        "length": _shared([*legend.across, *legend.up]),
        "moment": _shared(moments or legend.strengths),
        "force": _shared(force for end in ends for force in (end.v, end.n)),
    }
    return InSymbols(system_of(result), page.units, kinds, legend)


def page_in_symbols(result: Any, trials: Sequence[Trial], has_units: bool) -> Any:
    """Return a whole result for a page or a figure, with a Multiple in place of each number."""
    page = in_symbols(result, trials)
    if not has_units:
        page = replace(page, units=dict.fromkeys(result.units, ""))
    if work := getattr(drawing_of(result), "virtual_work", None):  # for a report
        others = [Trial(values, r and drawing_of(r).virtual_work) for values, r in trials]
        drawing = drawing_of(page)._replace(virtual_work=in_symbols(work, others))
        page = replace(page, _drawing=drawing)
    return replace(page, _lettering=_system(result, page, trials))
