"""The names that a model declares: parameters, which have values, and symbols, which have none."""

import math
from collections.abc import Mapping
from contextlib import suppress

from plasticalc.errors import BadValueError
from plasticalc.inputs import limits
from plasticalc.inputs.text.arithmetic import PRESSURE, Names, UnknownNameError, kind_of
from plasticalc.inputs.text.expression import NAME, NotArithmeticError
from plasticalc.inputs.text.located import Map, Problems, Seq, Text, Value
from plasticalc.inputs.text.numbers import kinds_of, unit_size, written
from plasticalc.units import US, System
from plasticalc.wording import quoted, suggestion

_LEAST_STRENGTH = 0.9  # MPa; a smaller stress, or unit of stress, is that of a load on an area
Settings = Mapping[str, float | str]  # the values of `--set`


def _has_a_unit(text: str) -> bool:
    with suppress(BadValueError):
        return bool(kinds_of(written(text)[1]))
    return False


def _declared(symbols: Value | None, parameters: Value | None, problems: Problems) -> list[Text]:
    """Return the names. A key of the wrong shape is left for the schema to report."""
    listed = symbols if isinstance(symbols, Seq) else [symbols]
    names: list[Text] = []
    for name in (*listed, *(parameters if isinstance(parameters, Map) else ())):
        if not isinstance(name, Text) or (name is symbols and name in ("", "null", "~")):
            continue
        if not NAME.fullmatch(name):
            problems.add(name, f"{quoted(name)} cannot be a name; use one such as W, Mp or L2")
        elif name in names:
            problems.add(name, f"{name} is declared twice")
        names.append(name)
    if len(listed) > limits.SYMBOLS:
        problems.add(symbols, f"there are more than the limit of {limits.SYMBOLS} symbols")
    return names


def unit_of(name: str, names: Names) -> str:
    """Return the unit that a parameter is written in, which is blank if it has none."""
    text = names.texts.get(name, "")
    if _has_a_unit(text):
        return written(text)[1]
    with suppress(BadValueError):
        amount = names.evaluate(text)
        if amount.dimension == PRESSURE and abs(amount.value) < _LEAST_STRENGTH:
            return "psf" if names.system is US else "kN/m2"
        if kind := kind_of(amount):
            return names.system.symbols[kind]
    return ""


def _as_set(name: str, value: str, as_typed: Names, problems: Problems) -> str:
    """Return what `--set` gives. A bare number is still an area load if the parameter was one."""
    unit = unit_of(name, as_typed)
    if not unit or _has_a_unit(value):
        return value
    with suppress(BadValueError):
        if any(as_typed.evaluate(value).dimension):
            return value
        kind, system = kinds_of(unit)[0], as_typed.system
        if kind == "stress" and unit_size(unit, kind) < _LEAST_STRENGTH:
            return f"{as_typed.evaluate(value).value!r} {unit}"
        if not math.isclose(unit_size(unit, kind), system.scales.get(kind, 1.0)):
            problems.warn(
                None,
                f"--set {name}={value} has no unit, so it takes that of each key that uses it, "
                f"although the model gives {name} in {unit}; write {value}{unit} to keep that",
            )
    return value


def read_names(
    keys: Mapping[str, Value], settings: Settings, system: System, problems: Problems
) -> tuple[Names, list[str]]:
    """Return the names with their values, and the symbols that have none and so stand at 1."""
    given = keys.get("parameter")
    declared = _declared(keys.get("symbol"), given, problems)
    typed = given if isinstance(given, Map) else {}
    texts: dict[str, str] = {name: text for name, text in typed.items() if isinstance(text, Text)}
    as_typed = Names(dict.fromkeys(declared, "1") | texts, system)
    for name, value in settings.items():
        if name not in declared:
            hint = suggestion(name, declared) or "; it has no parameters or symbols"
            problems.add(None, f"--set: the model has no name {quoted(name)}{hint}")
        texts[name] = _as_set(name, str(value).strip(), as_typed, problems)
    symbols = [str(name) for name in declared if name not in texts and name not in typed]
    names = Names(dict.fromkeys(declared, "1") | texts, system)
    for name, text in texts.items():
        try:
            names.amount(name)
        except BadValueError as fault:
            # A unit that arithmetic cannot carry, such as degrees, serves where it stands alone.
            if not (isinstance(fault, UnknownNameError | NotArithmeticError) and _has_a_unit(text)):
                is_typed = isinstance(text, Text)
                subject = name if is_typed else f"--set {name}={text}"
                problems.add(text if isinstance(text, Text) else None, f"{subject}: {fault}")
    problems.check()
    return names, symbols
