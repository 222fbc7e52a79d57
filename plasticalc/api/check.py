"""Checking member lists and structures to a design code."""

from collections.abc import Iterator, Sequence
from functools import partial
from os import PathLike, fspath

from plasticalc.api.member_lists import ListOutcome, ListResults, listed_table
from plasticalc.api.model import Model, over_models
from plasticalc.api.request import Request
from plasticalc.errors import InputError
from plasticalc.inputs.lists.member_list import model_rows
from plasticalc.inputs.lists.member_row import ListRow
from plasticalc.inputs.models.model import ModelFile
from plasticalc.inputs.text.files import read_bytes
from plasticalc.options import CheckOptions, with_keywords
from plasticalc.results.base import Failure, results_of
from plasticalc.results.check import CheckResult
from plasticalc.units import SI, System


def _members(
    source: str, listed: Sequence[ListRow], notes: list[str], system: System, request: Request
) -> list[ListOutcome]:
    results = ListResults(source, request, system)
    return results.outcomes(listed, notes, results.checked)


def _in_model(model: ModelFile, request: Request) -> Iterator[CheckResult | Failure]:
    model, request = request.prepared(model), request.accepting(model.spec.assume)
    system, notes = model.output_units(request.lists.units)
    if not (model.spec.checks or model.has_structure):
        raise InputError("there is nothing to check: give a structure, or a list under checks")
    if model.spec.checks:
        rows = list(model_rows(model, request.lists))
        yield from _members(model.label, rows, notes + model.warnings, system, request)
    if model.has_structure:
        # This brings in NumPy and HiGHS, which a list does without.
        from plasticalc.api.structure_check import structure_outcomes

        yield from structure_outcomes(model, request, system, notes)


def check_outcomes(name: str, request: Request) -> Iterator[CheckResult | Failure]:
    """Yield the outcomes for a table, or for each model in a file."""
    data, lists = read_bytes(name), request.lists
    if found := listed_table(name, data, lists):
        yield from _members(name, found.rows, found.notes, lists.units or SI, request)
    else:
        calculate = partial(_in_model, request=request)
        yield from over_models(name, calculate, lists.own_rows, lists.units, data, lists.settings)


@with_keywords(CheckOptions)
def check(source: Model | str | PathLike[str], options: CheckOptions) -> tuple[CheckResult, ...]:
    """Return a result for each member of a list, and for each combination on a structure.

    `source` is a model, or the path of a model or of a CSV or xlsx list.
    """
    if isinstance(source, Model):
        return results_of(_in_model(source._file, Request.of(options)))
    return results_of(check_outcomes(fspath(source), Request.of(options)))
