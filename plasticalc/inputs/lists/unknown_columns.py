"""Whether a column that is not understood could hold a demand or a length.
from plasticalc.sections.catalog import SHAPES
from difflib import get_close_matches

A list of known spellings will always be short, so the test is the other way round: a column is
harmless only if its header is a word, and neither that nor its unit suggests otherwise.
"""

import re
from difflib import get_close_matches

from plasticalc.inputs.lists.headers import Header
from plasticalc.inputs.schema.checks import CheckSpec
from plasticalc.inputs.text.numbers import kinds_of
from plasticalc.inputs.text.values import canonical

_RESULTS = r"capacity|resist|strength|check|ratio|util|inertia|modul|allow|defle|^phi|φ|[_,\s]rd$"
_MATTERS = (
    r"moment|bend|shear|axial|force|load(?! ?_?(case|comb))|tors|torq|tens|compr|thrust|reaction"
    r"|length|span|brac|restrain|buckl|ltb|minor|major|weak|strong|sagg|hogg|uplift|eccentr"
)
_HARMLESS = (
    r"mass|weight|cost|price|level|elevation|floor|store?y|grid|quantit|count|area|depth|width"
    r"|thick|camber|station|coord"
)
_SHORT_WORDS = (
    r"no|nr|num|id|qty|pcs|nos|rev|ref|lvl|row|bay|tag|job|set|lot|kg|wt|uc|ur|dcr|eur|usd|gbp|inr"
    r"|sno|srno|slno|dwg|lc|pos|sl|sr|bar|zone"
)
_SYMBOL = (
    r"[fklmnpqrtv](?:max|min|pos|neg|top|bot|mid|end|sup|sag|hog|eff|ult|uls|sls|tot|maj|abs|env"
    r"|des|req|left|right|start|cr|ed|sd|lt|[cijtuxyz])+"
)
_ONSET = r"(?:s?(?:[cpst]h|[bcdfgkpt][lr]|[bcdfghj-np-tvwz])|wh|wr|qu|kn|tw|thr|sch)?[aeiouy]"
_MOMENT_AXES = r"m(?:[xyz]{1,2}|[23]{1,2})(?:ed|u|sd)?"
_TORSION = r"t(?:ed|u|or.*)?|mt(?:ed)?|mxed|.*(?:torsion|torque).*"
_STEMS = {"moment": "moment", "shear": "shear", "axial": "axial", "unbrace": "unbraced_length"}
_AXIAL = ("p", "pu", "p_u", "compression", "tension", "nu")
_NEVER_GUESSED = {
    *("moment_y", "shear_y", "cm", "cm_y", "cm_lt", "length_z"),
    *("fu", "finish", "max_depth", "attachment"),
}


def _is_word(token: str) -> bool:
    if re.fullmatch(_SHORT_WORDS, token) or (len(token) > 3 and not token.isascii()):
        return True
    return len(token) > 3 and bool(re.match(_ONSET, token)) and not re.fullmatch(_SYMBOL, token)


def has_unit_that_matters(unit: str) -> bool:
    """Of force, moment or length."""
    return not {"force", "moment", "length", "line_load"}.isdisjoint(kinds_of(unit))


def is_result(header: Header) -> bool:
    """Another program's answer, which is no demand."""
    return re.search(_RESULTS, header.word.lower()) is not None and "req" not in header.letters


def could_matter(header: Header) -> bool:
    """From its header alone."""
    word = header.word.lower()
    if is_result(header):
        return False
    if re.search(_MATTERS, word):
        return not re.search("mass|weight|cost|price", word)
    if re.search(_HARMLESS, word):
        return False
    tokens = re.findall(r"[^\W\d_]+", word)
    is_symbol = bool(tokens) and not any(map(_is_word, tokens))
    return has_unit_that_matters(header.unit) or (is_symbol and "mass" not in kinds_of(header.unit))


def is_moment_about_an_axis(header: Header) -> bool:
    """Programs differ on which of these is the major one."""
    return re.fullmatch(_MOMENT_AXES, header.letters) is not None


def is_torsion(header: Header) -> bool:
    """Analysis programs leave round-off there."""
    return re.fullmatch(_TORSION, header.letters) is not None


def lookalike(header: Header) -> str | None:
    """The column that an unknown one was probably meant to be."""
    if is_result(header):
        return None
    word = canonical(header.word)
    spellings = {key: key for key in CheckSpec.known_keys() if key not in _NEVER_GUESSED}
    spellings |= {typed: key for typed, key in CheckSpec.synonyms.items() if len(typed) > 6}
    close = [spellings[found] for found in get_close_matches(word, spellings, 1, 0.76)]
    contained = [key for stem, key in _STEMS.items() if stem in word]
    swapped = [key for key in ("cb", "fy") if sorted(key) == sorted(word) and key != word]
    return next(iter(close + contained + swapped), "axial" if word in _AXIAL else None)
