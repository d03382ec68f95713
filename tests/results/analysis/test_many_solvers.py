import pytest

from hacklab.results.display import sentences
from hacklab.results.display.plots import cactus, scatters
from hacklab.results.display.tables import duel_table
from hacklab.results.outcome import analyse
from tests.results.made_up import bench, outcome, record, timed

RUNS = timed(base=[10, 999, 6], placebo=[8, 999, 6], hack=[999, 2, 1])


def test_the_virtual_best_stands_beside_what_luck_gives():
    best = outcome(RUNS).virtual_best
    assert (best.solved, best.par2, best.par2_by_luck) == pytest.approx((3, 11 / 3, 214 / 3))


def test_who_beats_whom():
    assert [[cell.text for cell in row] for row in duel_table(outcome(RUNS)).rows] == [
        ["hack", "–", "2:1", "2:1"],
        ["placebo", "1:2", "–", "1:0"],
        ["base", "1:2", "0:1", "–"],
    ]


def test_a_part_adds_what_the_stack_has_over_the_rest():
    solvers = "base", record("a", parts=("a@2",)), record("a+b", parts=("a@2", "b@1"))
    result = analyse(bench(*solvers), timed(**{"base": [12] * 6, "a": [6] * 6, "a+b": [2] * 6}))
    assert sentences.overview(result)[:2] == [
        "In a+b, b@1 adds 3.00× (95%: 3.00× to 3.00×) to a on this suite.",
        "To see what each part of a stack adds, name b@1 too.",
    ]


def test_plot_data():
    result = outcome(RUNS)
    assert cactus(result) == {"hack": [1, 2], "placebo": [6, 8], "base": [6, 10]}
    assert scatters(result)[1].points == [
        ("i0", "SAT", 10, 200),
        ("i1", "SAT", 200, 2),
        ("i2", "SAT", 6, 1),
    ]
