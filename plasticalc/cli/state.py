from functools import partial
from typing import Annotated

from plasticalc.cli import options as o


def command(
    files: o.Files,
    load_factor: Annotated[
        str, o.valued("--load-factor", "F", "The load factor; by default 1.")
    ] = "1",
    unload: Annotated[
        bool, o.flag("--unload", "Then take the scaled loads off: residual forces, permanent set.")
    ] = False,
    axial: o.Axial = False,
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
    """Forces, reactions and deflections at a load factor.

    \b
    Examples:
      plasticalc state frame.yaml --plot frame.png
      plasticalc state beam.yaml --load-factor 1.4 --unload
    """
    from plasticalc.api.model import over_models
    from plasticalc.api.state import StateOptions, state_outcomes
    from plasticalc.cli.runner import Output, run
    from plasticalc.outputs.state_page import PRESENTER

    options = StateOptions(
        load_factor=load_factor,
        unload=unload,
        combination=combination,
        units=o.system_of(units),
        axial=axial,
        second_order=second_order,
        plastic_zone=plastic_zone,
    )
    work = partial(
        over_models,
        calculate=partial(state_outcomes, options=options),
        own_rows=o.own_rows(catalog),
    )
    run(files, work, PRESENTER, Output(format, plot, report, full, jobs))
