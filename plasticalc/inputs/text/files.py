"""Bytes to text: the one place that knows about encodings and line ends."""

import codecs
import re
import sys
from itertools import accumulate
from pathlib import Path
from typing import BinaryIO

from plasticalc.errors import fault_in
from plasticalc.inputs import limits
from plasticalc.inputs.text.located import Source

STANDARD_INPUT = "-"
_SMALL_FILE = 1 << 16  # bytes
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SPACES = "\u00a0\u2002\u2003\u2007\u2009\u200a\u202f\u3000"
_INVISIBLE = "\ufeff\u200b\u200e\u200f\u2060"


def _limited(stream: BinaryIO) -> bytes:
    """Return the stream's bytes, up to one past the limit. Asking for them all at once would
    reserve that much memory.
    """
    head = stream.read(_SMALL_FILE)
    if len(head) < _SMALL_FILE:
        return head
    return head + stream.read(limits.FILE_BYTES + 1 - _SMALL_FILE)


def read_bytes(name: str) -> bytes:
    """Return the contents of a file, or of standard input."""
    try:
        if name == STANDARD_INPUT:
            data = _limited(sys.stdin.buffer) if sys.stdin else b""
        else:
            with Path(name).open("rb") as file:
                data = _limited(file)
    except FileNotFoundError:
        raise fault_in(name, "there is no such file") from None
    except (OSError, ValueError) as failure:
        reason = getattr(failure, "strerror", None) or failure
        raise fault_in(name, f"cannot be read: {reason}") from None
    if len(data) > limits.FILE_BYTES:
        raise fault_in(name, f"the file is over the limit of {limits.FILE_BYTES >> 20} MB")
    return data


def encoding_of(data: bytes) -> str:
    """Return a file's encoding, from its byte-order mark or from where its zero bytes fall."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:400]
    if head.count(0) > len(head) / 4:  # UTF-16 without its mark
        return "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    return "utf-8"


def plain_spaces(text: str) -> str:
    """Return pasted text with its odd spaces made ordinary and its invisible marks removed."""
    if text.isascii():
        return text
    return re.sub(f"[{_INVISIBLE}]", "", re.sub(f"[{_SPACES}\x85\u2028\u2029]", " ", text))


def decode(name: str, data: bytes) -> Source:
    """Return a file's text. Bytes that are not UTF-8 are read as Windows-1252, in which only names
    could come out differently.
    """
    encoding, notes = encoding_of(data), []
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError:
        if encoding != "utf-8":
            raise fault_in(name, "this is not a text file, or it is cut short") from None
        text = data.decode("utf-8", "surrogateescape")
        if re.search("[\udc80-\udcff]{3}", text):  # Western words have no such runs
            notes.append(
                "the file is not Unicode and was read as Windows-1252, so names in another "
                "script are garbled; save it as UTF-8"
            )
        text = re.sub(
            "[\udc80-\udcff]+",
            lambda run: run[0].encode("utf-8", "surrogateescape").decode("cp1252", "replace"),
            text,
        )
    if "\r" in text:
        text = re.sub(r"\r+\n|\r", "\n", text)
    text = text.rstrip("\x1a\0")
    if "\0" in text:
        raise fault_in(name, "this is not a text file")
    return Source(name, plain_spaces(text), notes)


def in_the_form_of(original: bytes, text: str) -> bytes:
    """Return a file's edited text with the original's encoding, line ends and odd spaces.

    What is unchanged keeps its bytes, so an encoding that was read wrongly is still written back.
    """
    from difflib import SequenceMatcher

    encoding = encoding_of(original)
    old, raw = decode("", original).text, original.decode(encoding, "surrogateescape")
    # There is one of these for each character that was read.
    typed = re.findall(f"[{_INVISIBLE}]*(?:\r+\n|[^{_INVISIBLE}])", raw)
    as_typed = {new: was.lstrip("\ufeff") for new, was in zip(old, typed, strict=False)}
    as_typed = {new: was for new, was in as_typed.items() if new == "\n" or not new.isascii()}
    old_lines, new_lines = (re.findall(r".*\n|.+", whole) for whole in (old, text))
    starts = [0, *accumulate(map(len, old_lines))]
    pieces = []
    for _, first, last, new_first, new_last in SequenceMatcher(
        None, old_lines, new_lines
    ).get_opcodes():
        start = starts[first]
        was, now = old[start : starts[last]], "".join(new_lines[new_first:new_last])
        if was == now:
            pieces += typed[start : starts[last]]
            continue
        for kind, low, high, new_low, new_high in SequenceMatcher(None, was, now).get_opcodes():
            added = [as_typed.get(letter, letter) for letter in now[new_low:new_high]]
            pieces += typed[start + low : start + high] if kind == "equal" else added
    written = "".join(pieces)
    if raw.startswith("\ufeff") and not written.startswith("\ufeff"):
        written = f"\ufeff{written}"
    return written.encode(encoding, "surrogateescape")
