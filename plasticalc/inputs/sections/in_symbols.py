"""A standard shape whose sizes are written in symbols."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from plasticalc.errors import BadValueError
from plasticalc.inputs.schema.sections import (
    SHAPE_KEYS,
    SHAPE_SYNONYMS,
    SectionSpec,
    one_line_mapping,
)
from plasticalc.inputs.sections.one_line import symbols_in
from plasticalc.inputs.text.arithmetic import Names
from plasticalc.inputs.text.located import text_at
from plasticalc.inputs.text.values import canonical
from plasticalc.units import NONE
from plasticalc.wording import listing

_DRAWN = ("polygon", "dxf", "built-up")
_FILLETS = ("r", "r_toe")


class SymbolicShape(NamedTuple):
    """The sizes and the yield stress are texts, in the symbols and the parameters."""

    name: str
    sizes: Mapping[str, str]
    fy: str | None
    symbols: Sequence[str]
    parameters: Mapping[str, str]


def symbolic_shape(
    entries: Mapping[str, str],
    fy: str | None,
    symbols: Sequence[str],
    parameters: Mapping[str, str],
) -> SymbolicShape:
    """Return the shape that a section's keys give. A key that no formula reads is refused."""
    sizes = dict(entries)
    word = canonical(sizes.pop("shape", "")).replace("_", "-")
    shape = SHAPE_SYNONYMS.get(word, word)
    if shape not in SHAPE_KEYS or shape in _DRAWN:
        shapes = listing((name for name in SHAPE_KEYS if name not in _DRAWN), 20, "or")
        raise BadValueError(f"a section in symbols is a {shapes}")
    fy = sizes.pop("fy", fy)
    keys = SHAPE_KEYS[shape].as_given(sizes)
    taken = [*keys.needed, *(key for key in keys.optional if key not in _FILLETS)]
    if others := [key for key in sizes if key not in taken]:
        raise BadValueError(f"in symbols, {shape} takes {listing(taken)}, not {listing(others)}")
    if missing := [key for key in keys.needed if key not in sizes]:
        raise BadValueError(f"the shape {shape} needs {listing(missing)}")
    return SymbolicShape(shape, sizes, fy, symbols, parameters)


def one_line_in_symbols(typed: str, fy: str | None, core: str | None) -> SymbolicShape | None:
    """Return a one-line shape if every size has a symbol, so that a slip is still an error."""
    try:
        written = one_line_mapping(text_at(typed))
    except BadValueError:
        return None
    entries = {
        SectionSpec.synonyms.get(canonical(k), canonical(k)): str(v) for k, v in written.items()
    }
    sizes = [text for key, text in entries.items() if key not in ("shape", "fy")]
    names = Names(dict.fromkeys(symbols_in(sizes, NONE), "1"), NONE)
    if "shape" not in entries or not sizes or not all(map(names.used_in, sizes)):
        return None
    if len(entries) < len(written):
        raise BadValueError("a size is given twice")
    texts = [*sizes, *filter(None, (entries.get("fy", fy), core))]
    return symbolic_shape(entries, fy, symbols_in(texts, NONE), {})
