import json
from dataclasses import replace

import pytest

from hacklab.common.words import Answer, Conclusion, Verdict
from hacklab.results.display import sentences
from hacklab.results.display.details import main_points, small_print
from hacklab.results.outcome import analyse
from tests.results.made_up import CONDITIONS, bench, outcome, record, run, simulated, timed

FAMILIES = list("abcdefgh")


def only(runs, **fields):
    (comparison,) = outcome(runs, **fields).comparisons
    return comparison


@pytest.mark.parametrize(
    ("time", "conclusion", "speedup"),
    [(2, "faster", 2), (8, "slower", 0.5), (4, "inconclusive", 1), (999, "slower", 4 / 200)],
)
def test_conclusions(time, conclusion, speedup):
    found = only(timed(base=[4] * 6, hack=[time] * 6))
    assert (found.conclusion, found.speedup) == (conclusion, pytest.approx(speedup))


def test_times_under_the_floor_and_two_timeouts_are_ties():
    found = only(timed(base=[0.09] * 9 + [999], hack=[0.0] * 9 + [999]))
    assert (found.speedup, found.more, found.explanation.neither) == (1, None, 1)


def test_scrambles_of_one_instance_are_one_unit():
    runs = [run(s, "i", t, scramble=k) for k in range(50) for s, t in (("base", 9), ("hack", 1))]
    found = only(runs)
    assert (found.conclusion, found.units, found.low, found.high) == ("inconclusive", 1, None, None)
    assert found.more.instances >= 6


def test_json_is_strict_and_has_the_promised_keys():
    result = outcome(timed(base=[0.0, 999], hack=[1, 2]))
    document = json.loads(result.json_text())
    assert document == json.loads(json.dumps(result.to_json(), allow_nan=False))
    promised = {
        "runs": "solver instance scramble answer verdict reason cpu wall memory_mb signature "
        "objective",
        "summary": "solver solved wrong par2 rank",
        "comparisons": "solver against speedup low high conclusion",
    }
    for part, keys in promised.items():
        assert set(keys.split()) <= set(document[part][0])


def test_a_wrong_answer_disqualifies_even_if_a_fresh_run_is_right():
    wrong = run("hack", "i0", verdict=Verdict.WRONG, reason="clause 3 is false.")
    found = only([wrong, *timed(base=[9] * 9, hack=[1] * 9)])
    assert (found.conclusion, found.speedup) == (Conclusion.DISQUALIFIED, None)
    assert sentences.headline(found).endswith(": it was wrong on i0: clause 3 is false.")


def test_a_model_among_the_runs_refutes_an_unsat():
    runs = [run("base", "i"), run("hack", "i", answer=Answer.UNSAT, verdict=Verdict.UNVERIFIED)]
    assert only(runs).conclusion is Conclusion.DISQUALIFIED


def test_the_newest_of_repeated_runs_counts():
    runs = [run("base", "i", 4), run("hack", "i", 1, id=9), run("hack", "i", 2, id=3)]
    assert only(runs).speedup == pytest.approx(4)


def test_times_meet_only_on_one_host():
    apart = [run("base", "i", 50, host="slow"), run("hack", "i", 1, host="fast")]
    assert only(apart).speedup is None
    assert [line.rank for line in outcome(apart).summary] == [None, None]
    together = [*apart, run("base", "i", 2, host="fast")]
    assert only(together).speedup == pytest.approx(2)
    assert [line.par2 for line in outcome(together).summary] == [2, 1]


def test_times_meet_only_under_the_same_limits():
    longer = CONDITIONS._replace(timeout=500)
    found = only([*timed(base=[4], hack=[2]), run("hack", "i0", 400, conditions=longer)])
    assert found.speedup == pytest.approx(2)


def test_interpreted_is_never_set_against_compiled():
    runs = timed(base=[1] * 9, hack=[90] * 9)
    mixed = analyse(bench("base", record("hack", compiled=False)), runs)
    assert mixed.comparisons[0].speedup is None
    assert [line.rank for line in mixed.summary] == [1, None]
    alike = analyse(bench(record("base", compiled=False), record("hack", compiled=False)), runs)
    assert alike.comparisons[0].conclusion is Conclusion.SLOWER


def test_two_names_for_one_solver_share_its_runs():
    twin = replace(record("hack"), name="copy")
    result = analyse(bench("base", "hack", twin), timed(base=[4], hack=[2]))
    assert [each.solver for each in result.runs] == ["base", "hack", "copy"]
    assert [line.rank for line in result.summary] == [3, 1, 1]


def test_the_wall_clock_decides_where_it_is_the_limit():
    parallel = CONDITIONS._replace(wall_clock=True, cores=4)
    fields = {"conditions": parallel, "verdict": Verdict.VERIFIED}
    runs = [run("base", "i", 90, **fields), run("hack", "i", 120, wall=30, **fields)]
    assert only(runs).speedup == pytest.approx(3)


def test_trying_a_second_hack_raises_the_bar():
    found = outcome(timed(base=[4] * 6, hack=[2] * 6, other=[4] * 6)).comparisons[0]
    assert (found.p, found.adjusted_p, found.conclusion) == (1 / 32, 1 / 16, "inconclusive")
    assert any("one of several" in line for line in sentences.details(found))


def test_families_weigh_alike_whatever_their_size():
    runs = timed(base=[8] * 35, hack=[1] * 30 + [8] * 5)
    runs = [replace(r, family=str(max(int(r.instance[1:]) - 29, 0))) for r in runs]
    found = only(runs)
    assert (found.unit, found.units, found.conclusion) == ("family", 6, "inconclusive")
    assert found.speedup == pytest.approx(8 ** (1 / 6))


def test_families_guard_against_effects_that_only_vary():
    def claims(seed):
        runs = simulated(seed, {"hack": 1}, copies=1, families=FAMILIES, noise=0.3, spread=0.5)
        bare = [replace(each, family="") for each in runs]
        return [only(each).conclusion != "inconclusive" for each in (runs, bare)]

    by_family, by_instance = map(sum, zip(*map(claims, range(200)), strict=True))
    assert by_family <= 18 < 30 <= by_instance


def test_a_class_too_large_for_the_families_is_judged_on_instances():
    runs = simulated(0, {f"h{i}": 0.2 for i in range(30)}, copies=1, families=FAMILIES, noise=0.3)
    assert {(each.unit, each.conclusion) for each in outcome(runs).comparisons} == {
        ("instance", "slower")
    }


def test_the_advised_runs_usually_settle_it():
    settled = []
    for seed in range(60):
        if more := only(simulated(seed, {"hack": 1.3}, instances=20)).more:
            size = {"instances": more.instances or 20, "copies": more.scrambles or 3}
            assert more.runs == 2 * (size["instances"] * size["copies"] - 60) > 0
            if more.runs < 3000:
                settled.append(only(simulated(seed + 99, {"hack": 1.3}, **size)).more is None)
    assert len(settled) > 20
    assert sum(settled) / len(settled) > 0.7


def test_scrambles_are_not_advised_against_real_differences():
    found = only(simulated(3, {"hack": 1}, families=FAMILIES, noise=0.01, spread=0.5))
    assert found.more.scrambles is None
    assert found.more.families > len(FAMILIES)


def test_until_decided_counts_only_the_unbroken_start_of_its_order():
    runs = timed(base=[9] * 20, hack=[3] * 20)
    order = tuple(f"id-i{i}" for i in reversed(range(20)))
    assert outcome(runs, order=order).decided
    waiting = outcome([each for each in runs if each.instance != "i16"], order=order)
    assert (waiting.decided, waiting.comparisons[0].units) == (False, 3)
    assert not outcome(runs, order=order, copies=2).decided


def test_the_explanation_tells_fewer_conflicts_from_cheaper_ones():
    runs = [
        run(solver, f"i{i}", cpu, signature={"conflicts": conflicts})
        for i in range(6)
        for solver, cpu, conflicts in (("base", 10, 1000), ("hack", 7.3 * 1.04, 730))
    ]
    found = only(runs)
    assert sentences.headline(found) == "hack is faster on this suite: 1.32× (95%: 1.32× to 1.32×)."
    assert "It needs 27% fewer conflicts, and each costs 4% more." in sentences.details(found)
    same = only([replace(each, signature={"conflicts": 5}) for each in runs])
    assert "exactly the same conflicts" in main_points(same)[-1]


def test_the_explanation_says_where():
    unsat = {"answer": Answer.UNSAT, "family": "php", "category": "crafted"}
    sat = {"family": "bmc", "category": "application"}
    runs = [run("base", "a", 1, **unsat), run("hack", "a", 2, **unsat)]
    runs += [run("base", "b", 999, **sat), run("hack", "b", 50, **sat)]
    assert small_print(only(runs))[:4] == [
        "By answer: SAT 4.00×, UNSAT 0.50×.",
        "By category: application 4.00×, crafted 0.50×.",
        "Largest gain: bmc 4.00×. Largest loss: php 0.50×.",
        "Only hack solved b.",
    ]


def test_a_large_family_counts_once_in_the_breakdown_as_in_the_headline():
    times = [("large", 8)] * 20 + [(family, 1) for family in "abcde"]
    runs = [
        run(solver, f"i{i}", cpu, family=family, category="application")
        for i, (family, time) in enumerate(times)
        for solver, cpu in (("base", 4), ("hack", time))
    ]
    found = only(runs)
    assert found.speedup == pytest.approx((0.5 * 4**5) ** (1 / 6))
    for (whole,) in (found.explanation.by_status, found.explanation.by_category):
        assert (whole.speedup, whole.instances) == (pytest.approx(found.speedup), 25)


def test_nothing_is_concluded_against_a_solver_that_was_wrong():
    found = only([run("base", "i0", verdict=Verdict.WRONG), *timed(base=[9] * 9, hack=[1] * 9)])
    assert (found.conclusion, found.speedup) == (Conclusion.DISQUALIFIED, None)
    assert found.reason == "base was wrong on i0"
