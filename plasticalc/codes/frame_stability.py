"""What a code is told about a frame, and the imperfections that it asks for."""

from collections.abc import Sequence
from typing import NamedTuple

from plasticalc.codes.terms import Term
from plasticalc.sections.section import Section


class FrameFacts(NamedTuple):
    """From the elastic forces under one set of loads."""

    height: float
    columns: int  # on supports, with at least half their mean compression
    squash_share: float  # the greatest compression, over the squash load of the effective area
    bowing: Sequence[Section]  # of the rigidly joined members above a quarter of their Euler load


class CodeImperfections(NamedTuple):
    """`lean` turns vertical loads into notional horizontal ones. `bow` is a share of a length."""

    lean: Term
    clause: str
    stiffness: float = 1.0  # the share kept in a second-order analysis
    bow: float = 0.0
