"""Published combinations. Those without another source are from https://m.777doc.com/doc-5740781.html."""

import numpy as np
import pytest
from pytest import approx

from ifc_loads._analysis.combinations import Action, combine, importance_factor, life_factor

PSI = (0.7, 0.6, 0.5)


def values(effects, permanent, actions, situation="fundamental", rules="GB50009"):
    """`permanent` and each action's first item are the numbers of their cases."""
    effects, unit = np.array([effects], float), np.eye(len(effects))
    found = combine(
        effects, unit[permanent], [Action(unit[cases], *rest) for cases, *rest in actions], situation, rules
    )
    return sorted((found @ effects[0]).round(3).tolist(), reverse=True)


@pytest.mark.parametrize(
    ("situation", "expected"),
    [("fundamental", [46.4, 42.68]), ("frequent", [29.6]), ("quasi-permanent", [28.0]), ("characteristic", [36])],
)
def test_simple_beam(situation, expected):
    assert values([20, 16], [0], [([1], PSI)], situation) == expected


def test_favourable_loads_on_an_overhang():
    assert values([20, -10, 10, -5], [0, 1], [([2, 3], PSI)]) == [28.0, 26.8]


def test_column_head():
    live, wind = ([1], PSI), ([2, 3], (0.6, 0.4, 0), True)
    assert values([50, 40, 30, -30], [0], [live]) == [116, 106.7]
    assert values([50, 40, 30, -30], [0], [wind])[0] == 102
    assert values([50, 40, 30, -30], [0], [live, wind]) == [141.2, 141.2, 131.9]


def test_new_against_old_factors():
    """https://tihaiku.com/jzgc/1083110.html"""
    effects = [2 * 1.5 * (3.6 * 5 + 1.5), 2 * 1.5 * 3.6 * 3.5]
    assert values(effects, [0], [([1], PSI)], rules="GB55001") == [132.75]
    assert values(effects, [0], [([1], PSI)])[0] == 123.12


def test_dead_load_is_not_factored_up_against_uplift():
    assert values([-10, -4, 30], [0], [([1], PSI), ([2], (0.6, 0.4, 0), True)], rules="GB55001")[0] == 35


def test_importance_and_working_life():
    assert [importance_factor(1), importance_factor(3), life_factor(75)] == approx([1.1, 0.9, 1.05])
