import pytest

from hacklab.common.words import Ranking, Verdict
from hacklab.results.analysis.ranking import finalists, two_phases
from tests.results.made_up import outcome, run, timed


def ranks(lines):
    return {line.solver: line.rank for line in lines}


def test_par2_and_solved_count_can_disagree():
    runs = timed(a=[90, 90, 90], b=[1, 1, 999])
    by_par2 = outcome(runs).summary
    assert [line.par2 for line in by_par2] == pytest.approx([90, 202 / 3])
    assert ranks(by_par2) == {"a": 2, "b": 1}
    assert ranks(outcome(runs, ranking=Ranking.SOLVED_CPU).summary) == {"a": 1, "b": 2}


def test_time_breaks_a_tie_in_solved_and_equals_share_a_rank():
    runs = timed(a=[5, 999], b=[999, 3], c=[3, 999])
    assert ranks(outcome(runs, ranking=Ranking.SOLVED_CPU).summary) == {"a": 3, "b": 1, "c": 1}


def test_each_ranking_applies_the_limit_to_its_own_clock():
    runs = [run("one", "i", 90), run("four", "i", 160, wall=40, verdict=Verdict.VERIFIED)]
    for ranking, expected in ((Ranking.SOLVED_CPU, (0, 2)), (Ranking.SOLVED_WALL, (1, 1))):
        four = outcome(runs, ranking=ranking).summary[1]
        assert (four.solved, four.rank) == expected


def test_only_definitive_answers_that_stand_are_solved():
    runs = [
        run("a", "bound", definitive=False),
        run("a", "unchecked", verdict=Verdict.UNVERIFIED),
        run("a", "crash", verdict=Verdict.CRASH),
    ]
    (line,) = outcome(runs).summary
    assert (line.solved, line.par2) == (1, pytest.approx(401 / 3))


@pytest.mark.parametrize("ranking", Ranking)
def test_a_wrong_answer_loses_the_rank(ranking):
    runs = [*timed(a=[9, 9], b=[1]), run("b", "i1", verdict=Verdict.WRONG)]
    assert ranks(outcome(runs, ranking=ranking).summary) == {"a": 1, "b": None}


def test_runs_that_a_rival_lacks_do_not_count():
    assert ranks(outcome(timed(a=[1, 999], b=[2])).summary) == {"a": 1, "b": 2}


def test_two_phases():
    first = outcome(timed(a=[1], b=[2], c=[3], d=[3], e=[9])).summary
    assert finalists(first, 3) == ["a", "b", "c", "d"]
    second = outcome([*timed(b=[80], c=[70]), run("a", "i0", verdict=Verdict.WRONG)]).summary
    assert ranks(two_phases(first, second)) == {"c": 1, "b": 2, "d": 3, "e": 4, "a": None}
