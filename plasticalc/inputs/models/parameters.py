"""The names that a model declares: parameters, which have values, and symbols, which have none."""

from collections.abc import Mapping
from contextlib import suppress

from plasticalc.errors import BadValueError
from plasticalc.inputs.text.arithmetic import NAME, Names, NotArithmeticError, UnknownNameError
from plasticalc.inputs.text.located import Map, Problems, Seq, Text, Value
from plasticalc.inputs.text.numbers import kinds_of, written
from plasticalc.units import System
from plasticalc.wording import quoted, suggestion

Settings = Mapping[str, float | str]  # the values of `--set`
_MOST_SYMBOLS = 12  # each takes several more analyses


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
    if len(listed) > _MOST_SYMBOLS:
        problems.add(symbols, f"there are more than the limit of {_MOST_SYMBOLS} symbols")
    return names


def read_names(
    keys: Mapping[str, Value], settings: Settings, system: System, problems: Problems
) -> tuple[Names, list[str]]:
    """Return the names with their values, and the symbols that have none and so stand at 1."""
    given = keys.get("parameter")
    declared = _declared(keys.get("symbol"), given, problems)
    typed = given if isinstance(given, Map) else {}
    texts: dict[str, str] = {name: text for name, text in typed.items() if isinstance(text, Text)}
    for name, value in settings.items():
        if name not in declared:
            hint = suggestion(name, declared) or "; it has no parameters or symbols"
            problems.add(None, f"--set: the model has no name {quoted(name)}{hint}")
        texts[name] = str(value).strip()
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
