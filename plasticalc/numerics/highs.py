"""A thin wrapper over HiGHS: a minimisation that can gain rows between warm solves."""

from collections.abc import Mapping, Sequence
from itertools import accumulate, chain
from typing import Any

import highspy
import numpy as np
from numpy.typing import ArrayLike

from plasticalc.errors import NoAnswerError
from plasticalc.numerics.arrays import Floats

_Status = highspy.HighsModelStatus
_SLACK = highspy.HighsBasisStatus.kBasic
_PIVOTS_A_COLUMN = 2
_DEFAULTS = {
    # The thread count is left alone: the process shares it, and a change would fail the solve.
    "output_flag": False,
    "presolve": "off",
    "primal_feasibility_tolerance": 1e-10,
    "dual_feasibility_tolerance": 1e-10,
    "small_matrix_value": 1e-12,
    # Devex pricing: steepest edge spends most of a warm start on its weights.
    "simplex_dual_edge_weight_strategy": 1,
}


class SolverError(NoAnswerError):
    """The numbers failed, which says nothing about the structure."""


def _floats(values: ArrayLike) -> Floats:
    return np.ascontiguousarray(values, dtype=np.float64)


class LinearProgram:
    """Minimise `cost` over columns between `lower` and `upper`, with HiGHS's `options`."""

    def __init__(self, cost: ArrayLike, lower: ArrayLike, upper: ArrayLike, **options: Any) -> None:
        self._highs = highs = highspy.Highs()  # type: ignore[no-untyped-call]
        self.set(**(_DEFAULTS | options))
        cost = _floats(cost)
        none = np.zeros(0, dtype=np.int32)
        highs.addCols(len(cost), cost, _floats(lower), _floats(upper), 0, none, none, np.zeros(0))
        self.rows = 0
        self._keeps_costs = False

    def set(self, **options: Any) -> None:
        for name, setting in options.items():
            if self._highs.setOptionValue(name, setting) == highspy.HighsStatus.kError:
                raise SolverError(f"HiGHS refused the option {name} = {setting}")

    def add_rows(
        self, lower: ArrayLike, upper: ArrayLike, rows: Sequence[Mapping[int, float]]
    ) -> None:
        """Add rows, each of which gives its entries by column."""
        starts = np.fromiter(accumulate(map(len, rows), initial=0), np.int32)
        columns = np.fromiter(chain.from_iterable(rows), np.int32)
        entries = np.array([entry for row in rows for entry in row.values()], dtype=np.float64)
        status = self._highs.addRows(
            len(rows), _floats(lower), _floats(upper), len(entries), starts[:-1], columns, entries
        )
        if status == highspy.HighsStatus.kError:
            raise SolverError("the model's numbers are too far apart in size for the solver")
        self.rows += len(rows)

    def keep_costs(self, cost: Floats) -> None:
        """Minimise this from now on, staying by the last solution wherever that is as good."""
        self._highs.changeColsCost(len(cost), np.arange(len(cost), dtype=np.int32), cost)
        self.set(**_DEFAULTS, primal_simplex_bound_perturbation_multiplier=0.0)
        self._keeps_costs = True

    def _run(self) -> None:
        if self._keeps_costs:  # which can stall among ties, so it gets only so many pivots
            most = _PIVOTS_A_COLUMN * self._highs.getNumCol()
            self.set(dual_simplex_cost_perturbation_multiplier=0.0, simplex_iteration_limit=most)
            self._highs.run()
            if self._highs.getModelStatus() == _Status.kOptimal:
                return
            self.set(
                dual_simplex_cost_perturbation_multiplier=1.0,
                simplex_iteration_limit=highspy.kHighsIInf,
            )
        self._highs.run()

    def binding_rows(self) -> list[int]:
        return [k for k, status in enumerate(self._highs.getBasis().row_status) if status != _SLACK]

    def hand_over(self, successors: Mapping[int, int]) -> None:
        """Start the next solve with each row slack, and its successor at its upper bound."""
        basis = self._highs.getBasis()
        statuses = basis.row_status
        for old, new in successors.items():
            statuses[old], statuses[new] = _SLACK, highspy.HighsBasisStatus.kUpper
        basis.row_status = statuses
        basis.alien = True  # so that HiGHS repairs it, should it be singular
        self._highs.setBasis(basis)

    def bound_row(self, row: int, lower: float, upper: float) -> None:
        self._highs.changeRowBounds(row, lower, upper)

    def require_integers(self, count: int) -> None:
        for column in range(count):
            self._highs.changeColIntegrality(column, highspy.HighsVarType.kInteger)

    def solve(self) -> str:
        """Solve, and return `optimal`, `unbounded`, `infeasible` or `stopped` (by a time limit)."""
        outcomes = {
            _Status.kOptimal: "optimal",
            _Status.kUnbounded: "unbounded",
            _Status.kInfeasible: "infeasible",
            _Status.kTimeLimit: "stopped",
        }
        self._run()
        if self._highs.getModelStatus() not in outcomes:  # a warm start can stall; try it cold
            self._highs.clearSolver()
            self._highs.run()
        status = self._highs.getModelStatus()
        if status not in outcomes:
            raise SolverError(f"the solver stopped: {self._highs.modelStatusToString(status)}")
        return outcomes[status]

    @property
    def values(self) -> Floats:
        return _floats(self._highs.getSolution().col_value)

    @property
    def duals(self) -> Floats:
        return _floats(self._highs.getSolution().row_dual)

    @property
    def integer_bound(self) -> float:
        return float(self._highs.getInfo().mip_dual_bound)
