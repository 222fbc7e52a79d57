"""The commands. Each imports its calculation only when it runs, and its docstring is its help."""

import sys
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from plasticalc.cli.flags import CheckOutput, Listing, ModelOutput, Output
from plasticalc.cli.runner import run
from plasticalc.errors import InputError
from plasticalc.options import (
    BeamOptions,
    CatalogOptions,
    CheckOptions,
    CollapseOptions,
    DesignOptions,
    MemberOptions,
    ModelOptions,
    OneOffOptions,
    SectionOptions,
    StateOptions,
    YieldRegionOptions,
)
from plasticalc.outputs.document.blocks import Presenter
from plasticalc.wording import quoted, suggestion

if TYPE_CHECKING:
    from plasticalc.api.request import Request

Files = Annotated[
    list[str], typer.Argument(metavar="FILE...", help="Input files; - is standard input.")
]
Sources = Annotated[
    list[str],
    typer.Argument(
        metavar="SOURCE...", help="A designation, a one-line shape, a model or a DXF file."
    ),
]
Spans = Annotated[list[str], typer.Argument(metavar="SPAN...", help="Each span, from the left.")]
OneSection = Annotated[
    str, typer.Argument(metavar="SECTION", help="A designation, a one-line shape or a family.")
]
CatalogPattern = Annotated[
    str, typer.Argument(help="A family, or the start of a designation.", show_default=False)
]
ExampleName = Annotated[str, typer.Argument(help="The example to print.", show_default=False)]
WorkingFlag = Annotated[
    bool, typer.Option("--working", help="Write out the governing checks as by hand.")
]
WriteFlag = Annotated[
    Path | None,
    typer.Option(
        "--write", metavar="PATH", help="Save the model or list with its sections chosen."
    ),
]


def _run_on_models(
    files: Sequence[str],
    calculate: Callable[[Any], Iterable[Any]],
    presenter: Presenter,
    output: ModelOutput,
) -> None:
    from plasticalc.api.model import over_models

    run(
        files,
        partial(over_models, calculate=calculate, own_rows=output.own_rows()),
        presenter,
        output,
    )


def _request(
    options: CheckOptions | DesignOptions, output: ModelOutput, with_working: bool = False
) -> "Request":
    from plasticalc.api.request import Request

    for_report = output.report is not None
    with_working = with_working or for_report or output.format == "json"
    request = Request.of(options, output.own_rows(), with_working, output.settings, for_report)
    shows_more = with_working or output.full or output.plot
    return request._replace(is_brief=output.format == "table" and not shows_more)


def _verdict_presenter(is_design: bool, working: bool) -> Presenter:
    if is_design:
        from plasticalc.outputs.checks.design_page import PRESENTER
    else:
        from plasticalc.outputs.checks.check_page import PRESENTER
    if not working:
        return PRESENTER
    from plasticalc.outputs.checks.check_working import working_blocks

    return PRESENTER._replace(closing=working_blocks)


def _beam_to_a_code(
    checking: OneOffOptions,
    asked: CollapseOptions,
    is_sized: bool,
    working: bool,
    output: ModelOutput,
) -> tuple[Callable[[Any], Iterable[Any]], Presenter]:
    from plasticalc.api.beam import verdict_options
    from plasticalc.api.check import model_outcomes
    from plasticalc.api.design import sized_outcomes

    options = verdict_options(checking, asked, is_sized)
    request, presenter = _request(options, output, working), _verdict_presenter(is_sized, working)
    if isinstance(options, DesignOptions):
        return partial(sized_outcomes, request=request, options=options), presenter
    return partial(model_outcomes, request=request), presenter


def section(sources: Sources, options: SectionOptions, output: ModelOutput) -> None:
    """Elastic and plastic properties of cross-sections.

    \b
    Examples:
      plasticalc section "IPE 300" --fy 355
      plasticalc section "tee d=100 b=150 tw=10 tf=5" --working
      plasticalc section W18x46 W16x50 --material A992
      plasticalc section "rectangle b=b d=h" --fy fy --core e
    """
    from plasticalc.api.section import refuse_mixed_units, section_outcomes
    from plasticalc.outputs.sections.section_page import PRESENTER

    rows = output.own_rows()
    refuse_mixed_units(sources, options, rows)
    work = partial(section_outcomes, options=options, own_rows=rows)
    run(sources, work, PRESENTER, output)


def collapse(files: Files, options: CollapseOptions, output: ModelOutput) -> None:
    """The collapse load factor and mechanism of beams and frames.

    \b
    Examples:
      plasticalc collapse frame.yaml --mechanisms
      plasticalc collapse frame.yaml --sequence --plot frame.png
      plasticalc collapse frame.yaml --second-order
      plasticalc collapse frames/*.yaml --format csv --jobs 0
    """
    from plasticalc.api.collapse import collapse_outcomes
    from plasticalc.outputs.analysis.collapse_page import PRESENTER

    calculate = partial(collapse_outcomes, options=options, for_report=output.report is not None)
    _run_on_models(files, calculate, PRESENTER, output)


def beam(
    spans: Spans,
    given: BeamOptions,
    options: CollapseOptions,
    checking: OneOffOptions,
    *,
    working: WorkingFlag = False,
    output: ModelOutput,
) -> None:
    """The collapse or the check of a beam, with no file. Loads are positive downward.

    \b
    Examples:
      plasticalc beam 6 8 6 --section "IPE 330" --material S275 --udl 20
      plasticalc beam L --mp Mp --point W@L/2 --fixed left --mechanisms
      plasticalc beam 8 --section IPE --material S355 --dead 9 --live 6 --code en1993
      plasticalc beam 6 8 --mp 90 --udl 10 --model > beam.yaml
    """
    from plasticalc.api.beam import beam_outcomes
    from plasticalc.inputs.models.one_line_beam import OneLineBeam

    rows = output.own_rows()
    typed = OneLineBeam(spans, given, checking, options.system, rows)
    text = typed.text()
    if given.model:
        sys.stdout.write(text)
        return
    if checking.code:
        calculate, presenter = _beam_to_a_code(
            checking, options, typed.is_to_be_sized, working, output
        )
    elif working or checking != OneOffOptions():
        raise InputError("--working, --strict, --assume and a code's own options need --code")
    else:
        from plasticalc.api.collapse import collapse_outcomes
        from plasticalc.outputs.analysis.collapse_page import PRESENTER

        calculate = partial(
            collapse_outcomes, options=options, for_report=output.report is not None
        )
        presenter = PRESENTER
    work = partial(
        beam_outcomes, text=text, warnings=typed.warnings, calculate=calculate, own_rows=rows
    )
    run(["beam"], work, presenter, output)


def member(
    section: OneSection, options: MemberOptions, *, working: WorkingFlag = False, output: Output
) -> None:
    """The check, the resistances or the lightest section of one member, with no file.

    \b
    Examples:
      plasticalc member W18x50 --code aisc360 --material A992 --moment 266 --unbraced-length 17.5
      plasticalc member "HEB 200" --code en1993 --material S355 --length 4
      plasticalc member IPE --code en1993 --material S355 --moment 180 --unbraced-length 0
    """
    from plasticalc.api.member import is_a_family, member_outcomes

    rows = output.own_rows()
    with_working = working or output.report is not None or output.format == "json"
    work = partial(member_outcomes, options=options, own_rows=rows, with_working=with_working)
    run([section], work, _verdict_presenter(is_a_family(section, rows), working), output)


def state(files: Files, options: StateOptions, output: ModelOutput) -> None:
    """Forces, reactions and deflections at a load factor.

    \b
    Examples:
      plasticalc state frame.yaml --plot frame.png
      plasticalc state beam.yaml --load-factor 1.4 --unload
    """
    from plasticalc.api.state import state_outcomes
    from plasticalc.outputs.analysis.state_page import PRESENTER

    _run_on_models(files, partial(state_outcomes, options=options), PRESENTER, output)


def shakedown(files: Files, options: ModelOptions, output: ModelOutput) -> None:
    """The greatest factor on loads that come and go.

    \b
    Examples:
      plasticalc shakedown crane.yaml --plot crane.png
    """
    from plasticalc.api.shakedown import shakedown_outcomes
    from plasticalc.outputs.analysis.shakedown_page import PRESENTER

    _run_on_models(files, partial(shakedown_outcomes, options=options), PRESENTER, output)


def yield_region(files: Files, options: YieldRegionOptions, output: ModelOutput) -> None:
    """Where the steel has yielded, and how deep.

    \b
    Examples:
      plasticalc yield-region beam.yaml --at 1.8 --at 2
      plasticalc yield-region frame.yaml --load-factor 1.2 --at BC:3
    """
    from plasticalc.api.yield_region import region_outcomes
    from plasticalc.outputs.analysis.yield_region_page import PRESENTER

    _run_on_models(files, partial(region_outcomes, options=options), PRESENTER, output)


def check(
    files: Files, options: CheckOptions, *, working: WorkingFlag = False, output: CheckOutput
) -> None:
    """Whether the members of a list, or a structure, are adequate.

    \b
    Examples:
      plasticalc check members.csv --code aisc360 --units us
      plasticalc check frame.yaml --code en1993 --annex uk --working
      plasticalc check etabs.xlsx --code en1993 --material S355
    """
    from plasticalc.api.check import check_outcomes

    work = partial(check_outcomes, request=_request(options, output, working))
    run(files, work, _verdict_presenter(is_design=False, working=working), output)


def design(
    files: Files, options: DesignOptions, *, write: WriteFlag = None, output: ModelOutput
) -> None:
    """The lightest sections that are adequate.

    \b
    Examples:
      plasticalc design beam.yaml --code aisc360
      plasticalc design frame.yaml --code en1993 --write sized.yaml
      plasticalc design schedule.csv --code en1993 --write sized.csv
    """
    from plasticalc.api.design import design_outcomes
    from plasticalc.cli.saving import check_destination, write_sized
    from plasticalc.outputs.checks.design_page import PRESENTER

    request = _request(options, output)
    if write and output.vary:
        raise InputError("--write saves one design, so it cannot go with --vary")
    if write:
        check_destination(write, files, request.lists)
    saving = partial(write_sized, write, files[0], request.lists) if write else None
    run(
        files, partial(design_outcomes, request=request, options=options), PRESENTER, output, saving
    )


def catalog(pattern: CatalogPattern = "", *, options: CatalogOptions, listing: Listing) -> None:
    """List the rolled sections.

    \b
    Examples:
      plasticalc catalog W18
      plasticalc catalog IPE --min-zp "600 cm3" --max-depth 400 --sort mass
    """
    from plasticalc.api.catalog import catalog_outcomes
    from plasticalc.outputs.sections.catalog_page import PRESENTER

    work = partial(catalog_outcomes, options=options, own_rows=listing.own_rows())
    run([pattern], work, PRESENTER, Output(format=listing.format))


def _examples() -> dict[str, Path]:
    """Return the samples, which a wheel has inside the package and a checkout has beside it."""
    package = Path(__file__).parent.parent
    folder = package / "examples"
    if not folder.is_dir():
        folder = package.parent / "sample_inputs"
    return {
        path.stem: path for path in sorted(folder.iterdir()) if path.suffix in (".yaml", ".csv")
    }


def example(name: ExampleName = "") -> None:
    """List the starter models, or print one.

    \b
    Examples:
      plasticalc example
      plasticalc example portal > portal.yaml
    """
    known = _examples()
    if not name:
        for stem, path in known.items():
            print(f"{stem:<20}{path.read_text('utf-8').splitlines()[0].lstrip('# ')}")
    elif path_named := known.get(Path(name).stem.lower().replace("_", "-")):
        sys.stdout.write(path_named.read_text("utf-8"))
    else:
        raise InputError(f"there is no example {quoted(name)}{suggestion(name, known)}")


def schema() -> None:
    """Print the JSON Schema of the model file, for editors.

    \b
    Example:
      plasticalc schema > plasticalc.schema.json
    """
    import json

    from plasticalc.inputs.schema.model import model_schema

    print(json.dumps(model_schema(), indent=2))


COMMANDS: dict[str, Callable[..., None]] = {
    "section": section,
    "member": member,
    "beam": beam,
    "collapse": collapse,
    "state": state,
    "shakedown": shakedown,
    "yield-region": yield_region,
    "check": check,
    "design": design,
    "catalog": catalog,
    "example": example,
    "schema": schema,
}
