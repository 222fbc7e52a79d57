"""`--plot` and `--report`: their paths are checked before the work, and written after it."""

import logging
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path, PurePath
from typing import Any

from plasticalc.cli.saving import check_writable, distinct_paths, save
from plasticalc.outputs.document.blocks import Presenter, printable
from plasticalc.outputs.messages import tell
from plasticalc.progress import tracked
from plasticalc.results.base import Failure


def _plot(presenter: Presenter, path: Path, panel: str | None, outcomes: Sequence[Any]) -> None:
    from plasticalc.outputs.report.gallery import drawings, render

    found = drawings(presenter.name, outcomes)
    paths = [path]
    if len(found) > 1 or (
        len(outcomes) > 1
        and presenter.name not in ("check", "design")
        and not outcomes[0].parameters
    ):
        several = len({outcome.source for outcome in outcomes}) > 1

        def label(source: str, name: str) -> str:
            stem = PurePath(source).stem
            if "#" in source:  # one of several models in a file
                stem += f"#{source.rpartition('#')[2]}"
            if name and (not several or presenter.name == "section"):
                return name
            return f"{stem} {name}"

        paths = distinct_paths(path, [label(d.results[0].source, d.name) for d in found])
    for drawing, target in zip(tracked(found), paths, strict=False):
        save(target, render(drawing, path.suffix.lower()[1:], panel=panel))
        if target != path:
            tell(f"wrote {printable(str(target))}\n")


def _report(presenter: Presenter, path: Path, full: bool, outcomes: Sequence[Any]) -> None:
    from plasticalc.outputs.report.html_page import report_html

    if not all(isinstance(outcome, Failure) for outcome in outcomes):
        save(path, report_html(presenter, outcomes, full).encode("utf-8", "replace"))


def file_writers(
    presenter: Presenter, plot: Path | None, panel: str | None, report: Path | None, full: bool
) -> list[Callable[[Sequence[Any]], None]]:
    """Return what writes each file asked for. Bad paths are refused here, before any analysis."""
    # matplotlib reads the user's settings as it is imported, and would log any fault in them.
    logging.getLogger("matplotlib").setLevel(logging.CRITICAL)
    writers: list[Callable[[Sequence[Any]], None]] = []
    if plot:
        check_writable(plot, (".png", ".svg", ".pdf"), "--plot")
        writers.append(partial(_plot, presenter, plot, panel))
    if report:
        check_writable(report, (".html", ".htm"), "--report")
        writers.append(partial(_report, presenter, report, full))
    return writers
