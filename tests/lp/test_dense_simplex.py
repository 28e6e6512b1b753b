import numpy as np
import pytest
from scipy.optimize import linprog

from wdviz.lp.dense_simplex import DenseSimplex


def assert_optimal(simplex, table, rhs, cost):
    """Against HiGHS, with row 0 as the equation. Whether there is a solution."""
    wanted = linprog(cost, table[1:], rhs[1:], table[:1], rhs[:1], bounds=(0, 1))
    found = simplex.solved()
    assert bool(found) == wanted.success
    if found:
        x, prices = found
        proved = np.minimum(cost + prices @ table, 0).sum() - prices @ rhs
        assert (cost @ x, proved, table[0] @ x) == pytest.approx((wanted.fun, wanted.fun, rhs[0]))
        assert min(x.min(), 1 - x.max(), (rhs - table @ x).min(), prices[1:].min()) > -1e-6
    return wanted.success


def test_any_guess_at_the_prices_leads_to_the_optimum_and_so_do_more_rows():
    rng, outcomes = np.random.default_rng(0), set()
    for _ in range(60):
        table, rhs = rng.random((9, 14)) < 0.45, rng.integers(1, 4, 9)
        table[0], rhs[0] = True, 5
        cost, prices = rng.integers(-4, 9, 14), rng.integers(0, 3, 6).astype(float)
        ones = (cost + prices @ table[:6] < 0).nonzero()[0]
        simplex = DenseSimplex(table[:6], rhs[:6], cost, prices, ones, equation=0)
        if before := assert_optimal(simplex, table[:6], rhs[:6], cost):
            simplex.add_rows(table[6:], rhs[6:])
        outcomes.add((before, before and assert_optimal(simplex, table, rhs, cost)))
    assert outcomes == {(False, False), (True, False), (True, True)}
