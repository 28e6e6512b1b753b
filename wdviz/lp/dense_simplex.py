"""The dual simplex method in floats, on a table so small that to set up HiGHS takes longer.

It only guides the search. Against rounding and cycling it has no guard but to give up.
"""

from __future__ import annotations

import numpy as np

from wdviz.lp.arithmetic import Flags, Floats, Indices, padded

NOISE = 1e-7
PIVOTS = 10  # for each row, before it gives up
_TINY = 1e-9
_ARTIFICIAL = -1


class DenseSimplex:
    """Least cost·x with table·x ≤ rhs and 0 ≤ x ≤ 1.

    The variables are x and then the slacks. A slack's reduced cost is the price of its row.
    """

    def __init__(
        self,
        table: Flags,
        rhs: Indices,
        cost: Indices,
        prices: Floats,
        ones: Indices,
        equation: int,
    ) -> None:
        """Start at x = 1 on `ones`, which is cheapest at these prices. One row is an `equation`.

        A slack with a price cannot be basic. An artificial variable stands in, which must reach 0.
        """
        rows, self.edges = table.shape
        self.inverse = np.eye(rows)
        self.matrix = np.concatenate([table, self.inverse], axis=1)
        self.reduced = prices.dot(self.matrix)
        self.reduced[: self.edges] += cost
        # How each may move: 1 up from 0, −1 down from 1, and 0 if it is basic or must stay.
        self.way: Floats = np.concatenate([np.ones(self.edges), prices > 0])
        self.way[ones], self.way[self.edges + equation] = -1, 0
        priced = enumerate(prices.tolist(), self.edges)
        self.basic = [_ARTIFICIAL if price else slack for slack, price in priced]
        self.basic[equation] = _ARTIFICIAL
        self.most = np.array([0.0 if each == _ARTIFICIAL else np.inf for each in self.basic])
        self.values = rhs - self.matrix.dot(self.way < 0)

    def take_in(self, edges: Indices, inverse: Floats) -> None:
        """These edges, at 1 and of reduced cost 0, become basic in the last rows, which are tight.

        `inverse` is that of the square table in which the two meet.
        """
        first = len(self.basic) - len(edges)
        self.inverse[first:, first:] = inverse
        self.inverse[:first, first:] = -self.matrix[:first].take(edges, 1).dot(inverse)
        self.basic[first:], self.way[edges] = edges.tolist(), 0
        self.most[first:] = self.values[first:] = 1

    def solved(self) -> tuple[Floats, Floats] | None:
        """x and the prices; None if there is no x, or if it gives up."""
        for _ in range(PIVOTS * len(self.basic)):
            astray = np.maximum(-self.values, self.values - self.most)
            steepness = astray / np.sqrt(np.vecdot(self.inverse, self.inverse))
            if astray[row := int(steepness.argmax())] < NOISE:
                return self._x(), self.reduced[self.edges :]
            if not self._pivot(row, astray.item(row)):
                break
        return None

    def _x(self) -> Floats:
        point = np.maximum(-self.way, 0)
        point[self.basic] = self.values  # an artificial one lands on the last slack
        return point[: self.edges]

    def _pivot(self, row: int, astray: float) -> bool:
        """The row's variable leaves for its bound. An edge too weak to take it there flips."""
        inverse, way, values = self.inverse, self.way, self.values
        too_high = values.item(row) > 0
        line = (inverse[row] if too_high else -inverse[row]).dot(self.matrix)
        helps = line * way
        merit = (helps - NOISE) / (np.abs(self.reduced) + _TINY)
        while True:
            if merit[enters := int(merit.argmax())] <= 0:
                return False
            column, rate = inverse.dot(self.matrix[:, enters]), helps.item(enters)
            if enters >= self.edges or astray < rate + NOISE:
                break
            values -= way[enters] * column
            way[enters], merit[enters], astray = -way[enters], 0, astray - rate
        self.reduced -= self.reduced[enters] / line[enters] * line
        move = way.item(enters) * astray / rate
        values -= move * column
        values[row] = move + (way.item(enters) < 0)
        if self.basic[row] != _ARTIFICIAL:
            way[self.basic[row]] = -1 if too_high else 1
        self.basic[row], way[enters] = enters, 0
        self.most[row] = 1 if enters < self.edges else np.inf
        own = inverse[row] / column[row]
        inverse -= column[:, None].dot(own[None])
        inverse[row] = own
        return True

    def add_rows(self, table: Flags, rhs: Indices) -> None:
        """Their slacks join the basis."""
        (rows, width), more = self.matrix.shape, len(rhs)
        matrix, inverse = np.zeros((rows + more, width + more)), np.eye(rows + more)
        matrix[:rows, :width], matrix[rows:, : self.edges] = self.matrix, table
        inverse[:rows, :rows] = self.inverse
        inverse[rows:, :rows] = -matrix[rows:, self.basic].dot(self.inverse)
        matrix[rows:, width:] = inverse[rows:, rows:]  # only now, or artificial ones would count
        self.values = np.concatenate([self.values, rhs - table.dot(self._x())])
        self.matrix, self.inverse = matrix, inverse
        self.basic += range(width, width + more)
        self.most = np.concatenate([self.most, [np.inf] * more])
        self.reduced, self.way = padded(self.reduced, width + more), padded(self.way, width + more)
