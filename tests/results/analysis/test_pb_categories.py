import json

from hacklab.common.words import Answer, Ranking, Verdict
from hacklab.results.display.plots import descents
from hacklab.results.display.tables import category_table, instance_table
from hacklab.results.reports.writing import write_report
from hacklab.results.store.store import Store
from tests.results import made_up

PB = made_up.CONDITIONS._replace(track="pb", rules="pb2024")


def run(solver, instance, cpu, answer, objective=None, **fields):
    usual = {
        "category": "OPT-LIN" if instance.startswith("opt") else "DEC-LIN",
        "verdict": Verdict.VERIFIED if answer is Answer.SAT else Verdict.UNVERIFIED,
        "definitive": answer is not Answer.SAT or objective is None,
        "timeline": () if objective is None else ((0.1, objective + 5), (cpu / 2, objective)),
    }
    fields = usual | fields | {"answer": answer, "objective": objective}
    return made_up.run(solver, instance, cpu, conditions=PB, **fields)


def field():
    runs = [
        run("base", "dec", 9, Answer.SAT),
        run("rash", "dec", 1, Answer.SAT),
        run("local", "dec", 2, Answer.SAT),
        run("base", "opt1", 8, Answer.OPTIMUM, 3),
        run("rash", "opt1", 1, Answer.OPTIMUM, 4),
        run("local", "opt1", 100, Answer.SAT, 5),
        run("base", "opt2", 100, Answer.SAT, 9),
        run("rash", "opt2", 100, Answer.SAT, 9),
        run("local", "opt2", 4, Answer.SAT, 7),
    ]
    return made_up.outcome(runs, ranking=Ranking.SOLVED_CPU)


def test_a_wrong_answer_costs_the_rank_in_its_own_category_only():
    outcome = field()
    assert [
        (e.category, e.solver, e.rank, e.solved, e.best, e.best_rank) for e in outcome.categories
    ] == [
        ("DEC-LIN", "rash", 1, 1, None, None),
        ("DEC-LIN", "local", 2, 1, None, None),
        ("DEC-LIN", "base", 3, 1, None, None),
        ("OPT-LIN", "base", 1, 1, 1, 2),
        ("OPT-LIN", "local", 2, 0, 1, 1),
        ("OPT-LIN", "rash", None, 0, 0, None),
    ]
    assert len(outcome.to_json()["categories"]) == len(category_table(outcome).rows) == 6
    table = instance_table(outcome)
    assert table.header[-4] == "best value"
    assert [cell.text for cell in table.rows[1][-4:]] == ["3", "8.00 s", "wrong", "found 5"]


def test_other_tracks_have_no_categories_or_descents():
    outcome = made_up.outcome(made_up.timed(base=[1], lbd=[2]))
    assert outcome.categories == descents(outcome) == category_table(outcome).rows == []


def test_the_objective_is_plotted_without_wrong_runs(tmp_path):
    first, second = descents(field())
    assert first.curves == {
        "base": [(0.1, 8), (4, 3), (8, 3)],
        "local": [(0.1, 10), (50, 5), (100, 5)],
    }
    assert (first.proved, second.proved, second.end) == ({"base"}, set(), 100)
    write_report(field(), tmp_path / "a.html")
    page = (tmp_path / "a.html").read_text()
    assert page.count("objective, minimised") == 2
    assert "<h2>Categories" in page


def test_a_huge_maximised_value_is_stored_refuted_and_shown_as_the_file_has_it(tmp_path):
    huge, extras = 10**5000, {"maximise": True}
    with Store(tmp_path / "results") as store:
        store.add(run("base", "opt", 1, Answer.OPTIMUM, -2 * huge, extras=extras))
        store.add(run("rash", "opt", 1, Answer.OPTIMUM, -huge, extras=extras))
        (rash,) = store.runs(["id-rash"])
        outcome = made_up.outcome(store.runs(["id-base", "id-rash"]))
    assert rash.verdict is Verdict.WRONG
    assert rash.reason.startswith("it called 100000000000…")
    assert [each["objective"] for each in json.loads(outcome.json_text())["runs"]] == [
        2 * huge,
        huge,
    ]
    (descent,) = descents(outcome)
    assert (descent.maximise, descent.exponent, descent.curves["base"][-1]) == (True, 5000, (1, 2))
