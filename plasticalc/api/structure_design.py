"""The lightest adequate sections for a model's structure."""

from collections.abc import Iterator, Sequence

from plasticalc.api.combinations import chosen
from plasticalc.api.model import with_load_cases
from plasticalc.api.request import Request
from plasticalc.api.restating.design import DesignRestater
from plasticalc.api.structure_check import code_notes, policy_in, run_for
from plasticalc.codes.base import Code
from plasticalc.errors import InputError
from plasticalc.frames.model.stays import OpenStays
from plasticalc.inputs.models.combination_reader import Combination
from plasticalc.inputs.models.model import ModelFile
from plasticalc.options import DesignOptions
from plasticalc.results.design import DesignResult
from plasticalc.sizing.design import NoDesign, design
from plasticalc.sizing.groups import given_sections
from plasticalc.sizing.problem import DesignProblem


def _problem(
    model: ModelFile, request: Request, options: DesignOptions, combinations: Sequence[Combination]
) -> DesignProblem:
    loaded, code = model.loaded(designing=True), request.code
    has_sections = any(member.capacity.section for member in loaded.structure.members)
    if not (loaded.groups or (loaded.open_stays.lines and has_sections)):
        raise InputError(
            "there is nothing to design: give a member a section such as {choose: IPE}"
        )
    return DesignProblem(
        structure=loaded.structure,
        combinations=[combination.actions for combination in combinations],
        equilibria={k: c.equilibrium for k, c in enumerate(combinations) if c.equilibrium},
        groups=loaded.groups or given_sections(loaded.structure, model.system),
        run=run_for(request, code, loaded.structure) if code else None,
        policy=policy_in(loaded.combinations, request.policy),
        with_axial=options.axial,
        hierarchy=loaded.hierarchy if loaded.hierarchy.elastic else None,
        service=loaded.service,
        open_stays=loaded.open_stays if code else OpenStays(),
    )


def _notes(model: ModelFile, code: Code | None, options: DesignOptions) -> Iterator[str]:
    loaded = model.loaded(designing=True)
    yield from loaded.warnings
    if model.spec.checks:
        yield "the list under checks is left out: design sizes the structure"
    yield from code_notes(model, loaded.standard, code) if code else model.first_order_notes
    if loaded.open_stays.lines and not code:
        yield "the stays are not placed, since only a check to a --code needs them"
    if options.axial and code:
        yield "--axial changes nothing, since a design to a code always allows for axial force"
    if loaded.hierarchy.overstrengths and not loaded.hierarchy.elastic:
        yield "overstrength has no effect, since no section is marked `elastic: true`"


def structure_design(model: ModelFile, request: Request, options: DesignOptions) -> DesignResult:
    """Return the one result for a model."""
    loaded = model.loaded(designing=True)
    system, unit_notes = model.output_units(options.system)
    combinations = chosen(loaded.combinations, options.combination)
    problem = _problem(model, request, options, combinations)
    found = design(problem, options.time_limit)
    notes = [*unit_notes, *_notes(model, request.code, options)]
    restater = DesignRestater(model, problem, combinations, system, notes)
    if isinstance(found, NoDesign):
        return restater.failed(found)
    reactions = []
    if request.for_report:
        from plasticalc.api.case_reactions import case_reactions  # with SciPy

        reactions = list(case_reactions(problem.built(found.choice), loaded.cases, system))
    return with_load_cases(restater.designed(found, reactions), model, loaded)
