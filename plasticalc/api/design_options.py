"""What a design is asked for."""

from typing import NamedTuple

from plasticalc.codes.assumptions import Scrutiny
from plasticalc.codes.base import Code
from plasticalc.inputs.lists.headers import ListOptions


class DesignOptions(NamedTuple):
    code: Code | None
    lists: ListOptions
    combination: str | None = None
    axial: bool = False
    time_limit: float = 60.0
    with_working: bool = True
    scrutiny: Scrutiny = Scrutiny()
