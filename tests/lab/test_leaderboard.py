import pytest

from hacklab.common.errors import InputError
from tests.lab.fakes import write_units


def solvers(board):
    return {line.solver: line.rank for line in board.outcome.summary}


def test_a_leaderboard_gathers_the_benches_of_one_suite(lab):
    with pytest.raises(InputError, match="no runs are stored"):
        lab.leaderboard()
    write_units(lab.root / "few", 2)
    for solver in ("quitter", "liar"):
        lab.bench(solver, suites="few")
    lab.bench("twin", suites="units/units3.cnf")
    assert set(solvers(lab.leaderboard())) == {"honest", "twin"}
    (lab.root / "few" / "units1.cnf").unlink()  # The stored runs are all that it needs.
    board = lab.leaderboard("few", rules="sat2011")
    assert solvers(board) == {"honest": 1, "quitter": 2, "liar": None}
    assert (board.suites[1], board.outcome.bench.ranking) == ("few", "solved-cpu")
    assert "lbd" in board.missing
    assert set(solvers(lab.leaderboard("few", solvers=["liar"]))) == {"honest", "liar"}
    with pytest.raises(InputError, match="Did you mean 'few'"):
        lab.leaderboard("fews")


def test_rules_with_two_rankings_give_both(lab):
    outcome = lab.bench("quitter", suites="units/units1.cnf", rules="sat2011")
    found = {way: [line.solver for line in lines] for way, lines in lab.rankings(outcome).items()}
    assert found == {way: ["honest", "quitter"] for way in ("solved-cpu", "solved-wall")}
