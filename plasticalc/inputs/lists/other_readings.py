"""A list whose sign of compression or whose units are in doubt is read the other way too."""

from collections.abc import Callable, Collection, Sequence
from itertools import combinations

from plasticalc.codes.assumptions import Assumption
from plasticalc.codes.members.list_trials import OtherReading
from plasticalc.inputs.lists.headers import ListOptions
from plasticalc.inputs.lists.member_row import Listed, ListRow
from plasticalc.sections.catalog import Catalog
from plasticalc.units import US


def is_american(rows: Sequence[ListRow], options: ListOptions) -> bool:
    """Return whether any row has a section from a table in inches."""
    catalog = Catalog(options.own_rows)
    published = (row.family[0].published for row in rows if isinstance(row, Listed))
    names = {section.designation for section in published if section}
    return any((found := catalog.get(name)) and found.inches for name in names)


def _without(options: ListOptions, kinds: Collection[Assumption]) -> ListOptions:
    if Assumption.SIGN in kinds:
        options = options._replace(compression="positive")
    return options._replace(units=US) if Assumption.UNITS in kinds else options


def with_other_readings(
    rows: Sequence[ListRow],
    doubtful: Sequence[Assumption],
    read: Callable[[ListOptions], Sequence[ListRow]],
    options: ListOptions,
) -> list[ListRow]:
    """Return the rows, each with what it would be without any set of the `doubtful` kinds."""
    sets = (frozenset(some) for size in (1, 2) for some in combinations(doubtful, size))
    others = {kinds: read(_without(options, kinds)) for kinds in sets}
    found = list(rows)
    for index, row in enumerate(rows if others else ()):
        if isinstance(row, Listed):
            readings = {
                kinds: OtherReading(other.forces, other.lengths)
                for kinds, again in others.items()
                if isinstance(other := again[index], Listed)
                and (other.forces, other.lengths) != (row.forces, row.lengths)
            }
            found[index] = row._replace(doubts=row.doubts._replace(readings=readings))
    return found
