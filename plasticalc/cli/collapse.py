from functools import partial
from typing import Annotated

from plasticalc.cli import options as o


def command(
    files: o.Files,
    mechanisms: Annotated[
        bool, o.flag("--mechanisms", "List rival mechanisms and show the virtual work.")
    ] = False,
    hinge: Annotated[
        list[str] | None,
        o.valued("--hinge", "PLACE", "A hinge of a mechanism to try: NODE or MEMBER:DISTANCE."),
    ] = None,
    axial: o.Axial = False,
    sequence: Annotated[
        bool, o.flag("--sequence", "The order of hinges, with rotations and deflections.")
    ] = False,
    stability: Annotated[
        bool, o.flag("--stability", "The elastic critical and Merchant-Rankine factors.")
    ] = False,
    second_order: o.SecondOrder = False,
    plastic_zone: o.PlasticZone = False,
    combination: o.Combination = None,
    format: o.FormatOption = o.Format.TABLE,
    units: o.Units = None,
    plot: o.Plot = None,
    report: o.Report = None,
    full: o.Full = False,
    catalog: o.Catalogs = None,
    jobs: o.Jobs = 1,
) -> None:
    """The collapse load factor and mechanism of beams and frames.

    \b
    Examples:
      plasticalc collapse frame.yaml --mechanisms
      plasticalc collapse frame.yaml --sequence --plot frame.png
      plasticalc collapse frame.yaml --second-order
      plasticalc collapse frames/*.yaml --format csv --jobs 0
    """
    from plasticalc.api.collapse import collapse_outcomes
    from plasticalc.api.collapse_result import CollapseOptions
    from plasticalc.api.model import over_models
    from plasticalc.cli.runner import Output, run
    from plasticalc.outputs.collapse_page import PRESENTER

    options = CollapseOptions(
        combination=combination,
        units=o.system_of(units),
        axial=axial,
        mechanisms=mechanisms,
        sequence=sequence,
        stability=stability,
        for_report=report is not None,
        second_order=second_order,
        plastic_zone=plastic_zone,
        hinges=hinge or (),
    )
    work = partial(
        over_models,
        calculate=partial(collapse_outcomes, options=options),
        own_rows=o.own_rows(catalog),
    )
    run(files, work, PRESENTER, Output(format, plot, report, full, jobs))
