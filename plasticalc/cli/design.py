from functools import partial
from pathlib import Path
from typing import Annotated

import typer

from plasticalc.cli import code_options as c
from plasticalc.cli import options as o


def command(
    files: o.Files,
    code: Annotated[c.CodeName | None, c.CODE] = None,
    annex: c.Annex = None,
    ltb: c.Ltb = None,
    asd: c.Asd = False,
    temperature: c.Temperature = None,
    factor: c.Factors = None,
    strict: c.Strict = False,
    assume: c.Assume = None,
    axial: o.Axial = False,
    write: Annotated[
        Path | None, o.valued("--write", "PATH", "Save the model or list with its sections chosen.")
    ] = None,
    time_limit: Annotated[
        float,
        typer.Option("--time-limit", metavar="SECONDS", min=0, help="When to stop the search."),
    ] = 60,
    combination: o.Combination = None,
    material: c.RowMaterial = None,
    section: c.RowSection = None,
    compression: c.Compression = None,
    column: c.ColumnKeys = None,
    format: o.FormatOption = o.Format.TABLE,
    units: o.Units = None,
    plot: o.Plot = None,
    report: o.Report = None,
    full: o.Full = False,
    catalog: o.Catalogs = None,
    jobs: o.Jobs = 1,
) -> None:
    """The lightest sections that are adequate.

    \b
    Examples:
      plasticalc design beam.yaml --code aisc360
      plasticalc design frame.yaml --code en1993 --write sized.yaml
      plasticalc design schedule.csv --code en1993 --write sized.csv
    """
    from plasticalc.api.design import design_outcomes
    from plasticalc.api.design_options import DesignOptions
    from plasticalc.api.verdict import scrutiny_of
    from plasticalc.cli.runner import Output, run
    from plasticalc.outputs.design_page import PRESENTER
    from plasticalc.outputs.saving import check_destination, write_sized

    chosen = c.code_of(code, factor, annex, ltb, asd, temperature)
    lists = c.lists_of(chosen, units, catalog, material, section, compression, column)
    if write:
        check_destination(write, files)
    options = DesignOptions(
        code=chosen,
        lists=lists._replace(designing=True),
        combination=combination,
        axial=axial,
        time_limit=time_limit,
        with_working=format == o.Format.JSON or report is not None,
        scrutiny=scrutiny_of(chosen, strict, assume or ()),
    )
    saving = partial(write_sized, write, options.lists) if write else None
    work = partial(design_outcomes, options=options)
    run(files, work, PRESENTER, Output(format, plot, report, full, jobs), saving)
