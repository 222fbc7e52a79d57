from functools import partial

from plasticalc.cli import options as o


def command(
    files: o.Files,
    combination: o.Combination = None,
    format: o.FormatOption = o.Format.TABLE,
    units: o.Units = None,
    plot: o.Plot = None,
    report: o.Report = None,
    full: o.Full = False,
    catalog: o.Catalogs = None,
    jobs: o.Jobs = 1,
) -> None:
    """The greatest factor on loads that come and go.

    \b
    Examples:
      plasticalc shakedown crane.yaml --plot crane.png
    """
    from plasticalc.api.model import over_models
    from plasticalc.api.shakedown import shakedown_outcomes
    from plasticalc.cli.runner import Output, run
    from plasticalc.outputs.shakedown_page import PRESENTER

    calculate = partial(shakedown_outcomes, combination=combination, units=o.system_of(units))
    work = partial(over_models, calculate=calculate, own_rows=o.own_rows(catalog))
    run(files, work, PRESENTER, Output(format, plot, report, full, jobs))
