import json
import math
import re
from dataclasses import replace

import pytest

from hacklab.common.traits import Traits
from hacklab.common.words import Answer, Verdict
from hacklab.results.display import sentences
from hacklab.results.display.family_table import family_table
from hacklab.results.display.tables import summary_table
from hacklab.results.outcome import analyse
from hacklab.results.reports.texts import markdown, summary_sheet
from tests.results.made_up import CONDITIONS, bench, outcome, record, run, simulated, timed

WOBBLE = (0.99, 1.0, 1.01)


def steady(speedups, seconds=lambda i: 4.0, wobble=WOBBLE, **fields):
    """One instance for each (family, speed-up), with three scrambles that hardly differ."""
    return [
        run(solver, f"i{i}", cpu, scramble=k, family=family, **fields)
        for i, (family, speedup) in enumerate(speedups)
        for k, luck in enumerate(wobble, start=1)
        for solver, cpu in (("base", seconds(i)), ("hack", seconds(i) / speedup * luck))
    ]


def only(runs, **fields):
    (comparison,) = outcome(runs, **fields).comparisons
    return comparison


def test_the_interval_is_student_s_on_the_spread_within_instances():
    gains = (0.1, 0.3, 0.5)
    found = only(steady([("a", 1)], wobble=[math.exp(-gain) for gain in gains])).on_suite
    margin = 4.3027 * 0.2 / math.sqrt(3)  # From a table: t for two degrees of freedom.
    expected = [math.exp(0.3 + side * margin) for side in (-1, 0, 1)]
    assert [found.low, found.speedup, found.high] == pytest.approx(expected, rel=1e-4)


@pytest.mark.parametrize(
    ("speedup", "wobble", "conclusion"),
    [
        (1.2, WOBBLE, "faster"),
        (0.8, WOBBLE, "slower"),
        (1.04, WOBBLE, "same"),
        (1.0, (0.5, 1, 2), "inconclusive"),
        (1.028, (0.85, 1, 1 / 0.85), "inconclusive"),  # Significant, but under 3%.
    ],
)
def test_conclusions(speedup, wobble, conclusion):
    found = only(steady([("a", speedup)] * 60, wobble=wobble))
    assert found.on_suite.conclusion == conclusion
    assert conclusion in sentences.headline(found)


def test_uneven_gains_are_faster_here_and_may_not_carry_over():
    result = outcome(steady(zip("abcdefg", (4, 3, 2, 1, 1, 1, 0.5), strict=True)))
    (found,) = json.loads(result.json_text())["comparisons"]
    assert (found["on_suite"]["conclusion"], found["conclusion"]) == ("faster", "inconclusive")
    assert found["on_suite"]["speedup"] == pytest.approx(found["speedup"])
    assert found["families"][0]["family"] == "a"
    assert found["families"][0]["low"] < 4 < found["families"][0]["high"]
    families, beyond, *_ = sentences.details(result.comparisons[0])
    assert families == "It clearly helps 3 families (a, b, c) and hurts 1 family (g)."
    assert beyond.endswith("the gain may not carry over.")


def test_repeats_of_one_scramble_are_no_evidence():
    runs = [replace(r, key=r.key._replace(scramble=0, seed=r.scramble)) for r in steady([("a", 2)])]
    assert only(runs).on_suite.conclusion == "inconclusive"


@pytest.mark.parametrize(("seconds", "why"), [(0.18, "too short to time"), (999, "neither solved")])
def test_runs_that_cannot_be_timed_get_no_interval(seconds, why):
    result = outcome(steady([(family, 1.5) for family in "abcdefgh"], lambda _: seconds))
    (found,) = result.comparisons
    assert (found.on_suite.conclusion, found.on_suite.low) == ("inconclusive", None)
    assert why in sentences.headline(found)
    assert not re.search(r"× to \d", markdown(result))


def test_a_slow_down_shows_though_most_runs_are_short():
    runs = steady([("a", 1)] * 10 + [("b", 0.01)] * 4, lambda _: 0.05)
    assert only(runs).on_suite.conclusion == "slower"


@pytest.mark.parametrize(
    ("short", "long", "said"),
    [
        (1.1, 1.7, "The gain grows with the length of the run: 1.10× under 2.7 s, 1.70× above."),
        (1.7, 1.1, "The gain shrinks"),
        (0.9, 0.5, "The loss grows"),
        (1.3, 1.3, "The length of the run makes no clear difference"),
    ],
)
def test_the_trend_with_the_length_of_the_run(short, long, said):
    speedups = [(family, speedup) for family in "abcdef" for speedup in (short, long)]
    lines = sentences.details(only(steady(speedups, lambda i: (1, 10)[i % 2])))
    assert any(line.startswith(said) for line in lines)


def test_the_figures_on_one_screen_agree():
    runs = simulated(1, {"hack": 1.3}, families="abcdefg", spread=0.5)
    runs = [
        replace(r, signature={"conflicts": int(r.cpu**0.5 * 1e5) + 1}) if r.solver == "hack" else r
        for r in runs
    ]
    result = outcome(runs)
    table = summary_table(result)
    rates = {row[1].text: row[table.header.index("conflicts/s")].value for row in table.rows}
    cost = result.comparisons[0].explanation.cost_per_conflict
    assert rates["base"] / rates["hack"] == pytest.approx(cost)
    for _, base, hack, speedup, *_ in family_table(result).rows:
        assert base.value / hack.value == pytest.approx(speedup.value)


def test_copies_of_one_solver_are_one_try():
    copies = [replace(record("hack"), name=f"copy{number}") for number in range(20)]
    asked = bench("base", "hack", *copies, replace(record("base"), name="unchanged"))
    *hacks, unchanged = analyse(asked, timed(base=[4] * 6, hack=[2] * 6)).comparisons
    assert {(each.adjusted_p, each.on_suite.adjusted_p) for each in hacks} == {(1 / 32, 1 / 32)}
    assert unchanged.on_suite.conclusion == "same"


def test_the_advised_scrambles_usually_settle_it():
    def claim(seed, copies):
        runs = simulated(seed, {"hack": 1.25}, instances=12, copies=copies, noise=0.4)
        return only(runs).on_suite

    advised = [claim(seed, 2).scrambles_needed for seed in range(40)]
    again = [claim(seed, copies) for seed, copies in enumerate(advised, 100) if copies]
    assert len(again) > 10
    assert sum(each.conclusion == "faster" for each in again) > 0.7 * len(again)


def test_an_early_stop_says_what_it_rests_on():
    order = tuple(f"id-i{i}" for i in range(40))
    result = outcome(timed(base=[9] * 12, hack=[3] * 12), order=order)
    assert result.decided
    assert sentences.headline(result.comparisons[0]).startswith("hack is faster on this suite")
    assert "This rests on the first 12 instances" in " ".join(
        sentences.details(result.comparisons[0])
    )


def test_counters_that_a_hack_changes_are_not_used():
    runs = steady([("a", 2)] * 3, signature={"conflicts": 123_456})
    result = analyse(bench("base", record("hack", changes_counters=True)), runs)
    report = markdown(result)
    assert "hack changes how the counters are printed" in report
    assert "each costs" not in report
    assert list(result.conflict_rates) == ["base"]
    assert not any(each.signature for each in result.runs if each.solver == "hack")


@pytest.mark.parametrize(("track", "solved"), [("sat", 0), ("pb", 1)])
def test_an_unchecked_unsat_that_the_first_release_stored(track, solved):
    conditions = CONDITIONS._replace(track=track)
    fields = {"answer": Answer.UNSAT, "verdict": Verdict.UNVERIFIED, "conditions": conditions}
    runs = [run("base", "i", 999, conditions=conditions), run("hack", "i", **fields)]
    result = analyse(bench("base", record("hack", size=9)), runs)
    assert (result.summary[1].solved, result.summary[1].unchecked) == (solved, 1)
    assert "unchecked" in summary_table(result).header
    assert "unchecked" in summary_sheet(result).splitlines()[0]


def test_without_models_a_proved_unsat_refutes_an_unchecked_sat():
    runs = [run("base", "i", answer=Answer.UNSAT), run("hack", "i", verdict=Verdict.UNVERIFIED)]
    result = outcome(runs, traits={"sat": Traits(has_models=False)})
    assert result.comparisons[0].on_suite.conclusion == "disqualified"
    assert sentences.checked(result) == "1 of 2 answers verified (1 proof); 1 wrong."
