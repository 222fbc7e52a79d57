from functools import partial
from typing import Annotated

from plasticalc.cli import options as o


def command(
    files: o.Files,
    load_factor: Annotated[
        str | None, o.valued("--load-factor", "F", "The load factor; by default, collapse.")
    ] = None,
    at: Annotated[
        list[str] | None, o.valued("--at", "[MEMBER:]DISTANCE", "A station to report; repeatable.")
    ] = None,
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
    """Where the steel has yielded, and how deep.

    \b
    Examples:
      plasticalc yield-region beam.yaml --at 1.8 --at 2
      plasticalc yield-region frame.yaml --load-factor 1.2 --at BC:3
    """
    from plasticalc.api.model import over_models
    from plasticalc.api.yield_region import RegionOptions, region_outcomes
    from plasticalc.cli.runner import Output, run
    from plasticalc.outputs.yield_region_page import PRESENTER

    options = RegionOptions(
        load_factor=load_factor,
        at=at or (),
        combination=combination,
        units=o.system_of(units),
        plastic_zone=plastic_zone,
    )
    work = partial(
        over_models,
        calculate=partial(region_outcomes, options=options),
        own_rows=o.own_rows(catalog),
    )
    run(files, work, PRESENTER, Output(format, plot, report, full, jobs))
