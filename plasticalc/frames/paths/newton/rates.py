"""How a mesh's links and cells deform as its freedoms move, in small blocks of a fixed pattern.

Each link and each cell has two deformations, and depends on a few freedoms. Only the links'
directions change along a path, so the pattern is found once and the blocks are filled from those.
"""

from typing import NamedTuple

import numpy as np
from scipy import sparse

from plasticalc.numerics.arrays import Floats, Ints, summed
from plasticalc.numerics.stability import block_entries
from plasticalc.numerics.symmetric import SymmetricPattern


def times(blocks: Floats, pairs: Floats) -> Floats:
    """Return each 2 by 2 block times its pair."""
    return np.asarray(blocks[..., 0] * pairs[:, :1] + blocks[..., 1] * pairs[:, 1:])


class RateBlocks(NamedTuple):
    """Each item has two rows of rates, one column for each of its `freedoms`.

    A spare column has no rates, and the number after that of the last freedom.
    """

    freedoms: Ints
    rates: Floats

    def changes(self, moves: Floats) -> Floats:
        """Return the deformations that these movements cause."""
        padded = np.zeros(len(moves) + 1)
        padded[:-1] = moves
        return np.asarray(np.einsum("irf,if->ir", self.rates, padded[self.freedoms]))

    def resisted(self, forces: Floats, size: int) -> Floats:
        """Return the force at each freedom that these forces in the items resist."""
        shares = np.einsum("irf,ir->if", self.rates, forces)
        return summed(self.freedoms.ravel(), shares.ravel(), size + 1)[:-1]

    def stiffness(self, blocks: Floats) -> Floats:
        """Return the entries of the stiffness, from each item's against its own deformations."""
        return np.asarray(self.rates.transpose(0, 2, 1) @ (blocks @ self.rates)).ravel()


def _gathered(items: Ints, freedoms: Ints, count: int, size: int) -> tuple[Ints, Ints]:
    """Return each item's freedoms, and the column among them of each pair that was given."""
    pairs, numbers = np.unique(items * size + freedoms, return_inverse=True)
    owners = pairs // size
    columns = np.arange(len(pairs)) - np.searchsorted(owners, owners)
    table = np.full((count, columns.max(initial=0) + 1), size)
    table[owners, columns] = pairs % size
    return table, columns[numbers]


def _entries(matrix: sparse.csr_array) -> tuple[Ints, Ints, Ints, Floats]:
    """Return the item, its row, the column and the value of each entry."""
    found = matrix.tocoo()
    rows = found.row.astype(np.int64)
    return rows // 2, rows % 2, found.col.astype(np.int64), np.asarray(found.data)


def _sway_rates(sways: sparse.csr_array) -> RateBlocks:
    found = sways.tocoo()
    storey, freedom = found.row.astype(np.int64), found.col.astype(np.int64)
    freedoms, column = _gathered(storey, freedom, *sways.shape)
    rates = np.zeros((len(freedoms), 1, freedoms.shape[1]))
    rates[storey, 0, column] = found.data
    return RateBlocks(freedoms, rates)


class MeshRates:
    """This gives the rates of a mesh with its links in any directions.

    `drifts` takes the free movements to the drift of each link's far end. A cell's deformations
    are `by_links` of the links' stretches and turns, and `by_freedoms` of the movements.
    `sways` gives the sway of each leaning column, whose entries follow those of the links.
    """

    def __init__(
        self,
        drifts: sparse.csr_array,
        by_links: sparse.csr_array,
        by_freedoms: sparse.csr_array,
        sways: sparse.csr_array,
    ) -> None:
        links, size = drifts.shape[0] // 2, drifts.shape[1]
        link, axis, freedom, share = _entries(drifts)
        self._link_freedoms, column = _gathered(link, freedom, links, size)
        self._drifts = np.zeros((links, 2, self._link_freedoms.shape[1]))
        self._drifts[link, axis, column] = share

        # A cell takes each rate of its links, and adds the entries of `by_freedoms`.
        cell, row, deformation, share = _entries(by_links)
        width = self._link_freedoms.shape[1]
        entry, column = np.nonzero(self._link_freedoms[deformation // 2] < size)
        through_links = self._link_freedoms[deformation[entry] // 2, column]
        direct_cell, direct_row, direct_freedom, direct_share = _entries(by_freedoms)
        cells = np.concatenate([cell[entry], direct_cell])
        self._cell_freedoms, cell_column = _gathered(
            cells, np.concatenate([through_links, direct_freedom]), by_links.shape[0] // 2, size
        )
        rows = np.concatenate([row[entry], direct_row])
        slots = (2 * cells + rows) * self._cell_freedoms.shape[1] + cell_column
        self._slots, self._shares = slots[: len(entry)], share[entry]
        self._sources = deformation[entry] * width + column
        self._direct = summed(slots[len(entry) :], direct_share, 2 * self._cell_freedoms.size)

        self.sways = _sway_rates(sways)
        groups = self._cell_freedoms, self._link_freedoms, self.sways.freedoms
        rows_of, columns_of = zip(*map(block_entries, groups), strict=True)
        entry_rows, entry_columns = np.concatenate(rows_of), np.concatenate(columns_of)
        self.cell_entries = len(rows_of[0])
        self.link_entries = len(entry_rows) - self.cell_entries
        self.pattern = SymmetricPattern(entry_rows, entry_columns, size, is_ordered=True)

    def of_links(self, axes: Floats) -> RateBlocks:
        """Return the rates of the links' stretches and turns. `axes` gives them from the drifts."""
        return RateBlocks(self._link_freedoms, axes @ self._drifts)

    def of_cells(self, links: RateBlocks) -> RateBlocks:
        """Return the rates of the cells' deformations."""
        taken = links.rates.ravel()[self._sources] * self._shares
        rates = self._direct + summed(self._slots, taken, len(self._direct))
        return RateBlocks(self._cell_freedoms, rates.reshape(len(self._cell_freedoms), 2, -1))
