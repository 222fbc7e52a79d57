"""The listing of `catalog`."""

from collections.abc import Iterator, Sequence

from plasticalc.outputs.document.blocks import Block, Line, Presenter, Table, labelled
from plasticalc.results.base import Failure
from plasticalc.results.section import CatalogEntry
from plasticalc.wording import counted, figure

_SHOWN = {"mass": "mass", "d": "size", "b": "size", "tw": "size", "tf": "size"}
_SHOWN |= {"ix": "inertia", "zex": "modulus", "zpx": "modulus"}


def summary(outcomes: Sequence[CatalogEntry | Failure]) -> Iterator[Block]:
    """Yield the catalogue entries as one table."""
    entries = [outcome for outcome in outcomes if not isinstance(outcome, Failure)]
    if not outcomes:
        yield Line("No section meets these limits.")
    if entries:
        units = entries[0].units
        header = [
            labelled(key if q == "size" else key.capitalize(), units[q])
            for key, q in _SHOWN.items()
        ]
        rows = [[e.name, *(figure(getattr(e, key)) for key in _SHOWN)] for e in entries]
        yield Table(
            counted(len(rows), "section"), "<" + ">" * len(header), ["Section", *header], rows
        )
        yield Line(
            "Published values. Ze is the elastic modulus (US: S), Zp the plastic (US: Z).", "note"
        )


_KEYS = "designation family shape mass d b tw tf r area ix iy zex zey zpx zpy"
PRESENTER = Presenter("catalog", lambda *_: (), {key: key for key in _KEYS.split()}, summary)
