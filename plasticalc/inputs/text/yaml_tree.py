"""YAML to a tree of text with positions. Nothing is typed or constructed here."""

import re
from collections.abc import Iterator
from itertools import pairwise
from typing import Any

import yaml

from plasticalc.errors import InputError
from plasticalc.inputs import limits
from plasticalc.inputs.text.located import Map, Problems, Seq, Source, Text, Value, map_at, text_at
from plasticalc.wording import quoted

_LOADER = getattr(yaml, "CBaseLoader", yaml.BaseLoader)
_HARMLESS_TAGS = {None, "!"} | {
    f"tag:yaml.org,2002:{name}" for name in ("str", "int", "float", "bool", "null", "map", "seq")
}
_INDENT = r"(?m)^[ \t]*(?:-[ \t]+)*"
_CURLY = r"""(?m)((?:^|[:\[{,-]) *)(?:[“„]([^“”"\\\n]*)[”“]|‘([^‘’'\n]*)’)(?= *(?:$|[:,\]}#]))"""
Document = tuple[Value, Problems]


def events(text: str) -> Iterator[Any]:
    """Return the YAML parser's events, which carry their positions."""
    loader = _LOADER(text)
    return iter(loader.get_event, None)


def _split_number(left: Value, right: Value) -> bool:
    """Return whether two entries were typed as digits, a comma and digits, with no space."""
    return (
        isinstance(left, Text)
        and isinstance(right, Text)
        and right.column == left.column + len(left) + 1
        and right.line == left.line
        and right[:1].isdigit()
        and left.lstrip("+-−").isdigit()
    )


class _Composer:
    def __init__(self, source: Source) -> None:
        self._source = source
        self._events = events(source.text)
        self._problems = Problems(source)
        self._anchors: dict[str, tuple[Value, int, int]] = {}
        self._size = self._aliased = self._deepest = 0

    def documents(self) -> list[Document]:
        found = []
        for event in self._events:
            if isinstance(event, yaml.DocumentStartEvent):
                self._problems = Problems(self._source)
                self._anchors = {}
                root = self._node(next(self._events), 0)
                if root != "":
                    found.append((root, self._problems))
        return found

    def _refusal(self, event: Any, message: str) -> InputError:
        return self._source.error(event.start_mark.line + 1, event.start_mark.column + 1, message)

    def _alias(self, event: Any, depth: int) -> Value:
        if event.anchor not in self._anchors:
            raise self._refusal(
                event, f"no complete anchor &{event.anchor} comes before this alias"
            )
        node, size, height = self._anchors[event.anchor]
        self._size += size
        self._aliased += size
        self._reach(event, depth + height)
        if self._aliased > limits.ALIASED_VALUES:
            raise self._refusal(
                event, f"aliases expand past the limit of {limits.ALIASED_VALUES:,} values"
            )
        return node

    def _reach(self, event: Any, depth: int) -> None:
        self._deepest = max(self._deepest, depth)
        if depth > limits.NESTING:
            raise self._refusal(event, f"nesting is deeper than the limit of {limits.NESTING}")

    def _node(self, event: Any, depth: int) -> Value:
        kind = type(event)
        if kind is yaml.AliasEvent:
            return self._alias(event, depth)
        if event.tag not in _HARMLESS_TAGS:
            raise self._refusal(event, f"YAML tags are not read: remove the tag {event.tag}")
        mark, size, deepest = event.start_mark, self._size, self._deepest
        self._size += 1
        node: Value
        if kind is yaml.ScalarEvent:
            node, self._deepest = Text(event.value), depth
        else:
            self._deepest = 0
            self._reach(event, depth + 1)
            node = self._mapping(depth) if kind is yaml.MappingStartEvent else self._list(depth)
        node.line, node.column = mark.line + 1, mark.column + 1
        if event.anchor:
            self._anchors[event.anchor] = node, self._size - size, self._deepest - depth
        if deepest > self._deepest:
            self._deepest = deepest
        return node

    def _report_split(self, left: Value, right: Value) -> None:
        self._problems.add(
            left,
            f"the comma in {left},{right} splits it in two inside brackets; write "
            f"{left}.{right} or {left}{right}, or put a space after the comma for two values",
        )

    def _list(self, depth: int) -> Seq:
        items = Seq()
        while type(event := next(self._events)) is not yaml.SequenceEndEvent:
            items.append(self._node(event, depth + 1))
        splits = [pair for pair in pairwise(items) if _split_number(*pair)]
        items.tight = bool(splits) and self._source.text[:1] != "{"
        if splits:
            # [0,4] is a common way to write two numbers. [2,5, 3] and [6,000] are not.
            spaced = any(
                isinstance(a, Text) and b.line == a.line and b.column > a.column + len(a) + 1
                for a, b in pairwise(items)
            )
            for left, right in splits:
                if spaced or re.match(r"0\d", str(right)):
                    self._report_split(left, right)
        return items

    def _mapping(self, depth: int) -> Map:
        entries = map_at()
        merged: list[Value] = []
        previous: Value | None = None
        while type(event := next(self._events)) is not yaml.MappingEndEvent:
            key = self._node(event, depth + 1)
            value = self._node(next(self._events), depth + 1)
            if not isinstance(key, Text):
                self._problems.add(key, "a key must be a name, not a list or a mapping")
            elif not value and previous is not None and _split_number(previous, key):
                self._report_split(previous, key)
            elif key == "<<":
                if merged:
                    self._problems.warn(
                        key, "<< is given twice; where the two differ, the first is taken"
                    )
                merged += value if isinstance(value, Seq) else [value]
            elif key in entries:
                self._problems.add(
                    key, f"{quoted(key)} is given twice; the first is at line {entries[key].line}"
                )
            else:
                entries[key] = text_at("", key.line, key.column) if value == "" else value
            previous = value
        for parent in merged:
            if isinstance(parent, Map):
                entries.update({key: v for key, v in parent.items() if key not in entries})
            else:
                self._problems.add(parent, "<< can only merge a mapping")
        return entries


def _syntax_error(source: Source, failure: yaml.YAMLError) -> InputError:
    if isinstance(failure, yaml.MarkedYAMLError) and (mark := failure.problem_mark):
        problem = (
            (failure.problem or "")
            .replace("node content", "value")
            .replace("<document start>", "'---'")
        )
        message = f"this is not valid YAML: {problem}"
        opened = failure.context_mark
        if opened and re.search("flow|quoted", failure.context or ""):
            message += f"; check the brackets and quotes opened on line {opened.line + 1}"
            mark = opened if mark.line > source.text.rstrip().count("\n") else mark
        elif re.search("mapping values|expected (key|<block end>|'-')|':'", failure.problem or ""):
            message += "; check the indentation, and quote any text that holds ': '"
        return source.error(mark.line + 1, mark.column + 1, message)
    found = re.search("[\0-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]", source.text)
    before = source.text[: found.start() if found else 0]
    line = before.count("\n") + 1
    column = len(before) - before.rfind("\n")
    return source.error(line, column, "there is a control character here; remove it")


def _with_tabs_as_spaces(source: Source, line: int) -> list[Document]:
    """Tabs are read if every usual width that makes the file valid gives the same model."""
    readings = []
    for width in (2, 4, 8):
        text = re.sub(_INDENT, lambda m, w=width: m[0].expandtabs(w), source.text)  # type: ignore[misc]
        try:
            readings.append(_Composer(Source(source.name, text, source.notes)).documents())
        except yaml.YAMLError:
            continue
    trees = [[root for root, _ in reading] for reading in readings]
    if trees and all(tree == trees[0] for tree in trees):
        return readings[0]
    raise source.error(line, 1, "a tab makes the indentation unclear here; indent with spaces")


def _straightened(found: re.Match[str]) -> str:
    return f'{found[1]}"{found[2]}"' if found[2] is not None else f"{found[1]}'{found[3]}'"


def documents(source: Source) -> list[Document]:
    """Return each document of a YAML source, as located values."""
    if not source.text.isascii():
        text = re.sub(r"(?m)^( *)[–—−](?= )", r"\1-", source.text)
        source = Source(source.name, re.sub(_CURLY, _straightened, text), source.notes)
    try:
        return _Composer(source).documents()
    except yaml.YAMLError as failure:
        mark = getattr(failure, "problem_mark", None)
        line = "".join(source.text.split("\n")[mark.line : mark.line + 1]) if mark else ""
        if mark and "\t" in re.findall(_INDENT, line)[0]:
            return _with_tabs_as_spaces(source, mark.line + 1)
        raise _syntax_error(source, failure) from None
