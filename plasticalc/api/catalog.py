"""Rows of the section catalogue as results."""

from collections.abc import Sequence
from typing import Any

from plasticalc.inputs.text.values import quantity_option
from plasticalc.numerics.tolerances import ROUND_OFF
from plasticalc.options import CatalogOptions
from plasticalc.results.base import header
from plasticalc.results.section import CatalogEntry
from plasticalc.sections.catalog import Catalog, Row
from plasticalc.units import SI, US, System


def _entry(source: str, row: Row, system: System) -> CatalogEntry:
    def out(kind: str, value: float) -> float:
        return float(f"{system.out(kind, value):.14g}")  # as published, without conversion noise

    form, values = row.form, row.published
    sizes: dict[str, Any] = {k: out("size", getattr(form, k)) for k in ("d", "b", "tw", "tf", "r")}
    for axis, moduli in (("x", values.x), ("y", values.y)):
        for key, value in moduli._asdict().items():
            sizes[key + axis] = out("inertia" if key == "i" else "modulus", value)
    return CatalogEntry(
        **header(source, system, ()),
        name=row.designation,
        designation=row.designation,
        family=row.family,
        shape=form.shape,
        mass=out("mass", values.mass),
        area=out("area", values.area),
        **sizes,
    )


def catalog_outcomes(
    pattern: str, options: CatalogOptions, own_rows: Sequence[Row]
) -> list[CatalogEntry]:
    """Return the rows that match, in the order asked for."""
    catalog = Catalog(own_rows)
    rows = catalog.matching(pattern) or [catalog.find(pattern)] if pattern else list(catalog)
    system = options.system or (US if all(row.inches for row in rows) else SI)
    if options.min_zp is not None:
        least = quantity_option("--min-zp", options.min_zp, "modulus", system, "zero")
        rows = [row for row in rows if row.published.x.zp >= least * (1 - ROUND_OFF)]
    if options.max_depth is not None:
        most = quantity_option("--max-depth", options.max_depth, "size", system, "positive")
        rows = [row for row in rows if row.form.d <= most * (1 + ROUND_OFF)]
    entries = [_entry(pattern or "catalog", row, system) for row in rows]
    if options.sort:
        key = {"depth": "d", "zp": "zpx", "i": "ix"}.get(options.sort, options.sort)
        entries.sort(key=lambda entry: getattr(entry, key))
    return entries
