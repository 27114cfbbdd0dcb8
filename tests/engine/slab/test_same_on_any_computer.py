"""The last digits of a solver's results differ between processors. No choice may depend on them."""

from dataclasses import replace

import numpy as np

from soffit.slab.model import Column, Slab, rectangle
from soffit.slab.patterns import Bays, patterns, with_worst_patterns
from soffit.slab.reinforcement.design import reinforce
from soffit.slab.reinforcement.edges import free_edges
from soffit.slab.reinforcement.layout import cover
from soffit.slab.reinforcement.rules import Rules
from support.random_floors import floor_field


def noisy(values, seed):
    return values + 1e-13 * np.abs(values).max() * np.random.default_rng(seed).standard_normal(values.shape)


def test_noise_changes_neither_the_problems_that_highs_is_given_nor_the_bars(monkeypatch):
    slab = Slab(rectangle(0, 0, 6, 6), ("simple",) * 4, 0.18, columns=(Column("C1", 3, 3, 0.3, 0.3),))
    field = floor_field(slab, imposed=10.0, element_size=0.5)
    rules, solve, problems = Rules(diameters=(8.0, 12.0), spacing_step=100), cover.linprog, []

    def recorded(costs, at_most_one, ones, served_once, *more, **options):
        problems[-1].append((costs.tolist(), at_most_one.indices.tolist(), served_once.indices.tolist()))
        return solve(costs, at_most_one, ones, served_once, *more, **options)

    def layouts(field):
        problems.append([])
        return [(layout.zones, layout.groups) for layout in reinforce(slab, field, rules).alternatives]

    monkeypatch.setattr(cover, "linprog", recorded)
    results = {name: noisy(getattr(field, name), 1) for name in ("moments", "shears", "reactions")}
    assert layouts(field) == layouts(replace(field, **results))
    assert problems[0]
    assert problems[0] == problems[1]


def test_a_point_on_a_bay_line_belongs_to_the_bay_before_it():
    points = np.array([(6 - 1e-13, 4 + 1e-13), (6, 4), (6 + 1e-13, 4 - 1e-13), (6.001, 4.001)])
    assert np.array(Bays((6.0,), (4.0,)).containing(points)).tolist() == [[0, 0, 0, 1], [0, 0, 0, 1]]


def test_of_mirror_image_results_the_first_gets_the_added_pattern():
    # Alternate spans miss 0.4999999995 of the peak at both places, which rounds either way to nine decimals.
    larger, smaller = 1 + 1e-9, 1 - 1e-9
    by_bay = np.array([[larger, 0, 0, smaller], [0, larger, smaller, 0]])
    usual = patterns(Bays((1.0, 2.0, 3.0)))[1:3]
    for seed in range(20):
        found, _ = with_worst_patterns(usual, [(np.zeros(2), noisy(by_bay, seed))], room=1)
        assert found[-1].loaded.ravel().tolist() == [True, False, False, True]


def test_the_frame_of_a_small_hole_has_exactly_its_corners():
    hole = rectangle(2, 4.2, 2.3, 4.5)
    edges = free_edges(Slab(rectangle(0, 0, 8, 6), ("fixed",) * 4, 0.2, holes=(hole,)))
    assert {tuple(edge.start) for edge in edges} == set(hole)
