"""Choosing the lightest adequate sections, for a structure or for each member of a list."""

from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from os import PathLike, fspath

from plasticalc.api.design_options import DesignOptions
from plasticalc.api.member_lists import ListOutcome, ListResults, list_options, listed_table
from plasticalc.api.model import Model, over_models
from plasticalc.api.verdict import prepared, scrutiny_of
from plasticalc.codes.base import CodeOptions
from plasticalc.codes.registry import code_if_named
from plasticalc.errors import InputError
from plasticalc.inputs.lists.member_list import MemberList, model_rows
from plasticalc.inputs.models.model import ModelFile
from plasticalc.inputs.text.files import read_bytes
from plasticalc.results.base import results_of
from plasticalc.results.check import CheckResult
from plasticalc.results.design import DesignResult, Original
from plasticalc.units import SI, System

DesignOutcome = DesignResult | ListOutcome


def _members(
    source: str, listed: MemberList, content: bytes | str, system: System, options: DesignOptions
) -> list[ListOutcome]:
    if options.code is None:
        raise InputError("a member list is designed to a code: give --code")
    results = ListResults(
        source, options.code, system, options.lists, options.with_working, options.scrutiny
    )
    designed = partial(results.designed, original=Original(content, listed.new_headers))
    return results.outcomes(listed.rows, listed.notes, designed)


def _in_model(model: ModelFile, options: DesignOptions) -> Iterator[DesignOutcome]:
    model = prepared(model, options.code, options.lists)
    options = options._replace(scrutiny=options.scrutiny.accepting(model.spec.assume))
    if model.spec.checks and not model.has_structure:
        system, notes = model.output_units(options.lists.units)
        listed = MemberList(list(model_rows(model, options.lists)), notes + model.warnings, {})
        yield from _members(model.label, listed, model.text.text, system, options)
        return
    # This brings in NumPy and HiGHS, which a list does without.
    from plasticalc.api.structure_design import structure_design

    yield from structure_design(model, options)


def design_outcomes(name: str, options: DesignOptions) -> Iterator[DesignOutcome]:
    """Of a table, or of each model in a file."""
    data, lists = read_bytes(name), options.lists
    if found := listed_table(name, data, lists):
        yield from _members(name, found, data, lists.units or SI, options)
    else:
        calculate = partial(_in_model, options=options)
        yield from over_models(name, calculate, lists.own_rows, lists.units, data)


def design(
    source: Model | str | PathLike[str],
    *,
    code: str | None = None,
    factors: Mapping[str, float] | None = None,
    axial: bool = False,
    time_limit: float = 60.0,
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
) -> tuple[DesignResult | CheckResult, ...]:
    """One result for a structure's `choose` entries, or one for each member of a list.

    `source` is a model, or the path of a model or of a CSV or xlsx list.
    """
    chosen = code_if_named(code, factors, CodeOptions(annex, ltb, asd, temperature))
    lists = list_options(chosen, units, material, section, compression, columns)
    options = DesignOptions(
        chosen,
        lists._replace(designing=True),
        combination,
        axial,
        time_limit,
        scrutiny=scrutiny_of(chosen, strict, assume),
    )
    if isinstance(source, Model):
        return results_of(_in_model(source._file, options))
    return results_of(design_outcomes(fspath(source), options))
