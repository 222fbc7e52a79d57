from enum import StrEnum
from functools import partial
from typing import Annotated

import typer

from plasticalc.cli import options as o


class Order(StrEnum):
    MASS = "mass"
    DEPTH = "depth"
    ZP = "zp"
    I = "i"
    AREA = "area"
    NAME = "name"


def command(
    pattern: Annotated[
        str, typer.Argument(help="A family, or the start of a designation.", show_default=False)
    ] = "",
    min_zp: Annotated[
        str | None, o.valued("--min-zp", "ZP", "The least plastic modulus about x.")
    ] = None,
    max_depth: Annotated[str | None, o.valued("--max-depth", "D", "The greatest depth.")] = None,
    sort: Annotated[
        Order | None, o.valued("--sort", "|".join(Order), "The order, smallest first.")
    ] = None,
    format: o.FormatOption = o.Format.TABLE,
    units: o.Units = None,
    catalog: o.Catalogs = None,
) -> None:
    """List the rolled sections.

    \b
    Examples:
      plasticalc catalog W18
      plasticalc catalog IPE --min-zp "600 cm3" --max-depth 400 --sort mass
    """
    from plasticalc.api.catalog import CatalogOptions, catalog_outcomes
    from plasticalc.cli.runner import Output, run
    from plasticalc.outputs.catalog_page import PRESENTER

    options = CatalogOptions(min_zp, max_depth, sort, o.system_of(units), o.own_rows(catalog))
    run([pattern], partial(catalog_outcomes, options=options), PRESENTER, Output(format))
