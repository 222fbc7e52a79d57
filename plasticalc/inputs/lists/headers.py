"""What one header of a member list says: a key, and perhaps a unit."""

import re
from collections.abc import Iterable, Mapping
from functools import lru_cache
from typing import NamedTuple

from plasticalc.errors import InputError
from plasticalc.inputs.schema.checks import CheckSpec
from plasticalc.inputs.tables.grid import Cells
from plasticalc.inputs.text.numbers import kinds_of
from plasticalc.inputs.text.values import canonical
from plasticalc.wording import suggestion

DEMANDS = ("moment", "moment_y", "shear", "shear_y", "axial")
LENGTHS = ("unbraced_length", "length", "length_x", "length_y", "length_z")
QUANTITIES = {"moment": "moment", "shear": "force", "axial": "force", "fy": "stress"}
QUANTITIES |= {"moment_y": "moment", "shear_y": "force", "max_depth": "size", "torsion": "moment"}
QUANTITIES |= dict.fromkeys((*LENGTHS, "stiffener_spacing", "connector_spacing"), "length")
QUANTITIES |= {"load_height": "size", "fu": "stress", "net_area": "area"}
IGNORE = "ignore"

# These name the axis that their own code makes the major one, so they leave no doubt.
EUROCODE = {"myed": "moment", "mzed": "moment_y", "vzed": "shear", "vyed": "shear_y"}
EUROCODE |= {"lcry": "length_x", "lcrz": "length_y"}
_BY_CONVENTION = EUROCODE | {"mux": "moment", "muy": "moment_y"}
_LONGEST = 100


class Header(NamedTuple):
    text: str  # as typed
    word: str  # without its unit
    key: str | None = None
    unit: str = ""
    is_mapped: bool = False  # by the user

    @property
    def letters(self) -> str:
        return squeezed(self.word)

    @property
    def is_by_convention(self) -> bool:
        return not self.is_mapped and self.letters in _BY_CONVENTION


def squeezed(text: str) -> str:
    """Its letters and digits alone, in lower case."""
    return re.sub(r"[\W_]+", "", text.lower())


def _known(word: str) -> str | None:
    key = CheckSpec.proper_key(canonical(word.replace(",", "_")).strip("_:*"))
    return key if key in CheckSpec.known_keys() else _BY_CONVENTION.get(squeezed(word))


@lru_cache(maxsize=4096)
def parsed(text: str) -> Header:
    """A unit stands in brackets, or after the word."""
    if len(text) > _LONGEST:
        return Header(text, text[:_LONGEST])
    if found := re.fullmatch(r"(.*?)\s*[\[(](.*)[\])]", text):
        unit = found[2].strip()
        return Header(text, found[1], _known(found[1]), "" if unit in ("-", "–") else unit)
    if key := _known(text):
        return Header(text, text, key)
    for gap in re.finditer(r"[\s_,/]+(?:in )?", text):
        word, unit = text[: gap.start()], text[gap.end() :]
        if word and (kinds := kinds_of(unit)):
            key = _known(word)
            kind = QUANTITIES.get(key or "", "").replace("size", "length")
            return Header(text, word, key if kind in kinds else None, unit)
    return Header(text, text)


def mapped_keys(columns: Iterable[tuple[str, str]]) -> dict[str, str]:
    """From the user's pairs of header and key."""
    known, keys = [*CheckSpec.known_keys(), IGNORE], {}
    for header, typed in columns:
        if (key := CheckSpec.proper_key(typed)) not in known:
            raise InputError(f"--column {header}={typed}: that is no key{suggestion(typed, known)}")
        keys[" ".join(header.split())] = key
    return keys


def read_headers(cells: Cells, mapped: Mapping[str, str]) -> dict[int, Header]:
    """By column. The user may name one with or without its unit, and in any case that is clear."""
    headers = {index: parsed(cell) for index, cell in enumerate(cells[:500]) if cell}
    for name, key in mapped.items():
        exact = [k for k, own in headers.items() if name in (own.text, own.word)]
        alike = (
            k for k, own in headers.items() if squeezed(name) in (own.letters, squeezed(own.text))
        )
        for index in exact or list(alike):
            headers[index] = headers[index]._replace(key=key, is_mapped=True)
    return headers
