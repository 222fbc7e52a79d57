"""Choosing the lightest adequate sections, for a structure or for each member of a list."""

from collections.abc import Iterator, Mapping
from functools import partial
from os import PathLike, fspath

from plasticalc.api.member_lists import ListOutcome, ListResults, listed_table
from plasticalc.api.model import Model, over_models
from plasticalc.api.request import Request
from plasticalc.inputs.lists.member_list import MemberList, model_rows
from plasticalc.inputs.models.model import ModelFile
from plasticalc.inputs.text.files import read_bytes
from plasticalc.options import DesignOptions, with_keywords
from plasticalc.results.base import results_of
from plasticalc.results.check import CheckResult
from plasticalc.results.design import DesignResult, Original
from plasticalc.units import SI, System

DesignOutcome = DesignResult | ListOutcome


def _members(
    source: str, listed: MemberList, content: bytes | str, system: System, request: Request
) -> list[ListOutcome]:
    results = ListResults(source, request, system)
    designed = partial(results.designed, original=Original(content, listed.new_headers))
    return results.outcomes(listed.rows, listed.notes, designed)


def sized_outcomes(
    model: ModelFile, request: Request, options: DesignOptions
) -> Iterator[DesignOutcome]:
    """Yield the design of one model's structure, or of each member of its list."""
    request = request.settled(model.spec.code)
    model, request = request.prepared(model), request.accepting(model.spec.assume)
    if model.spec.checks and not model.has_structure:
        system, notes = model.output_units(request.lists.units)
        listed = MemberList(model_rows(model, request.lists), notes + model.warnings, {})
        yield from _members(model.label, listed, model.text.text, system, request)
        return
    # This brings in NumPy and HiGHS, which a list does without.
    from plasticalc.api.structure_design import structure_design

    yield structure_design(model, request, options)


def design_outcomes(
    name: str,
    request: Request,
    options: DesignOptions,
    settings: Mapping[str, str] | None = None,
    data: bytes | None = None,
) -> Iterator[DesignOutcome]:
    """Yield the outcomes for a table, or for each model in a file."""
    request = request.with_settings(settings)
    data, lists = read_bytes(name) if data is None else data, request.lists
    if listed := listed_table(name, data, lists):
        yield from _members(name, listed, data, lists.units or SI, request.settled())
    else:
        calculate = partial(sized_outcomes, request=request, options=options)
        yield from over_models(name, calculate, lists.own_rows, lists.units, data, lists.settings)


@with_keywords(DesignOptions)
def design(
    source: Model | str | PathLike[str], options: DesignOptions
) -> tuple[DesignResult | CheckResult, ...]:
    """Return one result for a structure's `choose` entries, or one for each member of a list.

    `source` is a model, or the path of a model or of a CSV or xlsx list.
    """
    if isinstance(source, Model):
        return results_of(sized_outcomes(source._file, Request.of(options), options))
    return results_of(design_outcomes(fspath(source), Request.of(options), options))
