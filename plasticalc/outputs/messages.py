"""The warnings and errors of a batch, each told once."""

import os
import re
import sys
from collections import Counter
from collections.abc import Collection, Iterator, Mapping, Sequence

from plasticalc.results.base import Failure, Result, combination_of
from plasticalc.wording import listing

Outcome = Result | Failure
_FEW_ROWS = 3  # with one fault; each of these is told in its own place


def _faults(error: object) -> list[str]:
    """Return each fault of an error, with the indented lines that show its place."""
    return re.split(r"\n(?=\S)", str(error))


def _file_and_cause(fault: str) -> tuple[str, ...]:
    return tuple(re.split(r":\d+(?::\d+)?: ", fault.partition("\n")[0], maxsplit=1))


def _told_once(error: str, like_faults: Mapping[tuple[str, ...], Collection[str]]) -> list[str]:
    """Return an error's text. A fault of many rows is told at the first of them, with a count."""
    told = []
    for fault in _faults(error):
        if len(alike := like_faults[_file_and_cause(fault)]) > _FEW_ROWS:
            cause, line_end, place = next(iter(alike)).partition("\n")
            told.append(f"{cause} ({len(alike)} rows have this fault){line_end}{place}")
        else:
            told.append(fault)
    return [error] if told == _faults(error) else told


def _errors(outcomes: Sequence[Outcome]) -> Iterator[str]:
    errors = [str(outcome.error) for outcome in outcomes if isinstance(outcome, Failure)]
    like_faults: dict[tuple[str, ...], dict[str, None]] = {}
    for error in errors:
        for fault in _faults(error):
            like_faults.setdefault(_file_and_cause(fault), {})[fault] = None
    for error in errors:
        yield from _told_once(error, like_faults)


def _warnings(source: str, outcomes: Sequence[Outcome], full: bool) -> Iterator[str]:
    """Yield one file's warnings. Each names its rows, or its combinations unless it is of all."""
    summaries: Mapping[str, str] = {}
    if not full and any(outcome.warnings for outcome in outcomes):
        from plasticalc.results.repeats import warning_summaries  # which a quiet run does without

        summaries = warning_summaries(outcomes)
    sharing = Counter(text for outcome in outcomes for text in outcome.warnings)
    told: dict[str, tuple[list[str], list[str]]] = {}  # with the rows and the combinations
    for outcome in outcomes:
        row, combination = getattr(outcome, "name", None), combination_of(outcome)
        for text in outcome.warnings:
            if text in summaries:
                told.setdefault(summaries[text], ([], []))
            elif row and not combination and not full and text.startswith(f"{row}: "):
                told.setdefault(text.removeprefix(f"{row}: "), ([], []))[0].append(row)
            elif (
                combination
                and sharing[text] < len(outcomes)
                and f"under {combination}:" not in text
            ):
                told.setdefault(text, ([], []))[1].append(combination)
            else:
                told.setdefault(text, ([], []))
    for text, (rows, combinations) in told.items():
        most = len(combinations) if full else 3
        place = f"{source} ({listing(combinations, most)})" if combinations else source
        yield ": ".join(filter(None, (place, listing(rows), text)))


def messages(outcomes: Sequence[Outcome], full: bool = False) -> dict[str, str]:
    """Return each distinct line, file by file, with its kind: `warning` or `error`.

    Unless `full`, the warnings that many combinations or rows repeat are gathered into one.
    """
    by_source: dict[str, list[Outcome]] = {}
    for outcome in outcomes:
        by_source.setdefault(outcome.source, []).append(outcome)
    found: dict[str, str] = {}
    for source, alike in by_source.items():
        found |= dict.fromkeys(_warnings(source, alike, full), "warning")
        found |= dict.fromkeys(_errors(alike), "error")
    return found


def tell(text: str) -> None:
    """Write on standard error. If that fails, the results and the status still stand."""
    try:
        sys.stderr.write(text)
        sys.stderr.flush()
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stderr.fileno())
