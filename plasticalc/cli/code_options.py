"""The options that `check` and `design` share."""

from collections.abc import Sequence
from enum import StrEnum
from typing import TYPE_CHECKING, Annotated

from plasticalc.errors import BadValueError, InputError
from plasticalc.units import NONE

if TYPE_CHECKING:
    from plasticalc.codes.base import Code
    from plasticalc.inputs.lists.headers import ListOptions

from plasticalc.cli.options import UnitsName, flag, own_rows, valued


class CodeName(StrEnum):
    AISC360 = "aisc360"
    AISC360_22 = "aisc360-22"
    EN1993 = "en1993"
    IS800 = "is800"


class Sign(StrEnum):
    POSITIVE = "positive"
    NEGATIVE = "negative"


CODE = valued(
    "--code", "aisc360|en1993|is800", "The design code. aisc360 is of 2016; aisc360-22 is of 2022."
)
Factors = Annotated[
    list[str] | None,
    valued("--factor", "NAME=VALUE", "Override a code's factor, as in gamma_m0=1.05."),
]
Annex = Annotated[str | None, valued("--annex", "uk", "A national annex to EN 1993.")]
Ltb = Annotated[
    str | None, valued("--ltb", "general|rolled", "EN 1993's lateral-torsional buckling curves.")
]
Asd = Annotated[bool, flag("--asd", "AISC's allowable strength, for member lists.")]
Temperature = Annotated[
    float | None, valued("--temperature", "°C", "Check brittle fracture to EN 1993-1-10.")
]
Strict = Annotated[bool, flag("--strict", "Pass nothing that relies on an unstated assumption.")]
Assume = Annotated[
    list[str] | None, valued("--assume", "KIND", "Accept one kind of assumption; repeatable.")
]
RowMaterial = Annotated[str | None, valued("--material", "GRADE", "For rows that give none.")]
RowSection = Annotated[str | None, valued("--section", "SECTION", "For rows that give none.")]
Compression = Annotated[
    Sign | None, valued("--compression", "positive|negative", "The sign of compression in a list.")
]
ColumnKeys = Annotated[
    list[str] | None,
    valued("--column", "HEADER=KEY", "What a list's column holds, or ignore; repeatable."),
]


def code_of(
    name: CodeName | None,
    factors: Sequence[str] | None,
    annex: str | None,
    ltb: str | None,
    asd: bool,
    temperature: float | None,
) -> "Code | None":
    """With the overrides of `--factor`."""
    from plasticalc.codes.base import CodeOptions
    from plasticalc.codes.registry import code_if_named
    from plasticalc.inputs.text.numbers import read_quantity
    from plasticalc.inputs.text.values import canonical

    overrides = {}
    for typed in factors or ():
        key, _, text = typed.partition("=")
        try:
            overrides[canonical(key)] = read_quantity(text.strip(), "number", NONE)
        except BadValueError:
            raise InputError(
                f"--factor {typed}: write a name and a number, as in gamma_m0=1.05"
            ) from None
    options = CodeOptions(annex and annex.lower(), ltb and ltb.lower(), asd, temperature)
    return code_if_named(name, overrides, options)


def lists_of(
    code: "Code | None",
    units: UnitsName | None,
    catalog: Sequence[str] | None,
    material: str | None,
    section: str | None,
    compression: Sign | None,
    columns: Sequence[str] | None,
) -> "ListOptions":
    """How member lists are to be read."""
    from plasticalc.api.member_lists import list_options

    pairs = {}
    for typed in columns or ():
        header, mark, key = typed.rpartition("=")
        if not (mark and header.strip()):
            raise InputError(f"--column {typed}: write a header and a key, as in Mz=moment")
        pairs[header.strip()] = key.strip()
    options = list_options(code, units, material, section, compression and compression.value, pairs)
    return options._replace(own_rows=own_rows(catalog))
