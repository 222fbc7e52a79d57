"""A model's text with its `choose` entries filled in, and everything else as it was typed."""

import json
from collections.abc import Mapping, Sequence
from itertools import accumulate
from typing import Any

import yaml

from plasticalc.inputs.text.values import canonical
from plasticalc.inputs.text.yaml_tree import events

LineAndColumn = tuple[int, int]


def with_choices(text: str, choices: Mapping[LineAndColumn, tuple[str, str | float]]) -> str:
    """Return the text with each `choose` entry replaced. `choices` maps the line and column of each
    value to its new key and value.
    """
    stream = list(events(text))
    anchors: dict[str | None, LineAndColumn] = {}
    edits = []
    for index, event in enumerate(stream[:-1]):
        value = stream[index + 1]
        position = value.start_mark.line + 1, value.start_mark.column + 1
        if isinstance(value, yaml.AliasEvent):
            position = anchors[value.anchor]
        elif isinstance(value, yaml.NodeEvent):
            anchors[value.anchor] = position
        if canonical(getattr(event, "value", "")) == "choose" and position in choices:
            if isinstance(value, yaml.SequenceStartEvent):
                end = next(
                    k for k in range(index, len(stream)) if type(stream[k]) is yaml.SequenceEndEvent
                )
                value = stream[end if value.flow_style else end - 1]
            key, choice = choices[position]
            written = f"{json.dumps(key) if event.style else key}: {json.dumps(choice)}"
            edits.append((event.start_mark, value.end_mark, written))
    return _edited(text, edits)


def _edited(text: str, edits: Sequence[tuple[Any, Any, str]]) -> str:
    """Return the text with these edits. Each has the marks of its start and its end, and they come
    in order.
    """
    starts = [0, *accumulate(len(line) + 1 for line in text.split("\n"))]
    pieces: list[str] = []
    done = 0
    for start, end, replacement in edits:
        pieces += text[done : starts[start.line] + start.column], replacement
        done = starts[end.line] + end.column
    return "".join(pieces) + text[done:]


def with_values(text: str, values: Mapping[LineAndColumn, str]) -> str:
    """Return the text with the scalar or the mapping at each position replaced by a
    line of text.
    """
    edits, stream = [], events(text)
    for event in stream:
        position = event.start_mark.line + 1, event.start_mark.column + 1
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
