"""Checking member lists and structures to a design code."""

from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from os import PathLike, fspath
from typing import TYPE_CHECKING, NamedTuple

from plasticalc.api.member_lists import ListOutcome, ListResults, list_options, listed_table
from plasticalc.api.model import Model, over_models
from plasticalc.api.verdict import own_imperfection_notes, prepared, scrutiny_of, severity
from plasticalc.codes.assumptions import Scrutiny
from plasticalc.codes.base import Code, CodeOptions
from plasticalc.codes.registry import code_named
from plasticalc.errors import InputError
from plasticalc.inputs.lists.headers import ListOptions
from plasticalc.inputs.lists.member_list import model_rows
from plasticalc.inputs.lists.member_row import ListRow
from plasticalc.inputs.models.model import ModelFile
from plasticalc.inputs.text.files import read_bytes
from plasticalc.results.base import Failure, results_of
from plasticalc.results.check import CheckResult
from plasticalc.units import SI, System

if TYPE_CHECKING:
    from plasticalc.inputs.models.combination_reader import Combination


class CheckOptions(NamedTuple):
    code: Code
    lists: ListOptions
    combination: str | None = None
    with_working: bool = True
    scrutiny: Scrutiny = Scrutiny()


def _members(
    source: str, rows: Sequence[ListRow], notes: list[str], system: System, options: CheckOptions
) -> list[ListOutcome]:
    results = ListResults(
        source, options.code, system, options.lists, options.with_working, options.scrutiny
    )
    return results.outcomes(rows, notes, results.checked)


def _in_model(model: ModelFile, options: CheckOptions) -> Iterator[CheckResult | Failure]:
    model = prepared(model, options.code, options.lists)
    options = options._replace(scrutiny=options.scrutiny.accepting(model.spec.assume))
    system, notes = model.output_units(options.lists.units)
    if model.spec.checks:
        rows = list(model_rows(model, options.lists))
        yield from _members(model.label, rows, notes + model.warnings, system, options)
    if not model.has_structure:
        if not model.spec.checks:
            raise InputError("there is nothing to check: give a structure, or a list under checks")
        return
    # These bring in NumPy and HiGHS, which a list does without.
    from plasticalc.api.combinations import over_combinations
    from plasticalc.api.structure_check import scrutiny_in, service_result, structure_result

    loaded = model.loaded()
    notes += [*loaded.warnings, *own_imperfection_notes(model)]
    scrutiny = scrutiny_in(loaded.combinations, options.scrutiny)
    service = {entry.name: entry for entry in loaded.service}

    def result(combination: "Combination") -> CheckResult:
        if combination.name in service:
            return service_result(
                model, loaded.structure, service[combination.name], options.code, system, notes
            )
        return structure_result(
            model, loaded.structure, combination, options.code, system, scrutiny, notes
        )

    sets = [*loaded.combinations, *(loaded.combinations[0]._replace(name=name) for name in service)]
    yield from over_combinations(model.label, sets, options.combination, result, severity, notes)


def check_outcomes(name: str, options: CheckOptions) -> Iterator[CheckResult | Failure]:
    """Of a table, or of each model in a file."""
    data, lists = read_bytes(name), options.lists
    if found := listed_table(name, data, lists):
        yield from _members(name, found.rows, found.notes, lists.units or SI, options)
    else:
        calculate = partial(_in_model, options=options)
        yield from over_models(name, calculate, lists.own_rows, lists.units, data)


def check(
    source: Model | str | PathLike[str],
    *,
    code: str,
    factors: Mapping[str, float] | None = None,
    combination: str | None = None,
    units: str | None = None,
    annex: str | None = None,
    ltb: str | None = None,
    asd: bool = False,
    temperature: float | None = None,
    material: str | None = None,
    section: str | None = None,
    compression: str | None = None,
    columns: Mapping[str, str] | None = None,
    strict: bool = False,
    assume: Sequence[str] = (),
) -> tuple[CheckResult, ...]:
    """One result for each member of a list, and for each combination on a structure.

    `source` is a model, or the path of a model or of a CSV or xlsx list.
    """
    chosen = code_named(code, factors, CodeOptions(annex, ltb, asd, temperature))
    lists = list_options(chosen, units, material, section, compression, columns)
    options = CheckOptions(chosen, lists, combination, scrutiny=scrutiny_of(chosen, strict, assume))
    if isinstance(source, Model):
        return results_of(_in_model(source._file, options))
    return results_of(check_outcomes(fspath(source), options))
