from functools import partial
from typing import Annotated

from plasticalc.cli import code_options as c
from plasticalc.cli import options as o


def command(
    files: o.Files,
    code: Annotated[c.CodeName, c.CODE],
    annex: c.Annex = None,
    ltb: c.Ltb = None,
    asd: c.Asd = False,
    temperature: c.Temperature = None,
    factor: c.Factors = None,
    strict: c.Strict = False,
    assume: c.Assume = None,
    working: Annotated[
        bool, o.flag("--working", "Write out the governing checks as by hand.")
    ] = False,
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
    """Whether the members of a list, or a structure, are adequate.

    \b
    Examples:
      plasticalc check members.csv --code aisc360 --units us
      plasticalc check frame.yaml --code en1993 --annex uk --working
      plasticalc check etabs.xlsx --code en1993 --material S355
    """
    from plasticalc.api.check import CheckOptions, check_outcomes
    from plasticalc.api.verdict import scrutiny_of
    from plasticalc.cli.runner import Output, run
    from plasticalc.outputs.check_page import PRESENTER, working_blocks

    chosen = c.code_of(code, factor, annex, ltb, asd, temperature)
    assert chosen
    options = CheckOptions(
        code=chosen,
        lists=c.lists_of(chosen, units, catalog, material, section, compression, column),
        combination=combination,
        with_working=working or format == o.Format.JSON or report is not None,
        scrutiny=scrutiny_of(chosen, strict, assume or ()),
    )
    work = partial(check_outcomes, options=options)
    presenter = PRESENTER._replace(closing=working_blocks) if working else PRESENTER
    run(files, work, presenter, Output(format, plot, report, full, jobs))
