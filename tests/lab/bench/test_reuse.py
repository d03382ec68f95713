from dataclasses import replace

import pytest

from hacklab.lab.bench.reuse import drift, probes
from tests.results.made_up import run, timed

STORED = timed(base=[0.01, 0.02, 0.5, 0.9, 1.5, 2, 60, 999])


def test_probes_are_solved_and_of_a_handy_length():
    assert sorted(each.cpu for each in probes(STORED)) == [0.5, 0.9, 1.5, 2]


@pytest.mark.parametrize(("factor", "drifted"), [(1.03, False), (1.1, True), (0.9, True)])
def test_drift_either_way_is_seen_past_short_runs(factor, drifted):
    found = drift((each, replace(each, cpu=each.cpu * factor)) for each in STORED[:3])
    assert (found.ratio, found.drifted) == (pytest.approx(factor), drifted)


@pytest.mark.parametrize("change", [{"host": "far"}, {"signature": {"conflicts": 1}}])
def test_other_work_or_no_evidence_is_drift(change):
    assert drift([(run("base", "i"), run("base", "i", **change))]).drifted
    assert drift([]).drifted
