"""What the command says about how to read a member list."""

from collections.abc import Sequence
from typing import NamedTuple

from plasticalc.sections.catalog import Row
from plasticalc.sections.materials import SteelRules
from plasticalc.units import System


class ListOptions(NamedTuple):
    """`material` and `section` are for rows that give none. `columns` maps headers to keys."""

    units: System | None = None
    own_rows: Sequence[Row] = ()
    material: str | None = None
    section: str | None = None
    compression: str | None = None  # its sign: positive or negative
    columns: tuple[tuple[str, str], ...] = ()
    steel_rules: SteelRules = SteelRules()
    designing: bool = False

    @property
    def given(self) -> list[str]:
        """The names of those that only a list can honour."""
        names = {"material": self.material, "section": self.section}
        names |= {"compression": self.compression, "column": "given" if self.columns else None}
        return [name for name, value in names.items() if value]
