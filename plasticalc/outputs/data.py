"""Results for scripts: JSON and CSV."""

import csv
import json
import math
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import fields
from functools import cache
from typing import Any, TextIO, cast

from plasticalc.outputs.document.blocks import Presenter, printable
from plasticalc.results.base import Failure, Result, system_of

SCHEMA = 1
# A field that is null beside its companion is still written, since the flag was given.
_COMPANIONS = {"critical_factor": "rankine_factor"}


@cache
def _layout(kind: Any) -> list[tuple[str, str, str | None]] | None:
    """Return each public field's key and name, and the field that must be set for it to show.

    None where the fields can be written just as they are.
    """
    layout = [
        (
            f.name.rstrip("_"),
            f.name,
            _COMPANIONS.get(f.name, f.name) if f.metadata.get("optional") else None,
        )
        for f in fields(kind)
        if not f.name.startswith("_")
    ]
    return None if layout == [(f.name, f.name, None) for f in fields(kind)] else layout


def _record(item: Any) -> dict[str, Any]:
    if isinstance(item, Failure):
        record = {"source": item.source, "status": "error", "warnings": item.warnings}
        extras = {"error": str(item.error), "name": item.name, "parameters": item.parameters}
        return record | {key: value for key, value in extras.items() if value}
    values: dict[str, Any] = item.__dict__
    if (layout := _layout(cast(Hashable, type(item)))) is None:
        return values
    shown = (
        (key, values[name]) for key, name, gate in layout if not gate or values[gate] is not None
    )
    return {key: None if value == math.inf else value for key, value in shown}


def write_json(outcomes: Iterable[Result | Failure], stream: TextIO) -> None:
    """Write JSON: indented on a terminal, or else one result to a line, which is much faster."""
    encoder = json.JSONEncoder(
        default=_record,
        allow_nan=False,
        indent=2 if stream.isatty() else None,
        check_circular=False,
    )
    results = ",\n".join(encoder.encode(_record(outcome)) for outcome in outcomes)
    stream.write(f'{{"schema": {SCHEMA}, "results": [\n{results}\n]}}\n')


def _cell(value: object) -> object:
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, tuple):
        value = "; ".join(map(str, value))
    if not isinstance(value, str):
        return value
    text = printable(value.replace("\n", " "))
    return f"'{text}" if text.lstrip().startswith(("=", "+", "-", "@")) else text


def _column(item: Any, column: str | Callable[[Any], object]) -> object:
    """A column is a dotted path into a result, or a function of it."""
    if not isinstance(column, str):
        return column(item)
    for step in column.split("."):
        item = getattr(item, step, None)
    return item


def _asked_for(outcome: Result | Failure) -> dict[str, object]:
    """Return the cells that `--vary`, `--find` and `--keep` add, by their headers."""
    cells: dict[str, object] = {f"vary {k}": v for k, v in (outcome.parameters or {}).items()}
    if isinstance(outcome, Result) and outcome.found:
        cells[f"found {outcome.found.name}"] = outcome.found.value
    return cells | dict(getattr(outcome, "kept", None) or {})


def write_csv(outcomes: Sequence[Result | Failure], presenter: Presenter, stream: TextIO) -> None:
    """Write one row of CSV for each result."""
    columns = {**presenter.columns, **presenter.later_columns}
    header = [
        "source",
        "status",
        *presenter.columns,
        "units",
        "warnings",
        "error",
        *presenter.later_columns,
    ]
    writer = csv.writer(stream, lineterminator="\n")
    added = list(dict.fromkeys(title for outcome in outcomes for title in _asked_for(outcome)))
    writer.writerow([*header, *map(_cell, added)])
    for outcome in outcomes:
        row: dict[str, object] = {"source": outcome.source, "warnings": outcome.warnings}
        if isinstance(outcome, Failure):
            lines = (fault.heading for fault in outcome.faults)
            row |= {"status": "error", "error": tuple(lines)}
            row |= dict.fromkeys(("name", "combination"), outcome.name)
        else:
            row |= {"status": outcome.status, "units": system_of(outcome).name}
            row |= {key: _column(outcome, column) for key, column in columns.items()}
        cells = [*map(row.get, header), *map(_asked_for(outcome).get, added)]
        writer.writerow(map(_cell, cells))
