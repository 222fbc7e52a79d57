"""Checking member lists and structures to a design code."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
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
    return results.with_remedies(listed, results.outcomes(listed, notes, results.checked))


def _in_model(model: ModelFile, request: Request) -> Iterator[CheckResult | Failure]:
    request = request.settled(model.spec.code)
    model, request = request.prepared(model), request.accepting(model.spec.assume)
    system, notes = model.output_units(request.lists.units)
    if not (model.spec.checks or model.has_structure):
        raise InputError("there is nothing to check: give a structure, or a list under checks")
    if model.spec.checks:
        rows = model_rows(model, request.lists)
        yield from _members(model.label, rows, notes + model.warnings, system, request)
    if model.has_structure:
        # This brings in NumPy and HiGHS, which a list does without.
        from plasticalc.api.structure_check import structure_outcomes

        yield from structure_outcomes(model, request, system, notes)


def model_outcomes(model: ModelFile, request: Request) -> Iterable[CheckResult | Failure]:
    """Return the outcomes for one model: as it is, or at the value that `find` asks for."""
    if not (isinstance(request.options, CheckOptions) and request.options.find):
        return _in_model(model, request)
    from plasticalc.api.finding import BY_CHECK, at_the_limit

    quickly = partial(_in_model, request=request._replace(is_brief=True, for_report=False))
    in_full = partial(_in_model, request=request)
    return at_the_limit(model, request.options.find, BY_CHECK, quickly, in_full)


def check_outcomes(
    name: str,
    request: Request,
    settings: Mapping[str, str] | None = None,
    data: bytes | None = None,
) -> Iterator[CheckResult | Failure]:
    """Yield the outcomes for a table, or for each model in a file."""
    request = request.with_settings(settings)
    data, lists = read_bytes(name) if data is None else data, request.lists
    if found := listed_table(name, data, lists):
        if isinstance(request.options, CheckOptions) and request.options.find:
            raise InputError("--find is for a model with parameters, and this is a table")
        yield from _members(name, found.rows, found.notes, lists.units or SI, request.settled())
    else:
        calculate = partial(model_outcomes, request=request)
        yield from over_models(name, calculate, lists.own_rows, lists.units, data, lists.settings)


@with_keywords(CheckOptions)
def check(source: Model | str | PathLike[str], options: CheckOptions) -> tuple[CheckResult, ...]:
    """Return a result for each member of a list, and for each combination on a structure.

    `source` is a model, or the path of a model or of a CSV or xlsx list.
    """
    if isinstance(source, Model):
        return results_of(model_outcomes(source._file, Request.of(options)))
    return results_of(check_outcomes(fspath(source), Request.of(options)))
