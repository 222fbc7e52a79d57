"""Running a batch: every input is attempted, with a progress bar, and then shown."""

import errno
import glob
import io
import os
import sys
import threading
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from itertools import chain, groupby
from typing import Any

import typer

from plasticalc.cli.flags import CheckOutput, ModelOutput, Output
from plasticalc.errors import InputError, NoAnswerError, PlasticalcError
from plasticalc.inputs.text.files import read_bytes
from plasticalc.notices import Style
from plasticalc.outputs.document.blocks import (
    BRIEF,
    FULL,
    Block,
    Heading,
    Line,
    Presenter,
    printable,
)
from plasticalc.outputs.messages import messages, tell
from plasticalc.outputs.variation import found_lines, variation_blocks
from plasticalc.progress import watched
from plasticalc.results.base import Drawn, Failure, Result, failure, has_drawing
from plasticalc.workers import in_order, using

_PATIENCE = 1.0  # seconds
Outcome = Result | Failure
Calculation = Callable[[str], Iterable[Any]]


class _Bar:
    """A timer starts it, so that even one long call to a library shows that work is going on."""

    def __init__(self, label: str) -> None:
        self._label, self._share = label, 0.0
        self.is_done = threading.Event()

    def update(self, share: float) -> None:
        self._share = max(self._share, share)

    def show(self) -> None:
        if self.is_done.wait(_PATIENCE):
            return
        from rich.progress import Progress, TimeElapsedColumn

        from plasticalc.outputs.document.terminal import console_for

        columns = *Progress.get_default_columns()[:3], TimeElapsedColumn()
        plain: dict[str, Any] = {
            "redirect_stdout": False,
            "redirect_stderr": False,
            "auto_refresh": False,
        }
        with Progress(*columns, console=console_for(sys.stderr), transient=True, **plain) as bar:
            task = bar.add_task(self._label, total=None)
            while not self.is_done.wait(0.1):
                bar.update(
                    task, total=1.0 if self._share else None, completed=self._share, refresh=True
                )


@contextmanager
def progress_bar(label: str) -> Iterator[None]:
    """Show a progress bar for the work that is done within, if standard error is a terminal."""
    if not sys.stderr.isatty():
        yield
        return
    bar = _Bar(label)
    (thread := threading.Thread(target=bar.show, daemon=True)).start()
    try:
        with watched(bar.update):
            yield
    finally:
        bar.is_done.set()
        thread.join()


def complain(kind: str, message: str) -> None:
    """Write a message on standard error. An indented line continues the one before."""
    lines = printable(message).split("\n")
    tell("".join(f"{line}\n" if line[:1] == " " else f"{kind}: {line}\n" for line in lines))


def _attempt(work: Calculation, keep_detail: bool, name: str) -> list[Outcome]:
    outcomes: list[Outcome] = []
    try:
        outcomes.extend(work(name))
    except PlasticalcError as error:
        outcomes.append(failure(name, error))
    except Exception as error:  # a fault of ours must not cost the rest of the batch
        message = f"no answer, because of a fault in plasticalc ({type(error).__name__}: {error})"
        outcomes.append(failure(name, NoAnswerError(message)))
    if keep_detail:
        return outcomes
    return [replace(o, _drawing=None, _job=None) if isinstance(o, Drawn) else o for o in outcomes]


def with_wildcards(names: Sequence[str]) -> list[str]:
    """Windows' shells leave * and ? to the program. A pattern that matches nothing is kept."""
    patterns = (name.replace("[", "[[]") for name in names)  # brackets are part of a file's name
    matches = (sorted(glob.glob(pattern)) for pattern in patterns)
    return [path for name, found in zip(names, matches, strict=True) for path in found or [name]]


def is_closed_pipe(error: OSError) -> bool:
    """Return whether the reader of the output has gone. Windows calls that an invalid argument."""
    is_on_windows = os.name == "nt" and error.errno == errno.EINVAL
    return isinstance(error, BrokenPipeError) or is_on_windows


def _pages(outcomes: Sequence[Outcome], presenter: Presenter, depth: int) -> Iterator[Block]:
    yield from presenter.opening(outcomes, depth)
    if depth == BRIEF:
        yield from presenter.summary(outcomes)
    for outcome in outcomes:
        if isinstance(outcome, Result):
            yield from presenter.page(outcome, depth)
    yield from presenter.closing(outcomes, depth)
    if depth > BRIEF:
        yield from presenter.summary(outcomes)


def _needs_attention(outcome: Outcome) -> bool:
    from plasticalc.results.check import MemberCheck

    return not isinstance(outcome, MemberCheck) or outcome.status != "ok" or bool(outcome.relies_on)


def _blocks(outcomes: Sequence[Outcome], presenter: Presenter, full: bool) -> Iterator[Block]:
    if not any(outcome.parameters for outcome in outcomes):
        yield from found_lines(outcomes)
        yield from _pages(outcomes, presenter, presenter.depth(len(outcomes), full))
        return
    for parameters, some in groupby(outcomes, lambda o: o.parameters) if full else ():
        yield from (Heading(f"{name} = {value:g}") for name, value in (parameters or {}).items())
        yield from _pages(list(some), presenter, FULL)
    yield from variation_blocks(presenter.name, outcomes)


def _style(outcomes: Sequence[Outcome], output: Output) -> Style:
    """The screen for one structure opens with its provisos, so a warning need not repeat them."""
    is_one_structure = len({outcome.source for outcome in outcomes}) == 1 and all(
        has_drawing(outcome) and not outcome.parameters for outcome in outcomes
    )
    return Style(follows_the_verdict=is_one_structure and output.format == "table")


def _without_the_plainly_ok(outcomes: Sequence[Outcome]) -> list[Outcome]:
    from plasticalc.results.check import FrameCheck

    if any(isinstance(outcome, FrameCheck) for outcome in outcomes):
        complain("warning", "--failures shortens only a list, so each structure is shown whole")
    return list(filter(_needs_attention, outcomes))


def _show(outcomes: Sequence[Outcome], presenter: Presenter, output: Output) -> None:
    count = len(outcomes)
    if isinstance(output, CheckOutput) and output.failures:
        outcomes = _without_the_plainly_ok(outcomes)
    if output.format == "table":
        from plasticalc.outputs.document.terminal import Terminal

        hidden = f"Plainly ok, and not shown: {count - len(outcomes):,} of {count:,}."
        notes = [Line(hidden, "lead")] if len(outcomes) < count else []
        Terminal().show(chain(_blocks(outcomes, presenter, output.full), notes))
        return
    from plasticalc.outputs.data import write_csv, write_json

    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8", errors="backslashreplace")
    if output.format == "json":
        write_json(outcomes, sys.stdout)
    else:
        write_csv(outcomes, presenter, sys.stdout)


def _with_settings(
    work: Callable[..., Iterable[Any]], output: ModelOutput, names: Sequence[str]
) -> Calculation:
    """Return the work with what `--set` gives, for each value of any `--vary`."""
    if output.vary is None:
        return partial(work, settings=output.settings)
    from plasticalc.api.varying import read_variation, varied_outcomes

    if output.report:
        raise InputError("a report is of one model, so --report cannot go with --vary")
    if "-" in names:  # it can be read only once
        work = partial(work, data=read_bytes("-"))
    variation = read_variation(output.vary)
    return partial(varied_outcomes, work=work, variation=variation, settings=output.settings)


def run(
    names: Sequence[str],
    work: Calculation,
    presenter: Presenter,
    output: Output,
    afterwards: Callable[[Sequence[Any]], None] | None = None,
) -> None:
    """Run a batch and show its results, and then exit with its highest status."""
    names = with_wildcards(names) if sys.platform == "win32" else names
    if isinstance(output, ModelOutput):
        work = _with_settings(work, output, names)
    writers: list[Callable[[Sequence[Any]], None]] = [afterwards] if afterwards else []
    if output.panel and not output.plot:
        raise InputError("--panel picks one panel of a figure, so it needs --plot")
    if output.plot or output.report:
        from plasticalc.cli.publishing import file_writers

        writers += file_writers(presenter, output.plot, output.panel, output.report, output.full)
    is_brief = presenter.depth(len(names), output.full) == BRIEF and presenter.has_summary
    in_detail = output.format == "table" and not is_brief
    attempt = partial(_attempt, work, bool(writers) or in_detail or len(names) == 1)
    with progress_bar("Working"), using(1 if "-" in names and len(names) > 1 else output.jobs):
        outcomes = list(chain.from_iterable(in_order(attempt, names)))
    status = max(
        (o.error.status if isinstance(o, Failure) else int(o.status != "ok") for o in outcomes),
        default=0,
    )
    try:
        _show(outcomes, presenter, output)
        sys.stdout.flush()
    except OSError as error:
        if not is_closed_pipe(error):
            raise
        # The reader has seen enough, but the status and the files still matter.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    for line, kind in messages(outcomes, output.full, _style(outcomes, output)).items():
        complain(kind, line)
    for write in writers:
        try:
            with progress_bar("Writing"):
                write(outcomes)
        except InputError as error:
            complain("error", str(error))
            status = max(status, error.status)
    raise typer.Exit(status)
