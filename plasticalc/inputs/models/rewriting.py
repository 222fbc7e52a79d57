"""A model's text with its `choose` entries filled in, and everything else as it was typed."""

import copy
import json
import re
from collections.abc import Collection, Mapping, Sequence
from itertools import accumulate
from typing import Any

import yaml

from plasticalc.inputs.text.values import canonical
from plasticalc.inputs.text.yaml_tree import events

LineAndColumn = tuple[int, int]
_COMMENT = r""""(?:[^"\\]|\\.)*"|'[^']*'|(?<=\s)(#.*)"""  # quoted text has none


def with_choices(
    text: str,
    choices: Mapping[LineAndColumn, tuple[str, str | float]],
    lists: Mapping[LineAndColumn, Sequence[float]],
) -> str:
    """Return the text with each `choose` entry replaced. `choices` maps the line and column of each
    value to its new key and value. `lists` take the place of the word `auto`.
    """
    stream = list(events(text))
    anchors: dict[str | None, LineAndColumn] = {}
    edits = []
    for index, event in enumerate(stream[:-1]):
        value = stream[index + 1]
        position = _start_of(value)
        if isinstance(value, yaml.AliasEvent):
            position = anchors[value.anchor]
        elif isinstance(value, yaml.NodeEvent):
            anchors[value.anchor] = position
        if isinstance(value, yaml.ScalarEvent) and position in lists:
            edits.append((value.start_mark, value.end_mark, json.dumps(lists[position])))
        elif canonical(getattr(event, "value", "")) == "choose" and position in choices:
            if isinstance(value, yaml.SequenceStartEvent):
                end = next(
                    k for k in range(index, len(stream)) if type(stream[k]) is yaml.SequenceEndEvent
                )
                value = stream[end if value.flow_style else end - 1]
            key, choice = choices[position]
            written = f"{json.dumps(key) if event.style else key}: {json.dumps(choice)}"
            edits.append((event.start_mark, value.end_mark, written))
    return _edited(text, edits)


def _start_of(event: Any) -> LineAndColumn:
    return event.start_mark.line + 1, event.start_mark.column + 1


def _in_flow_style(node: Sequence[Any]) -> str:
    """Return the events of one value as YAML on one line, with no anchors."""
    copies = [copy.copy(event) for event in node]
    for event in copies:
        if isinstance(event, yaml.ScalarEvent | yaml.CollectionStartEvent):
            event.anchor = None
        if isinstance(event, yaml.CollectionStartEvent):
            event.flow_style = True
    # Within a list, a lone word is written as it must be between braces.
    before = (
        yaml.StreamStartEvent(),
        yaml.DocumentStartEvent(),
        yaml.SequenceStartEvent(None, None, True, flow_style=True),
    )
    after = yaml.SequenceEndEvent(), yaml.DocumentEndEvent(), yaml.StreamEndEvent()
    return str(yaml.emit([*before, *copies, *after], width=1 << 30, allow_unicode=True)).strip()[
        1:-1
    ]


def without_aliases(text: str, places: Collection[LineAndColumn]) -> str:
    """Return the text with each alias written out, if its value holds one of these places."""
    expanded: list[Any] = []  # every event so far, with such aliases written out
    starts: list[int] = []
    anchored: dict[str, list[Any]] = {}
    edits = []
    for event in events(text):
        if isinstance(event, yaml.AliasEvent):
            node = anchored.get(event.anchor or "", [])
            if any(_start_of(inner) in places for inner in node):
                edits.append((event.start_mark, event.end_mark, _in_flow_style(node)))
                expanded += node
                continue
        expanded.append(event)
        if isinstance(event, yaml.CollectionStartEvent):
            starts.append(len(expanded) - 1)
        elif isinstance(event, yaml.ScalarEvent | yaml.CollectionEndEvent):
            first = (
                starts.pop() if isinstance(event, yaml.CollectionEndEvent) else len(expanded) - 1
            )
            if anchor := expanded[first].anchor:
                anchored[anchor] = expanded[first:]
    return _edited(text, edits)


def _edited(text: str, edits: Sequence[tuple[Any, Any, str]]) -> str:
    """Return the text with these edits. Each has the marks of its start and its end, and they come
    in order. The comments within what is replaced move to the lines above it.
    """
    starts = [0, *accumulate(len(line) + 1 for line in text.split("\n"))]
    pieces: list[str] = []
    done = 0
    for start, end, replacement in edits:
        first = starts[start.line] + start.column
        pieces.append(text[done:first])
        done = starts[end.line] + end.column
        for comment in filter(None, re.findall(_COMMENT, text[first:done])):
            gap = "" if pieces[-1][-1:].isspace() else " "
            pieces.append(f"{gap}{comment}\n{' ' * start.column}")
        pieces.append(replacement)
    return "".join(pieces) + text[done:]


def with_values(text: str, values: Mapping[LineAndColumn, str]) -> str:
    """Return the text with the scalar or the mapping at each position replaced by a
    line of text.
    """
    edits, stream = [], events(text)
    for event in stream:
        position = _start_of(event)
        if position in values and isinstance(event, yaml.ScalarEvent | yaml.MappingStartEvent):
            last = event
            depth = int(isinstance(event, yaml.MappingStartEvent))
            while depth:
                inner = next(stream)
                depth += isinstance(inner, yaml.CollectionStartEvent)
                depth -= isinstance(inner, yaml.CollectionEndEvent)
                if inner.end_mark.index > inner.start_mark.index:  # a block's end has no text
                    last = inner
            edits.append((event.start_mark, last.end_mark, json.dumps(values[position])))
    return _edited(text, edits)
