"""Identities of the shipped equations, for all values of the inputs."""

from types import SimpleNamespace

import sympy as sp

from gtoqirr import equations as eq
from gtoqirr import extensions
from gtoqirr.part import RANGES

p = SimpleNamespace(**{name: sp.Symbol(name, positive=True) for name in RANGES})
p.minutes_per_year = 1
q, x, b = sp.symbols("q x b", positive=True)
d, M, k, i, A = p.demand, p.material_cost, p.cell_rate, p.carrying_rate, p.setup_cost
ts, tm, tr, ti = p.setup_time, p.machining_time, p.rework_time, p.inspection_time
p0, pr, n = p.reject_fraction, p.rework_fraction, p.rework_passes


def same(left, right):
    return sp.expand(sp.numer(sp.together(sp.nsimplify(left - right)))) == 0


def test_total_has_the_shape_of_an_eoq_and_is_convex():
    assert same(eq.total(p, q).diff(q), eq.beta(p) - eq.alpha(p) / q**2)
    assert same(eq.total(p, q).diff(q, 2), 2 * eq.alpha(p) / q**3)
    good = eq.variant(p, reject_fraction=x / (1 + x))
    assert sp.factor(eq.alpha(good)).is_positive and sp.factor(eq.beta(good)).is_positive


def test_the_optimum_is_the_papers_eq_19():
    top = 2 * A * d + i * d * k * ts**2 + 2 * k * ts * d * (n * pr + p0)
    finished = i * (1 - p0) ** 2 * (M + k * tm + ti * k + (k * tr + ti * k) * pr)
    floor = (tm + tr * pr) * (2 * M + k * tm + k * tr * pr)
    floor += ti * (1 + pr) * (2 * M + ti * k + 2 * k * tm + 2 * k * tr * pr + ti * k * pr)
    assert same(eq.gtoqirr(p) ** 2, top / (finished + d * i * floor))
    misplaced = i * (1 - p0) ** 2 * (M + k * tm + ti * k) + (k * tr + ti * k) * pr
    assert not same(eq.gtoqirr(p) ** 2, top / (misplaced + d * i * floor))


def test_the_printed_eq_18_is_ours_with_rework_as_long_as_machining():
    t_p, y = ts + q * tm + ti * q + q * tm * pr + ti * q * pr, 1 - p0
    c = M + k * t_p / q
    printed = p.inspection_cost * d / y * (1 + pr) + c * d / y * (n * pr + p0) + i * c * q * y / 2
    printed += d * i / (2 * y) * (M + c) * t_p + M * d / y + A * d / (q * y)
    assert same(printed, eq.total(eq.variant(p, rework_time=tm), q))
    assert not same(printed, eq.total(p, q))


def test_reductions():
    boucher = d * (2 * A + i * k * ts**2) / (i * (M + k * tm) + d * i * tm * (2 * M + k * tm))
    assert same(eq.gtoq(p) ** 2, boucher)
    assert same(eq.gtoq(eq.variant(p, setup_time=0, machining_time=0)) ** 2, 2 * A * d / (i * M))


def test_the_smallest_feasible_lot_size_fills_the_station():
    assert same(eq.utilisation(p, eq.smallest_fitting_lot(p)), 1)


def test_backorder_conditions():
    plain = eq.variant(p, inspection_time=0, rework_fraction=0)
    total = extensions.backorder_total(plain, q, x, b)
    best = extensions.best_backorder_fraction(plain, q, b)
    assert same(total.diff(x).subs(x, best), 0)
    slope = extensions.backorder_slope(plain, q, b) - eq.alpha(plain) / q**2
    assert same(total.diff(q).subs(x, best), slope)


def test_breakdown_variance_term_is_the_curvature_of_the_total():
    m, r, delay = sp.symbols("m r delay", positive=True)
    delayed = eq.total(eq.variant(p, machining_time=tm + delay / q), q)
    spread = q * eq.unit_time(p) / m * 2 * r**2
    assert same(delayed.diff(delay, 2) / 2 * spread, extensions.variance_cost(p, m, r))
