"""Sparse Gaussian elimination that reveals the null space.

It answers the questions of pure geometry (what can move, what is redundant) without SciPy.
"""

import heapq
import math
from collections.abc import Callable, Collection, Iterable

from plasticalc.numerics.tolerances import NEGLIGIBLE, ROUND_OFF

SparseRow = dict[int, float]


def _subtract(row: SparseRow, factor: float, other: SparseRow) -> None:
    for column, entry in other.items():
        old = row.get(column, 0.0)
        new = old - factor * entry
        if abs(new) > NEGLIGIBLE * abs(old) + ROUND_OFF:
            row[column] = new
        elif old:
            del row[column]


def _pivot(row: SparseRow, users: dict[int, set[int]], keep: Collection[int]) -> int:
    """Return of the entries large enough to be stable, the one that causes least fill."""
    choices = {c: v for c, v in row.items() if c not in keep} or row if keep else row
    floor = 0.1 * max(map(abs, choices.values()))
    fewest = math.inf
    pivot = -1
    for column, entry in choices.items():
        if len(users[column]) <= fewest and abs(entry) >= floor:
            fewest, pivot = len(users[column]), column
    return pivot


def _note_users(
    users: dict[int, set[int]], columns: Iterable[int], index: int, row: SparseRow
) -> None:
    for column in columns:
        if column in row:
            users[column].add(index)
        else:
            users[column].discard(index)


class Echelon:
    """This gives the solutions of homogeneous equations in `columns`, whose entries are of order
    one.

    Columns in `keep` stay free wherever the equations allow it, so they name the solutions.
    """

    def __init__(
        self, rows: Iterable[SparseRow], columns: Iterable[int], keep: Collection[int] = ()
    ):
        users: dict[int, set[int]] = {column: set() for column in columns}
        active = [
            {c: v for c, v in row.items() if c in users and abs(v) > ROUND_OFF} for row in rows
        ]
        for index, row in enumerate(active):
            for column in row:
                users[column].add(index)
        last = len(users)

        def deferring(row: SparseRow) -> int:
            return len(row) + last * (len(row) > 1 and all(column in keep for column in row))

        priority: Callable[[SparseRow], int] = deferring if keep else len
        queue = sorted((priority(row), index) for index, row in enumerate(active) if row)
        self._pivots: list[tuple[int, SparseRow]] = []
        while queue:
            rank, index = heapq.heappop(queue)
            row = active[index]
            if rank != priority(row):
                continue
            active[index] = {}
            pivot = _pivot(row, users, keep) if rank > 1 else next(iter(row))
            lead = row.pop(pivot)
            others = users.pop(pivot)
            others.discard(index)
            for column in row:
                row[column] /= lead
                users[column].discard(index)
            self._pivots.append((pivot, row))
            for other in others:
                target = active[other]
                _subtract(target, target.pop(pivot), row)
                _note_users(users, row, other, target)
                if target:
                    heapq.heappush(queue, (priority(target), other))
        self.free = sorted(users)

    def _expand(self, known: dict[int, SparseRow]) -> dict[int, SparseRow]:
        for pivot, row in reversed(self._pivots):
            total: SparseRow = {}
            for column, entry in row.items():
                _subtract(total, entry, known[column])
            known[pivot] = total
        return known

    def basis(self) -> dict[int, SparseRow]:
        """Return one solution for each free column: 1 there and 0 in the other free columns."""
        vectors: dict[int, SparseRow] = {column: {} for column in self.free}
        if vectors:
            for column, shares in self._expand({c: {c: 1.0} for c in self.free}).items():
                for free, share in shares.items():
                    vectors[free][column] = share
        return vectors

    def undetermined(self) -> set[int]:
        """Return the columns that are not zero in every solution, found from one
        generic solution.
        """
        generic = self._expand(
            {column: {0: 2 + math.sin(column * column + 1)} for column in self.free}
        )
        return {column for column, share in generic.items() if share}
