import re
from dataclasses import replace

import pytest

from hacklab import Lab
from hacklab.cli.outcome import show
from hacklab.common.words import Verdict
from hacklab.results.display.details import main_points
from hacklab.results.outcome import analyse
from tests.results.made_up import CONDITIONS, bench, record, run, simulated, timed


@pytest.fixture
def lab(tmp_path):
    return Lab(tmp_path)


def benched(runs, suite="quick", track="sat", **settings):
    conditions = CONDITIONS._replace(track=track)
    runs = [replace(each, key=each.key._replace(conditions=conditions)) for each in runs]
    hacks = [record(name, size=9) for name in sorted({each.solver for each in runs} - {"base"})]
    settings = {"jobs": 1, **settings}
    return analyse(bench("base", *hacks, suite=suite, settings=settings, id=7), runs)


def commands(lab, outcome):
    steps = lab.next_steps(outcome)
    assert all(re.search(r"(about|up to) [\d.]+ (s|min|h)$", step.note) for step in steps)
    return [step.command.removeprefix("hacklab ").replace(" --jobs 1", "") for step in steps]


def dearer(runs):
    return [replace(r, signature={"conflicts": 100}) if r.solver == "mine" else r for r in runs]


def test_a_gain_with_dearer_conflicts(lab):
    (lab.root / "benchmarks").mkdir()
    (lab.root / "benchmarks" / "real.yaml").write_text("instances: [{generate: parity}]\n")
    real, profile, trace, export = commands(lab, benched(dearer(simulated(0, {"mine": 3}))))
    assert (real, profile) == ("bench mine --suite real", "profile mine")
    assert re.fullmatch(r"trace mine \d+\.cnf", trace)
    assert export == "export mine --out mine/"


def test_doubt_calls_for_more_scrambles_under_a_new_seed(lab):
    outcome = benched(simulated(2, {"mine": 1.2}, copies=2), seed=4)
    needed = outcome.comparisons[0].on_suite.scrambles_needed
    assert commands(lab, outcome)[0] == f"bench mine --scrambles {needed} --seed 5"
    whole = sum(each.wall for each in outcome.runs)
    assert lab.next_steps(outcome)[0].seconds == pytest.approx(whole * needed / 2)


def test_a_wide_interval_is_not_called_a_small_effect(lab):
    outcome = benched(simulated(1, {"mine": 1}, instances=6, copies=2))
    (comparison,) = outcome.comparisons
    assert comparison.on_suite.high > 1.5
    assert main_points(comparison)[-1].startswith("Even 30 scrambles would probably not settle it")
    assert not any("--scrambles" in command for command in commands(lab, outcome))


def test_among_several_only_the_unsettled_run_again(lab):
    settle, report = commands(lab, benched(simulated(2, {"mine": 1.2, "great": 9}, copies=2)))
    assert settle.startswith("bench mine --scrambles")
    assert report == "report --bench 7 --out report.html"


@pytest.mark.parametrize(
    ("seconds", "suite", "track", "advice"),
    [
        (0.01, "smoke", "sat", "bench mine --suite quick"),
        (0.01, "mus-smoke", "mus", "bench mine --suite mus-quick"),
        (999, "quick", "sat", "bench mine --timeout 400"),
    ],
)
def test_runs_that_cannot_be_timed(lab, seconds, suite, track, advice):
    outcome = benched(timed(base=[seconds] * 9, mine=[seconds] * 9), suite, track)
    assert commands(lab, outcome)[0] == advice


@pytest.mark.parametrize(("track", "flag"), [("sat", ""), ("mus", " --track mus")])
def test_a_wrong_hack_is_checked_on_its_track(lab, track, flag):
    runs = [run("base", "i"), run("mine", "i", verdict=Verdict.WRONG)]
    assert commands(lab, benched(runs, track=track)) == [f"check mine{flag}"]


def test_advice_keeps_to_the_track_and_the_suite(lab):
    runs = dearer(simulated(0, {"mine": 3}))
    twin, profile, trace, _ = commands(lab, benched(runs, "mus-quick", "mus", suites=["mus-quick"]))
    assert twin == "bench mine --suite mus-quick-twin"
    assert profile == "profile mine --suite mus-quick --track mus"
    assert trace.endswith(".cnf --suite mus-quick --track mus")


def test_many_families_fit_a_terminal_and_the_conclusion_is_last(lab, capsys, monkeypatch):
    monkeypatch.setattr("hacklab.cli.printer.UNBOUNDED", 80)
    families = [f"family{number}" for number in range(70)]
    outcome = benched(dearer(simulated(0, {"mine": 3}, instances=70, families=families)))
    show(lab, outcome, as_json=False)
    said = capsys.readouterr()
    assert 30 < len((said.out + said.err).splitlines()) <= 38
    assert said.out.index("verified") < said.out.index("mine is faster on this suite")
    for family in (outcome.comparisons[0].families[place].family for place in (0, -1)):
        assert f"\n  {family} " in said.out
