from functools import partial
from typing import Annotated

import typer

from plasticalc.cli import options as o
from plasticalc.errors import InputError


def command(
    sources: Annotated[
        list[str],
        typer.Argument(
            metavar="SOURCE...", help="A designation, a one-line shape, a model or a DXF file."
        ),
    ],
    fy: Annotated[str | None, o.valued("--fy", "STRESS", "The yield stress.")] = None,
    material: Annotated[
        str | None, o.valued("--material", "GRADE", "A grade, such as S355 or A992.")
    ] = None,
    moment: Annotated[
        str | None, o.valued("--moment", "M", "The elastic core and curvature at this moment.")
    ] = None,
    curvature: Annotated[bool, o.flag("--curvature", "The moment-curvature curve.")] = False,
    interaction: Annotated[bool, o.flag("--interaction", "The exact N-M curve.")] = False,
    working: Annotated[bool, o.flag("--working", "The hand calculation of Zp, I and Ze.")] = False,
    layer: Annotated[
        str | None, o.valued("--layer", "NAME", "Read only this layer of a drawing.")
    ] = None,
    drawing_units: Annotated[
        str | None, o.valued("--drawing-units", "UNIT", "In place of a drawing's own unit.")
    ] = None,
    format: o.FormatOption = o.Format.TABLE,
    units: o.Units = None,
    plot: o.Plot = None,
    report: o.Report = None,
    full: o.Full = False,
    catalog: o.Catalogs = None,
    jobs: o.Jobs = 1,
) -> None:
    """Elastic and plastic properties of cross-sections.

    \b
    Examples:
      plasticalc section "IPE 300" --fy 355
      plasticalc section "tee d=100 b=150 tw=10 tf=5" --working
      plasticalc section W18x46 W16x50 --material A992
    """
    from plasticalc.api.section import SectionOptions, is_model_file, section_outcomes
    from plasticalc.cli.runner import Output, run
    from plasticalc.inputs.sections.one_line import natural_units
    from plasticalc.outputs.section_page import PRESENTER
    from plasticalc.sections.catalog import Catalog

    rows = o.own_rows(catalog)
    bare = [
        typed
        for typed in (fy, moment)
        if typed and not any(c.isalpha() for c in typed.replace("e", ""))
    ]
    lines = [source for source in sources if bare and not units and not is_model_file(source)]
    if len({natural_units(line, Catalog(rows)).name for line in lines}) > 1:
        raise InputError(
            f"{bare[0]} would be in US units for some of these sections and SI for others; "
            "add --units, or write its unit"
        )
    options = SectionOptions(
        fy=fy,
        material=material,
        units=o.system_of(units),
        moment=moment,
        curvature=curvature,
        interaction=interaction,
        working=working,
        own_rows=rows,
        layer=layer,
        drawing_units=drawing_units,
    )
    run(
        sources,
        partial(section_outcomes, options=options),
        PRESENTER,
        Output(format, plot, report, full, jobs),
    )
