"""The flags of a command, made from the options that its function takes."""

import inspect
import os
import sys
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import MISSING, Field, dataclass, fields, is_dataclass
from enum import StrEnum
from functools import wraps
from itertools import pairwise
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from plasticalc.errors import BadValueError, InputError
from plasticalc.options import FlagSpec, Options, option
from plasticalc.outputs.document.blocks import printable
from plasticalc.outputs.messages import tell
from plasticalc.units import NONE

if TYPE_CHECKING:
    from plasticalc.sections.catalog import Row


@dataclass(kw_only=True)
class Listing(Options):
    """Every command that gives results has these."""

    format: str = option(
        "The form of the output.", default="table", choices=("table", "json", "csv")
    )
    catalog: Sequence[str] = option("A section table of your own; repeatable.", "FILE", ())

    def own_rows(self) -> tuple["Row", ...]:
        """Return the sections of PLASTICALC_CATALOG and of `--catalog`."""
        always = filter(None, os.environ.get("PLASTICALC_CATALOG", "").split(os.pathsep))
        if not (names := [*always, *self.catalog]):
            return ()
        from plasticalc.inputs.lists.own_catalog import read_catalog

        return tuple(row for name in names for row in read_catalog(name))


@dataclass(kw_only=True)
class Output(Listing):
    """Every command that runs a batch has these."""

    plot: Path | None = option("Draw figures to a .png, .svg or .pdf file.", "PATH")
    panel: str | None = option("Plot one panel: its number, or a word of its title.", "PANEL")
    report: Path | None = option("Write a calculation report to an .html file.", "PATH")
    full: bool = option("Show every result, check and warning, and not a summary.")
    jobs: int | None = option("Processes for files or combinations; 0 is one for each core.", "N")


@dataclass(kw_only=True)
class ModelOutput(Output):
    """Every command that reads a model file has these."""

    settings: Mapping[str, str] | None = option(
        "The value of a parameter or symbol; repeatable.", "NAME=VALUE", name="set"
    )
    vary: str | None = option("Repeat for each value in a range.", "NAME=FROM:TO[:STEP]")


@dataclass(kw_only=True)
class CheckOutput(ModelOutput):
    failures: bool = option("Show only the members of a list that are not plainly ok.")


def _settings(entries: Sequence[str]) -> dict[str, str]:
    settings = {}
    for typed in entries:
        name, _, value = typed.partition("=")
        if not (name.strip() and value.strip()):
            raise InputError(f"--set {typed}: write a name and a value, as in L=6")
        settings[name.strip()] = value.strip()
    return settings


def _factors(entries: Sequence[str]) -> dict[str, float]:
    from plasticalc.inputs.text.numbers import read_quantity
    from plasticalc.inputs.text.values import canonical

    factors = {}
    for typed in entries:
        name, _, text = typed.partition("=")
        try:
            factors[canonical(name)] = read_quantity(text.strip(), "number", NONE)
        except BadValueError:
            raise InputError(
                f"--factor {typed}: write a name and a number, as in gamma_m0=1.05"
            ) from None
    return factors


def _columns(entries: Sequence[str]) -> dict[str, str]:
    columns = {}
    for typed in entries:
        header, mark, key = typed.rpartition("=")
        if not (mark and header.strip()):
            raise InputError(f"--column {typed}: write a header and a key, as in Mz=moment")
        columns[header.strip()] = key.strip()
    return columns


_NEVER_OVERRIDDEN = ("beam", "member")  # their flags are the model itself
_PAIR_READERS: dict[str, Callable[[Sequence[str]], object]] = {
    "factors": _factors,
    "columns": _columns,
    "settings": _settings,
}


def _typed_as(declared: Field[Any], flag: FlagSpec) -> object:
    """Return the type that Typer is to read. A number that may have a unit is read as text."""
    if flag.choices:
        return StrEnum(declared.name, [(choice, choice) for choice in flag.choices])
    if declared.default == () or declared.name in _PAIR_READERS:
        return list[str]
    if declared.type in (bool, int, int | None, float, float | None, Path | None):
        return declared.type
    return str


def _flag(declared: Field[Any]) -> str:
    return "--" + (declared.metadata["flag"].name or declared.name).replace("_", "-")


def _parameter(declared: Field[Any]) -> inspect.Parameter:
    flag: FlagSpec = declared.metadata["flag"]
    is_count = declared.type in (int, int | None, float)
    names = [_flag(declared)]
    if declared.name == "jobs":
        names.append("-j")
    typed = typer.Option(
        *names,
        metavar=flag.value or None,
        help=flag.help,
        case_sensitive=False,
        show_default=is_count,
        min=0 if is_count else None,
    )
    default = declared.default if declared.type in (bool, int, float) else None
    return inspect.Parameter(
        declared.name,
        inspect.Parameter.KEYWORD_ONLY,
        default=inspect.Parameter.empty if declared.default is MISSING else default,
        annotation=Annotated[_typed_as(declared, flag), typed],
    )


def _most_specific_first(options: type[Any]) -> list[Field[Any]]:
    order = [name for kind in options.__mro__ for name in inspect.get_annotations(kind)]
    return sorted(fields(options), key=lambda declared: order.index(declared.name))


def _gathered(options: type[Any], typed: dict[str, Any]) -> object:
    """Return one set of options, from the values of all the flags."""
    given = {}
    for declared in fields(options):
        if (value := typed.pop(declared.name)) is not None:
            reader = _PAIR_READERS.get(declared.name)
            given[declared.name] = reader(value) if reader else value
    return options(**given)


def _repeated(sets: Iterable[type[Any]], arguments: Sequence[str]) -> Iterator[str]:
    """Yield each flag that takes one value, or one for each name, and is given several."""
    given: dict[str, set[str]] = {}
    for typed, following in pairwise([*arguments, ""]):
        flag, mark, value = typed.partition("=")
        given.setdefault(flag, set()).add(value if mark else following)
    for declared in (declared for options in sets for declared in fields(options)):
        flag = _flag(declared)
        values = given.get(flag, set())
        if declared.name in _PAIR_READERS:
            names = Counter(value.rpartition("=")[0].strip() for value in values)
            yield from (f"{flag} {name}" for name, count in names.items() if count > 1)
        elif len(values) > 1 and declared.type is not bool and declared.default != ():
            yield flag


def with_flags(command: Callable[..., None]) -> Callable[..., None]:
    """Return a command for Typer, with a flag for each field of each set of options
    that it takes.
    """
    parameters: list[inspect.Parameter] = []
    sets = {}
    for parameter in inspect.signature(command).parameters.values():
        if isinstance(parameter.annotation, type) and is_dataclass(parameter.annotation):
            sets[parameter.name] = parameter.annotation
            parameters += map(_parameter, _most_specific_first(parameter.annotation))
        else:
            parameters.append(parameter.replace(kind=inspect.Parameter.KEYWORD_ONLY))

    @wraps(command)
    def typed_command(**typed: Any) -> None:
        for flag in _repeated(sets.values(), sys.argv):
            if command.__name__ in _NEVER_OVERRIDDEN:
                raise InputError(f"{flag} is given twice, and takes one value")
            tell(printable(f"warning: {flag} is given twice, and only the last is used") + "\n")
        gathered = {name: _gathered(options, typed) for name, options in sets.items()}
        command(**typed, **gathered)

    vars(typed_command)["__signature__"] = inspect.Signature(parameters)
    typed_command.__annotations__ = {
        parameter.name: parameter.annotation for parameter in parameters
    }
    return typed_command
