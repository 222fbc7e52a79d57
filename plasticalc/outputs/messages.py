"""The warnings and errors of a batch, each told once."""

import os
import sys
from collections import Counter
from collections.abc import Hashable, Iterable, Iterator, Sequence
from typing import NamedTuple

from plasticalc.notices import ON_SCREEN, Notice, Style
from plasticalc.results.base import Failure, Result, combination_of, notices_of
from plasticalc.wording import listing

Outcome = Result | Failure
_FEW_ROWS = 3  # with one fault; each of these is told in its own place
_FEW_COMBINATIONS = 3  # that are named beside a warning


def errors(outcomes: Sequence[Outcome]) -> list[str]:
    """Return each fault. One that many rows have is told at the first of them, with a count."""
    faults = (f for outcome in outcomes if isinstance(outcome, Failure) for f in outcome.faults)
    distinct = list(dict.fromkeys(faults))
    counts = Counter((fault.source, fault.cause) for fault in distinct)
    told: dict[Hashable, str] = {}
    for fault in distinct:
        count = counts[fault.source, fault.cause]
        if count > _FEW_ROWS:
            text = f"{fault.heading} ({count} rows have this fault){fault.excerpt}"
            told.setdefault((fault.source, fault.cause), text)
        else:
            told[fault] = str(fault)
    return list(told.values())


class Told(NamedTuple):
    """A warning, with its file and any of its combinations that it does not name itself."""

    place: str
    notice: Notice

    def text(self, style: Style = ON_SCREEN) -> str:
        return ": ".join(filter(None, (self.place, self.notice.text(style))))


def _summaries(notices: Iterable[Notice]) -> dict[Notice, Notice]:
    """Return the one notice that stands for each of those that can be merged."""
    by_topic: dict[Hashable, list[Notice]] = {}
    for notice in notices:
        by_topic.setdefault((type(notice), notice.topic), []).append(notice)
    found: dict[Notice, Notice] = {}
    for alike in by_topic.values():
        if summary := type(alike[0]).merged(alike):
            found |= dict.fromkeys(alike, summary)
    return found


def _warnings_of_a_file(source: str, outcomes: Sequence[Outcome], full: bool) -> Iterator[Told]:
    said = [(notice, combination_of(each)) for each in outcomes for notice in notices_of(each)]
    summaries = {} if full else _summaries(notice for notice, _ in said)
    sharing = Counter(text for outcome in outcomes for text in outcome.warnings)
    told: dict[str, tuple[Notice, dict[str, None]]] = {}
    texts = {notice: notice.text() for notice in {*summaries.values(), *dict(said)}}
    for notice, combination in said:
        summary = summaries.get(notice)
        _, combinations = told.setdefault(texts[summary or notice], (summary or notice, {}))
        is_of_some = not summary and sharing[texts[notice]] < len(outcomes)
        if combination and is_of_some and not notice.names_its_combination:
            combinations[combination] = None
    for notice, combinations in told.values():
        names = listing(combinations, len(combinations) if full else _FEW_COMBINATIONS)
        yield Told(f"{source} ({names})" if names else source, notice)


def _by_source(outcomes: Sequence[Outcome]) -> dict[str, list[Outcome]]:
    found: dict[str, list[Outcome]] = {}
    for outcome in outcomes:
        found.setdefault(outcome.source, []).append(outcome)
    return found


def warnings(outcomes: Sequence[Outcome], full: bool = False) -> Iterator[Told]:
    """Yield the warnings, file by file. Unless `full`, those on one topic are merged."""
    for source, alike in _by_source(outcomes).items():
        yield from _warnings_of_a_file(source, alike, full)


def messages(
    outcomes: Sequence[Outcome], full: bool = False, style: Style = ON_SCREEN
) -> dict[str, str]:
    """Return each distinct message, file by file, with its kind: `warning` or `error`."""
    found: dict[str, str] = {}
    for alike in _by_source(outcomes).values():
        found |= {told.text(style): "warning" for told in warnings(alike, full)}
        found |= dict.fromkeys(errors(alike), "error")
    return found


def tell(text: str) -> None:
    """Write on standard error. If that fails, the results and the status still stand."""
    try:
        sys.stderr.write(text)
        sys.stderr.flush()
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stderr.fileno())
